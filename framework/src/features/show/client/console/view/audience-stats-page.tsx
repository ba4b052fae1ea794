// The House tab: audience size, audio status, failing assets and cue errors.
import Roact from "@rbxts/roact";

import { BlockList, createHeadingBlock, createTextBlock, ListBlock } from "../../../../../ui/block-list";
import { Box, ProgressBar } from "../../../../../ui/box";
import { estimateLineCount, Label, SMALL_TEXT_SIZE } from "../../../../../ui/label";
import { getCellLayout, INSET, Rectangle } from "../../../../../ui/layout";
import { COLORS } from "../../../../../ui/theme";
import { formatTime } from "../../../../../core/time-format";
import type { House, HouseFault } from "../../../audience-stats/types";
import type { ConsoleController } from "../controller";
import type { AudienceStatsErrorCode } from "../audience-stats-poller";
import { formatCount } from "../status-text";

/** While the tab is visible, the statistics are normally refreshed well within this time. */
const STALE_AFTER_SECONDS = 45;
const MIN_GOOD_FRACTION = 0.95;
const MIN_FAIR_FRACTION = 0.8;
const TILE_HEIGHT = 54;
const SCENE_ROW_HEIGHT = 34;
const MESSAGES_BY_ERROR_CODE: Record<AudienceStatsErrorCode, string> = {
	StoreUnavailable: "Roblox's store is failing",
	MessagingUnavailable: "Roblox's messaging is failing",
	TimedOut: "The count took too long",
	NotPermitted: "You may not direct this show",
	TooFast: "The server is busy",
	Malformed: "The server did not understand",
	Unavailable: "The server did not answer",
};

/** Each block is selectable, because a gamepad scrolls a list by moving the selection. */
function createSelectableBlock(key: string, height: number, children: Roact.Element[]): ListBlock {
	const content = (
		<frame Selectable Size={UDim2.fromScale(1, 1)} BackgroundTransparency={1}>
			{...children}
		</frame>
	);
	return { key, height, content };
}

function renderTile(column: number, caption: string, value: string, color = COLORS.text): Roact.Element {
	const { position, size } = getCellLayout(column, 2);
	const textInsets = { left: INSET, right: 4 };
	return (
		<Box Key={caption} position={position} size={new UDim2(size.X, new UDim(1, 0))} color={COLORS.surface}>
			<Label Key="Value" {...textInsets} text={value} top={5} height={26} textSize={24} color={color} isBold />
			<Label
				Key="Caption"
				{...textInsets}
				text={caption}
				top={32}
				height={16}
				textSize={SMALL_TEXT_SIZE}
				color={COLORS.secondaryText}
			/>
		</Box>
	);
}

function renderPercentageTile(column: number, caption: string, fraction: number | undefined): Roact.Element {
	if (fraction === undefined) return renderTile(column, caption, "None due", COLORS.disabledText);
	const color =
		fraction >= MIN_GOOD_FRACTION
			? COLORS.successText
			: fraction >= MIN_FAIR_FRACTION
				? COLORS.accent
				: COLORS.errorText;
	// Rounded down, so that 100% means every client.
	return renderTile(column, caption, `${math.floor(fraction * 100 + 1e-6)}%`, color);
}

function createFaultBlocks(
	title: string,
	faults: HouseFault[],
	approximationPrefix: string,
	width: number,
): ListBlock[] {
	const rows = faults.map(({ text, count }, index) => {
		const countLabel = approximationPrefix + formatCount(count);
		const rightInset = 2 * INSET + 8 * countLabel.size();
		// An error message ends with its cause, so it must not be truncated.
		const lineCount = math.max(2, estimateLineCount(text, width - 2 * INSET - rightInset));
		return createSelectableBlock(`${title}${index + 1}`, lineCount * SMALL_TEXT_SIZE + 12, [
			<Box Key="Fault" color={COLORS.surface}>
				<Label Key="Text" text={text} left={INSET} right={rightInset} textSize={SMALL_TEXT_SIZE} isWrapped />
				<Label
					Key="Count"
					text={countLabel}
					right={INSET}
					textSize={SMALL_TEXT_SIZE}
					color={COLORS.errorText}
					align="Right"
					isBold
				/>
			</Box>,
		]);
	});
	return [
		rows.isEmpty() ? createHeadingBlock(title, "None", COLORS.successText) : createHeadingBlock(title),
		...rows,
	];
}

