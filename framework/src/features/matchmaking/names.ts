// Validates the names of queues, maps and roles.

export const MAX_NAME_BYTES = 80;

export function isValidName(value: unknown, maxBytes = MAX_NAME_BYTES): value is string {
	return typeIs(value, "string") && value !== "" && value.size() <= maxBytes && typeIs(utf8.len(value)[0], "number");
}
