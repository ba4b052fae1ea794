// Pure functions that move, insert and remove keys. Each returns new tracks and changes no instance.
import { roundTime } from "../../../../framework/src/timeline/encode";
import { sortKeysByTime } from "../../../../framework/src/timeline/read";
import type { Key, Track } from "../../../../framework/src/timeline/types";
import { findKeyIndex, getKeys } from "./keys";
import { EMPTY_SELECTION, KeySelection, getSelectionSpan, TracksById } from "./selection";

export interface TrackEdit {
	/** The changed and new tracks. A track without keys is removed. */
	tracks: TracksById;
	/** The keys to select after the edit. */
	selection: KeySelection;
}

export interface KeyInsertion {
	track: Track;
	keys: readonly Key[];
}

function withKeys(track: Track, keys: readonly Key[]): Track {
	return { ...track, keys } as Track;
}

/** Inserts keys into tracks. On a property track, a new key replaces an existing key at the same time. */
export function insertKeys(insertions: readonly KeyInsertion[]): TrackEdit {
	const tracks = new Map<string, Track>();
	const selection = new Map<string, Set<number>>();
	for (const { track, keys } of insertions) {
		const newKeys = sortKeysByTime(keys.map((key) => ({ ...key, time: roundTime(key.time) })));
		const retainedKeys = getKeys(track).filter(
			({ time }) => track.kind !== "Property" || findKeyIndex(newKeys, time) === undefined,
		);
		const mergedKeys: Key[] = [];
		const indices = new Set<number>();
		let retainedIndex = 0;
		for (const key of newKeys) {
			while (retainedIndex < retainedKeys.size() && retainedKeys[retainedIndex].time <= key.time)
				mergedKeys.push(retainedKeys[retainedIndex++]);
			indices.add(mergedKeys.push(key) - 1);
		}
		while (retainedIndex < retainedKeys.size()) mergedKeys.push(retainedKeys[retainedIndex++]);
		tracks.set(track.id, withKeys(track, mergedKeys));
		selection.set(track.id, indices);
	}
	return { tracks, selection };
}

/** Returns, for each selected track, its selected keys and the track without them. */
export function extractSelectedKeys(tracks: TracksById, selection: KeySelection): KeyInsertion[] {
	return [...selection].map(([id, indices]) => {
		const track = tracks.get(id)!;
		const unselectedKeys = getKeys(track).filter((_, index) => !indices.has(index));
		return {
			track: withKeys(track, unselectedKeys),
			keys: getKeys(track).filter((_, index) => indices.has(index)),
		};
	});
}

export function transformKeys(
	tracks: TracksById,
	selection: KeySelection,
	transform: (key: Key, track: Track) => Key,
): TrackEdit {
	return insertKeys(
		extractSelectedKeys(tracks, selection).map(({ track, keys }) => ({
			track,
			keys: keys.map((key) => transform(key, tracks.get(track.id)!)),
		})),
	);
}

/** Shifts the selected keys by the same amount, which is clamped so that the first is not before 0. */
export function moveKeys(tracks: TracksById, selection: KeySelection, deltaSeconds: number): TrackEdit {
	const shiftSeconds = math.max(deltaSeconds, -getSelectionSpan(tracks, selection)[0]);
	return transformKeys(tracks, selection, (key) => ({ ...key, time: key.time + shiftSeconds }));
}

export function removeKeys(tracks: TracksById, selection: KeySelection): TrackEdit {
	return {
		tracks: new Map(extractSelectedKeys(tracks, selection).map(({ track }) => [track.id, track])),
		selection: EMPTY_SELECTION,
	};
}

/** Returns tracks that contain only the selected keys, shifted so that the first is at 0. */
export function copySelectedKeys(tracks: TracksById, selection: KeySelection): Track[] {
	const [firstTime] = getSelectionSpan(tracks, selection);
	return extractSelectedKeys(tracks, selection).map(({ track, keys }) =>
		withKeys(
			track,
			keys.map((key) => ({ ...key, time: key.time - firstTime })),
		),
	);
}

export function canAcceptKeys(track: Track, copiedTrack: Track): boolean {
	if (track.kind === "Property" && copiedTrack.kind === "Property")
		return typeOf(track.keys[0]?.value) === typeOf(copiedTrack.keys[0].value);
	return track.kind === copiedTrack.kind;
}

/** Inserts the keys of each copied track into the track at the same index of `destinations`. */
export function pasteCopiedKeys(
	destinations: readonly Track[],
	copiedTracks: readonly Track[],
	time: number,
): TrackEdit {
	return insertKeys(
		copiedTracks.map((copiedTrack, index) => ({
			track: destinations[index],
			keys: getKeys(copiedTrack).map((key) => ({ ...key, time: key.time + time })),
		})),
	);
}
