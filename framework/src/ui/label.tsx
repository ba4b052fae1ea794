// A text label. RichText is off, so that names and messages from players are displayed as plain text.
import Roact from "@rbxts/roact";

import { countCharacters } from "../core/text";
import { BOLD_FONT, COLORS, FONT, TEXT_SIZE } from "./theme";

export const SMALL_TEXT_SIZE = 14;
/** At `SMALL_TEXT_SIZE`. It exceeds the width of most characters, which leaves space for word wrapping. */
const CHARACTER_WIDTH = 7.5;

/** Returns the number of lines that small text needs at `width` pixels. */
export function estimateLineCount(text: string, width: number): number {
	// A CJK character or an emoji is twice as wide as a Latin letter, and has more than two bytes.
	const columnCount = math.min(text.size(), 2 * countCharacters(text));
	return math.ceil((columnCount * CHARACTER_WIDTH) / width);
}

interface LabelProps {
	text: string;
	/** Insets from the parent's edges, in pixels. Without `height`, the label fills the parent's height. */
	left?: number;
	right?: number;
	top?: number;
	height?: number;
	textSize?: number;
	color?: Color3;
	isBold?: boolean;
	align?: "Left" | "Center" | "Right";
	isWrapped?: boolean;
}

export function Label(props: LabelProps): Roact.Element {
	const { left = 0, right = 0, top = 0, height } = props;
	return (
		<textlabel
			Text={props.text}
			Position={UDim2.fromOffset(left, top)}
			Size={new UDim2(new UDim(1, -left - right), height === undefined ? new UDim(1, -top) : new UDim(0, height))}
			BackgroundTransparency={1}
			FontFace={props.isBold === true ? BOLD_FONT : FONT}
			TextSize={props.textSize ?? TEXT_SIZE}
			TextColor3={props.color ?? COLORS.text}
			TextXAlignment={Enum.TextXAlignment[props.align ?? "Left"]}
			TextWrapped={props.isWrapped === true}
			TextTruncate={Enum.TextTruncate.AtEnd}
		/>
	);
}
