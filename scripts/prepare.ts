// Builds the contents of the npm package. npm runs this after `npm ci`, before packing, and when installing from a git URL.
import { cliBundle } from "./lib/packages.ts";
import { runMain } from "../cli/process.ts";
import { build } from "./lib/build-graph.ts";
import { frameworkCode } from "./lib/targets.ts";

runMain(async () => {
	await build([frameworkCode, cliBundle]);
	return 0;
});
