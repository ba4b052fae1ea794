// A scene for the specs of individual cue types.
import { createFolder, createPart, SceneSetup } from "./scenes";

/**
 * Returns a scene whose client OnRun runs `body`, with the environment as `set` and `linear(seconds, ...)` for a
 * TweenInfo.
 */
export const createCueScene = (body: string): SceneSetup => ({
	environment: [
		createFolder("Client", createPart("Lamp", { className: "ParticleEmitter" }), {
			className: "Model",
			name: "Cart",
			children: [createPart("Wheel")],
		}),
	],
	client: `local function linear(...) return TweenInfo.new(..., Enum.EasingStyle.Linear, Enum.EasingDirection.In, select(2, ...)) end
			Schema.OnRun = function() local set = Sequencer.getCurrentSceneEnvironment() ${body} end`,
});

export const DECLARE_ENVIRONMENT = "local set = workspace.ScenesClient.Act;";
