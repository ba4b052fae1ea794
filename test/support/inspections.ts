// Builds place files as a creator would save them, and inspects them.
import type { Finding, FindingKind } from "../../rehearsal/inspection/finding";
import { PlaceRun } from "../../rehearsal/inspection/place-run";
import { Universe } from "../../rehearsal/simulator/api/universe";
import { inspectValue } from "./assertions";
import { InstanceSpec, createScriptSpec, writePlace } from "./place-builder";
import { createFolder, createPart } from "./scenes";

export interface SceneFixture {
	length: number;
	/** The body of OnRun. It can use `set`, which has a Part for each `set.Name`, and `at(time, callback, isSkippable)`. */
	Client?: string;
	Server?: string;
	/** Source that is appended to the Client module. */
	extraClientSource?: string;
	/** The tracks of the scene's timeline, as JSON. */
	tracks?: string[];
}

export interface PlaceFixture {
	scenes?: Record<string, SceneFixture>;
	/** The source of a server script. It can use `Sequencer` if the place has a model. */
	serverSource?: string;
	/** The source of a client script. */
	clientSource?: string;
	/** The path of the framework's model, or false for none. */
	model?: string | false;
	/** Additional children of ReplicatedStorage. */
	replicatedItems?: InstanceSpec[];
}

const REQUIRE_SOURCE = `local Sequencer = require(game.ReplicatedStorage:WaitForChild("EventSequencer"));`;
// Joined into one line, so that line numbers in the body equal those in the module.
const MODULE_PROLOGUE = `${REQUIRE_SOURCE} local Schema = Sequencer.createSchema() local set
	local function at(time, callback, isSkippable) Schema:schedule({ StartTimes = { time }, OnStart = callback, Skippable = isSkippable }) end
	Schema.OnRun = function() set = Sequencer.getCurrentSceneEnvironment()`.gsub("\n", " ")[0];

function createSceneItem(name: string, fixture: SceneFixture): InstanceSpec {
	const [environments, modules]: InstanceSpec[][] = [[], []];
	for (const side of ["Client", "Server"] as const) {
		const body = fixture[side];
		const partNames = new Set<string>();
		for (const [partName] of (body ?? "").gmatch("set%.(%u%w*)")) partNames.add(partName as string);
		environments.push({
			...createFolder(side),
			children: [...partNames].sort().map((partName) => createPart(partName)),
		});
		const extraSource = side === "Client" ? (fixture.extraClientSource ?? "") : "";
		if (body !== undefined)
			modules.push(
				createScriptSpec("ModuleScript", side, `${MODULE_PROLOGUE} ${body}\nend ${extraSource}\nreturn Schema`),
			);
	}
	const tracks = (fixture.tracks ?? []).map((Value) => ({ className: "StringValue", properties: { Value } }));
	if (!tracks.isEmpty()) modules.push({ ...createFolder("Timeline"), children: tracks });
	const children = [{ ...createFolder("Environment"), children: environments }, ...modules];
	return {
		className: "Configuration",
		name,
		attributes: { TimeLength: fixture.length },
		tags: ["SequencerScene"],
		children,
	};
}

export function writePlaceFixture(
	{
		scenes = {},
		serverSource = "",
		clientSource = "",
		model = "build/Showrunner.rbxm",
		replicatedItems = [],
	}: PlaceFixture,
	extension?: ".rbxl" | ".rbxlx",
): string {
	const sceneItems = [...(scenes as unknown as Map<string, SceneFixture>)]
		.sort((a, b) => a[0] < b[0])
		.map(([name, fixture]) => createSceneItem(name, fixture));
	const storageItems = [
		{ ...createFolder("SequencerScenes"), children: sceneItems },
		{ className: "RemoteEvent", name: "Ping" },
		...replicatedItems,
	];
	const clientScripts = {
		className: "StarterPlayerScripts",
		children: [createScriptSpec("LocalScript", "Hud", clientSource)],
	};
	const services = [
		{ className: "ReplicatedStorage", children: storageItems },
		{
			className: "ServerScriptService",
			children: [createScriptSpec("Script", "Main", `${model === false ? "" : REQUIRE_SOURCE} ${serverSource}`)],
		},
		{ className: "StarterPlayer", children: [clientScripts] },
	];
	return writePlace(services, extension, model === false ? undefined : model);
}

/** Runs only the first run of an inspection, without the adverse one. */
export function inspectFixture(fixture: PlaceFixture): PlaceRun {
	const sceneRunOptions = { serverCount: 1, playersPerServer: 1, maxSceneSeconds: math.huge, includesSeeks: true };
	const run = new PlaceRun(new Universe(), {
		...sceneRunOptions,
		file: writePlaceFixture(fixture),
		placeRunSeconds: 2,
		requestedScenes: [],
		onProgress: () => {},
	});
	run.execute();
	return run;
}

/** Omits heavy frames, which depend on the host's load. */
export function getFindings(run: PlaceRun): Finding[] {
	return run.findings.getSorted().filter(({ kind }) => kind !== "heavy-frame");
}

/** Returns the finding of `kind` whose text contains `substring`. Throws unless there is exactly one. */
export function getOnlyFinding(findings: Finding[], kind: FindingKind, substring: string): Finding {
	const matches = findings.filter(
		(finding) => finding.kind === kind && finding.text.find(substring, 1, true)[0] !== undefined,
	);
	if (matches.size() !== 1)
		error(
			`Expected one ${kind} finding with "${substring}", got ${matches.size()} in ${inspectValue(findings.map(({ text }) => text))}`,
			2,
		);
	return matches[0];
}
