// The build steps for the npm and Wally packages.
import fs from "node:fs";
import path from "node:path";

import packageJson from "../../package.json" with { type: "json" };
import { ARCHIVE_NAME, createArchive } from "../../cli/archive.ts";
import { findBinary } from "../../cli/binaries.ts";
import { writeChildProjects } from "./rojo-project.ts";
import { resolveFromRoot, ROOT } from "./paths.ts";
import type { BuildStep } from "./build-graph.ts";
import { frameworkCode, runBuildTool, rehearsalTools } from "./targets.ts";

const BOOT_SCRIPT = "rehearsal/boot.luau";
/** The framework code that the rehearsal may import. */
const SHARED_FRAMEWORK_CODE = ["core", "timeline/layer.luau", "timeline/merge.luau"].map(
	(name) => `out/lune/framework/src/${name}`,
);
const MAX_WALLY_BYTES = 2 * 1024 * 1024;

const archiveStep: BuildStep = {
	output: `out/${ARCHIVE_NAME}`,
	inputs: [BOOT_SCRIPT, "cli"],
	dependencies: rehearsalTools,
	run: async () =>
		createArchive(
			ROOT,
			[BOOT_SCRIPT, ...SHARED_FRAMEWORK_CODE, ...rehearsalTools.map(({ output }) => output)],
			resolveFromRoot(archiveStep.output),
		),
};

/** The `showrunner` command. It reads the archive from its own directory. */
export const cliBundle: BuildStep = {
	output: "out/showrunner.mjs",
	inputs: ["package.json", "cli"],
	dependencies: [archiveStep],
	run: async () => {
		const esbuild = await import("esbuild");
		await esbuild.build({
			entryPoints: [resolveFromRoot("cli/index.ts")],
			outfile: resolveFromRoot(cliBundle.output),
			bundle: true,
			platform: "node",
			format: "esm",
			target: "node26",
			banner: { js: "#!/usr/bin/env node" },
		});
		fs.chmodSync(resolveFromRoot(cliBundle.output), 0o755);
	},
};

/** The typed entry module stays a source file, for editors. The compiled modules are models, at a third of the size. */
async function writeWallyDirectory(directory: string): Promise<void> {
	fs.rmSync(directory, { recursive: true, force: true });
	fs.mkdirSync(directory, { recursive: true });
	const { source, parts } = writeChildProjects("framework/model/library/default.project.json");
	fs.copyFileSync(source, path.join(directory, "showrunner.luau"));
	const tree: Record<string, unknown> = { $path: "showrunner.luau" };
	for (const [name, project] of parts) {
		const model = `${name}.rbxm`;
		await runBuildTool(findBinary("rojo"), ["build", project, "--output", path.join(directory, model)], model);
		tree[name] = { $path: model };
	}
	fs.writeFileSync(
		path.join(directory, "default.project.json"),
		JSON.stringify({ name: "showrunner", tree }, undefined, "\t"),
	);
	for (const file of ["wally.toml", "LICENSE"]) fs.copyFileSync(resolveFromRoot(file), path.join(directory, file));
}

/** The directory to publish. Wally has no roblox-ts packages, so the dependencies are bundled, as in the model. */
export const wallyPackage: BuildStep = {
	output: "build/wally",
	inputs: ["wally.toml", "package.json", "LICENSE"],
	dependencies: [frameworkCode],
	run: async () => {
		if (!fs.readFileSync(resolveFromRoot("wally.toml"), "utf8").includes(`version = "${packageJson.version}"`))
			throw new Error(`The version in wally.toml differs from package.json. Set it to ${packageJson.version}.`);
		const directory = resolveFromRoot(wallyPackage.output);
		await writeWallyDirectory(directory);
		// Wally's limit applies to the zipped directory, so the uncompressed size is a conservative bound.
		const byteCount = fs
			.readdirSync(directory)
			.reduce((sum, file) => sum + fs.statSync(path.join(directory, file)).size, 0);
		if (byteCount > MAX_WALLY_BYTES)
			throw new Error(`${wallyPackage.output} has ${byteCount} bytes, and Wally's limit is ${MAX_WALLY_BYTES}.`);
	},
};
