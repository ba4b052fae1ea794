// Formats times, counts and key values for the editor, and parses typed values.
import { parseNumber } from "../../../../framework/src/core/parsing/values";
import { formatTime } from "../../../../framework/src/core/time-format";
import type { KeyValue } from "../../../../framework/src/timeline/types";
import { deserializeValue, serializeValue } from "../../../../framework/src/timeline/values";

export function formatNumber(value: number): string {
	const [text] = "%.3f".format(value).gsub("%.?0+$", "");
	return text === "-0" ? "0" : text;
}

/** Formats a time to the millisecond for a text box: "2.5", or "1:02.5" from one minute. */
export function formatPreciseTime(seconds: number): string {
	const milliseconds = math.round(seconds * 1000);
	if (milliseconds < 60_000) return formatNumber(milliseconds / 1000);
	const fraction = formatNumber((milliseconds % 1000) / 1000).sub(2);
	return formatTime(milliseconds.idiv(1000)) + fraction;
}

export function formatTimeWithUnit(seconds: number): string {
	return seconds < 60 ? `${formatPreciseTime(seconds)} s` : formatPreciseTime(seconds);
}

export function formatCount(count: number, noun: string): string {
	return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Returns "Lamp", "Lamp and Door", or "Lamp and 3 more". */
export function formatNameList(names: readonly string[]): string {
	return names.size() <= 2 ? names.join(" and ") : `${names[0]} and ${names.size() - 1} more`;
}

/** Returns the number in an asset URI. */
export function formatAssetId(assetUri: string): string {
	return assetUri.gsub("^rbxassetid://", "")[0];
}

function formatStoredValue(stored: unknown): string {
	if (typeIs(stored, "number")) return formatNumber(stored);
	if (!typeIs(stored, "table")) return tostring(stored);
	const components = stored as defined[];
	return components.map(formatStoredValue).join(typeIs(components[0], "table") ? "; " : ", ");
}

/** Separates components with commas, and the keypoints of a sequence with semicolons. */
export function formatKeyValue(value: KeyValue): string {
	return typeIs(value, "EnumItem") ? value.Name : formatStoredValue(serializeValue(value));
}

function parseComponents(text: string): defined[] {
	const components: defined[] = [];
	for (const [component] of text.gmatch("[^,%s{}%[%]]+")) components.push(tonumber(component) ?? component);
	return components;
}

/** Parses `text` as a value of the same type as `exampleValue`. Returns nil if it is invalid. */
export function parseKeyValue(text: string, exampleValue: KeyValue): KeyValue | undefined {
	const valueType = typeOf(exampleValue);
	if (valueType === "string") return text;
	if (valueType === "number" || valueType === "BrickColor") return deserializeValue(valueType, parseNumber(text));
	const [hex] = text.match("^%s*#?(%x%x%x%x%x%x)%s*$");
	if (valueType === "Color3" && hex !== undefined) return Color3.fromHex(hex as string);
	const isSequence = valueType === "NumberSequence" || valueType === "ColorSequence";
	return deserializeValue(valueType, isSequence ? text.split(";").map(parseComponents) : parseComponents(text));
}
