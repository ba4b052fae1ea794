// Matchmaking's invariants under failed calls, lost messages, an outage, crashes and stalls.
import { runChaos } from "../support/matchmaking-chaos";
import { BenchmarkReport } from "../support/report";
import { getSoakSeeds } from "../support/seeds";

const seeds = getSoakSeeds(200);

const report = new BenchmarkReport("Matchmaking under faults (simulated)");
const totals = new Map<string, number>();
let failedSeedCount = 0;
for (const seed of seeds) {
	const { problems, counts } = runChaos(seed, {
		hasAdverseSwitches: seed % 3 === 0,
		hasReadyCheck: seed % 5 < 2,
		isLarge: seed % 19 === 0,
	});
	for (const [eventName, count] of counts) totals.set(eventName, (totals.get(eventName) ?? 0) + count);
	for (const problem of problems) print(problem);
	if (!problems.isEmpty()) failedSeedCount++;
}
for (const [eventName, total] of [...totals].sort((a, b) => a[0] < b[0])) report.printMetric(eventName, total);
report.checkAtMost(`seeds that violated an invariant, of ${seeds.size()}`, failedSeedCount, 0);
report.finish();
