// Coalesces save requests: one save runs at a time, and all requests that arrive meanwhile share the next one.
import { Condition } from "../../../async/condition";
import { Future } from "../../../async/future";
import { retryWithBackoff, RetryPolicy } from "../../../async/retry";
import { runToCompletion } from "../../../cloud/shutdown";
import { isPastShutdownRetryDeadline, waitUnlessShuttingDown } from "./shutdown-timing";
import type { SaveOutcome } from "../types";

/** It exceeds two saves, each with four DataStore attempts of 60 s, and the interval between them. */
export const SAVE_TIMEOUT_SECONDS = 600;
const RETRY_POLICY: RetryPolicy = { initialDelaySeconds: 2.5, maxDelaySeconds: 2.5 };
/** A save that fails within 25 s is retried, after the policy's delay. */
const RETRY_TIMEOUT_SECONDS = 25 + RETRY_POLICY.maxDelaySeconds;

/** The requests that share one save. */
interface SaveBatch {
	readonly outcome: Future<SaveOutcome>;
	isUrgent: boolean;
}

export class SaveCoalescer {
	private nextBatch?: SaveBatch;
	private readonly batchChanged = new Condition();
	private isRunning = false;
	private lastStartTime = -math.huge;

	/** `getIntervalSeconds` returns the minimum time between the starts of two saves. Urgent saves and shutdown ignore it. */
	constructor(
		private readonly performSave: () => SaveOutcome,
		private readonly getIntervalSeconds: () => number,
	) {}

	/** Yields until a save that started after this call has ended. */
	requestSave(isUrgent = false): SaveOutcome {
		const batch = (this.nextBatch ??= { outcome: new Future(), isUrgent });
		batch.isUrgent ||= isUrgent;
		if (isUrgent) this.batchChanged.notifyAll();
		if (!this.isRunning) runToCompletion(() => this.processBatches());
		const outcome = batch.outcome.wait(SAVE_TIMEOUT_SECONDS);
		return (
			outcome ?? {
				ok: false,
				reason: "SaveFailed",
				message: `The save timed out after ${SAVE_TIMEOUT_SECONDS} s.`,
			}
		);
	}

	/** For a final save. Yields, and retries until the save succeeds, fails permanently or runs out of time. */
	saveWithRetry(): SaveOutcome {
		let attemptCount = 0;
		return retryWithBackoff(
			RETRY_POLICY,
			RETRY_TIMEOUT_SECONDS,
			() => this.requestSave(++attemptCount === 1),
			(outcome) => !outcome.ok && outcome.reason === "SaveFailed" && !isPastShutdownRetryDeadline(),
		);
	}

	private processBatches(): void {
		this.isRunning = true;
		while (this.nextBatch !== undefined) {
			// All requests of one frame join the same batch.
			task.wait();
			const batch = this.nextBatch;
			const delaySeconds = this.lastStartTime + this.getIntervalSeconds() - os.clock();
			waitUnlessShuttingDown(this.batchChanged, delaySeconds, () => batch.isUrgent);
			this.nextBatch = undefined;
			this.lastStartTime = os.clock();
			const [succeeded, result] = pcall(this.performSave);
			batch.outcome.resolve(succeeded ? result : { ok: false, reason: "SaveFailed", message: tostring(result) });
		}
		this.isRunning = false;
	}
}
