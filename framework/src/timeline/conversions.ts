// Converts the fields whose stored form differs from their in-memory form. Every other field is plain JSON in both.
import { parseAssetId } from "../core/asset-id";
import { formatValue, throwUsageError } from "../core/errors";
import { copyPlainData } from "../core/plain-data";
import { checkFields, EASE_FIELDS, FieldValues, TARGET_FIELDS, throwFormatError } from "./fields";
import { encodeInlineObject, encodeJsonValue, RawJson } from "./json";
import type { Ease, Key, PropertyKey, Track } from "./types";
import { deserializeValue, isKeyValue, serializeValue } from "./values";

/** Fields of a key that depend on each other. An edit of one of them replaces the whole group in a merge. */
export const LINKED_KEY_FIELDS: ReadonlyArray<readonly string[]> = [
	["value", "rotation", "startRotation", "cycle", "literal"],
	["splitEase", "splitProgress"],
];

const easeCache = new Map<string, Ease>();

/** An ease without parameters is stored as a string, such as "Sine InOut". */
function deserializeEase(stored: unknown, label: string): Ease {
	if (!typeIs(stored, "string")) return checkFields(stored, EASE_FIELDS, `the ease of ${label}`) as unknown as Ease;
	if (!easeCache.has(stored)) {
		const [style, direction] = stored.match("^(%S*) ?(.*)$");
		easeCache.set(stored, deserializeEase({ style, direction: direction === "" ? undefined : direction }, label));
	}
	return easeCache.get(stored)!;
}

function serializeEase(ease: Ease | undefined): unknown {
	if (ease === undefined || ease.style === "Linear") return undefined;
	if ((ease.overshoot ?? ease.amplitude ?? ease.period) !== undefined) return encodeInlineObject(ease, EASE_FIELDS);
	return ease.direction === undefined ? ease.style : `${ease.style} ${ease.direction}`;
}

/** Converts `key` in place, after its fields were checked. `header` has the stored fields of its track. */
export function deserializeKey(key: FieldValues, header: FieldValues, label: string): void {
	const kind = header.get("kind") as Track["kind"];
	if (kind === "Property") {
		const valueType = (header.get("type") ?? throwFormatError('"type" of the track is missing')) as string;
		key.set(
			"value",
			deserializeValue(valueType, key.get("value")) ??
				throwFormatError(`the value of ${label} is not a ${valueType}`),
		);
		if (key.has("ease")) key.set("ease", deserializeEase(key.get("ease"), label));
	} else if (kind === "Audio") {
		if (!key.has("soundId") && !header.has("target")) throwFormatError(`"soundId" of ${label} is missing`);
		key.set("soundId", parseAssetId(key.get("soundId")));
	} else if (kind === "Animation") {
		key.set("animationId", parseAssetId(key.get("animationId")));
	}
}

/** Returns the stored form of each field of `key`. `valueType` is the type of a property track's values. */
export function serializeKey(key: Key, track: Track, valueType: string | undefined): FieldValues {
	const stored = { ...key } as unknown as FieldValues;
	if (track.kind === "Property") {
		const { value, ease } = key as PropertyKey;
		if (!isKeyValue(value))
			throwUsageError(
				"InvalidArgument",
				`A key cannot hold a ${typeOf(value)}. Set ${track.property} from an event instead.`,
			);
		if (typeOf(value) !== valueType)
			throwUsageError(
				"InvalidArgument",
				`The keys of ${track.property}: expected a ${valueType}, got ${formatValue(value)}.`,
			);
		stored.set("value", new RawJson(encodeJsonValue(serializeValue(value), true))).set("ease", serializeEase(ease));
	}
	stored.set("data", copyPlainData(stored.get("data"), "An event's data"));
	return stored;
}

/** Converts a track's own fields in place, after they were checked. */
export function deserializeHeader(header: FieldValues): void {
	const kind = header.get("kind") as Track["kind"];
	if (header.has("target")) checkFields(header.get("target"), TARGET_FIELDS, "the target");
	else if (kind === "Property" || kind === "Animation" || kind === "Bursts")
		throwFormatError('"target" of the track is missing');
	if (kind === "Property" && !header.has("property")) throwFormatError('"property" of the track is missing');
}

/** Returns the stored form of a track's own fields. It does not read `track.keys`. */
export function serializeHeader(track: Track): FieldValues {
	return {
		...track,
		target: track.target && encodeInlineObject(track.target, TARGET_FIELDS),
		muted: track.muted || undefined,
		server: track.server || undefined,
	} as unknown as FieldValues;
}
