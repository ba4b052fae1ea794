// The primitive components and the layout constants, in pixels, that both widgets share.
import Roact from "@rbxts/roact";
import { TextService } from "@rbxts/services";

import { Theme, withTheme } from "./theme";

export const TEXT_SIZE = 15;
export const CONTROL_HEIGHT = 24;
export const SPACING = 4;
export const MARGIN = 8;
/** From this widget width, controls are laid out side by side. */
export const MIN_WIDE_LAYOUT_WIDTH = 440;

export interface LayoutProps {
	position?: UDim2;
	size?: UDim2;
}

export function measureText(text: string, maxWidth: number): Vector2 {
	return TextService.GetTextSize(text, TEXT_SIZE, Enum.Font.SourceSans, new Vector2(maxWidth, 10_000));
}

export function Corner({ radius = 4 }: { radius?: number }): Roact.Element {
	return <uicorner CornerRadius={new UDim(0, radius)} />;
}

export function Outline({ color }: { color: Color3 }): Roact.Element {
	return <uistroke Color={color} ApplyStrokeMode="Border" />;
}

export function Padding({ x, y = x }: { x: number; y?: number }): Roact.Element {
	const [horizontal, vertical] = [new UDim(0, x), new UDim(0, y)];
	return (
		<uipadding PaddingLeft={horizontal} PaddingRight={horizontal} PaddingTop={vertical} PaddingBottom={vertical} />
	);
}

interface LabelProps extends LayoutProps {
	text: string;
	color?: keyof Theme;
	isHeading?: boolean;
	isCentered?: boolean;
	/** If true, the text wraps and the label grows vertically. Otherwise it is one line, truncated with an ellipsis. */
	isWrapped?: boolean;
	layoutOrder?: number;
}

export function Label(props: LabelProps): Roact.Element {
	const { isHeading = false, isWrapped = false } = props;
	return withTheme((theme) => (
		<textlabel
			Text={props.text}
			Font={isHeading ? "SourceSansSemibold" : "SourceSans"}
			TextSize={isHeading ? 18 : TEXT_SIZE}
			TextColor3={theme[props.color ?? (isHeading ? "strongText" : "text")]}
			TextXAlignment={props.isCentered === true ? "Center" : "Left"}
			TextWrapped={isWrapped}
			TextTruncate={isWrapped ? "None" : "AtEnd"}
			AutomaticSize={isWrapped ? "Y" : "None"}
			BackgroundTransparency={1}
			Position={props.position}
			Size={props.size ?? UDim2.fromScale(1, isWrapped ? 0 : 1)}
			LayoutOrder={props.layoutOrder}
		/>
	));
}
