// Commands that edit the selected keys or whole tracks.
import type { Key, Track } from "../../../../framework/src/timeline/types";
import type { Editor } from "../editor";
import {
	copySelectedKeys,
	moveKeys,
	pasteCopiedKeys,
	removeKeys,
	transformKeys,
	canAcceptKeys,
} from "../edits/key-edits";
import { convertKeys } from "../edits/key-values";
import { TrackSpace, TrackSpaces } from "../edits/track-space";
import { findPasteDestinations } from "../edits/track-conflicts";
import {
	remapSelection,
	containsSelection,
	selectKeysBetween,
	EMPTY_SELECTION,
	KeySelection,
	getSelectionSpan,
} from "../edits/selection";
import { getGridStep } from "../input/snapping";
import type { TimelineDocument } from "../state/document";
import type { State } from "../state/store";
import { formatCount } from "../view/format";
import { scrollToSelection } from "./navigation";

export const FRAME_SECONDS = 1 / 60;

/** Module state, so that keys can be copied from one scene's editor to another's. */
let clipboard: readonly Track[] = [];
/** By index in `clipboard`: the space of a property track when it was copied. */
let clipboardSpaces = new Map<number, TrackSpace>();

function setClipboard(document: TimelineDocument, selection: KeySelection): void {
	const spaces = new TrackSpaces(document);
	clipboard = copySelectedKeys(document.tracksById, selection);
	clipboardSpaces = new Map();
	clipboard.forEach(
		(track, index) => track.kind === "Property" && clipboardSpaces.set(index, spaces.getSpace(track)),
	);
}

/** Returns the copied tracks, with their keys in the coordinates of the existing tracks that receive them. */
function convertClipboard(document: TimelineDocument, destinations: readonly Track[]): Track[] {
	const spaces = new TrackSpaces(document);
	return clipboard.map((track, index) => {
		const destination = destinations[index];
		if (track.kind !== "Property" || destination.kind !== "Property" || destination.id === track.id) return track;
		return {
			...track,
			keys: convertKeys(track, clipboardSpaces.get(index)!, destination, spaces.getSpace(destination)),
		};
	});
}

export function canPaste(): boolean {
	return !clipboard.isEmpty();
}

export function countSelectedKeys(selection: KeySelection): number {
	return [...selection].reduce((count, [, indices]) => count + indices.size(), 0);
}

function checkHasSelection(editor: Editor): boolean {
	const isEmpty = editor.getState().selection.isEmpty();
	if (isEmpty) editor.showToast("warning", "Select a key in the timeline first.");
	return !isEmpty;
}

/** Looks the tracks up again, because an undo or a collaborator may have changed them while a menu was open. */
export function selectTrackKeys(editor: Editor, tracks: readonly Track[]): void {
	const currentTracks = tracks.mapFiltered(({ id }) => editor.getState().document.tracksById.get(id));
	editor.dispatch({ type: "Selected", selection: selectKeysBetween(currentTracks, 0, math.huge) });
}

/** Selects every key of the rows that match the filter. */
export function selectAllKeys(editor: Editor): void {
	const tracks = new Set<Track>();
	for (const row of editor.getView().rows) for (const track of row.tracks) tracks.add(track);
	selectTrackKeys(editor, [...tracks]);
}

export function selectTrack(editor: Editor, trackId: string | undefined): void {
	editor.dispatch({ type: "Selected", selection: EMPTY_SELECTION, selectedTrackId: trackId });
}

export function changeTracks(
	editor: Editor,
	undoName: string,
	trackIds: readonly string[],
	transform: (track: Track) => Track,
): void {
	editor.applyChange(undoName, ({ document }) => ({
		tracks: new Map(
			trackIds.mapFiltered((id) => document.tracksById.get(id)).map((track) => [track.id, transform(track)]),
		),
	}));
}

export function getTrackIds(tracks: readonly Track[]): string[] {
	return tracks.map(({ id }) => id);
}

