// The cost function that compares team assignments.

export interface PlayerGroup {
	size: number;
	/** The total of its members' skills. Defaults to 0. */
	skill?: number;
	/** The 0-based index of its current team. For a group on several teams, the index for each member who has a team. */
	team?: number | readonly number[];
}

/** Each field is a sum over the teams. Costs are compared lexicographically, in the order of the fields. */
export interface AssignmentCost {
	/** Players beyond capacity. */
	overflow: number;
	/** Squared team sizes. The sum is smallest when the sizes are equal. */
	size: number;
	/** Squared team skills. */
	skill: number;
	/** Players who have to change team. */
	moves: number;
}

/** The groups as parallel arrays, because the searches read them many thousands of times. */
export interface BalanceProblem {
	teamCount: number;
	capacity: number;
	sizes: number[];
	skills: number[];
	/** By group, then by team: how many members would move if the group were assigned to that team. */
	moves: number[][];
	/** False if the teams are interchangeable. Then every move count is 0. */
	countsMoves: boolean;
	/** Skill costs that differ by less than this are equal except for rounding. */
	tolerance: number;
	/** Called before each short piece of work with its step count. A step is about one check of a swap. It may yield. */
	yieldIfOverBudget: (stepCount: number) => void;
}

export function countMoves({ size, team }: PlayerGroup, teamCount: number): number[] {
	if (team === undefined) return table.create(teamCount, 0);
	if (typeIs(team, "number")) {
		const moves = table.create(teamCount, size);
		moves[team] = 0;
		return moves;
	}
	const moves = table.create(teamCount, team.size());
	for (const currentTeam of team) moves[currentTeam] -= 1;
	return moves;
}

export type ImbalanceCost = Omit<AssignmentCost, "moves">;

/** Returns whether these differences from another cost make a lower cost. */
export function isImprovement(
	problem: BalanceProblem,
	overflow: number,
	size: number,
	skill: number,
	moves: number,
): boolean {
	if (overflow !== 0) return overflow < 0;
	if (size !== 0) return size < 0;
	return math.abs(skill) > problem.tolerance ? skill < 0 : moves < 0;
}

/** Returns the size cost of `playerCount` players who are spread as evenly as possible. */
export function getMinSizeCost(playerCount: number, teamCount: number): number {
	const [baseSize, remainder] = [math.floor(playerCount / teamCount), playerCount % teamCount];
	return remainder * (baseSize + 1) ** 2 + (teamCount - remainder) * baseSize ** 2;
}
