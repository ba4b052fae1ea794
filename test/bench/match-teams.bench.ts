// The time to balance the teams of a match, and the resulting skill deviation, with the 0.1.0 balancer as the baseline.
import { createSeededRandom } from "../../rehearsal/simulator/datatypes/random";
import {
	computeSeatCost,
	loadBaselineSeatBalancer,
	loadSeatBalancer,
	MatchShape,
	createRandomMatch,
	TestSeat,
} from "../support/team-assignments";
import { measureFastest } from "../support/measure";
import { BenchmarkReport } from "../support/report";

const MATCH_COUNT = 3;
/** A matchmaker's frame budget. */
const STEPS_PER_FRAME = 10000;
const SHAPES: MatchShape[] = [
	{ teams: 2, teamSize: 4 },
	{ teams: 2, teamSize: 6 },
	{ teams: 4, teamSize: 3 },
	{ teams: 5, teamSize: 3, maxEmptySeatCount: 1 },
	{ teams: 6, teamSize: 2 },
	{ teams: 6, teamSize: 2, isUnrated: true },
	{ teams: 2, teamSize: 50 },
	{ teams: 4, teamSize: 25, maxPartySize: 4 },
	{ teams: 10, teamSize: 10 },
	{ teams: 20, teamSize: 5, roles: 5 },
	{ teams: 25, teamSize: 4, maxPartySize: 4 },
	{ teams: 25, teamSize: 4, maxPartySize: 3, maxEmptySeatCount: 2 },
	{ teams: 33, teamSize: 3 },
	{ teams: 50, teamSize: 2 },
	{ teams: 50, teamSize: 2, maxPartySize: 2 },
];

const [balanceSeats, balanceSeatsBaseline] = [loadSeatBalancer(), loadBaselineSeatBalancer()];
const report = new BenchmarkReport("Teams of a match");
const random = createSeededRandom(1);

/** The standard deviation of the teams' total skills. */
function getSkillDeviation(seats: TestSeat[], shape: MatchShape): number {
	const mean = seats.reduce((sum, { skill }) => sum + skill, 0) / shape.teams;
	return math.sqrt(math.max(0, computeSeatCost(seats, shape)[3] / 100 ** 2 / shape.teams - mean ** 2));
}

/** Returns the longest time that `work` runs within one frame budget, in the fastest of five runs. */
function measureLongestFrame(work: (yieldIfOverBudget: (stepCount: number) => void) => void): number {
	let fastestSeconds = math.huge;
	for (const _ of $range(1, 5)) {
		let [stepCount, longestSeconds, frameStartedAt] = [0, 0, os.clock()];
		work((addedStepCount) => {
			stepCount += addedStepCount;
			if (stepCount < STEPS_PER_FRAME) return;
			[stepCount, longestSeconds, frameStartedAt] = [
				addedStepCount,
				math.max(longestSeconds, os.clock() - frameStartedAt),
				os.clock(),
			];
		});
		fastestSeconds = math.min(fastestSeconds, math.max(longestSeconds, os.clock() - frameStartedAt));
	}
	return fastestSeconds;
}

let maxFrameSeconds = 0;
for (const shape of SHAPES) {
	const matches = table.create(MATCH_COUNT, 0).map(() => createRandomMatch(random, shape));
	let [currentDeviation, baselineDeviation, excessSizeCost] = [0, 0, 0];
	for (const match of matches) {
		const [currentSeats, baselineSeats] = [balanceSeats(...match), balanceSeatsBaseline(...match)];
		currentDeviation += getSkillDeviation(currentSeats, shape) / MATCH_COUNT;
		baselineDeviation += getSkillDeviation(baselineSeats, shape) / MATCH_COUNT;
		excessSizeCost += computeSeatCost(currentSeats, shape)[2] - computeSeatCost(baselineSeats, shape)[2];
	}
	const [currentSeconds, baselineSeconds] = measureFastest(
		1,
		[balanceSeats, balanceSeatsBaseline].map((balancer) => () => matches.forEach((match) => balancer(...match))),
	);
	const frameSeconds = measureLongestFrame((yieldIfOverBudget) =>
		matches.forEach(([layout, seats]) => balanceSeats(layout, seats, yieldIfOverBudget)),
	);
	maxFrameSeconds = math.max(maxFrameSeconds, frameSeconds);
	const { teams, teamSize, maxPartySize, maxEmptySeatCount, roles, isUnrated } = shape;
	const label = `${teams} of ${teamSize}${maxPartySize !== undefined ? ", parties" : ""}${maxEmptySeatCount !== undefined ? ", short" : ""}${roles !== undefined ? ", roles" : ""}${isUnrated === true ? ", unrated" : ""}`;
	report.printMetric(
		`${label}: baseline time / current time`,
		baselineSeconds / currentSeconds,
		"current %.1f ms".format((currentSeconds / MATCH_COUNT) * 1000),
	);
	report.printMetric(
		`${label}: deviation of the teams' skills`,
		currentDeviation,
		"baseline %.3g".format(baselineDeviation),
	);
	report.printMetric(`${label}: milliseconds in the longest frame`, frameSeconds * 1000);
	if (maxEmptySeatCount !== undefined)
		report.checkAtMost(`${label}: size cost above the baseline's`, excessSizeCost, 0);
}
report.checkAtMost("milliseconds in the longest frame of all", maxFrameSeconds * 1000, 8);
report.finish();
