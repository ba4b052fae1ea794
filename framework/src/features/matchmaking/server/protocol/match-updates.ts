// The writes to a match record. Each is one atomic update, and is idempotent, because a failed call may have been applied.
import { getServerTime } from "../../../../core/clock";
import type { StoreOutcome } from "../../../../cloud/store";
import { SlotAllocator } from "../plan/slot-allocator";
import { Candidate, getCapacity } from "../plan/rules";
import { getMatchStore } from "./match-stores";
import { HeldSeat, createHeldSeat, MATCH_TTL_SECONDS, MatchRecord, getStripeStore, StoredMatch } from "./records";
import { recordQueueOutcome } from "./step-failures";
import { wakeLeaderlessHubs } from "./wake";

/** The value is nil if the record is missing or void. */
export type MatchOutcome = StoreOutcome<MatchRecord | undefined>;

const VOID_RECORD: StoredMatch = { state: "Void" };
/** Longer than any commit in flight. A hub that finds no record writes a void one itself. */
export const VOID_TTL_SECONDS = 20;
/** Long enough for the last players in transit to learn that the match has finished. */
export const FINISHED_TTL_SECONDS = 120;

export type BackfillLocation = Pick<MatchRecord, "pool" | "stripe">;

export interface MatchUpdateOptions {
	expiration?: number;
	/** Where the match has a backfill entry, as far as the caller knows. */
	backfillLocation?: BackfillLocation;
}

export function toMatchRecord(storedMatch: StoredMatch | undefined): MatchRecord | undefined {
	return storedMatch === undefined || storedMatch.state === "Void" ? undefined : storedMatch;
}

/** Returns whether a match accepts players into free seats. A match that every player has left does not. */
export function acceptsBackfill(match: MatchRecord | undefined, now: number): boolean {
	if (match === undefined || !match.isJoinable || match.state === "Finished" || match.openUntil <= now) return false;
	return match.unready === undefined && !match.seats.isEmpty() && match.seats.size() < getCapacity(match.layout);
}

/** Writes a match's backfill entry, or removes it. The entry is a hint: only the match record grants a seat. */
export function syncBackfillEntry(
	{ pool, stripe }: BackfillLocation,
	matchId: string,
	match: MatchRecord | undefined,
	hasNewFreeSeats = false,
): void {
	const stripeStore = getStripeStore(pool, stripe);
	const now = getServerTime();
	if (!acceptsBackfill(match, now)) stripeStore.remove(matchId);
	else {
		const backfillEntry = { ...match!, placeId: undefined, data: undefined };
		const outcome = stripeStore.set(matchId, backfillEntry, { expiration: backfillEntry.openUntil - now });
		recordQueueOutcome(backfillEntry.queue, outcome, "publish the free seats of a match of %s");
		// A queue with other stripes has a matchmaker.
		if (outcome.ok && hasNewFreeSeats && stripe === undefined) wakeLeaderlessHubs(pool);
	}
}

/** Writes the result of `transform`, unless it is nil, and updates the backfill entry to match. */
export function updateMatch(
	matchId: string,
	transform: (storedMatch: StoredMatch | undefined) => StoredMatch | undefined,
	{ expiration, backfillLocation }: MatchUpdateOptions = {},
): MatchOutcome {
	let wasClosedToBackfill = false;
	let previousStripe: number | undefined;
	const outcome = getMatchStore(matchId).update(
		matchId,
		(storedMatch) => {
			const previousMatch = toMatchRecord(storedMatch);
			wasClosedToBackfill = storedMatch !== undefined && !acceptsBackfill(previousMatch, getServerTime());
			previousStripe = previousMatch?.stripe;
			if (acceptsBackfill(previousMatch, getServerTime())) backfillLocation = previousMatch;
			return transform(storedMatch);
		},
		{ expiration },
	);
	if (!outcome.ok) return outcome;
	const match = toMatchRecord(outcome.value);
	const location = acceptsBackfill(match, getServerTime()) ? match : backfillLocation;
	const hasNewFreeSeats = wasClosedToBackfill || match?.stripe !== previousStripe;
	if (location !== undefined) task.spawn(syncBackfillEntry, location, matchId, match, hasNewFreeSeats);
	return { ok: true, value: match };
}

export function readMatch(matchId: string): MatchOutcome {
	const outcome = getMatchStore(matchId).get(matchId);
	return outcome.ok ? { ok: true, value: toMatchRecord(outcome.value) } : outcome;
}

/** The record of a match without a `placeId` is needed only while its seats are held. */
function getRecordTtl({ placeId, arrivalTimeout, readyBy = 0 }: MatchRecord): number {
	return placeId === undefined ? arrivalTimeout + math.max(0, readyBy - getServerTime()) : MATCH_TTL_SECONDS;
}

/** The matchmaker's last step. It writes nothing if a hub has voided the match, or after `deadline`. */
export function commitMatch(match: MatchRecord, deadline: number): MatchOutcome {
	const commit = (storedMatch?: StoredMatch): StoredMatch | undefined =>
		storedMatch === undefined && getServerTime() < deadline ? match : undefined;
	return updateMatch(match.id, commit, { expiration: getRecordTtl(match) });
}

