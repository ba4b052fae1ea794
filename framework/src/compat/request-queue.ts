// The API of the community module RequestQueue, on Requests.
import { throwInvalidArgument } from "../core/errors";
import { logError } from "../core/logger";
import { RequestOutcome, RequestQueue as CoreQueue, Requests } from "../features/requests";

const RejectionHandling = {
	/** A failed request is logged as an error. */
	FAIL: 0,
	/** A failed request is logged as a warning. */
	WARN: 1,
	/** A failed request is retried, and is logged as a warning after its last attempt. */
	RETRY: 2,
} as const;

const DEFAULT_RETRY_DELAY_SECONDS = 15;
const DEFAULT_MAX_RETRY_COUNT = 100;
const MAX_BACKLOG_SIZE = 10_000;

class RetryingQueue {
	private readonly queue: CoreQueue;
	private onResolved?: (results: unknown) => void;
	private hasHadResults = false;

	constructor(
		private readonly isDebugEnabled: boolean,
		private readonly rejectionHandling: number,
		retryRate: number,
		maxRetries: number,
	) {
		this.queue = Requests.createQueue({
			name: "RequestQueue",
			concurrency: math.huge,
			maxBacklog: MAX_BACKLOG_SIZE,
			timeout: math.huge,
			onError: rejectionHandling === RejectionHandling.RETRY ? "retry" : "fail",
			maxRetries,
			retryDelay: retryRate,
			maxRetryDelay: retryRate,
			jitter: 0,
			onDrained: (outcomes) => this.reportResults(outcomes),
		});
	}

	/**
	 * Starts a request immediately. Does not yield.
	 * @param handler The function to call. It may yield.
	 * @param args The arguments for `handler`.
	 * @returns A promise of the handler's result, which rejects after the last failed attempt.
	 * @example
	 * local queue = Showrunner.Compat.RequestQueue.new()
	 * queue:enqueue(math.max, 1, 2):andThen(print)
	 */
	enqueue<Args extends unknown[], T>(handler: (...args: Args) => T, ...args: Args): Promise<T | undefined> {
		return this.addRequest(0, handler, args);
	}

	/**
	 * Starts a request after a delay. Does not yield.
	 * @param seconds The delay.
	 * @param handler The function to call. It may yield.
	 * @param args The arguments for `handler`.
	 * @example
	 * local queue = Showrunner.Compat.RequestQueue.new()
	 * queue:deferredEnqueue(1, print, "one second later")
	 */
	deferredEnqueue<Args extends unknown[]>(seconds: number, handler: (...args: Args) => unknown, ...args: Args): void {
		this.addRequest(seconds, handler, args);
	}

	/**
	 * Sets the callback that runs each time the queue becomes empty.
	 * @param callback Receives an array of the new results. A queue's first result is passed without an array if it is
	 * the only one. Nil removes the callback.
	 * @example
	 * local queue = Showrunner.Compat.RequestQueue.new()
	 * queue:resolved(function(results) print(results) end)
	 */
	resolved(callback?: (results: unknown) => void): void {
		this.onResolved = callback;
	}

	private addRequest<Args extends unknown[], T>(
		delaySeconds: number,
		handler: (...args: Args) => T,
		args: Args,
	): Promise<T | undefined> {
		if (!typeIs(handler, "function"))
			throwInvalidArgument("The handler of a RequestQueue request", "a function", handler);
		const promise = this.queue.add<T>(() => handler(...args), { delay: delaySeconds });
		promise.then(
			() => {
				if (this.isDebugEnabled) print("RequestQueue: a request succeeded.");
			},
			(errorMessage: unknown) => {
				const shouldOnlyWarn =
					this.rejectionHandling === RejectionHandling.WARN ||
					this.rejectionHandling === RejectionHandling.RETRY;
				if (shouldOnlyWarn) warn(`RequestQueue: a request failed. ${errorMessage}`);
				else logError(`RequestQueue: a request failed. ${errorMessage}`);
			},
		);
		return promise;
	}

	private reportResults(outcomes: Array<RequestOutcome<unknown>>): void {
		const results = outcomes.mapFiltered((outcome) => (outcome.ok ? (outcome.value as defined) : undefined));
		// As in the original, a queue's first result is passed without an array if it is the only one.
		const isSingleResult = results.size() === 1 && !this.hasHadResults;
		this.hasHadResults ||= !results.isEmpty();
		this.onResolved?.(isSingleResult ? results[0] : results);
	}
}

/** Replaces the return value of the RequestQueue module. */
export const RequestQueue = {
	/** Both sides. The values for the `rejectionHandling` parameter of `new`. */
	RejectionHandling,
	/**
	 * Both sides. Creates a queue. Does not yield.
	 * @param debugEnabled Whether to print each success. Defaults to false.
	 * @param rejectionHandling A value of `RejectionHandling`. Defaults to `FAIL`.
	 * @param retryRate Seconds between attempts with `RETRY`. Defaults to 15.
	 * @param maxRetries The maximum number of retries for each request. Defaults to 100.
	 * @returns The queue.
	 * @example
	 * local RequestQueue = Showrunner.Compat.RequestQueue
	 * RequestQueue.new(false, RequestQueue.RejectionHandling.RETRY, 60):enqueue(print, "done")
	 */
	new: (
		debugEnabled = false,
		rejectionHandling: number = RejectionHandling.FAIL,
		retryRate = DEFAULT_RETRY_DELAY_SECONDS,
		maxRetries = DEFAULT_MAX_RETRY_COUNT,
	): RetryingQueue => new RetryingQueue(debugEnabled, rejectionHandling, retryRate, maxRetries),
};
