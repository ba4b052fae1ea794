// Runs the demo's scenarios with adverse engine switches, which each seed chooses at random.
import { runRehearsalScript } from "../support/rehearsals";
import { BenchmarkReport } from "../support/report";
import { getSoakSeeds } from "../support/seeds";

const report = new BenchmarkReport("The demo with adverse engine switches");

for (const [scenario, seedCount] of [
	["night", 200],
	["studio", 20],
	["directed-night", 20],
] as const) {
	const seeds = getSoakSeeds(seedCount);
	let failureCount = 0;
	for (const seed of seeds) {
		const args = [`test/scenarios/${scenario}.luau`, "--harsh", "--seed", tostring(seed)];
		const [passed, output] = pcall(runRehearsalScript, "rehearse", args);
		if (passed) continue;
		failureCount++;
		print(`${args.join(" ")}\n${output}`);
	}
	report.checkAtMost(`Failures in ${seeds.size()} rehearsals of ${scenario}.luau`, failureCount, 0);
}
report.finish();
