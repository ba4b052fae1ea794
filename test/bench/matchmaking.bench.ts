// Matchmaking's cost and latency, from two players to 1,000,000 a minute. `CASES=quiet,rush` selects cases by name, and
// `SEED=2` varies the cases that run a load.
import { DEFAULT_PARTITION_COUNT, REQUEST_LIMITS } from "../../rehearsal/simulator/cloud/memory-requests";
import { measureQueueInfoCost, playDuels, measureFrameTimes } from "../support/matchmaking-costs";
import { LoadResult, getPercentile, runLoad } from "../support/matchmaking-load";
import { QueuePlace, measurePairingTime } from "../support/queues";
import { BenchmarkReport } from "../support/report";
import { getEnvironmentVariable } from "../support/environment";

const report = new BenchmarkReport("Matchmaking (simulated, quotas enforced, 50 ms for each call)");
const selectedCases = getEnvironmentVariable("CASES")?.split(",");
const seed = tonumber(getEnvironmentVariable("SEED")) ?? 1;
/** The target for each MemoryStore limit at the largest load. */
const MAX_LIMIT_SHARE = 0.7;

function runCase(name: string, measure: () => void): void {
	if (selectedCases === undefined || selectedCases.includes(name)) measure();
}

function checkCompletion(
	title: string,
	playerCount: number,
	{ startedPlayerCount, usage, problems }: LoadResult,
): void {
	for (const problem of problems.filter((_, index) => index < 3)) print(problem);
	report.checkAtLeast(`${title}: players in a full match`, startedPlayerCount, playerCount);
	report.checkAtMost(`${title}: calls throttled, errors and warnings`, usage.throttled + problems.size(), 0);
}

function checkLargeLoad(title: string, playerCount: number, result: LoadResult, partitionLimit: number): void {
	const { waitTimes: waits, usage, spreads } = result;
	checkCompletion(title, playerCount, result);
	report.printMetric(`${title}: seconds until sent, median`, getPercentile(waits, 0.5));
	report.checkAtMost(`${title}: seconds until sent, 95th percentile`, getPercentile(waits, 0.95), 10);
	report.checkAtMost(`${title}: units a player`, usage.memoryStoreUnits / playerCount, 6);
	report.checkAtMost(`${title}: units a minute on the busiest partition`, usage.peakPartitionUnits, partitionLimit);
	report.checkAtMost(`${title}: share of the memory quota`, usage.peakMemoryShare, 0.5);
	report.printMetric(
		`${title}: mean spread of skill`,
		spreads.reduce((sum, spread) => sum + spread, 0) / spreads.size(),
	);
}

runCase("frame", () => {
	// Each frame is measured as the fastest of five identical runs, since another process can lengthen any one of them.
	const runs = table.create(5, 0).map(measureFrameTimes);
	report.checkAtLeast("ten matches of 50 duos: players sent", runs[0].sentCount, 1000);
	const fastestFrames = runs[0].frames.map((_, index) => math.min(...runs.map(({ frames }) => frames[index])));
	const longestSeconds = fastestFrames.reduce((maxSeconds, seconds) => math.max(maxSeconds, seconds), 0);
	report.checkAtMost("ten matches of 50 duos: a hub's longest frame, ms", longestSeconds * 1000, 8);
});

runCase("pair", () => {
	let maxPairSeconds = 0;
	for (const pairSeed of $range(1, 40))
		maxPairSeconds = math.max(maxPairSeconds, measurePairingTime(pairSeed, (pairSeed - 1) * 0.77));
	report.checkAtMost("two players on two hubs: seconds to a match, the slowest of 40", maxPairSeconds, 5);
});

runCase("idle", () => {
	for (const [hubCount, playersPerHub] of [
		[1, 1],
		[10, 1],
		[10, 10],
	]) {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 2, skillWindow = { start = 0, growth = 0 } }");
		if (hubCount === 1) report.checkAtMost("a hub with no tickets: units in a minute", place.measureUnits(60), 0);
		for (const index of $range(1, hubCount)) {
			const hub = place.addHub();
			for (const playerIndex of $range(1, playersPerHub))
				place.addQueuedPlayers(1, hub, `{ skill = ${index * playersPerHub + playerIndex} }`);
		}
		place.advance(15);
		const units = place.measureUnits(60) / (hubCount * playersPerHub);
		report.printMetric(
			`${hubCount} x ${playersPerHub} unmatchable (hubs x players): units a minute per player`,
			units,
		);
	}
});

