// The engine's own names for the types of Luau values, as they appear in its errors.
import { getTypeName } from "../datatypes/define";
import { isArrayTable } from "../host/table-keys";

const ENGINE_TYPE_NAMES: Record<string, string | undefined> = {
	boolean: "bool",
	CFrame: "CoordinateFrame",
	function: "Function",
	number: "double",
	RBXScriptConnection: "Connection",
	RBXScriptSignal: "EventInstance",
};

export function toEngineTypeName(typeName: string): string {
	return ENGINE_TYPE_NAMES[typeName] ?? typeName;
}

export function getEngineTypeName(value: unknown): string {
	const typeName = getTypeName(value);
	if (typeName === "table") return isArrayTable(value as object) ? "Array" : "Dictionary";
	return typeName === "EnumItem" ? tostring((value as EnumItem).EnumType) : toEngineTypeName(typeName);
}
