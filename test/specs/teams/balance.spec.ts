import { createSeededRandom } from "../../../rehearsal/simulator/datatypes/random";
import { expectDeepEqual } from "../../support/assertions";
import {
	findOptimalCost,
	isLowerCost,
	computeCost,
	computeSeatCost,
	loadBalancer,
	loadBaselineSeatBalancer,
	loadSeatBalancer,
	createRandomGroups,
	createRandomMatch,
} from "../../support/team-assignments";

export = () => {
	const balanceGroups = loadBalancer();

	it("equals brute force up to 12 players, with and without a capacity", () => {
		const random = createSeededRandom(1);
		let caseCount = 0;
		while (caseCount < 250) {
			const [teamCount, playerCount] = [random.NextInteger(1, 6), math.min(12, random.NextInteger(0, 16))];
			const groups = createRandomGroups(random, playerCount, teamCount, random.NextInteger(1, 6));
			if (teamCount ** groups.size() > 7000) continue;
			const capacity = caseCount++ % 3 === 0 ? math.ceil(playerCount / teamCount) : undefined;
			const cost = computeCost(groups, balanceGroups(groups, teamCount, { capacity }), teamCount, capacity);
			expectDeepEqual({ groups, score: cost }, { groups, score: findOptimalCost(groups, teamCount, capacity) });
		}
	});

	it("equals brute force except for the move count, with ignoresMoves", () => {
		const random = createSeededRandom(3);
		let caseCount = 0;
		while (caseCount < 120) {
			const [teamCount, playerCount] = [random.NextInteger(2, 6), random.NextInteger(1, 12)];
			const groups = createRandomGroups(random, playerCount, teamCount, random.NextInteger(1, 4));
			if (teamCount ** groups.size() > 5000) continue;
			const capacity = caseCount++ % 2 === 0 ? math.ceil(playerCount / teamCount) : undefined;
			const cost = computeCost(
				groups,
				balanceGroups(groups, teamCount, { capacity, ignoresMoves: true }),
				teamCount,
				capacity,
			);
			const optimalCost = findOptimalCost(groups, teamCount, capacity);
			cost[4] = optimalCost[4];
			expectDeepEqual({ groups, score: cost }, { groups, score: optimalCost });
		}
	});

	it("balances a match's teams at least as well as the baseline, in short pieces of work", () => {
		const [balanceSeats, balanceSeatsBaseline] = [loadSeatBalancer(), loadBaselineSeatBalancer()];
		const random = createSeededRandom(4);
		for (const shape of [
			{ teams: 15, teamSize: 2, maxPartySize: 2, maxEmptySeatCount: 1 },
			{ teams: 16, teamSize: 2 },
			{ teams: 8, teamSize: 4, maxPartySize: 3 },
			{ teams: 6, teamSize: 4, roles: 2 },
			{ teams: 3, teamSize: 4, maxEmptySeatCount: 1 },
		]) {
			const [layout, seats] = createRandomMatch(random, shape);
			let maxStepCount = 0;
			const balancedSeats = balanceSeats(
				layout,
				seats,
				(stepCount) => (maxStepCount = math.max(maxStepCount, stepCount)),
			);
			expect(balancedSeats.size()).to.equal(seats.size());
			expect(
				isLowerCost(
					computeSeatCost(balanceSeatsBaseline(layout, seats), shape),
					computeSeatCost(balancedSeats, shape),
				),
			).to.equal(false);
			expect(maxStepCount > 0 && maxStepCount < 2000).to.equal(true);
		}
	});

	it("finds the even split that a greedy assignment misses", () => {
		const groups = [3, 3, 2, 2, 2].map((size) => ({ size, skill: 0 }));
		expect(computeCost(groups, balanceGroups(groups, 2), 2)[1]).to.equal(0);
	});

	it("moves no player for a skill difference that is only rounding error", () => {
		const groups = [0.1, 0.2, 0.3, 0.3, 0.2, 0.1].map((skill, index) => ({ size: 1, skill, team: index % 2 }));
		expectDeepEqual(balanceGroups(groups, 2), [0, 1, 0, 1, 0, 1]);
	});

	it("balances 100 players to a local optimum that a second call leaves unchanged", () => {
		const random = createSeededRandom(2);
		for (const teamCount of [2, 3, 4, 7, 10]) {
			const groups = createRandomGroups(random, 100, teamCount, 3);
			const teams = balanceGroups(groups, teamCount);
			const cost = computeCost(groups, teams, teamCount);
			expect(cost[1]).to.equal(100 % teamCount === 0 ? 0 : 1);
			for (const a of $range(0, groups.size() - 1)) {
				for (const b of $range(0, a - 1)) {
					const swapped = [...teams];
					[swapped[a], swapped[b]] = [teams[b], teams[a]];
					expect(isLowerCost(computeCost(groups, swapped, teamCount), cost)).to.equal(false);
				}
			}
			const assignedGroups = groups.map((group, index) => ({ ...group, team: teams[index] }));
			expectDeepEqual(balanceGroups(assignedGroups, teamCount), teams);
		}
	});

	it("moves the minimum number of players on a large server", () => {
		const createSoloGroups = (count: number, team: number) => table.create(count, { size: 1, skill: 0, team });
		const groups = [{ size: 6, skill: 0, team: 0 }, ...createSoloGroups(24, 0), ...createSoloGroups(20, 1)];
		expectDeepEqual(computeCost(groups, balanceGroups(groups, 2), 2), [0, 0, 1250, 0, 5]);
	});
};