runCase("quiet", () => {
	const quiet = runLoad({
		seed,
		playerCount: 100,
		hubCount: 6,
		durationSeconds: 2000,
		teamSize: 1,
		isEquallyRated: true,
	});
	checkCompletion("quiet, one player every 20 s", 100, quiet);
	report.checkAtMost("quiet: units a player", quiet.usage.memoryStoreUnits / 100, 12);
	report.checkAtMost(
		"quiet: seconds from the second player's join until sent, median",
		getPercentile(quiet.lastWaitTimes, 0.5),
		3,
	);
	const rated = runLoad({ seed, playerCount: 100, hubCount: 6, durationSeconds: 2000, teamSize: 1 });
	checkCompletion("quiet, with skills", 100, rated);
	report.checkAtMost(
		"quiet, with skills that make some wait for their window: units a player",
		rated.usage.memoryStoreUnits / 100,
		12,
	);
});

runCase("rush", () => {
	const rush = runLoad({ seed, playerCount: 1000, hubCount: 20, durationSeconds: 60 });
	checkCompletion("rush, 1,000 on 20 hubs", 1000, rush);
	report.checkAtMost("rush: seconds until sent, median", getPercentile(rush.waitTimes, 0.5), 2.1);
	report.checkAtMost("rush: units a player", rush.usage.memoryStoreUnits / 1000, 3.5);
});

runCase("sizes", () => {
	const units = math.max(measureQueueInfoCost(2, 0.4), measureQueueInfoCost(1, 0), measureQueueInfoCost(5, 0));
	report.checkAtMost("20 queues' sizes on 12 hubs: units a minute, the worst of three polling patterns", units, 300);
});

runCase("memory", () => {
	for (const [title, finishSource] of [
		["finished", "match:finish()"],
		["never finished", ""],
	]) {
		const { bytesPerPlayer, duelCount } = playDuels({
			playerCount: 40,
			hubCount: 4,
			durationSeconds: 720,
			finishSource,
		});
		report.checkAtLeast(`40 in duels of 20 s for 12 minutes, ${title}: duels`, duelCount, 450);
		report.checkAtMost(`40 in duels of 20 s for 12 minutes, ${title}: KB a user`, bytesPerPlayer / 1024, 0.4);
	}
});

runCase("burst", () => {
	const burst = runLoad({ seed, playerCount: 5000, hubCount: 100, durationSeconds: 1, isEquallyRated: true });
	checkCompletion("5,000 equally rated within a second", 5000, burst);
	report.printMetric(
		"5,000 equally rated within a second: seconds until the last was sent",
		getPercentile(burst.waitTimes, 1),
	);
});

runCase("spread", () => {
	const result = runLoad({ seed, playerCount: 8000, hubCount: 600, durationSeconds: 16 });
	checkCompletion("30,000 a minute on 600 hubs, for 16 s", 8000, result);
	const mean = result.spreads.reduce((sum, spread) => sum + spread, 0) / result.spreads.size();
	report.checkAtMost("30,000 a minute: mean spread of skill in a match", mean, 1);
	report.printMetric("30,000 a minute: seconds until sent, 95th percentile", getPercentile(result.waitTimes, 0.95));
});

runCase("tenth", () => {
	const result = runLoad({ seed, playerCount: 12_000, hubCount: 200, durationSeconds: 72, quotaScale: 0.1 });
	checkLargeLoad(
		"100,000 a minute, load and quotas at a tenth",
		12_000,
		result,
		(MAX_LIMIT_SHARE * REQUEST_LIMITS.partition.maxUnits) / 10,
	);
});

runCase("stripe-groups", () => {
	const result = runLoad({ seed, playerCount: 4800, hubCount: 1200, durationSeconds: 6 });
	checkCompletion("48,000 a minute on 1,200 hubs, for the first 6 s", 4800, result);
	report.checkAtMost(
		"48,000 a minute: seconds until sent, 95th percentile",
		getPercentile(result.waitTimes, 0.95),
		10,
	);
});

// Quotas are not scaled here: a stripe's load does not shrink with the player count, and would exceed a scaled partition.
runCase("million", () => {
	const [playerCount, scaleDivisor] = [5000, 200];
	const title = "1,000,000 a minute in duels, at 1/200";
	const result = runLoad({ seed, playerCount, hubCount: 100, durationSeconds: 60, teamSize: 1 });
	checkLargeLoad(title, playerCount, result, MAX_LIMIT_SHARE * REQUEST_LIMITS.partition.maxUnits);
	report.checkRequestPeaks(result.peaks, MAX_LIMIT_SHARE);
	const fullScaleShare = (result.usage.memoryStoreUnits * scaleDivisor) / REQUEST_LIMITS.partition.maxUnits;
	report.printMetric("full load: fewest partitions for a mean of 70%", math.ceil(fullScaleShare / MAX_LIMIT_SHARE));
	report.checkAtMost(
		`full load: mean share of the limit on the assumed ${DEFAULT_PARTITION_COUNT} partitions`,
		fullScaleShare / DEFAULT_PARTITION_COUNT,
		MAX_LIMIT_SHARE,
	);
});
report.finish();
