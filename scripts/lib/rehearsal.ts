import { readRehearseOptions, runRehearsal } from "../../cli/rehearse.ts";
import { ROOT } from "./paths.ts";
import { build } from "./build-graph.ts";
import { demoPlace, rehearsalTools } from "./targets.ts";

/**
 * Rebuilds stale outputs, then rehearses a place or a scenario. Paths in `args` may be relative to `userDirectory`.
 * Resolves with the exit code.
 */
export async function rehearse(userDirectory: string, args: string[]): Promise<number> {
	const options = readRehearseOptions(args);
	await build([...rehearsalTools, demoPlace]);
	return runRehearsal({ rootDirectory: ROOT, userDirectory, workingDirectory: ROOT }, options);
}
