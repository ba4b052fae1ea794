/** Every table that `Sequencer.createSchema` has returned on this machine. */
export const createdSchemas = new WeakSet<object>();

export function isCreatedSchema<Schema extends object = object>(value: unknown): value is Schema {
	return typeIs(value, "table") && createdSchemas.has(value);
}
