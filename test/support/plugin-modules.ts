// Drives the built plugin's preview and importer modules from the command bar, without the widget.
import { Universe } from "../../rehearsal/simulator/api/universe";
import { instantiateTemplates, readModel } from "../../rehearsal/simulator/instances/place-file";
import { toInstance } from "../../rehearsal/simulator/instances/proxy";
import { createNode } from "../../rehearsal/simulator/instances/tree";
import type { Switches } from "../../rehearsal/simulator/runtime/settings";
import type { Studio, StudioOptions } from "../../rehearsal/simulator/studio/studio";
import { expectDeepEqual } from "./assertions";
import { InstanceSpec, writePlace } from "./place-builder";
import { Probe } from "./probe";
import { createFolder } from "./scenes";
import { PLUGIN_PATH } from "./studio";

/** `findUnique(name)` returns the only descendant of Workspace with that name. */
const COMMON_PRELUDE = `local Lighting, scene = game.Lighting, game.ReplicatedStorage.SequencerScenes:GetChildren()[1]
	local function findAll(name) local found = {} for _, item in workspace:GetDescendants() do if item.Name == name then table.insert(found, item) end end return found end
	local function findUnique(name) local found = findAll(name) assert(#found == 1, #found .. " of " .. name) return found[1] end
	local function createInstance(class, name, parent, properties) local item = Instance.new(class) item.Name = name for key, value in properties or {} do item[key] = value end item.Parent = parent return item end
	local function roundValue(value) return math.round(value * 100) / 100 + 0 end`;

/** `addTrack` saves a property track for an object of the scene. Its variadic arguments are pairs of time and value. */
const STUDIO_PRELUDE = `${COMMON_PRELUDE} local root = _G.plugin local timelineModules = root.framework.timeline
	local PreviewModule, Import, Targets, preview = require(root.plugin.timeline.preview), require(root.plugin.timeline.import), require(timelineModules.targets), _G.preview
	local function findInScene(name) return scene:FindFirstChild(name, true) end
	local function readTracks() return require(timelineModules.read).readTimeline(scene).tracks end
	local function saveTrack(entry, object)
		if object then entry.target = Targets.assignTargetId(require(timelineModules["target-resolver"]).TargetResolver.new(Targets.getSceneRoots(scene)), object, readTracks()) end
		entry.id = entry.id or Targets.generateId()
		require(timelineModules.write).changeTimeline(scene, { save = { entry } })
		if preview then preview:setTracks(readTracks()) end
	end
	local function addTrack(object, property, ...)
		local keys = {} for index = 1, select("#", ...), 2 do table.insert(keys, { time = select(index, ...), value = (select(index + 1, ...)) }) end
		saveTrack({ kind = "Property", property = property, keys = keys }, object)
	end
	local function openPreview()
		preview = PreviewModule.Preview.new(scene, { onTime = function(time) _G.time = time end, onStatus = function(status) _G.warning = status.warning or _G.warning end })
		_G.preview = preview preview:setTracks(readTracks())
	end
	local function createRig(name, parent)
		local rig = createInstance("Model", name, parent)
		local parentPart = createInstance("Part", "HumanoidRootPart", rig, { Anchored = true })
		rig.PrimaryPart = parentPart
		for _, limb in { "Torso", "Right Arm" } do
			local part = createInstance("Part", limb, rig, { CFrame = parentPart.CFrame * CFrame.new(2, 0, 0) })
			createInstance("Motor6D", limb .. " Joint", parentPart, { Part0 = parentPart, Part1 = part, C0 = CFrame.new(1, 0, 0), C1 = CFrame.new(-1, 0, 0) })
			parentPart = part
		end
		createInstance("AnimationController", "Controller", rig)
		return rig
	end`;

const joinLines = (source: string): string => source.gsub("\n", " ")[0];

export class PluginModuleDriver {
	readonly commandBar: Probe;

	constructor(
		readonly universe: Universe,
		readonly studio: Studio,
	) {
		const container = createNode(studio.world, "Folder");
		const [model] = instantiateTemplates(studio.world, readModel(universe.findFile(PLUGIN_PATH)), container);
		studio.run("_G.plugin = ...", toInstance(model));
		this.commandBar = new Probe(studio as never, joinLines(STUDIO_PRELUDE));
	}

	/** Runs Luau, advances a few frames, and returns the Luau's result. */
	evaluate<T = unknown>(source: string, ...args: defined[]): T {
		const value = this.commandBar.get<T>(source, ...args);
		this.universe.advance(0.05);
		expectDeepEqual([...this.universe.errors, ...this.universe.warnings], []);
		return value;
	}

	/** Saves the place, and opens it in another Studio. */
	saveAndReopen(): PluginModuleDriver {
		this.studio.save();
		return new PluginModuleDriver(this.universe, this.universe.openStudio(1));
	}

	/** Publishes the place, and starts a server with one player. */
	publish(): [server: Probe, client: Probe] {
		this.studio.save();
		const server = this.universe.startServer(1);
		const player = server.join(101);
		this.universe.advance(1);
		return [new Probe(server, joinLines(COMMON_PRELUDE)), new Probe(player, joinLines(COMMON_PRELUDE))];
	}
}

export function openPluginModules(
	scenes: InstanceSpec[],
	options?: Partial<StudioOptions>,
	switches?: Partial<Switches>,
): PluginModuleDriver {
	const universe = new Universe({ switches });
	const placePath = writePlace([
		{ className: "ReplicatedStorage", children: [createFolder("SequencerScenes", ...scenes)] },
	]);
	universe.addPlace(1, placePath, { models: ["build/Showrunner.rbxm"] });
	return new PluginModuleDriver(universe, universe.openStudio(1, options));
}
