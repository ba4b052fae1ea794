// The `showrunner` command. The build bundles it into one file, which requires only Node and Lune.
import path from "node:path";

import packageJson from "../package.json" with { type: "json" };
import { ARCHIVE_NAME, extractArchive } from "./archive.ts";
import { runWithCleanup } from "./cleanup.ts";
import { hasHelpFlag, HELP_TEXT } from "./help.ts";
import { installPlugin, resolvePluginsDirectory } from "./install-plugin.ts";
import { runMain } from "./process.ts";
import { readRehearseOptions, runRehearsal } from "./rehearse.ts";
import { escapeLine } from "./terminal.ts";

/** Extracts the archive into a temporary directory, which has the layout of a checkout and is outside any Rojo project. */
function withExtractedArchive(callback: (rootDirectory: string) => Promise<number>): Promise<number> {
	return runWithCleanup((scope) => {
		const rootDirectory = scope.createTemporaryDirectory();
		extractArchive(path.join(import.meta.dirname, ARCHIVE_NAME), rootDirectory);
		return callback(rootDirectory);
	});
}

runMain(async () => {
	const commandLine = process.argv.slice(2);
	const [command, ...args] = commandLine;
	if (command === undefined || command === "help" || hasHelpFlag(commandLine)) {
		console.log(HELP_TEXT);
		return 0;
	}
	if (commandLine.includes("--version") || commandLine.includes("-v")) {
		console.log(packageJson.version);
		return 0;
	}
	const userDirectory = process.cwd();
	if (command === "rehearse") {
		const options = readRehearseOptions(args);
		return withExtractedArchive((rootDirectory) =>
			runRehearsal({ rootDirectory, userDirectory, workingDirectory: userDirectory }, options),
		);
	}
	if (command === "install-plugin") {
		const pluginsDirectory = resolvePluginsDirectory(userDirectory, args, "showrunner install-plugin");
		return withExtractedArchive((rootDirectory) => installPlugin(rootDirectory, pluginsDirectory));
	}
	const hint = /\.(rbxlx?|luau?)$/i.test(command)
		? `To rehearse that file, run: showrunner rehearse ${command}`
		: "The commands are rehearse and install-plugin. See showrunner --help.";
	throw new Error(escapeLine(`Unknown command "${command}". ${hint}`));
});
