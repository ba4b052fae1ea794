// How a busy queue is partitioned. Its ticket batches and backfill entries are spread over sorted maps, called stripes, so
// that no MemoryStore partition is throttled. One matchmaker reads a whole group of stripes, so players in different
// stripes still meet. Only a very large queue has more than one stripe group.
import { hashString } from "../../../../core/hash";

/** Set by the matchmaker of stripe group 0, and relayed by the others. */
export interface StripeLayout {
	stripeCount: number;
	/** Server time at which that matchmaker last confirmed it. */
	confirmedAt: number;
}

export const SINGLE_STRIPE_LAYOUT: StripeLayout = { stripeCount: 1, confirmedAt: 0 };
export const ROUND_INTERVAL_SECONDS = 2;

/** Each batch costs its partition about 100 request units a minute. */
const TARGET_BATCHES_PER_STRIPE = 8;
/** A queue keeps a single stripe up to this many batches. */
const MAX_SINGLE_STRIPE_BATCH_COUNT = 24;
const STRIPES_PER_GROUP = 64;
const MAX_STRIPE_COUNT = 4096;
/** Longer than a change of matchmaker takes. */
const LAYOUT_TTL_SECONDS = 20;

export function isLayoutFresh(stripeLayout: StripeLayout | undefined, now: number): stripeLayout is StripeLayout {
	return stripeLayout !== undefined && math.abs(now - stripeLayout.confirmedAt) < LAYOUT_TTL_SECONDS;
}

export function getStripeGroupCount(stripeCount: number): number {
	return math.max(1, stripeCount.idiv(STRIPES_PER_GROUP));
}

export function getGroupStripes(stripeCount: number, stripeGroup: number): number[] {
	const groupStripes: number[] = [];
	for (let stripe = stripeGroup; stripe < stripeCount; stripe += getStripeGroupCount(stripeCount))
		groupStripes.push(stripe);
	return groupStripes;
}

/** Returns the stripe count for `batchCount`. It is unchanged between a quarter of the target load and twice the target. */
export function chooseStripeCount(batchCount: number, stripeCount: number): number {
	const isOverloaded =
		batchCount > math.max(MAX_SINGLE_STRIPE_BATCH_COUNT, 2 * TARGET_BATCHES_PER_STRIPE * stripeCount);
	if (!isOverloaded && batchCount > (TARGET_BATCHES_PER_STRIPE * stripeCount) / 4) return stripeCount;
	if (batchCount <= MAX_SINGLE_STRIPE_BATCH_COUNT) return 1;
	return math.min(MAX_STRIPE_COUNT, 2 ** math.ceil(math.log(batchCount / TARGET_BATCHES_PER_STRIPE, 2)));
}

export function doubleStripeCount(stripeCount: number): number {
	return math.min(MAX_STRIPE_COUNT, stripeCount * 2);
}

/**
 * Returns the first round start, shifted by `offsetSeconds`, after `afterTime`. Every hub computes the same times, so that
 * each can write its batch just before a round and just after it.
 */
export function getNextRoundTime(pool: string, afterTime: number, offsetSeconds = 0): number {
	const phaseSeconds = ((hashString(pool) % 100) / 100) * ROUND_INTERVAL_SECONDS + offsetSeconds;
	return (
		(math.floor((afterTime - phaseSeconds) / ROUND_INTERVAL_SECONDS) + 1) * ROUND_INTERVAL_SECONDS + phaseSeconds
	);
}
