// Assigns groups to teams without splitting any. It minimizes size imbalance, then skill imbalance, then moves.
import { countMoves, PlayerGroup, isImprovement, getMinSizeCost, BalanceProblem } from "./cost";
import { TeamAssignment } from "./team-assignment";
import { findEvenSplit } from "./even-split";
import { findOptimalAssignment } from "./exact-search";

export type { PlayerGroup };

export interface BalanceOptions {
	/** The maximum team size, which takes precedence over all other costs. If no assignment fits, some team exceeds it. */
	capacity?: number;
	/** For teams that have no players yet. The groups' teams are then only the starting point of the search. */
	ignoresMoves?: boolean;
	/** Called before each short piece of work with its step count, so that the caller can spread the search over frames. */
	yieldIfOverBudget?: (stepCount: number) => void;
}

/** The result is optimal up to this many players, or up to this many groups on at most `MAX_EXACT_TEAM_COUNT` teams. */
const MAX_EXACT_COUNT = 12;
const MAX_EXACT_TEAM_COUNT = 4;
const RELATIVE_TOLERANCE = 1e-13;

/**
 * Returns the 0-based team index of each group. Beyond the exact limits the result is a local optimum: no move or swap of
 * groups improves it, and its sizes are no worse than those of the current teams, a greedy assignment or `findEvenSplit`.
 */
export function balanceGroups(
	groups: readonly PlayerGroup[],
	teamCount: number,
	options: BalanceOptions = {},
): number[] {
	if (teamCount === 1) return groups.map(() => 0);
	const countsMoves = options.ignoresMoves !== true;
	if (!countsMoves && groups.size() <= teamCount) return groups.map((_, index) => index);
	const noMoves = table.create(teamCount, 0);
	const problem: BalanceProblem = {
		teamCount,
		capacity: options.capacity ?? math.huge,
		sizes: groups.map((group) => group.size),
		skills: groups.map((group) => group.skill ?? 0),
		moves: groups.map((group) => (countsMoves ? countMoves(group, teamCount) : noMoves)),
		countsMoves,
		tolerance: RELATIVE_TOLERANCE * groups.reduce((sum, group) => sum + math.abs(group.skill ?? 0), 0) ** 2,
		yieldIfOverBudget: options.yieldIfOverBudget ?? ((): void => {}),
	};
	const playerCount = problem.sizes.reduce((sum, size) => sum + size, 0);
	const createCurrentAssignment = (): TeamAssignment =>
		new TeamAssignment(problem, (group) => findMajorityTeam(countMoves(groups[group], teamCount)));
	const createGreedyAssignment = (): TeamAssignment => new TeamAssignment(problem, () => undefined);
	// A greedy assignment pairs the strongest with the weakest, which is optimal for teams of two.
	const [createFirst, createSecond] =
		!countsMoves && problem.capacity <= 2
			? [createGreedyAssignment, createCurrentAssignment]
			: [createCurrentAssignment, createGreedyAssignment];

	let assignment = createFirst().improve();
	let cost = assignment.getImbalance();
	const minSizeCost = getMinSizeCost(playerCount, teamCount);
	if (cost.size > minSizeCost) {
		const otherAssignment = createSecond().improve();
		const otherCost = otherAssignment.getImbalance();
		const skillDelta = countsMoves ? 0 : otherCost.skill - cost.skill;
		if (isImprovement(problem, otherCost.overflow - cost.overflow, otherCost.size - cost.size, skillDelta, 0))
			[assignment, cost] = [otherAssignment, otherCost];
	}

	const isSmall =
		playerCount <= MAX_EXACT_COUNT || (groups.size() <= MAX_EXACT_COUNT && teamCount <= MAX_EXACT_TEAM_COUNT);
	if (isSmall) return findOptimalAssignment(problem, cost);
	const evenTeams = cost.size > minSizeCost ? findEvenSplit(problem, assignment.teams) : undefined;
	return (evenTeams ? new TeamAssignment(problem, (group) => evenTeams[group]).improve() : assignment).teams;
}

/** Returns the team that most of a group is on, or nil if every team needs the same number of moves. */
function findMajorityTeam(moves: readonly number[]): number | undefined {
	const minMoves = math.min(...moves);
	return minMoves === math.max(...moves) ? undefined : moves.indexOf(minMoves);
}
