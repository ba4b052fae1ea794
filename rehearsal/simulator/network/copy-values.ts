// Copies the values that pass through a remote or a bindable.
import { getTypeName } from "../datatypes/define";
import { throwError } from "../host/errors";
import { checkNestingDepth } from "../host/nesting";
import { isArrayTable, toDictionaryKey } from "../host/table-keys";
import { PackedValues } from "../host/varargs";
import { createInstanceHandle, getHandleTarget } from "../instances/instance-handle";
import { findNode, toInstance } from "../instances/proxy";

declare function rawlen(value: object): number;

export interface CopyRules {
	/** Returns the instance that the receiver gets for `instance`. */
	mapInstance: (instance: Instance) => Instance | undefined;
	/** True for a bindable, which can pass functions and other non-replicable values. */
	isLocal?: boolean;
}

/** The types that become nil, even through a bindable. */
const UNSENDABLE_TYPE_NAMES = new Set(["thread", "userdata", "Enum", "Enums"]);
/** The types that become nil through a remote. */
const NON_REPLICABLE_TYPE_NAMES = new Set([
	"function",
	"RaycastParams",
	"OverlapParams",
	"RBXScriptSignal",
	"RBXScriptConnection",
]);

function copyTable(source: Map<unknown, unknown>, rules: CopyRules, ancestors: Set<object>, depth: number): object {
	if (ancestors.has(source)) throwError("tables cannot be cyclic");
	checkNestingDepth(depth, "tables");
	ancestors.add(source);
	let copy = new Map<unknown, unknown>();
	if (isArrayTable(source)) {
		const length = rawlen(source);
		// Preallocation gives an array with holes the same length as its source.
		copy = new Array(length) as unknown as typeof copy;
		for (const index of $range(1, length))
			copy.set(index, copyValue(rawget(source, index), rules, ancestors, depth));
	} else {
		for (const [key, value] of pairs(source))
			copy.set(toDictionaryKey(key), copyValue(value, rules, ancestors, depth));
	}
	ancestors.delete(source);
	return copy;
}

function copyValue(value: unknown, rules: CopyRules, ancestors: Set<object>, depth: number): unknown {
	const valueType = getTypeName(value);
	if (valueType === "table") return copyTable(value as Map<unknown, unknown>, rules, ancestors, depth + 1);
	if (valueType === "Instance") return rules.mapInstance(value as Instance);
	if (valueType === "InstanceHandle") {
		const target = getHandleTarget(value);
		return createInstanceHandle(target && findNode(rules.mapInstance(toInstance(target))));
	}
	if (valueType === "buffer") return buffer.fromstring(buffer.tostring(value as buffer));
	if (UNSENDABLE_TYPE_NAMES.has(valueType)) return undefined;
	return NON_REPLICABLE_TYPE_NAMES.has(valueType) && rules.isLocal !== true ? undefined : value;
}

export function copyValues(values: PackedValues, rules: CopyRules): PackedValues {
	const copies: PackedValues = { n: values.n };
	for (const index of $range(1, values.n)) copies[index] = copyValue(values[index], rules, new Set(), 0);
	return copies;
}

/** Copies tables, but leaves instances as the sender's. */
export const SENDER_COPY_RULES: CopyRules = { mapInstance: (instance) => instance };

/** Estimates the serialized size of `value`, in bytes. */
export function estimateSize(value: unknown): number {
	if (typeIs(value, "string")) return value.size() + 2;
	if (typeIs(value, "buffer")) return buffer.len(value) + 2;
	if (getTypeName(value) !== "table") return typeIs(value, "boolean") ? 2 : typeIs(value, "number") ? 9 : 13;
	let size = 2;
	for (const [key, item] of pairs(value as Map<unknown, unknown>))
		size += estimateSize(item) + (typeIs(key, "string") ? key.size() : 0);
	return size;
}

/** Returns the error that the caller of a failed callback receives. An error value that is not text is lost. */
export function toErrorMessage(cause: unknown): string {
	return typeIs(cause, "string") || typeIs(cause, "number") ? tostring(cause) : "";
}
