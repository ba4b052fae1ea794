import packageJson from "../package.json" with { type: "json" };
import { HELP_TEXT, hasHelpFlag } from "../cli/help.ts";
import { rehearse } from "./lib/rehearsal.ts";
import { runMain } from "../cli/process.ts";
import { build } from "./lib/build-graph.ts";
import { artifacts } from "./lib/targets.ts";

runMain(async () => {
	const args = process.argv.slice(2);
	if (hasHelpFlag(args) || args.includes("--version")) {
		console.log(hasHelpFlag(args) ? HELP_TEXT : packageJson.version);
		return 0;
	}
	// A scenario may load any of the built files.
	await build(artifacts);
	// npm runs scripts in the package root, and stores the user's directory in INIT_CWD.
	return rehearse(process.env.INIT_CWD ?? process.cwd(), args);
});
