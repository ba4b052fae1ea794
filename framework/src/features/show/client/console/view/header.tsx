// The panel's header: the show's status, and the Hold button, which is visible on every tab.
import Roact from "@rbxts/roact";

import { Button, ButtonVariant } from "../../../../../ui/button";
import { Box } from "../../../../../ui/box";
import { Label, SMALL_TEXT_SIZE } from "../../../../../ui/label";
import { INSET } from "../../../../../ui/layout";
import { COLORS, CONTROL_SPACING, SCREEN_MARGIN, PANEL_CORNER_RADIUS, ROW_HEIGHT } from "../../../../../ui/theme";
import type { ConsoleController } from "../controller";
import { HOLD_COMMAND, RESUME_COMMAND } from "../console-commands";
import { formatHeadline } from "../status-text";

export const HEADER_HEIGHT = ROW_HEIGHT + 2 * CONTROL_SPACING;
const HOLD_BUTTON_WIDTH = 80;
const CLOSE_BUTTON_WIDTH = 52;

export function Header({ controller }: { controller: ConsoleController }): Roact.Element {
	const { progress } = controller;
	const isHeld = controller.isHeld();
	const [title, detail] = formatHeadline(controller.state, progress);
	const holdCommand = isHeld ? RESUME_COMMAND : HOLD_COMMAND;
	const hasClock = progress.scene !== undefined || progress.countdownSeconds !== undefined;
	let holdVariant: ButtonVariant = isHeld ? "Inverted" : "Accent";
	if (!hasClock || progress.isHoldChanging || controller.isPending(holdCommand)) holdVariant = "Disabled";
	const textInsets = {
		left: INSET,
		right: HOLD_BUTTON_WIDTH + CLOSE_BUTTON_WIDTH + 2 * CONTROL_SPACING + SCREEN_MARGIN,
	};
	return (
		<Box
			size={new UDim2(1, 0, 0, HEADER_HEIGHT)}
			color={isHeld ? COLORS.danger : COLORS.surface}
			corner={PANEL_CORNER_RADIUS}
		>
			<Label Key="Title" {...textInsets} text={title} top={8} height={22} textSize={20} isBold />
			<Label
				Key="Detail"
				{...textInsets}
				text={detail}
				top={31}
				height={17}
				textSize={SMALL_TEXT_SIZE}
				color={isHeld ? COLORS.text : COLORS.secondaryText}
			/>
			<Button
				Key="Hold"
				text={holdCommand.label}
				position={
					new UDim2(
						1,
						-HOLD_BUTTON_WIDTH - CLOSE_BUTTON_WIDTH - CONTROL_SPACING - SCREEN_MARGIN,
						0,
						CONTROL_SPACING,
					)
				}
				size={UDim2.fromOffset(HOLD_BUTTON_WIDTH, ROW_HEIGHT)}
				variant={holdVariant}
				onPress={() => controller.toggleHold()}
			/>
			<Button
				Key="Close"
				text="Close"
				position={new UDim2(1, -CLOSE_BUTTON_WIDTH - SCREEN_MARGIN, 0, CONTROL_SPACING)}
				size={UDim2.fromOffset(CLOSE_BUTTON_WIDTH, ROW_HEIGHT)}
				onPress={() => controller.setOpen(false)}
			/>
		</Box>
	);
}
