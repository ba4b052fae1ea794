import { cliBundle, wallyPackage } from "./lib/packages.ts";
import { runMain } from "../cli/process.ts";
import { build } from "./lib/build-graph.ts";
import { artifacts } from "./lib/targets.ts";

runMain(async () => {
	const steps = [...artifacts, wallyPackage, cliBundle];
	await build(steps);
	for (const { output } of steps) console.log(`Built ${output}`);
	return 0;
});
