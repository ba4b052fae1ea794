// Encodes a message's data as JSON, and rejects values that JSON would change or lose.
import { HttpService } from "@rbxts/services";

import { formatValue, isFinite, throwUsageError } from "../../../core/errors";
import type { Outcome } from "../../../core/outcome";

/** Bytes of JSON, not counting the outer quotes or brackets. */
const MAX_PAYLOAD_BYTES = 64 * 1024;
/** This limit also ends the traversal of a table with a circular reference. */
const MAX_DEPTH = 64;

function isSequentialKey(array: object, key: unknown): boolean {
	return key === 1 || (typeIs(key, "number") && key > 1 && rawget(array, key - 1) !== undefined && key % 1 === 0);
}

/** Returns a lower bound of the JSON size, or nil if a string is not UTF-8. Throws for a value that JSON cannot represent. */
function validateAndMeasure(value: unknown, path: string, depth: number): number | undefined {
	if (typeIs(value, "string")) return typeIs(utf8.len(value)[0], "number") ? value.size() : undefined;
	if (typeIs(value, "boolean") || isFinite(value)) return 1;
	if (!typeIs(value, "table"))
		throwUsageError(
			"InvalidArgument",
			`${path} is ${formatValue(value)}. Use strings, finite numbers, booleans and tables of those.`,
		);
	if (depth > MAX_DEPTH)
		throwUsageError(
			"InvalidArgument",
			`A message has a circular reference or is nested deeper than ${MAX_DEPTH} tables. Flatten it.`,
		);

	const isArray = rawget(value, 1) !== undefined;
	let size = 1;
	for (const [key, item] of pairs(value as Map<unknown, unknown>)) {
		if (isArray ? !isSequentialKey(value, key) : !typeIs(key, "string"))
			throwUsageError(
				"InvalidArgument",
				`${path} has the key ${formatValue(key)}. Use an array without gaps, or only string keys: tostring(key).`,
			);
		const itemSize = validateAndMeasure(item, `${path}.${key}`, depth + 1);
		if (itemSize === undefined || validateAndMeasure(key, path, depth) === undefined) return undefined;
		size += itemSize;
		if (size > MAX_PAYLOAD_BYTES + 1) break;
	}
	return size;
}

/** `json` is empty if `data` is nil. */
export function encodePayload(data: unknown, callName: string): Outcome<"TooLarge" | "NotUtf8", { json: string }> {
	if (data === undefined) return { ok: true, json: "" };
	const minByteCount = validateAndMeasure(data, `In ${callName}, data`, 1);
	if (minByteCount === undefined)
		return { ok: false, reason: "NotUtf8", message: "The message contains a string that is not UTF-8." };
	// Encoded inside an array, as it is in a batch.
	const json = minByteCount <= MAX_PAYLOAD_BYTES + 1 ? HttpService.JSONEncode([data]).sub(2, -2) : undefined;
	if (json !== undefined && json.size() - 2 <= MAX_PAYLOAD_BYTES) return { ok: true, json };
	return {
		ok: false,
		reason: "TooLarge",
		message: `A message is limited to ${MAX_PAYLOAD_BYTES} bytes of JSON. Put the data in a store, and send its key.`,
	};
}
