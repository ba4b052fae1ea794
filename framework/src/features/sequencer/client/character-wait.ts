// Defers the Client modules of scenes until the local player has a character, which scene code commonly assumes. The
// environment and the timeline do not wait.
import { Players, Workspace } from "@rbxts/services";

import { logError } from "../../../core/logger";
import { getRootPart, pendingPlacementField } from "../../../net/character-placement/pending-placement";
import { WITHOUT_CHARACTER_ATTRIBUTE } from "../../../scene/layout";
import type { LoadedScene } from "../playback/loaded-scene";
import { placementField } from "../playback/placement";
import type { Playback } from "../playback/playback";
import type { SceneModule } from "../playback/scene-module";

/** How long a module waits for a character that the server expects. Time on the start screen does not count. */
const SPAWN_TIMEOUT_SECONDS = 60;

/** When the wait for a character times out, by `os.clock`. Nil unless a scene was prepared without a character. */
let spawnDeadline: number | undefined;

/** Returns the local character once its root part has replicated. Until then, `Humanoid.RootPart` may be the torso. */
export function findCharacter(): Model | undefined {
	const { Character: character } = Players.LocalPlayer;
	if (character?.IsDescendantOf(Workspace) !== true) return undefined;
	const expectedName = placementField.read(Players.LocalPlayer)?.rootPartName ?? "HumanoidRootPart";
	return getRootPart(character)?.Name === expectedName ? character : undefined;
}

function loadClientModule(module: SceneModule): void {
	const errorMessage = module.load();
	if (errorMessage !== undefined) logError(errorMessage);
}

function isCharacterExpected(): boolean {
	const placement = placementField.read(Players.LocalPlayer);
	if (placement?.isOnStartScreen !== true) return placement?.hasCharacter !== false && os.clock() < spawnDeadline!;
	spawnDeadline = os.clock() + SPAWN_TIMEOUT_SECONDS;
	return true;
}

/** Loads the Client module of `scene` now, or leaves it to `stepCharacterWait`. */
export function loadOrDeferModule(scene: Instance, module: SceneModule): void {
	if (module.pendingScript === undefined) return;
	if (scene.GetAttribute(WITHOUT_CHARACTER_ATTRIBUTE) !== true && findCharacter() === undefined) {
		spawnDeadline ??= os.clock() + SPAWN_TIMEOUT_SECONDS;
		if (isCharacterExpected()) return;
	}
	loadClientModule(module);
}

/** A move that scene code makes any earlier would be overwritten by the server's placement. */
function isCharacterPlaced(): boolean {
	const { LocalPlayer: player } = Players;
	return placementField.read(player)?.hasCharacter === true && pendingPlacementField.read(player)?.isHeld !== true;
}

/** Call it on every frame, before `playback.step`. */
export function stepCharacterWait(playback: Playback, loadedScenes: ReadonlyMap<number, LoadedScene>): void {
	if (spawnDeadline === undefined) return;
	const currentScene = playback.getCurrentScene();
	// Until a scene has started, its ready gate waits for the placement.
	const hasStarted = currentScene !== undefined && !playback.isLoading();
	const isReady = findCharacter() !== undefined && (!hasStarted || isCharacterPlaced());
	for (const [, loadedScene] of loadedScenes) {
		if (loadedScene.module.pendingScript === undefined || (!isReady && isCharacterExpected())) continue;
		loadClientModule(loadedScene.module);
		if (loadedScene === currentScene) playback.restartCues();
	}
	if (!isReady) return;
	spawnDeadline = undefined;
	playback.retryFailedHooks();
}
