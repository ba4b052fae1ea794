import { Condition } from "./condition";

/** Mutual exclusion for critical sections that yield. It is not reentrant. */
export class Mutex {
	private owner?: thread;
	private readonly released = new Condition();

	/** A thread that is cancelled, or whose script is destroyed, no longer holds the mutex. */
	isLocked(): boolean {
		return this.owner !== undefined && coroutine.status(this.owner) !== "dead";
	}

	/** Yields until the mutex is free. Returns false on timeout. */
	waitUntilUnlocked(timeoutSeconds: number): boolean {
		return this.released.waitUntil(timeoutSeconds, () => !this.isLocked());
	}

	/**
	 * Runs `callback` on the caller's thread while holding the mutex, and returns its result. Returns nil without running
	 * it if the mutex is not free within `timeoutSeconds`. An error releases the mutex, and is rethrown.
	 */
	runExclusive<T extends defined>(timeoutSeconds: number, callback: () => T): T | undefined {
		if (!this.waitUntilUnlocked(timeoutSeconds)) return undefined;
		this.owner = coroutine.running();
		const [succeeded, result] = pcall(callback);
		this.owner = undefined;
		this.released.notifyAll();
		return succeeded ? result : error(result, 0);
	}
}
