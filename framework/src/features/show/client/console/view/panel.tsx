// The open console: the header, the restart warning, the tabs and their pages, and the status of the last command.
import Roact from "@rbxts/roact";

import { Button } from "../../../../../ui/button";
import { Box, StatusDot } from "../../../../../ui/box";
import { Label, SMALL_TEXT_SIZE } from "../../../../../ui/label";
import { getCellLayout, INSET, Rectangle, toPosition, toSize } from "../../../../../ui/layout";
import { COLORS, CONTROL_SPACING, SCREEN_MARGIN, PANEL_CORNER_RADIUS, ROW_HEIGHT } from "../../../../../ui/theme";
import type { ConsoleController, ConsoleTab } from "../controller";
import { formatRestartWarning, formatCommandScope } from "../status-text";
import { CuesPage } from "./cues-page";
import { Header, HEADER_HEIGHT } from "./header";
import { AudienceStatsPage } from "./audience-stats-page";
import { ConfirmationDialog, SELECTION_GROUP_PROPS } from "./confirmation-dialog";
import { ShowPage } from "./show-page";

const PAGES_BY_TAB = { Show: ShowPage, Cues: CuesPage, House: AudienceStatsPage };
const STATUS_COLORS = {
	Pending: COLORS.accent,
	Done: COLORS.successText,
	Partial: COLORS.accent,
	Rejected: COLORS.errorText,
};
const RESTART_BANNER_HEIGHT = 22;
const FOOTER_HEIGHT = 2 * SMALL_TEXT_SIZE + 2 * 4;
const COLUMN_GAP = 14;

interface PanelProps {
	controller: ConsoleController;
	usesGamepad: boolean;
}

function Tabs({ controller, area }: { controller: ConsoleController; area: Rectangle }): Roact.Element {
	const { isWide, sideTabs } = controller.layout!;
	const tabs: ConsoleTab[] = isWide ? ["Cues", "House"] : ["Show", "Cues", "House"];
	const getStackedLayout = (index: number): ReturnType<typeof getCellLayout> => ({
		position: UDim2.fromOffset(CONTROL_SPACING, CONTROL_SPACING + index * (ROW_HEIGHT + CONTROL_SPACING)),
		size: new UDim2(1, -2 * CONTROL_SPACING, 0, ROW_HEIGHT),
	});
	return (
		<Box position={toPosition(area)} size={toSize(area)} color={COLORS.panel} corner={PANEL_CORNER_RADIUS}>
			{...tabs.map((tab, index) => (
				<Button
					Key={tab}
					{...(sideTabs === undefined ? getCellLayout(index, tabs.size()) : getStackedLayout(index))}
					text={tab}
					variant={tab === controller.getActiveTab() ? "Selected" : "Subtle"}
					onPress={() => controller.selectTab(tab)}
				/>
			))}
		</Box>
	);
}

function Footer({ controller, usesGamepad }: PanelProps): Roact.Element {
	const status = controller.getStatusMessage();
	const color = status === undefined ? COLORS.secondaryText : STATUS_COLORS[status.kind];
	const hint = usesGamepad && status === undefined ? "B: back" : "";
	return (
		<Box
			position={new UDim2(0, 0, 1, -FOOTER_HEIGHT)}
			size={new UDim2(1, 0, 0, FOOTER_HEIGHT)}
			color={COLORS.surface}
			corner={PANEL_CORNER_RADIUS}
		>
			<StatusDot Key="Signal" left={INSET} color={color} />
			<Label
				Key="Outcome"
				text={status?.text ?? formatCommandScope(controller.state)}
				left={INSET + 16}
				right={INSET + 8 * hint.size()}
				textSize={SMALL_TEXT_SIZE}
				color={color}
				isWrapped
			/>
			<Label
				Key="Hint"
				text={hint}
				right={INSET}
				textSize={SMALL_TEXT_SIZE}
				color={COLORS.secondaryText}
				align="Right"
			/>
		</Box>
	);
}

export function Panel({ controller, usesGamepad }: PanelProps): Roact.Element {
	const { panel, sideTabs, isWide } = controller.layout!;
	const { secondsUntilRestart } = controller.progress;
	const confirmation = controller.unconfirmedCommand?.confirmation;
	const bodyTop = HEADER_HEIGHT + (secondsUntilRestart === undefined ? 0 : CONTROL_SPACING + RESTART_BANNER_HEIGHT);
	const bodyArea = { x: 0, y: bodyTop, width: panel.width, height: panel.height - bodyTop - FOOTER_HEIGHT };
	const contentArea = {
		x: SCREEN_MARGIN,
		y: bodyTop + CONTROL_SPACING,
		width: panel.width - 2 * SCREEN_MARGIN,
		height: bodyArea.height - 2 * CONTROL_SPACING,
	};
	const columnWidth = math.floor((contentArea.width - COLUMN_GAP) / 2);
	const tabbedArea = isWide
		? { ...contentArea, x: contentArea.x + contentArea.width - columnWidth, width: columnWidth }
		: contentArea;
	const tabsArea =
		sideTabs === undefined ? { ...tabbedArea, height: ROW_HEIGHT } : { ...sideTabs, x: sideTabs.x - panel.x, y: 0 };
	const pageArea =
		sideTabs === undefined
			? {
					...tabbedArea,
					y: tabbedArea.y + ROW_HEIGHT + CONTROL_SPACING,
					height: tabbedArea.height - ROW_HEIGHT - CONTROL_SPACING,
				}
			: tabbedArea;
	const ActivePage = PAGES_BY_TAB[controller.getActiveTab()];
	return (
		<frame
			{...SELECTION_GROUP_PROPS}
			Active
			Position={toPosition(panel)}
			Size={toSize(panel)}
			BackgroundColor3={COLORS.panel}
		>
			<uicorner Key="Corner" CornerRadius={PANEL_CORNER_RADIUS} />
			<uistroke Key="Edge" Color={COLORS.control} />
			<Header Key="Header" controller={controller} />
			{secondsUntilRestart !== undefined && (
				<Box
					Key="Restart"
					position={UDim2.fromOffset(SCREEN_MARGIN, HEADER_HEIGHT + CONTROL_SPACING)}
					size={new UDim2(1, -2 * SCREEN_MARGIN, 0, RESTART_BANNER_HEIGHT)}
					color={COLORS.accent}
				>
					<Label
						Key="Text"
						text={formatRestartWarning(secondsUntilRestart, "This server")}
						textSize={SMALL_TEXT_SIZE}
						color={COLORS.panel}
						align="Center"
						isBold
					/>
				</Box>
			)}
			<frame
				Key="Pages"
				Size={UDim2.fromScale(1, 1)}
				BackgroundTransparency={1}
				Interactable={confirmation === undefined}
			>
				<Tabs Key="Tabs" controller={controller} area={tabsArea} />
				{isWide && (
					<ShowPage Key="ShowColumn" controller={controller} area={{ ...contentArea, width: columnWidth }} />
				)}
				<ActivePage Key={`${controller.getActiveTab()}Page`} controller={controller} area={pageArea} />
			</frame>
			{confirmation !== undefined && (
				<ConfirmationDialog
					Key="Question"
					confirmation={confirmation}
					area={
						sideTabs === undefined
							? bodyArea
							: { ...bodyArea, y: HEADER_HEIGHT, height: panel.height - HEADER_HEIGHT }
					}
					onClose={(isConfirmed) => controller.resolveConfirmation(isConfirmed)}
				/>
			)}
			<Footer Key="Footer" controller={controller} usesGamepad={usesGamepad} />
		</frame>
	);
}
