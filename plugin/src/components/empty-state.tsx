import Roact from "@rbxts/roact";

import { SPACING, Label, Padding } from "./primitives";

/** A centered message that replaces a list with no items. */
export function EmptyState({ title, text }: { title: string; text: string }): Roact.Element {
	return (
		<frame Size={UDim2.fromScale(1, 1)} BackgroundTransparency={1}>
			<Padding x={16} y={0} />
			<uilistlayout VerticalAlignment="Center" SortOrder="LayoutOrder" Padding={new UDim(0, 2 * SPACING)} />
			<Label text={title} isHeading={true} isCentered={true} isWrapped={true} layoutOrder={1} />
			<Label text={text} color="subText" isCentered={true} isWrapped={true} layoutOrder={2} />
		</frame>
	);
}
