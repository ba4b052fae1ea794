// The Show tab: the running order with the playback position, and the commands that change the position.
import Roact from "@rbxts/roact";

import { formatCountdown } from "../../../../../core/time-format";
import { Button } from "../../../../../ui/button";
import {
	BlockList,
	createHeadingBlock,
	createRowBlock,
	createTextBlock,
	getTotalHeight,
	ListBlock,
} from "../../../../../ui/block-list";
import { Box } from "../../../../../ui/box";
import { getCellLayout, Rectangle } from "../../../../../ui/layout";
import { TextField } from "../../../../../ui/text-field";
import { COLORS, CONTROL_SPACING, ROW_HEIGHT } from "../../../../../ui/theme";
import { formatTime } from "../../../../../core/time-format";
import { SceneEntry, getTotalLength } from "../../../running-order";
import type { ConsoleController } from "../controller";
import {
	RELEASE_COMMAND,
	createSeekCommand,
	createStartCommand,
	STOP_COMMAND,
	parseSeekCommand,
} from "../console-commands";
import { SceneRow } from "./scene-row";

const SEEK_STEP_SECONDS = 10;
const STEP_BUTTON_WIDTH = 64;
/** Below this height, the command buttons scroll with the running order. */
const MIN_PINNED_LAYOUT_HEIGHT = 260;

function createSceneBlock(
	controller: ConsoleController,
	{ name, length }: Partial<SceneEntry> & { name: string },
	index?: number,
): ListBlock {
	const { scene } = controller.progress;
	const isCurrent = scene?.name === name && scene.index === index;
	const content = (
		<SceneRow
			controller={controller}
			name={name}
			index={index}
			length={isCurrent ? scene.length : length}
			time={isCurrent ? math.floor(scene.time + 1e-3) : undefined}
			isHeld={isCurrent && controller.isHeld()}
			isPast={index !== undefined && index < (scene?.index ?? 0)}
		/>
	);
	return { ...createRowBlock(index === undefined ? `Other ${name}` : `Scene${index + 1}`, content), isCurrent };
}

function createRunningOrderBlocks(controller: ConsoleController): ListBlock[] {
	const { scenes } = controller.state.schedule;
	const { remainingSeconds, countdownSeconds } = controller.progress;
	if (scenes.isEmpty())
		return [
			createHeadingBlock("RUNNING ORDER"),
			createTextBlock("Empty", "This server has no schedule. Show.schedule gives it one."),
		];
	let timingText = `${formatTime(getTotalLength(scenes))} in all`;
	if (remainingSeconds !== undefined) timingText = `${formatCountdown(remainingSeconds)} left`;
	if (remainingSeconds !== undefined && countdownSeconds !== undefined)
		timingText += ` · next in ${formatCountdown(countdownSeconds)}`;
	return [
		createHeadingBlock("RUNNING ORDER", timingText),
		...scenes.map((entry, index) => createSceneBlock(controller, entry, index)),
	];
}

function createOtherSceneBlocks(controller: ConsoleController): ListBlock[] {
	const rows = controller.state.otherSceneNames.map((name) => createSceneBlock(controller, { name }));
	return rows.isEmpty() ? [] : [createHeadingBlock("OTHER SCENES"), ...rows];
}

function createCommandBlocks(controller: ConsoleController): ListBlock[] {
	const { state, progress } = controller;
	const isPlaying = progress.scene !== undefined;
	const renderStepButton = (seconds: number): Roact.Element => (
		<Button
			Key={seconds < 0 ? "Back" : "Forward"}
			text={"%+d s".format(seconds)}
			position={seconds < 0 ? new UDim2() : new UDim2(1, -STEP_BUTTON_WIDTH, 0, 0)}
			size={UDim2.fromOffset(STEP_BUTTON_WIDTH, ROW_HEIGHT)}
			variant={isPlaying ? "Default" : "Disabled"}
			onPress={() =>
				controller.submitCommand(
					createSeekCommand(progress, math.max(0, math.floor(progress.scene?.time ?? 0) + seconds)),
				)
			}
		/>
	);
	const seekRow = (
		<Box>
			{renderStepButton(-SEEK_STEP_SECONDS)}
			<TextField
				Key="SeekTime"
				placeholder="Seek to m:ss"
				position={UDim2.fromOffset(STEP_BUTTON_WIDTH + CONTROL_SPACING, 0)}
				size={new UDim2(1, -2 * (STEP_BUTTON_WIDTH + CONTROL_SPACING), 0, ROW_HEIGHT)}
				onFocusLost={(textBox) => {
					// Enter is not required, because some on-screen keyboards lack it and a confirmation follows.
					if (textBox.Text !== "") controller.submitCommand(parseSeekCommand(progress, textBox.Text));
					textBox.Text = "";
				}}
			/>
			{renderStepButton(SEEK_STEP_SECONDS)}
		</Box>
	);
	const startCommand = createStartCommand(progress);
	const canStart = !state.schedule.scenes.isEmpty() && !controller.isPending(startCommand);
	const startVariant = isPlaying ? "Default" : "Accent";
	const commandRow = (
		<Box>
			<Button
				Key="Start"
				{...getCellLayout(0, 3)}
				text="Start"
				variant={canStart ? startVariant : "Disabled"}
				onPress={() => controller.submitCommand(startCommand)}
			/>
			<Button
				Key="Release"
				{...getCellLayout(1, 3)}
				text="Release"
				variant={controller.isPending(RELEASE_COMMAND) ? "Disabled" : "Default"}
				onPress={() => controller.submitCommand(RELEASE_COMMAND)}
			/>
			<Button
				Key="Stop"
				{...getCellLayout(2, 3)}
				text="End show"
				variant={isPlaying && !controller.isPending(STOP_COMMAND) ? "Default" : "Disabled"}
				onPress={() => controller.submitCommand(STOP_COMMAND)}
			/>
		</Box>
	);
	return [createRowBlock("Seek", seekRow), createRowBlock("Commands", commandRow)];
}

export function ShowPage({ controller, area }: { controller: ConsoleController; area: Rectangle }): Roact.Element {
	const [runningOrderRows, commandRows, otherSceneRows] = [
		createRunningOrderBlocks(controller),
		createCommandBlocks(controller),
		createOtherSceneBlocks(controller),
	];
	const isPinned = area.height >= MIN_PINNED_LAYOUT_HEIGHT;
	const pinnedHeight = getTotalHeight(commandRows);
	const pinnedTop = area.y + area.height - pinnedHeight;
	const [seekRow, commandRow] = commandRows;
	return (
		<Box>
			<BlockList
				Key="Order"
				area={isPinned ? { ...area, height: area.height - pinnedHeight - 2 * CONTROL_SPACING } : area}
				blocks={
					isPinned
						? [...runningOrderRows, ...otherSceneRows]
						: [commandRow, ...runningOrderRows, seekRow, ...otherSceneRows]
				}
			/>
			{isPinned && (
				<Box
					Key="Rule"
					position={UDim2.fromOffset(area.x, pinnedTop - CONTROL_SPACING)}
					size={UDim2.fromOffset(area.width, 1)}
					color={COLORS.border}
				/>
			)}
			{isPinned && (
				<BlockList Key="Pinned" area={{ ...area, y: pinnedTop, height: pinnedHeight }} blocks={commandRows} />
			)}
		</Box>
	);
}
