// Encodes property and attribute values as short strings, because JSON has no Roblox types, infinity or raw bytes.
import { HttpService } from "@rbxts/services";

import { CODECS, CODECS_BY_TAG } from "./numeric-codecs";

export type StoredValue = string | boolean;

/** The encoding of a property that was set to nil. */
export const STORED_NIL = "-";

/** The engine stores these numbers as 32-bit floats. Six significant digits round-trip most of them, and nine all. */
function formatFloat(value: number): string {
	const shortForm = "%.6g".format(value);
	return string.pack("f", tonumber(shortForm) ?? value) === string.pack("f", value)
		? shortForm
		: "%.9g".format(value);
}

/** A string that is not valid UTF-8 is stored in hexadecimal. */
export function encodeString(text: string): string {
	if (typeIs(utf8.len(text)[0], "number")) return `s${text}`;
	return `x${text.gsub(".", (byte) => "%02x".format(byte.byte()[0]))[0]}`;
}

export function isInstanceHandle(value: unknown): value is InstanceHandle {
	return (typeOf(value) as string) === "InstanceHandle";
}

/** A table is stored as the JSON of its encoded keys and values, sorted so that equal tables have equal encodings. */
function encodeTable(value: object): string | undefined {
	const entries: StoredValue[][] = [];
	for (const [key, item] of pairs(value)) {
		const [storedKey, storedItem] = [encodeValue(key), encodeValue(item)];
		if (storedKey === undefined || storedItem === undefined) return undefined;
		entries.push([storedKey, storedItem]);
	}
	return `t${HttpService.JSONEncode(entries.sort((a, b) => tostring(a[0]) < tostring(b[0])))}`;
}

/** Compares tables and Contents by what they hold. */
export function isSameValue(value: unknown, other: unknown): boolean {
	if (value === other) return true;
	const stored = typeIs(value, "table") || typeIs(value, "Content") ? encodeValue(value) : undefined;
	return stored !== undefined && stored === encodeValue(other);
}

/** Returns nil for a type that cannot be stored. */
export function encodeValue(value: unknown): StoredValue | undefined {
	if (typeIs(value, "boolean")) return value;
	if (typeIs(value, "number")) return `n${value}`;
	if (typeIs(value, "string")) return encodeString(value);
	if (typeIs(value, "EnumItem")) return `e${value.EnumType}.${value.Name}`;
	if (typeIs(value, "Font")) return `f${value.Weight.Name},${value.Style.Name},${value.Family}`;
	// A Content may hold an object that a script created, which has no URI.
	if (typeIs(value, "Content"))
		return value.SourceType === Enum.ContentSourceType.Object ? undefined : `c${value.Uri ?? ""}`;
	if (typeIs(value, "table")) return encodeTable(value);
	const codec = CODECS[typeOf(value)];
	return (
		codec &&
		codec.tag +
			codec
				.toNumbers(value as never)
				.map(formatFloat)
				.join(",")
	);
}

/** Throws if `stored` is malformed. */
export function decodeValue(stored: StoredValue): unknown {
	if (typeIs(stored, "boolean")) return stored;
	if (stored === STORED_NIL) return undefined;
	const [tag, body] = [stored.sub(1, 1), stored.sub(2)];
	const parseNumber = (text: string): number => tonumber(text) ?? error(`"${text}" is not a number`, 0);
	if (tag === "n") return parseNumber(body);
	if (tag === "s") return body;
	if (tag === "x") return body.gsub("..", (hex) => string.char(tonumber(hex, 16)!))[0];
	if (tag === "c") return body === "" ? Content.none : Content.fromUri(body);
	if (tag === "t")
		return new Map(
			(HttpService.JSONDecode(body) as StoredValue[][]).map(([key, item]) => [
				decodeValue(key),
				decodeValue(item),
			]),
		);
	if (tag === "e") {
		const [enumName, name] = body.split(".");
		return (Enum as unknown as Record<string, Record<string, EnumItem>>)[enumName][name];
	}
	if (tag === "f") {
		const [weight, style, family] = body.match("^(%w+),(%w+),(.*)$") as LuaTuple<[string, string, string]>;
		return new Font(family, Enum.FontWeight[weight as "Bold"], Enum.FontStyle[style as "Normal"]);
	}
	const codec = CODECS_BY_TAG.get(tag) ?? error(`"${tag}" is not a known type`, 0);
	return codec.fromNumbers(body.split(",").map(parseNumber));
}
