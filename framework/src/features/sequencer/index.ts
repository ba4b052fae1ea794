// The sequencer's public API: a superset of Roblox's EventSequencer.
import { RunService } from "@rbxts/services";

import { getServerTime } from "../../core/clock";
import {
	checkSeconds,
	rejectColonCall,
	requireClient,
	requireServerCall,
	throwInvalidArgument,
} from "../../core/errors";
import { lazyImport } from "../../core/lazy";
import type { Outcome } from "../../core/outcome";
import type { Permissions } from "../../net/permissions";
import { createSchema } from "./cues/schema";
import { SCENE_SIGNALS } from "./events";
import { setInlineMode } from "./playback/environments";
import { waitForEnvironment, findCurrentPlayback } from "./playback/current-scene";
import type { ControlRefusal, ControlRequest } from "./remotes";
import type { SceneStatus, Schema } from "./types";

const commands = lazyImport(() => import("./server/commands"));
const seekBarAccess = lazyImport(() => import("./server/seek-bar-access"));
const parsing = lazyImport(() => import("../../core/parsing"));
const options = lazyImport(() => import("../../core/options"));
const remotes = lazyImport(() => import("./remotes"));

function checkServerCall(functionName: string, firstArgument?: unknown): void {
	requireServerCall(firstArgument, Sequencer, `EventSequencer.${functionName}`);
}