/** Prevents an uncommitted match from ever being committed. Returns the match if it is committed already. */
export function voidMatch(matchId: string): MatchOutcome {
	const voidIfMissing = (storedMatch?: StoredMatch): StoredMatch | undefined =>
		storedMatch === undefined ? VOID_RECORD : undefined;
	const outcome = getMatchStore(matchId).update(matchId, voidIfMissing, { expiration: VOID_TTL_SECONDS });
	return outcome.ok ? { ok: true, value: toMatchRecord(outcome.value) } : outcome;
}

/** Records that these tickets have accepted the ready check. The last acceptance allows every hub to teleport. */
export function acceptReadyCheck(match: MatchRecord, entryIds: readonly string[]): MatchOutcome {
	const accept = (storedMatch?: StoredMatch): StoredMatch | undefined => {
		const storedRecord = toMatchRecord(storedMatch);
		if (storedRecord?.unready === undefined) return undefined;
		const unreadyEntryIds = storedRecord.unready.filter((group) => !entryIds.includes(group));
		return { ...storedRecord, unready: unreadyEntryIds.isEmpty() ? undefined : unreadyEntryIds };
	};
	return updateMatch(match.id, accept, { expiration: getRecordTtl(match) });
}

/** Voids a match whose ready check is still open, so that no player has been sent to it. Otherwise returns the match. */
export function cancelReadyCheck(matchId: string): MatchOutcome {
	const voidIfUnready = (storedMatch?: StoredMatch): StoredMatch | undefined =>
		toMatchRecord(storedMatch)?.unready ? VOID_RECORD : undefined;
	return updateMatch(matchId, voidIfUnready, { expiration: VOID_TTL_SECONDS });
}

/** Shortens the TTL of a record that has no seats left, to free its memory early. */
function shortenTtl(matchId: string, isUnused: (storedMatch: StoredMatch) => boolean): void {
	const keepIfUnused = (storedMatch?: StoredMatch): StoredMatch | undefined =>
		storedMatch && isUnused(storedMatch) ? storedMatch : undefined;
	getMatchStore(matchId).update(matchId, keepIfUnused, { expiration: FINISHED_TTL_SECONDS });
}

/** For a match without a `placeId`. The record becomes void once every hub has handed its tickets over. */
export function recordHandOver(match: MatchRecord, entryIds: readonly string[]): void {
	const addHandOver = (storedMatch?: StoredMatch): StoredMatch | undefined => {
		const storedRecord = toMatchRecord(storedMatch);
		if (storedRecord === undefined) return undefined;
		const handedOver = [...new Set([...(storedRecord.handedOver ?? []), ...entryIds])];
		return storedRecord.seats.every(({ group }) => handedOver.includes(group))
			? VOID_RECORD
			: { ...storedRecord, handedOver };
	};
	updateMatch(match.id, addHandOver, { expiration: math.max(VOID_TTL_SECONDS, match.openUntil - getServerTime()) });
}

/** Backfills a match. Each ticket gets all of its seats or none. `getCandidates` is called inside the transform. */
export function takeSeats(
	matchId: string,
	getCandidates: () => Candidate[],
	backfillLocation?: BackfillLocation,
): MatchOutcome {
	const addSeats = (storedMatch: StoredMatch | undefined): StoredMatch | undefined => {
		const [match, now] = [toMatchRecord(storedMatch), getServerTime()];
		if (match === undefined || !acceptsBackfill(match, now)) return undefined;
		const allocator = new SlotAllocator(match.layout, match.seats);
		const seatedCandidates = getCandidates().filter((candidate) => allocator.tryBackfillTicket(candidate));
		if (seatedCandidates.isEmpty()) return undefined;
		const dueAt = math.ceil(now + match.arrivalTimeout);
		const seats = allocator.seats.map((seat) => {
			const ticket = "dueAt" in seat ? undefined : seatedCandidates.find(({ id }) => id === seat.group);
			return ticket ? createHeldSeat(seat, ticket, dueAt, match) : (seat as HeldSeat);
		});
		return { ...match, seats };
	};
	return updateMatch(matchId, addSeats, { backfillLocation });
}

/** Frees a ticket's seats, or only those of `userIds`. A match that is uncommitted or in its ready check becomes void. */
export function releaseSeats(matchId: string, entryId: string, userIds?: readonly number[]): MatchOutcome {
	const outcome = updateMatch(matchId, (storedMatch) => {
		if (storedMatch === undefined) return VOID_RECORD;
		if (storedMatch.state === "Void" || storedMatch.state === "Finished") return undefined;
		if (storedMatch.unready !== undefined) return VOID_RECORD;
		const seats = storedMatch.seats.filter(
			(seat) => seat.group !== entryId || (userIds !== undefined && !userIds.includes(seat.userId)),
		);
		return seats.size() === storedMatch.seats.size() ? undefined : { ...storedMatch, seats };
	});
	const isUnused = (storedMatch: StoredMatch): boolean =>
		storedMatch.state === "Waiting" && storedMatch.seats.isEmpty();
	if (outcome.ok && outcome.value !== undefined && isUnused(outcome.value)) task.spawn(shortenTtl, matchId, isUnused);
	return outcome;
}
