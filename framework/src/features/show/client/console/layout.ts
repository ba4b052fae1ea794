// Computes the console's layout, in pixels. The screen is the safe area, which excludes the top bar and any notch.
import type { Rectangle } from "../../../../ui/layout";
import { SEEK_BAR_HEIGHT, SEEK_BAR_MAX_WIDTH, CONTROL_SPACING, SCREEN_MARGIN, ROW_HEIGHT } from "../../../../ui/theme";

export interface ScreenInfo {
	width: number;
	height: number;
	hasTouch: boolean;
	/** The chat window and its input bar. Nil while the chat is closed. */
	chat?: Rectangle;
}

export interface ConsoleLayout {
	/** The screen size that the layout was computed for. */
	screenSize: Vector2;
	launcher: Rectangle;
	panel: Rectangle;
	/** On a phone in landscape, the tabs are beside the panel, above the jump button. */
	sideTabs?: Rectangle;
	/** Whether the running order has its own column. */
	isWide: boolean;
	/** Whether the seek bar's scene list can overlap the launcher. */
	overlapsSeekBar: boolean;
}

/** The bottom corners that Roblox's thumbstick and jump button occupy. */
const TOUCH_CONTROL_SIZES = { phone: { width: 96, height: 100 }, tablet: { width: 176, height: 216 } };
const MAX_PHONE_SHORT_SIDE = 500;
/** In landscape, a touch in this fraction of the screen's width starts the thumbstick. */
const THUMBSTICK_WIDTH_FRACTION = 0.4;
const LAUNCHER_WIDTH = 176;
const MIN_PANEL_WIDTH = 300;
const ONE_COLUMN_WIDTH = 400;
const TWO_COLUMN_WIDTH = 700;
const MIN_PANEL_HEIGHT = 300;
const MIN_TWO_COLUMN_HEIGHT = 400;
const MAX_PANEL_HEIGHT = 520;
const SIDE_TABS_HEIGHT = 3 * ROW_HEIGHT + 4 * CONTROL_SPACING;
const SEEK_LIST_BOTTOM = SEEK_BAR_HEIGHT + 10 * (ROW_HEIGHT + CONTROL_SPACING);

interface Bounds {
	left: number;
	top: number;
	right: number;
	bottom: number;
}

/** Returns the part of `bounds` beside, below or above the chat that has the minimum size, or `bounds` if none has. */
function excludeChat(chat: Rectangle | undefined, bounds: Bounds, minWidth: number, minHeight: number): Bounds {
	if (chat === undefined) return bounds;
	const [chatRight, chatBottom] = [chat.x + chat.width, chat.y + chat.height];
	if (chatRight <= bounds.left || chat.x >= bounds.right || chatBottom <= bounds.top || chat.y >= bounds.bottom)
		return bounds;
	const candidates = [
		{ ...bounds, left: chatRight + SCREEN_MARGIN },
		{ ...bounds, right: chat.x - SCREEN_MARGIN },
		{ ...bounds, top: chatBottom + SCREEN_MARGIN },
		{ ...bounds, bottom: chat.y - SCREEN_MARGIN },
	];
	return (
		candidates.find(({ left, top, right, bottom }) => right - left >= minWidth && bottom - top >= minHeight) ??
		bounds
	);
}

/** Returns a rectangle in the bottom right corner of `bounds`, clamped to their size. */
function alignBottomRight({ left, top, right, bottom }: Bounds, maxWidth: number, maxHeight: number): Rectangle {
	const [width, height] = [math.min(maxWidth, right - left), math.min(maxHeight, bottom - top)];
	return { x: right - width, y: bottom - height, width, height };
}

export function computeLayout({ width, height, hasTouch, chat }: ScreenInfo): ConsoleLayout {
	const isPhone = math.min(width, height) <= MAX_PHONE_SHORT_SIDE;
	const touchControls = hasTouch ? TOUCH_CONTROL_SIZES[isPhone ? "phone" : "tablet"] : undefined;
	const screenBounds = {
		left: SCREEN_MARGIN,
		top: SCREEN_MARGIN,
		right: width - SCREEN_MARGIN,
		bottom: height - SCREEN_MARGIN,
	};
	const aboveTouchControls = { ...screenBounds, bottom: height - (touchControls?.height ?? SCREEN_MARGIN) };
	const isLandscapeTouch = touchControls !== undefined && width > height;
	const hasSideTabs = isLandscapeTouch && aboveTouchControls.bottom - SCREEN_MARGIN < MIN_TWO_COLUMN_HEIGHT;
	// On such a screen, the only free area is the strip above the jump button.
	const launcherWidth = hasSideTabs ? touchControls.width - SCREEN_MARGIN : LAUNCHER_WIDTH;
	const launcher = alignBottomRight(
		excludeChat(chat, aboveTouchControls, launcherWidth, ROW_HEIGHT),
		launcherWidth,
		ROW_HEIGHT,
	);
	const overlapsSeekBar = launcher.x < (width + SEEK_BAR_MAX_WIDTH) / 2 && launcher.y < SEEK_LIST_BOTTOM;

	let bounds = hasSideTabs
		? { ...screenBounds, right: width - touchControls.width - SCREEN_MARGIN }
		: aboveTouchControls;
	if (isLandscapeTouch)
		bounds = {
			...bounds,
			left: math.min(math.ceil(width * THUMBSTICK_WIDTH_FRACTION), bounds.right - MIN_PANEL_WIDTH),
		};
	bounds = excludeChat(chat, bounds, MIN_PANEL_WIDTH, math.min(MIN_PANEL_HEIGHT, bounds.bottom - bounds.top));

	const isWide =
		!hasSideTabs &&
		bounds.right - bounds.left >= TWO_COLUMN_WIDTH &&
		bounds.bottom - bounds.top >= MIN_TWO_COLUMN_HEIGHT;
	const panel = alignBottomRight(bounds, isWide ? TWO_COLUMN_WIDTH : ONE_COLUMN_WIDTH, MAX_PANEL_HEIGHT);
	const sideTabsLeft = panel.x + panel.width + CONTROL_SPACING;
	const sideTabs = hasSideTabs
		? { x: sideTabsLeft, y: panel.y, width: touchControls.width - CONTROL_SPACING, height: SIDE_TABS_HEIGHT }
		: undefined;
	return { screenSize: new Vector2(width, height), launcher, panel, sideTabs, isWide, overlapsSeekBar };
}
