import { resolveFromRoot, ROOT } from "./lib/paths.ts";
import { rehearse } from "./lib/rehearsal.ts";
import { runMain } from "../cli/process.ts";
import { build } from "./lib/build-graph.ts";
import { artifacts, demoPlace } from "./lib/targets.ts";

const TIMELINE_PATH = "build/timeline.svg";
const REPORT_PATH = "build/report.html";

runMain(async () => {
	console.log("Building, then rehearsing the demo place in the simulator...\n");
	const args = [
		"test/scenarios/night.luau",
		"--timeline",
		TIMELINE_PATH,
		"--report",
		REPORT_PATH,
		...process.argv.slice(2),
	];
	// The other artifacts are built concurrently with the rehearsal.
	const [exitCode] = await Promise.all([rehearse(ROOT, args), build(artifacts)]);
	if (exitCode !== 0) return exitCode;
	console.log(`\nWatch the replay in a browser:\n  ${resolveFromRoot(REPORT_PATH)}`);
	console.log(`\nThe timeline as a picture:\n  ${resolveFromRoot(TIMELINE_PATH)}`);
	console.log(`\nOpen in Studio, and press Play:\n  ${resolveFromRoot(demoPlace.output)}`);
	console.log("\nAlso built:");
	for (const { output } of artifacts.filter((file) => file !== demoPlace))
		console.log(`  ${resolveFromRoot(output)}`);
	return exitCode;
});
