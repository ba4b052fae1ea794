// Builds the Scene Manager plugin, and copies it into Studio's local plugins directory or the directory in the arguments.
import { installPlugin, resolvePluginsDirectory } from "../cli/install-plugin.ts";
import { ROOT } from "./lib/paths.ts";
import { runMain } from "../cli/process.ts";
import { build } from "./lib/build-graph.ts";
import { pluginModel } from "./lib/targets.ts";

runMain(async () => {
	// npm runs scripts in the package root, and stores the user's directory in INIT_CWD.
	const pluginsDirectory = resolvePluginsDirectory(
		process.env.INIT_CWD ?? "",
		process.argv.slice(2),
		"npm run install-plugin --",
	);
	await build([pluginModel]);
	return installPlugin(ROOT, pluginsDirectory);
});
