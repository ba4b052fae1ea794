// Opens randomly damaged copies of place files: the demo, or else those in the directory that PLACES names.
import { fs, host } from "../../rehearsal/simulator/host/lune";
import { getEnvironmentVariable } from "../support/environment";
import { testMutants } from "../support/file-mutations";
import { BenchmarkReport } from "../support/report";
import { getSoakSeeds } from "../support/seeds";

const SEED_COUNT = 100;

const directory = getEnvironmentVariable("PLACES");
const paths =
	directory === undefined
		? [`${host.root}/build/demo-place.rbxl`]
		: fs.readDir(directory).map((name) => `${directory}/${name}`);
const report = new BenchmarkReport("Damaged place files");

// Lune never frees a parsed file, so each place gets a process of its own.
for (const path of paths) {
	const { openedCount, rejectedCount, maxRejectionSeconds, failures } = testMutants([path], getSoakSeeds(SEED_COUNT));
	for (const failure of failures) print(failure);
	report.printMetric(
		`Mutants of ${path.match("[^/\\]*$")[0]}`,
		openedCount + rejectedCount,
		`${rejectedCount} rejected`,
	);
	report.checkAtMost("  unclear errors", failures.size(), 0);
	report.checkAtMost("  seconds for the slowest rejection", maxRejectionSeconds, 10);
}
report.finish();
