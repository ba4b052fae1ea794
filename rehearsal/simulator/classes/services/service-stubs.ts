// Stubs for members that places commonly call and that do not affect a show: analytics, haptics and invites.
import { Enums } from "../../datatypes/enums";
import { createRect } from "../../datatypes/layout";
import { throwError } from "../../host/errors";
import { registerBehaviour } from "../../instances/behaviour";
import type { Node } from "../../object-model";
import { DESKTOP_SCREEN_SIZE } from "../geometry/workspace";

const TOP_BAR_HEIGHT_PIXELS = 58;

registerBehaviour("AnalyticsService", {
	inert: [
		"FireCustomEvent",
		"FireEvent",
		"FireInGameEconomyEvent",
		"FireLogEvent",
		"FirePlayerProgressionEvent",
		"LogCustomEvent",
		"LogEconomyEvent",
		"LogFunnelStepEvent",
		"LogJourneyEvent",
		"LogOnboardingFunnelStepEvent",
		"LogProgressionCompleteEvent",
		"LogProgressionEvent",
		"LogProgressionFailEvent",
		"LogProgressionStartEvent",
	],
});

registerBehaviour("HapticService", {
	methods: { IsMotorSupported: () => false, IsVibrationSupported: () => false },
	inert: ["SetMotor"],
});

registerBehaviour("SocialService", {
	inert: ["PromptGameInvite"],
	events: ["GameInvitePromptClosed"],
});

registerBehaviour("GuiService", {
	properties: { TopbarInset: { default: createRect(0, 0, DESKTOP_SCREEN_SIZE.X, TOP_BAR_HEIGHT_PIXELS) } },
});
registerBehaviour("DataModel", {
	properties: {
		CreatorType: { default: Enums.CreatorType.User },
		RunService: { get: (node) => node.world.getService("RunService") },
	},
});

registerBehaviour("Camera", { methods: { GetRoll: () => 0 }, inert: ["SetRoll"] });
registerBehaviour("TextChatService", {
	inert: ["DisplayBubble"],
	callbacks: ["OnBubbleAdded", "OnChatWindowAdded", "OnIncomingMessage"],
});

/** Throws as in a place with HTTP requests disabled. The real place may enable them, so this is recorded as unsupported. */
function rejectHttpRequest({ world }: Node, url: unknown, methodName: string): never {
	if (!typeIs(url, "string")) throwError("Invalid request options");
	if (url.lower().find("^https?://")[0] === undefined) throwError(url === "" ? "Empty URL" : "URL must be http");
	const advice = `Supply the responses with universe:stubMethod("HttpService.${methodName}", function(...) end).`;
	world.context.problems.registerUnsupported("HTTP requests", advice, "request");
	world.context.problems.recordUnsupportedUse(world, "HTTP requests");
	return throwError("HTTP requests are not enabled. Enable via Experience Settings");
}

registerBehaviour("HttpService", {
	methods: {
		GetAsync: (node, url) => rejectHttpRequest(node, url, "GetAsync"),
		PostAsync: (node, url) => rejectHttpRequest(node, url, "PostAsync"),
		RequestAsync: (node, { Url }) => rejectHttpRequest(node, Url, "RequestAsync"),
	},
});
