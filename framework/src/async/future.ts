import { logError } from "../core/logger";
import { spawnDetached } from "../core/spawn-detached";
import { Condition } from "./condition";

/** Starts a function in a new thread, such as `spawnDetached` or `runToCompletion`. */
export type Spawner = (callback: () => void) => void;

/** A result that one thread produces and any number of threads wait for. Only the first result counts. */
export class Future<T extends defined> {
	private result?: { value: T } | { thrown: unknown };
	private waiterCount = 0;
	private readonly settled = new Condition();

	isSettled(): boolean {
		return this.result !== undefined;
	}

	/** Returns the value without yielding, or nil if there is none. */
	peek(): T | undefined {
		const { result } = this;
		return result !== undefined && "value" in result ? result.value : undefined;
	}

	resolve(value: T): void {
		this.result ??= { value };
		this.settled.notifyAll();
	}

	/** Runs `produce` in a new thread, and settles with its result. If it throws while no thread waits, the error is logged. */
	start(produce: () => T, spawnThread: Spawner = spawnDetached): this {
		spawnThread(() => {
			const [succeeded, value] = pcall(produce);
			if (succeeded) return this.resolve(value);
			this.result ??= { thrown: value };
			this.settled.notifyAll();
			// Deferred, because the caller of `start` waits only after a producer that never yields has thrown.
			task.defer(() => this.waiterCount === 0 && logError(tostring(value)));
		});
		return this;
	}

	/** Yields until the future is settled. Returns the value, or nil on timeout. Rethrows an error of the producer. */
	wait(timeoutSeconds: number): T | undefined {
		this.waiterCount++;
		if (!this.settled.waitUntil(timeoutSeconds, () => this.isSettled())) this.waiterCount--;
		const { result } = this;
		return result !== undefined && "thrown" in result ? error(result.thrown, 0) : result?.value;
	}
}
