// Runs requests under a rate limit and a concurrency limit, and retries those that fail.
import { MAX_DELAY_SECONDS } from "../../async/condition";
import { getRetryDelay } from "../../async/retry";
import { deferDetached, spawnDetached } from "../../core/spawn-detached";
import { formatValue, throwUsageError } from "../../core/errors";
import { logError, logOnce } from "../../core/logger";
import { MinHeap } from "../../core/min-heap";
import {
	QueueOptions,
	QueueSettings,
	parseQueueOptions,
	parseRequestOptions,
	RequestOptions,
	RequestOutcome,
} from "./options";
import { isShuttingDown, setWorkPending } from "../shutdown";
import { SlidingWindow } from "../sliding-window";

interface QueuedRequest {
	work: () => unknown;
	priority: number;
	delay: number;
	retriesLeft: number;
	failureCount: number;
	/** The request's index in the array that `onDrained` receives. */
	index: number;
	/** Nil once the request has an outcome. */
	settle?: (outcome: RequestOutcome<unknown>) => void;
}

/** Without a delay, a request that fails without yielding would be retried endlessly within one frame. */
const MIN_RETRY_DELAY_SECONDS = 1e-3;
/** The maximum retry delay during shutdown. */
const SHUTDOWN_RETRY_DELAY_SECONDS = 1;
/** A limit function's result may rise at any time, such as when players join. */
const LIMIT_POLL_INTERVAL_SECONDS = 1;

/** Calls `work`, and awaits its result if that is a promise. */
function runAndAwait(work: () => unknown): unknown {
	const result = work();
	if (!Promise.is(result)) return result;
	const [succeeded, value] = result.await();
	return succeeded ? value : error(value ?? "The request's promise was cancelled.", 0);
}

export class RequestQueue {
	private readonly settings: QueueSettings;
	private readonly rateWindow: SlidingWindow;
	/** Keyed by negated priority. */
	private ready = new MinHeap<QueuedRequest>();
	private delayed = new MinHeap<QueuedRequest>();
	private outcomes: Array<RequestOutcome<unknown>> = [];
	private addedCount = 0;
	private pendingCount = 0;
	private runningCount = 0;
	private isDispatching = false;
	private lastErrorMessage?: string;
	private wakeTimer?: { thread: thread; at: number };

	/** `isUserQueue`: warn of unfinished requests at shutdown. The framework's features log their own warnings instead. */
	constructor(
		options: QueueOptions = {},
		private readonly isUserQueue = false,
	) {
		this.settings = parseQueueOptions(options);
		this.rateWindow = new SlidingWindow(this.settings.per);
	}

	/**
	 * Queues a request. Cancelling the promise removes the request or, once it has started, its retries.
	 * @param work The function to run. It may yield or return a promise.
	 * @param options The request's priority, delay and retry count.
	 * @returns A promise for the result of `work`.
	 * @example
	 * local queue = Showrunner.Requests.createQueue()
	 * queue:add(function() return 42 end, { priority = 1 }):andThen(print)
	 */
	add<T>(work: () => T | Promise<T>, options?: RequestOptions): Promise<T | undefined> {
		const request = this.createRequest(work, options);
		return new Promise((resolve, reject, onCancel) => {
			onCancel(() => this.finish(request, { ok: false, reason: "Cancelled" }));
			this.submit(request, (outcome) => {
				if (outcome.ok) return resolve(outcome.value as T);
				if (outcome.reason === "Cancelled") return;
				if (this.settings.onError !== "warn") return reject(outcome.message);
				warn(`${this.settings.name}: ${outcome.message}`);
				resolve(undefined);
			});
		});
	}

