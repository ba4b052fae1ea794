// Runs the experience for each seed of a soak, and reports the totals.
import { writeScratchFile } from "../place-builder";
import type { BenchmarkReport } from "../report";
import { ExperiencePlan, runExperience } from ".";

export function runExperienceSeeds(report: BenchmarkReport, plan: ExperiencePlan, seeds: number[]): void {
	const totals = new Map<string, number>();
	let [failedSeedCount, peakBytesPerUser] = [0, 0];
	for (const seed of seeds) {
		const { counts, violations, eventLog, peakBytesPerUser: bytes } = runExperience(seed, plan);
		for (const [counterName, count] of counts) totals.set(counterName, (totals.get(counterName) ?? 0) + count);
		for (const { invariant, detail } of violations) print(`seed ${seed}: "${invariant}" ${detail}`);
		peakBytesPerUser = math.max(peakBytesPerUser, bytes);
		if (violations.isEmpty()) continue;
		failedSeedCount++;
		print(`seed ${seed}: the event log is in ${writeScratchFile(`.seed${seed}.txt`, eventLog.join("\n"))}`);
	}
	for (const [counterName, total] of [...totals].sort((a, b) => a[0] < b[0])) report.printMetric(counterName, total);
	if (peakBytesPerUser > 0) report.printMetric("peak MemoryStore bytes for each user", peakBytesPerUser);
	report.checkAtMost(`seeds that violated an invariant, of ${seeds.size()}`, failedSeedCount, 0);
}
