// This machine's Playback, and access to the current scene's environments.
import { Workspace } from "@rbxts/services";

import type { Condition } from "../../../async/condition";
import { pollUntil } from "../../../core/clock";
import { throwUsageError } from "../../../core/errors";
import type { Side } from "../../../scene/layout";
import { findRequiringScene } from "../cues/top-level";
import { isInlineMode } from "./environments";
import type { LoadedScene } from "./loaded-scene";
import type { Playback } from "./playback";

/** How long to wait for a scene when none is scheduled, because scripts start in an undefined order. */
const FIRST_SCENE_TIMEOUT_SECONDS = 3;
/** How long to wait for a scene that is due and still replicating. */
const SCENE_CHANGE_TIMEOUT_SECONDS = 120;
/**
 * How long a scene module's top level waits for its own scene. A module runs only once, so a timeout would leave the
 * scene without cues. The value therefore exceeds any plausible hold or countdown.
 */
const OWN_SCENE_TIMEOUT_SECONDS = 30 * 86400;

let currentPlayback: Playback | undefined;
/** Created by the first wait, so that most clients never load its module. */
let sceneChanged: Condition | undefined;

export function setCurrentPlayback(playback: Playback): void {
	currentPlayback = playback;
	playback.onScheduleChanged = () => sceneChanged?.notifyAll();
}

/** Returns nil until the server has started the sequencer. */
export function findCurrentPlayback(): Playback | undefined {
	return currentPlayback;
}

function waitForCurrentScene(): LoadedScene | undefined {
	// The top level of a scene's module runs before that scene starts, and refers to that scene's environment.
	const requiringScene = findRequiringScene();
	const findScene = (): LoadedScene | undefined => {
		const playback = findCurrentPlayback();
		const loadedScene = playback?.getCurrentScene();
		if (requiringScene !== undefined) return loadedScene?.scene === requiringScene ? loadedScene : undefined;
		return playback?.isSceneChangePending() === true ? undefined : loadedScene;
	};
	const waitForScene = (timeoutSeconds: number): LoadedScene | undefined => {
		if (findScene() === undefined) {
			sceneChanged ??= new (import("../../../async/condition").expect().Condition)();
			sceneChanged.waitUntil(timeoutSeconds, () => findScene() !== undefined);
		}
		return findScene();
	};
	if (requiringScene !== undefined) return waitForScene(OWN_SCENE_TIMEOUT_SECONDS);
	const loadedScene = waitForScene(FIRST_SCENE_TIMEOUT_SECONDS);
	return (
		loadedScene ??
		(findCurrentPlayback()?.isSceneChangePending() === true
			? waitForScene(SCENE_CHANGE_TIMEOUT_SECONDS)
			: undefined)
	);
}

/** Returns the current scene's environment for `side`. Yields while the scene is loading. */
export function waitForEnvironment(side: Side, callName: string): Folder {
	const loadedScene =
		isInlineMode() && findCurrentPlayback()?.getCurrentScene() === undefined ? undefined : waitForCurrentScene();
	if (loadedScene?.isInline ?? isInlineMode())
		throwUsageError(
			"InvalidState",
			`${callName} cannot be used in Inline mode, which clones no Environment. Use the place's own instances.`,
		);
	if (loadedScene === undefined)
		throwUsageError(
			"NoScene",
			`${callName} was called while no scene is loaded. Call it from a scene's OnSetup, or after loadScene.`,
		);
	const environment = side === "Server" ? loadedScene.serverEnvironment : loadedScene.clientEnvironment;
	if (environment === undefined)
		throwUsageError(
			"InvalidScene",
			`${callName}: scene "${loadedScene.name}" has no Environment.${side} folder. Add one.`,
		);
	pollUntil(FIRST_SCENE_TIMEOUT_SECONDS, () => (environment.IsDescendantOf(Workspace) ? environment : undefined));
	return environment as Folder;
}
