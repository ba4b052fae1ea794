// Validates that a game's data survives the JSON round trip of a store or a teleport.
import { HttpService } from "@rbxts/services";

import { formatValue, throwUsageError, isFinite } from "./errors";

const MAX_DEPTH = 16;
const BYTES_PER_VALUE = 8;
const FORMAT_HINT =
	"Use booleans, finite numbers, UTF-8 strings, arrays without holes, and tables with only string keys.";

/**
 * Returns a deep copy. Throws for a value that JSON would change or drop, or if the estimated size exceeds `maxBytes`.
 * `datatypeNames`: the immutable Roblox datatypes that are also allowed.
 */
export function copyPlainData(
	data: unknown,
	label: string,
	maxBytes = math.huge,
	datatypeNames?: ReadonlySet<string>,
): unknown {
	let byteCount = 0;
	const copyValue = (value: unknown, path: string, depth: number): unknown => {
		const isDatatype = datatypeNames?.has(typeOf(value)) === true;
		byteCount += isDatatype || typeIs(value, "string") ? tostring(value).size() : BYTES_PER_VALUE;
		if (byteCount > maxBytes)
			throwUsageError("LimitExceeded", `${label} is over ${maxBytes} bytes. Store it, and send its key.`);
		if (isDatatype || typeIs(value, "boolean") || isFinite(value)) return value;
		if (typeIs(value, "string"))
			return typeIs(utf8.len(value)[0], "number")
				? value
				: throwUsageError("InvalidArgument", `${path} contains a string that is not UTF-8. ${FORMAT_HINT}`);
		if (!typeIs(value, "table")) {
			const datatypeHint = datatypeNames ? ` Also allowed: ${[...datatypeNames].sort().join(", ")}.` : "";
			throwUsageError("InvalidArgument", `${path} is ${formatValue(value)}. ${FORMAT_HINT}${datatypeHint}`);
		}
		if (depth > MAX_DEPTH)
			throwUsageError(
				"InvalidArgument",
				`${label} has a circular reference or is nested deeper than ${MAX_DEPTH} tables. Flatten it.`,
			);

		const entries = value as Map<unknown, unknown>;
		const entryCount = entries.size();
		const isArray = entries.has(1);
		const copied = new Map<unknown, unknown>();
		for (const [key, item] of entries) {
			const isValidKey = isArray
				? isFinite(key) && key >= 1 && key <= entryCount && key % 1 === 0
				: typeIs(key, "string");
			if (!isValidKey)
				throwUsageError("InvalidArgument", `${path} has the key ${formatValue(key)}. ${FORMAT_HINT}`);
			copied.set(isArray ? key : copyValue(key, path, depth), copyValue(item, `${path}.${key}`, depth + 1));
		}
		return copied;
	};
	return data === undefined ? undefined : copyValue(data, label, 1);
}

export function getJsonSize(value: unknown): number {
	return value === undefined ? 0 : HttpService.JSONEncode([value]).size() - 2;
}
