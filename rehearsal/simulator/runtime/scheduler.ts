// The task scheduler of one server or client.
import { throwError } from "../host/errors";
import { currentExecution, ExecutionHost, STEP_COSTS, stepMeter, STEPS_PER_CHECK } from "../host/step-meter";
import { pack, PackedValues, unpackAll } from "../host/varargs";
import type { Incident } from "../problems/problem-log";
import type { NodeView } from "../problems/views";
import { createCatchingThread, runThread, ThreadFailure } from "./threads";
import { Timers } from "./timers";

/** A running script. Its threads and connections end when it stops. */
export interface ThreadOwner {
	script?: NodeView;
	isStopped: boolean;
	readonly connections: Set<{ disconnect(): void }>;
}

/** A linked list of the causes of a deferred call, most recent first. */
export interface DeferChain {
	cause: object;
	/** The length of the list. */
	depth: number;
	previous?: DeferChain;
}

/** The hooks that report thread activity. Each method is called in the thread that performs the operation. */
export interface ThreadTracer {
	onThreadCreated(thread: thread, body: Callback): void;
	/** `thread` is about to yield, or has been passed to `task.delay`. */
	onThreadWaiting(thread: thread, waitKind: "wait" | "delay"): void;
	onSignalConnected(handler: Callback, signalName: string): void;
}

export interface SchedulerContext {
	readonly time: number;
	readonly scenarioThread: thread;
}

/** What a scheduler needs from its world. */
export interface SchedulerHost extends ExecutionHost {
	readonly context: SchedulerContext & ExecutionHost["context"];
	readonly tracer?: ThreadTracer;
	recordFailure(failure: ThreadFailure, runningScript?: NodeView): Incident;
}

type FailureHandler = (cause: unknown, incident: Incident) => void;

/** The longest chain of deferred calls. Deferred events and `task.defer` count towards the same limit. */
export const MAX_DEFER_DEPTH = 80;
export const NO_VALUES = pack();
const NO_OWNER: ThreadOwner = { isStopped: false, connections: new Set() };
const ownerByThread = setmetatable(new Map<thread, ThreadOwner>(), { __mode: "k" });

export function createThreadOwner(scriptNode?: NodeView): ThreadOwner {
	return { script: scriptNode, isStopped: false, connections: new Set() };
}

export function getCurrentOwner(): ThreadOwner {
	return ownerByThread.get(coroutine.running()) ?? NO_OWNER;
}

export function setCurrentOwner(owner: ThreadOwner): void {
	ownerByThread.set(coroutine.running(), owner);
}

/** Returns false if `thread` has ended or been cancelled, or its script has stopped. */
export function isThreadAlive(thread: thread): boolean {
	return coroutine.status(thread) !== "dead" && ownerByThread.get(thread)?.isStopped !== true;
}

export class Scheduler {
	/** The causes of the deferred call that is running. */
	currentChain?: DeferChain;
	isStopped = false;
	/** The real time that scripts have used in this frame. */
	busySeconds = 0;
	readonly timers = new Timers();
	/** The timers of `wait`, `spawn` and `delay`, which run before the simulation. Created on first use. */
	legacyTimers?: Timers;
	/** The timers of Debris, which run after those of scripts. Created on first use. */
	debrisTimers?: Timers;
	private deferredCalls: Array<{ callback: () => void; chain: DeferChain }> = [];
	private isDraining = false;
	private isTiming = false;
	private readonly suspendedThreads = setmetatable(new Set<thread>(), { __mode: "k" });
	private readonly failureHandlers = setmetatable(new Map<thread, FailureHandler>(), { __mode: "k" });
	private readonly context: SchedulerContext;

	constructor(private readonly world: SchedulerHost) {
		this.context = world.context;
	}

	createThread(body: Callback, owner = getCurrentOwner()): thread {
		const thread = createCatchingThread(body);
		stepMeter[0] -= STEP_COSTS.thread;
		ownerByThread.set(thread, owner);
		this.world.tracer?.onThreadCreated(thread, body);
		return thread;
	}

	/** Runs `thread` until it yields or ends. Does nothing if it was cancelled or its script has stopped. */
	resume(thread: thread, values = NO_VALUES): void {
		if (this.isStopped || coroutine.status(thread) !== "suspended") return;
		if (ownerByThread.get(thread)?.isStopped === true) return;
		const failure = this.isTiming ? runThread(thread, values) : this.runTimed(thread, values);
		if (failure !== undefined) {
			const incident = this.world.recordFailure(failure, ownerByThread.get(thread)?.script);
			this.failureHandlers.get(thread)?.(failure.cause, incident);
		} else if (coroutine.status(thread) === "suspended") {
			this.suspendedThreads.add(thread);
		} else {
			// The garbage collector is slow to clear weak tables, and most threads are handlers that end immediately.
			ownerByThread.delete(thread);
		}
	}

