// Rounds or snaps the time under the mouse.
import { roundTime } from "../../../../framework/src/timeline/encode";
import type { Key } from "../../../../framework/src/timeline/types";
import { findLowerBound } from "../edits/keys";
import type { KeySelection } from "../edits/selection";
import type { State } from "../state/store";
import type { EditorView } from "../view";
import { timeToBeat, getBeatsPerLine, beatToTime } from "../view/beats";
import { getRulerStep, TimeScale } from "../view/scale";

const SNAP_RADIUS_PIXELS = 5;

/** Rounds `time` to a power of ten that corresponds to about one pixel. */
export function roundToPixel(time: number, { pixelsPerSecond }: TimeScale): number {
	const stepSeconds = 10 ** math.clamp(math.floor(math.log10(2 / pixelsPerSecond)), -3, 0);
	return roundTime(math.max(0, math.round(time / stepSeconds) * stepSeconds));
}

/** Returns the seconds between two grid lines: beat lines if there is a tempo, otherwise ruler ticks. */
export function getGridStep({ document: { tempo } }: State, { scale }: EditorView): number {
	if (tempo !== undefined) return (getBeatsPerLine(tempo, scale) * 60) / tempo.beatsPerMinute;
	const [labelIntervalSeconds, tickCount] = getRulerStep(scale);
	return labelIntervalSeconds / tickCount;
}

export function findNearestGridTime(time: number, state: State, view: EditorView): number {
	const { tempo } = state.document;
	if (tempo === undefined) return math.round(time / getGridStep(state, view)) * getGridStep(state, view);
	const beatsPerGridLine = getBeatsPerLine(tempo, view.scale);
	return beatToTime(tempo, math.round(timeToBeat(tempo, time) / beatsPerGridLine) * beatsPerGridLine);
}

/**
 * Snaps to visible keys other than `draggedKeys`, the scene's end and the grid. A key drag also snaps to the playhead.
 */
export function snapTime(time: number, state: State, view: EditorView, draggedKeys?: KeySelection): number {
	const radiusSeconds = SNAP_RADIUS_PIXELS / view.scale.pixelsPerSecond;
	let [bestTime, minDistance] = [roundToPixel(time, view.scale), math.huge];
	const considerCandidate = (candidate: number, maxDistance = radiusSeconds): void => {
		const distance = math.abs(candidate - time);
		if (distance <= maxDistance && distance < minDistance) [bestTime, minDistance] = [candidate, distance];
	};
	for (const { tracks, isHeading, isCollapsed } of view.visibleRows) {
		if (isHeading && !isCollapsed) continue;
		for (const { id, keys } of tracks) {
			const nextIndex = findLowerBound(keys, time);
			for (const index of $range(nextIndex - 1, nextIndex)) {
				const key = keys[index] as Key | undefined;
				if (key !== undefined && draggedKeys?.get(id)?.has(index) !== true) considerCandidate(key.time);
			}
		}
	}
	if (draggedKeys !== undefined) considerCandidate(state.playhead);
	considerCandidate(state.document.length);
	// With a tempo, the grid has an unlimited radius, so only another snap target can be between beats.
	considerCandidate(
		findNearestGridTime(time, state, view),
		state.document.tempo === undefined ? radiusSeconds : math.huge,
	);
	return roundTime(math.max(0, bestTime));
}