export function deleteTracks(editor: Editor, tracks: readonly Track[]): void {
	const undoName = tracks.size() === 1 ? "Delete Track" : "Delete Tracks";
	changeTracks(editor, undoName, getTrackIds(tracks), (track) => ({ ...track, keys: [] }));
}

export function toggleMute(editor: Editor, tracks: readonly Track[]): void {
	const muted = tracks.some((track) => track.muted !== true);
	changeTracks(editor, muted ? "Mute" : "Unmute", getTrackIds(tracks), (track) => ({ ...track, muted }));
}

/** Toggles muting of the selected track, or of the tracks of the selected keys. */
export function toggleMuteSelected(editor: Editor): void {
	const { document, selection, selectedTrackId } = editor.getState();
	const tracks = document.tracks.filter(({ id }) => selection.has(id) || id === selectedTrackId);
	if (!tracks.isEmpty() || checkHasSelection(editor)) toggleMute(editor, tracks);
}

export function deleteSelected(editor: Editor): void {
	const { document, selectedTrackId } = editor.getState();
	if (selectedTrackId !== undefined) deleteTracks(editor, [document.tracksById.get(selectedTrackId)!]);
	else if (checkHasSelection(editor))
		editor.applyChange("Delete Keys", (state) => removeKeys(state.document.tracksById, state.selection));
}

export function copyKeys(editor: Editor): void {
	if (!checkHasSelection(editor)) return;
	const { document, selection } = editor.getState();
	setClipboard(document, selection);
	editor.showToast(
		"success",
		`Copied ${formatCount(countSelectedKeys(selection), "key")}. Paste puts the first at the playhead.`,
	);
}

export function cutKeys(editor: Editor): void {
	if (!checkHasSelection(editor)) return;
	editor.applyChange("Cut Keys", ({ document, selection }) => {
		setClipboard(document, selection);
		return removeKeys(document.tracksById, selection);
	});
}

export function pasteKeys(
	editor: Editor,
	time = editor.getState().playhead,
	trackId = editor.getState().selectedTrackId,
): void {
	if (!canPaste()) return editor.showToast("warning", "Copy some keys first.");
	const isPasted = editor.applyChange("Paste Keys", ({ document }, claimObject) => {
		const targetTrack = document.tracksById.get(trackId ?? "");
		const isCompatible =
			targetTrack !== undefined && clipboard.size() === 1 && canAcceptKeys(targetTrack, clipboard[0]);
		const destinations = isCompatible ? [targetTrack] : findPasteDestinations(document, clipboard, claimObject);
		return pasteCopiedKeys(destinations, convertClipboard(document, destinations), time);
	});
	if (isPasted) scrollToSelection(editor);
}

export function moveSelectedKeys(editor: Editor, seconds: number): void {
	const { document, selection } = editor.getState();
	if (math.max(seconds, -getSelectionSpan(document.tracksById, selection)[0]) === 0) return;
	editor.applyChange("Move Keys", (state) => moveKeys(state.document.tracksById, state.selection, seconds));
}

export function nudgeKeys(editor: Editor, direction: -1 | 1, isCoarse = false): void {
	if (checkHasSelection(editor))
		moveSelectedKeys(
			editor,
			direction * (isCoarse ? getGridStep(editor.getState(), editor.getView()) : FRAME_SECONDS),
		);
}

/** Changes the keys that were selected in `snapshot`. The click that commits a text box may have selected others. */
export function changeKeys(
	editor: Editor,
	undoName: string,
	snapshot: Pick<State, "document" | "selection">,
	transform: (key: Key, track: Track) => Key,
): void {
	editor.applyChange(undoName, ({ document, selection }) => {
		const editedKeys = remapSelection(snapshot.selection, snapshot.document.tracksById, document.tracksById);
		const edit = transformKeys(document.tracksById, editedKeys, transform);
		return containsSelection(selection, editedKeys) && containsSelection(editedKeys, selection)
			? edit
			: { tracks: edit.tracks };
	});
}
