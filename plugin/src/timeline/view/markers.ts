// Computes a lane's key markers. Nearby keys are merged into one marker, so the lane's width bounds the marker count.
import type { Key, PropertyKey, PropertyTrack, Track } from "../../../../framework/src/timeline/types";
import { controlsCamera } from "../../../../framework/src/timeline/player/camera-track";
import { getClipLength, MediaInfo } from "../edits/clips";
import { findLowerBound, isCameraTrack, getKeys } from "../edits/keys";
import type { KeySelection } from "../edits/selection";
import { TimeScale, xToTime, timeToX } from "./scale";

/** In pixels from the lanes' left edge. */
export interface PixelSpan {
	left: number;
	right: number;
}

export interface KeyMarker extends PixelSpan {
	/** The first key that the marker represents. */
	key: Key;
}

export interface ClipMarker extends KeyMarker {
	isSelected: boolean;
	/** Whether the marker represents several clips. */
	isMerged: boolean;
}

/** Keys that are closer than this many pixels share a marker. */
export const MARKER_WIDTH = 12;

/**
 * Returns the indices of the visible keys and one more on each side. Dense runs are thinned to what bounds their
 * markers.
 */
function sampleKeys(keys: readonly Key[], scale: TimeScale, width: number): number[] {
	const lastIndex = math.min(findLowerBound(keys, xToTime(scale, width + MARKER_WIDTH)), keys.size() - 1);
	const mergeSeconds = (MARKER_WIDTH - 1) / scale.pixelsPerSecond;
	const indices: number[] = [];
	let index = math.max(0, findLowerBound(keys, xToTime(scale, -MARKER_WIDTH)) - 1);
	while (index <= lastIndex) {
		indices.push(index);
		index = math.max(index + 1, findLowerBound(keys, keys[index].time + mergeSeconds) - 1);
	}
	return indices;
}

function mergeIntoMarkers(keys: Key[], scale: TimeScale, width: number): KeyMarker[] {
	const markers: KeyMarker[] = [];
	for (const key of keys.sort((a, b) => a.time < b.time)) {
		const x = timeToX(scale, key.time);
		if (x < -MARKER_WIDTH || x > width + MARKER_WIDTH) continue;
		const lastMarker: KeyMarker | undefined = markers[markers.size() - 1];
		if (lastMarker !== undefined && x - lastMarker.right < MARKER_WIDTH) lastMarker.right = x;
		else markers.push({ left: x, right: x, key });
	}
	return markers;
}

export function getKeyMarkers(tracks: readonly Track[], scale: TimeScale, width: number): KeyMarker[] {
	const keys: Key[] = [];
	for (const track of tracks) for (const index of sampleKeys(track.keys, scale, width)) keys.push(track.keys[index]);
	return mergeIntoMarkers(keys, scale, width);
}

export function getSelectedMarkers(
	tracks: readonly Track[],
	selection: KeySelection,
	scale: TimeScale,
	width: number,
): KeyMarker[] {
	const keys: Key[] = [];
	for (const track of tracks) {
		const indices = selection.get(track.id);
		if (indices !== undefined) for (const index of indices) keys.push(track.keys[index]);
	}
	return mergeIntoMarkers(keys, scale, width);
}

function isMoving(track: PropertyTrack, index: number, nextKey: PropertyKey | undefined): boolean {
	if (isCameraTrack(track)) return controlsCamera(track.keys, index);
	const key = track.keys[index];
	return nextKey !== undefined && key.ease?.style !== "Hold" && key.value !== nextKey.value;
}

/** Returns the spans in which a property is interpolating, or the timeline controls the camera. */
export function getMotionSpans(track: PropertyTrack, scale: TimeScale, width: number): PixelSpan[] {
	const { keys } = track;
	const indices = sampleKeys(keys, scale, width);
	const spans: PixelSpan[] = [];
	for (const sampleIndex of $range(0, indices.size() - 1)) {
		const index = indices[sampleIndex];
		const nextKey: PropertyKey | undefined = keys[indices[sampleIndex + 1] ?? index + 1];
		const left = math.max(0, timeToX(scale, keys[index].time));
		const right = math.min(width, timeToX(scale, nextKey?.time ?? math.huge));
		if (right <= left || !isMoving(track, index, nextKey)) continue;
		const lastSpan: PixelSpan | undefined = spans[spans.size() - 1];
		if (lastSpan !== undefined && left - lastSpan.right < MARKER_WIDTH) lastSpan.right = right;
		else spans.push({ left, right });
	}
	return spans;
}

export function getClipMarkers(
	track: Track,
	selection: KeySelection,
	media: MediaInfo,
	scale: TimeScale,
	width: number,
): ClipMarker[] {
	const keys = getKeys(track);
	const markers: ClipMarker[] = [];
	let lastLeft = -math.huge;
	for (const index of $range(0, findLowerBound(keys, xToTime(scale, width)) - 1)) {
		const key = keys[index];
		const [left, right] = [timeToX(scale, key.time), timeToX(scale, key.time + getClipLength(key, track, media))];
		if (right < 0) continue;
		const isSelected = selection.get(track.id)?.has(index) === true;
		const lastMarker: ClipMarker | undefined = markers[markers.size() - 1];
		if (lastMarker !== undefined && left - lastLeft < MARKER_WIDTH) {
			lastMarker.right = math.max(lastMarker.right, right);
			lastMarker.isSelected ||= isSelected;
			lastMarker.isMerged = true;
		} else {
			markers.push({ left, right, key, isSelected, isMerged: false });
		}
		lastLeft = left;
	}
	return markers;
}
