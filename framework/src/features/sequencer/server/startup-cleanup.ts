// A place may have been saved during a show or a preview, or with a scene loaded for editing. Every server checks for
// that state at startup, and loads each cleanup module only if it is needed.
import { CollectionService, Lighting, ReplicatedStorage, ServerStorage, Workspace } from "@rbxts/services";

import {
	PROPERTY_BACKUP_TAG,
	listScenes,
	EDITOR_ENVIRONMENT_TAG,
	SIDES,
	ENVIRONMENT_CONTAINER_NAMES,
} from "../../../scene/layout";
import { isInlineMode } from "../playback/environments";
import { REPLICATED_SCENE_HOLDER_NAME, TERRAIN_BACKUP_NAME } from "../names";

export function cleanUpSavedState(): void {
	if (Lighting.HasTag(PROPERTY_BACKUP_TAG) || !CollectionService.GetTagged(PROPERTY_BACKUP_TAG).isEmpty())
		import("../../../timeline/property-backup").expect().restoreProperties();
	if (ReplicatedStorage.FindFirstChild(REPLICATED_SCENE_HOLDER_NAME) !== undefined)
		import("./scene-change/scene-replication").expect().restoreSavedScenes();
	if (ServerStorage.FindFirstChild(TERRAIN_BACKUP_NAME) !== undefined)
		import("./scene-change/terrain-backup").expect().restorePlaceTerrain();
	const hasEnvironments =
		SIDES.some((side) => Workspace.FindFirstChild(ENVIRONMENT_CONTAINER_NAMES[side]) !== undefined) ||
		!CollectionService.GetTagged(EDITOR_ENVIRONMENT_TAG).isEmpty();
	if (hasEnvironments && !isInlineMode())
		import("./scene-change/unload-editor-environments").expect().unloadEditorEnvironments();
}

/**
 * Disables the scripts that would run inside stored scenes. Scenes in ServerStorage are handled when they are loaded.
 */
export function disableStoredSceneScripts(): void {
	if (isInlineMode()) return;
	for (const scene of listScenes()) {
		if (scene.IsDescendantOf(ServerStorage) || scene.FindFirstChildWhichIsA("Script", true) === undefined) continue;
		import("./scene-change/disable-scripts").expect().disableSceneScripts(scene);
	}
}
