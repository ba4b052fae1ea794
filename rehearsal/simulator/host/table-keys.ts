// How the engine reads a table that leaves Luau, as through a remote, a bindable or JSON.
import { getTypeName } from "../datatypes/define";
import { throwError } from "./errors";

declare function rawlen(value: object): number;

const KEY_TYPE_LABELS: Record<string, string | undefined> = {
	BrickColor: "int",
	CFrame: "CoordinateFrame",
	Enum: "null",
	EnumItem: "token",
	table: "Table",
	function: "Function",
};

/** A table with a length is the array 1 to `rawlen`: its holes are kept, and its other keys are lost. So is an empty table. */
export function isArrayTable(value: object): boolean {
	return rawlen(value) > 0 || next(value)[0] === undefined;
}

/** Converts a key of a table that is not an array. A number loses its fraction. */
export function toDictionaryKey(key: unknown): string {
	if (typeIs(key, "string")) return key;
	if (typeIs(key, "number")) return "%d".format(key);
	if (typeIs(key, "boolean")) throwError("Invalid table key type used");
	const typeName = getTypeName(key);
	return `<${KEY_TYPE_LABELS[typeName] ?? typeName}> (${key})`;
}
