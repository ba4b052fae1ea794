// The result of UserSettings(). Scenes read the graphics quality from it to scale their effects.
import { Enums } from "../../datatypes/enums";
import { registerBehaviour } from "../../instances/behaviour";
import { toInstance } from "../../instances/proxy";
import { createNode } from "../../instances/tree";
import type { World } from "../../object-model";

export function createUserSettings(world: World): Instance {
	const settings = createNode(world, "UserSettings");
	createNode(world, "UserGameSettings", "GameSettings", settings);
	return toInstance(settings);
}

registerBehaviour("UserSettings", {
	untypedMethods: { GetService: (node) => toInstance(node.children[0]), IsUserFeatureEnabled: () => false },
});
registerBehaviour("UserGameSettings", {
	properties: {
		SavedQualityLevel: { default: Enums.SavedQualitySetting.Automatic },
		MouseSensitivity: { default: 1 },
		GamepadCameraSensitivity: { default: 1 },
	},
	methods: {
		GetCameraYInvertValue: () => 1,
		GetOnboardingCompleted: () => true,
		InFullScreen: () => false,
		InStudioMode: (node) => node.world.isStudio,
	},
	inert: ["SetCameraYInvertVisible", "SetGamepadCameraSensitivityVisible", "SetOnboardingCompleted"],
	hasInertEvents: true,
});
