// The colors, fonts and sizes of all in-game UI: the seek bar, the console, and the pads' sign and panel. Sizes are in pixels.
const FONT_FAMILY = "rbxasset://fonts/families/BuilderSans.json";

export const COLORS = {
	panel: Color3.fromRGB(20, 22, 28),
	surface: Color3.fromRGB(30, 33, 42),
	control: Color3.fromRGB(44, 48, 59),
	border: Color3.fromRGB(78, 84, 100),
	accent: Color3.fromRGB(255, 190, 70),
	text: Color3.fromRGB(244, 245, 248),
	secondaryText: Color3.fromRGB(165, 171, 186),
	disabledText: Color3.fromRGB(110, 116, 132),
	errorBackground: Color3.fromRGB(104, 32, 38),
	danger: Color3.fromRGB(208, 36, 48),
	successText: Color3.fromRGB(88, 214, 141),
	errorText: Color3.fromRGB(255, 128, 128),
	infoText: Color3.fromRGB(96, 178, 255),
};

export const FONT = new Font(FONT_FAMILY, Enum.FontWeight.Medium);
export const BOLD_FONT = new Font(FONT_FAMILY, Enum.FontWeight.Bold);
export const TEXT_SIZE = 16;

/** The height of a control, which is the minimum size of a touch target. */
export const ROW_HEIGHT = 44;
export const CONTROL_SPACING = 6;
/** The distance between a panel and the edge of the screen's safe area. */
export const SCREEN_MARGIN = 8;
export const CONTROL_CORNER_RADIUS = new UDim(0, 6);
export const PANEL_CORNER_RADIUS = new UDim(0, 12);

/** The seek bar is centered at the top of the screen. */
export const SEEK_BAR_MAX_WIDTH = 720;
export const SEEK_BAR_HEIGHT = 2 * ROW_HEIGHT + 3 * CONTROL_SPACING;
