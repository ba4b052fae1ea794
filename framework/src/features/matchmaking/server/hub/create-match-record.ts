// Creates the match record for a planned match.
import { getServerTime } from "../../../../core/clock";
import { getHubPlaceId } from "../host/hosting";
import { balanceSeats } from "../plan/balance-seats";
import type { PlannedMatch } from "../plan/plan-round";
import { createHeldSeat, MatchRecord } from "../protocol/records";
import type { QueueSettings } from "../settings";
import { createMatchData } from "./game-callbacks";
import { stepBudget } from "./step-budget";

/** Added to a ready check, for the hubs to read the match. */
const READY_CHECK_MARGIN_SECONDS = 2;
const STEPS_PER_SEAT = 15;

export function createMatchRecord(
	{ id, pool, stripe }: Pick<MatchRecord, "id" | "pool" | "stripe">,
	settings: QueueSettings,
	plannedMatch: PlannedMatch,
): MatchRecord {
	const { name, rules, arrivalTimeout, readyCheck } = settings;
	const { map, candidates } = plannedMatch;
	const placeId = (map === undefined ? settings.placeId : settings.maps![map]) ?? game.PlaceId;
	const seats = balanceSeats(rules.layout, plannedMatch.seats, (stepCount) =>
		stepBudget.yieldIfOverBudget(stepCount),
	);
	stepBudget.yieldIfOverBudget(seats.size() * STEPS_PER_SEAT);
	const data = createMatchData(settings, plannedMatch);
	const now = getServerTime();
	const readyBy = readyCheck === undefined ? undefined : math.ceil(now + readyCheck + READY_CHECK_MARGIN_SECONDS);
	const dueAt = math.ceil((readyBy ?? now) + arrivalTimeout);
	const candidatesById = new Map(candidates.map((candidate) => [candidate.id, candidate]));
	return {
		id,
		state: "Waiting",
		queue: name,
		pool,
		stripe: stripe === 0 ? undefined : stripe,
		map,
		data,
		ratingType: settings.ratingType,
		layout: { ...rules.layout, splitParties: rules.layout.splitParties || undefined },
		seats: seats.map((seat) =>
			createHeldSeat(seat, candidatesById.get(seat.group)!, dueAt, { arrivalTimeout, map }),
		),
		isJoinable: settings.backfill !== false,
		openUntil: dueAt,
		arrivalTimeout,
		placeId: settings.handOver === undefined ? placeId : undefined,
		hubPlaceId: getHubPlaceId(),
		rejoinTime: settings.rejoinTime,
		isListed: settings.isListed,
		unready: readyBy === undefined ? undefined : candidates.map(({ id }) => id),
		readyBy,
	};
}
