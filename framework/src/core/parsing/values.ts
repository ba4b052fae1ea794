// Parses numbers, durations and booleans from strings, in the same way for every option and attribute.
import { parseClockTime, parseDecimal } from "./clock-time";
import { cleanText } from "./text-cleanup";

const MAX_VALUE_BYTES = 100;
const UNITS: ReadonlyArray<readonly [seconds: number, names: string[]]> = [
	[86400, ["d", "day", "days"]],
	[3600, ["h", "hr", "hrs", "hour", "hours"]],
	[60, ["m", "min", "mins", "minute", "minutes"]],
	[1, ["s", "sec", "secs", "second", "seconds"]],
	[0.001, ["ms"]],
];
const BOOLEAN_WORDS: Record<string, boolean | undefined> = {
	true: true,
	yes: true,
	on: true,
	false: false,
	no: false,
	off: false,
};

function normalizeInput(input: string): string {
	return input.size() > MAX_VALUE_BYTES ? "" : cleanText(input).lower().gsub("−", "-")[0];
}

function parseSigned(text: string, parse: (unsigned: string) => number | undefined): number | undefined {
	if (text.sub(1, 1) !== "-") return parse(text);
	const amount = parse(text.sub(2));
	return amount === undefined ? undefined : 0 - amount;
}

function parseAmount(text: string): number | undefined {
	const [separator, rest] = text.match("^[1-9]%d?%d?([,. ])%d%d%d(.*)$") as LuaTuple<[string | undefined, string]>;
	if (separator === undefined || rest.find("^%d")[0] !== undefined) return parseDecimal(text);
	// "1,200" is 1200 or 1.2, depending on the locale. A second separator makes it a thousands separator.
	if (rest === "" && separator !== " ") return separator === "." ? parseDecimal(text) : undefined;
	return rest.gsub(`[${separator}]%d%d%d`, "")[0] === "" ? tonumber(text.gsub("%D", "")[0]) : undefined;
}

function parseUnits(text: string): number | undefined {
	let [seconds, previousUnit] = [0, math.huge];
	const [rest] = text.gsub("([%d.,]+) *(%a+) *", (amount: string, ...[name]: string[]) => {
		const value = previousUnit === math.huge ? parseAmount(amount) : parseDecimal(amount);
		const unit = UNITS.find(([, names]) => names.includes(name))?.[0];
		if (value === undefined || unit === undefined || unit >= previousUnit) return "?";
		seconds += value * unit;
		previousUnit = unit;
		return "";
	});
	return rest === "" ? seconds : undefined;
}

function parseDuration(text: string): number | undefined {
	if (text.find("%a")[0] !== undefined) return parseUnits(text);
	return text.find(":")[0] === undefined ? parseAmount(text) : parseClockTime(text.gsub("%s*:%s*", ":")[0]);
}

/** Parses `12`, `-0.5`, `0,5` or `1,234,567`. Nil for anything else. */
export function parseNumber(input: string): number | undefined {
	return parseSigned(normalizeInput(input), parseAmount);
}

/** Returns the seconds in `95.5`, `95,5`, `1:35`, `0:01:35` or `1m 35s`. Nil for anything else. */
export function parseSeconds(input: string): number | undefined {
	return parseDuration(normalizeInput(input));
}

/** Like `parseSeconds`, with an optional minus sign. */
export function parseSignedSeconds(input: string): number | undefined {
	return parseSigned(normalizeInput(input), parseDuration);
}

/** Returns a time of day in hours, from `18.5`, `18:30` or `18:30:00`. */
export function parseHours(input: string): number | undefined {
	const text = normalizeInput(input);
	const [, colonCount] = text.gsub(":", "");
	const amount = parseClockTime(text);
	return amount === undefined ? undefined : amount / 60 ** colonCount;
}

export function parseBoolean(input: string): boolean | undefined {
	return BOOLEAN_WORDS[normalizeInput(input)];
}
