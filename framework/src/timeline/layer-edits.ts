// Computes what an edited track's layers must contain. It changes no instance.
import type { Author } from "./author";
import { getStoredHeader } from "./encode";
import type { FieldValues } from "./fields";
import { diffKeys, findChangedFields, matchKeys, TrackState } from "./key-diff";
import {
	FORMAT_VERSION,
	getImplicitId,
	Header,
	indexKeys,
	KeyRecord,
	LayerContent,
	NO_STAMPS,
	roundTime,
	StoredRecord,
} from "./layer";
import { getLayerFields } from "./layer-fields";
import { combineLayers, isKeyRemoved } from "./merge";
import { createKeyIdGenerator } from "./shared-track-ids";
import type { StoredLayer, StoredTrack } from "./stored-track";
import type { Track, TrackTarget } from "./types";

/** `content` takes the place of `replacedLayers`. */
export interface LayerEdit {
	readonly replacedLayers: readonly StoredLayer[];
	readonly content: LayerContent;
}

interface OwnLayers {
	replacedLayers: StoredLayer[];
	ownHeader?: LayerContent["header"];
	ownKeys: Map<string, KeyRecord>;
	tombstones: Map<string, number>;
}

/** Any edit updates these fields if the set has changed. That must not override a concurrent Bind Tracks. */
const REFRESHED_FIELDS = ["target", "rest"];

/** Outside Team Create: replaces all layers with the plain state, without ids, stamps or tombstones. */
export function flattenTrack({ header, keys }: TrackState, stored: StoredTrack | undefined): LayerEdit {
	const recordsByIndex = matchKeys(keys, stored);
	let [previousTime, order] = [-math.huge, 0];
	const records = keys.map((key, index): KeyRecord => {
		const time = roundTime(key.time);
		order = time === previousTime ? order + 1 : 0;
		previousTime = time;
		const [current, id] = [recordsByIndex.get(index), getImplicitId(time, order)];
		const isUnchanged = current?.values === key && key.id === id && current.order === order;
		return isUnchanged && (current.stamps ?? current.isPatch) === undefined
			? current
			: { values: { ...key, id }, order };
	});
	return {
		replacedLayers: stored?.layers ?? [],
		content: { header: { values: header }, keys: records, tombstones: NO_STAMPS },
	};
}

/**
 * Combines the author's layers with those of the sessions that have ended, which bounds the layer count. Records keep
 * their ids and stamps, so the result is the same if two authors adopt a layer at once.
 */
function adoptLayers(stored: StoredTrack | undefined, author: Author): OwnLayers {
	const isAlone = author.isAlone();
	const [replacedLayers, otherLayers]: StoredLayer[][] = [[], []];
	for (const storedLayer of stored?.layers ?? []) {
		const { author: authorId, keys } = storedLayer.layer;
		// Otherwise every collaborator would copy a long track that was written outside Team Create.
		const isAdopted = authorId === undefined ? isAlone || keys.isEmpty() : !author.isCollaborator(authorId);
		(isAdopted ? replacedLayers : otherLayers).push(storedLayer);
	}
	const combine = (layers: StoredLayer[]): LayerContent | undefined =>
		layers.isEmpty() ? undefined : combineLayers(layers.map(({ layer }) => layer));
	const own = combine(replacedLayers);
	const ownKeys = indexKeys(own?.keys);
	const tombstones = new Map([...(own?.tombstones ?? NO_STAMPS)]);

	const adoptedTombstones = combine(replacedLayers.filter(({ layer }) => layer.author !== author.id))?.tombstones;
	const otherKeys = indexKeys(adoptedTombstones?.isEmpty() === false ? combine(otherLayers)?.keys : []);
	for (const [id, stamp] of adoptedTombstones ?? NO_STAMPS) {
		const records = [ownKeys, otherKeys].mapFiltered((keysById) => keysById.get(id));
		if (stamp !== tombstones.get(id) || !records.every((record) => isKeyRemoved(record, tombstones))) continue;
		ownKeys.delete(id);
		if (!otherKeys.has(id) && (isAlone || author.isTombstoneExpired(stamp))) tombstones.delete(id);
	}
	return { replacedLayers, ownHeader: own?.header, ownKeys, tombstones };
}

/** Returns the author's record with the named fields of `edited`. Its other fields stay as the author left them. */
function stampFields<T extends object>(
	ownRecord: StoredRecord<T>,
	edited: object,
	names: readonly string[],
	getStamp: (name: string) => number,
): StoredRecord<T> {
	if (names.isEmpty()) return ownRecord;
	const values = table.clone(ownRecord.values);
	const stamps = new Map([...(ownRecord.stamps ?? NO_STAMPS)]);
	for (const name of names) {
		(values as FieldValues).set(name, (edited as FieldValues).get(name));
		stamps.set(name, getStamp(name));
	}
	return { values, stamps, isPatch: ownRecord.isPatch };
}

