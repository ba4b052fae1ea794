// Runs the sequencer's determinism property test with more seeds than `npm test` does.
import { compareWithUninterruptedPlayback } from "../support/random-scenes";
import { BenchmarkReport } from "../support/report";
import { getSoakSeeds } from "../support/seeds";

const report = new BenchmarkReport("Seeks and late joins compared with uninterrupted playback (simulated)");
const seeds = getSoakSeeds(200);
for (const harsh of [true, false]) {
	let failedSeedCount = 0;
	for (const seed of seeds) {
		const [firstDifference] = compareWithUninterruptedPlayback(seed, harsh);
		if (firstDifference === undefined) continue;
		failedSeedCount++;
		print(firstDifference);
	}
	report.checkAtMost(
		`random scenes with a different state${harsh ? " with adverse engine switches" : ""}, of ${seeds.size()}`,
		failedSeedCount,
		0,
	);
}
report.finish();
