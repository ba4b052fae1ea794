// Encodes layers as JSON with one line per field, per key and per tombstone.
import { throwUsageError } from "../core/errors";
import { serializeHeader, serializeKey } from "./conversions";
import type { FieldValues } from "./fields";
import { encodeInlineObject, encodeJsonValue, encodeMultilineObject, RawJson } from "./json";
import {
	createImplicitRecords,
	FORMAT_VERSION,
	getImplicitId,
	Header,
	KeyRecord,
	LayerContent,
	NO_STAMPS,
	roundTime,
	StoredRecord,
} from "./layer";
import { fitsVersion1, getKeyFields, getLayerFields, KEY_STORAGE_FIELDS } from "./layer-fields";
import type { Key, PropertyKey, Track } from "./types";

export { roundTime } from "./layer";

/** A StringValue holds 200,000 characters. Half of that leaves space for one more key, the header and CRLF. */
const MAX_LAYER_BYTES = 100_000;
export const MAX_KEY_BYTES = 50_000;
/** The indentation, the comma and the line break. */
const LINE_OVERHEAD_BYTES = 4;

/** A key's own fields, or a tombstone if it has no `record`. */
interface Line {
	text: string;
	record?: KeyRecord;
}

export function getValueType(header: Header, key: Key | undefined): string | undefined {
	return header.kind === "Property" && key !== undefined ? typeOf((key as PropertyKey).value) : undefined;
}

/** Returns the stored form of each field. Throws if `key` has no value of `valueType`. */
export function getStoredKey(key: Key, header: Header, valueType = getValueType(header, key)): FieldValues {
	return serializeKey(key, header as Track, valueType).set("time", roundTime(key.time));
}

export function getStoredHeader(header: Header): FieldValues {
	return header.kind === "Settings" ? ({ ...header } as unknown as FieldValues) : serializeHeader(header as Track);
}

/** `layerFields` are the fields of the layer that are not part of its header. */
export function encodeHeader({ values, stamps, isPatch }: StoredRecord<Header>, layerFields: object = {}): string {
	const fields = { ...(getStoredHeader(values) as object), stamps, patch: isPatch, ...layerFields };
	return encodeMultilineObject(fields, getLayerFields(values.kind, FORMAT_VERSION));
}

function encodeKey(key: Key, header: Header, valueType: string | undefined): string {
	const { text } = encodeInlineObject(getStoredKey(key, header, valueType), getKeyFields(header.kind));
	if (text.size() > MAX_KEY_BYTES)
		throwUsageError(
			"LimitExceeded",
			`The key at ${key.time} s is ${text.size()} bytes. Shorten it to ${MAX_KEY_BYTES} bytes.`,
		);
	return text;
}

/** Returns nil if a reader derives everything. `implicitCount` counts the earlier keys without an id at that time. */
function encodeStorageFields({ values, order, stamps, isPatch }: KeyRecord, implicitCount: number): string | undefined {
	const isImplicit = order === implicitCount && values.id === getImplicitId(roundTime(values.time), order);
	if (isImplicit && stamps === undefined && isPatch === undefined) return undefined;
	const fields = { id: values.id, order: order === 0 ? undefined : order, stamps, patch: isPatch };
	return `, ${encodeInlineObject(fields, KEY_STORAGE_FIELDS).text.sub(2, -2)}`;
}

/** Splits into groups of about equal size, so that each has space to grow. */
function splitLines(lines: readonly Line[]): Line[][] {
	const sizes = lines.map(
		({ text, record }) => text.size() + ((record && encodeStorageFields(record, 0))?.size() ?? 0),
	);
	const totalBytes = sizes.reduce((sum, size) => sum + size + LINE_OVERHEAD_BYTES, 0);
	const groupBytes = totalBytes / math.ceil(totalBytes / MAX_LAYER_BYTES);
	const groups: Line[][] = [[]];
	let offset = 0;
	lines.forEach((line, index) => {
		if (offset + sizes[index] / 2 > groupBytes * groups.size()) groups.push([]);
		groups[groups.size() - 1].push(line);
		offset += sizes[index] + LINE_OVERHEAD_BYTES;
	});
	return groups;
}

function joinLines(lines: readonly string[]): string {
	return lines.isEmpty() ? "" : `\n\t\t${lines.join(",\n\t\t")}\n\t`;
}

/**
 * Returns the text of each StringValue that stores `content`, whose keys must be sorted. `isWholeTrack` means that the
 * track has no other layer. Throws if a key cannot be stored.
 */
export function encodeLayers(
	{ header, keys, tombstones }: LayerContent,
	author: string | undefined,
	isWholeTrack: boolean,
): string[] {
	const valueType = getValueType(header.values, keys[0]?.values);
	const lines: Line[] = keys.map((record) => ({ text: encodeKey(record.values, header.values, valueType), record }));
	for (const [id, stamp] of [...tombstones].sort(([a], [b]) => a < b))
		lines.push({ text: `${encodeJsonValue(id)}: ${encodeJsonValue(stamp)}` });
	const groups = splitLines(lines);
	const isVersion1 =
		author === undefined &&
		isWholeTrack &&
		groups.size() === 1 &&
		fitsVersion1(
			header.values,
			keys.map(({ values }) => values),
		);

	return groups.map((group) => {
		const [keyLines, tombstoneLines]: string[][] = [[], []];
		const implicitCountsByTime = new Map<number, number>();
		for (const { text, record } of group) {
			if (record === undefined) {
				tombstoneLines.push(text);
				continue;
			}
			const time = roundTime(record.values.time);
			const implicitCount = implicitCountsByTime.get(time) ?? 0;
			const storageText = encodeStorageFields(record, implicitCount);
			if (storageText === undefined) implicitCountsByTime.set(time, implicitCount + 1);
			keyLines.push(storageText === undefined ? text : `${text.sub(1, -2)}${storageText}}`);
		}
		return encodeHeader(header, {
			version: isVersion1 ? 1 : FORMAT_VERSION,
			author,
			type: keyLines.isEmpty() ? undefined : valueType,
			keys: new RawJson(`[${joinLines(keyLines)}]`),
			removed: tombstoneLines.isEmpty() ? undefined : new RawJson(`{${joinLines(tombstoneLines)}}`),
		});
	});
}

/** Returns the text of each StringValue that would store only this track. Throws if a key cannot be stored. */
export function encodeTrack(track: Track): string[] {
	const keys = createImplicitRecords(track.keys);
	return encodeLayers({ header: { values: track }, keys, tombstones: NO_STAMPS }, undefined, true);
}
