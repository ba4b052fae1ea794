// Runs the code samples in the README and the docs. A block's info string, such as "lua server", selects how it runs.
import { Universe } from "../../../rehearsal/simulator/api/universe";
import { DATATYPE_GLOBALS } from "../../../rehearsal/simulator/datatypes";
import { fs, host, process } from "../../../rehearsal/simulator/host/lune";
import { compileScenario } from "../../../rehearsal/simulator/runtime/compile";
import { expectDeepEqual } from "../../support/assertions";
import { listDocPages } from "../../support/pages";
import { writeScratchFile, createScriptSpec } from "../../support/place-builder";
import { createFolder, openScenes, createPart, createRig, SceneSetup } from "../../support/scenes";
import { createStringValue } from "../../support/timelines";

interface Sample {
	kind: string;
	source: string;
}

const SCENE_NAME_PATTERNS = ['loadScene%("(%w+)"', 'between = "(%w+)"', 'scene = "(%w+)"'];
const PLAY_SECONDS = 30;

function findUniqueCaptures(text: string, pattern: string) {
	const captures: string[] = [];
	for (const [capture] of text.gmatch(pattern))
		if (!captures.includes(capture as string)) captures.push(capture as string);
	return captures;
}

function readSamples(pagePath: string) {
	const samples: Sample[] = [];
	for (const [kind, source] of fs.readFile(`${host.root}/${pagePath}`).gmatch("```([^\n]*)\n(.-)```"))
		samples.push({ kind: kind as string, source: source as string });
	return samples;
}

/** Runs a page's scripts together in one place, with a stub for each scene that they reference. */
function runScriptSamples(samples: Sample[]) {
	const combinedSource = samples.map(({ source }) => source).join("\n");
	const scenes: Record<string, SceneSetup> = {};
	for (const pattern of SCENE_NAME_PATTERNS)
		for (const name of findUniqueCaptures(combinedSource, pattern)) scenes[name] = { length: 10 };
	for (const name of findUniqueCaptures(findUniqueCaptures(combinedSource, "scenes = (%b{})").join(), '"(%w+)"'))
		scenes[name] = { length: 10 };
	const createScripts = (kind: string, className: string) =>
		samples
			.filter((sample) => sample.kind === kind)
			.map(({ source }, index) => createScriptSpec(className, `Sample${index + 1}`, source));
	const place = openScenes(scenes, {
		services: [
			{ className: "ServerScriptService", children: createScripts("lua server", "Script") },
			{
				className: "StarterPlayer",
				children: [{ className: "StarterPlayerScripts", children: createScripts("lua client", "LocalScript") }],
			},
		],
	});
	for (const userId of [101, 102]) place.server.machine.join(userId, { frameRate: 20 });
	place.advance(PLAY_SECONDS);
	expectDeepEqual(place.universe.errors, []);
}

/** Plays `source` as a scene's Client module, with an instance for each `set.Name` in it, and the page's tracks. */
function runSceneSample(source: string, trackSamples: Sample[]) {
	const environmentItems = findUniqueCaptures(source, "set%.(%u%w*)").map((name) =>
		name === "Dancer" ? createRig(name) : createPart(name, { className: "ParticleEmitter", name: "Sparks" }),
	);
	const timeline = {
		...createFolder("Timeline"),
		children: trackSamples.map((track) => createStringValue("Track", track.source)),
	};
	const place = openScenes({
		Sample: {
			length: PLAY_SECONDS - 5,
			environment: [createFolder("Client", ...environmentItems), createFolder("Server")],
			extraChildren: [createScriptSpec("ModuleScript", "Client", source), timeline],
		},
	});
	const client = place.join();
	place.server.get(`Sequencer.loadScene("Sample", 0)`);
	place.advance(PLAY_SECONDS);
	expectDeepEqual(client.get("return Sequencer.getStatus().state"), "Finished");
	place.expectNoErrorsOrWarnings();
}

function runScenarioSample(source: string) {
	const universe = new Universe();
	(compileScenario(source, "=scenario", { ...DATATYPE_GLOBALS, print: () => {} })() as Callback)(universe);
	expectDeepEqual(universe.errors, []);
}

export = () => {
	const typeScriptSources: string[] = [];
	for (const pagePath of listDocPages()) {
		const samples = readSamples(pagePath);
		for (const { kind, source } of samples) if (kind === "ts") typeScriptSources.push(`// ${pagePath}\n${source}`);
		const luauSamples = samples.filter(
			({ kind }) => kind.sub(1, 3) === "lua" && kind.find("^lua example")[0] === undefined,
		);
		if (luauSamples.isEmpty()) continue;

		it(`runs the Luau samples of ${pagePath}`, () => {
			const trackSamples = samples.filter(({ kind }) => kind === "json track");
			const scriptSamples: Sample[] = [];
			for (const sample of luauSamples) {
				if (sample.kind === "lua scene") runSceneSample(sample.source, trackSamples);
				else if (sample.kind === "lua scenario") runScenarioSample(sample.source);
				else if (sample.kind === "lua server" || sample.kind === "lua client") scriptSamples.push(sample);
				else
					error(
						`Expected "lua server", "lua client", "lua scene" or "lua scenario" as a code block's info string, got "${sample.kind}".`,
					);
			}
			if (!scriptSamples.isEmpty()) runScriptSamples(scriptSamples);
		});
	}

	it("type-checks every TypeScript sample", () => {
		const quotedFileNames = typeScriptSources.map(
			(source) => `"${writeScratchFile(".ts", source).match("[^/]*$")[0]}"`,
		);
		const configPath = writeScratchFile(
			".json",
			`{ "extends": "../../../tsconfig.json", "compilerOptions": { "paths": { "@rbxts/showrunner": ["out/framework/src"] } }, "include": [], "files": [${quotedFileNames.join(", ")}] }`,
		);
		const { stdout } = process.exec(host.args[1], [
			`${host.root}/node_modules/typescript/bin/tsc`,
			"--noEmit",
			"--project",
			configPath,
		]);
		expectDeepEqual([stdout, quotedFileNames.size() > 0], ["", true]);
	});
};
