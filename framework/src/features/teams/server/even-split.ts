// Searches for team sizes that differ by at most one. The local search misses those that need several groups exchanged at once.
import type { BalanceProblem } from "./cost";

/** This is bin packing, so the search stops after this many attempts. */
const MAX_ATTEMPT_COUNT = 2000;

/** Returns, for each team, the sizes of its groups. Returns nil if no even split is found. */
function findEvenSizes({ sizes, teamCount, yieldIfOverBudget }: BalanceProblem): number[][] | undefined {
	const playerCount = sizes.reduce((sum, size) => sum + size, 0);
	const minSize = playerCount.idiv(teamCount);
	const maxSize = math.ceil(playerCount / teamCount);
	if (math.max(...sizes) > maxSize) return undefined;
	const freeCountsBySize = table.create(maxSize + 1, 0);
	for (const size of sizes) freeCountsBySize[size]++;
	const sizesByTeam = table.create(teamCount, 0).map((): number[] => []);
	const failedStates = new Set<string>();
	let attemptCount = 0;

	function fillTeam(team: number, teamSize: number, maxGroupSize: number, freePlayerCount: number): boolean {
		for (const size of $range(math.min(maxGroupSize, maxSize - teamSize), 1, -1)) {
			if (freeCountsBySize[size] === 0) continue;
			if (++attemptCount > MAX_ATTEMPT_COUNT) return false;
			yieldIfOverBudget(maxSize);
			freeCountsBySize[size]--;
			sizesByTeam[team].push(size);
			if (fillTeam(team, teamSize + size, size, freePlayerCount - size)) return true;
			sizesByTeam[team].pop();
			freeCountsBySize[size]++;
			// The teams are interchangeable, so each starts with the largest remaining group.
			if (teamSize === 0) return false;
		}
		const laterTeamCount = teamCount - team - 1;
		if (
			teamSize < minSize ||
			freePlayerCount < laterTeamCount * minSize ||
			freePlayerCount > laterTeamCount * maxSize
		)
			return false;
		if (freePlayerCount === 0) return true;
		const state = `${team} ${freeCountsBySize.join(" ")}`;
		if (failedStates.has(state)) return false;
		failedStates.add(state);
		return fillTeam(team + 1, 0, maxSize, freePlayerCount);
	}

	return fillTeam(0, 0, maxSize, playerCount) ? sizesByTeam : undefined;
}

/** Returns the team of each group, or nil if no even split is found. A group keeps its team in `currentTeams` if it can. */
export function findEvenSplit(problem: BalanceProblem, currentTeams: readonly number[]): number[] | undefined {
	const sizesByTeam = findEvenSizes(problem);
	if (sizesByTeam === undefined) return undefined;
	const takeSize = (team: number, size: number): boolean => {
		const index = sizesByTeam[team].indexOf(size);
		return index >= 0 && sizesByTeam[team].remove(index) !== undefined;
	};
	const keepsTeam = problem.sizes.map((size, group) => takeSize(currentTeams[group], size));
	return problem.sizes.map((size, group) =>
		keepsTeam[group] ? currentTeams[group] : sizesByTeam.findIndex((_, team) => takeSize(team, size)),
	);
}
