// Roblox adds default scripts to every place, and the simulator does not. These are the instances that games expect from them.

export const ROBLOX_SCRIPTS_FEATURE = "the scripts that Roblox adds to a place";

/** A key in the `values` of a stub for one of Roblox's modules. Such a stub gets the global `notSimulated`. */
export const IS_STUB_KEY = "#IsStandIn";

/** Each row is a pattern for the parent's full name, and the names of its children. */
const DEFAULT_CHILD_NAMES = [
	["PlayerScripts$", "BubbleChat ChatScript PlayerScriptsLoader RbxCharacterSounds"],
	["PlayerModule$", "CommonUtils"],
	[
		"PlayerModule%.CameraModule$",
		"BaseCamera CameraInput CameraUtils ClassicCamera MouseLockController ZoomController",
	],
	[
		"PlayerModule%.ControlModule$",
		"BaseCharacterController ClickToMoveController DynamicThumbstick Gamepad Keyboard",
	],
	["PlayerGui$", "BubbleChat Chat Freecam"],
	["^ReplicatedStorage$", "DefaultChatSystemChatEvents"],
	["^ServerScriptService$", "ChatServiceRunner"],
	["^Stats$", "Network PerformanceStats"],
	["^Chat$", "ChatModules ChatLocalization ChatScript ClientChatModules"],
];

export function isCreatedByRoblox(parentPath: string, childName: string): boolean {
	return DEFAULT_CHILD_NAMES.some(
		([pattern, names]) => parentPath.find(pattern)[0] !== undefined && names.split(" ").includes(childName),
	);
}
