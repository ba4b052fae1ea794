// A three-way merge of one track: the keys as last imported, the creator's edits to them, and the file's current keys.
import { roundTime } from "../../../../framework/src/timeline/encode";
import { sortKeysByTime } from "../../../../framework/src/timeline/read";
import type { Key, Track } from "../../../../framework/src/timeline/types";
import { withField } from "../../state/with-field";
import { findKeyIndex, getKeys } from "../edits/keys";
import { getContentHash, getKeyFingerprint, SourcedKey } from "./key-source";
import { pairItems } from "./pair-items";

export interface MergeCounts {
	addedCount: number;
	replacedCount: number;
	removedCount: number;
	unchangedCount: number;
	/** The file's changes that were not applied, because the creator has edited the key or has a key at that time. */
	overriddenCount: number;
}

/** Returns the shift in time that more than half of the imported keys have, or nil. Copies of a key count once. */
export function findTimeOffset(importedKeys: readonly SourcedKey[]): number | undefined {
	const sources = new Set<string>();
	const sourcesByOffset = new Map<number, Set<string>>();
	for (const { key, time } of importedKeys) {
		const offset = math.round((key.time - time) * 1000) / 1000;
		sources.add(key.source!);
		sourcesByOffset.set(offset, (sourcesByOffset.get(offset) ?? new Set<string>()).add(key.source!));
	}
	const offsets = [...sourcesByOffset].mapFiltered(([offset, shiftedSources]) =>
		2 * shiftedSources.size() > sources.size() ? offset : undefined,
	);
	return offsets.sort((a, b) => math.abs(a) < math.abs(b))[0];
}

export function shiftKey(key: Key, offsetSeconds: number): Key {
	return offsetSeconds === 0 ? key : { ...key, time: roundTime(math.max(0, key.time + offsetSeconds)) };
}

/** A pasted key has the source of its original. The key nearest to the imported time is the original. */
function excludeCopies(importedKeys: readonly SourcedKey[], offsetSeconds: number): SourcedKey[] {
	const getDistance = ({ key, time }: SourcedKey): number => math.abs(key.time - time - offsetSeconds);
	const nearestBySource = new Map<string, SourcedKey>();
	for (const imported of importedKeys) {
		const nearest = nearestBySource.get(imported.key.source!);
		if (nearest === undefined || getDistance(imported) < getDistance(nearest))
			nearestBySource.set(imported.key.source!, imported);
	}
	// A file may have the same key twice.
	return importedKeys.filter(({ key }) => key.time === nearestBySource.get(key.source!)!.key.time);
}

/**
 * Returns the keys of `track` after `importedKeys`, which are some of them, have been updated to `fileKeys`. Adds the
 * changes to `counts`. `offsetSeconds` is how far the creator has moved the imported keys.
 */
export function mergeKeys(
	track: Track,
	importedKeys: readonly SourcedKey[],
	fileKeys: readonly SourcedKey[],
	offsetSeconds: number,
	counts: MergeCounts,
): readonly Key[] {
	const originals = excludeCopies(importedKeys, offsetSeconds);
	const isEdited = ({ key, contentHash }: SourcedKey): boolean => getContentHash(key, track.kind) !== contentHash;
	const [getTime, getContent] = [({ time }: SourcedKey) => time, ({ contentHash }: SourcedKey) => contentHash];
	// A property's key is identified by its time, and a cue by its content.
	const originalsByFileKey = pairItems(
		fileKeys,
		originals,
		track.kind === "Property" ? [getTime, getContent] : [getKeyFingerprint, getContent, getTime],
	);
	const unpairedOriginals = new Set(originals);
	const replacements = new Map<Key, Key | false>();
	// What remains of a copy or an edited key is the creator's own.
	for (const { key } of importedKeys) replacements.set(key, withField(key, "source", undefined));
	const retimedKeys: Array<[key: Key, countName: keyof MergeCounts]> = [];
	for (const fileKey of fileKeys) {
		const original = originalsByFileKey.get(fileKey);
		const shiftedKey = shiftKey(fileKey.key, offsetSeconds);
		if (original === undefined) {
			retimedKeys.push([shiftedKey, "addedCount"]);
			continue;
		}
		unpairedOriginals.delete(original);
		const { key } = original;
		const isContentRevised = original.contentHash !== fileKey.contentHash;
		const isOverridden = isContentRevised && isEdited(original);
		const content = isContentRevised && !isOverridden ? { ...shiftedKey, id: key.id } : key;
		const { source } = shiftedKey;
		if (original.time !== fileKey.time) {
			replacements.set(key, false);
			retimedKeys.push([{ ...content, source, time: shiftedKey.time }, "replacedCount"]);
			continue;
		}
		replacements.set(key, source === key.source ? key : { ...content, source, time: key.time });
		counts[isOverridden ? "overriddenCount" : isContentRevised ? "replacedCount" : "unchangedCount"]++;
	}
	for (const original of unpairedOriginals) {
		const isOverridden = isEdited(original);
		if (!isOverridden) replacements.set(original.key, false);
		counts[isOverridden ? "overriddenCount" : "removedCount"]++;
	}

	const retainedKeys = getKeys(track).mapFiltered((key) => (replacements.get(key) ?? key) || undefined);
	const keys = [...retainedKeys];
	const usedTimes = new Set<number>();
	for (const [key, countName] of retimedKeys) {
		const isTimeTaken =
			track.kind === "Property" &&
			(usedTimes.has(key.time) || findKeyIndex(retainedKeys, key.time) !== undefined);
		usedTimes.add(key.time);
		if (!isTimeTaken) keys.push(key);
		counts[isTimeTaken ? "overriddenCount" : countName]++;
	}
	return sortKeysByTime(keys);
}
