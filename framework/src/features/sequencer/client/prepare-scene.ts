// Prepares a scheduled scene on a client, once it has fully replicated. Each expensive step gets its own frame.
import { Workspace } from "@rbxts/services";

import { pollUntil } from "../../../core/clock";
import { lazyImport } from "../../../core/lazy";
import { preloadInstances } from "../../../media/preload";
import { waitForCount, countDescendantsOverFrames } from "../../../net/replication-wait";
import { TIMELINE_FOLDER } from "../../../scene/layout";
import { REPLICATED_SCENE_HOLDER_NAME } from "../names";
import type { LoadedScene } from "../playback/loaded-scene";
import { SceneModule } from "../playback/scene-module";
import { cloneEnvironment } from "../playback/environments";
import { readSceneInfo, createDescendantCountReader, ReplicatedSceneInfo } from "../playback/replicated-state";
import { loadOrDeferModule } from "./character-wait";

/** A scene counts as complete after this long without new descendants, because a local script may have removed some. */
const IDLE_TIMEOUT_SECONDS = 4;
/** The idle timeout for a scene that is replicated on demand, or whose Client module has not arrived. */
const LONG_IDLE_TIMEOUT_SECONDS = 15;
/** How much longer to wait, after the first warning, for a scene of which nothing has replicated. */
const SCENE_ARRIVAL_TIMEOUT_SECONDS = 300;

const timelinePreloader = lazyImport(() => import("./preload-timeline"));
const localSceneChanges = lazyImport(() => import("./local-scene-changes"));

/**
 * The server's descendant count at which each scene was last complete. Instances missing since then were removed
 * locally. A scene from ServerStorage has a new parent each time that it replicates.
 */
const completeScenes = new Map<Instance, { parent?: Instance; descendantCount: number }>();

/** Yields until the scene's root has replicated. Returns nil on timeout, or if the scene leaves the schedule. */
function waitForSceneInfo(
	stateRoot: StringValue,
	loadId: number,
	isScheduled: () => boolean,
): ReplicatedSceneInfo | undefined {
	const pollSceneInfo = (timeoutSeconds: number, isOverdue: boolean): ReplicatedSceneInfo | false | undefined => {
		const result = pollUntil(timeoutSeconds, () => isScheduled() && readSceneInfo(stateRoot, loadId, isOverdue));
		return result ?? readSceneInfo(stateRoot, loadId, true);
	};
	let sceneInfo = pollSceneInfo(LONG_IDLE_TIMEOUT_SECONDS, false);
	if (sceneInfo === undefined) {
		warn(
			`Showrunner: a scene has not replicated to this client after ${LONG_IDLE_TIMEOUT_SECONDS} s. Keep scenes in ReplicatedStorage or ServerStorage, and do not destroy a loaded scene.`,
		);
		sceneInfo = pollSceneInfo(SCENE_ARRIVAL_TIMEOUT_SECONDS, true);
	}
	if (sceneInfo === undefined)
		warn(
			"Showrunner stopped waiting for a scene on this client. It retries at the next load, seek, pause or resume.",
		);
	return sceneInfo || undefined;
}

/**
 * Yields until the scene and the server's environment have replicated. Returns the instances to preload, one batch per
 * frame.
 */
function waitForFullReplication(
	stateRoot: StringValue,
	{ id: loadId, scene, name, serverEnvironment }: ReplicatedSceneInfo,
	isScheduled: () => boolean,
): Instance[][] {
	for (const [cachedScene, { parent }] of completeScenes)
		if (cachedScene.Parent !== parent || !cachedScene.IsDescendantOf(game)) completeScenes.delete(cachedScene);
	const { Parent: parent } = scene;
	const isOnDemand = parent?.Name === REPLICATED_SCENE_HOLDER_NAME;
	const isArriving = isOnDemand && !completeScenes.has(scene);
	const expectsDownload = isOnDemand || scene.FindFirstChild("Client") === undefined;
	const idleTimeoutSeconds = expectsDownload ? LONG_IDLE_TIMEOUT_SECONDS : IDLE_TIMEOUT_SECONDS;
	let preloadBatches: Instance[][] = [];
	const getSceneSize = createDescendantCountReader(stateRoot, loadId, "Scene");
	const countReplicatedDescendants = (): number =>
		countDescendantsOverFrames(scene, (preloadBatches = [])) -
		(isArriving ? localSceneChanges().getLocalCountOffset(scene) : 0);
	let isComplete =
		completeScenes.get(scene)?.descendantCount === getSceneSize() ||
		waitForCount(countReplicatedDescendants, () => (isScheduled() ? getSceneSize() : 0), idleTimeoutSeconds);
	if (!isScheduled() || scene.Parent !== parent) return preloadBatches;
	if (isOnDemand && !completeScenes.has(scene)) localSceneChanges().trackLocalChanges(scene, getSceneSize);
	completeScenes.set(scene, { parent, descendantCount: getSceneSize() });
	const getServerEnvironmentSize = createDescendantCountReader(stateRoot, loadId, "ServerSet");
	// Once the environment is in Workspace, streaming decides how much of it a client receives.
	const getEnvironmentSize = (): number =>
		!isScheduled() || (Workspace.StreamingEnabled && serverEnvironment!.IsDescendantOf(Workspace))
			? 0
			: getServerEnvironmentSize();
	if (serverEnvironment !== undefined && getEnvironmentSize() > 0)
		isComplete =
			waitForCount(() => countDescendantsOverFrames(serverEnvironment), getEnvironmentSize, idleTimeoutSeconds) &&
			isComplete;
	if (!isComplete) {
		warn(
			`Scene "${name}" has fewer instances on this client than on the server, and none has arrived for ${idleTimeoutSeconds} s, so it plays without them. If a local script removes instances from the scene, do that in OnSetup instead.`,
		);
	}
	return preloadBatches;
}

/**
 * Yields unless the scene is small and fully replicated. Returns nil on timeout, or if the scene leaves the schedule.
 */
export function prepareScene(
	stateRoot: StringValue,
	loadId: number,
	isLateJoin: boolean,
	isScheduled: () => boolean,
): LoadedScene | undefined {
	const sceneInfo = waitForSceneInfo(stateRoot, loadId, isScheduled);
	if (sceneInfo === undefined) return undefined;
	const { scene, isInline } = sceneInfo;
	const preloadBatches = waitForFullReplication(stateRoot, sceneInfo, isScheduled);
	const yieldIfLarge = (): void => {
		if (isLateJoin || preloadBatches.size() > 1) task.wait();
	};
	const tracks = scene.FindFirstChild(TIMELINE_FOLDER) && timelinePreloader().preloadTimeline(scene, isLateJoin);
	yieldIfLarge();
	if (!isScheduled()) return undefined;
	const module = new SceneModule(scene, "Client");
	loadOrDeferModule(scene, module);
	yieldIfLarge();
	const clientEnvironment = isInline ? undefined : cloneEnvironment(scene, "Client");
	yieldIfLarge();
	task.spawn(() => {
		for (const batch of preloadBatches) {
			yieldIfLarge();
			preloadInstances(batch);
		}
	});
	// The character may have spawned during the yields, when `stepCharacterWait` did not know this scene yet.
	loadOrDeferModule(scene, module);
	return { ...sceneInfo, module, tracks, clientEnvironment, isLateJoin };
}
