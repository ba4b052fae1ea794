// Writes ticket batches. A batch has two writers: its hub publishes entries, and a matchmaker claims them.
import type { Store, StoreOutcome } from "../../../../cloud/store";
import { getServerTime } from "../../../../core/clock";
import { Claim, ClaimedEntry, WaitingEntry, TicketBatch, LeaseSnapshot, getStripeStore, getServerId } from "./records";
import type { LocatedBatch } from "./stripe-reads";

/** A hub's own write leaves no claims, so the batch is useless once it is stale. A claim sets the store's full TTL. */
const UNCLAIMED_BATCH_TTL_SECONDS = 15;
/** The key of the marker batch. It cannot be a server id. */
const STRIPED_MARKER_KEY = "striped";

export interface PublishOptions extends Pick<TicketBatch, "wakeJobId" | "isLeaderless" | "averageWaitSeconds"> {
	/** Called inside the transform, so that a delayed write cannot restore old entries. Nil empties the batch. */
	getEntries?: () => WaitingEntry[];
	/** Receives the stored batch before the write clears its claims, even if the write then fails. It must not yield. */
	onStoredBatch: (batch: TicketBatch) => void;
	freshSeconds: number;
}

/** A hub's key never holds a backfill entry. */
function getBatchStore(pool: string, stripe: number): Store<TicketBatch> {
	return getStripeStore(pool, stripe) as Store<TicketBatch>;
}

/** Replaces this hub's batch. */
export function publishEntries(
	pool: string,
	stripe: number,
	options: PublishOptions,
): StoreOutcome<TicketBatch | undefined> {
	const { getEntries, onStoredBatch, freshSeconds, wakeJobId, isLeaderless, averageWaitSeconds } = options;
	const replaceBatch = (batch?: TicketBatch): TicketBatch => {
		if (batch !== undefined) onStoredBatch(batch);
		const waitingEntries = getEntries?.() ?? [];
		if (waitingEntries.isEmpty()) return { entries: [], freshUntil: 0 };
		return {
			entries: waitingEntries,
			freshUntil: getServerTime() + freshSeconds,
			wakeJobId,
			isLeaderless,
			averageWaitSeconds,
		};
	};
	return getBatchStore(pool, stripe).update(getServerId(), replaceBatch, { expiration: UNCLAIMED_BATCH_TTL_SECONDS });
}

/** Writes an empty batch to stripe 0, so that a striped queue does not appear quiet while that stripe has no hubs. */
export function writeStripedMarker(pool: string, ttlSeconds: number): void {
	getBatchStore(pool, 0).set(
		STRIPED_MARKER_KEY,
		{ entries: [], freshUntil: getServerTime() + ttlSeconds },
		{ expiration: ttlSeconds },
	);
}

/** Claims the entries that are still present and unclaimed. Returns the ids of those that now have the requested claim. */
export function claimEntries(
	pool: string,
	{ hubId, stripe }: LocatedBatch,
	claims: ReadonlyMap<string, Claim>,
	leaseSnapshot?: LeaseSnapshot,
): StoreOutcome<Set<string>> {
	const isClaimable = (entry: WaitingEntry | ClaimedEntry): boolean =>
		entry.claim === undefined && claims.has(entry.id);
	const outcome = getBatchStore(pool, stripe).update(hubId, (batch) => {
		if (batch === undefined || !(batch.entries.some(isClaimable) || (batch.isLeaderless && leaseSnapshot)))
			return undefined;
		const entries = batch.entries.map((entry) =>
			isClaimable(entry) ? { id: entry.id, members: [], claim: claims.get(entry.id)! } : entry,
		);
		// A batch without waiting entries is not worth reading, except that a backfill claim reserves a free seat.
		const isFullyClaimed = entries.every(({ claim }) => claim !== undefined && !claim.isBackfill);
		const freshUntil = isFullyClaimed ? 0 : batch.freshUntil;
		return {
			...batch,
			entries,
			freshUntil,
			leaseSnapshot,
			isLeaderless: leaseSnapshot ? undefined : batch.isLeaderless,
		};
	});
	if (!outcome.ok) return outcome;
	const claimedIds = new Set<string>();
	for (const { id, claim } of outcome.value?.entries ?? []) {
		if (claim !== undefined && claim.matchId === claims.get(id)?.matchId) claimedIds.add(id);
	}
	return { ok: true, value: claimedIds };
}
