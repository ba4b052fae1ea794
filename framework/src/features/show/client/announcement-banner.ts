// Displays announcements on a client on which no script of the game has connected to Show.onCue.
import { Players } from "@rbxts/services";

import { getServerTime } from "../../../core/clock";
import { countCharacters } from "../../../core/text";
import { BOLD_FONT, COLORS, PANEL_CORNER_RADIUS, SCREEN_MARGIN, SEEK_BAR_HEIGHT } from "../../../ui/theme";
import { ANNOUNCEMENT_CUE_NAME, cueFired } from "../cues";
import { hasGameListener, startWatchingCues } from "./cues";

const GUI_NAME = "ShowrunnerAnnouncement";
/** Above a start screen, and below the console. */
const DISPLAY_ORDER = 999;
const MAX_WIDTH = 640;
const HEIGHT = 72;
const MAX_TEXT_SIZE = 24;
const MIN_DISPLAY_SECONDS = 5;
const DISPLAY_SECONDS_PER_CHARACTER = 0.05;

/** The first text is being displayed. */
const queuedTexts: string[] = [];

function createBanner(text: string): ScreenGui {
	const gui = new Instance("ScreenGui");
	gui.Name = GUI_NAME;
	gui.ResetOnSpawn = false;
	gui.DisplayOrder = DISPLAY_ORDER;
	gui.AutoLocalize = false;
	const label = new Instance("TextLabel", gui);
	label.AnchorPoint = new Vector2(0.5, 0);
	label.Position = new UDim2(0.5, 0, 0, SEEK_BAR_HEIGHT + 2 * SCREEN_MARGIN);
	label.Size = new UDim2(1, -2 * SCREEN_MARGIN, 0, HEIGHT);
	label.BackgroundColor3 = COLORS.panel;
	label.TextColor3 = COLORS.text;
	label.FontFace = BOLD_FONT;
	label.TextScaled = true;
	label.Text = text;
	new Instance("UICorner", label).CornerRadius = PANEL_CORNER_RADIUS;
	new Instance("UISizeConstraint", label).MaxSize = new Vector2(MAX_WIDTH, HEIGHT);
	new Instance("UITextSizeConstraint", label).MaxTextSize = MAX_TEXT_SIZE;
	const padding = new Instance("UIPadding", label);
	const inset = new UDim(0, SCREEN_MARGIN);
	[padding.PaddingLeft, padding.PaddingRight, padding.PaddingTop, padding.PaddingBottom] = [
		inset,
		inset,
		inset,
		inset,
	];
	return gui;
}

function displayQueuedTexts(): void {
	for (; !queuedTexts.isEmpty(); queuedTexts.shift()) {
		const gui = createBanner(queuedTexts[0]);
		gui.Parent = Players.LocalPlayer.FindFirstChildOfClass("PlayerGui");
		task.wait(MIN_DISPLAY_SECONDS + DISPLAY_SECONDS_PER_CHARACTER * countCharacters(queuedTexts[0]));
		gui.Destroy();
	}
}

/** `isJoining` is false if this client was present when its server received the first announcement, which may be late. */
export function startAnnouncementBanner(isJoining: boolean): void {
	cueFired.Connect((name, data) => {
		if (name !== ANNOUNCEMENT_CUE_NAME || hasGameListener() || !typeIs(data, "table")) return;
		const { text } = data as { text?: unknown };
		if (typeIs(text, "string") && queuedTexts.push(text) === 1) displayQueuedTexts();
	});
	startWatchingCues(isJoining ? getServerTime() : 0);
}
