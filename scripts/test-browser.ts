// Tests the HTML report in Chromium. Arguments select files in test/browser by a substring of their name.
import fs from "node:fs";

import { findBinary } from "../cli/binaries.ts";
import { getLuneArguments } from "../cli/lune.ts";
import { resolveFromRoot, ROOT } from "./lib/paths.ts";
import { rehearse } from "./lib/rehearsal.ts";
import { runProcess, runMain } from "../cli/process.ts";
import { build } from "./lib/build-graph.ts";
import { testTools } from "./lib/targets.ts";

const FAULTY_PLACE = "out/scratch/report-pages/faulty";

runMain(async () => {
	const filters = process.argv.slice(2);
	const files = fs
		.readdirSync(resolveFromRoot("test", "browser"))
		.filter((file) => file.endsWith(".test.ts"))
		.filter((file) => filters.length === 0 || filters.some((filter) => file.includes(filter)))
		.map((file) => `test/browser/${file}`);
	if (files.length === 0) throw new Error(`Nothing in test/browser matches "${filters.join(" ")}".`);

	await build(testTools);
	const exitCode = await runProcess(
		findBinary("lune"),
		getLuneArguments(ROOT, "test/support/write-report-pages", ["report-pages"]),
		ROOT,
	);
	if (exitCode !== 0) return exitCode;
	if ((await rehearse(ROOT, [`${FAULTY_PLACE}.rbxl`, "--report", `${FAULTY_PLACE}.html`, "--quiet"])) !== 0) return 1;
	// One browser at a time, because software WebGL uses every core.
	const runnerOptions = ["--test", "--test-concurrency=1", "--test-reporter=spec"];
	return runProcess(process.execPath, [...runnerOptions, ...files], ROOT);
});
