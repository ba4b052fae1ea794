// Holds the server's loaded scenes, and replicates each to clients only while the schedule refers to it.
import { ServerScriptService, ServerStorage } from "@rbxts/services";

import type { LoadedScene } from "../playback/loaded-scene";
import { getEnvironmentContainer } from "../playback/environments";
import { publishSceneInfo } from "../playback/replicated-state";
import { stopReplicatingScene, replicateScene } from "./scene-change/scene-replication";

export class LoadedSceneRegistry {
	private readonly entries = new Map<number, { loadedScene: LoadedScene; unpublish?: () => void }>();
	private readonly holdersByScene = new Map<Instance, ObjectValue>();

	constructor(private readonly stateRoot: StringValue) {}

	add(loadedScene: LoadedScene): void {
		this.entries.set(loadedScene.id, { loadedScene });
	}

	find(loadId: number): LoadedScene | undefined {
		return this.entries.get(loadId)?.loadedScene;
	}

	/** Publishes the scenes in `loadIds`, and removes all others. */
	retainOnly(loadIds: ReadonlySet<number>): void {
		for (const [loadId, entry] of this.entries) {
			if (loadIds.has(loadId)) {
				entry.unpublish ??= this.publishScene(entry.loadedScene);
				continue;
			}
			this.entries.delete(loadId);
			entry.unpublish?.();
			// An environment that was in Workspace is already destroyed. This one was never entered.
			if (entry.loadedScene.serverEnvironment?.Parent === this.stateRoot)
				entry.loadedScene.serverEnvironment.Destroy();
		}
		for (const [scene, holder] of this.holdersByScene) {
			if ([...this.entries].some(([, { loadedScene }]) => loadedScene.scene === scene)) continue;
			this.holdersByScene.delete(scene);
			stopReplicatingScene(holder);
		}
	}

	private publishScene(loadedScene: LoadedScene): () => void {
		const { scene, serverEnvironment } = loadedScene;
		if (scene.IsDescendantOf(ServerStorage) || scene.IsDescendantOf(ServerScriptService))
			this.holdersByScene.set(scene, replicateScene(scene));
		// Until its scene starts, an environment is parented to the state root, so that clients can download it early.
		if (serverEnvironment !== undefined && serverEnvironment.Parent === undefined) {
			getEnvironmentContainer("Server");
			serverEnvironment.Parent = this.stateRoot;
		}
		return publishSceneInfo(this.stateRoot, loadedScene);
	}
}
