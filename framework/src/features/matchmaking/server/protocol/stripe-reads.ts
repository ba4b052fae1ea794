// Reads stripes. A stripe holds ticket batches, and after them backfill entries, so one request returns both.
import { forEachConcurrently } from "../../../../async/parallel";
import type { StoreOutcome } from "../../../../cloud/store";
import type { RangeBound } from "../../../../cloud/store-backends";
import { getServerTime } from "../../../../core/clock";
import { BACKFILL_SORT_OFFSET, getStripeStore, isTicketBatch, leaseStore, MatchRecord, TicketBatch } from "./records";
import { STORE_CALL_TIMEOUT_SECONDS } from "./requests";
import { isLayoutFresh } from "./stripe-layout";

export interface LocatedBatch extends TicketBatch {
	hubId: string;
	stripe: number;
}

export interface StripeContents {
	/** The fresh batches. */
	batches: LocatedBatch[];
	/** Some of the matches with free seats. Renewals change their order, so each is read eventually. */
	backfills: MatchRecord[];
}

export interface ReadOptions {
	/** The size of the first page. The rows that batches leave of it are filled with backfill entries. */
	rowCount?: number;
	includesBackfills?: boolean;
	maxPageCount?: number;
}

export interface QueuePeek extends StripeContents {
	/** The queue has no other batches, and none of their hubs knows of a matchmaker. */
	isQuiet: boolean;
}

export const MIN_BACKFILL_READ_COUNT = 10;
const MAX_PAGE_SIZE = 200;
/** 4,000 hubs in one stripe. A queue adds stripes long before that. */
const MAX_PAGE_COUNT = 20;
/** A queue with this many batches has a matchmaker, or needs one. */
const PEEK_BATCH_COUNT = 3;

/** Each row costs one request unit. */
function readStripe(pool: string, stripe: number, options: ReadOptions): StoreOutcome<StripeContents> {
	const { rowCount = MAX_PAGE_SIZE, includesBackfills = false, maxPageCount = MAX_PAGE_COUNT } = options;
	const contents: StripeContents = { batches: [], backfills: [] };
	const before = includesBackfills ? undefined : { sortKey: BACKFILL_SORT_OFFSET };
	let after: RangeBound = { sortKey: getServerTime() };
	let count = math.min(rowCount, MAX_PAGE_SIZE);
	for (const _ of $range(1, maxPageCount)) {
		const page = getStripeStore(pool, stripe).range({ count, after, before });
		if (!page.ok) return page;
		for (const { key, value } of page.value) {
			if (isTicketBatch(value)) contents.batches.push({ ...value, hubId: key, stripe });
			else if (value.openUntil > getServerTime()) contents.backfills.push(value);
		}
		if (page.value.size() < count || !isTicketBatch(page.value[count - 1].value)) break;
		const { key, sortKey } = page.value[count - 1];
		[after, count] = [{ key, sortKey }, MAX_PAGE_SIZE];
	}
	return { ok: true, value: contents };
}

/** If some stripes cannot be read, it returns the contents of the rest, and a failed `outcome`. */
export function readStripes(
	pool: string,
	stripes: readonly number[],
	options: ReadOptions = {},
): StripeContents & { outcome: StoreOutcome<unknown> } {
	const { batches, backfills }: StripeContents = { batches: [], backfills: [] };
	let outcome: StoreOutcome<unknown> = { ok: true, value: undefined };
	const hasFinished = forEachConcurrently(STORE_CALL_TIMEOUT_SECONDS, stripes, (stripe) => {
		const read = readStripe(pool, stripe, options);
		if (!read.ok) outcome = read;
		else {
			for (const batch of read.value.batches) batches.push(batch);
			for (const backfill of read.value.backfills) backfills.push(backfill);
		}
	});
	if (hasFinished) return { batches, backfills, outcome };
	return { batches: [...batches], backfills: [...backfills], outcome: { ok: false, reason: "TimedOut" } };
}

/**
 * Reads the first few batches. A hub that is about to run a round passes `ownHubId`. It also gets the backfill entries, and
 * its own batch counts as leaderless, because that may have been written before the lease expired.
 */
export function peekQueue(pool: string, ownHubId?: string): StoreOutcome<QueuePeek> {
	const includesBackfills = ownHubId !== undefined;
	const read = readStripe(pool, 0, { rowCount: PEEK_BATCH_COUNT, includesBackfills, maxPageCount: 1 });
	if (!read.ok) return read;
	const { batches } = read.value;
	let { backfills } = read.value;
	const isQuiet =
		batches.size() < PEEK_BATCH_COUNT &&
		batches.every(({ isLeaderless, hubId }) => isLeaderless === true || hubId === ownHubId);
	if (isQuiet && batches.size() + backfills.size() === PEEK_BATCH_COUNT) {
		const rowCount = batches.size() + MIN_BACKFILL_READ_COUNT;
		const fullRead = readStripe(pool, 0, { rowCount, includesBackfills, maxPageCount: 1 });
		if (fullRead.ok) backfills = fullRead.value.backfills;
	}
	return { ok: true, value: { batches, backfills, isQuiet } };
}

/** Returns nil if the lease cannot be read. */
function readStripeCount(pool: string): number | undefined {
	const leaseRead = leaseStore.get(pool);
	if (!leaseRead.ok) return undefined;
	const stripeLayout = leaseRead.value?.stripeLayout;
	return isLayoutFresh(stripeLayout, getServerTime()) ? stripeLayout.stripeCount : 1;
}

/** Returns the batches of all stripes of a pool by hub id, or nil if some could not be read. */
export function readAllBatches(pool: string): Map<string, TicketBatch> | undefined {
	const stripeCount = readStripeCount(pool);
	if (stripeCount === undefined) return undefined;
	const stripes = table.create(stripeCount, 0).map((_, index) => index);
	const { batches, outcome } = readStripes(pool, stripes);
	return outcome.ok ? new Map(batches.map((batch) => [batch.hubId, batch])) : undefined;
}

/** Returns `stripe`, or its replacement if the queue has removed it. A stripe with a fresh batch needs no read of the lease. */
export function findActiveStripe(pool: string, stripe: number): number {
	const read = readStripe(pool, stripe, { rowCount: 1, maxPageCount: 1 });
	if (!read.ok || !read.value.batches.isEmpty()) return stripe;
	const stripeCount = readStripeCount(pool);
	return stripeCount === undefined ? stripe : stripe % stripeCount;
}
