// Measures the load that a burst of server starts puts on the busiest partition and key, and extrapolates to 100,000 starts in 90 s.
// If `CASES` is set, the highest rate runs only if it lists `large-rush`. That rate takes two thirds of the time.
import { REQUEST_LIMITS } from "../../rehearsal/simulator/cloud/memory-requests";
import { getEnvironmentVariable } from "../support/environment";
import { BenchmarkReport } from "../support/report";
import { ServerFleet } from "../support/server-fleet";

const isLargeRun = getEnvironmentVariable("CASES")?.split(",").includes("large-rush") ?? true;
const STARTS_PER_SECOND = isLargeRun ? [20, 60, 200] : [20, 60];
const TARGET_STARTS_PER_SECOND = 100_000 / 90;
/** The first replicas are written in this time. */
const WARM_UP_SECONDS = 3;
/** The load in this time is extrapolated to the rest of the minute. */
const SAMPLE_SECONDS = 7;
/** Beyond this count the oldest servers are stopped, to save memory. They have made their startup calls by then. */
const MAX_RUNNING_SERVER_COUNT = 200;
const FRAME_RATE = 20;

/** 70% of each limit. */
const MAX_SHARE = 0.7;
const LIMIT_KINDS = ["partition", "keyReads", "keyWrites"] as const;

const report = new BenchmarkReport("A burst of server starts (simulated): peak units a minute");

/** Returns the first minute's peak for each of `LIMIT_KINDS`. */
function measureFirstMinute(startsPerSecond: number): number[] {
	const fleet = new ServerFleet({ seed: startsPerSecond }, FRAME_RATE);
	const [warmUpPeaks, finalPeaks] = [WARM_UP_SECONDS, SAMPLE_SECONDS].map((durationSeconds) => {
		for (const _ of $range(1, durationSeconds * 10)) {
			fleet.startServers(startsPerSecond / 10, 0.1);
			while (fleet.members.size() > MAX_RUNNING_SERVER_COUNT) fleet.crashServer(fleet.members[0]);
		}
		return fleet.universe.getRequestPeaks();
	});
	return LIMIT_KINDS.map((kind) => {
		const [warmUpUnits, { name, units }] = [warmUpPeaks[kind].units, finalPeaks[kind]];
		const minuteUnits = warmUpUnits + ((units - warmUpUnits) * (60 - WARM_UP_SECONDS)) / SAMPLE_SECONDS;
		report.printMetric(`${startsPerSecond} starts a second: ${kind}`, minuteUnits, name);
		return minuteUnits;
	});
}

const loads = STARTS_PER_SECOND.map(measureFirstMinute);
const last = loads.size() - 1;
LIMIT_KINDS.forEach((kind, index) => {
	const slope =
		(loads[last][index] - loads[last - 1][index]) / (STARTS_PER_SECOND[last] - STARTS_PER_SECOND[last - 1]);
	report.checkAtMost(
		`100,000 in 90 s, extrapolated linearly from the last two: ${kind}`,
		loads[last][index] + slope * (TARGET_STARTS_PER_SECOND - STARTS_PER_SECOND[last]),
		math.round(MAX_SHARE * REQUEST_LIMITS[kind].maxUnits),
	);
});

const fleet = new ServerFleet({}, FRAME_RATE);
fleet.startServers(300, 0);
fleet.universe.advance(50);
report.checkAtMost("300 servers that start in one frame: partition", fleet.universe.usage().peakPartitionUnits, 600);
report.finish();
