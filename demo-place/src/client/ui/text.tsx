import Roact from "@rbxts/roact";

import { BOLD_FONT, COLORS, FONT } from "./theme";

interface TextProps {
	text: string;
	/** Pixels from the top of the parent. */
	top: number;
	size: number;
	isBold?: boolean;
	color?: Color3;
	/** If set, the text is left-aligned, with this many pixels free on the right. */
	rightInset?: number;
}

const MARGIN = 12;

/** A single-line label. RichText is disabled, because some labels show names that players typed. */
export function Text({ text, top, size, isBold = false, color, rightInset }: TextProps): Roact.Element {
	return (
		<textlabel
			Text={text}
			Position={UDim2.fromOffset(MARGIN, top)}
			Size={new UDim2(1, -MARGIN - (rightInset ?? MARGIN), 0, size + 4)}
			BackgroundTransparency={1}
			FontFace={isBold ? BOLD_FONT : FONT}
			TextSize={size}
			TextColor3={color ?? (isBold ? COLORS.text : COLORS.dimText)}
			TextXAlignment={rightInset === undefined ? Enum.TextXAlignment.Center : Enum.TextXAlignment.Left}
			TextTruncate={Enum.TextTruncate.AtEnd}
		/>
	);
}
