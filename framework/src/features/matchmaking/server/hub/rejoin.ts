// Finds the match that a player has dropped out of, and sends them back to it.
import { getServerTime } from "../../../../core/clock";
import type { Outcome } from "../../../../core/outcome";
import { Teleports } from "../../../teleports";
import { findPlayerMatch } from "../host/hosting";
import { createArrivalHint } from "../protocol/hints";
import { readMatch } from "../protocol/match-updates";
import { dropoutStore } from "../protocol/return-records";
import type { HeldSeat, MatchRecord } from "../protocol/records";
import type { HeldMatch, RejoinRefusal } from "../../types";
import { isQueued } from "./queues";

type SeatLookup<T extends object> = Outcome<
	/** No running match holds a seat for the player. */
	| "NoMatch"
	/** MemoryStore could not be read, or the server could not handle a client's request. */
	| "Unavailable",
	T
>;

/** A seat that expires sooner than this would expire during the teleport. */
const MIN_TELEPORT_SECONDS = 3;
const NO_MATCH = { ok: false, reason: "NoMatch" } as const;

function findHeldSeat(player: Player): SeatLookup<{ match: MatchRecord; seat: HeldSeat }> {
	const dropoutRead = dropoutStore.get(`${player.UserId}`);
	if (!dropoutRead.ok) return { ok: false, reason: "Unavailable", message: dropoutRead.message };
	if (dropoutRead.value === undefined) return NO_MATCH;
	const matchRead = readMatch(dropoutRead.value.matchId);
	if (!matchRead.ok) return { ok: false, reason: "Unavailable", message: matchRead.message };
	const match = matchRead.value;
	const seat = match?.seats.find(({ userId, isAway }) => userId === player.UserId && isAway === true);
	const isHeld = seat !== undefined && seat.dueAt > getServerTime() + MIN_TELEPORT_SECONDS;
	return isHeld ? { ok: true, match: match!, seat } : NO_MATCH;
}

export function findHeldMatch(player: Player): SeatLookup<HeldMatch> {
	const lookup = findHeldSeat(player);
	if (!lookup.ok) return lookup;
	const { id, queue, map } = lookup.match;
	return { ok: true, matchId: id, queue, map, heldUntil: lookup.seat.dueAt };
}

export function rejoinMatch(player: Player): Outcome<RejoinRefusal> {
	const lookup = findHeldSeat(player);
	if (!lookup.ok) return lookup;
	if (isQueued(player)) return { ok: false, reason: "AlreadyQueued" };
	if (findPlayerMatch(player) !== undefined) return { ok: false, reason: "InMatch" };
	const data = createArrivalHint(lookup.match.id, lookup.seat.group);
	const { placeId, id: reservedServerId } = lookup.match;
	const teleportOutcome = Teleports.send(player, { placeId, reservedServerId, data }).get(player)!;
	if (teleportOutcome.ok) return { ok: true };
	const isAbsent = teleportOutcome.reason === "Left" || teleportOutcome.reason === "AlreadyTeleporting";
	return {
		ok: false,
		reason: isAbsent ? "NotHere" : "TeleportFailed",
		message: teleportOutcome.message ?? teleportOutcome.reason,
	};
}
