// Evens the team sizes of a match in which parties may be split.
import { getMaxSizeGap, getTeamSizes, MatchLayout, Seat } from "./rules";
import { SlotAllocator } from "./slot-allocator";

/**
 * Moves players from the largest team to the smallest until the sizes are within the layout's gap. For a gap of 0, the
 * number of seats must be a multiple of the number of teams.
 */
export function spreadSeats(layout: MatchLayout, originalSeats: readonly Seat[]): Seat[] {
	const seats = [...originalSeats];
	for (;;) {
		const sizes = getTeamSizes(layout, seats);
		const [minSize, maxSize] = [math.min(...sizes), math.max(...sizes)];
		if (maxSize - minSize <= math.max(1, getMaxSizeGap(layout)) && minSize > 0) return seats;
		const [sourceTeam, targetTeam] = [sizes.indexOf(maxSize) + 1, sizes.indexOf(minSize) + 1];
		const targetSeats = seats.filter(({ team }) => team === targetTeam);
		const sourceSeats = seats.filter(({ team }) => team === sourceTeam);
		const allocator = new SlotAllocator(layout, targetSeats);
		// A player who joins their party, or who leaves the fewest of its members, splits the fewest parties.
		const getCost = ({ group }: Seat): number =>
			targetSeats.some((other) => other.group === group)
				? 0
				: sourceSeats.filter((other) => other.group === group).size();
		// The larger team has more players of some role, so the smaller one has room for one of them.
		const movedSeat = sourceSeats
			.filter((seat) => allocator.hasRoom([seat], targetTeam))
			.reduce((best, seat) => (getCost(seat) < getCost(best) ? seat : best));
		seats[seats.indexOf(movedSeat)] = { ...movedSeat, team: targetTeam };
	}
}
