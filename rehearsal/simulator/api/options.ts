// Validates scenario arguments, so that a typo throws instead of silently changing the rehearsal.
import { getTypeName } from "../datatypes/define";
import { throwError } from "../host/errors";

type OptionType = "number" | "boolean" | "string" | "table";

export function checkNonNegative(value: unknown, label: string): number {
	if (typeIs(value, "number") && value >= 0) return value;
	return throwError(`${label}: expected a non-negative number, got ${tostring(value)}.`);
}

/** Returns `options`, or an empty table if it is nil. Throws for an unknown option or a value of the wrong type. */
export function checkOptions<T extends object>(
	options: T | undefined,
	optionTypes: Record<keyof T, OptionType>,
	methodName: string,
): Partial<T> {
	if (options === undefined) return {};
	if (getTypeName(options) !== "table")
		throwError(`${methodName} expects a table of options, got a ${getTypeName(options)}.`);
	const typeByName = optionTypes as unknown as Map<string, OptionType>;
	for (const [key, value] of options as Map<string, unknown>) {
		const expectedType = typeByName.get(key);
		if (expectedType === undefined)
			throwError(
				`${methodName} has no option "${key}". Valid options: ${[...typeByName]
					.map(([name]) => name)
					.sort()
					.join(", ")}.`,
			);
		if (getTypeName(value) !== expectedType)
			throwError(`The option "${key}" of ${methodName} must be a ${expectedType}, got a ${getTypeName(value)}.`);
	}
	return options;
}
