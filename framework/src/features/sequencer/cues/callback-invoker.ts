// Calls a scene's callbacks so that an error or a yield in one does not stop playback.
import { addTraceback, logError, warnOnce } from "../../../core/logger";
import { recordCueError } from "../../../core/recent-errors";

/** Identifies a cue in error messages and warnings. */
export interface CueLabel {
	kind: string;
	time?: number;
}

export interface CallbackWorker {
	readonly thread: thread;
	isBusy: boolean;
	/** True if a callback has yielded in this thread. The thread ends when that callback returns. */
	isAbandoned: boolean;
	/** The cue and the callback that are running, for error messages. */
	label?: CueLabel;
	callbackName?: string;
}

type WorkerJob<A, B, C> = (worker: CallbackWorker, first: A, second: B, third: C) => void;

// Creating a thread for each call would dominate a frame's cost, so one is reused until a callback yields.
let idleWorker: CallbackWorker | undefined;

type JobArguments = LuaTuple<
	[owner: CallbackInvoker, job: WorkerJob<unknown, unknown, unknown>, unknown, unknown, unknown]
>;

function runWorkerLoop(worker: CallbackWorker): void {
	while (!worker.isAbandoned) {
		const [invoker, job, first, second, third] = coroutine.yield() as unknown as JobArguments;
		// A callback may have stored this thread and resumed it after returning.
		if (!worker.isBusy) continue;
		const [succeeded, errorMessage] = xpcall(job, addTraceback, worker, first, second, third);
		if (!succeeded) invoker.reportError(worker.label!, worker.callbackName!, errorMessage);
		worker.isBusy = false;
	}
}

function acquireWorker(): CallbackWorker {
	const idle = idleWorker;
	idleWorker = undefined;
	if (idle !== undefined && coroutine.status(idle.thread) === "suspended") return idle;
	const worker = { thread: coroutine.create(runWorkerLoop), isBusy: false, isAbandoned: false };
	coroutine.resume(worker.thread, worker);
	return worker;
}

function invokeCallback(_: CallbackWorker, callback: Callback, first: unknown, second: unknown): void {
	callback(first, second);
}

function releaseWorker(worker: CallbackWorker): void {
	// A nested call has already released a second worker.
	if (idleWorker !== undefined) cancelThread(idleWorker.thread);
	idleWorker = worker;
}

export function cancelThread(thread: thread): void {
	// task.cancel throws for a running thread, which happens when a callback itself triggers the cleanup.
	if (coroutine.status(thread) === "suspended") pcall(task.cancel, thread);
}

export class CallbackInvoker {
	/** For each cue, the names of the callbacks whose error has been logged. */
	private readonly failedCallbacks = new Map<CueLabel, Set<string>>();
	private yieldedThreads: thread[] = [];
	private pruneThreshold = 16;

	/** `logPrefix` names the scene and the side, as in `Scene "Opening" (Client)`. */
	constructor(readonly logPrefix: string) {}

	call(
		label: CueLabel,
		callbackName: string,
		callback: Callback | undefined,
		first?: unknown,
		second?: unknown,
	): void {
		if (callback === undefined) return;
		const worker = acquireWorker();
		worker.label = label;
		worker.callbackName = callbackName;
		if (!this.resumeWorker(worker, invokeCallback, callback, first, second))
			this.warnAboutYield(label, callbackName, callback);
	}

	/**
	 * Runs a job that calls several callbacks, and sets the worker's label before each. Returns false if one yields.
	 */
	runJob<T>(job: WorkerJob<T, undefined, undefined>, argument: T): boolean {
		return this.resumeWorker(acquireWorker(), job, argument, undefined, undefined);
	}

	warnAboutYield(label: CueLabel, callbackName: string, callback: unknown): void {
		const sourceLocation = typeIs(callback, "function")
			? ` (${debug.info(callback, "s")[0]}:${debug.info(callback, "l")[0]})`
			: "";
		const hint =
			"Playback does not wait for it, and a seek cancels it. Move the code after the yield into its own cue.";
		this.warnOnce(label, `${callbackName}${sourceLocation} yielded. ${hint}`);
	}

	/** Logs only the first error of each callback of a cue, because a per-frame callback would flood the output. */
	reportError(label: CueLabel, callbackName: string, errorMessage: unknown): void {
		const failedNames = this.failedCallbacks.get(label) ?? new Set();
		if (failedNames.has(callbackName)) return;
		this.failedCallbacks.set(label, failedNames.add(callbackName));
		// The script's path is removed: the label locates the error, and audience statistics truncate long messages.
		recordCueError(
			`${this.formatLabel(label)}, ${callbackName}: ${tostring(errorMessage).gsub("^[^\n]-:(%d+): ", "line %1: ")[0]}`,
		);
		logError(`${this.formatLabel(label)}: ${callbackName} failed, and playback continues. ${errorMessage}`);
	}

	warnOnce(label: CueLabel, message: string): void {
		warnOnce(`${this.formatLabel(label)}: ${message}`);
	}

	/** Returns the threads of the callbacks that have yielded, and stops tracking them. */
	takeYieldedThreads(): thread[] {
		const { yieldedThreads } = this;
		this.yieldedThreads = [];
		return yieldedThreads;
	}

	private resumeWorker<A, B, C>(
		worker: CallbackWorker,
		job: WorkerJob<A, B, C>,
		first: A,
		second: B,
		third: C,
	): boolean {
		worker.isBusy = true;
		coroutine.resume(worker.thread, this, job, first, second, third);
		if (!worker.isBusy) {
			releaseWorker(worker);
			return true;
		}
		worker.isAbandoned = true;
		this.yieldedThreads.push(worker.thread);
		if (this.yieldedThreads.size() >= this.pruneThreshold) {
			this.yieldedThreads = this.yieldedThreads.filter((thread) => coroutine.status(thread) !== "dead");
			this.pruneThreshold = 16 + 2 * this.yieldedThreads.size();
		}
		return false;
	}

	formatLabel({ kind, time }: CueLabel): string {
		return time === undefined
			? `${this.logPrefix}, ${kind}`
			: `${this.logPrefix}, ${kind} at ${"%g".format(time)} s`;
	}
}
