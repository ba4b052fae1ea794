// The visible rows and the ruler above them. No instance is created for a row or a key outside the viewport.
import Roact from "@rbxts/roact";

import { EmptyState } from "../../components/empty-state";
import type { Theme } from "../../components/theme";
import type { Editor } from "../editor";
import type { MediaInfo } from "../edits/clips";
import type { TrackEdit } from "../edits/key-edits";
import { hasClips } from "../edits/keys";
import { EMPTY_SELECTION, KeySelection } from "../edits/selection";
import { handleMouseDown } from "../input/gestures";
import type { GestureDraft, State } from "../state/store";
import { RULER_HEIGHT, SCROLL_BAR_THICKNESS, EditorView } from "../view";
import type { Row } from "../view/rows";
import { TimeScale, timeToX } from "../view/scale";
import { getHorizontalThumb, getVerticalThumb } from "../view/scroll-bars";
import { formatTimeWithUnit } from "../view/format";
import {
	createFrame,
	getPlayheadColor,
	createPureComponent,
	getSelectionColor,
	SMALL_TEXT_SIZE,
	createLabel,
} from "./elements";
import { Lane } from "./lane";
import { LabelsHeader, RowLabel } from "./row-labels";
import { Grid, Ruler } from "./ruler";

const GUIDE_WIDTH = 60;
const EMPTY_STATE_WIDTH = 420;
const NO_TRACKS_MESSAGE = {
	title: "No tracks yet",
	text: "Select an object and click Add Key. Move the playhead, change the object with Studio's tools, and click Add Key again.",
};
const UNREADABLE_MESSAGE = { title: "This timeline cannot be read", text: "Its data is left unchanged." };
const NO_MATCH_MESSAGE = { title: "No track matches", text: "Try another part of its name, or clear the search." };

interface RowsProps {
	rows: readonly Row[];
	scrollOffset: number;
	width: number;
}

const RowBackgrounds = createPureComponent<
	RowsProps & { selectedTrackId?: string; selectedObjects: State["selectedObjects"] }
>(({ rows, scrollOffset, width, selectedTrackId, selectedObjects }, theme) =>
	createFrame(
		[0, -scrollOffset, width, 0],
		{},
		rows.map(({ key, top, height, isHeading, tracks, group: { object } }) => {
			const baseColor = isHeading ? theme.card.Lerp(theme.strongText, 0.045) : theme.card;
			const isHighlighted = isHeading
				? object !== undefined && selectedObjects.has(object)
				: tracks[0].id === selectedTrackId;
			const color = isHighlighted ? baseColor.Lerp(theme.accent, isHeading ? 0.12 : 0.22) : baseColor;
			return createFrame(
				[0, top, width, height],
				{ key, color },
				createFrame([0, height - 1, width, 1], { color: theme.card.Lerp(theme.border, 0.45) }),
			);
		}),
	),
);

const RowLabels = createPureComponent<RowsProps & { editor: Editor }>(({ editor, rows, scrollOffset, width }) =>
	createFrame(
		[0, -scrollOffset, width, 0],
		{ zIndex: 2 },
		rows.map((row) => <RowLabel Key={row.key} editor={editor} row={row} width={width} />),
	),
);

interface LanesProps extends RowsProps {
	selection: KeySelection;
	draft?: TrackEdit;
	media: MediaInfo;
	scale: TimeScale;
}

const Lanes = createPureComponent<LanesProps>(({ rows, scrollOffset, width, selection, draft, media, scale }) =>
	createFrame(
		[0, -scrollOffset, width, 0],
		{},
		rows.map((row) => (
			<Lane
				Key={row.key}
				row={row}
				selection={row.tracks.some(({ id }) => selection.has(id)) ? selection : EMPTY_SELECTION}
				draft={draft !== undefined && row.tracks.some(({ id }) => draft.tracks.has(id)) ? draft : undefined}
				media={!row.isHeading && hasClips(row.tracks[0]) ? media : undefined}
				scale={scale}
				width={width}
			/>
		)),
	),
);

const Playhead = createPureComponent<{ x: number; height: number }>(({ x, height }, theme) => {
	const color = getPlayheadColor(theme);
	return createFrame(
		[x, 0, 1, height],
		{ color, zIndex: 4 },
		createFrame([-5, 0, 11, 9], { color, cornerRadius: 3 }),
	);
});

function renderDragGuide(time: number, { scale, lanesWidth, rowsHeight }: EditorView, theme: Theme): Roact.Element {
	const [x, color] = [timeToX(scale, time), getSelectionColor(theme)];
	const left = math.clamp(x - GUIDE_WIDTH / 2, 0, lanesWidth - GUIDE_WIDTH);
	const label = createLabel(formatTimeWithUnit(time), [0, 0, GUIDE_WIDTH, 18], {
		color: theme.card,
		size: SMALL_TEXT_SIZE,
		align: "Center",
		isBold: true,
	});
	return createFrame(
		[0, 0, 0, 0],
		{ key: "Guide", zIndex: 5 },
		createFrame([x, RULER_HEIGHT, 1, rowsHeight], { color, transparency: 0.4 }),
		createFrame([left, 7, GUIDE_WIDTH, 18], { color, cornerRadius: 4, zIndex: 2 }, label),
	);
}

function renderSelectionBox(
	{ from, to, top, bottom }: NonNullable<GestureDraft["selectionBox"]>,
	{ scale, scrollOffset }: EditorView,
	theme: Theme,
): Roact.Element {
	const left = timeToX(scale, from);
	const style = { key: "Box", color: theme.accent, transparency: 0.8, outlineColor: theme.accent, zIndex: 2 };
	return createFrame([left, top - scrollOffset, timeToX(scale, to) - left, bottom - top], style);
}

