// Teleport data can contain value types, such as a Vector3 or an enum item, but no reference to engine state.
import { getTypeName } from "../datatypes/define";
import { throwError } from "../host/errors";
import { checkNestingDepth } from "../host/nesting";
import type { World } from "../object-model";
import { copyStoredValue } from "./stored-values";

const REFERENCE_TYPE_NAMES = new Set([
	"Instance",
	"RBXScriptConnection",
	"RBXScriptSignal",
	"SharedTable",
	"RaycastParams",
	"RaycastResult",
	"OverlapParams",
	"function",
	"thread",
	"userdata",
]);

function removeReferences(world: World, value: unknown, ancestors: Set<unknown>, depth: number): unknown {
	const typeName = getTypeName(value);
	if (REFERENCE_TYPE_NAMES.has(typeName)) {
		world.log("error", `Teleport data cannot contain a value of type ${typeName}. The value was removed.`);
		return undefined;
	}
	if (typeName !== "table") return value;
	if (ancestors.has(value)) throwError("tables cannot be cyclic");
	checkNestingDepth(depth, "tables");
	ancestors.add(value);
	const copy = new Map<unknown, unknown>();
	for (const [key, item] of pairs(value as object))
		copy.set(key, removeReferences(world, item, ancestors, depth + 1));
	ancestors.delete(value);
	return copy;
}

/** Returns a copy of `data` without the values that cannot leave a server, and logs an error for each of them. */
export function toTeleportData(world: World, data: unknown): unknown {
	return copyStoredValue(removeReferences(world, data, new Set(), 1));
}
