// Messages and teleport data. A hint is only an optimization, so one with an unknown format version is ignored.
import { isValidName } from "../../names";
import type { ReturnReason } from "../../types";

const FORMAT_VERSION = 1;
const RETURN_REASONS: ReturnReason[] = ["MatchOver", "NoSeat", "Unavailable", "Requeued"];

/** Wakes a slow-polling hub whose tickets in a pool have been claimed. */
export const CLAIMED_TOPIC = "Showrunner/Claimed";

function hasField(hint: unknown, field: string, expectedValue: string): boolean {
	const fields = hint as Record<string, unknown>;
	return typeIs(hint, "table") && fields.v === FORMAT_VERSION && fields[field] === expectedValue;
}

export function createClaimedHint(pool: string): object {
	return { v: FORMAT_VERSION, pool };
}

export function isClaimedHint(hint: unknown, pool: string): boolean {
	return hasField(hint, "pool", pool);
}

/** The teleport data of a match's players. It grants no seat, and only reveals that a cached match record is stale. */
export function createArrivalHint(matchId: string, group: string): object {
	return { v: FORMAT_VERSION, matchId, group };
}

export function hasArrivalGroup(hint: unknown, group: string): boolean {
	return hasField(hint, "group", group);
}

export function hasArrivalMatchId(hint: unknown, matchId: string): boolean {
	return hasField(hint, "matchId", matchId);
}

/** The teleport data of players who are sent back to a hub. `tokenKey` is only a key: the stored token grants the requeue. */
export function createReturnHint(reason: ReturnReason, tokenKey?: string): object {
	return { v: FORMAT_VERSION, returned: reason, tokenKey };
}

export function parseReturnHint(hint: unknown): { reason: ReturnReason; tokenKey?: string } | undefined {
	const reason = RETURN_REASONS.find((knownReason) => hasField(hint, "returned", knownReason));
	if (reason === undefined) return undefined;
	const { tokenKey } = hint as { tokenKey?: unknown };
	return { reason, tokenKey: isValidName(tokenKey) ? tokenKey : undefined };
}
