// Exponential backoff.

export interface RetryPolicy {
	/** The delay after the first failure. It doubles with each further one. */
	readonly initialDelaySeconds: number;
	readonly maxDelaySeconds: number;
	/** The fraction by which a delay varies at random in either direction, from 0 to 1. Defaults to 0. */
	readonly jitter?: number;
}

/** Keeps the power finite, because 0 times infinity is NaN. */
const MAX_EXPONENT = 64;

/** Returns the seconds to wait after `failureCount` consecutive failures, counted from 1. */
export function getRetryDelay(
	{ initialDelaySeconds, maxDelaySeconds, jitter = 0 }: RetryPolicy,
	failureCount: number,
): number {
	const delaySeconds = math.min(initialDelaySeconds * 2 ** math.min(failureCount - 1, MAX_EXPONENT), maxDelaySeconds);
	// Not math.random, whose sequence the game may have seeded.
	return jitter === 0 ? delaySeconds : delaySeconds * new Random().NextNumber(1 - jitter, 1 + jitter);
}

/**
 * Calls `attempt` until it succeeds, `shouldRetry` returns false for its outcome, or the next call would start after
 * `timeoutSeconds`. Yields, and returns the last outcome.
 */
export function retryWithBackoff<T extends { ok: boolean }>(
	policy: RetryPolicy,
	timeoutSeconds: number,
	attempt: () => T,
	shouldRetry: (outcome: T) => boolean = () => true,
): T {
	const deadline = os.clock() + timeoutSeconds;
	for (let failureCount = 1; ; failureCount++) {
		const outcome = attempt();
		if (outcome.ok || !shouldRetry(outcome)) return outcome;
		const delaySeconds = getRetryDelay(policy, failureCount);
		if (os.clock() + delaySeconds >= deadline) return outcome;
		task.wait(delaySeconds);
	}
}
