// A JSON format that accepts any string or number from a place, and is safe inside an HTML script element.
import type { JsonFormat } from "../simulator/host/json";
import { replaceControls } from "../simulator/host/text";

const MAX_MAGNITUDE = 1e9;
/** A "<" could end the script element. */
const ESCAPES = { '"': "\\u0022", "\\": "\\u005c", "<": "\\u003c" };

function escapeCodePoint(codePoint: number): string {
	return "\\u%04x".format(codePoint);
}

/** Returns a JSON string literal. Invalid UTF-8 becomes U+FFFD. */
export function quoteString(text: string): string {
	return `"${replaceControls(text.gsub('["\\<]', ESCAPES)[0], escapeCodePoint)}"`;
}

/** JSON cannot represent NaN or infinity, so they become 0 and `MAX_MAGNITUDE`. */
export function toFiniteNumber(value: number): number {
	return value === value ? math.clamp(value, -MAX_MAGNITUDE, MAX_MAGNITUDE) : 0;
}

/** An integer, such as a seed, keeps all of its digits. */
function encodeNumber(value: number): string {
	if (!(math.abs(value) < math.huge)) return `${toFiniteNumber(value)}`;
	return value % 1 === 0 ? tostring(value) : "%.14g".format(value);
}

export const SAFE_JSON_FORMAT: JsonFormat = {
	encodeString: quoteString,
	encodeNumber,
};
