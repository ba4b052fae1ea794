// The quality and cost of the team balancer's assignments. docs/guides/teams.md explains each metric.
import { createSeededRandom } from "../../rehearsal/simulator/datatypes/random";
import {
	findOptimalCost,
	isLowerCost,
	computeCost,
	loadBalancer,
	createRandomGroups,
	TestGroup,
} from "../support/team-assignments";
import { measureFastest } from "../support/measure";
import { BenchmarkReport } from "../support/report";

/** The frame budget of Teams.rebalance. */
const STEPS_PER_FRAME = 10000;

const balanceGroups = loadBalancer();
const report = new BenchmarkReport("Teams");
const random = createSeededRandom(1);

/** Assigns the largest group first, each to the smallest team. */
function assignGreedily(groups: TestGroup[], teamCount: number): number[] {
	const [sizes, teams] = [table.create(teamCount, 0), groups.map(() => 0)];
	for (const group of groups.map((_, index) => index).sort((a, b) => groups[a].size > groups[b].size)) {
		teams[group] = sizes.indexOf(math.min(...sizes));
		sizes[teams[group]] += groups[group].size;
	}
	return teams;
}

let [caseCount, balancerWorseCount, greedyWorseCount] = [0, 0, 0];
while (caseCount < 300) {
	const teamCount = random.NextInteger(2, 5);
	const groups = createRandomGroups(random, 12, teamCount, random.NextInteger(1, 5));
	if (teamCount ** groups.size() > 3 ** 12) continue;
	caseCount++;
	const optimalCost = findOptimalCost(groups, teamCount);
	if (isLowerCost(optimalCost, computeCost(groups, balanceGroups(groups, teamCount), teamCount)))
		balancerWorseCount++;
	if (isLowerCost(optimalCost, computeCost(groups, assignGreedily(groups, teamCount), teamCount))) greedyWorseCount++;
}
report.checkAtMost("of 300 cases of 12 players, worse than brute force", balancerWorseCount, 0);
report.printMetric("of 300 cases, a greedy assignment is worse than brute force", greedyWorseCount);

for (const [playerCount, teamCount] of [
	[12, 2],
	[12, 5],
	[100, 2],
	[100, 4],
	[100, 10],
]) {
	const groups = createRandomGroups(random, playerCount, teamCount, playerCount === 12 ? 1 : 3);
	for (const group of groups) group.skill = group.size * random.NextNumber(10, 40);
	let stepCount = 0;
	balanceGroups(groups, teamCount, { yieldIfOverBudget: (addedStepCount: number) => (stepCount += addedStepCount) });
	const frameCount = math.ceil(stepCount / STEPS_PER_FRAME);
	const [balancerSeconds, greedySeconds] = measureFastest(15, [
		() => balanceGroups(groups, teamCount),
		() => assignGreedily(groups, teamCount),
	]);
	const label = `${playerCount} players, ${teamCount} teams`;
	report.printMetric(`${label}: time / a greedy assignment's time`, balancerSeconds / greedySeconds);
	report.printMetric(`${label}: frames that the search is spread over`, frameCount);
	report.printMetric(`${label}: mean milliseconds per frame`, (balancerSeconds / frameCount) * 1000);
}
report.finish();
