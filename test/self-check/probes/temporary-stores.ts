// Cloud stores with names that are unique to one run of the self-check, and the cleanup of the keys that it writes.

const NAME_PREFIX = "ShowrunnerSelfCheck";
/** MemoryStore entries that a crash leaves behind expire after this time. */
export const EXPIRATION_SECONDS = 120;

type Store = MemoryStoreSortedMap | MemoryStoreHashMap | DataStore;

export class TemporaryStores {
	/** Short enough for a topic, or for a key with a suffix. */
	readonly name = `${NAME_PREFIX}-${game.GetService("HttpService").GenerateGUID(false).sub(1, 8)}`;
	private readonly writtenKeys: Array<[Store, string]> = [];
	private usedQueue?: MemoryStoreQueue;

	getSortedMap(): MemoryStoreSortedMap {
		return game.GetService("MemoryStoreService").GetSortedMap(this.name);
	}

	getHashMap(): MemoryStoreHashMap {
		return game.GetService("MemoryStoreService").GetHashMap(this.name);
	}

	/** The queue has an invisibility timeout of one second. */
	getQueue(): MemoryStoreQueue {
		return (this.usedQueue ??= game.GetService("MemoryStoreService").GetQueue(this.name, 1));
	}

	/** All runs share one data store, because a data store cannot be deleted. */
	getDataStore(): DataStore {
		return game.GetService("DataStoreService").GetDataStore(NAME_PREFIX);
	}

	/** Returns the full key, and registers it for removal by `removeAll`. */
	registerKey(store: Store, key: string): string {
		const fullKey = store.IsA("GlobalDataStore") ? `${this.name}-${key}` : key;
		this.writtenKeys.push([store, fullKey]);
		return fullKey;
	}

	removeAll(): void {
		for (const [store, key] of this.writtenKeys) (store as MemoryStoreHashMap).RemoveAsync(key);
		this.writtenKeys.clear();
		if (this.usedQueue === undefined) return;
		task.wait(1.5);
		const queue = game.GetService("MemoryStoreService").GetQueue(this.name);
		const [items, id] = queue.ReadAsync(100, false, 0) as LuaTuple<[unknown[] | undefined, string]>;
		if (items?.[0] !== undefined) queue.RemoveAsync(id);
	}
}
