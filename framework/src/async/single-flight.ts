import { Future, Spawner } from "./future";

/** Merges concurrent calls with the same key into one execution, whose result they share. */
export class SingleFlight<Key, T extends defined> {
	private readonly inFlight = new Map<Key, Future<T>>();

	constructor(private readonly spawnThread?: Spawner) {}

	/** Returns the future of the execution that is running for `key`, if any. */
	find(key: Key): Future<T> | undefined {
		return this.inFlight.get(key);
	}

	/** Returns the future of the execution that is running for `key`. If there is none, it starts `produce` in a new thread. */
	start(key: Key, produce: () => T): Future<T> {
		const existing = this.inFlight.get(key);
		if (existing !== undefined) return existing;
		const future = new Future<T>();
		this.inFlight.set(key, future);
		return future.start(() => {
			try {
				return produce();
			} finally {
				this.inFlight.delete(key);
			}
		}, this.spawnThread);
	}
}
