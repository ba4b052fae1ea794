// The request queue and the retry policy of matchmaking's cloud calls.
import { RetryPolicy, retryWithBackoff } from "../../../../async/retry";
import { RequestQueue } from "../../../../cloud/request-queue";

/** Longer than a call can take: three attempts of 8 s, each behind a full backlog of 200 s. */
export const STORE_CALL_TIMEOUT_SECONDS = 630;

const RETRY_POLICY: RetryPolicy = { initialDelaySeconds: 0.5, maxDelaySeconds: 4 };

/** A matchmaker makes calls for every hub, so the per-server rate limit of the shared queues would throttle it. */
export const matchmakingRequests = new RequestQueue({
	name: "Showrunner's matchmaking queue",
	concurrency: 200,
	maxBacklog: 5000,
	maxRetries: 2,
	retryDelay: 0.2,
	timeout: 8,
});

/** Repeats `call` until it succeeds or `timeoutSeconds` have passed. Returns the last outcome. */
export function retryStoreCall<T extends { ok: boolean }>(timeoutSeconds: number, call: () => T): T {
	return retryWithBackoff(RETRY_POLICY, timeoutSeconds, call);
}
