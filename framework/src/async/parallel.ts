import { logError } from "../core/logger";
import { spawnDetached } from "../core/spawn-detached";
import { Condition } from "./condition";

/** Runs one step of a background loop. An error is logged as an internal one, and does not end the loop. */
export function runProtected(callback: () => void): void {
	const [succeeded, errorMessage] = pcall(callback);
	if (!succeeded) logError(`Showrunner had an internal error, and continues. Please report it: ${errorMessage}`);
}

/** Calls `callback` for each item in a thread of its own, and yields until all have ended. Returns false on timeout. */
export function forEachConcurrently<T>(
	timeoutSeconds: number,
	items: readonly T[],
	callback: (item: T) => void,
): boolean {
	const finished = new Condition();
	let remainingCount = items.size();
	for (const item of items) {
		spawnDetached(() => {
			runProtected(() => callback(item));
			if (--remainingCount === 0) finished.notifyAll();
		});
	}
	return finished.waitUntil(timeoutSeconds, () => remainingCount === 0);
}
