// Screen queries, Roblox's built-in menus, and GUI properties that are newer than the reflection database.
import { addDefaultCommands } from "../../cloud/chat/commands";
import { createColor3 } from "../../datatypes/colors";
import { Enums, findEnum } from "../../datatypes/enums";
import { createVector2 } from "../../datatypes/vectors";
import { registerBehaviour } from "../../instances/behaviour";
import { toInstance, toInstances } from "../../instances/proxy";
import { createNode } from "../../instances/tree";
import type { Node } from "../../object-model";

const DEFAULT_ONE = { default: 1 };
const DEFAULT_TRUE = { default: true };

registerBehaviour("GuiService", {
	properties: {
		PreferredTransparency: DEFAULT_ONE,
		IsWindows: DEFAULT_TRUE,
		ViewportDisplaySize: { default: findEnum("DisplaySize")?.FromName("Medium") },
	},
	methods: { GetGameplayPausedNotificationEnabled: () => true, GetInspectMenuEnabled: () => true },
	inert: [
		"AddSelectionParent",
		"AddSelectionTuple",
		"RemoveSelectionGroup",
		"InspectPlayerFromHumanoidDescription",
		"InspectPlayerFromUserId",
	],
});

function containsPoint(object: Node, x: number, y: number): boolean {
	const { AbsolutePosition: position, AbsoluteSize: size, Visible } = toInstance<GuiObject>(object);
	return Visible && x >= position.X && y >= position.Y && x < position.X + size.X && y < position.Y + size.Y;
}

registerBehaviour("BasePlayerGui", {
	methods: {
		GetGuiObjectsAtPosition: (gui, x, y) =>
			toInstances(gui.getDescendants().filter((node) => node.isA("GuiObject") && containsPoint(node, x, y))),
	},
});

registerBehaviour("PlayerGui", {
	properties: { CurrentScreenOrientation: { default: Enums.ScreenOrientation.LandscapeLeft } },
	methods: { GetTopbarTransparency: () => 0.5 },
	inert: ["SetTopbarTransparency"],
	hasInertEvents: true,
});

for (const className of ["TextLabel", "TextButton"] as const)
	registerBehaviour(className, { properties: { LocalizedText: { get: (node) => node.readProperty("Text") } } });

registerBehaviour("ScrollingFrame", {
	methods: { GetScrollVelocity: () => createVector2() },
	inert: ["ResetScrollVelocity"],
});
registerBehaviour("UIGridStyleLayout", { inert: ["ApplyLayout", "SetCustomSortFunction"] });
registerBehaviour("UIGradient", { properties: { Scale: DEFAULT_ONE } });
registerBehaviour("UIStroke", { properties: { ZIndex: DEFAULT_ONE } });
registerBehaviour("UIShadow", { properties: { Enabled: DEFAULT_TRUE } });
registerBehaviour("Decal", {
	properties: { UVScale: { default: createVector2(1, 1) }, EmissiveTint: { default: createColor3(1, 1, 1) } },
});
registerBehaviour("WireframeHandleAdornment", { inert: ["AddLine", "AddLines", "AddPath", "AddText", "Clear"] });

const CHAT_CONFIGURATIONS = [
	"ChatWindowConfiguration",
	"ChatInputBarConfiguration",
	"BubbleChatConfiguration",
	"ChannelTabsConfiguration",
];

registerBehaviour("TextChatService", {
	createLazyChild: (service, name) => {
		if (name === "TextChatCommands" && service.readProperty<boolean>("CreateDefaultCommands"))
			return addDefaultCommands(createNode(service.world, "Folder", name, service));
		return CHAT_CONFIGURATIONS.includes(name) ? createNode(service.world, name, name, service) : undefined;
	},
});
registerBehaviour("TextChannel", { callbacks: ["OnIncomingMessage"] });
registerBehaviour("ChatWindowConfiguration", {
	methods: {
		DeriveNewMessageProperties: (node) => toInstance(createNode(node.world, "ChatWindowMessageProperties")),
	},
});
registerBehaviour("CaptureService", {
	inert: ["PromptSaveCapturesToGallery", "PromptShareCapture"],
	hasInertEvents: true,
});
