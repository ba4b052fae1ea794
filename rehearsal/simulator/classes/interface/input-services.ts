// The input services. The simulated device is a desktop with an idle keyboard and mouse.
import { IDENTITY } from "../../datatypes/cframe";
import { checkType } from "../../datatypes/define";
import { checkEnumArgument, Enums } from "../../datatypes/enums";
import { createVector2, ZERO } from "../../datatypes/vectors";
import { throwError } from "../../host/errors";
import { registerBehaviour } from "../../instances/behaviour";
import { toInstance } from "../../instances/proxy";
import type { Node } from "../../object-model";
import { DESKTOP_SCREEN_SIZE } from "../geometry/workspace";

const FIRST_PRINTABLE_KEY_CODE = 33;
const LAST_PRINTABLE_KEY_CODE = 126;
const DEFAULT_PRIORITY = 2000;

function getKeyLabel(key: unknown): string {
	const { Name, Value } = checkEnumArgument("KeyCode", key);
	if (Name.find("^Button")[0] !== undefined || Name.find("^DPad")[0] !== undefined) return Name;
	return Value >= FIRST_PRINTABLE_KEY_CODE && Value <= LAST_PRINTABLE_KEY_CODE
		? string.char(Value).upper()
		: Name === "Space"
			? " "
			: "";
}

registerBehaviour("UserInputService", {
	properties: { MouseDeltaSensitivity: { default: 1 } },
	methods: {
		GamepadSupports: () => false,
		GetGamepadState: () => [],
		GetMouseButtonsPressed: () => [],
		GetNavigationGamepads: () => [],
		GetSupportedGamepadKeyCodes: () => [],
		GetUserCFrame: () => IDENTITY,
		IsNavigationGamepad: () => false,
		GetStringForKeyCode: (_, key) => getKeyLabel(key),
		// Only gamepad keys have images.
		GetImageForKeyCode: (_, key) => {
			const { Name } = checkEnumArgument("KeyCode", key);
			const isGamepadKey = ["^Button", "^DPad", "^Thumbstick"].some(
				(prefixPattern) => Name.find(prefixPattern)[0] !== undefined,
			);
			return isGamepadKey ? `rbxasset://textures/ui/Controls/DefaultController/${Name}.png` : "";
		},
	},
	inert: ["RecenterUserHeadCFrame", "SetNavigationGamepad"],
});

registerBehaviour("VRService", {
	methods: {
		GetTouchpadMode: () => Enums.VRTouchpadMode.Touch,
		GetUserCFrame: () => IDENTITY,
		GetUserCFrameEnabled: () => false,
	},
	inert: ["RecenterUserHeadCFrame", "RequestNavigation", "SetTouchpadMode"],
});
registerBehaviour("GamepadService", { inert: ["DisableGamepadCursor", "EnableGamepadCursor"], hasInertEvents: true });
registerBehaviour("HapticService", { untypedMethods: { GetMotor: () => 0 } });
registerBehaviour("HapticEffect", { inert: ["Play", "SetWaveformKeys", "Stop"], hasInertEvents: true });

interface ActionBinding {
	createTouchButton: boolean;
	priorityLevel: number;
	inputTypes: defined[];
	stackOrder: number;
}

function createActionBindings(): { byName: Map<string, ActionBinding>; count: number } {
	return { byName: new Map(), count: 0 };
}

function requireLocalScript({ world }: Node, methodName: string): void {
	if (world.side === "server" && !world.isEditor)
		throwError(`ContextActionService:${methodName} can only be called from a local script`);
}

function bindAction(
	node: Node,
	name: string,
	handler: unknown,
	hasButton: boolean,
	priority: number,
	...inputs: defined[]
): void {
	requireLocalScript(node, "BindAction");
	checkType(handler, "function", "BindAction");
	const bindings = node.getState(createActionBindings);
	const binding = {
		createTouchButton: hasButton,
		priorityLevel: priority,
		inputTypes: inputs,
		stackOrder: ++bindings.count,
	};
	bindings.byName.set(tostring(name), binding);
}

