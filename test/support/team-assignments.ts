// Reference implementations and random inputs for testing the team balancer.
import { TestPlace } from "./probe";
import { openScenes } from "./scenes";

export interface TestGroup {
	size: number;
	skill: number;
	team?: number | number[];
}

/** Returns [overflow, the gap between the largest and the smallest team, squared sizes, squared skills, moves]. */
export function computeCost(groups: TestGroup[], teams: number[], teamCount: number, capacity = math.huge): number[] {
	const [sizes, skills] = [table.create(teamCount, 0), table.create(teamCount, 0)];
	const cost = [0, 0, 0, 0, 0];
	groups.forEach(({ size, skill, team = [] }, index) => {
		sizes[teams[index]] += size;
		skills[teams[index]] += skill;
		if (typeIs(team, "number")) cost[4] += team === teams[index] ? 0 : size;
		else for (const currentTeam of team) if (currentTeam !== teams[index]) cost[4]++;
	});
	cost[1] = math.max(...sizes) - math.min(...sizes);
	sizes.forEach((size, team) => {
		cost[0] += math.max(0, size - capacity);
		cost[2] += size ** 2;
		cost[3] += skills[team] ** 2;
	});
	return cost;
}

export function isLowerCost(a: number[], b: number[]): boolean {
	const firstDifferenceIndex = a.findIndex((value, index) => value !== b[index]);
	return firstDifferenceIndex >= 0 && a[firstDifferenceIndex] < b[firstDifferenceIndex];
}

/** Returns the lowest cost of all possible assignments. */
export function findOptimalCost(groups: TestGroup[], teamCount: number, capacity?: number): number[] {
	const teams = groups.map(() => 0);
	let best = [math.huge];
	function assignGroup(index: number): void {
		if (index === groups.size()) {
			const cost = computeCost(groups, teams, teamCount, capacity);
			if (isLowerCost(cost, best)) best = cost;
			return;
		}
		for (const team of $range(0, teamCount - 1)) {
			teams[index] = team;
			assignGroup(index + 1);
		}
	}
	assignGroup(0);
	return best;
}

/** Skills are integers, so that costs are exact. Some cases have no skills, and some have many ties. */
export function createRandomGroups(
	random: Random,
	playerCount: number,
	teamCount: number,
	maxGroupSize: number,
): TestGroup[] {
	const groups: TestGroup[] = [];
	const maxSkill = [0, 3, 50][random.NextInteger(0, 2)];
	const pickTeam = (): number => random.NextInteger(0, teamCount - 1);
	while (playerCount > 0) {
		const size = math.min(playerCount, random.NextInteger(1, maxGroupSize));
		const team = [undefined, pickTeam(), pickTeam(), table.create(size, 0).map(pickTeam)][random.NextInteger(0, 3)];
		groups.push({ size, skill: size * random.NextInteger(0, maxSkill), team });
		playerCount -= size;
	}
	return groups;
}

/** Loads the balancer from the built model. */
export function loadBalancer(): (groups: TestGroup[], teamCount: number, options?: object) => number[] {
	return openScenes({}).server.get(`local root = game.ReplicatedStorage.Showrunner
		return require(root.include.RuntimeLib).import(root, root.framework, "features", "teams", "server", "balance").balanceGroups`);
}

export interface TestSeat {
	userId: number;
	skill: number;
	role?: string;
	team: number;
	group: string;
}

export interface MatchShape {
	teams: number;
	teamSize: number;
	maxPartySize?: number;
	/** The maximum number of empty seats in each team. */
	maxEmptySeatCount?: number;
	/** The number of roles, which share each team's seats equally. */
	roles?: number;
	isUnrated?: boolean;
}

type SeatBalancer = (layout: object, seats: TestSeat[], yieldIfOverBudget?: (stepCount: number) => void) => TestSeat[];

function loadExport(model: string, moduleName: string, exportName: string): SeatBalancer {
	return new TestPlace({ models: [model] }).server.get(`local root = game.ReplicatedStorage.Showrunner
return require(root.include.RuntimeLib).import(root, root:FindFirstChild("${moduleName}", true)).${exportName}`);
}

export function loadSeatBalancer(): SeatBalancer {
	return loadExport("build/Showrunner.rbxm", "balance-seats", "balanceSeats");
}

/** Loads the seat balancer of version 0.1.0, as a baseline for speed and quality. */
export function loadBaselineSeatBalancer(): SeatBalancer {
	return loadExport("test/compatibility/Showrunner-ddb571b.rbxm", "even-teams", "evenTeams");
}

/** Returns a match before balancing: its seats fit the layout, and are assigned without regard to skill. */
export function createRandomMatch(random: Random, shape: MatchShape): [layout: object, seats: TestSeat[]] {
	const { teams, teamSize, maxPartySize = 1, maxEmptySeatCount = 0, roles = 0 } = shape;
	const seats: TestSeat[] = [];
	for (const team of $range(1, teams)) {
		for (let freeSeatCount = teamSize - random.NextInteger(0, maxEmptySeatCount); freeSeatCount > 0;) {
			const group = `${seats.size()}`;
			for (const _ of $range(1, math.min(freeSeatCount, random.NextInteger(1, maxPartySize)))) {
				const skill = shape.isUnrated === true ? 25 : random.NextInteger(1000, 4000) / 100;
				const role = roles > 0 ? `R${freeSeatCount % roles}` : undefined;
				seats.push({ userId: seats.size(), skill, role, team, group });
				freeSeatCount--;
			}
		}
	}
	const counts = new Map(table.create(roles, 0).map((_, role) => [`R${role}`, teamSize / roles]));
	return [{ teams, teamSize, roles: roles > 0 ? counts : undefined, splitParties: false }, seats];
}

/** Like `computeCost`, for the seats of a match. */
export function computeSeatCost(seats: TestSeat[], { teams, teamSize }: MatchShape): number[] {
	const players = seats.map(({ skill }) => ({ size: 1, skill: math.round(skill * 100) }));
	const teamIndexes = seats.map(({ team }) => team - 1);
	return computeCost(players, teamIndexes, teams, teamSize);
}