	/**
	 * Queues a request, and yields until it has an outcome.
	 * @param work The function to run. It may yield or return a promise.
	 * @param options The request's priority, delay and retry count.
	 * @returns An outcome whose `value` is the result of `work`.
	 * @example
	 * local outcome = Showrunner.Requests.createQueue():call(function() return 42 end)
	 * print(outcome.ok, outcome.value)
	 */
	call<T>(work: () => T, options?: RequestOptions): RequestOutcome<T> {
		const caller = coroutine.running();
		let result: RequestOutcome<unknown> | undefined;
		let isWaiting = false;
		this.submit(this.createRequest(work, options), (outcome) => {
			result = outcome;
			if (isWaiting && coroutine.status(caller) === "suspended") task.spawn(caller);
		});
		isWaiting = result === undefined;
		if (isWaiting) coroutine.yield();
		return result as RequestOutcome<T>;
	}

	/**
	 * Counts unfinished requests.
	 * @returns The number of requests that are waiting or running.
	 * @example
	 * print(Showrunner.Requests.createQueue():size())
	 */
	size(): number {
		return this.pendingCount;
	}

	/**
	 * Ends every delay now. The rate limit still applies. A server that shuts down calls this automatically.
	 * @example
	 * local queue = Showrunner.Requests.createQueue()
	 * queue:add(print, { delay = 60 })
	 * queue:flush()
	 */
	flush(): void {
		this.promoteDueRequests(math.huge);
		this.dispatchReady();
	}

	private warnIfUnfinished(): void {
		if (!this.isUserQueue || this.pendingCount === 0) return;
		const cause = this.lastErrorMessage === undefined ? "" : ` The last failure was: ${this.lastErrorMessage}.`;
		warn(
			`${this.settings.name}: the server closes with ${this.pendingCount} of its requests unfinished.${cause} ` +
				"Add them earlier, or give those that matter a higher priority.",
		);
	}

	private createRequest(work: unknown, options: RequestOptions = {}): QueuedRequest {
		if (!typeIs(work, "function"))
			throwUsageError(
				"InvalidArgument",
				`Request: expected a function, got ${formatValue(work)}. Call the queue with a colon: queue:add(work).`,
			);
		const { priority, delay, maxRetries } = parseRequestOptions(options, this.settings);
		return {
			work,
			priority,
			delay,
			retriesLeft: this.settings.onError === "retry" ? maxRetries : 0,
			failureCount: 0,
			index: 0,
		};
	}

	private submit(request: QueuedRequest, settle: NonNullable<QueuedRequest["settle"]>): void {
		const { maxBacklog } = this.settings;
		if (this.pendingCount - this.runningCount >= maxBacklog) {
			return settle({
				ok: false,
				reason: "BacklogFull",
				message: `${maxBacklog} requests are waiting already. Send fewer, or raise maxBacklog.`,
			});
		}
		request.settle = settle;
		request.index = this.addedCount++;
		if (this.pendingCount++ === 0)
			spawnDetached(() =>
				setWorkPending(
					this,
					true,
					() => this.flush(),
					() => this.warnIfUnfinished(),
				),
			);
		this.enqueue(request, isShuttingDown() ? 0 : request.delay);
	}

	private enqueue(request: QueuedRequest, delay: number): void {
		if (delay > 0) this.delayed.push(os.clock() + delay, request);
		else this.ready.push(-request.priority, request);
		this.dispatchReady();
	}

	private promoteDueRequests(now: number): void {
		while (this.delayed.minKey < math.huge && this.delayed.minKey <= now) {
			const request = this.delayed.pop();
			this.ready.push(-request.priority, request);
		}
	}

	/** A limit function that throws or returns no number counts as 1, so the queue neither stops nor runs unlimited. */
	private getCurrentLimit(): number {
		const { limit, name } = this.settings;
		if (!typeIs(limit, "function")) return limit;
		const [succeeded, value] = pcall(limit);
		if (succeeded && typeIs(value, "number") && value === value) return value;
		logOnce(logError, `${name}: its limit function gave ${tostring(value)}, which counts as 1. Return a number.`);
		return 1;
	}

