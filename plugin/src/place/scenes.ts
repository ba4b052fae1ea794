// Creates scenes, and moves their Client and Server environment folders in and out of Workspace.
import { ServerStorage } from "@rbxts/services";

import { truncateToBytes } from "../../../framework/src/core/text";
import { ensureFolder } from "../../../framework/src/core/folders";
import {
	ENVIRONMENT_FOLDER,
	EnvironmentFolderName,
	findEnvironmentFolder,
	listScenes,
	SCENE_TAG,
	SCENES_FOLDER,
	Side,
} from "../../../framework/src/scene/layout";
import {
	findEditorEnvironments,
	attachEnvironment,
	EditorEnvironment,
	getLoaderUserId,
	loadEditorEnvironment,
	unloadEditorEnvironment,
} from "../../../framework/src/scene/editor-environments";
import { clearOriginId } from "./origin-scene";
import { getStudioUserId, isTeamCreate } from "./team-create";

/** This module's path is SceneManager.plugin.place.scenes, and the template is SceneManager.BlankScene. */
export const SCENE_TEMPLATE = script.Parent!.Parent!.Parent!.FindFirstChild("BlankScene")!;

/**
 * Clients receive a scene in ServerStorage only when it is due. No scenes folder is created for it, because undoing that
 * would also remove the scenes that collaborators have since added.
 */
export function moveToServerStorage(scene: Instance): void {
	scene.AddTag(SCENE_TAG);
	scene.Parent = ServerStorage.FindFirstChild(SCENES_FOLDER) ?? ServerStorage;
}

/** The engine truncates a longer name, which would remove the suffix that makes it unique. */
const MAX_NAME_BYTES = 100;

/** Appends `suffix` to as many whole characters of `baseName` as fit in an instance name. */
function truncateName(baseName: string, suffix: string): string {
	return truncateToBytes(baseName, MAX_NAME_BYTES - suffix.size()) + suffix;
}

/** Returns an unused scene name: "Act" if it is free, otherwise "Act 2", "Act 3" and so on. */
export function getUniqueSceneName(requestedName: string): string {
	const usedNames = new Set(listScenes().map((scene) => scene.Name));
	const [baseName] = requestedName.gsub(" %d+$", "");
	let name = truncateName(requestedName, "");
	for (let suffix = 2; usedNames.has(name); suffix++) name = truncateName(baseName, ` ${suffix}`);
	return name;
}

export function ensureEnvironmentFolder(scene: Instance, name: EnvironmentFolderName): Instance {
	const existing = findEnvironmentFolder(scene, name);
	if (existing !== undefined) return existing;
	const folder = new Instance(name === "Lighting" ? "Configuration" : "Folder");
	folder.Name = name;
	folder.Parent = ensureFolder(scene, ENVIRONMENT_FOLDER);
	return folder;
}

export function createScene(name: string): Instance {
	const scene = SCENE_TEMPLATE.Clone();
	scene.Name = getUniqueSceneName(name);
	moveToServerStorage(scene);
	return scene;
}

/** Returns the environment folders in Workspace that belong to `scene`, or to any scene if it is nil. */
export function getLoadedFolders(scene?: Instance): EditorEnvironment[] {
	return findEditorEnvironments(listScenes()).filter(({ ownerScenes }) =>
		scene === undefined ? !ownerScenes.isEmpty() : ownerScenes.includes(scene),
	);
}

export function setSideLoaded(scene: Instance, side: Side, shouldLoad: boolean): void {
	const loadedFolder = getLoadedFolders(scene).find((loaded) => loaded.side === side);
	if (loadedFolder === undefined && shouldLoad)
		loadEditorEnvironment(scene, side, undefined, isTeamCreate() ? getStudioUserId() : undefined);
	else if (loadedFolder !== undefined && !shouldLoad) unloadEditorEnvironment(loadedFolder);
}

/** Returns a complete, unloaded copy of the scene, even while the original is loaded. */
export function duplicateScene(scene: Instance): Instance {
	if (!scene.Archivable) error(`"${scene.Name}" cannot be copied while its Archivable property is false.`, 0);
	const loadedFolders = getLoadedFolders(scene);
	const loaderUserIds = new Map(
		loadedFolders.map((loadedFolder) => [loadedFolder.side, getLoaderUserId(loadedFolder)]),
	);
	// One Clone of the unloaded scene remaps the references between the scene and its environment folders.
	for (const loadedFolder of loadedFolders) unloadEditorEnvironment(loadedFolder);
	const copy = scene.Clone();
	for (const { side } of loadedFolders) loadEditorEnvironment(scene, side, undefined, loaderUserIds.get(side));
	clearOriginId(copy);
	copy.Name = getUniqueSceneName(scene.Name);
	copy.Parent = scene.Parent;
	return copy;
}

/** Creates a scene for the loaded environment folders with this name that belong to no scene. */
export function recoverOrphanFolders(name: string): Instance {
	const orphans = findEditorEnvironments(listScenes()).filter(
		({ folder, ownerScenes }) => ownerScenes.isEmpty() && folder.Name === name,
	);
	const scene = createScene(name);
	const recoveredSides = new Set<Side>();
	for (const { folder, side } of orphans) {
		if (!recoveredSides.has(side)) attachEnvironment(scene, side, folder);
		recoveredSides.add(side);
	}
	return scene;
}
