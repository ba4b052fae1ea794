// A selection of keys, stored as key indices by track id.
import type { Key, Track } from "../../../../framework/src/timeline/types";
import { findLowerBound, findKeyIndex, getKeys, TIME_EPSILON_SECONDS } from "./keys";

export type KeySelection = ReadonlyMap<string, ReadonlySet<number>>;
export type TracksById = ReadonlyMap<string, Track>;

export const EMPTY_SELECTION: KeySelection = new Map();

export function forEachSelectedKey(
	tracks: TracksById,
	selection: KeySelection,
	visit: (key: Key, track: Track) => void,
): void {
	for (const [id, indices] of selection) {
		const track = tracks.get(id)!;
		for (const index of indices) visit(track.keys[index], track);
	}
}

/** Returns the times of the first and the last selected key. */
export function getSelectionSpan(tracks: TracksById, selection: KeySelection): [firstTime: number, lastTime: number] {
	let [firstTime, lastTime] = [math.huge, 0];
	forEachSelectedKey(tracks, selection, ({ time }) => {
		firstTime = math.min(firstTime, time);
		lastTime = math.max(lastTime, time);
	});
	return [firstTime, lastTime];
}

export function selectKeysBetween(tracks: readonly Track[], from: number, to: number): KeySelection {
	const selection = new Map<string, Set<number>>();
	for (const track of tracks) {
		const keys = getKeys(track);
		const indices = new Set<number>();
		for (const index of $range(
			findLowerBound(keys, from - TIME_EPSILON_SECONDS),
			findLowerBound(keys, to + TIME_EPSILON_SECONDS) - 1,
		))
			indices.add(index);
		if (!indices.isEmpty()) selection.set(track.id, indices);
	}
	return selection;
}

export function containsSelection(selection: KeySelection, subset: KeySelection): boolean {
	return [...subset].every(([id, indices]) => [...indices].every((index) => selection.get(id)?.has(index) === true));
}

export function unionSelections(selection: KeySelection, addition: KeySelection): KeySelection {
	const union = new Map([...selection]);
	for (const [id, indices] of addition) union.set(id, new Set([...(selection.get(id) ?? indices), ...indices]));
	return union;
}

export function subtractSelection(selection: KeySelection, subset: KeySelection): KeySelection {
	const difference = new Map([...selection]);
	for (const [id, indices] of subset) {
		const remainingIndices = [...(selection.get(id) ?? indices)].filter((index) => !indices.has(index));
		if (remainingIndices.isEmpty()) difference.delete(id);
		else difference.set(id, new Set(remainingIndices));
	}
	return difference;
}

/** Returns the index of the key at the time of `oldKeys[index]`. Several events or clips may have the same time. */
function findKeyAtSameTime(oldKeys: readonly Key[], index: number, newKeys: readonly Key[]): number | undefined {
	const { time } = oldKeys[index];
	const firstIndex = findKeyIndex(newKeys, time);
	const newIndex = firstIndex === undefined ? undefined : firstIndex + index - findKeyIndex(oldKeys, time)!;
	return newIndex !== undefined && newIndex < findLowerBound(newKeys, time + TIME_EPSILON_SECONDS)
		? newIndex
		: undefined;
}

/**
 * Maps a selection to the tracks after an undo or a collaborator's edit. A key is matched by its id, or else with the
 * new key that replaced it at its time.
 */
export function remapSelection(selection: KeySelection, oldTracks: TracksById, newTracks: TracksById): KeySelection {
	if ([...selection].every(([id]) => oldTracks.get(id) === newTracks.get(id))) return selection;
	const remapped = new Map<string, ReadonlySet<number>>();
	for (const [id, indices] of selection) {
		const [oldKeys, newKeys] = [getKeys(oldTracks.get(id)!), newTracks.get(id)?.keys ?? []];
		const oldIds = new Set(oldKeys.mapFiltered((key) => key.id));
		const newIndicesById = new Map((newKeys as readonly Key[]).map((key, index) => [key.id ?? "", index]));
		const findReplacement = (index: number): number | undefined => {
			const newIndex = findKeyAtSameTime(oldKeys, index, newKeys);
			return newIndex === undefined || oldIds.has(newKeys[newIndex].id ?? "") ? undefined : newIndex;
		};
		const newIndices = [...indices].mapFiltered(
			(index) => newIndicesById.get(oldKeys[index].id!) ?? findReplacement(index),
		);
		if (!newIndices.isEmpty()) remapped.set(id, new Set(newIndices));
	}
	return remapped;
}
