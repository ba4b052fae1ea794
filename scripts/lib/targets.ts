// The build steps for compiled code and Roblox files.
import fs from "node:fs";

import { findBinary } from "../../cli/binaries.ts";
import { PLUGIN_FILE } from "../../cli/install-plugin.ts";
import { captureProcess } from "../../cli/process.ts";
import { readEngineReference } from "../engine/reference.ts";
import type { BuildStep } from "./build-graph.ts";
import { addDirectivesToOutput } from "./luau-directives.ts";
import { resolveFromRoot, ROOT } from "./paths.ts";
import { reportPage } from "./report-page.ts";
import { writeResolvedProject } from "./rojo-project.ts";

export interface Compilation extends BuildStep {
	/** The Node arguments that start the compiler. */
	command: string[];
}

interface CompilationOptions extends Omit<BuildStep, "run"> {
	/** The directory that holds tsconfig.build.json. */
	directory: string;
	compilerOptions: string[];
	nodeOptions?: string[];
}

/** Without this, the bound of `for (let i = 0; i < array.size(); i++)` is evaluated only once. */
const EXACT_LOOPS = "--optimizedLoops=false";
/** The compiler allocates many short-lived objects, so a larger young generation saves most garbage collections. */
const LARGE_SEMI_SPACE = "--max-semi-space-size=128";
/** A place uses the runtime inside the framework's module, because two runtimes cannot share a package. */
const SHARED_RUNTIME = ["--noInclude", "--includePath", "node_modules/roblox-ts/include"];
const LUNE_PACKAGE = ["--type", "package", "--rojo", "rehearsal/lune.project.json"];
const MODEL_PROJECT = "framework/model.project.json";

/** Runs a program, and throws with its output if it fails. `output` names the target in the error. */
export async function runBuildTool(program: string, args: string[], output: string): Promise<void> {
	const result = await captureProcess(program, args, ROOT);
	if (result.code !== 0) throw new Error(`Could not build ${output}:\n${result.output}`);
}

function defineCompilation({ directory, compilerOptions, nodeOptions = [], ...step }: CompilationOptions): Compilation {
	const compiler = resolveFromRoot("node_modules/roblox-ts/out/CLI/cli.js");
	const project = ["--project", `${directory}/tsconfig.build.json`];
	const command = [LARGE_SEMI_SPACE, ...nodeOptions, compiler, ...project, EXACT_LOOPS, ...compilerOptions];
	const run = async (): Promise<void> => {
		await runBuildTool(process.execPath, command, step.output);
		addDirectivesToOutput(resolveFromRoot(step.output));
	};
	return { ...step, inputs: [directory, ...step.inputs], command, run };
}

function defineRojoBuild(output: string, project: string, dependencies: BuildStep[], inputs: string[] = []): BuildStep {
	const run = (): Promise<void> =>
		runBuildTool(findBinary("rojo"), ["build", writeResolvedProject(project), "--output", output], output);
	return { output, inputs: [project, ...inputs], dependencies, run };
}

export const frameworkCode = defineCompilation({
	directory: "framework",
	output: "out/framework",
	inputs: [],
	compilerOptions: ["--type", "package", "--rojo", MODEL_PROJECT],
});

export const demoCode = defineCompilation({
	directory: "demo-place",
	output: "out/demo",
	inputs: ["default.project.json"],
	dependencies: [frameworkCode],
	compilerOptions: ["--type", "game", "--rojo", "default.project.json", ...SHARED_RUNTIME],
});

const pluginCode = defineCompilation({
	directory: "plugin",
	output: "out/plugin",
	inputs: ["plugin.project.json", "framework/src"],
	compilerOptions: ["--type", "model", "--rojo", "plugin.project.json", ...SHARED_RUNTIME],
});

/** The simulator reads this file in instances/engine-reference.ts. */
const engineReference: BuildStep = {
	output: "out/engine-reference.json",
	inputs: ["scripts/engine"],
	run: async () => {
		// The compiler takes long to load, and only this step needs it.
		const { addUndocumentedMembers } = await import("../engine/type-definitions.ts");
		const reference = readEngineReference();
		addUndocumentedMembers(reference);
		fs.writeFileSync(resolveFromRoot(engineReference.output), JSON.stringify(reference));
	},
};

const rehearsalCode = defineCompilation({
	directory: "rehearsal",
	output: "out/lune/rehearsal",
	inputs: ["framework/src/core", "framework/src/timeline"],
	compilerOptions: LUNE_PACKAGE,
});

/** The specs, benchmarks and soak tests. They are emitted beside the rehearsal, which they import. */
const testCode = defineCompilation({
	directory: "test",
	output: "out/lune/test",
	inputs: ["framework/src", "plugin"],
	dependencies: [rehearsalCode],
	compilerOptions: LUNE_PACKAGE,
	nodeOptions: ["--import", import.meta.resolve("./skip-precompiled.ts")],
});

const selfCheckCode = defineCompilation({
	directory: "test/self-check",
	output: "out/self-check",
	inputs: ["test/specs/engine", "test/support"],
	compilerOptions: ["--type", "package", "--rojo", "test/self-check/code.project.json"],
});

export const frameworkModel = defineRojoBuild("build/Showrunner.rbxm", MODEL_PROJECT, [frameworkCode]);

export const pluginModel = defineRojoBuild(
	PLUGIN_FILE,
	"plugin.project.json",
	[pluginCode],
	["framework/model/blank-scene"],
);

export const demoPlace = defineRojoBuild("build/demo-place.rbxl", "default.project.json", [demoCode]);

const selfCheckPlace = defineRojoBuild("build/self-check.rbxl", "test/self-check/place.project.json", [
	frameworkCode,
	selfCheckCode,
]);

/** The files that a creator opens in Studio. */
export const artifacts: BuildStep[] = [frameworkModel, pluginModel, demoPlace, selfCheckPlace];

/** The run-time dependencies of the `showrunner` command. The npm package holds their outputs. */
export const rehearsalTools: BuildStep[] = [rehearsalCode, engineReference, reportPage, frameworkModel, pluginModel];

/** The dependencies of specs, benchmarks and soak tests. */
export const testTools: BuildStep[] = [...artifacts, ...rehearsalTools, testCode];
