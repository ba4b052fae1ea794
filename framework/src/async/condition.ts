import { deferDetached } from "../core/spawn-detached";

/** Longer than any server runs. Roblox does not document what an infinite `task.delay` does. */
export const MAX_DELAY_SECONDS = 365 * 86400;

/** A condition variable: threads wait for a state, and the code that changes the state calls `notifyAll`. */
export class Condition {
	private waiters: Array<() => void> = [];

	/** Yields until `isMet` returns true, which is checked now and after each `notifyAll`. Returns false on timeout. */
	waitUntil(timeoutSeconds: number, isMet: () => boolean): boolean {
		const deadline = os.clock() + timeoutSeconds;
		while (!isMet()) {
			const remainingSeconds = deadline - os.clock();
			if (remainingSeconds <= 0 || !this.waitForNotification(remainingSeconds)) return isMet();
		}
		return true;
	}

	/** Resumes the waiting threads, in the order in which they began to wait, once the caller has yielded or returned. */
	notifyAll(): void {
		const { waiters } = this;
		if (waiters.isEmpty()) return;
		this.waiters = [];
		deferDetached(() => waiters.forEach((notify) => notify()));
	}

	/** Returns false on timeout. */
	private waitForNotification(timeoutSeconds: number): boolean {
		const thread = coroutine.running();
		let isWaiting = true;
		const resume = (wasNotified: boolean): void => {
			// The thread is dead if it was cancelled, or if its script was destroyed.
			if (!isWaiting || coroutine.status(thread) !== "suspended") return;
			isWaiting = false;
			task.spawn(thread, wasNotified);
		};
		const notify = (): void => resume(true);
		const timer = task.delay(math.min(timeoutSeconds, MAX_DELAY_SECONDS), () => {
			this.waiters = this.waiters.filter((waiter) => waiter !== notify);
			resume(false);
		});
		this.waiters.push(notify);
		const [wasNotified] = coroutine.yield() as LuaTuple<[boolean]>;
		if (wasNotified) task.cancel(timer);
		return wasNotified;
	}
}
