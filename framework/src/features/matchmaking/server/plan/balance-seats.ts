// Balances the teams of a planned match.
import { balanceGroups } from "../../../teams/internal";
import { SlotAllocator } from "./slot-allocator";
import { hasBalancedSizes, MatchLayout, Seat } from "./rules";

/** Called before each short piece of work, with its cost in the balancer's steps. It may yield. */
type BudgetCallback = (stepCount: number) => void;

/** The approximate cost of copying a seat and assigning it to its group. */
const STEPS_PER_SEAT = 15;

/** Players who change teams together: a party, or the part of a split party that is on one team. */
interface SeatGroup {
	seats: Seat[];
	size: number;
	skill: number;
}

function groupSeats(seats: readonly Seat[]): SeatGroup[] {
	const seatsByKey = new Map<string, Seat[]>();
	const orderedSeats: Seat[][] = [];
	for (const seat of seats) {
		const key = `${seat.team} ${seat.group}`;
		if (!seatsByKey.has(key)) seatsByKey.set(key, orderedSeats[orderedSeats.push([]) - 1]);
		seatsByKey.get(key)!.push(seat);
	}
	return orderedSeats.map((groupedSeats) => ({
		seats: groupedSeats,
		size: groupedSeats.size(),
		skill: groupedSeats.reduce((sum, seat) => sum + seat.skill, 0),
	}));
}

function assignSeats(seatGroups: SeatGroup[], teams: number[]): Seat[] {
	const seats: Seat[] = [];
	seatGroups.forEach((seatGroup, index) =>
		seatGroup.seats.forEach((seat) => seats.push({ ...seat, team: teams[index] + 1 })),
	);
	return seats;
}

function getRoleKey({ seats }: SeatGroup): string {
	return seats
		.map((seat) => seat.role ?? "")
		.sort()
		.join("\0");
}

/** Swaps groups with identical roles for as long as that reduces the skill difference between their two teams. */
function swapMatchingRoles(layout: MatchLayout, seatGroups: SeatGroup[], yieldIfOverBudget: BudgetCallback): number[] {
	const teams = seatGroups.map((seatGroup) => seatGroup.seats[0].team - 1);
	const roleKeys = seatGroups.map(getRoleKey);
	const teamSkills = table.create(layout.teams, 0);
	seatGroups.forEach((seatGroup, index) => (teamSkills[teams[index]] += seatGroup.skill));
	for (let hasImproved = true; hasImproved;) {
		hasImproved = false;
		for (const a of $range(1, seatGroups.size() - 1)) {
			yieldIfOverBudget(a / 2);
			for (const b of $range(0, a - 1)) {
				if (roleKeys[a] !== roleKeys[b]) continue;
				const teamSkillGap = teamSkills[teams[a]] - teamSkills[teams[b]];
				const skillShift = seatGroups[a].skill - seatGroups[b].skill;
				if (math.abs(teamSkillGap - 2 * skillShift) >= math.abs(teamSkillGap) * 0.999) continue;
				teamSkills[teams[a]] -= skillShift;
				teamSkills[teams[b]] += skillShift;
				[teams[a], teams[b]] = [teams[b], teams[a]];
				hasImproved = true;
			}
		}
	}
	return teams;
}

/** Uses the team balancer, which ignores roles and the size gap. If its result violates either, role-preserving swaps are used. */
export function balanceSeats(
	layout: MatchLayout,
	seats: readonly Seat[],
	yieldIfOverBudget: BudgetCallback = (): void => {},
): Seat[] {
	if (layout.teams === 1) return [...seats];
	yieldIfOverBudget(seats.size() * STEPS_PER_SEAT);
	const seatGroups = groupSeats(seats);
	const groups = seatGroups.map(({ size, skill, seats: [firstSeat] }) => ({ size, skill, team: firstSeat.team - 1 }));
	const teams = balanceGroups(groups, layout.teams, {
		capacity: layout.teamSize,
		ignoresMoves: true,
		yieldIfOverBudget,
	});
	const balancedSeats = assignSeats(seatGroups, teams);
	if (layout.roles !== undefined) yieldIfOverBudget(seats.size() * STEPS_PER_SEAT);
	const fitsRoles =
		layout.roles === undefined || new SlotAllocator(layout, balancedSeats).seats.size() === seats.size();
	return fitsRoles && hasBalancedSizes(layout, balancedSeats)
		? balancedSeats
		: assignSeats(seatGroups, swapMatchingRoles(layout, seatGroups, yieldIfOverBudget));
}
