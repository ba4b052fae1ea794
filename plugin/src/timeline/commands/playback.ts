// Commands for the playhead, playback and the beat grid.
import { parseNumber, parseSeconds } from "../../../../framework/src/core/parsing/values";
import { LENGTH_ATTRIBUTE } from "../../../../framework/src/scene/layout";
import { parseSceneLength } from "../../../../framework/src/scene/length";
import { roundTime } from "../../../../framework/src/timeline/encode";
import type { Key, TimelineSettings } from "../../../../framework/src/timeline/types";
import type { Editor } from "../editor";
import { findLowerBound, isCameraTrack, TIME_EPSILON_SECONDS } from "../edits/keys";
import { hasActiveTrack } from "../edits/property-samples";
import type { TimeRange } from "../state/store";
import { MAX_TEMPO_BPM, MIN_TEMPO_BPM, estimateTempo, appendTap } from "../view/beats";
import { getUnkeyedSamples } from "./add-keys";

const MAX_TIME_SECONDS = 24 * 3600;
/** The tapped tempo is saved after at least this long without a tap. */
const TAP_COMMIT_DELAY_SECONDS = 2;

export const INVALID_TIME_MESSAGE = "Expected a time in seconds, such as 2.5 or 1:30.";

/** Remembers the unkeyed changes that a track is about to overwrite, so that the user can still key them. */
function rememberRevertedChanges(editor: Editor): void {
	const samples = getUnkeyedSamples(editor).filter((sample) => hasActiveTrack(editor.getState().document, sample));
	if (!samples.isEmpty())
		editor.dispatch({
			type: "RevertedChangesChanged",
			revertedChanges: { time: editor.getState().playhead, samples },
		});
}

export function seekTo(editor: Editor, seconds: number): void {
	const time = roundTime(math.clamp(seconds, 0, MAX_TIME_SECONDS));
	if (time === editor.getState().playhead) return;
	rememberRevertedChanges(editor);
	editor.preview.seek(time);
	editor.setPlayhead(time);
}

export function seekToInput(editor: Editor, text: string): void {
	const seconds = parseSeconds(text);
	if (seconds === undefined) return editor.showToast("error", INVALID_TIME_MESSAGE);
	if (editor.getState().toast?.text === INVALID_TIME_MESSAGE) editor.dispatch({ type: "ToastChanged" });
	seekTo(editor, seconds);
}

/** Seeks to the previous or next key of the rows that match the filter. */
export function seekToAdjacentKey(editor: Editor, direction: -1 | 1): void {
	const { playhead } = editor.getState();
	let nearestTime = direction * math.huge;
	for (const { tracks } of editor.getView().rows) {
		for (const { keys } of tracks) {
			const key = keys[
				findLowerBound(keys, playhead + direction * TIME_EPSILON_SECONDS) + math.min(direction, 0)
			] as Key | undefined;
			if (key !== undefined && (key.time - nearestTime) * direction < 0) nearestTime = key.time;
		}
	}
	if (math.abs(nearestTime) < math.huge) seekTo(editor, nearestTime);
}

function startPlayback(editor: Editor): void {
	const { playRange, document, isLooped } = editor.getState();
	rememberRevertedChanges(editor);
	editor.preview.play({ ...(playRange ?? { from: 0, to: document.length }), isLooped });
}

export function togglePlay(editor: Editor): void {
	if (editor.getState().status.isPlaying) editor.preview.pause();
	else startPlayback(editor);
}

export function toggleLoop(editor: Editor): void {
	editor.dispatch({ type: "Toggled", name: "isLooped" });
	if (editor.getState().status.isPlaying) startPlayback(editor);
}

export function setPlayRange(editor: Editor, playRange: TimeRange | undefined): void {
	editor.dispatch({ type: "PlayRangeChanged", playRange });
	if (editor.getState().status.isPlaying) startPlayback(editor);
}

export function toggleLookThrough(editor: Editor): void {
	const { status, document } = editor.getState();
	if (!status.isLookingThrough && !document.tracks.some(isCameraTrack))
		return editor.showToast("warning", "The camera has no keys yet. Position the view, and click Camera Key.");
	editor.preview.setLookThrough(!status.isLookingThrough);
}

export function setSceneLength(editor: Editor, text: string): void {
	const seconds = parseSceneLength(text);
	if (seconds === undefined)
		return editor.showToast("error", "Length: expected a duration above 0 seconds, such as 90 or 1:30.");
	editor.applyChange(`Set the length of ${editor.scene.Name}`, () => {
		editor.scene.SetAttribute(LENGTH_ATTRIBUTE, seconds);
		return {};
	});
}

function changeBeatGrid(editor: Editor, undoName: string, changedSettings: TimelineSettings): void {
	editor.applyChange(undoName, ({ document }) => ({ settings: { ...document.settings, ...changedSettings } }));
}

/** Sets the tempo from a text box. An empty string removes the beat grid. */
export function setTempo(editor: Editor, text: string): void {
	const tempo = parseNumber(text.lower().gsub("bpm", "")[0]);
	if (text.find("%S")[0] === undefined) editor.applyChange("Remove Beat Grid", () => ({ settings: {} }));
	else if (tempo !== undefined && tempo >= MIN_TEMPO_BPM && tempo <= MAX_TEMPO_BPM)
		changeBeatGrid(editor, "Set Tempo", { tempo });
	else editor.showToast("error", `Tempo: expected beats per minute, from ${MIN_TEMPO_BPM} to ${MAX_TEMPO_BPM}.`);
}

export function setFirstBeat(editor: Editor, firstBeat: number): void {
	changeBeatGrid(editor, "Set First Beat", { firstBeat });
}

export function setBeatsPerBar(editor: Editor, beatsPerBar: number): void {
	changeBeatGrid(editor, "Set Beats in a Bar", { beatsPerBar });
}

/** Records a tap. A series of taps is one undo step. During playback, its first tap also sets the first beat. */
export function tapTempo(editor: Editor): void {
	const { tapSeries, status, playhead } = editor.getState();
	const tapTimes = appendTap(tapSeries?.tapTimes ?? [], os.clock());
	const firstBeat = tapTimes.size() > 1 ? tapSeries?.firstBeat : status.isPlaying ? roundTime(playhead) : undefined;
	editor.dispatch({ type: "TapSeriesChanged", tapSeries: { tapTimes, firstBeat } });
	const tempo = estimateTempo(tapTimes);
	task.delay(math.max(TAP_COMMIT_DELAY_SECONDS, 1.5 * (60 / (tempo ?? 40))), () => {
		if (editor.isStopped || editor.getState().tapSeries?.tapTimes !== tapTimes) return;
		editor.dispatch({ type: "TapSeriesChanged" });
		if (tempo === undefined) editor.showToast("warning", "Tap at least three times, once on each beat.");
		else changeBeatGrid(editor, "Set Tempo", { tempo, firstBeat });
	});
}
