// Converts an option value that fails validation, such as "12" for 12, to a valid one.
import { findNormalizedMatch } from "./fuzzy-match";
import { cleanText } from "./text-cleanup";
import { parseBoolean, parseNumber, parseSignedSeconds } from "./values";

/** How strings are parsed: as durations such as "1:30", or as one of these choices in any spelling. */
export type ValueFormat = "seconds" | readonly string[];

type Parser = (text: string) => unknown;

const MAX_DEPTH = 2;

/** Applies `parse` to a string, or to each string in a copy of a table. */
function parseStrings(value: unknown, parse: Parser, depth = 1): unknown {
	if (typeIs(value, "string")) return parse(value) ?? value;
	if (!typeIs(value, "table") || depth > MAX_DEPTH) return value;
	const copy = new Map<unknown, unknown>();
	for (const [key, entry] of value as Map<unknown, unknown>) copy.set(key, parseStrings(entry, parse, depth + 1));
	return copy;
}

/** Returns the first conversion of `value` that passes `isValid`, or nil. */
export function findValidCoercion(value: unknown, isValid: (value: unknown) => boolean, format?: ValueFormat): unknown {
	const parsers: Parser[] = [format === "seconds" ? parseSignedSeconds : parseNumber, parseBoolean, cleanText];
	if (typeIs(format, "table")) parsers.unshift((text) => findNormalizedMatch(text, format));
	for (const parse of parsers) {
		const coerced = parseStrings(value, parse);
		if (isValid(coerced)) return coerced;
	}
	return undefined;
}
