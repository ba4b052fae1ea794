// Runs the self-check with adverse engine switches. It must detect each switch's value, and report no failures.
import { BenchmarkReport } from "../support/report";
import { findMisdetectedSwitches, runSelfCheck } from "../support/self-check";

const SEED_COUNT = 20;
const report = new BenchmarkReport("The self-check under harsh switches");

let [observedCount, misdetectedCount, failureCount] = [0, 0, 0];
for (const seed of $range(1, SEED_COUNT)) {
	const run = runSelfCheck({ seed, harsh: true }, seed % 2 === 0);
	const misdetections = findMisdetectedSwitches(run);
	const failures = [...run.universe.errors, ...run.report.split("\n").filter((line) => line.sub(1, 7) === "Broken:")];
	for (const line of [...misdetections, ...failures]) print(`Seed ${seed}: ${line}`);
	observedCount += run.detectedSwitches.size();
	misdetectedCount += misdetections.size();
	failureCount += failures.size();
}
report.checkAtLeast("Switches seen in a run", observedCount / SEED_COUNT, 20);
report.checkAtMost(`Switches misread in ${SEED_COUNT} runs`, misdetectedCount, 0);
report.checkAtMost("Assumptions broken", failureCount, 0);
report.finish();