export const Sequencer = {
	/**
	 * Both sides. Creates the object that a scene's Client or Server module fills in and returns. Does not yield.
	 * @returns A new schema without hooks.
	 * @example
	 * local Schema = Showrunner.Sequencer.createSchema()
	 * Schema.OnRun = function() Schema:audio({ StartTime = 0, SoundId = 1234567 }) end
	 */
	createSchema: (): Schema => createSchema(),

	/**
	 * Server. Loads a scene, replacing the current one. If the scene does not exist or is invalid, it throws and
	 * changes nothing. Does not yield.
	 * @param sceneName The name of a scene in the SequencerScenes folder of ServerStorage or ReplicatedStorage, or of
	 * one tagged SequencerScene.
	 * @param startTime The scene time at which to start immediately, in seconds. If nil, the scene starts at 0 after a
	 * grace period of 5 seconds (none in Inline mode).
	 * @example
	 * Showrunner.Sequencer.loadScene("Opening")
	 */
	loadScene: (sceneName: string, startTime?: number): void => {
		checkServerCall("loadScene", sceneName);
		commands().loadScene(
			sceneName,
			startTime === undefined ? undefined : checkSeconds(startTime, "The start time for loadScene"),
		);
	},

	/**
	 * Server. Ends the current scene, if any, and removes its environment. The place's own lighting and spawns are
	 * restored, and characters are not moved. Does not yield.
	 * @example
	 * Showrunner.Sequencer.loadScene("Opening", 0)
	 * Showrunner.Sequencer.unloadScene()
	 */
	unloadScene: (): void => {
		checkServerCall("unloadScene");
		commands().findSequencer()?.unload();
	},

	/**
	 * Server. Moves the current scene to a time, and runs OnRun again. A finished scene restarts from OnSetup. Throws
	 * if no scene is loaded. Does not yield.
	 * @param time The scene time in seconds. It is clamped to the scene's length.
	 * @example
	 * Showrunner.Sequencer.loadScene("Opening", 0)
	 * Showrunner.Sequencer.seek(12.5)
	 */
	seek: (time: number): void => {
		checkServerCall("seek", time);
		commands().seek(checkSeconds(time, "The time for seek"));
	},

	/**
	 * Server. Pauses the current scene on the server and all clients. Throws if no scene is loaded. Does not yield.
	 * @example
	 * Showrunner.Sequencer.loadScene("Opening", 0)
	 * Showrunner.Sequencer.pause()
	 */
	pause: (): void => {
		checkServerCall("pause");
		commands().setPaused(true);
	},

	/**
	 * Server. Resumes a paused scene. Throws if no scene is loaded. Does not yield.
	 * @example
	 * Showrunner.Sequencer.loadScene("Opening", 0)
	 * Showrunner.Sequencer.pause()
	 * Showrunner.Sequencer.resume()
	 */
	resume: (): void => {
		checkServerCall("resume");
		commands().setPaused(false);
	},

	/**
	 * Server. Sets how long before a scene's end the two ending-warning signals fire. Does not yield.
	 * @param seconds The lead time, 0 or more. The initial value is 3.
	 * @example
	 * Showrunner.Sequencer.setSceneWarningTime(10)
	 */
	setSceneWarningTime: (seconds: number): void => {
		checkServerCall("setSceneWarningTime", seconds);
		const warningTime = checkSeconds(seconds, "The time for setSceneWarningTime");
		commands().startSequencer().setWarningTime(warningTime);
	},

	/**
	 * Server. Sets which players get the seek bar and may call `requestControl`. In Studio, every player may. Does not
	 * yield.
	 * @param permissions The places, users and group ranks that are permitted. It replaces the previous permissions.
	 * @example
	 * Showrunner.Sequencer.setSeekingPermissions({ placeIDs = { game.PlaceId }, userIDs = { player.UserId } })
	 */
	setSeekingPermissions: (permissions: Permissions): void => {
		checkServerCall("setSeekingPermissions", permissions);
		commands().setPermissions(permissions);
	},

	/**
	 * Server. Hides or shows the seek bar for all permitted players. `requestControl` is not affected. Does not yield.
	 * @param isEnabled Whether permitted players get the seek bar. The initial value is true.
	 * @example
	 * Showrunner.Sequencer.setSeekBarEnabled(false)
	 */
	setSeekBarEnabled: (isEnabled: boolean): void => {
		checkServerCall("setSeekBarEnabled", isEnabled);
		if (!typeIs(isEnabled, "boolean"))
			throwInvalidArgument("The argument of setSeekBarEnabled", "true or false", isEnabled);
		seekBarAccess().setSeekBarEnabled(isEnabled);
	},

	/**
	 * Server. Turns Inline mode on or off, overriding the model's Inline value. In Inline mode, scenes play in the
	 * place as it is, and no Environment is cloned. Call it before the first `loadScene`. Does not yield.
	 * @param isInline Whether scenes load in Inline mode.
	 * @example
	 * Showrunner.Sequencer.setInlineMode(true)
	 */
	setInlineMode: (isInline: boolean): void => {
		checkServerCall("setInlineMode", isInline);
		if (!typeIs(isInline, "boolean"))
			throwInvalidArgument("The argument of setInlineMode", "true or false", isInline);
		setInlineMode(isInline);
	},

	/**
	 * Both sides. Returns this side's clone of the current scene's Environment.Client or Environment.Server. Yields
	 * while the scene is loading. Throws in Inline mode, if the scene has no such folder, or if no scene loads within 3
	 * seconds.
	 * @returns The Folder in Workspace.ScenesClient or Workspace.ScenesServer.
	 * @example
	 * -- Scene module
	 * Schema.OnSetup = function()
	 * 	local set = Sequencer.getCurrentSceneEnvironment()
	 * 	set.Lamp.Transparency = 0.5
	 * end
	 */
	getCurrentSceneEnvironment: <T extends Folder = Folder>(): T =>
		waitForEnvironment(RunService.IsServer() ? "Server" : "Client", "getCurrentSceneEnvironment") as T,

	/**
	 * Client. Returns the server's clone of the current scene's Environment.Server. It yields and throws in the same
	 * cases as `getCurrentSceneEnvironment`.
	 * @returns The Folder in Workspace.ScenesServer.
	 * @example
	 * -- Scene module
	 * Schema.OnSetup = function()
	 * 	print(Sequencer.getCurrentServerEnvironmentFromClient():GetFullName())
	 * end
	 */
	getCurrentServerEnvironmentFromClient: <T extends Folder = Folder>(): T =>
		waitForEnvironment("Server", "getCurrentServerEnvironmentFromClient") as T,

	/**
	 * Both sides. Returns whether a scene has been loaded and has not started to play. Does not yield.
	 * @returns True during the grace period, and while a client waits for the scene.
	 * @example
	 * print(Showrunner.Sequencer.isLoadingScene())
	 */
	isLoadingScene: (): boolean => findCurrentPlayback()?.isLoading() ?? false,

	/**
	 * Both sides. Returns the current scene and its playback position. Does not yield.
	 * @returns The status, or nil if no scene is loaded.
	 * @example
	 * local status = Showrunner.Sequencer.getStatus()
	 * if status then print(status.scene, status.time, status.state) end
	 */
	getStatus: (): SceneStatus | undefined => findCurrentPlayback()?.getStatus(getServerTime()),

	/**
	 * Client. Asks the server to seek, pause, resume or load a scene, as the seek bar does. The player must be
	 * permitted by `setSeekingPermissions`. Yields.
	 * @param request The action, with `time` for "seek" or `scene` for "load".
	 * @returns `{ ok = true }`, or `{ ok = false, reason = ... }`.
	 * @example
	 * local result = Showrunner.Sequencer.requestControl({ action = "seek", time = 12 })
	 * if not result.ok then print(result.reason) end
	 */
	requestControl: (request: ControlRequest): Outcome<ControlRefusal> => {
		rejectColonCall(request, Sequencer, "EventSequencer.requestControl");
		requireClient("EventSequencer.requestControl");
		const parsers = {
			action: (action: unknown): unknown => parsing().coerceChoice(action, ["seek", "load", "pause", "resume"]),
			time: parsing().coerceSeconds,
			scene: options().keepValue,
		};
		return remotes().controlRemote.call(
			options().normalizeRequest(request, parsers, "EventSequencer.requestControl"),
		);
	},

	...SCENE_SIGNALS,
};