function renderScrollThumbs(view: EditorView, extentSeconds: number, theme: Theme): Roact.Element[] {
	const [horizontal, vertical] = [getHorizontalThumb(view, extentSeconds), getVerticalThumb(view)];
	const style = { color: theme.subText, transparency: 0.45, cornerRadius: 3, zIndex: 3 };
	const thumbs: Roact.Element[] = [];
	if (horizontal !== undefined)
		thumbs.push(
			createFrame([horizontal.offset + 2, view.rowsHeight - SCROLL_BAR_THICKNESS + 2, horizontal.size - 2, 6], {
				...style,
				key: "Across",
			}),
		);
	if (vertical !== undefined)
		thumbs.push(
			createFrame([view.lanesWidth - SCROLL_BAR_THICKNESS + 2, vertical.offset + 2, 6, vertical.size - 2], {
				...style,
				key: "Down",
			}),
		);
	return thumbs;
}

/** One button covers the ruler and the lanes. Hit testing finds the pressed key, so keys need no event handlers. */
const InputSurface = createPureComponent<{ editor: Editor }>(({ editor }) => (
	<textbutton
		Text=""
		BackgroundTransparency={1}
		Size={UDim2.fromScale(1, 1)}
		ZIndex={6}
		Event={{
			InputBegan: (_, input) => handleMouseDown(editor, input),
			InputEnded: (_, input) => editor.pointer.handleInputEnded(input),
		}}
	/>
));

function renderEmptyState(
	{ document }: State,
	{ rowsTop, rowsHeight, labelsWidth, lanesWidth }: EditorView,
	theme: Theme,
): Roact.Element {
	const width = labelsWidth + lanesWidth;
	const message = !document.tracks.isEmpty()
		? NO_MATCH_MESSAGE
		: document.readOnlyReason === undefined
			? NO_TRACKS_MESSAGE
			: UNREADABLE_MESSAGE;
	return createFrame(
		[0, rowsTop, width, rowsHeight],
		{ key: "Empty", color: theme.card, zIndex: 4, clipsDescendants: true },
		createFrame(
			[(width - EMPTY_STATE_WIDTH) / 2, 0, EMPTY_STATE_WIDTH, rowsHeight],
			{},
			<EmptyState {...message} />,
		),
	);
}

export function renderTrackArea(editor: Editor, state: State, view: EditorView, theme: Theme): Roact.Element[] {
	const { document, draft, playRange } = state;
	const { rulerTop, rowsTop, rowsHeight, labelsWidth, lanesWidth, visibleRows: rows, scrollOffset, scale } = view;
	const width = labelsWidth + lanesWidth;
	const elements = [
		<LabelsHeader Key="Header" editor={editor} filter={state.filter} top={rulerTop} width={labelsWidth} />,
		createFrame(
			[0, rowsTop, width, rowsHeight],
			{ key: "Rows", color: theme.card, clipsDescendants: true },
			<RowBackgrounds
				Key="Stripes"
				rows={rows}
				scrollOffset={scrollOffset}
				width={width}
				selectedTrackId={state.selectedTrackId}
				selectedObjects={state.selectedObjects}
			/>,
			<RowLabels Key="Names" editor={editor} rows={rows} scrollOffset={scrollOffset} width={labelsWidth} />,
		),
		createFrame(
			[labelsWidth, rulerTop, lanesWidth, RULER_HEIGHT + rowsHeight],
			{ key: "Sheet", clipsDescendants: true, zIndex: 2 },
			<Ruler Key="Ruler" scale={scale} width={lanesWidth} playRange={playRange} />,
			<Grid
				Key="Grid"
				scale={scale}
				width={lanesWidth}
				height={rowsHeight}
				length={document.length}
				tempo={document.tempo}
				playRange={playRange}
			/>,
			createFrame(
				[0, RULER_HEIGHT, lanesWidth, rowsHeight],
				{ key: "View", clipsDescendants: true, zIndex: 2 },
				<Lanes
					Key="Lanes"
					rows={rows}
					scrollOffset={scrollOffset}
					width={lanesWidth}
					selection={state.selection}
					draft={draft.edit}
					media={view.media}
					scale={scale}
				/>,
				draft.selectionBox !== undefined && renderSelectionBox(draft.selectionBox, view, theme),
				renderScrollThumbs(view, document.extentSeconds, theme),
			),
			<Playhead
				Key="Needle"
				x={math.round(math.clamp(timeToX(scale, state.playhead), -20, lanesWidth + 20))}
				height={RULER_HEIGHT + rowsHeight}
			/>,
			draft.guideTime !== undefined && renderDragGuide(draft.guideTime, view, theme),
			<InputSurface Key="Surface" editor={editor} />,
		),
		<Borders
			Key="Borders"
			width={state.widgetSize.X}
			top={rulerTop}
			height={RULER_HEIGHT + rowsHeight}
			labelsWidth={labelsWidth}
			trackAreaWidth={width}
		/>,
	];
	if (view.rows.isEmpty()) elements.push(renderEmptyState(state, view, theme));
	return elements;
}

interface BorderProps {
	width: number;
	top: number;
	height: number;
	labelsWidth: number;
	trackAreaWidth: number;
}

const Borders = createPureComponent<BorderProps>(
	({ width, top, height, labelsWidth, trackAreaWidth }, { border: color }) =>
		createFrame(
			[0, top, 0, 0],
			{ zIndex: 3 },
			createFrame([0, -1, width, 1], { color }),
			createFrame([0, RULER_HEIGHT - 1, trackAreaWidth, 1], { color }),
			createFrame([labelsWidth - 1, 0, 1, height], { color }),
			createFrame([trackAreaWidth, 0, 1, height], { color }),
		),
);
