import Roact from "@rbxts/roact";

import { BUTTON_STYLES } from "./button-styles";
import { CONTROL_CORNER_RADIUS, TEXT_SIZE } from "./theme";

const LABEL_LEFT_INSET_PIXELS = 12;

export type ButtonVariant = keyof typeof BUTTON_STYLES;

interface ButtonProps extends Roact.PropsWithChildren {
	text: string;
	size: UDim2 | Roact.Binding<UDim2>;
	position?: UDim2;
	anchorPoint?: Vector2;
	/** A disabled button stays pressable and selectable, so it can report why it is disabled, and keeps gamepad focus. */
	variant?: ButtonVariant;
	/** If set, the text is left-aligned, and is truncated this many pixels before the right edge. */
	labelRightInset?: number;
	buttonRef?: Roact.Ref<TextButton>;
	onPress: () => void;
}

export function Button(props: ButtonProps): Roact.Element {
	const { text, variant = "Default", labelRightInset } = props;
	const { backgroundColor, textColor, font } = BUTTON_STYLES[variant];
	const textProperties = {
		FontFace: font,
		TextSize: TEXT_SIZE,
		TextColor3: textColor,
		TextTruncate: Enum.TextTruncate.AtEnd,
	};
	return (
		<textbutton
			{...textProperties}
			Ref={props.buttonRef}
			Text={labelRightInset === undefined ? text : ""}
			Size={props.size}
			Position={props.position}
			AnchorPoint={props.anchorPoint}
			BackgroundColor3={backgroundColor}
			AutoButtonColor={variant !== "Disabled"}
			Event={{ Activated: () => props.onPress() }}
		>
			<uicorner Key="Corner" CornerRadius={CONTROL_CORNER_RADIUS} />
			{labelRightInset !== undefined && (
				<textlabel
					{...textProperties}
					Key="Label"
					Text={text}
					Position={UDim2.fromOffset(LABEL_LEFT_INSET_PIXELS, 0)}
					Size={new UDim2(1, -LABEL_LEFT_INSET_PIXELS - labelRightInset, 1, 0)}
					BackgroundTransparency={1}
					TextXAlignment={Enum.TextXAlignment.Left}
				/>
			)}
			{props[Roact.Children]}
		</textbutton>
	);
}
