// Compares the requested state of a track with the stored one.
import { LINKED_KEY_FIELDS } from "./conversions";
import { getStoredKey } from "./encode";
import type { FieldDefinition, FieldValues } from "./fields";
import { encodeJsonValue } from "./json";
import { Header, indexKeys, KeyRecord, roundTime, StoredKey } from "./layer";
import { getKeyFields } from "./layer-fields";
import type { StoredTrack } from "./stored-track";
import type { Key } from "./types";

/** The requested state of a track or of the settings. `keys` are sorted by time. */
export interface TrackState {
	readonly header: Header;
	readonly keys: readonly Key[];
}

interface EditedKey {
	key: StoredKey;
	order: number;
	changedNames: string[];
	/** Nil for a new key. */
	current?: KeyRecord;
}

interface KeyDiff {
	editedKeys: EditedKey[];
	removedIds: string[];
}

/** Returns the current record of each key that has one. Of several copies of a key, the least changed keeps it. */
export function matchKeys(keys: readonly Key[], stored: StoredTrack | undefined): Map<number, KeyRecord> {
	const unmatchedRecords = indexKeys(stored?.merged.keys);
	const recordsByIndex = new Map<number, KeyRecord>();
	const matchWhere = (isMatch: (key: Key, current: Key) => boolean): void => {
		keys.forEach((key, index) => {
			const record = unmatchedRecords.get(key.id ?? "");
			if (record === undefined || !isMatch(key, record.values)) return;
			unmatchedRecords.delete(record.values.id);
			recordsByIndex.set(index, record);
		});
	};
	matchWhere((key, current) => key === current);
	matchWhere((key, current) => key.time === current.time);
	matchWhere(() => true);
	return recordsByIndex;
}

/** Compares the stored forms, so that an equal copy or a value that rounds to the same text is no change. */
export function findChangedFields<T extends object>(
	before: T,
	after: T,
	fields: readonly FieldDefinition[],
	getStored: (values: T) => FieldValues,
): string[] {
	if (before === after) return [];
	const [storedBefore, storedAfter] = [getStored(before), getStored(after)];
	const encodeField = (value: unknown): string => (value === undefined ? "" : encodeJsonValue(value));
	return fields.mapFiltered(({ name }) =>
		(before as FieldValues).get(name) === (after as FieldValues).get(name) ||
		encodeField(storedBefore.get(name)) === encodeField(storedAfter.get(name))
			? undefined
			: name,
	);
}

export function diffKeys(
	{ header, keys }: TrackState,
	stored: StoredTrack | undefined,
	createKeyId: (key: Key) => string,
): KeyDiff {
	const recordsByIndex = matchKeys(keys, stored);
	const editedKeys: EditedKey[] = [];
	const [retainedIds, unmovedIds] = [new Set<string>(), new Set<string>()];
	let [previousTime, previousOrder] = [-math.huge, 0];
	keys.forEach((key, index) => {
		const current = recordsByIndex.get(index);
		const time = roundTime(key.time);
		const changedNames =
			current === undefined
				? ["time"]
				: findChangedFields<Key>(current.values, key, getKeyFields(header.kind), (values) =>
						getStoredKey(values, header),
					);
		let order = current === undefined || changedNames.includes("time") ? 0 : current.order;
		if (current?.values !== key && time === previousTime && order <= previousOrder) {
			order = previousOrder + 1;
			changedNames.push("time");
		}
		[previousTime, previousOrder] = [time, order];
		const id = current?.values.id ?? createKeyId(key);
		retainedIds.add(id);
		if (!changedNames.includes("time")) unmovedIds.add(id);
		if (changedNames.isEmpty()) return;
		for (const linkedNames of LINKED_KEY_FIELDS)
			if (linkedNames.some((name) => changedNames.includes(name)))
				for (const name of linkedNames) changedNames.push(name);
		editedKeys.push({ key: { ...key, id }, order, changedNames, current });
	});

	const removedIds: string[] = [];
	for (const { values } of stored?.merged.keys ?? []) {
		if (!retainedIds.has(values.id)) removedIds.push(values.id);
		// A key that was replaced at its time must not reappear when its replacement goes.
		if (!unmovedIds.has(values.id))
			for (const id of stored!.merged.shadowedIdsByKeyId.get(values.id) ?? []) removedIds.push(id);
	}
	return { editedKeys, removedIds };
}
