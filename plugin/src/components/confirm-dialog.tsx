import Roact from "@rbxts/roact";

import type { Confirmation } from "../state/store";
import { CONTROL_HEIGHT, Corner, SPACING, Label, MARGIN, Outline, Padding } from "./primitives";
import { Button } from "./button";
import { withTheme } from "./theme";

const MAX_WIDTH = 340;
const PADDING = 12;

interface Props {
	confirmation: Confirmation;
	width: number;
	onClose: () => void;
}

/** Asks for confirmation before unsaved changes are overwritten. The backdrop is a button, so it blocks clicks. */
export function ConfirmDialog({ confirmation: { title, text, onConfirm }, width, onClose }: Props): Roact.Element {
	const confirmLoad = (shouldSaveFirst: boolean): void => {
		onClose();
		onConfirm(shouldSaveFirst);
	};
	const getButtonSize = (widthScale: number): UDim2 => new UDim2(widthScale, -3, 1, 0);
	return withTheme((theme) => (
		<textbutton
			Text=""
			AutoButtonColor={false}
			Size={UDim2.fromScale(1, 1)}
			BackgroundColor3={new Color3()}
			BackgroundTransparency={0.5}
			BorderSizePixel={0}
			ZIndex={4}
		>
			<frame
				AnchorPoint={new Vector2(0.5, 0.5)}
				Position={UDim2.fromScale(0.5, 0.5)}
				Size={UDim2.fromOffset(math.min(MAX_WIDTH, width - 2 * MARGIN), 0)}
				AutomaticSize="Y"
				BackgroundColor3={theme.card}
			>
				<Corner radius={8} />
				<Outline color={theme.border} />
				<Padding x={PADDING} />
				<uilistlayout SortOrder="LayoutOrder" Padding={new UDim(0, 10)} />
				<Label text={title} isHeading={true} isWrapped={true} layoutOrder={1} />
				<Label text={text} isWrapped={true} layoutOrder={2} />
				<frame Size={new UDim2(1, 0, 0, CONTROL_HEIGHT + 2)} BackgroundTransparency={1} LayoutOrder={3}>
					<uilistlayout FillDirection="Horizontal" SortOrder="LayoutOrder" Padding={new UDim(0, SPACING)} />
					<Button
						text="Save First"
						variant="primary"
						size={getButtonSize(0.34)}
						layoutOrder={1}
						onClick={() => confirmLoad(true)}
					/>
					<Button
						text="Load Anyway"
						size={getButtonSize(0.41)}
						layoutOrder={2}
						onClick={() => confirmLoad(false)}
					/>
					<Button text="Cancel" size={getButtonSize(0.25)} layoutOrder={3} onClick={onClose} />
				</frame>
			</frame>
		</textbutton>
	));
}
