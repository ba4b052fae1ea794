// The stored model of a timeline. A layer is the content of one StringValue, and a track is the merge of its layers.
// docs/reference/timeline-format.md describes the format. This module uses no service, so the rehearsal can import it.
import type { Key, Track } from "./types";

export const FORMAT_VERSION = 2;
/** The id under which the settings are merged. No track has it. */
export const SETTINGS_ID = "";

/** Logical timestamps, by field name or by key id. */
export type Stamps = ReadonlyMap<string, number>;

/** One layer's version of a key or a header. It has all fields, so that it stays valid if the other versions go. */
export interface StoredRecord<Values> {
	readonly values: Values;
	/** When each edited field was set. */
	readonly stamps?: Stamps;
	/** True if the unstamped fields were copied from another layer, and apply only if no original record exists. */
	readonly isPatch?: boolean;
}

export type StoredKey = Key & { readonly id: string };

export interface KeyRecord extends StoredRecord<StoredKey> {
	/** Orders the keys that have the same time. It is merged together with `time`. */
	readonly order: number;
}

/** A track without its keys, or the settings. */
export interface Header {
	readonly kind: Track["kind"] | "Settings";
	readonly id: string;
}

export interface LayerContent {
	readonly header: StoredRecord<Header>;
	readonly keys: readonly KeyRecord[];
	/** By key id. A tombstone removes a key unless one of its records has a later stamp. */
	readonly tombstones: Stamps;
}

export interface Layer extends LayerContent {
	readonly version: number;
	/** The Team Create session that wrote the layer. No other session in Team Create modifies it. */
	readonly author?: string;
	/** Version 1 stores a long track in several parts, which together form one layer. */
	readonly partNumber: number;
	readonly partCount: number;
}

type StoredFields = Map<string, unknown>;

export const NO_STAMPS: Stamps = new Map();

/** Rounds a time to its stored precision. It rounds down, so that a key at 1/3 s has been reached at exactly 1/3 s. */
export function roundTime(time: number): number {
	return math.floor(time * 1e6 + 1e-3) / 1e6;
}

/** Returns the id of a key that is stored without one. `order` counts the earlier such keys at `time` in its layer. */
export function getImplicitId(time: number, order: number): string {
	return order === 0 ? tostring(time) : `${time}#${order}`;
}

export function getLatestStamp({ stamps = NO_STAMPS }: StoredRecord<unknown>): number {
	let latestStamp = 0;
	for (const [, stamp] of stamps) latestStamp = math.max(latestStamp, stamp);
	return latestStamp;
}

export function isKeyBefore(a: KeyRecord, b: KeyRecord): boolean {
	if (a.values.time !== b.values.time) return a.values.time < b.values.time;
	return a.order !== b.order ? a.order < b.order : a.values.id < b.values.id;
}

/** Returns `keys` itself if it is already sorted. */
export function sortKeyRecords(keys: readonly KeyRecord[]): readonly KeyRecord[] {
	const isSorted = keys.every((key, index) => index === 0 || isKeyBefore(keys[index - 1], key));
	return isSorted ? keys : [...keys].sort(isKeyBefore);
}

export function indexKeys(keys: readonly KeyRecord[] = []): Map<string, KeyRecord> {
	const keysById = new Map<string, KeyRecord>();
	for (const key of keys) keysById.set(key.values.id, key);
	return keysById;
}

function takeField<T>(fields: StoredFields, name: string): T | undefined {
	const value = fields.get(name);
	if (value !== undefined) fields.delete(name);
	return value as T | undefined;
}

/** Moves the storage fields out of each key, which is modified, and gives it an id if it has none. */
export function createKeyRecords(keys: readonly StoredFields[]): KeyRecord[] {
	const implicitCountsByTime = new Map<number, number>();
	return keys.map((key) => {
		let order = takeField<number>(key, "order") ?? 0;
		if (!key.has("id")) {
			const time = roundTime(key.get("time") as number);
			order = implicitCountsByTime.get(time) ?? 0;
			implicitCountsByTime.set(time, order + 1);
			key.set("id", getImplicitId(time, order));
		}
		return {
			values: key as unknown as StoredKey,
			order,
			stamps: takeField<Stamps>(key, "stamps"),
			isPatch: takeField<boolean>(key, "patch"),
		};
	});
}

/** Converts the valid JSON object of a StringValue, which is modified. */
export function createLayer(fields: StoredFields): Layer {
	fields.delete("type");
	if (fields.get("kind") === "Settings") fields.set("id", SETTINGS_ID);
	return {
		version: takeField<number>(fields, "version")!,
		author: takeField<string>(fields, "author"),
		partNumber: takeField<number>(fields, "part") ?? 1,
		partCount: takeField<number>(fields, "parts") ?? 1,
		keys: createKeyRecords(takeField<StoredFields[]>(fields, "keys") ?? []),
		tombstones: takeField<Stamps>(fields, "removed") ?? NO_STAMPS,
		header: {
			values: fields as unknown as Header,
			stamps: takeField<Stamps>(fields, "stamps"),
			isPatch: takeField<boolean>(fields, "patch"),
		},
	};
}

/** Returns records for copies of `keys`, with the ids that they would have in one layer that stores none. */
export function createImplicitRecords(keys: readonly Key[]): KeyRecord[] {
	return createKeyRecords(keys.map((key) => (table.clone(key) as unknown as StoredFields).set("id", undefined)));
}

/** Joins the parts of a version 1 track, in part order. Implicit ids are counted across the parts. */
export function joinLayerParts(parts: readonly Layer[]): Layer {
	if (parts.size() === 1) return parts[0];
	const keys: Key[] = [];
	for (const part of parts) for (const { values } of part.keys) keys.push(values);
	return { ...parts[0], keys: createImplicitRecords(keys) };
}
