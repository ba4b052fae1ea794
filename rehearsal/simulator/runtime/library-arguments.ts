// Checks the arguments of the library functions that the simulator replaces, with the errors of Luau's own functions.
import { getTypeName } from "../datatypes/define";
import type { PackedValues } from "../host/varargs";
import { C_SOURCE, isScriptChunk } from "../problems/stack-frames";

/** Throws as a Luau library function does: with the position of the calling script, or with none if `pcall` is the caller. */
export function throwAtCaller(message: string): never {
	for (let level = 2; ; level++) {
		const [source, line] = debug.info(level, "sl") as LuaTuple<[string?, number?]>;
		if (source === undefined || source === C_SOURCE) error(message, 0);
		if (isScriptChunk(source)) error(`${source}:${line}: ${message}`, 0);
	}
}

/** Calls one of Luau's own functions for a script, so that its error has the script's position. */
export function callLibraryFunction(libraryFunction: Callback, ...args: defined[]): unknown {
	const [succeeded, result] = pcall(libraryFunction as (...args: defined[]) => unknown, ...args);
	return succeeded ? result : throwAtCaller(tostring(result));
}

/** Returns the argument at `position`. Like Luau, it converts between numbers and numeric strings. */
export function checkArgument<K extends keyof CheckableTypes>(
	args: PackedValues,
	position: number,
	expectedType: K,
	functionName: string,
): CheckableTypes[K] {
	const value = args[position];
	const actualType = getTypeName(value);
	if (actualType === expectedType) return value as CheckableTypes[K];
	if (expectedType === "string" && actualType === "number") return tostring(value) as CheckableTypes[K];
	if (expectedType === "number" && actualType === "string" && tonumber(value) !== undefined)
		return tonumber(value) as CheckableTypes[K];
	return throwAtCaller(
		position > args.n
			? `missing argument #${position} to '${functionName}' (${expectedType} expected)`
			: `invalid argument #${position} to '${functionName}' (${expectedType} expected, got ${actualType})`,
	);
}