registerBehaviour("ContextActionService", {
	untypedMethods: {
		BindAction: (node, name: string, handler: unknown, hasButton: boolean, ...inputs: defined[]) =>
			bindAction(node, name, handler, hasButton, DEFAULT_PRIORITY, ...inputs),
		BindActionAtPriority: bindAction,
		UnbindAction: (node, name: string) => {
			node.getState(createActionBindings).byName.delete(tostring(name));
		},
		UnbindAllActions: (node) => node.getState(createActionBindings).byName.clear(),
		GetBoundActionInfo: (node, name: string) => ({ ...node.getState(createActionBindings).byName.get(name) }),
		GetAllBoundActionInfo: (node) => table.clone(node.getState(createActionBindings).byName),
		BindActivate: (node) => requireLocalScript(node, "BindActivate"),
		UnbindActivate: (node) => requireLocalScript(node, "UnbindActivate"),
		GetCurrentLocalToolIcon: () => "",
	},
	inert: ["GetButton", "SetDescription", "SetImage", "SetPosition", "SetTitle"],
	aliases: { BindActionToInputTypes: "BindAction" },
	hasInertEvents: true,
});

const IDLE_STATE_BY_ACTION_TYPE: Record<string, unknown> = { Bool: false, Direction1D: 0, Direction3D: ZERO };

registerBehaviour("InputAction", {
	untypedMethods: {
		GetState: (action) => IDLE_STATE_BY_ACTION_TYPE[action.readProperty<EnumItem>("Type").Name] ?? createVector2(),
	},
	hasInertEvents: true,
});

function getCameraCFrame({ world }: Node): CFrame {
	return (
		world.getService("Workspace").readProperty<Node | undefined>("CurrentCamera")?.readProperty<CFrame>("CFrame") ??
		IDENTITY
	);
}

registerBehaviour("Mouse", {
	properties: {
		Origin: { get: getCameraCFrame },
		UnitRay: {
			get: (mouse) =>
				toInstance<Workspace>(mouse.world.getService("Workspace")).CurrentCamera?.ViewportPointToRay(0, 0),
		},
		ViewSizeX: { default: DESKTOP_SCREEN_SIZE.X },
		ViewSizeY: { default: DESKTOP_SCREEN_SIZE.Y },
	},
	aliases: { keyDown: "KeyDown" },
});
registerBehaviour("ClickDetector", { aliases: { mouseClick: "MouseClick" } });

registerBehaviour("Camera", {
	methods: {
		GetLargestCutoffDistance: () => 0,
		GetPanSpeed: () => 0,
		GetTiltSpeed: () => 0,
		TiltUnits: () => true,
		Interpolate: (camera, cframe, focus, seconds) => {
			for (const argument of [cframe, focus]) checkType(argument, "CFrame", "Interpolate");
			camera.world.scheduler.runAfter(seconds, () => {
				camera.writeProperty("CFrame", cframe);
				camera.writeProperty("Focus", focus);
				camera.fireEvent("InterpolationFinished");
			});
		},
	},
	inert: ["PanUnits", "SetCameraPanMode", "ZoomToExtents"],
	events: ["InterpolationFinished"],
});

registerBehaviour("PlayerScripts", {
	inert: [
		"ClearComputerCameraMovementModes",
		"ClearComputerMovementModes",
		"ClearTouchCameraMovementModes",
		"ClearTouchMovementModes",
		"RegisterComputerCameraMovementMode",
		"RegisterComputerMovementMode",
		"RegisterTouchCameraMovementMode",
		"RegisterTouchMovementMode",
	],
});

for (const className of ["DragDetector", "UIDragDetector"] as const)
	registerBehaviour(className, { inert: ["SetDragStyleFunction"], hasInertEvents: true });
registerBehaviour("DragDetector", { inert: ["RestartDrag", "SetPermissionPolicyFunction"] });
registerBehaviour("Dialog", { methods: { GetCurrentPlayers: () => [] }, hasInertEvents: true });
for (const className of ["Handles", "ArcHandles", "HandleAdornment", "SkateboardPlatform"] as const)
	registerBehaviour(className, { hasInertEvents: true });
