// Recompiles on every save and serves the demo place to Rojo's Studio plugin. Arguments are passed to `rojo serve`.
import fs from "node:fs";

import { findBinary } from "../cli/binaries.ts";
import { runMain, runProcess } from "../cli/process.ts";
import { build } from "./lib/build-graph.ts";
import { addDirectivesToOutput } from "./lib/luau-directives.ts";
import { resolveFromRoot, ROOT } from "./lib/paths.ts";
import { type Compilation, demoCode, frameworkCode } from "./lib/targets.ts";

/** The output directory must be idle for this long before it is post-processed, so that no file is half written. */
const DEBOUNCE_MILLISECONDS = 300;

function watchCompilation({ command, output }: Compilation, signal: AbortSignal): Promise<number> {
	const outputDirectory = resolveFromRoot(output);
	const timer = setTimeout(addDirectivesToOutput, DEBOUNCE_MILLISECONDS, outputDirectory);
	fs.watch(outputDirectory, { recursive: true, signal }, () => timer.refresh());
	return runProcess(process.execPath, [...command, "--watch"], ROOT, signal);
}

runMain(async () => {
	await build([demoCode]);
	const controller = new AbortController();
	for (const signalName of ["SIGINT", "SIGTERM"]) process.once(signalName, () => controller.abort());

	const compilers = [frameworkCode, demoCode].map((compilation) => watchCompilation(compilation, controller.signal));
	const rojoArguments = ["serve", "default.project.json", ...process.argv.slice(2)];
	const rojo = runProcess(findBinary("rojo"), rojoArguments, ROOT, controller.signal);
	const exitCode = await Promise.race([...compilers, rojo]);
	controller.abort();
	return exitCode;
});
