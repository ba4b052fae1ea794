// A plot in the DataStore, and the lock that lets one server at a time write it. One record holds the lock and either the
// rows or the keys of their chunks, so a save commits atomically, and a server that has lost the lock cannot commit.
import { Future } from "../../../../async/future";
import { Lease, LeaseOutcome } from "../../../../cloud/lease";
import { Store, StoreRefusal } from "../../../../cloud/store";
import { getServerTime } from "../../../../core/clock";
import type { Outcome } from "../../../../core/outcome";
import { saveRequestQueue } from "../records";
import { ChunkStore, UnusedChunk } from "./chunk-store";
import type { EncodedRows } from "./chunks";
import { FORMAT_VERSION, InstanceRow } from "./format";
import { encodeValue } from "./values";

/** The field names are part of the stored format. */
export interface StoredPlot {
	/** Incremented by each write of the lock's holder. */
	revision: number;
	/** The rows of a small plot. Before the first save, both this and `chunkKeys` are nil. */
	rows?: InstanceRow[];
	/** The keys of the chunks of a large plot, in order. */
	chunkKeys?: string[];
	/** The encoded origin at which the contents were saved. Nil before version 3. */
	origin?: string;
	/** A key is listed here before it is written, and until it is removed, so no crash can orphan it. */
	unusedChunks?: UnusedChunk[];
	/** The holder id of the server that last took the lock. It may write until another server takes over. */
	writer: string;
	/** When the lock expires, in Unix seconds. 0 after a release. */
	lockedUntil: number;
}

export type PlotRecordOutcome = Outcome<StoreRefusal | "Locked", { value: StoredPlot | undefined }>;

/** Returns how long a write keeps the lock, or 0 to release it. `isLastWrite` is false while a save has more to write. */
export type LockPolicy = (isLastWrite: boolean) => number;

/** How long a lock lasts after its last renewal, and so how long a crashed server keeps the owner out. */
export const LOCK_TTL_SECONDS = 90;
export const LOCKED_OUTCOME = { ok: false, reason: "Locked", message: "Another server has this plot open." } as const;
/** Every update of the record rewrites its rows, and a key accepts 4 MB of writes a minute. */
const MAX_INLINE_BYTES = 100_000;
const RENEWAL_INTERVAL_SECONDS = LOCK_TTL_SECONDS / 3;
/** How long after a key is listed a stalled server may still write it. */
const LATE_WRITE_SECONDS = 600;

const plotStore = new Store<StoredPlot>({
	kind: "DataStore",
	name: "ShowrunnerPlots",
	version: FORMAT_VERSION,
	migrate: (plot) => plot as StoredPlot,
	queue: saveRequestQueue,
});

function requireLockHeld(outcome: LeaseOutcome<StoredPlot>): PlotRecordOutcome {
	return !outcome.ok || outcome.isHeld ? outcome : LOCKED_OUTCOME;
}

/** Replaces the contents of `plot`, and lists its previous chunks as unused. */
function commitContents(
	plot: StoredPlot,
	rows: InstanceRow[] | undefined,
	chunkKeys: string[] | undefined,
	origin: string,
): StoredPlot {
	const previousChunks = (plot.chunkKeys ?? []).map((key) => ({ key, writableUntil: 0 }));
	const unusedChunks = [...(plot.unusedChunks ?? []), ...previousChunks].filter(
		({ key }) => !chunkKeys?.includes(key),
	);
	return { ...plot, rows, chunkKeys, origin, unusedChunks };
}

export class PlotRecord {
	readonly chunkStore: ChunkStore;
	/** The number of write requests that the last save made. */
	lastWriteCount = 0;
	private readonly key: string;
	private readonly encodedOrigin: string;
	private readonly lease: Lease<StoredPlot>;
	private revision = 0;

	constructor(ownerId: number, origin: CFrame) {
		this.encodedOrigin = encodeValue(origin) as string;
		this.key = "%d".format(ownerId);
		this.chunkStore = new ChunkStore(ownerId);
		this.lease = new Lease({
			store: plotStore,
			key: this.key,
			ttlSeconds: LOCK_TTL_SECONDS,
			getState: ({ writer, lockedUntil }) => ({ holderId: writer, expiresAt: lockedUntil }),
			callOptions: { userIds: [ownerId], priority: 1 },
		});
	}

	/** Yields. Reads the plot without taking the lock. */
	readPlot(): PlotRecordOutcome {
		return plotStore.get(this.key);
	}

