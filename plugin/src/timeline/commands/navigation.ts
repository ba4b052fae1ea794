// Commands that zoom, scroll and collapse rows.
import type { Editor } from "../editor";
import { getSelectionSpan } from "../edits/selection";
import type { TrackGroup } from "../state/groups";
import { SCROLL_BAR_THICKNESS } from "../view";
import { getRowsBottom, Row } from "../view/rows";
import { clampScale, fitScale, timeToX, zoomScale } from "../view/scale";

/** Zooms around the pixel `x`, or around the playhead if `x` is nil. */
export function zoomBy(editor: Editor, factor: number, x?: number): void {
	const { document, playhead } = editor.getState();
	const { scale, lanesWidth } = editor.getView();
	const anchorX = x ?? math.clamp(timeToX(scale, playhead), 0, lanesWidth);
	editor.dispatch({ type: "Zoomed", scale: zoomScale(scale, factor, anchorX, document.extentSeconds, lanesWidth) });
}

/** Zooms to the selected keys if they span a time range, and otherwise to the whole timeline. */
export function zoomToFit(editor: Editor): void {
	const { document, selection, scale } = editor.getState();
	const [firstTime, lastTime] = getSelectionSpan(document.tracksById, selection);
	const selectionScale =
		lastTime > firstTime ? fitScale(firstTime, lastTime, editor.getView().lanesWidth) : undefined;
	const isAlreadyFitted =
		selectionScale?.startTime === scale?.startTime && selectionScale?.pixelsPerSecond === scale?.pixelsPerSecond;
	editor.dispatch({ type: "Zoomed", scale: isAlreadyFitted ? undefined : selectionScale });
}

export function scrollToTime(editor: Editor, startTime: number): void {
	const { scale, lanesWidth } = editor.getView();
	const newScale = clampScale({ ...scale, startTime }, editor.getState().document.extentSeconds, lanesWidth);
	if (newScale.startTime !== scale.startTime) editor.dispatch({ type: "Zoomed", scale: newScale });
}

export function scrollToOffset(editor: Editor, offsetPixels: number): void {
	const view = editor.getView();
	const scrollOffset = math.clamp(math.round(offsetPixels), 0, view.maxScrollOffset);
	if (scrollOffset !== view.scrollOffset) editor.dispatch({ type: "Scrolled", scrollOffset });
}

export function toggleCollapsed(editor: Editor, groupKey: TrackGroup["key"]): void {
	const collapsedGroups = new Set([...editor.getState().collapsedGroups]);
	if (!collapsedGroups.delete(groupKey)) collapsedGroups.add(groupKey);
	editor.dispatch({ type: "CollapsedGroupsChanged", collapsedGroups });
}

export function toggleAllCollapsed(editor: Editor): void {
	const { document, collapsedGroups } = editor.getState();
	const collapsibleKeys = document.groups
		.filter(({ lanes }) => lanes[0].track.target !== undefined)
		.map(({ key: groupKey }) => groupKey);
	editor.dispatch({
		type: "CollapsedGroupsChanged",
		collapsedGroups: new Set(
			collapsibleKeys.every((groupKey) => collapsedGroups.has(groupKey)) ? [] : collapsibleKeys,
		),
	});
}

/** Scrolls the minimum distance that makes `rows` visible, or the first of them if they do not all fit. */
export function scrollToRows(editor: Editor, rows: readonly Row[]): void {
	if (rows.isEmpty()) return;
	const { scrollOffset, rowsHeight } = editor.getView();
	scrollToOffset(
		editor,
		math.min(rows[0].top, math.max(scrollOffset, getRowsBottom(rows) + SCROLL_BAR_THICKNESS - rowsHeight)),
	);
}

/** Scrolls to the selected keys, and clears a filter that hides all of them. */
export function scrollToSelection(editor: Editor): void {
	const { selection } = editor.getState();
	const findSelectedRows = (): Row[] =>
		editor.getView().rows.filter(({ tracks }) => tracks.some(({ id }) => selection.has(id)));
	if (findSelectedRows().isEmpty()) editor.dispatch({ type: "FilterChanged", text: "" });
	scrollToRows(editor, findSelectedRows());
}
