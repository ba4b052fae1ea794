// The sequencer's signals. They are RBXScriptSignals, as scenes written for Roblox's EventSequencer expect.
import { RunService } from "@rbxts/services";

import { throwUsageError } from "../../core/errors";
import type { Side } from "../../scene/layout";

type SceneSignal = RBXScriptSignal<(sceneName: string) => void>;

interface SceneEvent {
	signal: SceneSignal;
	fire: (sceneName: string) => void;
}

function createSceneEvent(name: string, side: Side): SceneEvent {
	const bindable = new Instance("BindableEvent");
	const firesOnThisSide = side === "Server" ? RunService.IsServer() : RunService.IsClient();
	const hint = side === "Server" ? "the server. Connect it in a Script." : "clients. Connect it in a LocalScript.";
	// On the wrong side, any use throws, because a connection would silently never fire.
	const throwingSignal = setmetatable(
		{},
		{ __index: () => () => throwUsageError("WrongSide", `${name} only fires on ${hint}`) },
	) as SceneSignal;
	return { signal: firesOnThisSide ? bindable.Event : throwingSignal, fire: (sceneName) => bindable.Fire(sceneName) };
}

export const clientEndingWarning = createSceneEvent("onSceneEndingWarningForClient", "Client");
export const serverEndingWarning = createSceneEvent("onSceneEndingWarningForServer", "Server");
export const sceneLoaded = createSceneEvent("onSceneLoadedForClient", "Client");
export const clientStarted = createSceneEvent("onSceneStartedForClient", "Client");
export const serverStarted = createSceneEvent("onSceneStartedForServer", "Server");
export const orchestrationFinished = createSceneEvent("onOrchestrationFinished", "Server");

const cueStartedBindable = new Instance("BindableEvent");

export const cueStarted = {
	signal: cueStartedBindable.Event as RBXScriptSignal<(sceneName: string, cue: string) => void>,
	fire: (sceneName: string, cue: string): void => cueStartedBindable.Fire(sceneName, cue),
};

export const SCENE_SIGNALS = {
	/**
	 * Client. Fires with the scene's name once its environment is loaded and the character is placed. With a grace
	 * period, that is 4 seconds before the scene starts.
	 * @example
	 * Showrunner.Sequencer.onSceneLoadedForClient:Connect(function(sceneName) print(sceneName, "loaded") end)
	 */
	onSceneLoadedForClient: sceneLoaded.signal,
	/**
	 * Client. Fires with the scene's name when it starts to play: at time 0, or at the current time for a late joiner.
	 * @example
	 * Showrunner.Sequencer.onSceneStartedForClient:Connect(function(sceneName) print(sceneName, "started") end)
	 */
	onSceneStartedForClient: clientStarted.signal,
	/**
	 * Server. Fires with the scene's name when it starts to play.
	 * @example
	 * Showrunner.Sequencer.onSceneStartedForServer:Connect(function(sceneName) print(sceneName, "started") end)
	 */
	onSceneStartedForServer: serverStarted.signal,
	/**
	 * Client. Fires with the scene's name shortly before it ends. `setSceneWarningTime` sets how long before.
	 * @example
	 * Showrunner.Sequencer.onSceneEndingWarningForClient:Connect(function(sceneName) print(sceneName, "is ending") end)
	 */
	onSceneEndingWarningForClient: clientEndingWarning.signal,
	/**
	 * Server. Fires with the scene's name shortly before it ends. `setSceneWarningTime` sets how long before.
	 * @example
	 * Showrunner.Sequencer.onSceneEndingWarningForServer:Connect(function(sceneName) print(sceneName, "is ending") end)
	 */
	onSceneEndingWarningForServer: serverEndingWarning.signal,
	/**
	 * Server. Fires with the scene's name after it has played to its end and its cues are cleaned up. It does not fire
	 * for a scene that is replaced or unloaded earlier.
	 * @example
	 * Showrunner.Sequencer.onOrchestrationFinished:Connect(function(sceneName)
	 * 	if sceneName == "Opening" then Showrunner.Sequencer.loadScene("Finale") end
	 * end)
	 */
	onOrchestrationFinished: orchestrationFinished.signal,
	/**
	 * Both sides. Fires with the scene's name and a description of the cue when a cue starts on time on this side. It
	 * does not fire for a cue that a join or seek has passed by more than a second.
	 * @example
	 * Showrunner.Sequencer.onCueStarted:Connect(function(sceneName, cue) print(sceneName, cue) end)
	 */
	onCueStarted: cueStarted.signal,
};