	private dispatchReady(): void {
		// A request that does not yield finishes inside this loop, and calls this method again.
		if (this.isDispatching) return;
		const { concurrency } = this.settings;
		const now = os.clock();
		const limit = this.getCurrentLimit();
		this.isDispatching = true;
		this.promoteDueRequests(now);
		let wakeAt = math.huge;
		while (this.runningCount < concurrency && this.ready.minKey < math.huge) {
			const delaySeconds = this.rateWindow.getDelaySeconds(limit, now);
			if (delaySeconds > 0) {
				wakeAt = now + math.min(delaySeconds, LIMIT_POLL_INTERVAL_SECONDS);
				break;
			}
			const request = this.ready.pop();
			if (request.settle === undefined) continue;
			if (limit < math.huge) this.rateWindow.recordStart(os.clock());
			this.runningCount++;
			spawnDetached(() => this.runAttempt(request));
		}
		this.isDispatching = false;
		this.setWakeTimer(this.pendingCount === 0 ? math.huge : math.min(wakeAt, this.delayed.minKey));
	}

	private setWakeTimer(at: number): void {
		if ((this.wakeTimer?.at ?? math.huge) === at) return;
		if (this.wakeTimer !== undefined) task.cancel(this.wakeTimer.thread);
		this.wakeTimer = undefined;
		if (at === math.huge) return;
		spawnDetached(() => {
			const thread = task.delay(at - os.clock(), () => {
				this.wakeTimer = undefined;
				this.dispatchReady();
			});
			this.wakeTimer = { thread, at };
		});
	}

	private runAttempt(request: QueuedRequest): void {
		const { timeout } = this.settings;
		let hasTimedOut = false;
		const watchdog = task.delay(math.min(timeout, MAX_DELAY_SECONDS), () => {
			hasTimedOut = true;
			this.runningCount--;
			// No retry, because the first attempt may still be running.
			this.finish(request, {
				ok: false,
				reason: "TimedOut",
				message: `The request gave no answer in ${timeout} s.`,
			});
		});
		const [succeeded, result] = pcall(runAndAwait, request.work);
		if (hasTimedOut) return;
		task.cancel(watchdog);
		this.runningCount--;
		this.lastErrorMessage = succeeded ? undefined : tostring(result);
		if (succeeded) this.finish(request, { ok: true, value: result });
		else if (request.settle !== undefined && request.retriesLeft-- >= 1)
			this.enqueue(request, this.getRetryDelay(++request.failureCount));
		else this.finish(request, { ok: false, reason: "Failed", message: tostring(result) });
	}

	private getRetryDelay(failureCount: number): number {
		const { retryDelay, maxRetryDelay, jitter } = this.settings;
		const maxDelaySeconds = math.min(maxRetryDelay, isShuttingDown() ? SHUTDOWN_RETRY_DELAY_SECONDS : math.huge);
		const policy = { initialDelaySeconds: retryDelay, maxDelaySeconds, jitter };
		return math.max(getRetryDelay(policy, failureCount), MIN_RETRY_DELAY_SECONDS);
	}

	private finish(request: QueuedRequest, outcome: RequestOutcome<unknown>): void {
		const { settle } = request;
		const { onDrained } = this.settings;
		if (settle !== undefined) {
			request.settle = undefined;
			this.pendingCount--;
			if (onDrained !== undefined) this.outcomes[request.index] = outcome;
			settle(outcome);
			// Deferred, so that requests added in one frame form one batch even if none of them yields.
			if (this.pendingCount === 0) deferDetached(() => this.notifyIfDrained());
		}
		this.dispatchReady();
	}

	private notifyIfDrained(): void {
		if (this.pendingCount > 0 || this.addedCount === 0) return;
		const { outcomes, settings } = this;
		this.outcomes = [];
		this.addedCount = 0;
		// The heaps can hold only cancelled requests now.
		[this.ready, this.delayed] = [new MinHeap(), new MinHeap()];
		setWorkPending(this, false);
		const [succeeded, errorMessage] = pcall(() => settings.onDrained?.(outcomes));
		if (!succeeded) logError(`${settings.name}: onDrained failed. ${errorMessage}`);
	}
}
