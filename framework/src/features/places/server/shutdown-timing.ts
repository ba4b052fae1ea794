// Deadlines and waits that depend on server shutdown.
import { Condition } from "../../../async/condition";
import { getShutdownElapsedSeconds, isShuttingDown, onShutdown } from "../../../cloud/shutdown";

/** Of the 30 seconds that all BindToClose callbacks share. */
const SHUTDOWN_RETRY_DEADLINE_SECONDS = 25;

/** Returns whether too little of the shutdown remains for another retry. */
export function isPastShutdownRetryDeadline(): boolean {
	return getShutdownElapsedSeconds() > SHUTDOWN_RETRY_DEADLINE_SECONDS;
}

/** Like `condition.waitUntil`, but it also returns as soon as shutdown has started. */
export function waitUnlessShuttingDown(condition: Condition, timeoutSeconds: number, isMet: () => boolean): void {
	const cancelShutdownHandler = onShutdown(() => condition.notifyAll());
	condition.waitUntil(timeoutSeconds, () => isMet() || isShuttingDown());
	cancelShutdownHandler();
}

/** Yields for `seconds`, or until shutdown starts. */
export function sleepUnlessShuttingDown(seconds: number): void {
	waitUnlessShuttingDown(new Condition(), seconds, () => false);
}
