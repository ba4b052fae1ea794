import Roact from "@rbxts/roact";

import { Card } from "./card";
import { RowSpec, Row, ROW_HEIGHT } from "./row";
import { BANNER_HEIGHT, BUTTON_HEIGHT, COLORS, SPACING } from "./theme";

/** A list of rows. It scrolls if it is taller than the space between the banner and the dock. */
export function Panel({ rows }: { rows: RowSpec[] }): Roact.Element {
	const height = rows.size() * (ROW_HEIGHT + SPACING) + SPACING;
	const padding = new UDim(0, SPACING);
	return (
		<Card
			offset={-BUTTON_HEIGHT - 2 * SPACING}
			height={new UDim(1, -BANNER_HEIGHT - BUTTON_HEIGHT - 4 * SPACING)}
			maxHeight={height}
		>
			<scrollingframe
				Key="Lines"
				Size={UDim2.fromScale(1, 1)}
				CanvasSize={UDim2.fromOffset(0, height)}
				ScrollingDirection={Enum.ScrollingDirection.Y}
				ScrollBarThickness={4}
				ScrollBarImageColor3={COLORS.dimText}
				BackgroundTransparency={1}
				BorderSizePixel={0}
				Selectable={false}
			>
				<uipadding Key="Padding" PaddingTop={padding} PaddingLeft={padding} PaddingRight={padding} />
				<uilistlayout Key="Layout" SortOrder={Enum.SortOrder.LayoutOrder} Padding={padding} />
				{...rows.map((row, index) => <Row Key={row.key} row={row} order={index} />)}
			</scrollingframe>
		</Card>
	);
}
