// An assignment of groups to teams, and a local search that improves it for any number of groups.
import { AssignmentCost, ImbalanceCost, isImprovement, BalanceProblem } from "./cost";

const NO_INDEX = -1;
/** A comparison of two numbers is this many times faster than a check of a swap. */
const COMPARISONS_PER_STEP = 2;
/** The cost of computing the full cost change of a move or swap. */
const STEPS_PER_EVALUATION = 3;

/** A move of one group, or a swap of two, with the change in cost that it causes. */
interface AssignmentChange extends AssignmentCost {
	group: number;
	targetTeam: number;
	/** The group that moves in the opposite direction, or `NO_INDEX`. */
	partner: number;
}

export class TeamAssignment {
	/** The team of each group. */
	readonly teams: number[];
	private readonly sizes: number[];
	private readonly skills: number[];
	/** The best improving swap for each pair of teams. A change invalidates only the swaps of its own two teams. */
	private swaps: AssignmentChange[] = [];
	private readonly isStale: boolean[];

	/** Groups without an initial team are assigned largest first, each to the smallest team, and among those the weakest. */
	constructor(
		private readonly problem: BalanceProblem,
		getInitialTeam: (group: number) => number | undefined,
	) {
		const { teamCount, sizes, skills } = problem;
		this.teams = table.create(sizes.size(), NO_INDEX);
		this.sizes = table.create(teamCount, 0);
		this.skills = table.create(teamCount, 0);
		this.isStale = table.create(teamCount, true);
		problem.yieldIfOverBudget(sizes.size() * (10 + teamCount / COMPARISONS_PER_STEP));
		const unassignedGroups: number[] = [];
		for (const group of $range(0, sizes.size() - 1)) {
			const initialTeam = getInitialTeam(group);
			if (initialTeam === undefined) unassignedGroups.push(group);
			else this.assignGroup(group, initialTeam);
		}
		unassignedGroups.sort((a, b) => {
			if (sizes[a] !== sizes[b]) return sizes[a] > sizes[b];
			return skills[a] !== skills[b] ? skills[a] > skills[b] : a < b;
		});
		for (const group of unassignedGroups) this.assignGroup(group, this.findSmallestTeam());
	}

	getImbalance(): ImbalanceCost {
		const cost = { overflow: 0, size: 0, skill: 0 };
		this.sizes.forEach((size, team) => {
			cost.overflow += math.max(0, size - this.problem.capacity);
			cost.size += size * size;
			cost.skill += this.skills[team] ** 2;
		});
		return cost;
	}

	/** Applies the best change until none lowers the cost. Changes that move fewer players are tried first. */
	improve(): this {
		for (;;) {
			const change = this.findBestMove(false) ?? this.findBestMove(true) ?? this.findBestSwap();
			if (change === undefined) return this;
			if (change.partner !== NO_INDEX) this.assignGroup(change.partner, this.teams[change.group]);
			this.assignGroup(change.group, change.targetTeam);
		}
	}

	private findSmallestTeam(): number {
		const { sizes, skills } = this;
		let best = 0;
		for (const team of $range(1, sizes.size() - 1)) {
			if (sizes[team] < sizes[best] || (sizes[team] === sizes[best] && skills[team] < skills[best])) best = team;
		}
		return best;
	}

	private assignGroup(group: number, team: number): void {
		const [sourceTeam, size, skill] = [this.teams[group], this.problem.sizes[group], this.problem.skills[group]];
		if (sourceTeam !== NO_INDEX) {
			this.sizes[sourceTeam] -= size;
			this.skills[sourceTeam] -= skill;
			this.isStale[sourceTeam] = true;
		}
		this.sizes[team] += size;
		this.skills[team] += skill;
		this.isStale[team] = true;
		this.teams[group] = team;
	}

	/** A move overshoots if it makes the target team larger than the source team. */
	private findBestMove(mayOvershoot: boolean): AssignmentChange | undefined {
		const { problem, sizes, teams } = this;
		const minTeamSize = math.min(...sizes);
		let best: AssignmentChange | undefined;
		problem.yieldIfOverBudget(teams.size() / COMPARISONS_PER_STEP);
		for (const group of $range(0, teams.size() - 1)) {
			const maxTargetSize = sizes[teams[group]] - problem.sizes[group] * (mayOvershoot ? 1 : 2);
			if (minTeamSize > maxTargetSize) continue;
			problem.yieldIfOverBudget(problem.teamCount * STEPS_PER_EVALUATION);
			for (const targetTeam of $range(0, problem.teamCount - 1)) {
				if (sizes[targetTeam] <= maxTargetSize)
					best = this.chooseBetterChange(best, group, targetTeam, NO_INDEX);
			}
		}
		return best;
	}

