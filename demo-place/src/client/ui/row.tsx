import Roact from "@rbxts/roact";

import { ButtonRow, ButtonSpec, getTotalWidth } from "./button-row";
import { Text } from "./text";
import { BUTTON_HEIGHT, COLORS, CORNER_RADIUS, FONT } from "./theme";

/** The content of one row of a panel. */
export interface RowSpec {
	key: string;
	title: string;
	detail?: string;
	buttons?: ButtonSpec[];
	/** If set, the row is a text box with `title` as its placeholder. */
	onEnter?: (text: string) => void;
}

export const ROW_HEIGHT = BUTTON_HEIGHT + 8;

export function Row({ row, order }: { row: RowSpec; order: number }): Roact.Element {
	const { title, detail, buttons = [], onEnter } = row;
	const rightInset = getTotalWidth(buttons) + 12;
	const frameProps = { LayoutOrder: order, Size: new UDim2(1, 0, 0, ROW_HEIGHT), BackgroundColor3: COLORS.row };
	if (onEnter !== undefined) {
		return (
			<textbox
				{...frameProps}
				Text=""
				PlaceholderText={title}
				PlaceholderColor3={COLORS.dimText}
				TextColor3={COLORS.text}
				FontFace={FONT}
				TextSize={16}
				TextTruncate={Enum.TextTruncate.AtEnd}
				Event={{
					FocusLost: (textBox, enterPressed) => {
						if (enterPressed) onEnter(textBox.Text);
						textBox.Text = "";
					},
				}}
			>
				<uicorner Key="Corner" CornerRadius={CORNER_RADIUS} />
				<uistroke Key="Edge" Color={COLORS.button} ApplyStrokeMode={Enum.ApplyStrokeMode.Border} />
			</textbox>
		);
	}
	return (
		<frame {...frameProps}>
			<uicorner Key="Corner" CornerRadius={CORNER_RADIUS} />
			<Text
				Key="Title"
				text={title}
				top={detail === undefined ? 16 : 7}
				size={16}
				isBold
				rightInset={rightInset}
			/>
			<Text Key="Detail" text={detail ?? ""} top={27} size={14} rightInset={rightInset} />
			<ButtonRow Key="Buttons" buttons={buttons} position={new UDim2(1, -4, 0, 4)} anchor={new Vector2(1, 0)} />
		</frame>
	);
}
