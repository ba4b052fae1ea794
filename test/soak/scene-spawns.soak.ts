// Checks that characters are placed before OnSetup and never fall, for each way to load a scene, with adverse engine
// switches.
import { checkScenePlacement } from "../support/scene-spawns";
import { BenchmarkReport } from "../support/report";
import { getSoakSeeds } from "../support/seeds";

const report = new BenchmarkReport("Character placement at scene changes (simulated)");
const seeds = getSoakSeeds(200);
let failedSeedCount = 0;
for (const seed of seeds) {
	const problems = checkScenePlacement(seed);
	if (problems.isEmpty()) continue;
	failedSeedCount++;
	print(problems.join("\n"));
}
report.checkAtMost(`seeds with a misplaced or fallen character, of ${seeds.size()}`, failedSeedCount, 0);
report.finish();
