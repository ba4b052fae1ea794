// Converts the values that stores and messages hold as JSON.
import { getTypeName } from "../datatypes/define";
import { throwError } from "../host/errors";
import { encodeJson } from "../host/json";
import { pack, PackedValues } from "../host/varargs";
import { copyValues, SENDER_COPY_RULES } from "../network/copy-values";
import type { World } from "../object-model";
import { runThread } from "../runtime/threads";

export interface StoredValue {
	value: unknown;
	/** The length of the value's JSON. */
	byteCount: number;
}

const JSON_TYPE_NAMES = new Set(["nil", "boolean", "number", "string", "table", "buffer"]);

function isJsonValue(value: unknown): boolean {
	if (!JSON_TYPE_NAMES.has(getTypeName(value))) return false;
	if (typeIs(value, "table")) for (const [, item] of pairs(value)) if (!isJsonValue(item)) return false;
	return true;
}

/** JSON transforms tables as a remote does: an array loses its non-array keys, and dictionary keys become strings. */
export function copyStoredValue(value: unknown): unknown {
	return copyValues(pack(value), SENDER_COPY_RULES)[1];
}

/** Throws `errorMessage` if `value` cannot be represented as JSON. */
export function toStoredValue(value: unknown, errorMessage: string): StoredValue {
	const [isEncoded, json] = pcall(encodeJson, value);
	if (!isEncoded || !isJsonValue(value)) throwError(errorMessage);
	return { value: copyStoredValue(value), byteCount: json.size() };
}

/** Runs the transform of an UpdateAsync. Returns nil if it throws or yields. */
export function runTransform(world: World, transform: Callback, args: PackedValues): PackedValues | undefined {
	let results: PackedValues | undefined;
	const thread = world.scheduler.createThread((first: unknown, second: unknown) => {
		results = pack((transform as (first: unknown, second: unknown) => unknown)(first, second));
	});
	const failure = runThread(thread, args);
	if (failure !== undefined) world.recordFailure(failure);
	else if (results === undefined) world.log("error", "Transform function error: Callbacks cannot yield");
	coroutine.close(thread);
	return results;
}
