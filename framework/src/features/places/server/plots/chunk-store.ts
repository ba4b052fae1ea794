// The DataStore keys that hold the chunks of one plot. A key is written with only one value, and is never reused.
import { HttpService } from "@rbxts/services";

import { FrameBudget } from "../../../../async/frame-budget";
import { forEachConcurrently } from "../../../../async/parallel";
import { RequestQueue } from "../../../../cloud/request-queue";
import { runToCompletion } from "../../../../cloud/shutdown";
import { Store, StoreOutcome } from "../../../../cloud/store";
import { getServerTime } from "../../../../core/clock";

/** A key that may exist, and that the plot does not use. The field names are part of the stored format. */
export interface UnusedChunk {
	key: string;
	/** A stalled server may write the key until this Unix time. 0 for a chunk of an earlier save. */
	writableUntil: number;
}

const WORKER_COUNT = 8;
/** With the user id, a key has at most 50 characters. */
const KEY_SUFFIX_LENGTH = 32;
/** It exceeds the transfer of a plot that fills a server's memory. */
const TRANSFER_TIMEOUT_SECONDS = 3600;

/** An empty server may make 60 reads, 60 writes and 60 removals a minute. The remainder is for the plot's record. */
function createChunkStore(operation: string): Store<string> {
	const queue = new RequestQueue({ name: `Showrunner's queue for ${operation} plots`, limit: 50 });
	return new Store<string>({ kind: "DataStore", name: "ShowrunnerPlotChunks", version: 1, queue });
}

const [readStore, writeStore, removeStore] = ["reading", "writing", "pruning"].map(createChunkStore);
/** The engine encodes or decodes a value within one frame. */
const transferBudget = new FrameBudget(1);

/** Yields. Calls `transfer` for each item, several at a time. Starts no call after a failure, and returns that failure. */
function transferAll<T extends defined>(items: T[], transfer: (item: T) => StoreOutcome<unknown>): StoreOutcome<void> {
	let failure: StoreOutcome<void> | undefined;
	let [nextIndex, completedCount] = [0, 0];
	forEachConcurrently(TRANSFER_TIMEOUT_SECONDS, table.create(WORKER_COUNT, true), () => {
		while (failure === undefined && nextIndex < items.size()) {
			const item = items[nextIndex++];
			transferBudget.yieldIfOverBudget(1);
			const outcome = transfer(item);
			if (outcome.ok) completedCount++;
			else failure ??= outcome;
		}
	});
	if (completedCount === items.size()) return { ok: true, value: undefined };
	return failure ?? { ok: false, reason: "TimedOut", message: "The transfer of the plot's chunks did not finish." };
}

export class ChunkStore {
	/** The chunks that are known to be stored, so that a save writes only those that have changed. */
	private chunksByKey = new Map<string, string>();
	/** When the last successful removal of each unused key started. */
	private removalTimes = new Map<string, number>();
	private readonly keysBeingRemoved = new Set<string>();

	constructor(private readonly ownerId: number) {}

	/** Yields. The value is nil if a key is missing. */
	readChunks(keys: string[]): StoreOutcome<string[] | undefined> {
		const chunksByKey = new Map<string, string>();
		const outcome = transferAll(keys, (key) => {
			const readOutcome = readStore.get(key);
			if (readOutcome.ok && readOutcome.value !== undefined) chunksByKey.set(key, readOutcome.value);
			return readOutcome;
		});
		if (!outcome.ok) return outcome;
		this.chunksByKey = chunksByKey;
		const chunks = keys.mapFiltered((key) => chunksByKey.get(key));
		return { ok: true, value: chunks.size() === keys.size() ? chunks : undefined };
	}

	/** Returns a key for each chunk, and the new ones among them with their chunks. */
	assignKeys(chunks: string[]): { keys: string[]; newChunks: Array<[key: string, chunk: string]> } {
		const keysByChunk = new Map([...this.chunksByKey].map(([key, chunk]) => [chunk, key]));
		const newChunks: Array<[string, string]> = [];
		const keys = chunks.map((chunk) => {
			const storedKey = keysByChunk.get(chunk);
			if (storedKey !== undefined) return storedKey;
			const suffix = HttpService.GenerateGUID(false).gsub("-", "")[0].sub(1, KEY_SUFFIX_LENGTH);
			const key = "%d/%s".format(this.ownerId, suffix);
			newChunks.push([key, chunk]);
			return key;
		});
		return { keys, newChunks };
	}

	/** Yields. */
	writeChunks(newChunks: Array<[key: string, chunk: string]>): StoreOutcome<void> {
		return transferAll(newChunks, ([key, chunk]) => {
			const outcome = writeStore.set(key, chunk, { userIds: [this.ownerId] });
			if (outcome.ok) this.chunksByKey.set(key, chunk);
			return outcome;
		});
	}

	/** Returns whether this server has read or written the key. */
	hasChunk(key: string): boolean {
		return this.chunksByKey.has(key);
	}

	/** Returns whether the key is removed for good, so that the record need not list it. */
	isRemoved({ key, writableUntil }: UnusedChunk): boolean {
		return (this.removalTimes.get(key) ?? -1) >= writableUntil;
	}

	/** Removes the keys in the background. A removal that fails is repeated by a later call. */
	removeChunks(unusedChunks: UnusedChunk[]): void {
		const now = getServerTime();
		for (const chunk of unusedChunks) {
			const { key, writableUntil } = chunk;
			this.chunksByKey.delete(key);
			const isDue = !this.removalTimes.has(key) || (now >= writableUntil && !this.isRemoved(chunk));
			if (!isDue || this.keysBeingRemoved.has(key)) continue;
			this.keysBeingRemoved.add(key);
			runToCompletion(() => {
				if (removeStore.remove(key, { maxRetries: 1 }).ok) this.removalTimes.set(key, now);
				this.keysBeingRemoved.delete(key);
			});
		}
	}

	/** Discards the removal times of the keys that the record no longer lists. */
	pruneRemovalTimes(unusedChunks: UnusedChunk[]): void {
		const removalTimes = new Map<string, number>();
		for (const { key } of unusedChunks)
			if (this.removalTimes.has(key)) removalTimes.set(key, this.removalTimes.get(key)!);
		this.removalTimes = removalTimes;
	}
}
