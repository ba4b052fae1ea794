// The optimal assignment of a few groups, by dynamic programming. A set of groups is a bit mask. Costs are additive over
// the teams, so the best assignment of a set to the remaining teams is memoized.
import { AssignmentCost, ImbalanceCost, isImprovement, getMinSizeCost, BalanceProblem } from "./cost";

interface SubsetSolution extends AssignmentCost {
	/** The set of groups that the team takes. */
	takenSet: number;
}

/** Checking a set is this many times faster than a step of the local search. */
const SETS_PER_STEP = 3;
/** Prevents rounding from pruning the assignment that the bound came from. */
const BOUND_MARGIN = 1 + 1e-9;

/** Returns the sum of `values` for each subset, indexed by bit mask. */
function computeSubsetSums(
	values: readonly number[],
	yieldIfOverBudget: BalanceProblem["yieldIfOverBudget"],
): number[] {
	const sums = table.create(2 ** values.size(), 0);
	let computedCount = 1;
	for (const value of values) {
		yieldIfOverBudget(computedCount / SETS_PER_STEP);
		for (const set of $range(0, computedCount - 1)) sums[computedCount + set] = sums[set] + value;
		computedCount *= 2;
	}
	return sums;
}

/** Returns a predicate: whether a set could fill this many teams in an assignment that costs no more than `upperBound`. */
function createBoundCheck(
	problem: BalanceProblem,
	upperBound: ImbalanceCost,
	sizes: number[],
	skills: number[],
): (set: number, subsetTeamCount: number) => boolean {
	const { teamCount, tolerance } = problem;
	const [playerCount, totalSkill] = [sizes[sizes.size() - 1], skills[skills.size() - 1]];
	// A lower overflow may increase the size cost, and a lower size cost may increase the skill cost.
	const sizeLimit = upperBound.overflow > 0 ? math.huge : upperBound.size;
	const skillLimit =
		sizeLimit > getMinSizeCost(playerCount, teamCount)
			? math.huge
			: (upperBound.skill + teamCount * tolerance) * BOUND_MARGIN;
	const fitsBySize = new Map<number, boolean>();
	return (set, subsetTeamCount) => {
		const [size, skill, otherTeamCount] = [sizes[set], skills[set], teamCount - subsetTeamCount];
		if ((skill * skill) / subsetTeamCount + (totalSkill - skill) ** 2 / otherTeamCount > skillLimit) return false;
		const key = size * teamCount + subsetTeamCount;
		let fits = fitsBySize.get(key);
		if (fits === undefined) {
			fits =
				getMinSizeCost(size, subsetTeamCount) + getMinSizeCost(playerCount - size, otherTeamCount) <= sizeLimit;
			fitsBySize.set(key, fits);
		}
		return fits;
	};
}

/** Returns the team of each group. `upperBound` is the cost of any known assignment. */
export function findOptimalAssignment(problem: BalanceProblem, upperBound: ImbalanceCost): number[] {
	const { teamCount, capacity, countsMoves, yieldIfOverBudget } = problem;
	const [sizes, skills] = [
		computeSubsetSums(problem.sizes, yieldIfOverBudget),
		computeSubsetSums(problem.skills, yieldIfOverBudget),
	];
	const fullSet = sizes.size() - 1;
	const isWithinBound = createBoundCheck(problem, upperBound, sizes, skills);

	// Interchangeable teams can be in any order, so each team is required to take the first remaining group.
	const getBucketKey = (set: number): number => (countsMoves ? 0 : bit32.countrz(set));
	const buckets = new Map<number, number[]>();
	for (const set of $range(0, fullSet)) {
		if (set % 256 === 0) yieldIfOverBudget(512);
		if (!isWithinBound(set, 1)) continue;
		const bucket = buckets.get(getBucketKey(set)) ?? [];
		buckets.set(getBucketKey(set), bucket);
		bucket.push(set);
	}

	const moves: number[][] = [];
	const solutionsByTeam: Array<Map<number, SubsetSolution | false>> = [];
	for (const team of $range(0, teamCount - 1)) {
		const byGroup = problem.moves.map((byTeam) => byTeam[team]);
		if (countsMoves) moves.push(computeSubsetSums(byGroup, yieldIfOverBudget));
		solutionsByTeam.push(new Map());
	}

	/** Returns the best assignment of `set` to `team` and the teams after it, or false if all are pruned. */
	function solveSubset(set: number, team: number): SubsetSolution | false {
		const isLast = team === teamCount - 1;
		let best: SubsetSolution | false = false;
		if (team === 0 || isWithinBound(set, teamCount - team)) {
			const candidates = isLast ? [set] : (buckets.get(getBucketKey(set)) ?? []);
			yieldIfOverBudget(4 + candidates.size() / SETS_PER_STEP);
			for (const takenSet of candidates) {
				if ((takenSet & set) !== takenSet) continue;
				yieldIfOverBudget(4);
				let overflow = math.max(0, sizes[takenSet] - capacity);
				let [size, skill, moveCount] = [
					sizes[takenSet] ** 2,
					skills[takenSet] ** 2,
					countsMoves ? moves[team][takenSet] : 0,
				];
				if (!isLast) {
					const rest = solutionsByTeam[team + 1].get(set - takenSet) ?? solveSubset(set - takenSet, team + 1);
					if (rest === false) continue;
					overflow += rest.overflow;
					size += rest.size;
					skill += rest.skill;
					moveCount += rest.moves;
				}
				if (
					best === false ||
					isImprovement(
						problem,
						overflow - best.overflow,
						size - best.size,
						skill - best.skill,
						moveCount - best.moves,
					)
				)
					best = { takenSet, overflow, size, skill, moves: moveCount };
			}
		}
		solutionsByTeam[team].set(set, best);
		return best;
	}

	solveSubset(fullSet, 0);
	const teams = table.create(problem.sizes.size(), 0);
	let remainingSet = fullSet;
	for (const team of $range(0, teamCount - 1)) {
		const { takenSet } = solutionsByTeam[team].get(remainingSet) as SubsetSolution;
		for (const group of $range(0, teams.size() - 1)) if (bit32.btest(takenSet, 2 ** group)) teams[group] = team;
		remainingSet -= takenSet;
	}
	return teams;
}
