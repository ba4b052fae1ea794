// Lazy entry points to the parsers, which load only when there is a string or an unknown name to parse.
import { lazyImport } from "../lazy";

export const valueParsers = lazyImport(() => import("./values"));
export const fuzzyMatch = lazyImport(() => import("./fuzzy-match"));
export const textFolding = lazyImport(() => import("./text-folding"));

// Each coerce function returns a value that it cannot convert unchanged, for the caller to validate.

/** Converts a string such as "12" or "0,5" to a number. */
export function coerceNumber<T>(value: T): T | number {
	return typeIs(value, "string") ? (valueParsers().parseNumber(value) ?? value) : value;
}

/** Converts a string such as "90", "1:30" or "1m 30s" to seconds. */
export function coerceSeconds<T>(value: T): T | number {
	return typeIs(value, "string") ? (valueParsers().parseSignedSeconds(value) ?? value) : value;
}

/** Converts a string such as "true" or "Off" to a boolean. */
export function coerceBoolean<T>(value: T): T | boolean {
	return typeIs(value, "string") ? (valueParsers().parseBoolean(value) ?? value) : value;
}

/** Converts a variant spelling to one of `choices`, such as "all" to "All". */
export function coerceChoice<T, Choice extends string>(value: T, choices: readonly Choice[]): T | Choice {
	if (!typeIs(value, "string") || choices.includes(value as never)) return value;
	return (fuzzyMatch().findNormalizedMatch(value, choices) as Choice | undefined) ?? value;
}

/** Returns the entry of `names` that matches `query`, ignoring case, accents and invisible characters if necessary. */
export function findName(query: string, names: readonly string[]): string | undefined {
	return names.includes(query) ? query : textFolding().findByName(query, names, (name) => name);
}

/** Returns ` Did you mean "X"?` for the end of an error message, or an empty string if no known name is similar. */
export function formatSuggestion(name: unknown, knownNames: readonly string[]): string {
	const suggestion = fuzzyMatch().findNearest(
		name,
		knownNames,
		(text) => textFolding().foldText(text).gsub("[%s%p]", "")[0],
	);
	return suggestion === undefined ? "" : ` Did you mean "${suggestion}"?`;
}
