// The fields of a StringValue's JSON object in each format version: those of fields.ts, and those for merging.
import { isFinite } from "../core/errors";
import { FieldDefinition, isArray, KEY_FIELDS, SETTINGS_FIELDS, TARGET_FIELDS, TRACK_FIELDS } from "./fields";
import type { Header } from "./layer";

/** Below 2^53, so that a later stamp can be represented. */
const MAX_STAMP = 9e15;

/** Frozen. A track that has no other fields is written as version 1, which every release plays. */
const VERSION_1_NAMES: Partial<Record<string, string>> = {
	Track: "version kind id part parts name target property type muted server keepsControls keys",
	Target: "root path className id hasNamesakes",
	Settings: "version kind tempo firstBeat beatsPerBar",
	Property: "time value ease release",
	Audio: "time soundId volume duration offset looped",
	Animation: "time animationId duration offset looped speed fadeIn fadeOut",
	Captions: "time duration text",
	Bursts: "time count",
	Events: "time name data skippable",
};

function isStamps(value: unknown): boolean {
	if (!typeIs(value, "table")) return false;
	for (const [name, stamp] of value as Map<unknown, unknown>)
		if (!typeIs(name, "string") || !isFinite(stamp) || stamp < 0 || stamp > MAX_STAMP) return false;
	return true;
}

const ID_RULE = {
	expected: "a non-empty string",
	isValid: (value: unknown) => typeIs(value, "string") && value !== "",
};
const STAMPS_RULE = { expected: `an object of numbers from 0 to ${MAX_STAMP}`, isValid: isStamps };
const RECORD_FIELDS: FieldDefinition[] = [
	{ name: "patch", expected: "true", isValid: (value) => value === true },
	{ name: "stamps", ...STAMPS_RULE },
];
const AUTHOR_FIELD: FieldDefinition = { name: "author", ...ID_RULE };

export const KEY_STORAGE_FIELDS: FieldDefinition[] = [
	{ name: "id", ...ID_RULE },
	{ name: "order", expected: "an integer", isValid: (value) => isFinite(value) && value % 1 === 0 },
	...RECORD_FIELDS,
];

const SETTINGS_LAYER_FIELDS = [...SETTINGS_FIELDS, AUTHOR_FIELD, ...RECORD_FIELDS];
const TRACK_LAYER_FIELDS: FieldDefinition[] = [
	...TRACK_FIELDS.filter(({ name }) => name !== "part" && name !== "parts" && name !== "keys"),
	AUTHOR_FIELD,
	...RECORD_FIELDS,
	{ name: "keys", expected: "an array", isValid: isArray, isRequired: true },
	{ name: "removed", ...STAMPS_RULE },
];

export function getLayerFields(kind: unknown, version: unknown): readonly FieldDefinition[] {
	if (version === 1) return kind === "Settings" ? SETTINGS_FIELDS : TRACK_FIELDS;
	return kind === "Settings" ? SETTINGS_LAYER_FIELDS : TRACK_LAYER_FIELDS;
}

export function getKeyFields(kind: Header["kind"]): readonly FieldDefinition[] {
	return kind === "Settings" ? [] : KEY_FIELDS[kind];
}

function getNewerNames(objectName: string, fields: readonly FieldDefinition[]): string[] {
	const version1Names = VERSION_1_NAMES[objectName]?.split(" ") ?? [];
	return fields.mapFiltered(({ name }) => (version1Names.includes(name) ? undefined : name));
}

/** Returns whether version 1 has every field that is set in `header` and `keys`. */
export function fitsVersion1(header: Header & { target?: object }, keys: readonly object[]): boolean {
	const hasAnyField = (object: object | undefined, names: readonly string[]): boolean =>
		names.some((name) => (object as Map<string, unknown> | undefined)?.has(name) === true);
	if (header.kind === "Settings") return !hasAnyField(header, getNewerNames("Settings", SETTINGS_FIELDS));
	const newerKeyNames = getNewerNames(header.kind, KEY_FIELDS[header.kind]);
	return (
		!hasAnyField(header, getNewerNames("Track", TRACK_FIELDS)) &&
		!hasAnyField(header.target, getNewerNames("Target", TARGET_FIELDS)) &&
		!keys.some((key) => hasAnyField(key, newerKeyNames))
	);
}
