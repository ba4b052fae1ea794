const FONT_FAMILY = "rbxasset://fonts/families/BuilderSans.json";

export const COLORS = {
	panel: Color3.fromRGB(24, 19, 42),
	row: Color3.fromRGB(38, 32, 64),
	button: Color3.fromRGB(72, 61, 116),
	accent: Color3.fromRGB(255, 196, 84),
	text: Color3.fromRGB(248, 246, 255),
	dimText: Color3.fromRGB(184, 176, 214),
};

export const FONT = new Font(FONT_FAMILY, Enum.FontWeight.Medium);
export const BOLD_FONT = new Font(FONT_FAMILY, Enum.FontWeight.Bold);

/** The minimum size of a touch target, in pixels. */
export const BUTTON_HEIGHT = 44;
export const BANNER_HEIGHT = 76;
export const SPACING = 6;
/** A card of this width does not overlap the thumbstick or the jump button on the smallest phone. */
export const CARD_WIDTH = 380;
export const CORNER_RADIUS = new UDim(0, 10);
/** The DisplayOrder of live cues, which is above that of a scene's letterbox and fades. */
export const CUE_DISPLAY_ORDER = 200;
