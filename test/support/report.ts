// Prints a benchmark's metrics beside their targets. The process exits with 1 if a target is missed.
import type { RequestPeaks } from "../../rehearsal/simulator/cloud/memory-requests";
import { process } from "../../rehearsal/simulator/host/lune";

export class BenchmarkReport {
	private missedCount = 0;

	constructor(title: string) {
		print(`\n${title}`);
	}

	printMetric(label: string, value: number, note = ""): void {
		const text = value % 1 === 0 || math.abs(value) >= 100 ? "%.0f".format(value) : "%.3g".format(value);
		print("  %-72s %9s  %s".format(label, text, note));
	}

	checkAtMost(label: string, value: number, limit: number): void {
		this.checkTarget(label, value, `at most ${limit}`, value <= limit);
	}

	checkAtLeast(label: string, value: number, limit: number): void {
		this.checkTarget(label, value, `at least ${limit}`, value >= limit);
	}

	/** Checks that the busiest MemoryStore structure and hash map keys stayed within `maxShare` of their limits. */
	checkRequestPeaks({ structure, keyReads, keyWrites }: RequestPeaks, maxShare: number): void {
		for (const [label, { name, units, share }] of [
			["busiest structure", structure],
			["most read key", keyReads],
			["most written key", keyWrites],
		] as const) {
			const target = `at most ${maxShare * 100}% of its limit; ${"%.1f".format(share * 100)}%, ${name}`;
			this.checkTarget(`  units a minute, ${label}`, units, target, share <= maxShare);
		}
	}

	finish(): void {
		process.exit(this.missedCount === 0 ? 0 : 1);
	}

	private checkTarget(label: string, value: number, target: string, isMet: boolean): void {
		if (!isMet) this.missedCount++;
		this.printMetric(label, value, `${isMet ? "met" : "MISSED"}: ${target}`);
	}
}
