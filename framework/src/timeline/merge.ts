// Merges the layers of one track. The result depends only on the layers, so every Studio and every game agrees.
import { getLatestStamp, Header, KeyRecord, LayerContent, NO_STAMPS, sortKeyRecords, StoredRecord } from "./layer";

export interface MergedTrack {
	readonly header: StoredRecord<Header>;
	/** The keys that play, sorted. */
	readonly keys: readonly KeyRecord[];
	/** For a key that plays, the ids of the keys that other authors put at the same time, and that it replaces. */
	readonly shadowedIdsByKeyId: ReadonlyMap<string, readonly string[]>;
}

/** Each field takes its value from the record with the latest stamp for it, or else from the original record. */
function mergeRecords<T extends StoredRecord<object>>(a: T, b: T): T {
	const prefersB = a.isPatch === true && (b.isPatch !== true || getLatestStamp(b) > getLatestStamp(a));
	const [base, other] = prefersB ? [b, a] : [a, b];
	if (other.stamps === undefined) return base;
	const values = table.clone(base.values) as Map<string, unknown>;
	const stamps = new Map([...(base.stamps ?? NO_STAMPS)]);
	let { order } = base as Partial<KeyRecord>;
	for (const [name, stamp] of other.stamps) {
		if (stamp <= (stamps.get(name) ?? 0)) continue;
		values.set(name, (other.values as Map<string, unknown>).get(name));
		stamps.set(name, stamp);
		if (name === "time") order = (other as Partial<KeyRecord>).order;
	}
	return { ...base, values, stamps, order };
}

/** Returns one layer that has the same effect in a merge as all of `layers`, which must not be empty. */
export function combineLayers(layers: readonly LayerContent[]): LayerContent {
	if (layers.size() === 1) return layers[0];
	const keys: KeyRecord[] = [];
	const indicesById = new Map<string, number>();
	const tombstones = new Map<string, number>();
	for (const layer of layers) {
		for (const key of layer.keys) {
			const index = indicesById.get(key.values.id);
			if (index === undefined) indicesById.set(key.values.id, keys.push(key) - 1);
			else keys[index] = mergeRecords(keys[index], key);
		}
		for (const [id, stamp] of layer.tombstones) tombstones.set(id, math.max(stamp, tombstones.get(id) ?? 0));
	}
	return { header: layers.map(({ header }) => header).reduce((a, b) => mergeRecords(a, b)), keys, tombstones };
}

/** An edit that the deleting author had not seen is later than the tombstone, and keeps the key. */
export function isKeyRemoved(key: KeyRecord, tombstones: LayerContent["tombstones"]): boolean {
	const tombstone = tombstones.get(key.values.id);
	return tombstone !== undefined && getLatestStamp(key) <= tombstone;
}

function getPlacementStamp({ stamps }: KeyRecord): number {
	return stamps?.get("time") ?? 0;
}

export function mergeLayers(layers: readonly LayerContent[]): MergedTrack {
	const { header, keys: allKeys, tombstones } = combineLayers(layers);
	const liveKeys = sortKeyRecords(
		tombstones.isEmpty() ? allKeys : allKeys.filter((key) => !isKeyRemoved(key, tombstones)),
	);
	const shadowedIdsByKeyId = new Map<string, readonly string[]>();
	if (header.values.kind !== "Property") return { header, keys: liveKeys, shadowedIdsByKeyId };

	// A property has one value at a time, so of the keys with the same time and order, the one placed last plays.
	const keys: KeyRecord[] = [];
	let previous: KeyRecord | undefined;
	for (const key of liveKeys) {
		if (previous?.values.time !== key.values.time || previous.order !== key.order) {
			keys.push(key);
			previous = key;
			continue;
		}
		const [winner, loser]: KeyRecord[] =
			getPlacementStamp(key) > getPlacementStamp(previous) ? [key, previous] : [previous, key];
		shadowedIdsByKeyId.set(winner.values.id, [
			...(shadowedIdsByKeyId.get(previous.values.id) ?? []),
			loser.values.id,
		]);
		keys[keys.size() - 1] = winner;
		previous = winner;
	}
	return { header, keys, shadowedIdsByKeyId };
}
