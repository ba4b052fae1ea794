// Finds the keys under the mouse or inside a selection box.
import type { Key, Track } from "../../../../framework/src/timeline/types";
import { ClipEdge, getClipLength } from "../edits/clips";
import { findLowerBound, hasClips, getKeys } from "../edits/keys";
import { unionSelections, selectKeysBetween, KeySelection } from "../edits/selection";
import type { GestureDraft } from "../state/store";
import type { EditorView } from "../view";
import { Row, findRowsBetween } from "../view/rows";
import { xToTime } from "../view/scale";

export interface KeyHit {
	keys: KeySelection;
	/** The time of the key, or of the clip edge that was hit. */
	time: number;
	edge?: ClipEdge;
}

const HIT_RADIUS_PIXELS = 7;

function isClipLane({ isHeading, tracks }: Row): boolean {
	return !isHeading && hasClips(tracks[0]);
}

function hitTestClips(track: Track, { scale, media }: EditorView, time: number): KeyHit | undefined {
	const keys = getKeys(track);
	const radiusSeconds = HIT_RADIUS_PIXELS / scale.pixelsPerSecond;
	let nearbyHit: KeyHit | undefined;
	// A later clip is rendered above an earlier one, so it is tested first.
	for (const index of $range(findLowerBound(keys, time + radiusSeconds) - 1, 0, -1)) {
		const from = keys[index].time;
		const to = from + getClipLength(keys[index], track, media);
		if (time > to + radiusSeconds) continue;
		// Each trim handle covers at most a quarter of the clip, so that a short clip can still be moved.
		const handleSeconds = math.min(radiusSeconds, (to - from) / 4);
		const edge = time < from + handleSeconds ? "Start" : time > to - handleSeconds ? "End" : undefined;
		const hit: KeyHit = { keys: new Map([[track.id, new Set([index])]]), time: edge === "End" ? to : from, edge };
		if (time >= from && time <= to) return hit;
		nearbyHit ??= hit;
	}
	return nearbyHit;
}

function hitTestKeys({ tracks, isHeading }: Row, { scale }: EditorView, time: number): KeyHit | undefined {
	let minDistance = HIT_RADIUS_PIXELS / scale.pixelsPerSecond;
	let hit: KeyHit | undefined;
	for (const { id, keys } of tracks) {
		const nextIndex = findLowerBound(keys, time);
		for (const index of $range(nextIndex - 1, nextIndex)) {
			const key = keys[index] as Key | undefined;
			if (key === undefined || math.abs(key.time - time) > minDistance) continue;
			minDistance = math.abs(key.time - time);
			hit = { keys: new Map([[id, new Set([index])]]), time: key.time };
		}
	}
	return hit !== undefined && isHeading
		? { keys: selectKeysBetween(tracks, hit.time, hit.time), time: hit.time }
		: hit;
}

/** `x` is in pixels from the lanes' left edge. */
export function hitTestRow(row: Row, view: EditorView, x: number): KeyHit | undefined {
	const time = xToTime(view.scale, x);
	return isClipLane(row) ? hitTestClips(row.tracks[0], view, time) : hitTestKeys(row, view, time);
}

export function selectKeysInBox(
	{ from, to, top, bottom }: NonNullable<GestureDraft["selectionBox"]>,
	view: EditorView,
): KeySelection {
	const tracks: Track[] = [];
	const overlappingClips = new Map<string, Set<number>>();
	for (const row of findRowsBetween(view.rows, top, bottom)) {
		for (const track of row.tracks) tracks.push(track);
		if (!isClipLane(row)) continue;
		const [track] = row.tracks;
		getKeys(track).forEach((clip, index) => {
			if (clip.time < from && clip.time + getClipLength(clip, track, view.media) > from)
				overlappingClips.set(track.id, (overlappingClips.get(track.id) ?? new Set<number>()).add(index));
		});
	}
	return unionSelections(selectKeysBetween(tracks, from, to), overlappingClips);
}
