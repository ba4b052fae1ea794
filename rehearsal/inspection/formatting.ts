// String helpers for the text of findings.
import type { Node } from "../simulator/object-model";

const MAX_LISTED_NAME_COUNT = 5;

export function containsSubstring(text: string, substring: string): boolean {
	return text.find(substring, 1, true)[0] !== undefined;
}

/** Rounds to `decimalPlaces`, and omits trailing zeros. */
export function formatDecimal(value: number, decimalPlaces = 1): string {
	const rounded = math.round(value * 10 ** decimalPlaces) / 10 ** decimalPlaces;
	return "%.12g".format(rounded === 0 ? 0 : rounded);
}

export function formatCount(count: number, noun: string): string {
	return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Returns a sentence that lists other instances with the same defect, or an empty string. */
export function formatOtherOccurrences(names: string[]): string {
	if (names.isEmpty()) return "";
	const distinctNames = names.filter((name, index) => index < 100 && names.indexOf(name) === index);
	const listedNames = distinctNames.filter((_, index) => index < MAX_LISTED_NAME_COUNT).join(", ");
	return ` The same goes for ${names.size()} more: ${listedNames}${distinctNames.size() > MAX_LISTED_NAME_COUNT ? " and others" : ""}.`;
}

export function getInstancePath(node: Node): string[] {
	const names: string[] = [];
	for (let ancestor = node; ancestor.parent !== undefined; ancestor = ancestor.parent) names.unshift(ancestor.name);
	return names;
}
