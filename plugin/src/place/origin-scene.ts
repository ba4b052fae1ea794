// Tracks the scene that the place's lighting or terrain was last loaded from or saved to. The link is a pair of
// attributes, so undo reverts it, and it survives renaming the scene and reopening the place.
import { HttpService } from "@rbxts/services";

import { findEnvironmentRoot, listScenes } from "../../../framework/src/scene/layout";

/** An attribute of Lighting or Terrain. */
const ORIGIN_ATTRIBUTE = "SceneManagerOrigin";
/** An attribute of a scene's Environment folder. */
const ID_ATTRIBUTE = "SceneManagerId";

function findScenesWithId(id: AttributeValue | undefined): Instance[] {
	return id === undefined
		? []
		: listScenes().filter((scene) => findEnvironmentRoot(scene)?.GetAttribute(ID_ATTRIBUTE) === id);
}

export function setOriginScene(resourceInstance: Lighting | Terrain, scene: Instance): void {
	const environment = findEnvironmentRoot(scene)!;
	// A scene that was duplicated in the Explorer has the same id as its original.
	if (findScenesWithId(environment.GetAttribute(ID_ATTRIBUTE)).size() !== 1)
		environment.SetAttribute(ID_ATTRIBUTE, HttpService.GenerateGUID(false));
	resourceInstance.SetAttribute(ORIGIN_ATTRIBUTE, environment.GetAttribute(ID_ATTRIBUTE));
}

/** Returns nil if no scene has the id, or if several do because the scene was duplicated. */
export function findOriginScene(resourceInstance: Lighting | Terrain): Instance | undefined {
	const scenes = findScenesWithId(resourceInstance.GetAttribute(ORIGIN_ATTRIBUTE));
	return scenes.size() === 1 ? scenes[0] : undefined;
}

/** Removes the id from a duplicated scene, so that the original remains the origin. */
export function clearOriginId(scene: Instance): void {
	findEnvironmentRoot(scene)?.SetAttribute(ID_ATTRIBUTE, undefined);
}
