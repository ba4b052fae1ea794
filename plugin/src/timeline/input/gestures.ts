// The mouse gestures on the ruler and the lanes. A drag changes only a draft, which is written once on release.
import { addKeyAtTime } from "../commands/add-tracks";
import { openKeyMenu, openLaneMenu, openRulerMenu } from "../commands/context-menus";
import { seekTo, setPlayRange } from "../commands/playback";
import { scrollToRows, scrollToTime, scrollToOffset } from "../commands/navigation";
import type { Editor } from "../editor";
import { trimClips } from "../edits/clips";
import { TrackEdit, moveKeys } from "../edits/key-edits";
import {
	containsSelection,
	unionSelections,
	EMPTY_SELECTION,
	KeySelection,
	getSelectionSpan,
	subtractSelection,
} from "../edits/selection";
import { NO_DRAFT, State } from "../state/store";
import { SCROLL_BAR_THICKNESS } from "../view";
import { Row, findRowsBetween } from "../view/rows";
import { xToTime } from "../view/scale";
import { getHorizontalThumb, getVerticalThumb } from "../view/scroll-bars";
import { KeyHit, hitTestRow, selectKeysInBox } from "./hit-test";
import { Gesture, Modifiers, getModifiers } from "./pointer";
import { roundToPixel, snapTime } from "./snapping";

/** The fraction of the mouse's distance beyond an edge by which the view scrolls on each frame. */
const EDGE_SCROLL_FRACTION = 0.2;

function pointToTime(editor: Editor, point: Vector2): number {
	const { scale, labelsWidth } = editor.getView();
	return xToTime(scale, point.X - labelsWidth);
}

function snapOrRoundTime(editor: Editor, time: number, { alt }: Modifiers, draggedKeys?: KeySelection): number {
	const [state, view] = [editor.getState(), editor.getView()];
	return state.isSnapping !== alt ? snapTime(time, state, view, draggedKeys) : roundToPixel(time, view.scale);
}

function autoScrollHorizontally(editor: Editor, { X }: Vector2): void {
	const { scale, labelsWidth, lanesWidth } = editor.getView();
	const overshootPixels = X - math.clamp(X, labelsWidth, labelsWidth + lanesWidth);
	if (overshootPixels !== 0)
		scrollToTime(editor, scale.startTime + (overshootPixels * EDGE_SCROLL_FRACTION) / scale.pixelsPerSecond);
}

function setSelection(editor: Editor, selection: KeySelection): void {
	editor.dispatch({ type: "Selected", selection });
}

function beginScrub(editor: Editor, pressPoint: Vector2, modifiers: Modifiers): Gesture {
	const onMove = (point: Vector2): void => {
		autoScrollHorizontally(editor, point);
		seekTo(editor, snapOrRoundTime(editor, pointToTime(editor, point), modifiers));
	};
	if (editor.getState().status.isPlaying) editor.preview.pause();
	onMove(pressPoint);
	return { onMove };
}

function beginRangeSelection(editor: Editor, pressPoint: Vector2, modifiers: Modifiers): Gesture {
	const previousRange = editor.getState().playRange;
	const anchorTime = snapOrRoundTime(editor, pointToTime(editor, pressPoint), modifiers);
	return {
		onMove: (point) => {
			autoScrollHorizontally(editor, point);
			const time = snapOrRoundTime(editor, pointToTime(editor, point), modifiers);
			const range = { from: math.min(anchorTime, time), to: math.max(anchorTime, time) };
			editor.dispatch({ type: "PlayRangeChanged", playRange: time === anchorTime ? undefined : range });
		},
		onRelease: (hasMoved) => setPlayRange(editor, hasMoved ? editor.getState().playRange : undefined),
		onCancel: () => editor.dispatch({ type: "PlayRangeChanged", playRange: previousRange }),
	};
}

