// Finds the scenes and the sequencer of a place on a running server.
import { toInstance } from "../../simulator/instances/proxy";
import type { Server } from "../../simulator/api/types";
import type { Node } from "../../simulator/object-model";
import { findPackageModules, isLoadedFramework } from "../../simulator/timeline/framework-module";

const EVENT_SEQUENCER_NAME = "EventSequencer";
const PACKAGE_NAME = "showrunner";
const NPM_SCOPE = "@rbxts";
const SCENE_CHILD_NAMES = ["Client", "Server", "Timeline", "Environment"];

/** The npm package can only be loaded through the game's roblox-ts runtime. */
const LOADER_SOURCE = `
local module, runtime = ...
if runtime then
	require(runtime).import(script, module)
else
	require(module)
end`;

function isScene(node: Node): boolean {
	// The blank scene in the framework's model, or in Roblox's, is only a template.
	const isInModel =
		node.parent?.name === EVENT_SEQUENCER_NAME ||
		node.parent?.parent === node.world.getService("ServerScriptService");
	if (node.name === "BlankScene" && isInModel) return false;
	const hasLength = node.attributes?.has("TimeLength") === true;
	return (
		!node.isA("LuaSourceContainer") &&
		(hasLength || SCENE_CHILD_NAMES.some((childName) => node.findChild(childName) !== undefined))
	);
}

/** Returns the scenes in the sequencer's lookup order, without duplicate names. */
export function findScenes({ world }: Server): Node[] {
	const getFolderScenes = (serviceName: string): Node[] =>
		world.getService(serviceName).findChild("SequencerScenes")?.children ?? [];
	const taggedScenes = world.root.getDescendants().filter(({ tags }) => tags?.includes("SequencerScene") === true);
	const scenes = [
		...getFolderScenes("ReplicatedStorage"),
		...taggedScenes,
		...getFolderScenes("ServerStorage"),
	].filter(isScene);
	return scenes.filter((scene, index) => scenes.findIndex(({ name }) => name === scene.name) === index);
}

/** Returns undefined unless TimeLength is a non-negative number. The sequencer parses or rejects any other value. */
export function readSceneLength(scene: Node | undefined): number | undefined {
	const length = scene?.attributes?.get("TimeLength");
	return typeIs(length, "number") && length >= 0 ? length : undefined;
}

function isInNpmPackage(module: Node): boolean {
	return module.findAncestor(({ name, parent }) => name === PACKAGE_NAME && parent?.name === NPM_SCOPE) !== undefined;
}

/**
 * Returns the sequencer's entry module: Showrunner's, or else Roblox's EventSequencer. If no script has required Showrunner
 * yet, it is identified by its published name.
 */
export function findSequencer({ world }: Server): Node | undefined {
	const packageModules = findPackageModules(world);
	return (
		packageModules.find(isLoadedFramework) ??
		packageModules.find((module) => module.name.lower() === PACKAGE_NAME || isInNpmPackage(module)) ??
		world
			.getService("ReplicatedStorage")
			.getDescendants()
			.find((node) => node.name === EVENT_SEQUENCER_NAME && node.isA("ModuleScript"))
	);
}

/** Returns whether Roblox's module is still in the folder from which its installer should have moved it. */
export function hasUninstalledSequencer({ world }: Server): boolean {
	return world.root.getDescendants().some((node) => node.name === EVENT_SEQUENCER_NAME && node.isA("ModuleScript"));
}

export function hasModules(scene: Node | undefined): boolean {
	return scene?.findChild("Client") !== undefined || scene?.findChild("Server") !== undefined;
}

export function isHiddenFromClients(scene: Node): boolean {
	return (
		scene.isDescendantOf(scene.world.getService("ServerStorage")) ||
		scene.isDescendantOf(scene.world.getService("ServerScriptService"))
	);
}

export function requireSequencer(server: Server): void {
	const module = findSequencer(server);
	if (module === undefined) return;
	const runtimeFolder = isInNpmPackage(module)
		? module.findAncestor((ancestor) => ancestor.findChild("RuntimeLib") !== undefined)
		: undefined;
	server.run(LOADER_SOURCE, toInstance(module), runtimeFolder && toInstance(runtimeFolder.findChild("RuntimeLib")!));
}
