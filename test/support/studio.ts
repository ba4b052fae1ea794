// Drives a place in Studio that has the built Scene Manager and the built framework model.
import { Universe } from "../../rehearsal/simulator/api/universe";
import { checkNodeArgument } from "../../rehearsal/simulator/instances/proxy";
import { getClassInfo } from "../../rehearsal/simulator/instances/reflection";
import type { Switches } from "../../rehearsal/simulator/runtime/settings";
import { serializeContent } from "../../rehearsal/simulator/studio/serialization";
import type { Studio, StudioOptions } from "../../rehearsal/simulator/studio/studio";
import { expectDeepEqual, expectContains } from "./assertions";
import { InstanceSpec, writePlace } from "./place-builder";
import { DOCUMENTED_SWITCHES, Probe } from "./probe";
import { createFolder, createPart, createSceneItem } from "./scenes";

export const PLUGIN_PATH = "build/SceneManager.rbxm";

/** A prelude for Luau that inspects the place. `getMaterials` names the material of each given cell on the X axis. */
const PRELUDE = `local scenes, Lighting, terrain = game.ReplicatedStorage:FindFirstChild("SequencerScenes"), game.Lighting, workspace.Terrain
	local function getChildNames(parent) local names = {} for _, child in parent and parent:GetChildren() or {} do table.insert(names, child.Name) end table.sort(names) return table.concat(names, " ") end
	local function getCellRegion(x) return Region3.new(Vector3.new(x * 4, 0, 0), Vector3.new(x * 4 + 4, 4, 4)) end
	local function fillCell(x, material) terrain:FillRegion(getCellRegion(x), 4, Enum.Material[material]) end
	local function getMaterials(...) local names = {} for _, x in { ... } do table.insert(names, terrain:ReadVoxels(getCellRegion(x), 4)[1][1][1].Name) end return table.concat(names, " ") end
	local function playScene(name) require(game.ReplicatedStorage.EventSequencer).loadScene(name, 0) end`;

/** Creates a scene whose Client and Server folders contain the parts `<name>Veil` and `<name>Stage`. */
export function createSceneWithParts(name: string, ...extraItems: InstanceSpec[]): InstanceSpec {
	const sideFolders = [
		createFolder("Client", createPart(`${name}Veil`)),
		createFolder("Server", createPart(`${name}Stage`)),
	];
	return createSceneItem(name, {
		environment: [...sideFolders, createFolder("PlayerSpawns", createPart("Pad")), ...extraItems],
	});
}

export interface SceneManagerOptions extends Partial<Omit<StudioOptions, "switches">> {
	editSwitches?: StudioOptions["switches"];
	switches?: Partial<Switches>;
	services?: InstanceSpec[];
}

export class SceneManagerDriver {
	readonly universe: Universe;
	studio!: Studio;
	private probe!: Probe;

	constructor(
		scenes: Array<string | InstanceSpec>,
		private readonly options: SceneManagerOptions = {},
	) {
		const scenesFolder = createFolder(
			"SequencerScenes",
			...scenes.map((scene) => (typeIs(scene, "string") ? createSceneWithParts(scene) : scene)),
		);
		const placePath = writePlace([
			{ className: "ReplicatedStorage", children: [scenesFolder] },
			...(options.services ?? []),
		]);
		this.universe = new Universe({ switches: { ...DOCUMENTED_SWITCHES, ...options.switches } });
		this.universe.addPlace(1, placePath, { models: ["build/Showrunner.rbxm"] });
		this.openStudio();
	}

	/** Runs Luau in the command bar, and returns its result. */
	evaluate<T = unknown>(source: string): T {
		return this.probe.get<T>(source);
	}

	/** Serializes everything that a place file would contain, in an order that undo does not change. */
	serializePlace(): string[] {
		const lines = [this.evaluate<string>(`return tostring(terrain:GetMaterialColor(Enum.Material.Grass))`)];
		for (const name of ["Workspace", "Lighting", "ReplicatedStorage", "ServerStorage"] as const) {
			const service = checkNodeArgument(this.studio.game.GetService(name));
			for (const node of service.getDescendants([service]))
				lines.push(`${node.getFullName()}: ${serializeContent(node, false)}`);
		}
		return lines.sort();
	}

	saveAndReopen(): void {
		this.studio.save();
		this.studio.close();
		this.openStudio();
	}

	/** Publishes the place, and starts a server with one player. */
	publish(): [server: Probe, client: Probe] {
		this.studio.save();
		const server = this.universe.startServer(1);
		const player = server.join(101);
		this.universe.advance(1);
		return [new Probe(server, PRELUDE), new Probe(player, PRELUDE)];
	}

	/** Starts a playtest, and returns the only player's client. */
	startPlaytest(): Probe {
		this.studio.save();
		return new Probe(this.universe.startServer(1, { studio: true }).join(101), PRELUDE);
	}

	hasLabel(text: string): boolean {
		return this.studio.texts().includes(text);
	}

	expectShown(...substrings: string[]): void {
		expectContains(this.studio.texts().join(" | "), ...substrings);
	}

	expectNoErrorsOrWarnings(): void {
		expectDeepEqual([...this.universe.errors, ...this.universe.warnings], []);
	}

	private openStudio(): void {
		const { theme, playtest, recordsTerrain, teamCreate, editSwitches: switches } = this.options;
		this.studio = this.universe.openStudio(1, {
			plugins: [PLUGIN_PATH],
			theme,
			playtest,
			recordsTerrain,
			teamCreate,
			switches,
		});
		this.probe = new Probe(this.studio as never, PRELUDE);
		this.expectNoErrorsOrWarnings();
	}
}

/** Makes the next call of an engine method throw. */
export function injectFailureOnce(className: string, method: string): void {
	const { members } = getClassInfo(className);
	const originalMember = members.get(method)!;
	const throwOnce = (): never => {
		members.set(method, originalMember);
		error(`${method} failed`, 0);
	};
	members.set(method, { kind: "method", name: method, call: throwOnce });
}
