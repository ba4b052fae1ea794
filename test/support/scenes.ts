// Builds places with the built model and with scenes written in Luau, as a creator would.
import type { Universe } from "../../rehearsal/simulator/api/universe";
import type { Switches } from "../../rehearsal/simulator/runtime/settings";
import { InstanceSpec, createScriptSpec } from "./place-builder";
import { PlaceSetup, TestPlace } from "./probe";

export interface SceneSetup {
	length?: number;
	/**
	 * The module's body. It can use `Schema`, `Sequencer`, `log` and `now()`, which returns the scene time to two
	 * decimals.
	 */
	client?: string;
	server?: string;
	/** The children of Environment. Default: empty Client and Server folders. */
	environment?: InstanceSpec[];
	/** The service that contains the scene, which is then tagged. Default: ReplicatedStorage.SequencerScenes. */
	parentService?: string;
	extraChildren?: InstanceSpec[];
}

const PRELUDE = `local Showrunner = require(game.ReplicatedStorage:WaitForChild("Showrunner")); local Sequencer = require(game.ReplicatedStorage:WaitForChild("EventSequencer"));`;

/** Together, the two sets cover both values of each of these switches. */
export const SWITCH_SETS: Array<Partial<Switches>> = [
	{ signals: "immediate", streaming: "off", serverSounds: "heard", remotes: "in-order" },
	{ signals: "deferred", streaming: "on", serverSounds: "silent", remotes: "overtake" },
];

/** Returns all warnings except the expected one about RespectFilteringEnabled, if that setting is off. */
export function getUnexpectedWarnings(universe: Universe): string[] {
	const isFiltering = universe.getSwitches().soundFiltering !== "off";
	return universe.warnings.filter((text) => isFiltering || text.find("RespectFilteringEnabled")[0] === undefined);
}

export function createFolder(name: string, ...children: InstanceSpec[]): InstanceSpec {
	return { className: "Folder", name, children };
}

export function createPart(name: string, ...children: InstanceSpec[]): InstanceSpec {
	return { className: "Part", name, properties: { Anchored: true }, children };
}

export function createRig(name: string): InstanceSpec {
	return {
		className: "Model",
		name,
		children: [createPart("HumanoidRootPart"), { className: "AnimationController" }],
	};
}

function createSceneModule(name: string, body: string): InstanceSpec {
	const helpers = `local function log(...) if _G.log then _G.log(...) end end local function now() return string.format("%.2f", Sequencer.getStatus().time) end`;
	return createScriptSpec(
		"ModuleScript",
		name,
		`${PRELUDE} local Schema = Sequencer.createSchema(); ${helpers} ${body}\nreturn Schema`,
	);
}

export function createSceneItem(
	name: string,
	{ length = 30, client, server, environment, parentService, extraChildren = [] }: SceneSetup,
): InstanceSpec {
	const children = [
		createFolder("Environment", ...(environment ?? [createFolder("Client"), createFolder("Server")])),
		...extraChildren,
	];
	if (client !== undefined) children.push(createSceneModule("Client", client));
	if (server !== undefined) children.push(createSceneModule("Server", server));
	return {
		className: "Configuration",
		name,
		attributes: { TimeLength: length },
		tags: parentService === undefined ? [] : ["SequencerScene"],
		children,
	};
}

/** Starts a server of a place with build/Showrunner.rbxm in ServerScriptService. No scene is loaded yet. */
export function openScenes(scenes: Record<string, SceneSetup>, setup: PlaceSetup = {}): TestPlace {
	const scenesFolder = createFolder("SequencerScenes");
	const services = [...(setup.services ?? [])];
	const addToService = (className: string, item: InstanceSpec): void => {
		const index = services.findIndex((service) => service.className === className);
		if (index < 0) services.push({ className, children: [item] });
		else services[index] = { ...services[index], children: [...(services[index].children ?? []), item] };
	};
	addToService("ReplicatedStorage", scenesFolder);
	for (const [name, scene] of [...(scenes as unknown as Map<string, SceneSetup>)].sort((a, b) => a[0] < b[0])) {
		if (scene.parentService === undefined) scenesFolder.children!.push(createSceneItem(name, scene));
		else addToService(scene.parentService, createSceneItem(name, scene));
	}
	return new TestPlace({ ...setup, services, models: setup.models ?? ["build/Showrunner.rbxm"], prelude: PRELUDE });
}

/** Opens a place with one scene, "Act", lets a client load, and starts the scene at `startTime`. */
export function playScene(
	scene: SceneSetup,
	startTime = 0,
	setup?: PlaceSetup,
	prepare?: (place: TestPlace) => void,
): [TestPlace, ReturnType<TestPlace["join"]>] {
	const place = openScenes({ Act: scene }, setup);
	prepare?.(place);
	const client = place.join(0);
	place.advance(1);
	place.server.get(`Sequencer.loadScene("Act", ${startTime})`);
	return [place, client];
}
