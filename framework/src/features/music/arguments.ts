// Validates the arguments and options of playlists.
import { isFinite, throwInvalidArgument } from "../../core/errors";
import { coerceBoolean, coerceNumber } from "../../core/parsing";

export const MAX_VOLUME = 10;

export function checkNumberInRange(input: unknown, minimum: number, maximum: number, label: string): number {
	const value = coerceNumber(input);
	if (isFinite(value) && value >= minimum && value <= maximum) return value;
	const range = maximum === math.huge ? `of at least ${minimum}` : `from ${minimum} to ${maximum}`;
	return throwInvalidArgument(label, `a number ${range}`, input);
}

export function checkBoolean(input: unknown, label: string): boolean {
	const value = coerceBoolean(input);
	return typeIs(value, "boolean") ? value : throwInvalidArgument(label, "true or false", input);
}
