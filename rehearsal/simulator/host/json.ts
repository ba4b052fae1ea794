// JSON encoding and decoding. The default format is that of HttpService, which the cloud services share.
import { getTypeName } from "../datatypes/define";
import { decodeBase64, encodeBase64 } from "./base64";
import { throwError } from "./errors";
import { serde } from "./lune";
import { checkNestingDepth } from "./nesting";
import { isArrayTable, toDictionaryKey } from "./table-keys";

/** How an encoder writes strings (including their quotes), numbers and keys. */
export interface JsonFormat {
	encodeString: (text: string) => string;
	encodeNumber: (value: number) => string;
	/** Writes keys in the table's order of iteration, instead of sorting them. */
	keepsKeyOrder?: boolean;
}

declare function rawlen(value: object): number;

const MIN_NORMAL_NUMBER = 2 ** -1022;
const ESCAPES: Record<string, string | undefined> = {
	'"': '\\"',
	"\\": "\\\\",
	"\b": "\\b",
	"\f": "\\f",
	"\n": "\\n",
	"\r": "\\r",
	"\t": "\\t",
	"\x7f": "\x7f",
};
const NON_FINITE_NUMBERS: Record<string, number | undefined> = { inf: math.huge, "-inf": -math.huge, nan: 0 / 0 };

function encodeEngineString(text: string): string {
	if (utf8.len(text)[0] === undefined) throwError("Can't convert to JSON");
	return `"${text.gsub('[%c"\\]', (character) => ESCAPES[character] ?? "\\u%04X".format(character.byte()[0]))[0]}"`;
}

function encodeEngineNumber(value: number): string {
	const magnitude = math.abs(value);
	if (magnitude >= 1e-4 && magnitude < 1e21) return tostring(value);
	if (!(magnitude < math.huge)) return `{"m":null,"t":"numeric","v":"${value === value ? value : "nan"}"}`;
	return tostring(magnitude < MIN_NORMAL_NUMBER ? value * 0 : value).gsub("e%+?(%-?)0*", "e%1")[0];
}

const ENGINE_FORMAT: JsonFormat = {
	encodeString: encodeEngineString,
	encodeNumber: encodeEngineNumber,
	keepsKeyOrder: true,
};

function encodeTable(value: Map<unknown, unknown>, format: JsonFormat, ancestors: Set<object>, depth: number): string {
	if (ancestors.has(value)) throwError("tables cannot be cyclic");
	checkNestingDepth(depth, "tables");
	ancestors.add(value);
	const parts: string[] = [];
	const isArray = isArrayTable(value);
	if (isArray) {
		for (const index of $range(1, rawlen(value)))
			parts.push(encodeValue(rawget(value, index), format, ancestors, depth));
	} else {
		for (const [key, item] of pairs(value))
			parts.push(`${format.encodeString(toDictionaryKey(key))}:${encodeValue(item, format, ancestors, depth)}`);
		if (format.keepsKeyOrder !== true) parts.sort();
	}
	ancestors.delete(value);
	return isArray ? `[${parts.join(",")}]` : `{${parts.join(",")}}`;
}

function encodeValue(value: unknown, format: JsonFormat, ancestors: Set<object>, depth: number): string {
	if (typeIs(value, "string")) return format.encodeString(value);
	if (typeIs(value, "number")) return format.encodeNumber(value);
	if (typeIs(value, "boolean")) return tostring(value);
	// Roblox compresses some buffers before encoding them. That is undocumented, and is not simulated.
	if (typeIs(value, "buffer")) return `{"m":null,"t":"buffer","base64":"${encodeBase64(buffer.tostring(value))}"}`;
	return getTypeName(value) === "table"
		? encodeTable(value as Map<unknown, unknown>, format, ancestors, depth + 1)
		: "null";
}

/** Throws if a table is cyclic or has a boolean key. */
export function encodeJson(value: unknown, format = ENGINE_FORMAT): string {
	return encodeValue(value, format, new Set(), 0);
}

/** Replaces the objects that stand for buffers and non-finite numbers with those values. */
function restoreTaggedValues(value: unknown): unknown {
	if (!typeIs(value, "table")) return value;
	const { t: tag, v: numberName, base64 } = value as Record<string, unknown>;
	const taggedNumber = tag === "numeric" ? NON_FINITE_NUMBERS[numberName as string] : undefined;
	if (taggedNumber !== undefined) return taggedNumber;
	const bytes = tag === "buffer" && typeIs(base64, "string") ? decodeBase64(base64) : undefined;
	if (bytes !== undefined) return buffer.fromstring(bytes);
	for (const [key, item] of pairs(value)) (value as Map<unknown, unknown>).set(key, restoreTaggedValues(item));
	return value;
}

export function decodeJson(text: string): unknown {
	const [isValid, value] = pcall(serde.decode, "json", text.sub(1, 3) === "\xEF\xBB\xBF" ? text.sub(4) : text);
	if (!isValid) throwError("Can't parse JSON");
	return text.find('"m":null', 1, true)[0] === undefined ? value : restoreTaggedValues(value);
}
