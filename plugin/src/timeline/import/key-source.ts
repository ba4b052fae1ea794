// A key's `source` records the file and the track that it was imported from, and its time and content in that file.
import { hashString } from "../../../../framework/src/core/hash";
import { KEY_FIELDS } from "../../../../framework/src/timeline/fields";
import type { Key, KeyValue, Track } from "../../../../framework/src/timeline/types";
import { deserializeValue, serializeValue } from "../../../../framework/src/timeline/values";

const NAME_HASH_LENGTH = 8;
const HASH_LENGTH = 6;
const SOURCE_PATTERN = `^(${"%x".rep(NAME_HASH_LENGTH + HASH_LENGTH)})(${"%x".rep(HASH_LENGTH)})(${"%x".rep(HASH_LENGTH)})@(.+)$`;

export interface KeySource {
	readonly fileId: string;
	readonly partId: string;
	readonly contentHash: string;
	readonly time: number;
}

function formatHash(text: string, length = HASH_LENGTH): string {
	return `%0${length}x`.format(hashString(text) % 16 ** length);
}

/** `location` distinguishes files that have the same name. */
export function getFileId(name: string, location = ""): string {
	return formatHash(name, NAME_HASH_LENGTH) + formatHash(location);
}

export function haveSameFileName(fileId: string, otherFileId: string): boolean {
	return fileId.sub(1, NAME_HASH_LENGTH) === otherFileId.sub(1, NAME_HASH_LENGTH);
}

export function getPartId(partName: string): string {
	return formatHash(partName);
}

/** Numbers are compared as 32-bit floats, which is how a property's value is stored. */
function serializeCanonically(value: unknown): string {
	if (typeIs(value, "number")) return string.pack("f", value + 0);
	if (!typeIs(value, "table")) return tostring(value);
	const entries = [...(value as Map<unknown, unknown>)].map(
		([name, item]) => `${name}=${serializeCanonically(item)}`,
	);
	return `{${entries.sort().join(",")}}`;
}

/** Hashes everything but the key's time. `isStored` is false for a key that storage has not rounded yet. */
export function getContentHash(key: Key, kind: Track["kind"], isStored = true): string {
	const fields = key as unknown as Record<string, unknown>;
	const content = new Map<string, unknown>();
	for (const { name } of KEY_FIELDS[kind]) if (name !== "time" && name !== "source") content.set(name, fields[name]);
	if (kind === "Property") {
		const value = fields.value as KeyValue;
		content.set(
			"value",
			serializeValue(isStored ? value : deserializeValue(typeOf(value), serializeValue(value))!),
		);
	}
	return formatHash(serializeCanonically(content));
}

export function formatSource({ fileId, partId, contentHash, time }: KeySource): string {
	return `${fileId}${partId}${contentHash}@${time}`;
}

/** Returns nil for a key that was not imported, or that an earlier release imported. */
export function parseSource({ source }: Key): KeySource | undefined {
	const [fileId, partId, contentHash, timeText] = (source ?? "").match(SOURCE_PATTERN) as LuaTuple<string[]>;
	const time = tonumber(timeText ?? "");
	return time === undefined ? undefined : { fileId, partId, contentHash, time };
}

/** Returns a string that is equal for keys with the same time and content. */
export function getKeyFingerprint({ contentHash, time }: Pick<KeySource, "contentHash" | "time">): string {
	return `${contentHash}@${time}`;
}

/** A key with its parsed `source`. */
export interface SourcedKey extends KeySource {
	readonly key: Key;
}

/** Returns the keys of a track that was just read from a file, with their sources. */
export function attachSources({ kind, keys }: Track, fileId: string, partId: string): SourcedKey[] {
	return (keys as readonly Key[]).map((key) => {
		const source = { fileId, partId, contentHash: getContentHash(key, kind, false), time: key.time };
		return { ...source, key: { ...key, source: formatSource(source) } };
	});
}
