// The dialog that confirms an irreversible command.
import Roact from "@rbxts/roact";

import { Button } from "../../../../../ui/button";
import { Box } from "../../../../../ui/box";
import { estimateLineCount, Label, SMALL_TEXT_SIZE } from "../../../../../ui/label";
import { getCellLayout, INSET, Rectangle, toPosition, toSize } from "../../../../../ui/layout";
import { COLORS, CONTROL_SPACING, SCREEN_MARGIN, PANEL_CORNER_RADIUS, ROW_HEIGHT } from "../../../../../ui/theme";
import type { Confirmation } from "../console-commands";

interface ConfirmationDialogProps {
	confirmation: Confirmation;
	area: Rectangle;
	onClose: (isConfirmed: boolean) => void;
}

const MAX_WIDTH = 380;
const TITLE_HEIGHT = 22;

/** Keeps a gamepad's selection inside a GUI object. */
export const SELECTION_GROUP_PROPS = {
	SelectionGroup: true,
	SelectionBehaviorUp: Enum.SelectionBehavior.Stop,
	SelectionBehaviorDown: Enum.SelectionBehavior.Stop,
	SelectionBehaviorLeft: Enum.SelectionBehavior.Stop,
	SelectionBehaviorRight: Enum.SelectionBehavior.Stop,
};

export function ConfirmationDialog({ confirmation, area, onClose }: ConfirmationDialogProps): Roact.Element {
	const width = math.min(MAX_WIDTH, area.width - 2 * SCREEN_MARGIN);
	const lineCount = estimateLineCount(confirmation.detail, width - 2 * INSET);
	const fixedHeight = 2 * INSET + TITLE_HEIGHT + CONTROL_SPACING + ROW_HEIGHT;
	const height = math.min(area.height, fixedHeight + lineCount * SMALL_TEXT_SIZE + 2 * CONTROL_SPACING);
	const card = { x: (area.width - width) / 2, y: (area.height - height) / 2, width, height };
	const textInsets = { left: INSET, right: INSET };
	return (
		<frame
			{...SELECTION_GROUP_PROPS}
			Active
			ZIndex={2}
			Position={toPosition(area)}
			Size={toSize(area)}
			BackgroundColor3={COLORS.panel}
			BackgroundTransparency={0.15}
		>
			<uicorner Key="Corner" CornerRadius={PANEL_CORNER_RADIUS} />
			<Box
				Key="Card"
				position={toPosition(card)}
				size={toSize(card)}
				color={COLORS.control}
				corner={PANEL_CORNER_RADIUS}
			>
				<Label
					Key="Title"
					{...textInsets}
					text={confirmation.title}
					top={INSET}
					height={TITLE_HEIGHT}
					textSize={20}
					isBold
				/>
				<Label
					Key="Detail"
					{...textInsets}
					text={confirmation.detail}
					top={INSET + TITLE_HEIGHT}
					height={height - fixedHeight + CONTROL_SPACING / 2}
					textSize={SMALL_TEXT_SIZE}
					isWrapped
				/>
				<Box
					Key="Answers"
					position={new UDim2(0, INSET, 1, -INSET - ROW_HEIGHT)}
					size={new UDim2(1, -2 * INSET, 0, ROW_HEIGHT)}
				>
					<Button
						Key="Cancel"
						{...getCellLayout(0, 2)}
						text="Cancel"
						variant="Selected"
						onPress={() => onClose(false)}
					/>
					<Button
						Key="Confirm"
						{...getCellLayout(1, 2)}
						text={confirmation.confirmLabel}
						variant={confirmation.isDestructive === true ? "Danger" : "Accent"}
						onPress={() => onClose(true)}
					/>
				</Box>
			</Box>
		</frame>
	);
}
