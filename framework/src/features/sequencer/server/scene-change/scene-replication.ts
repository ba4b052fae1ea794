// Moves a scene from a server-only container to ReplicatedStorage while clients need it. Its temporary parent is an
// Archivable ObjectValue that refers to the original parent, so that a place saved meanwhile does not lose the scene.
import { ReplicatedStorage, ServerStorage } from "@rbxts/services";

import { SCENE_TAG } from "../../../../scene/layout";
import { REPLICATED_SCENE_HOLDER_NAME } from "../../names";

/** The scene is moved instead of cloned, because the server and clients must share the remotes in its Events folder. */
export function replicateScene(scene: Instance): ObjectValue {
	const holder = new Instance("ObjectValue");
	holder.Name = REPLICATED_SCENE_HOLDER_NAME;
	holder.Value = scene.Parent;
	holder.Parent = ReplicatedStorage;
	// Outside the scenes folder, only the tag identifies it.
	scene.AddTag(SCENE_TAG);
	scene.Parent = holder;
	return holder;
}

export function stopReplicatingScene(holder: ObjectValue): void {
	for (const scene of holder.GetChildren()) scene.Parent = holder.Value ?? ServerStorage;
	holder.Destroy();
}

/** Moves back the scenes that were being replicated when the place was saved. */
export function restoreSavedScenes(): void {
	for (const instance of ReplicatedStorage.GetChildren())
		if (instance.Name === REPLICATED_SCENE_HOLDER_NAME && instance.IsA("ObjectValue"))
			stopReplicatingScene(instance);
}
