// Distributes a track's content over StringValues. Those whose keys did not change are neither encoded nor written.
import { encodeHeader, encodeLayers } from "./encode";
import { LayerContent, sortKeyRecords } from "./layer";
import type { LayerEdit } from "./layer-edits";
import type { StoredLayer } from "./stored-track";

export interface PackedLayers {
	/** The layers whose content is now in `texts`, or is no longer needed. */
	readonly outdatedLayers: readonly StoredLayer[];
	readonly texts: readonly string[];
}

function countEntries({ keys, tombstones }: LayerContent): number {
	return keys.size() + tombstones.size();
}

/** If `keepsHeader` is false, content without keys or tombstones is not stored. */
export function packLayers(
	{ replacedLayers, content }: LayerEdit,
	authorId: string | undefined,
	keepsHeader: boolean,
): PackedLayers {
	const unstoredKeys = new Set(content.keys);
	const unstoredTombstones = new Map([...content.tombstones]);
	const headerText = encodeHeader(content.header);
	const [currentLayers, outdatedLayers]: StoredLayer[][] = [[], []];
	for (const storedLayer of replacedLayers) {
		const { layer } = storedLayer;
		const isCurrent =
			layer.author === authorId &&
			layer.partCount === 1 &&
			countEntries(layer) > 0 &&
			layer.keys.every((key) => unstoredKeys.has(key)) &&
			[...layer.tombstones].every(([id, stamp]) => unstoredTombstones.get(id) === stamp) &&
			encodeHeader(layer.header) === headerText;
		(isCurrent ? currentLayers : outdatedLayers).push(storedLayer);
		if (!isCurrent) continue;
		for (const key of layer.keys) unstoredKeys.delete(key);
		for (const [id] of layer.tombstones) unstoredTombstones.delete(id);
	}
	if (unstoredKeys.isEmpty() && unstoredTombstones.isEmpty() && !(keepsHeader && currentLayers.isEmpty()))
		return { outdatedLayers, texts: [] };

	// Additions join the smallest layer instead of beginning another.
	if (outdatedLayers.isEmpty() && !currentLayers.isEmpty()) {
		const smallest = currentLayers.reduce((a, b) => (countEntries(b.layer) < countEntries(a.layer) ? b : a));
		currentLayers.remove(currentLayers.indexOf(smallest));
		outdatedLayers.push(smallest);
		for (const key of smallest.layer.keys) unstoredKeys.add(key);
		for (const [id, stamp] of smallest.layer.tombstones) unstoredTombstones.set(id, stamp);
	}
	const keys = sortKeyRecords(content.keys.filter((key) => unstoredKeys.has(key)));
	const unstoredContent = { header: content.header, keys, tombstones: unstoredTombstones };
	return { outdatedLayers, texts: encodeLayers(unstoredContent, authorId, currentLayers.isEmpty()) };
}
