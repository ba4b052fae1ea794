// Runs the spec files, with one process per core. Arguments select files by a substring of their path.
import fs from "node:fs";
import os from "node:os";

import { findBinary } from "../cli/binaries.ts";
import { getLuneArguments } from "../cli/lune.ts";
import { resolveFromRoot, ROOT } from "./lib/paths.ts";
import { captureProcess, runMain } from "../cli/process.ts";
import { build } from "./lib/build-graph.ts";
import { testTools } from "./lib/targets.ts";

const TOTALS_PATTERN = /^(\d+) passed, (\d+) failed\s*$/m;
// These must run inside an engine, so simulator/engine.spec.ts runs them in the self-check place.
const ENGINE_SPECS = "engine/";
/** These start first, so that no core idles while one of them finishes last. */
const SLOW_SPECS = /^demo\/(hub|st)|^scripts\/|samples|determinism|experience|api\.spec|direction/;
const BATCH_SIZE = 8;

function findSpecs(filters: string[]): string[] {
	return fs
		.readdirSync(resolveFromRoot("test", "specs"), { recursive: true, encoding: "utf8" })
		.map((file) => file.replaceAll("\\", "/"))
		.filter((file) => /\.spec\.tsx?$/.test(file) && !file.startsWith(ENGINE_SPECS))
		.map((file) => file.replace(/\.tsx?$/, ""))
		.filter((name) => filters.length === 0 || filters.some((filter) => name.includes(filter)))
		.sort();
}

/** A process needs half a second to load the simulator and the framework, so fast files share one. */
function createBatches(specs: string[]): string[] {
	const batches = specs.filter((spec) => SLOW_SPECS.test(spec));
	const fastSpecs = specs.filter((spec) => !SLOW_SPECS.test(spec));
	while (fastSpecs.length > 0) batches.push(fastSpecs.splice(0, BATCH_SIZE).join(","));
	return batches;
}

runMain(async () => {
	const filters = process.argv.slice(2);
	const pendingBatches = createBatches(findSpecs(filters));
	if (pendingBatches.length === 0) throw new Error(`No spec in test/specs matches "${filters.join(" ")}".`);

	await build(testTools);
	const lune = findBinary("lune");
	let passedCount = 0;
	let failedCount = 0;

	async function runWorker(): Promise<void> {
		for (let spec = pendingBatches.shift(); spec !== undefined; spec = pendingBatches.shift()) {
			const startedAt = Date.now();
			const { code, output } = await captureProcess(
				lune,
				getLuneArguments(ROOT, "test/support/run-spec", [spec, process.execPath]),
				ROOT,
			);
			const totals = TOTALS_PATTERN.exec(output);
			const successCount = Number(totals?.[1] ?? 0);
			// A process that crashes counts as one failure.
			const failureCount = Math.max(Number(totals?.[2] ?? 0), code !== 0 || successCount === 0 ? 1 : 0);
			passedCount += successCount;
			failedCount += failureCount;
			const seconds = ((Date.now() - startedAt) / 1000).toFixed(1);
			console.log(
				`${failureCount === 0 ? "ok  " : "FAIL"} ${spec.replaceAll(",", ", ")} (${successCount + failureCount} tests, ${seconds} s)`,
			);
			if (failureCount > 0) console.log(output.replace(TOTALS_PATTERN, ""));
		}
	}

	await Promise.all(Array.from({ length: os.availableParallelism() }, runWorker));
	console.log(`${passedCount} passed, ${failedCount} failed`);
	return failedCount === 0 ? 0 : 1;
});
