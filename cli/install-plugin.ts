// Copies the Scene Manager plugin into Studio's local plugins directory.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

import { runWithCleanup } from "./cleanup.ts";
import { readInstanceNames } from "./model-names.ts";
import { OutputFile, type OutputFormat } from "./output-file.ts";
import { escapeLine } from "./terminal.ts";

export const PLUGIN_FILE = "build/SceneManager.rbxm";
/** The plugin of every release has instances with these names. */
const PLUGIN_INSTANCE_NAMES = new Set(["SceneManager", "BlankScene", "plugin", "framework", "RuntimeLib"]);
const PLUGIN_FORMAT: OutputFormat = {
	noun: "plugin",
	isOwnOutput: (contents) => PLUGIN_INSTANCE_NAMES.isSubsetOf(readInstanceNames(contents)),
};

/** Returns the directory in `args`, or else Studio's default. `commandName` is quoted in error messages. */
export function resolvePluginsDirectory(userDirectory: string, args: string[], commandName: string): string {
	const requestedDirectory = args.at(0);
	if (args.length > 1 || requestedDirectory?.startsWith("-")) throw new Error(`Usage: ${commandName} [DIRECTORY]`);
	if (requestedDirectory !== undefined) return path.resolve(userDirectory, requestedDirectory);
	if (process.platform === "darwin") return path.join(os.homedir(), "Documents", "Roblox", "Plugins");
	if (process.platform === "win32")
		return path.join(process.env.LOCALAPPDATA ?? path.join(os.homedir(), "AppData", "Local"), "Roblox", "Plugins");
	throw new Error(
		"Studio has no default plugins directory on this system. Find it with Plugins > Plugins Folder, " +
			`then run: ${commandName} DIRECTORY`,
	);
}

/** Resolves with the exit code. */
export function installPlugin(rootDirectory: string, pluginsDirectory: string): Promise<number> {
	return runWithCleanup(async (scope) => {
		const targetPath = path.join(pluginsDirectory, path.basename(PLUGIN_FILE));
		const target = new OutputFile("install-plugin", targetPath, PLUGIN_FORMAT);
		const commit = target.stage(fs.readFileSync(path.join(rootDirectory, PLUGIN_FILE)), scope);
		commit();
		console.log(
			`Installed ${escapeLine(targetPath)}\nRestart Studio, and open Scene Manager from the Plugins tab.`,
		);
		return 0;
	});
}
