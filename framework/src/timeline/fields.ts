// The fields of each stored JSON object, in the order in which they are written. An unlisted field is rejected.
import { parseAssetId } from "../core/asset-id";
import { formatValue, isFinite } from "../core/errors";
import { EASE_DIRECTIONS, EASE_STYLES } from "./eases";
import type { Track } from "./types";
import { deserializeValue, isValueType } from "./values";

export interface FieldDefinition {
	name: string;
	/** Describes a valid value in error messages, as in "a number above 0". */
	expected: string;
	isValid: (value: unknown) => boolean;
	isRequired?: boolean;
}

export type FieldValues = Map<string, unknown>;
type FieldRule = Omit<FieldDefinition, "name">;

const ROOT_NAMES = ["Client", "Server", "Lighting", "Workspace", "Camera"];
export const MAX_PARTICLE_COUNT = 10_000;
const MAX_SOURCE_BYTES = 64;

const isString = (value: unknown): boolean => typeIs(value, "string");

function createRangeRule(min: number, max: number, expected = `a number from ${min} to ${max}`): FieldRule {
	return { expected, isValid: (value) => isFinite(value) && value >= min && value <= max };
}

function createEnumRule(names: readonly string[]): FieldRule {
	return { expected: `one of ${names.join(", ")}`, isValid: (value) => names.includes(value as string) };
}

function createValueRule(valueType: string): FieldRule {
	return { expected: `a ${valueType}`, isValid: (value) => deserializeValue(valueType, value) !== undefined };
}

function createObjectRule(fields: readonly FieldDefinition[], label: string): FieldRule {
	return { expected: "an object", isValid: (value) => checkFields(value, fields, label) !== undefined };
}

export function isArray(value: unknown): value is defined[] {
	return typeIs(value, "table") && (value as FieldValues).size() === (value as unknown[]).size();
}

const ANY_RULE: FieldRule = { expected: "a value", isValid: () => true };
const STRING_RULE: FieldRule = { expected: "a string", isValid: isString };
const NAME_RULE: FieldRule = { expected: "a non-empty string", isValid: (value) => isString(value) && value !== "" };
const BOOLEAN_RULE: FieldRule = { expected: "true or false", isValid: (value) => typeIs(value, "boolean") };
const NUMBER_RULE: FieldRule = { expected: "a number", isValid: isFinite };
const POSITIVE_NUMBER_RULE: FieldRule = {
	expected: "a number above 0",
	isValid: (value) => isFinite(value) && value > 0,
};
const SECONDS_RULE = createRangeRule(0, math.huge, "a number of seconds, 0 or more");
const POSITIVE_INTEGER_RULE: FieldRule = {
	expected: "a positive integer",
	isValid: (value) => isFinite(value) && value >= 1 && value % 1 === 0,
};
const ASSET_ID_RULE: FieldRule = { expected: "an asset id", isValid: (value) => parseAssetId(value) !== undefined };

const defineRequired = (name: string, rule: FieldRule): FieldDefinition => ({ ...rule, name, isRequired: true });
const defineOptional = (name: string, rule: FieldRule): FieldDefinition => ({ ...rule, name });

const TIME_FIELD = defineRequired("time", SECONDS_RULE);
const SOURCE_FIELD = defineOptional("source", {
	expected: `a string of up to ${MAX_SOURCE_BYTES} bytes`,
	isValid: (value) => typeIs(value, "string") && value.size() <= MAX_SOURCE_BYTES,
});
const CLIP_FIELDS = [
	defineOptional("duration", SECONDS_RULE),
	defineOptional("offset", SECONDS_RULE),
	defineOptional("looped", BOOLEAN_RULE),
];

export const EASE_FIELDS = [
	defineRequired("style", createEnumRule(EASE_STYLES)),
	defineOptional("direction", createEnumRule(EASE_DIRECTIONS)),
	defineOptional("overshoot", NUMBER_RULE),
	defineOptional("amplitude", NUMBER_RULE),
	defineOptional("period", createRangeRule(0, math.huge, "a number, 0 or more")),
];

const REST_POSE_FIELDS = [
	defineRequired("cframe", createValueRule("CFrame")),
	defineRequired("size", createValueRule("Vector3")),
	defineOptional("pivot", createValueRule("CFrame")),
	defineOptional("scale", POSITIVE_NUMBER_RULE),
	defineOptional("siblings", {
		expected: "an array of CFrames",
		isValid: (value) => isArray(value) && value.every(createValueRule("CFrame").isValid),
	}),
];

