// Errors that the framework throws, and the argument checks that every feature shares.
import { RunService } from "@rbxts/services";

import type { ErrorCode } from "./error-code";

const MAX_QUOTED_BYTES = 60;

/**
 * Throws a string without a source position, since `message` gives the cause and the fix. The code is part of the string
 * because the engine prints only string errors, and passes only strings to `ScriptContext.Error`.
 */
export function throwUsageError(code: ErrorCode, message: string): never {
	error(`${message} [Showrunner.${code}]`, 0);
}

/** Formats a value for an error message. */
export function formatValue(value: unknown): string {
	if (typeIs(value, "string")) {
		if (utf8.len(value)[1] !== undefined) return "a string that is not UTF-8";
		return value.size() > MAX_QUOTED_BYTES ? `a string of ${value.size()} bytes` : `"${value}"`;
	}
	if (typeIs(value, "number")) return value !== value ? "NaN" : tostring(value);
	if (value === undefined || typeIs(value, "boolean")) return tostring(value);
	return typeIs(value, "Instance") ? `the ${value.ClassName} "${value.Name}"` : `a ${typeOf(value)}`;
}

/** Throws `<label>: expected <expected>, got <value>.` */
export function throwInvalidArgument(label: string, expected: string, value: unknown): never {
	throwUsageError("InvalidArgument", `${label}: expected ${expected}, got ${formatValue(value)}.`);
}

/** Throws for `Api:call()` in place of `Api.call()`, which passes `api` as the first argument. */
export function rejectColonCall(firstArgument: unknown, api: object, callName: string): void {
	if (firstArgument === api)
		throwUsageError("InvalidCall", `${callName} was called with a colon. Use a dot: ${callName}(...).`);
}

export function requireServer(callName: string): void {
	if (!RunService.IsServer())
		throwUsageError(
			"WrongSide",
			`${callName} only works on the server, but a client called it. Move the call to a Script.`,
		);
}

/** The precondition of every server-only API function. */
export function requireServerCall(firstArgument: unknown, api: object, callName: string): void {
	rejectColonCall(firstArgument, api, callName);
	requireServer(callName);
}

export function requireClient(callName: string): void {
	if (!RunService.IsClient())
		throwUsageError(
			"WrongSide",
			`${callName} only works on a client, but the server called it. Move the call to a LocalScript.`,
		);
}

/** Returns whether `value` is a number that is neither NaN nor infinite. */
export function isFinite(value: unknown): value is number {
	return typeIs(value, "number") && math.abs(value) < math.huge;
}

/** Returns `value` as a non-negative number of seconds, or throws. It also parses a string such as "1:30". */
export function checkSeconds(value: unknown, label: string): number {
	if (isFinite(value) && value >= 0) return value;
	const parsedSeconds = typeIs(value, "string") ? import("./parsing/values").expect().parseSeconds(value) : undefined;
	return parsedSeconds ?? throwInvalidArgument(label, "a number of seconds, 0 or more", value);
}

export function checkPlayer(value: unknown, callName: string): Player {
	if (typeIs(value, "Instance") && value.IsA("Player")) return value;
	const separator = callName.find(":", 1, true)[0] === undefined ? "dot" : "colon";
	return throwUsageError(
		"InvalidArgument",
		`${callName}: expected a Player, got ${formatValue(value)}. Pass a Player, and make the call with a ${separator}.`,
	);
}