function beginPan(editor: Editor, pressPoint: Vector2): Gesture {
	const { scale, scrollOffset } = editor.getView();
	return {
		onMove: (point) => {
			scrollToTime(editor, scale.startTime - (point.X - pressPoint.X) / scale.pixelsPerSecond);
			scrollToOffset(editor, scrollOffset - (point.Y - pressPoint.Y));
		},
	};
}

/** A press on the scroll bar outside the thumb centers the thumb on the mouse. */
function beginThumbDrag(editor: Editor, pressPoint: Vector2): Gesture | undefined {
	const view = editor.getView();
	const toLanesSpace = (point: Vector2): Vector2 => point.sub(new Vector2(view.labelsWidth, view.rowsTop));
	const { X, Y } = toLanesSpace(pressPoint);
	const horizontalThumb =
		Y >= view.rowsHeight - SCROLL_BAR_THICKNESS
			? getHorizontalThumb(view, editor.getState().document.extentSeconds)
			: undefined;
	const thumb = horizontalThumb ?? (X >= view.lanesWidth - SCROLL_BAR_THICKNESS ? getVerticalThumb(view) : undefined);
	if (thumb === undefined) return undefined;
	const axis = horizontalThumb === undefined ? "Y" : "X";
	const offsetInThumb = toLanesSpace(pressPoint)[axis] - thumb.offset;
	const grabOffset = offsetInThumb >= 0 && offsetInThumb <= thumb.size ? offsetInThumb : thumb.size / 2;
	const onMove = (point: Vector2): void =>
		(axis === "X" ? scrollToTime : scrollToOffset)(
			editor,
			(toLanesSpace(point)[axis] - grabOffset) * thumb.contentPerPixel,
		);
	onMove(pressPoint);
	return { onMove };
}

function beginKeyDrag(
	editor: Editor,
	pressPoint: Vector2,
	row: Row,
	{ keys, time, edge }: KeyHit,
	modifiers: Modifiers,
): Gesture {
	const previousSelection = editor.getState().selection;
	const [isAdding, wasSelected] = [modifiers.shift || modifiers.ctrl, containsSelection(previousSelection, keys)];
	if (!wasSelected) setSelection(editor, isAdding ? unionSelections(previousSelection, keys) : keys);
	const grabOffsetSeconds = pointToTime(editor, pressPoint) - time;
	let deltaSeconds = 0;
	let draftedDocument = editor.getState().document;
	// Computed from the latest state, so that a collaborator's edit during the drag is preserved.
	const createEdit = ({ document, selection }: State): TrackEdit =>
		edge === undefined
			? moveKeys(document.tracksById, selection, deltaSeconds)
			: trimClips(document.tracksById, selection, editor.getView().media, edge, deltaSeconds);
	return {
		onMove: (point) => {
			autoScrollHorizontally(editor, point);
			const state = editor.getState();
			const requestedDelta =
				snapOrRoundTime(editor, pointToTime(editor, point) - grabOffsetSeconds, modifiers, state.selection) -
				time;
			const clampedDelta =
				edge === undefined
					? math.max(requestedDelta, -getSelectionSpan(state.document.tracksById, state.selection)[0])
					: requestedDelta;
			if (clampedDelta === deltaSeconds && draftedDocument === state.document) return;
			[deltaSeconds, draftedDocument] = [clampedDelta, state.document];
			editor.setDraft({ edit: createEdit(state), guideTime: time + deltaSeconds });
		},
		onRelease: (hasMoved) => {
			if (math.abs(deltaSeconds) > 1e-6)
				editor.applyChange(edge === undefined ? "Move Keys" : "Trim Clips", createEdit);
			else editor.setDraft(NO_DRAFT);
			if (!hasMoved && wasSelected)
				setSelection(editor, isAdding ? subtractSelection(editor.getState().selection, keys) : keys);
			// In a narrow widget, the inspector now covers the lowest rows.
			if (previousSelection.isEmpty() && !editor.getView().isWide) scrollToRows(editor, [row]);
		},
		onCancel: () => editor.setDraft(NO_DRAFT),
	};
}

