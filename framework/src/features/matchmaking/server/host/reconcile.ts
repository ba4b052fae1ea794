// Pure functions that merge a stored match record, which hubs also write, with the match server's local state.
import { SlotAllocator } from "../plan/slot-allocator";
import { getCapacity, Seat } from "../plan/rules";
import type { HeldSeat, MatchRecord, MatchState } from "../protocol/records";

export interface LocalMatchState {
	state: MatchState;
	isJoinable: boolean;
	/** The seats of the present players. */
	presentSeats: HeldSeat[];
	/** The seats of players who dropped out and may rejoin. */
	dropoutSeats: HeldSeat[];
	/** The keys, from `getSeatKey`, of seats whose players arrived and then left. */
	vacatedSeatKeys: ReadonlySet<string>;
	/** The former seats of players who arrived after losing them. */
	restoredSeats: HeldSeat[];
}

/** A match stops accepting backfill this long after its server's last write. */
const BACKFILL_WINDOW_SECONDS = 20;

export function getSeatKey({ group, userId }: Seat): string {
	return `${group} ${userId}`;
}

/** For a finished match: returns the unexpired seats of tickets of which no member has arrived. */
function getMissedSeats(
	stored: MatchRecord,
	{ presentSeats, vacatedSeatKeys }: LocalMatchState,
	now: number,
): HeldSeat[] | undefined {
	const arrivedGroups = new Set(presentSeats.map((seat) => seat.group));
	for (const seat of stored.seats)
		if (seat.isAway || vacatedSeatKeys.has(getSeatKey(seat))) arrivedGroups.add(seat.group);
	const missedSeats = [...(stored.missed ?? []), ...stored.seats].filter(
		(seat) => seat.dueAt > now && !arrivedGroups.has(seat.group),
	);
	return missedSeats.isEmpty() ? undefined : missedSeats;
}

/** Seats present players first, then expected ones, then returning ones. Seats that do not fit the layout are dropped. */
export function reconcileRecord(stored: MatchRecord, localState: LocalMatchState, now: number): MatchRecord {
	const { state, isJoinable, presentSeats, dropoutSeats, vacatedSeatKeys } = localState;
	const isFinished = state === "Finished";
	const expectedSeats = isFinished
		? []
		: [...dropoutSeats, ...stored.seats].filter(
				(seat) => seat.dueAt > now && !vacatedSeatKeys.has(getSeatKey(seat)),
			);
	const restoredSeats = state === "Waiting" || (isJoinable && !isFinished) ? localState.restoredSeats : [];
	return {
		...stored,
		state,
		isJoinable,
		openUntil: math.ceil(now + BACKFILL_WINDOW_SECONDS),
		seats: new SlotAllocator(stored.layout, [...presentSeats, ...expectedSeats, ...restoredSeats])
			.seats as HeldSeat[],
		missed: isFinished ? getMissedSeats(stored, localState, now) : undefined,
	};
}

/** Returns whether another server may still need the record, to teleport a player or to take a seat. */
export function isNeededElsewhere(record: MatchRecord, presentCount: number): boolean {
	const { state, seats, missed: missedSeats, isJoinable, layout } = record;
	if (state === "Finished") return missedSeats !== undefined;
	if (seats.size() > presentCount) return true;
	return presentCount > 0 && isJoinable && presentCount < getCapacity(layout);
}
