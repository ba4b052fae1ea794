import { MinHeap } from "../../../framework/src/core/min-heap";

// Frame times are multiples of 1/60, which floats cannot represent exactly.
const EPSILON_SECONDS = 1e-9;

/** A queue of callbacks that are scheduled on the virtual clock. */
export class Timers {
	private readonly queue = new MinHeap<() => void>();

	add(dueTime: number, callback: () => void): void {
		this.queue.push(dueTime, callback);
	}

	/** Runs the callbacks that are due at `now`, earliest first. Timers that they add run in a later call. */
	runDue(now: number): void {
		const { queue } = this;
		if (queue.minKey > now + EPSILON_SECONDS) return;
		const dueCallbacks: Array<() => void> = [];
		while (queue.minKey <= now + EPSILON_SECONDS) dueCallbacks.push(queue.pop());
		for (const callback of dueCallbacks) callback();
	}
}