function pointToContentY(editor: Editor, { Y }: Vector2): number {
	const { rowsTop, scrollOffset } = editor.getView();
	return Y - rowsTop + scrollOffset;
}

function beginBoxSelection(editor: Editor, pressPoint: Vector2, { shift, ctrl }: Modifiers): Gesture {
	const [pressTime, pressY] = [pointToTime(editor, pressPoint), pointToContentY(editor, pressPoint)];
	const isAdding = shift || ctrl;
	return {
		onMove: (point) => {
			const { rowsTop, rowsHeight, scrollOffset } = editor.getView();
			autoScrollHorizontally(editor, point);
			scrollToOffset(
				editor,
				scrollOffset + (point.Y - math.clamp(point.Y, rowsTop, rowsTop + rowsHeight)) * EDGE_SCROLL_FRACTION,
			);
			const [currentTime, currentY] = [pointToTime(editor, point), pointToContentY(editor, point)];
			const [top, bottom] = [math.min(pressY, currentY), math.max(pressY, currentY)];
			editor.setDraft({
				selectionBox: {
					from: math.min(pressTime, currentTime),
					to: math.max(pressTime, currentTime),
					top,
					bottom,
				},
			});
		},
		onRelease: () => {
			const { draft, selection } = editor.getState();
			const boxSelection =
				draft.selectionBox === undefined
					? EMPTY_SELECTION
					: selectKeysInBox(draft.selectionBox, editor.getView());
			editor.setDraft(NO_DRAFT);
			setSelection(editor, isAdding ? unionSelections(selection, boxSelection) : boxSelection);
		},
		onCancel: () => editor.setDraft(NO_DRAFT),
	};
}

function openContextMenu(editor: Editor, row: Row | undefined, hit: KeyHit | undefined, time: number): void {
	if (hit === undefined) return openLaneMenu(editor, row, time);
	if (!containsSelection(editor.getState().selection, hit.keys)) setSelection(editor, hit.keys);
	openKeyMenu(editor, hit.time);
}

function beginGesture(editor: Editor, input: InputObject): Gesture {
	const [point, modifiers, view] = [editor.pointer.getPosition(), getModifiers(input), editor.getView()];
	if (input.UserInputType === Enum.UserInputType.MouseButton3) return beginPan(editor, point);
	const isRightButton = input.UserInputType === Enum.UserInputType.MouseButton2;
	const time = snapOrRoundTime(editor, pointToTime(editor, point), modifiers);
	if (point.Y < view.rowsTop) {
		if (isRightButton) return { onRelease: () => openRulerMenu(editor, time) };
		return (modifiers.shift ? beginRangeSelection : beginScrub)(editor, point, modifiers);
	}
	const [row] = findRowsBetween(view.rows, pointToContentY(editor, point), pointToContentY(editor, point)) as Array<
		Row | undefined
	>;
	const hit = row && hitTestRow(row, view, point.X - view.labelsWidth);
	if (isRightButton) return { onRelease: () => openContextMenu(editor, row, hit, time) };
	const thumbGesture = beginThumbDrag(editor, point);
	if (thumbGesture !== undefined) return thumbGesture;
	if (hit !== undefined)
		return { ...beginKeyDrag(editor, point, row!, hit, modifiers), onDoubleClick: () => seekTo(editor, hit.time) };
	const onDoubleClick = row && (() => addKeyAtTime(editor, row.tracks, row.isHeading, time));
	return { ...beginBoxSelection(editor, point, modifiers), onDoubleClick };
}

export function handleMouseDown(editor: Editor, input: InputObject): void {
	const isMouseButton = input.UserInputType.Name.sub(1, -2) === "MouseButton";
	// InputBegan also fires when the mouse enters with a button held down.
	if (!isMouseButton || input.UserInputState !== Enum.UserInputState.Begin) return;
	if (editor.pointer.isPressed() || editor.getState().menu !== undefined) return;
	editor.pointer.beginPress(input, beginGesture(editor, input));
}