	/** Yields. Takes the lock unless another server holds it, and returns the stored plot. */
	acquireLock(): PlotRecordOutcome {
		const outcome = this.lease.acquire((plot, { holderId, expiresAt }) => ({
			revision: 0,
			...plot,
			writer: holderId,
			lockedUntil: expiresAt,
		}));
		if (outcome.ok) this.revision = math.max(this.revision, outcome.value?.revision ?? 0);
		return requireLockHeld(outcome);
	}

	/** Yields. Renews or releases the lock, and saves `contents` unless it is nil. Calls must not overlap. */
	writePlot(contents: EncodedRows | undefined, getLockSeconds: LockPolicy): PlotRecordOutcome {
		this.lastWriteCount = 0;
		if (contents === undefined) return this.updateRecord(getLockSeconds(true), [], (plot) => plot);
		if (contents.byteCount <= MAX_INLINE_BYTES)
			return this.updateRecord(getLockSeconds(true), [], (plot) =>
				commitContents(plot, contents.rows, undefined, this.encodedOrigin),
			);
		const { keys, newChunks } = this.chunkStore.assignKeys(contents.chunks);
		const uploadOutcome = newChunks.isEmpty() ? undefined : this.uploadChunks(keys, newChunks, getLockSeconds);
		if (uploadOutcome?.ok === false) return uploadOutcome;
		return this.updateRecord(getLockSeconds(true), [], (plot) =>
			commitContents(plot, undefined, keys, this.encodedOrigin),
		);
	}

	/** Yields. Lists the keys of `newChunks` in the record, and then writes the chunks. */
	private uploadChunks(
		keys: string[],
		newChunks: Array<[string, string]>,
		getLockSeconds: LockPolicy,
	): PlotRecordOutcome {
		const writableUntil = getServerTime() + LATE_WRITE_SECONDS;
		const listedChunks = newChunks.map(([key]) => ({ key, writableUntil }));
		const listKeys = (plot: StoredPlot): StoredPlot => {
			const otherChunks = (plot.unusedChunks ?? []).filter(
				({ key }) => !newChunks.some(([newKey]) => newKey === key),
			);
			return { ...plot, unusedChunks: [...otherChunks, ...listedChunks] };
		};
		const listOutcome = this.updateRecord(getLockSeconds(false), keys, listKeys);
		if (!listOutcome.ok) return listOutcome;
		this.lastWriteCount += newChunks.size();
		const upload = new Future<Outcome<StoreRefusal>>().start(() => this.chunkStore.writeChunks(newChunks));
		for (;;) {
			const outcome = upload.wait(RENEWAL_INTERVAL_SECONDS);
			if (outcome !== undefined) return outcome.ok ? listOutcome : outcome;
			// If this fails, the commit still detects a lost lock.
			this.updateRecord(getLockSeconds(false), keys, (plot) => plot);
		}
	}

	/** Yields. Then it removes the unused chunks other than `pendingKeys`, which the current save is about to commit. */
	private updateRecord(
		lockSeconds: number,
		pendingKeys: string[],
		transform: (plot: StoredPlot) => StoredPlot,
	): PlotRecordOutcome {
		const { chunkStore, lease } = this;
		const revision = ++this.revision;
		this.lastWriteCount++;
		const outcome = lease.renew((plot) => {
			// A write that timed out may still arrive after a later one.
			if (plot.revision > revision) return undefined;
			const updatedPlot = transform(plot);
			const unusedChunks = updatedPlot.unusedChunks?.filter((chunk) => !chunkStore.isRemoved(chunk));
			return {
				...updatedPlot,
				revision,
				unusedChunks: unusedChunks?.isEmpty() ? undefined : unusedChunks,
				lockedUntil: lockSeconds > 0 ? getServerTime() + lockSeconds : 0,
			};
		});
		if (!outcome.ok) return outcome;
		// No earlier write of this server can be applied any more, so none of them can commit a removed key.
		// After losing the lock, it removes only the chunks that it has written and that were never committed.
		const unusedChunks = outcome.value?.unusedChunks ?? [];
		chunkStore.pruneRemovalTimes(unusedChunks);
		chunkStore.removeChunks(
			unusedChunks.filter((chunk) =>
				outcome.isHeld
					? !pendingKeys.includes(chunk.key)
					: chunk.writableUntil > 0 && chunkStore.hasChunk(chunk.key),
			),
		);
		return requireLockHeld(outcome);
	}
}