function removeKey({ ownKeys, tombstones }: OwnLayers, id: string, seenStamp: number | undefined): void {
	const ownKey = ownKeys.get(id);
	ownKeys.delete(id);
	if (seenStamp === undefined) return;
	const tombstone = math.max(seenStamp + 1, tombstones.get(id) ?? 0);
	tombstones.set(id, tombstone);
	if (ownKey?.stamps === undefined) return;
	// The author's earlier edits still apply if a concurrent edit keeps the key, but must not keep it themselves.
	const stamps = new Map([...ownKey.stamps].map(([name, stamp]) => [name, math.min(stamp, tombstone)]));
	ownKeys.set(id, { ...ownKey, stamps });
}

/** Returns the fields that a layer must have even if its author has set none. The settings have no such fields. */
function getRequiredFields(header: Header): Header {
	return header.kind === "Settings" ? { kind: header.kind, id: header.id } : header;
}

function isSameObject(before: TrackTarget | undefined, after: TrackTarget | undefined): boolean {
	if (before === undefined || after === undefined) return false;
	if (before.id !== undefined) return before.id === after.id;
	return before.root === after.root && before.path.join("/") === after.path.join("/");
}

/** Returns nil if no field differs from the `current` header, or if the track is new. */
function patchHeader(
	header: Header,
	current: StoredRecord<Header> | undefined,
	ownHeader: StoredRecord<Header> | undefined,
	stamp: number,
): StoredRecord<Header> | undefined {
	const currentValues = current?.values ?? getRequiredFields(header);
	const fields = getLayerFields(header.kind, FORMAT_VERSION);
	const changedNames = findChangedFields(currentValues, header, fields, getStoredHeader);
	if (changedNames.isEmpty()) return undefined;
	const isRefresh = isSameObject((currentValues as Track).target, (header as Track).target);
	return stampFields(
		ownHeader ?? { values: getRequiredFields(currentValues), isPatch: true },
		header,
		changedNames,
		(name) => (isRefresh && REFRESHED_FIELDS.includes(name) ? (current?.stamps?.get(name) ?? 0) + 1 : stamp),
	);
}

/**
 * Records the differences from `stored` in the author's own layers, and modifies no layer of a connected collaborator.
 * Returns nil if nothing differs.
 */
export function patchTrack(state: TrackState, stored: StoredTrack | undefined, author: Author): LayerEdit | undefined {
	const ownLayers = adoptLayers(stored, author);
	const { replacedLayers, ownHeader, ownKeys, tombstones } = ownLayers;
	const stamp = author.createStamp();
	const editedHeader = patchHeader(state.header, stored?.merged.header, ownHeader, stamp);
	const { editedKeys, removedIds } = diffKeys(state, stored, createKeyIdGenerator(stored, author));
	for (const { key, order, changedNames: names, current: currentKey } of editedKeys) {
		const ownKey = ownKeys.get(key.id) ?? { values: key, order, isPatch: currentKey && true };
		const record = stampFields(ownKey, key, names, () => stamp);
		ownKeys.set(key.id, { ...record, order: names.includes("time") ? order : ownKey.order });
	}
	for (const id of removedIds) removeKey(ownLayers, id, author.getSeenStamp(state.header.id, id));
	const isUnchanged = editedHeader === undefined && editedKeys.isEmpty() && removedIds.isEmpty();
	if (isUnchanged && stored?.merged.keys.isEmpty() === false) return undefined;
	const header = editedHeader ?? ownHeader ?? { values: getRequiredFields(state.header), isPatch: stored && true };
	return { replacedLayers, content: { header, keys: [...ownKeys].map(([, key]) => key), tombstones } };
}

/** Returns whether only the remains of a deleted track are stored, and no Studio's undo or redo depends on them. */
export function isTrackObsolete({ track, settings, layers }: StoredTrack, author: Author | undefined): boolean {
	if (track !== undefined || settings !== undefined) return false;
	if (author === undefined) return true;
	return layers.every(({ layer: { author: authorId, tombstones } }) => {
		if (authorId !== undefined && (authorId === author.id || author.isCollaborator(authorId))) return false;
		return author.isAlone() || [...tombstones].every(([, stamp]) => author.isTombstoneExpired(stamp));
	});
}
