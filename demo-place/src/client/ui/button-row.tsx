import Roact from "@rbxts/roact";

import { BOLD_FONT, BUTTON_HEIGHT, COLORS, CORNER_RADIUS, SPACING } from "./theme";

export interface ButtonSpec {
	text: string;
	onPress: () => void;
	isAccented?: boolean;
	/** The instance name, for a button whose text can change. Gamepad selection starts at the one named "Primary". */
	name?: string;
	width?: number;
}

function getButtonWidth({ text, width }: ButtonSpec): number {
	return width ?? math.max(60, 20 + 8 * text.size());
}

export function getTotalWidth(buttons: ButtonSpec[]): number {
	return buttons.reduce((sum, button) => sum + getButtonWidth(button) + SPACING, -SPACING);
}

/** A horizontal row of buttons. */
export function ButtonRow(props: { buttons: ButtonSpec[]; position: UDim2; anchor: Vector2 }): Roact.Element {
	const { buttons, position, anchor } = props;
	return (
		<frame
			Position={position}
			AnchorPoint={anchor}
			Size={UDim2.fromOffset(math.max(0, getTotalWidth(buttons)), BUTTON_HEIGHT)}
			BackgroundTransparency={1}
		>
			<uilistlayout
				Key="Layout"
				FillDirection={Enum.FillDirection.Horizontal}
				SortOrder={Enum.SortOrder.LayoutOrder}
				Padding={new UDim(0, SPACING)}
			/>
			{...buttons.map((button, index) => (
				<textbutton
					Key={button.name ?? button.text}
					LayoutOrder={index}
					Text={button.text}
					Size={UDim2.fromOffset(getButtonWidth(button), BUTTON_HEIGHT)}
					BackgroundColor3={button.isAccented === true ? COLORS.accent : COLORS.button}
					TextColor3={button.isAccented === true ? COLORS.panel : COLORS.text}
					FontFace={BOLD_FONT}
					TextSize={16}
					Event={{ Activated: () => button.onPress() }}
				>
					<uicorner Key="Corner" CornerRadius={CORNER_RADIUS} />
				</textbutton>
			))}
		</frame>
	);
}
