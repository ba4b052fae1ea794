// An editor environment is a scene's Client or Server folder while it is in Workspace for editing. The folder and its
// scene share an id, so they are matched again after a rename, a cut and paste, or reopening the place.
import { CollectionService, HttpService, Workspace } from "@rbxts/services";

import { ensureFolder } from "../core/folders";
import {
	ENVIRONMENT_FOLDER,
	findEnvironmentRoot,
	findEnvironmentFolder,
	EDITOR_ENVIRONMENT_TAG,
	Side,
	SIDES,
	ENVIRONMENT_CONTAINER_NAMES,
} from "./layout";

/** On the folder in Workspace. */
const ID_ATTRIBUTE = "LoadedSetId";
const SIDE_ATTRIBUTE = "LoadedSetSide";
/** In Team Create, the id of the user who loaded the folder. */
const LOADER_ATTRIBUTE = "LoadedSetUserId";
/** On the Environment folder of the owning scene. */
const OWNER_ID_ATTRIBUTES: Record<Side, string> = { Client: "LoadedClientId", Server: "LoadedServerId" };

export interface EditorEnvironment {
	folder: Instance;
	side: Side;
	/**
	 * Its scene, followed by duplicates made while it was loaded. Empty if the scene was deleted or has another such
	 * folder.
	 */
	ownerScenes: Instance[];
}

function isEnvironmentMissing(scene: Instance, side: Side): boolean {
	return findEnvironmentFolder(scene, side)?.GetChildren().isEmpty() ?? true;
}

/**
 * Roblox's own plugin stores no id, so its folders are matched by name. Returns nil for a folder that belongs to no
 * scene.
 */
function findOwnersByName(folder: Instance, side: Side, scenes: Instance[]): Instance[] | undefined {
	const sameNameScene = scenes.find((scene) => scene.Name === folder.Name);
	if (sameNameScene !== undefined) return isEnvironmentMissing(sameNameScene, side) ? [sameNameScene] : [];
	if (folder.Name !== side) return undefined;
	const scenesWithoutFolder = scenes.filter(
		(scene) => findEnvironmentRoot(scene) !== undefined && findEnvironmentFolder(scene, side) === undefined,
	);
	return scenesWithoutFolder.size() === 1 ? scenesWithoutFolder : undefined;
}

export function findEditorEnvironments(scenes: Instance[]): EditorEnvironment[] {
	const environments: EditorEnvironment[] = [];
	for (const side of SIDES) {
		const unmatchedScenes = new Set(scenes);
		const scenesById = new Map<unknown, Instance[]>();
		for (const scene of scenes) {
			const id = findEnvironmentRoot(scene)?.GetAttribute(OWNER_ID_ATTRIBUTES[side]);
			if (id !== undefined && isEnvironmentMissing(scene, side))
				scenesById.set(id, [...(scenesById.get(id) ?? []), scene]);
		}
		const addEnvironment = (folder: Instance, candidates: Instance[]): void => {
			const ownerScenes = candidates.filter((scene) => unmatchedScenes.delete(scene));
			const hasSameName = (scene: Instance): boolean => scene.Name === folder.Name;
			environments.push({
				folder,
				side,
				ownerScenes: [
					...ownerScenes.filter(hasSameName),
					...ownerScenes.filter((scene) => !hasSameName(scene)),
				],
			});
		};
		for (const folder of CollectionService.GetTagged(EDITOR_ENVIRONMENT_TAG)) {
			if (folder.GetAttribute(SIDE_ATTRIBUTE) !== side || !folder.IsDescendantOf(Workspace)) continue;
			addEnvironment(folder, scenesById.get(folder.GetAttribute(ID_ATTRIBUTE) ?? "") ?? []);
		}
		for (const folder of Workspace.FindFirstChild(ENVIRONMENT_CONTAINER_NAMES[side])?.GetChildren() ?? []) {
			const ownerScenes = folder.HasTag(EDITOR_ENVIRONMENT_TAG)
				? undefined
				: findOwnersByName(
						folder,
						side,
						scenes.filter((scene) => unmatchedScenes.has(scene)),
					);
			if (ownerScenes !== undefined) addEnvironment(folder, ownerScenes);
		}
	}
	return environments;
}

export function getEditorEnvironmentId({ folder }: EditorEnvironment): string | undefined {
	return folder.GetAttribute(ID_ATTRIBUTE) as string | undefined;
}

export function getLoaderUserId({ folder }: EditorEnvironment): number | undefined {
	return folder.GetAttribute(LOADER_ATTRIBUTE) as number | undefined;
}

/** Moves a scene's Client or Server folder into Workspace, under the name that its clone has during playback. */
export function loadEditorEnvironment(
	scene: Instance,
	side: Side,
	id = HttpService.GenerateGUID(false),
	loaderUserId?: number,
): void {
	const environmentRoot = ensureFolder(scene, ENVIRONMENT_FOLDER);
	const folder = ensureFolder(environmentRoot, side);
	environmentRoot.SetAttribute(OWNER_ID_ATTRIBUTES[side], id);
	folder.SetAttribute(ID_ATTRIBUTE, id);
	folder.SetAttribute(SIDE_ATTRIBUTE, side);
	folder.SetAttribute(LOADER_ATTRIBUTE, loaderUserId);
	folder.AddTag(EDITOR_ENVIRONMENT_TAG);
	folder.Name = scene.Name;
	folder.Parent = ensureFolder(Workspace, ENVIRONMENT_CONTAINER_NAMES[side]);
}

/** Makes `folder` the scene's Environment.Client or Environment.Server, replacing an existing empty one. */
export function attachEnvironment(scene: Instance, side: Side, folder: Instance): void {
	const environmentRoot = ensureFolder(scene, ENVIRONMENT_FOLDER);
	const placeholder = environmentRoot.FindFirstChild(side);
	if (placeholder !== undefined) placeholder.Parent = undefined;
	environmentRoot.SetAttribute(OWNER_ID_ATTRIBUTES[side], undefined);
	folder.SetAttribute(ID_ATTRIBUTE, undefined);
	folder.SetAttribute(SIDE_ATTRIBUTE, undefined);
	folder.SetAttribute(LOADER_ATTRIBUTE, undefined);
	folder.RemoveTag(EDITOR_ENVIRONMENT_TAG);
	folder.Name = side;
	folder.Parent = environmentRoot;
}

/** Moves the folder back into its scene. Each additional owner gets a clone. */
export function unloadEditorEnvironment({ folder, side, ownerScenes }: EditorEnvironment): void {
	ownerScenes.forEach((scene, index) => attachEnvironment(scene, side, index === 0 ? folder : folder.Clone()));
}
