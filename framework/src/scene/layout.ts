// The instance, tag and attribute names in a scene, and scene lookup. The layout matches Roblox's EventSequencer.
import { CollectionService, ReplicatedStorage, ServerScriptService, ServerStorage } from "@rbxts/services";

export const SCENE_TAG = "SequencerScene";
export const SCENES_FOLDER = "SequencerScenes";
/** On a scene's Client or Server folder while it is in Workspace for editing. */
export const EDITOR_ENVIRONMENT_TAG = "SequencerLoadedSet";
/** On an instance that the editor's preview has changed. Its original values are stored in attributes. */
export const PROPERTY_BACKUP_TAG = "ShowrunnerKept";
export const LENGTH_ATTRIBUTE = "TimeLength";
/** On a scene whose Client module does not wait for the local player's character. */
export const WITHOUT_CHARACTER_ATTRIBUTE = "PlaysWithoutCharacter";
export const ENVIRONMENT_FOLDER = "Environment";
export const TIMELINE_FOLDER = "Timeline";
/** On the target of a timeline track. */
export const TIMELINE_ID_ATTRIBUTE = "TimelineId";
/** On a duplicate of a track's target. The track binds to it only if the original no longer exists. */
export const TIMELINE_COPY_ATTRIBUTE = "TimelineCopy";

export type Side = "Client" | "Server";
export type EnvironmentFolderName = Side | "PlayerSpawns" | "Terrain" | "Lighting";

export const SIDES: readonly Side[] = ["Client", "Server"];
export const ENVIRONMENT_FOLDER_NAMES: readonly EnvironmentFolderName[] = [
	"Client",
	"Server",
	"PlayerSpawns",
	"Terrain",
	"Lighting",
];

/** The Folders in Workspace that contain each side's environment. */
export const ENVIRONMENT_CONTAINER_NAMES: Record<Side, string> = { Client: "ScenesClient", Server: "ScenesServer" };

export function findEnvironmentRoot(scene: Instance): Instance | undefined {
	return scene.FindFirstChild(ENVIRONMENT_FOLDER);
}

export function findEnvironmentFolder(scene: Instance, folderName: EnvironmentFolderName): Instance | undefined {
	return findEnvironmentRoot(scene)?.FindFirstChild(folderName);
}

export function getSpawnParts(scene: Instance): BasePart[] {
	return (findEnvironmentFolder(scene, "PlayerSpawns")?.GetDescendants() ?? []).filter(
		(instance): instance is BasePart => instance.IsA("BasePart"),
	);
}

/**
 * Returns all scenes in lookup order: those in ReplicatedStorage's scenes folder, tagged ones in ReplicatedStorage,
 * other tagged ones, and the rest of ServerStorage's scenes folder.
 */
export function listScenes(): Instance[] {
	const scenesFolder = ReplicatedStorage.FindFirstChild(SCENES_FOLDER);
	const taggedScenes = CollectionService.GetTagged(SCENE_TAG).filter((scene) => scene.Parent !== scenesFolder);
	return [
		...(scenesFolder?.GetChildren() ?? []),
		...taggedScenes.filter((scene) => scene.IsDescendantOf(ReplicatedStorage)),
		...taggedScenes.filter((scene) => !scene.IsDescendantOf(ReplicatedStorage)),
		...(ServerStorage.FindFirstChild(SCENES_FOLDER)?.GetChildren() ?? []).filter(
			(scene) => !scene.HasTag(SCENE_TAG),
		),
	];
}

export function findScene(name: string): Instance | undefined {
	return listScenes().find((scene) => scene.Name === name);
}

/** Returns whether `scene` is the BlankScene template in the framework's model. */
export function isTemplate(scene: Instance): boolean {
	return scene.Name === "BlankScene" && scene.Parent?.Parent === ServerScriptService;
}

/** Used to order writes, because a Model must be moved before its descendants. */
export function getAncestorCount(object: Instance): number {
	return object.Parent === undefined ? 0 : 1 + getAncestorCount(object.Parent);
}