export const KEY_FIELDS: Record<Track["kind"], FieldDefinition[]> = {
	Property: [
		TIME_FIELD,
		defineRequired("value", ANY_RULE),
		defineOptional("ease", ANY_RULE),
		defineOptional("release", BOOLEAN_RULE),
		defineOptional("onCurve", BOOLEAN_RULE),
		defineOptional("splitEase", createObjectRule(EASE_FIELDS, "a key's splitEase")),
		defineOptional("splitProgress", createRangeRule(0, 1)),
		defineOptional("rotation", createValueRule("Vector3")),
		defineOptional("startRotation", createValueRule("Vector3")),
		defineOptional("cycle", POSITIVE_NUMBER_RULE),
		defineOptional("literal", BOOLEAN_RULE),
		SOURCE_FIELD,
	],
	Audio: [
		TIME_FIELD,
		defineOptional("soundId", ASSET_ID_RULE),
		defineOptional("volume", createRangeRule(0, 10)),
		...CLIP_FIELDS,
		SOURCE_FIELD,
	],
	Animation: [
		TIME_FIELD,
		defineRequired("animationId", ASSET_ID_RULE),
		...CLIP_FIELDS,
		defineOptional("speed", createRangeRule(0.01, 100)),
		defineOptional("fadeIn", SECONDS_RULE),
		defineOptional("fadeOut", SECONDS_RULE),
		SOURCE_FIELD,
	],
	Captions: [TIME_FIELD, defineRequired("duration", SECONDS_RULE), defineRequired("text", STRING_RULE), SOURCE_FIELD],
	Bursts: [TIME_FIELD, defineRequired("count", createRangeRule(1, MAX_PARTICLE_COUNT)), SOURCE_FIELD],
	Events: [
		TIME_FIELD,
		defineRequired("name", NAME_RULE),
		defineOptional("data", ANY_RULE),
		defineOptional("skippable", BOOLEAN_RULE),
		SOURCE_FIELD,
	],
};

export const TARGET_FIELDS = [
	defineRequired("root", createEnumRule(ROOT_NAMES)),
	defineRequired("path", {
		expected: "an array of names",
		isValid: (value) => isArray(value) && value.every(isString),
	}),
	defineRequired("className", NAME_RULE),
	defineOptional("id", NAME_RULE),
	defineOptional("hasNamesakes", BOOLEAN_RULE),
];

export const TRACK_FIELDS = [
	defineRequired("version", POSITIVE_INTEGER_RULE),
	defineRequired("kind", createEnumRule(["Property", "Audio", "Animation", "Captions", "Bursts", "Events"])),
	defineRequired("id", NAME_RULE),
	defineOptional("part", POSITIVE_INTEGER_RULE),
	defineOptional("parts", POSITIVE_INTEGER_RULE),
	defineOptional("name", STRING_RULE),
	defineOptional("target", ANY_RULE),
	defineOptional("property", NAME_RULE),
	defineOptional("type", { expected: "a type such as number, CFrame or Color3", isValid: isValueType }),
	defineOptional("muted", BOOLEAN_RULE),
	defineOptional("server", BOOLEAN_RULE),
	defineOptional("keepsControls", BOOLEAN_RULE),
	defineOptional("rest", createObjectRule(REST_POSE_FIELDS, "the rest pose")),
	defineRequired("keys", { expected: "an array", isValid: isArray }),
];

export const SETTINGS_FIELDS = [
	defineRequired("version", POSITIVE_INTEGER_RULE),
	defineRequired("kind", createEnumRule(["Settings"])),
	defineOptional("tempo", createRangeRule(10, 1000)),
	defineOptional("firstBeat", NUMBER_RULE),
	defineOptional("beatsPerBar", createRangeRule(1, 32)),
];

/** The error has no code, because `decodeTimelineText` catches it and returns `cause` as part of a longer message. */
export function throwFormatError(cause: string): never {
	error(cause, 0);
}

/** Throws if a field is missing, invalid or unknown. `label` names `value` in the message, as in "key 3". */
export function checkFields(value: unknown, fields: readonly FieldDefinition[], label: string): FieldValues {
	if (!typeIs(value, "table")) throwFormatError(`${label}: expected an object, got ${formatValue(value)}`);
	const object = value as FieldValues;
	let knownFieldCount = 0;
	for (const { name, expected, isValid, isRequired } of fields) {
		const fieldValue = object.get(name);
		if (fieldValue !== undefined) knownFieldCount++;
		if (fieldValue === undefined ? isRequired : !isValid(fieldValue))
			throwFormatError(`"${name}" of ${label}: expected ${expected}, got ${formatValue(fieldValue)}`);
	}
	if (knownFieldCount === object.size()) return object;
	for (const [name] of object)
		if (!fields.some((field) => field.name === name))
			throwFormatError(`${label} has the unknown field ${formatValue(name)}`);
	return object;
}
