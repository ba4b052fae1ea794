// A single-line text input.
import Roact from "@rbxts/roact";

import { INSET } from "./layout";
import { COLORS, CONTROL_CORNER_RADIUS, FONT, TEXT_SIZE } from "./theme";

interface TextFieldProps {
	text?: string;
	placeholder: string;
	position?: UDim2;
	size: UDim2;
	onTextChanged?: (text: string) => void;
	onFocusLost: (box: TextBox, wasEnterPressed: boolean) => void;
}

export function TextField({
	text = "",
	placeholder,
	position,
	size,
	onTextChanged,
	onFocusLost,
}: TextFieldProps): Roact.Element {
	const inset = new UDim(0, INSET);
	return (
		<textbox
			Text={text}
			PlaceholderText={placeholder}
			PlaceholderColor3={COLORS.secondaryText}
			ClearTextOnFocus={false}
			Position={position}
			Size={size}
			BackgroundColor3={COLORS.surface}
			ClipsDescendants
			FontFace={FONT}
			TextSize={TEXT_SIZE}
			TextColor3={COLORS.text}
			TextXAlignment={Enum.TextXAlignment.Left}
			TextTruncate={Enum.TextTruncate.AtEnd}
			Change={{ Text: (box) => onTextChanged?.(box.Text) }}
			Event={{ FocusLost: onFocusLost }}
		>
			<uicorner Key="Corner" CornerRadius={CONTROL_CORNER_RADIUS} />
			<uipadding Key="Padding" PaddingLeft={inset} PaddingRight={inset} />
			<uistroke Key="Edge" Color={COLORS.border} ApplyStrokeMode={Enum.ApplyStrokeMode.Border} />
		</textbox>
	);
}
