// GUI, input and effect classes. Nothing is rendered and there is no user input, so most members are no-ops.
import { IDENTITY } from "../../datatypes/cframe";
import { checkType } from "../../datatypes/define";
import { checkEnumArgument, Enums } from "../../datatypes/enums";
import { fontFromEnum } from "../../datatypes/layout";
import { createVector2 } from "../../datatypes/vectors";
import { registerBehaviour } from "../../instances/behaviour";
import { toInstance } from "../../instances/proxy";
import { createNode } from "../../instances/tree";
import type { Node } from "../../object-model";
import { DESKTOP_SCREEN_SIZE } from "../geometry/workspace";

const ZERO_VECTOR2 = createVector2();
const GLYPH_WIDTH_RATIO = 0.5;

function getViewportSize(node: Node): Vector2 {
	return (
		node.world
			.getService("Workspace")
			.readProperty<Node | undefined>("CurrentCamera")
			?.readProperty<Vector2>("ViewportSize") ?? DESKTOP_SCREEN_SIZE
	);
}

function resolveUDim2({ X, Y }: UDim2, parentSize: Vector2): Vector2 {
	return createVector2(X.Scale * parentSize.X + X.Offset, Y.Scale * parentSize.Y + Y.Offset);
}

/** Uses only Size, Position and AnchorPoint: layouts and constraints are ignored. */
function getBounds(node: Node): [position: Vector2, size: Vector2] {
	if (node.isA("ScreenGui")) return [ZERO_VECTOR2, getViewportSize(node)];
	if (node.isA("PluginGui")) return [ZERO_VECTOR2, node.readProperty<Vector2>("AbsoluteSize")];
	if (node.isA("SurfaceGui")) return [ZERO_VECTOR2, node.readProperty<Vector2>("CanvasSize")];
	const container = node.findAncestor((ancestor) => ancestor.isA("GuiBase2d"));
	if (!node.isA("GuiObject") || container === undefined) return [ZERO_VECTOR2, ZERO_VECTOR2];
	const [origin, parentSize] = getBounds(container);
	const size = resolveUDim2(node.readProperty("Size"), parentSize);
	return [
		origin
			.add(resolveUDim2(node.readProperty("Position"), parentSize))
			.sub(node.readProperty<Vector2>("AnchorPoint").mul(size)),
		size,
	];
}

/** Estimates the bounds of `text` from an average glyph width. */
function measureText(text: string, size: number, width = math.huge): Vector2 {
	const length = ((utf8.len(text)[0] as number | undefined) ?? text.size()) * size * GLYPH_WIDTH_RATIO;
	return createVector2(math.min(length, width), size * math.max(1, math.ceil(length / width)));
}

registerBehaviour("GuiBase2d", {
	properties: {
		AbsolutePosition: { get: (node) => getBounds(node)[0] },
		AbsoluteSize: { get: (node) => getBounds(node)[1] },
		AbsoluteRotation: { default: 0 },
	},
	hasInertEvents: true,
});

for (const className of ["TextLabel", "TextButton", "TextBox"] as const) {
	registerBehaviour(className, {
		properties: {
			Font: {
				onChanged: (node) => {
					if (node.readProperty("Font") !== Enums.Font.Unknown)
						node.writeProperty("FontFace", fontFromEnum(node.readProperty("Font")));
				},
				default: Enums.Font.Legacy,
			},
			ContentText: {
				get: (node) =>
					node.readProperty<boolean>("RichText")
						? node.readProperty<string>("Text").gsub("<[^>]*>", "")[0]
						: node.readProperty("Text"),
			},
			TextBounds: { get: (node) => measureText(node.readProperty("Text"), node.readProperty("TextSize")) },
			TextFits: { default: true },
		},
	});
}

registerBehaviour("TextBox", {
	methods: { IsFocused: () => false },
	inert: ["CaptureFocus", "ReleaseFocus"],
	hasInertEvents: true,
});
registerBehaviour("TextService", {
	methods: {
		GetTextSize: (_, text, size, _font, frameSize) =>
			measureText(text, size, frameSize.X > 0 ? frameSize.X : undefined),
		GetTextBoundsAsync: (_, { Text, Size, Width }) => measureText(Text, Size, Width > 0 ? Width : undefined),
		GetTextSizeOffsetAsync: () => 0,
	},
});
registerBehaviour("UIGridStyleLayout", { properties: { AbsoluteContentSize: { default: ZERO_VECTOR2 } } });
registerBehaviour("UIPageLayout", {
	properties: { CurrentPage: { get: (layout) => layout.parent?.findChildOfClass("GuiObject") } },
	inert: ["JumpTo", "JumpToIndex", "Next", "Previous"],
	hasInertEvents: true,
});
registerBehaviour("ScrollingFrame", {
	properties: {
		AbsoluteCanvasSize: { default: ZERO_VECTOR2 },
		AbsoluteWindowSize: { get: (node) => getBounds(node)[1] },
	},
});
registerBehaviour("ImageLabel", { properties: { IsLoaded: { default: true } } });
registerBehaviour("ImageButton", { properties: { IsLoaded: { default: true } } });

