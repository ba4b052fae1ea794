// The colors and the font of each button variant, for both the Roact component and the instance builder.
import { BOLD_FONT, COLORS, FONT } from "./theme";

export const BUTTON_STYLES = {
	Default: { backgroundColor: COLORS.control, textColor: COLORS.text, font: FONT },
	Subtle: { backgroundColor: COLORS.surface, textColor: COLORS.secondaryText, font: FONT },
	Selected: { backgroundColor: COLORS.border, textColor: COLORS.text, font: BOLD_FONT },
	Accent: { backgroundColor: COLORS.accent, textColor: COLORS.panel, font: BOLD_FONT },
	Danger: { backgroundColor: COLORS.danger, textColor: COLORS.text, font: BOLD_FONT },
	Inverted: { backgroundColor: COLORS.text, textColor: COLORS.panel, font: BOLD_FONT },
	Disabled: { backgroundColor: COLORS.surface, textColor: COLORS.disabledText, font: FONT },
};
