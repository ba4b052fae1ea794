import Roact from "@rbxts/roact";

import { Card } from "./card";
import { BANNER_HEIGHT, BOLD_FONT, COLORS, CUE_DISPLAY_ORDER, SPACING } from "./theme";

const MARGIN = 12;
/** A longer string gets a taller card. */
const MAX_SHORT_TEXT_BYTES = 90;

/** Covers the banner. The server has filtered `text`, and RichText is disabled. */
export function Announcement({ text }: { text: string }): Roact.Element {
	const height = text.size() > MAX_SHORT_TEXT_BYTES ? 1.6 * BANNER_HEIGHT : BANNER_HEIGHT;
	return (
		<screengui ResetOnSpawn={false} DisplayOrder={CUE_DISPLAY_ORDER} ZIndexBehavior={Enum.ZIndexBehavior.Sibling}>
			<Card Key="Card" offset={SPACING} height={new UDim(0, height)} color={COLORS.text}>
				<textlabel
					Key="Text"
					Text={text}
					Position={UDim2.fromOffset(MARGIN, SPACING)}
					Size={new UDim2(1, -2 * MARGIN, 1, -2 * SPACING)}
					BackgroundTransparency={1}
					FontFace={BOLD_FONT}
					TextColor3={COLORS.panel}
					TextScaled
				>
					<uitextsizeconstraint Key="Limit" MaxTextSize={22} />
				</textlabel>
			</Card>
		</screengui>
	);
}
