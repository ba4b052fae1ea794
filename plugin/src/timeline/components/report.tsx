// Lists import warnings and unbound tracks. The panel is not modal, so that objects can be selected while it is open.
import Roact from "@rbxts/roact";

import { CONTROL_HEIGHT, SPACING, MARGIN, measureText } from "../../components/primitives";
import { Button } from "../../components/button";
import { ListItem, VirtualList } from "../../components/virtual-list";
import type { Theme } from "../../components/theme";
import {
	suggestBindings,
	bindTracks,
	promptForObject,
	BindingSuggestion,
	getGroupTracks,
} from "../commands/bind-tracks";
import type { Editor } from "../editor";
import type { TimelineDocument } from "../state/document";
import type { TrackGroup } from "../state/groups";
import type { ImportReport } from "../state/store";
import { formatCount } from "../view/format";
import { toLayoutProps, createFrame, createPureComponent, SMALL_TEXT_SIZE, createLabel } from "./elements";

const HEADER_HEIGHT = 36;
const UNBOUND_ROW_HEIGHT = 34;
const CHOOSE_BUTTON_WIDTH = 72;
const SUGGESTION_BUTTON_WIDTH = 130;
const BIND_ALL_WIDTH = 110;
const INDENT = 6;

interface Props {
	editor: Editor;
	report: ImportReport;
	document: TimelineDocument;
	left: number;
	top: number;
	width: number;
	height: number;
}

function createParagraph(content: string, width: number, color: Color3, bulletColor?: Color3): ListItem {
	const left = bulletColor === undefined ? INDENT : INDENT + 12;
	const height = measureText(content, width - left - MARGIN).Y;
	return {
		height,
		render: () =>
			createFrame(
				[0, 0, width, height],
				{},
				bulletColor !== undefined && createFrame([INDENT, 6, 5, 5], { color: bulletColor, cornerRadius: 3 }),
				createLabel(content, [left, 0, width - left, height], { color, isWrapped: true, isTopAligned: true }),
			),
	};
}

function createHeading(content: string, width: number, theme: Theme, renderButton?: () => Roact.Element): ListItem {
	const renderTitle = (): Roact.Element =>
		createLabel(content, [INDENT, SPACING, width - BIND_ALL_WIDTH - 2 * INDENT, CONTROL_HEIGHT], {
			color: theme.strongText,
			isBold: true,
		});
	return {
		height: CONTROL_HEIGHT + SPACING,
		render: () => createFrame([0, 0, width, CONTROL_HEIGHT], {}, renderTitle(), renderButton?.() ?? false),
	};
}

function renderUnboundGroup(
	editor: Editor,
	group: TrackGroup,
	suggestion: BindingSuggestion | undefined,
	width: number,
	theme: Theme,
): Roact.Element {
	const chooseLeft = width - CHOOSE_BUTTON_WIDTH;
	const textWidth =
		chooseLeft - INDENT - SPACING - (suggestion === undefined ? 0 : SUGGESTION_BUTTON_WIDTH + SPACING);
	const detailText = `${formatCount(group.lanes.size(), "track")} · ${group.key}`;
	return createFrame(
		[0, 0, width, UNBOUND_ROW_HEIGHT],
		{},
		createLabel(group.name, [INDENT, 0, textWidth, 18], { color: theme.warning }),
		createLabel(detailText, [INDENT, 18, textWidth, 15], { color: theme.subText, size: SMALL_TEXT_SIZE }),
		suggestion !== undefined && (
			<Button
				Key="Match"
				text=""
				tooltip={`Bind to ${suggestion.object.GetFullName()}.`}
				variant="active"
				{...toLayoutProps(
					chooseLeft - SPACING - SUGGESTION_BUTTON_WIDTH,
					5,
					SUGGESTION_BUTTON_WIDTH,
					CONTROL_HEIGHT,
				)}
				onClick={() => bindTracks(editor, [suggestion])}
			>
				{createLabel(
					`Use ${suggestion.object.Name}`,
					[MARGIN, 0, SUGGESTION_BUTTON_WIDTH - 2 * MARGIN, CONTROL_HEIGHT],
					{
						color: theme.strongText,
					},
				)}
			</Button>
		),
		<Button
			Key="Choose"
			text="Choose..."
			tooltip="Use the selected object, or find one by name."
			{...toLayoutProps(chooseLeft, 5, CHOOSE_BUTTON_WIDTH, CONTROL_HEIGHT)}
			onClick={() => promptForObject(editor, getGroupTracks(group))}
		/>,
	);
}

function createUnboundItems(
	{ editor, document: { unboundGroups, scene } }: Props,
	width: number,
	theme: Theme,
): ListItem[] {
	if (unboundGroups.isEmpty()) return [createParagraph("Every track is bound to an object.", width, theme.success)];
	const suggestions = suggestBindings(scene, unboundGroups);
	// Use All binds each object to at most one group.
	const usedObjects = new Set<Instance>();
	const uniqueSuggestions = unboundGroups
		.mapFiltered((group) => suggestions.get(group))
		.filter(({ object }) => {
			const isUnused = !usedObjects.has(object);
			usedObjects.add(object);
			return isUnused;
		});
	const renderBindAllButton = (): Roact.Element => (
		<Button
			Key="BindAll"
			text={`Use All ${uniqueSuggestions.size()}`}
			tooltip="Bind each group to its suggested object."
			variant="primary"
			{...toLayoutProps(width - BIND_ALL_WIDTH, SPACING, BIND_ALL_WIDTH, CONTROL_HEIGHT)}
			onClick={() => bindTracks(editor, uniqueSuggestions)}
		/>
	);
	return [
		createHeading(
			`${formatCount(unboundGroups.size(), "object")} not found`,
			width,
			theme,
			uniqueSuggestions.size() > 1 ? renderBindAllButton : undefined,
		),
		...unboundGroups.map((group) => ({
			height: UNBOUND_ROW_HEIGHT,
			render: () => renderUnboundGroup(editor, group, suggestions.get(group), width, theme),
		})),
	];
}

export const ReportView = createPureComponent<Props>((props, theme) => {
	const { editor, report, left, top, width, height } = props;
	const contentWidth = width - 2 * MARGIN - SPACING;
	const items = [
		...(report.summary === undefined ? [] : [createParagraph(report.summary, contentWidth, theme.text)]),
		...createUnboundItems(props, contentWidth, theme),
		...(report.warnings.isEmpty() ? [] : [createHeading("Import warnings", contentWidth, theme)]),
		...report.warnings.map((warning) => createParagraph(warning, contentWidth, theme.text, theme.warning)),
	];
	const { position, size } = toLayoutProps(left, top, width, height);
	return (
		<frame
			Active={true}
			Position={position}
			Size={size}
			BackgroundColor3={theme.background}
			BorderSizePixel={0}
			ZIndex={5}
		>
			{createFrame([0, 0, 1, height], { key: "Edge", color: theme.border })}
			{createLabel(report.title, [MARGIN + INDENT, 0, width - 90, HEADER_HEIGHT], {
				key: "Title",
				color: theme.strongText,
				size: 18,
				isBold: true,
			})}
			<Button
				Key="Done"
				text="Done"
				{...toLayoutProps(width - 56 - MARGIN - SPACING, 6, 56, CONTROL_HEIGHT)}
				onClick={() => editor.dispatch({ type: "ReportChanged" })}
			/>
			<VirtualList
				Key="List"
				items={items}
				top={HEADER_HEIGHT}
				height={height - HEADER_HEIGHT}
				filter={report.title}
				spacing={SPACING + 2}
			/>
		</frame>
	);
});