	private findBestSwap(): AssignmentChange | undefined {
		const { problem, teams, isStale } = this;
		problem.yieldIfOverBudget(this.swaps.size());
		this.swaps = this.swaps.filter(({ group, targetTeam }) => !isStale[targetTeam] && !isStale[teams[group]]);
		for (const team of $range(0, problem.teamCount - 1)) if (isStale[team]) this.findSwaps(team);
		problem.yieldIfOverBudget(this.swaps.size() * STEPS_PER_EVALUATION);
		let best: AssignmentChange | undefined;
		for (const swap of this.swaps) {
			if (best === undefined || this.isBetterThan(best, swap.overflow, swap.size, swap.skill, swap.moves))
				best = swap;
		}
		return best;
	}

	/** Finds the swaps between `team` and each up-to-date team. A stale team adds its own when it is processed. */
	private findSwaps(team: number): void {
		const { problem, teams, skills, isStale } = this;
		const { sizes: groupSizes, skills: groupSkills } = problem;
		const [members, partners]: number[][] = [[], []];
		problem.yieldIfOverBudget(teams.size());
		teams.forEach((groupTeam, group) => {
			if (groupTeam === team) members.push(group);
			else if (!isStale[groupTeam]) partners.push(group);
		});
		const bestByTeam = new Map<number, AssignmentChange | undefined>();
		for (const group of members) {
			let stepCount = partners.size();
			for (const partner of partners) {
				const targetTeam = teams[partner];
				const skillShift = groupSkills[group] - groupSkills[partner];
				// Most swaps are between groups of equal size and increase the skill difference, which is cheap to detect.
				if (
					groupSizes[group] === groupSizes[partner] &&
					skillShift * (skills[targetTeam] - skills[team] + skillShift) > 0
				)
					continue;
				stepCount += STEPS_PER_EVALUATION;
				bestByTeam.set(
					targetTeam,
					this.chooseBetterChange(bestByTeam.get(targetTeam), group, targetTeam, partner),
				);
			}
			problem.yieldIfOverBudget(stepCount);
		}
		for (const [, swap] of bestByTeam) this.swaps.push(swap!);
		isStale[team] = false;
	}

	private isBetterThan(
		change: AssignmentChange,
		overflow: number,
		size: number,
		skill: number,
		moves: number,
	): boolean {
		return isImprovement(
			this.problem,
			overflow - change.overflow,
			size - change.size,
			skill - change.skill,
			moves - change.moves,
		);
	}

	private chooseBetterChange(
		best: AssignmentChange | undefined,
		group: number,
		targetTeam: number,
		partner: number,
	): AssignmentChange | undefined {
		const { problem, sizes, skills } = this;
		const sourceTeam = this.teams[group];
		let sizeShift = problem.sizes[group];
		let skillShift = problem.skills[group];
		if (partner !== NO_INDEX) {
			sizeShift -= problem.sizes[partner];
			skillShift -= problem.skills[partner];
		}
		const size = 2 * sizeShift * (sizes[targetTeam] - sizes[sourceTeam] + sizeShift);
		const skill = 2 * skillShift * (skills[targetTeam] - skills[sourceTeam] + skillShift);
		// A change that saves moves must not increase the skill cost at all, or two changes could undo each other forever.
		if (size > 0 || (size === 0 && skill > 0)) return best;
		let moves = problem.moves[group][targetTeam] - problem.moves[group][sourceTeam];
		if (partner !== NO_INDEX) moves += problem.moves[partner][sourceTeam] - problem.moves[partner][targetTeam];
		const [sourceExcess, targetExcess] = [
			sizes[sourceTeam] - problem.capacity,
			sizes[targetTeam] - problem.capacity,
		];
		const previousOverflow = math.max(0, sourceExcess) + math.max(0, targetExcess);
		const overflow =
			math.max(0, sourceExcess - sizeShift) + math.max(0, targetExcess + sizeShift) - previousOverflow;
		if (!isImprovement(problem, overflow, size, skill, moves)) return best;
		const isBest = best === undefined || this.isBetterThan(best, overflow, size, skill, moves);
		return isBest ? { group, targetTeam, partner, overflow, size, skill, moves } : best;
	}
}