/** Displayed above the statistics, because on a phone the fault lists are scrolled out of view. */
function createFaultNotice({ failingAssets, cueErrors }: House): ListBlock[] {
	const kinds: string[] = [];
	if (!failingAssets.isEmpty()) kinds.push("failing assets");
	if (!cueErrors.isEmpty()) kinds.push("cue errors");
	return kinds.isEmpty() ? [] : [createTextBlock("Faults", `Below: ${kinds.join(" and ")}.`, COLORS.errorText, 1)];
}

function createStatsBlocks(stats: House, width: number): ListBlock[] {
	const approximationPrefix = stats.isSampled ? "~" : "";
	const sceneBlocks = stats.scenes.map(({ name = "No scene", players }, index) => {
		const countLabel = `${approximationPrefix}${formatCount(players)} ${players === 1 ? "player" : "players"}`;
		const lineStyle = { height: SCENE_ROW_HEIGHT - 8, size: SMALL_TEXT_SIZE };
		return createSelectableBlock(`Scene${index + 1}`, SCENE_ROW_HEIGHT, [
			<Box Key="Scene" color={COLORS.surface}>
				<Label Key="Title" {...lineStyle} text={name} left={INSET} right={2 * INSET + 7 * countLabel.size()} />
				<Label
					Key="Count"
					{...lineStyle}
					text={countLabel}
					right={INSET}
					color={COLORS.secondaryText}
					align="Right"
				/>
				<ProgressBar Key="Share" fraction={players / math.max(1, stats.players)} color={COLORS.accent} />
			</Box>,
		]);
	});
	const blocks = [
		createSelectableBlock("Crowd", TILE_HEIGHT, [
			renderTile(0, "Players", approximationPrefix + formatCount(stats.players)),
			renderTile(1, "Servers", approximationPrefix + formatCount(stats.servers)),
		]),
		createSelectableBlock("Sound", TILE_HEIGHT, [
			renderPercentageTile(0, "Sound loaded", stats.soundLoaded),
			renderPercentageTile(1, "Sound in step", stats.soundInStep),
		]),
	];
	const caveats: string[] = [];
	if (stats.isSampled) caveats.push(`Scaled up from ${formatCount(stats.answers)} servers.`);
	if (stats.silentServers > 0) caveats.push(`About ${formatCount(stats.silentServers)} more did not answer.`);
	if (!caveats.isEmpty())
		blocks.push(
			createTextBlock(
				"Caveats",
				caveats.join(" "),
				stats.silentServers > 0 ? COLORS.accent : undefined,
				caveats.size(),
			),
		);
	return [
		...createFaultNotice(stats),
		...blocks,
		...createFaultBlocks("FAILING ASSETS", stats.failingAssets, approximationPrefix, width),
		...createFaultBlocks("CUE ERRORS", stats.cueErrors, approximationPrefix, width),
		createHeadingBlock("SCENES"),
		...sceneBlocks,
	];
}

function createPageBlocks(controller: ConsoleController, width: number): ListBlock[] {
	const { stats, errorCode } = controller.audienceStats;
	const errorBlocks =
		errorCode === undefined
			? []
			: [createTextBlock("Problem", `${MESSAGES_BY_ERROR_CODE[errorCode]}. Retrying.`, COLORS.errorText, 1)];
	if (stats === undefined) {
		return errorCode === undefined
			? [
					createHeadingBlock("THE HOUSE", "Counting..."),
					createTextBlock("Wait", "The servers are asked. It takes a few seconds."),
				]
			: [createHeadingBlock("THE HOUSE", "Unavailable", COLORS.errorText), ...errorBlocks];
	}
	const ageSeconds = math.max(0, controller.now - stats.takenAt);
	const isStale = errorCode !== undefined || ageSeconds > STALE_AFTER_SECONDS;
	const statusParts = [
		stats.isSampled ? "Sampled" : "Counted",
		ageSeconds < 60 ? `${math.floor(ageSeconds)} s ago` : `${formatTime(ageSeconds)} ago`,
	];
	const statusText = `${isStale ? "Stale · " : ""}${statusParts.join(" ")}`;
	const { key, height, content } = createHeadingBlock(
		"THE HOUSE",
		statusText,
		isStale ? COLORS.errorText : undefined,
	);
	return [createSelectableBlock(key, height, [content]), ...errorBlocks, ...createStatsBlocks(stats, width)];
}

export function AudienceStatsPage({
	controller,
	area,
}: {
	controller: ConsoleController;
	area: Rectangle;
}): Roact.Element {
	return <BlockList area={area} blocks={createPageBlocks(controller, area.width)} />;
}