function createHiddenCoreGuis(): Set<EnumItem> {
	return new Set();
}

function createCoreSettings(service: Node): Map<string, unknown> {
	const settings = new Map<string, unknown>();
	for (const name of ["ChatActive", "TopbarEnabled", "PointsNotificationsActive", "BadgesNotificationsActive"])
		settings.set(name, true);
	for (const change of ["Blocked", "Unblocked", "Friended", "Unfriended", "Muted", "Unmuted"])
		settings.set(`Player${change}Event`, toInstance(createNode(service.world, "BindableEvent")));
	return settings;
}

registerBehaviour("StarterGui", {
	methods: {
		GetCoreGuiEnabled: (node, coreGuiType) =>
			!node.getState(createHiddenCoreGuis).has(checkEnumArgument("CoreGuiType", coreGuiType)),
		SetCoreGuiEnabled: (node, coreGuiType, isEnabled) => {
			const selectedType = checkEnumArgument("CoreGuiType", coreGuiType);
			for (const item of selectedType.Name === "All" ? Enums.CoreGuiType.GetEnumItems() : [selectedType]) {
				if (isEnabled) node.getState(createHiddenCoreGuis).delete(item);
				else node.getState(createHiddenCoreGuis).add(item);
			}
		},
	},
	untypedMethods: {
		SetCore: (node, name: string, value: unknown) => {
			node.getState(createCoreSettings).set(checkType(name, "string", "SetCore"), value);
		},
		GetCore: (node, name: string) =>
			node.getState(createCoreSettings).get(name) ?? (name === "GetBlockedUserIds" ? [] : undefined),
	},
});

registerBehaviour("GuiService", {
	properties: { MenuIsOpen: { default: false }, ReducedMotionEnabled: { default: false } },
	methods: {
		GetGuiInset: () => $tuple(createVector2(0, 58), ZERO_VECTOR2),
		IsTenFootInterface: () => false,
		GetEmotesMenuOpen: () => false,
	},
	inert: [
		"Select",
		"SetEmotesMenuOpen",
		"SetInspectMenuEnabled",
		"SetGameplayPausedNotificationEnabled",
		"CloseInspectMenu",
	],
	hasInertEvents: true,
});

const DEFAULT_FALSE = { default: false };

registerBehaviour("UserInputService", {
	properties: {
		KeyboardEnabled: { default: true },
		MouseEnabled: { default: true },
		MouseIconEnabled: { default: true },
		TouchEnabled: DEFAULT_FALSE,
		GamepadEnabled: DEFAULT_FALSE,
		VREnabled: DEFAULT_FALSE,
		AccelerometerEnabled: DEFAULT_FALSE,
		GyroscopeEnabled: DEFAULT_FALSE,
		OnScreenKeyboardVisible: DEFAULT_FALSE,
	},
	methods: {
		GetLastInputType: () => Enums.UserInputType.MouseMovement,
		GetMouseLocation: () => ZERO_VECTOR2,
		GetMouseDelta: () => ZERO_VECTOR2,
		GetConnectedGamepads: () => [],
		GetGamepadConnected: () => false,
		GetKeysPressed: () => [],
		IsKeyDown: () => false,
		IsMouseButtonPressed: () => false,
		IsGamepadButtonDown: () => false,
	},
	inert: ["GetFocusedTextBox"],
	hasInertEvents: true,
});

registerBehaviour("VRService", { properties: { VREnabled: DEFAULT_FALSE }, hasInertEvents: true });
registerBehaviour("Mouse", {
	properties: { Hit: { default: IDENTITY }, X: { default: 0 }, Y: { default: 0 } },
	hasInertEvents: true,
});
registerBehaviour("ReplicatedFirst", { inert: ["RemoveDefaultLoadingScreen"] });
registerBehaviour("LocalizationService", {
	properties: { RobloxLocaleId: { default: "en-us" }, SystemLocaleId: { default: "en-us" } },
});
registerBehaviour("Trail", { inert: ["Clear"] });
registerBehaviour("Beam", { inert: ["SetTextureOffset"] });
registerBehaviour("ProximityPrompt", { inert: ["InputHoldBegin", "InputHoldEnd"] });

for (const className of [
	"GuiObject",
	"GuiButton",
	"ClickDetector",
	"ProximityPrompt",
	"ProximityPromptService",
	"Explosion",
	"MarketplaceService",
] as const) {
	registerBehaviour(className, { hasInertEvents: true });
}
