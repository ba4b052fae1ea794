// The Cues tab: the announcement field and the game's cue buttons.
import Roact from "@rbxts/roact";

import { countCharacters } from "../../../../../core/text";
import { Button } from "../../../../../ui/button";
import {
	BlockList,
	createHeadingBlock,
	createRowBlock,
	createTextBlock,
	ListBlock,
} from "../../../../../ui/block-list";
import { Box } from "../../../../../ui/box";
import { getCellLayout, Rectangle } from "../../../../../ui/layout";
import { TextField } from "../../../../../ui/text-field";
import { COLORS, CONTROL_SPACING, ROW_HEIGHT } from "../../../../../ui/theme";
import { MAX_ANNOUNCEMENT_LENGTH, MAX_GUARANTEED_SERVER_COUNT } from "../../../cues";
import type { ConsoleController } from "../controller";
import { createAnnouncementCommand, createCueCommand } from "../console-commands";
import { formatCount } from "../status-text";

const COLUMN_COUNT = 2;
const SEND_BUTTON_WIDTH = 64;
const BEST_EFFORT_TEXT = `Over ${formatCount(MAX_GUARANTEED_SERVER_COUNT)} servers: if Roblox's messaging fails, some will miss a cue.`;

function createCueBlocks(controller: ConsoleController): ListBlock[] {
	const cueCommands = controller.state.cues.map(createCueCommand);
	if (cueCommands.isEmpty())
		return [createTextBlock("Empty", "This game has no cue buttons. List them in Show.enableConsole.")];
	const rows: Roact.Element[][] = [];
	cueCommands.forEach((cueCommand, index) => {
		if (index % COLUMN_COUNT === 0) rows.push([]);
		rows[rows.size() - 1].push(
			<Button
				Key={`Cue${index + 1}`}
				{...getCellLayout(index % COLUMN_COUNT, COLUMN_COUNT)}
				text={cueCommand.label}
				variant={controller.isPending(cueCommand) ? "Disabled" : "Default"}
				onPress={() => controller.submitCommand(cueCommand)}
			/>,
		);
	});
	return rows.map((buttons, index) => createRowBlock(`Row${index + 1}`, <Box>{...buttons}</Box>));
}

function createAnnouncementBlocks(controller: ConsoleController): ListBlock[] {
	const { announcementDraft } = controller;
	const length = countCharacters(announcementDraft);
	const submitAnnouncement = (text: string): void => controller.submitCommand(createAnnouncementCommand(text));
	const inputRow = (
		<Box>
			<TextField
				Key="Announcement"
				text={announcementDraft}
				placeholder="Say something to everyone"
				size={new UDim2(1, -SEND_BUTTON_WIDTH - CONTROL_SPACING, 0, ROW_HEIGHT)}
				onTextChanged={(text) => (controller.announcementDraft = text)}
				onFocusLost={({ Text }, wasEnterPressed) => wasEnterPressed && submitAnnouncement(Text)}
			/>
			<Button
				Key="Send"
				text="Send"
				position={new UDim2(1, -SEND_BUTTON_WIDTH, 0, 0)}
				size={UDim2.fromOffset(SEND_BUTTON_WIDTH, ROW_HEIGHT)}
				variant={announcementDraft === "" ? "Disabled" : "Accent"}
				onPress={() => submitAnnouncement(controller.announcementDraft)}
			/>
		</Box>
	);
	const countColor = length > MAX_ANNOUNCEMENT_LENGTH ? COLORS.errorText : COLORS.secondaryText;
	return [
		createHeadingBlock("ANNOUNCEMENT", `${length} / ${MAX_ANNOUNCEMENT_LENGTH}`, countColor),
		createRowBlock("Announce", inputRow),
	];
}

export function CuesPage({ controller, area }: { controller: ConsoleController; area: Rectangle }): Roact.Element {
	// The announcement field is first, where a phone's on-screen keyboard does not cover it.
	const announcementRows = controller.state.hasAnnouncements ? createAnnouncementBlocks(controller) : [];
	const warningRows =
		controller.state.cueDelivery === "BestEffort"
			? [createTextBlock("BestEffort", BEST_EFFORT_TEXT, COLORS.accent)]
			: [];
	return (
		<BlockList
			area={area}
			blocks={[...announcementRows, createHeadingBlock("CUES"), ...warningRows, ...createCueBlocks(controller)]}
		/>
	);
}