	/** Calls `handler` if `thread` throws, after the error has been logged. */
	onFailure(thread: thread, handler: FailureHandler): void {
		this.failureHandlers.set(thread, handler);
	}

	/** Includes a thread that was not run by `resume` in `countThreads`. */
	trackThread(thread: thread): void {
		this.suspendedThreads.add(thread);
	}

	/** Returns the number of suspended threads. */
	countThreads(): number {
		let count = 0;
		for (const thread of this.suspendedThreads) {
			if (coroutine.status(thread) === "suspended" && ownerByThread.get(thread)?.isStopped !== true) count++;
		}
		return count;
	}

	/** Returns whether the running deferred call ends a chain of MAX_DEFER_DEPTH calls. */
	isAtMaxDeferDepth(): boolean {
		return (this.currentChain?.depth ?? 0) >= MAX_DEFER_DEPTH;
	}

	/** Returns how often `cause` occurs in the chain of the running deferred call. */
	getDeferDepth(cause: object): number {
		let depth = 0;
		for (let chainLink = this.currentChain; chainLink !== undefined; chainLink = chainLink.previous)
			if (chainLink.cause === cause) depth++;
		return depth;
	}

	defer(cause: object, callback: () => void): void {
		const previous = this.currentChain;
		this.deferredCalls.push({ callback, chain: { cause, previous, depth: (previous?.depth ?? 0) + 1 } });
	}

	reorderDeferred(reorder: (calls: defined[]) => void): void {
		reorder(this.deferredCalls);
	}

	/** Ends a resumption point: runs all deferred calls, including those that they defer. */
	runDeferred(): void {
		if (this.isDraining || this.deferredCalls[0] === undefined) return;
		this.isDraining = true;
		while (!this.deferredCalls.isEmpty()) {
			const batch = this.deferredCalls;
			this.deferredCalls = [];
			for (const { callback, chain } of batch) {
				this.currentChain = chain;
				callback();
			}
		}
		this.currentChain = undefined;
		this.isDraining = false;
	}

	/** Calls `callback` in the first frame at or after `seconds` from now: by default, just before Heartbeat. */
	runAfter(seconds: number, callback: () => void, timers = this.timers): void {
		timers.add(this.context.time + (seconds > 0 ? seconds : 0), callback);
	}

	/** Throws if the calling thread cannot yield. */
	checkYieldable(): void {
		if (coroutine.running() === this.context.scenarioThread)
			throwError(
				"This call yields, which a scenario cannot do. Make it inside server:run or player:run, then call universe:advance.",
			);
		if (!coroutine.isyieldable()) throwError("attempt to yield across metamethod/C-call boundary");
	}

	/** Suspends the calling thread until the `wake` function passed to `startWait` is called. Returns the values passed to `wake`. */
	suspend(startWait: (wake: (values?: PackedValues) => void) => void): unknown {
		// Checked first: otherwise `wake` could later resume the thread at an unrelated yield.
		this.checkYieldable();
		const thread = coroutine.running();
		this.world.tracer?.onThreadWaiting(thread, "wait");
		let isWaiting = true;
		startWait((values) => {
			if (!isWaiting) return;
			isWaiting = false;
			this.resume(thread, values);
		});
		const values = pack((coroutine.yield as () => unknown)());
		isWaiting = false;
		return unpackAll(values);
	}

	/** Suspends the calling thread for `seconds`. */
	sleep(seconds: number, timers = this.timers): void {
		// This duplicates `suspend` for speed, because it is by far the most frequent wait.
		this.checkYieldable();
		const thread = coroutine.running();
		this.world.tracer?.onThreadWaiting(thread, "wait");
		let isWaiting = true;
		this.runAfter(
			seconds,
			() => {
				if (isWaiting) this.resume(thread);
			},
			timers,
		);
		coroutine.yield();
		isWaiting = false;
	}

	private runTimed(thread: thread, values: PackedValues): ReturnType<typeof runThread> {
		const startTime = os.clock();
		const outerHost = currentExecution.host;
		if (outerHost === undefined) {
			currentExecution.id++;
			stepMeter[0] = STEPS_PER_CHECK;
		}
		currentExecution.host = this.world;
		this.isTiming = true;
		const failure = runThread(thread, values);
		currentExecution.host = outerHost;
		this.isTiming = false;
		this.busySeconds += os.clock() - startTime;
		return failure;
	}
}
