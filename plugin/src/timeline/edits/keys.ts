// Helpers for the keys of any kind of track.
import type { Clip, Key, Track } from "../../../../framework/src/timeline/types";

/** Two keys that are closer than this are treated as simultaneous. */
export const TIME_EPSILON_SECONDS = 0.0005;

export function getKeys(track: Track): readonly Key[] {
	return track.keys;
}

/** Returns whether the track's keys have a duration. */
export function hasClips({ kind }: Track): boolean {
	return kind === "Audio" || kind === "Animation" || kind === "Captions";
}

export function isCameraTrack(track: Track): boolean {
	return track.kind === "Property" && track.target.root === "Camera" && track.property === "CFrame";
}

/** Returns the index of the first key at or after `time`, or the key count if there is none. */
export function findLowerBound(keys: readonly Key[], time: number): number {
	let [low, high] = [0, keys.size()];
	while (low < high) {
		const middle = (low + high).idiv(2);
		if (keys[middle].time < time) low = middle + 1;
		else high = middle;
	}
	return low;
}

export function findKeyIndex(keys: readonly Key[], time: number): number | undefined {
	const index = findLowerBound(keys, time - TIME_EPSILON_SECONDS);
	return index < keys.size() && keys[index].time <= time + TIME_EPSILON_SECONDS ? index : undefined;
}

export function getTrackEndTime(track: Track): number {
	const lastKey = track.keys[track.keys.size() - 1] as Clip | undefined;
	return lastKey === undefined ? 0 : lastKey.time + (lastKey.duration ?? 0);
}
