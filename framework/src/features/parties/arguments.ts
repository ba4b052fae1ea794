// Validates the arguments of party methods.
import { isFinite, throwInvalidArgument } from "../../core/errors";
import { coerceBoolean, coerceChoice, coerceNumber } from "../../core/parsing";
import type { PartyPermission } from "./types";

/** In characters, for party names and rank names. */
export const MAX_NAME_LENGTH = 40;

export function isUserId(value: unknown): value is number {
	return isFinite(value) && value % 1 === 0 && math.abs(value) < 2 ** 53;
}

export function isPlayer(value: unknown): value is Player {
	return typeIs(value, "Instance") && value.IsA("Player");
}

export function resolveUserId(value: unknown): number {
	if (isPlayer(value)) return value.UserId;
	const userId = coerceNumber(value);
	return isUserId(userId)
		? userId
		: throwInvalidArgument("The player argument of a Parties call", "a Player or a user id", value);
}

export function checkPermission(value: unknown): PartyPermission {
	const permission = coerceChoice(value, ["CanInvite", "CanKick"]);
	if (permission === "CanInvite" || permission === "CanKick") return permission;
	return throwInvalidArgument("The permission argument of a Parties call", '"CanInvite" or "CanKick"', value);
}

export function checkBoolean(value: unknown): boolean {
	const coercedValue = coerceBoolean(value);
	return typeIs(coercedValue, "boolean")
		? coercedValue
		: throwInvalidArgument("The boolean argument of a Parties call", "true or false", value);
}
