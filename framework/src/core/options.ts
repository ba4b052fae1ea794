// Validates option tables. An unambiguous variant of a key or value is accepted. Any other typo is an error, instead of
// an option that is silently ignored.
import { formatValue, throwInvalidArgument, throwUsageError } from "./errors";
import { warnOnce } from "./logger";
import { lazyImport } from "./lazy";
import { formatSuggestion, fuzzyMatch } from "./parsing";
import type { ValueFormat } from "./parsing/coercion";

/** `expected` describes a valid value in error messages. `format` selects how a string is converted to one. */
export type OptionRule = readonly [isValid: (value: unknown) => boolean, expected: string, format?: ValueFormat];
export type OptionRules<T> = Record<keyof T, OptionRule>;

const coercion = lazyImport(() => import("./parsing/coercion"));

export function getKeys(record: object): string[] {
	return [...(record as Map<string, unknown>)].map(([key]) => key);
}

function throwUnknownKey(key: unknown, knownKeys: readonly string[], owner: string): never {
	throwUsageError(
		"UnknownOption",
		`${owner} has no option ${formatValue(key)}.${formatSuggestion(key, knownKeys)} Valid options: ${[...knownKeys].sort().join(", ")}.`,
	);
}

/** Returns `options` with canonical keys, such as `placeId` for `placeID`. Throws for an unknown key. Values are not checked. */
export function normalizeKeys<T extends object>(options: T, knownKeys: readonly string[], owner: string): T {
	const input = options as unknown as Map<string, unknown>;
	let normalized = input;
	for (const [key, value] of pairs(input)) {
		if (knownKeys.includes(key)) continue;
		const name = fuzzyMatch().findNormalizedMatch(key, knownKeys) ?? throwUnknownKey(key, knownKeys, owner);
		if (normalized.has(name))
			throwUsageError("InvalidArgument", `${owner} got ${name} twice, once as ${formatValue(key)}. Remove one.`);
		if (normalized === input) normalized = table.clone(input);
		normalized.delete(key);
		normalized.set(name, value);
	}
	return normalized as unknown as T;
}

/**
 * Returns a client's request with canonical keys, and each value passed through its parser. For an unknown key it logs a
 * warning and returns `input` unchanged, which the server then rejects.
 */
export function normalizeRequest<T>(
	input: T,
	parsers: Record<string, (value: unknown) => unknown>,
	callName: string,
): T {
	if (!typeIs(input, "table")) return input;
	const [hasKnownKeys, normalized] = pcall(() => normalizeKeys(input, getKeys(parsers), callName));
	if (!hasKnownKeys) {
		warnOnce(tostring(normalized));
		return input;
	}
	const request = new Map<string, unknown>();
	for (const [key, value] of normalized as unknown as Map<string, unknown>) request.set(key, parsers[key](value));
	return request as unknown as T;
}

/** The parser for a value that only the server can validate. */
export function keepValue(value: unknown): unknown {
	return value;
}

/** Returns `value` if it is valid, or else a valid conversion of it, such as 90 for "1:30". Nil if there is none. */
export function coerceValue(value: unknown, [isValid, , format]: OptionRule): unknown {
	return isValid(value) ? value : coercion().findValidCoercion(value, isValid, format);
}

/** Returns a copy of `options` with canonical keys and coerced values, or throws. Nil counts as an empty table. */
export function checkOptions<T extends object>(
	options: T | undefined,
	rules: OptionRules<T>,
	callName: string,
): Partial<T> {
	if (options === undefined) return {};
	if (!typeIs(options, "table")) throwInvalidArgument(`The options of ${callName}`, "a table", options);
	const validated = new Map<string, unknown>();
	for (const [key, value] of pairs(normalizeKeys(options, getKeys(rules), callName) as Map<string, unknown>)) {
		const rule = rules[key as keyof T];
		validated.set(
			key,
			coerceValue(value, rule) ?? throwInvalidArgument(`The option ${key} of ${callName}`, rule[1], value),
		);
	}
	return validated as unknown as Partial<T>;
}

/**
 * For tables that may hold unrelated keys, such as attributes. A variant spelling of a known key is accepted if its value
 * is valid, and a probable typo gets a warning. Other unknown keys follow `unknownKeyPolicy`. Invalid values are kept.
 */
export function pickKnownKeys<T extends object>(
	input: object,
	rules: OptionRules<T>,
	owner: string,
	unknownKeyPolicy: "Warn" | "Ignore",
): Partial<T> {
	const picked = new Map<string, unknown>();
	const unknownEntries: Array<[key: unknown, value: unknown]> = [];
	for (const [key, value] of pairs(input as Map<string, unknown>)) {
		const rule = rules[key as keyof T] as OptionRule | undefined;
		if (rule === undefined) unknownEntries.push([key, value]);
		else picked.set(key, coerceValue(value, rule) ?? value);
	}
	const knownKeys = unknownEntries.isEmpty() ? [] : getKeys(rules).sort();
	for (const [key, value] of unknownEntries) {
		const suggestion = fuzzyMatch().findNearest(key, knownKeys);
		const isVariantSpelling = fuzzyMatch().findNormalizedMatch(key, knownKeys) !== undefined;
		const warnIgnored = (hint: string): void => warnOnce(`${owner} ignores ${formatValue(key)}. ${hint}`);
		if (suggestion === undefined) {
			if (unknownKeyPolicy === "Warn") warnIgnored(`Valid keys: ${knownKeys.join(", ")}.`);
		} else if (picked.has(suggestion)) {
			if (unknownKeyPolicy === "Warn" || (isVariantSpelling && picked.get(suggestion) !== value))
				warnIgnored(`${suggestion} is also set, and takes precedence.`);
		} else if (!isVariantSpelling) {
			warnIgnored(`Did you mean "${suggestion}"?`);
		} else {
			const rule = rules[suggestion as keyof T];
			const coerced = coerceValue(value, rule);
			if (coerced === undefined) warnIgnored(`Rename it to ${suggestion}, and set it to ${rule[1]}.`);
			else picked.set(suggestion, coerced);
		}
	}
	return picked as unknown as Partial<T>;
}
