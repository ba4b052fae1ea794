// Reads and writes the stored properties of instances, for the editor's preview and its backups.
import { createAccessor, PropertyTable } from "./properties";
import { deserializeValue } from "./values";

export interface PropertyAssignment {
	object: Instance;
	property: string;
	value: unknown;
}

/**
 * "" means all other properties. CFrame is late and repeated, because scaling moves parts, and parts move their
 * assemblies.
 */
const WRITE_ORDER = ["Scale", "", "CFrame", "CFrame", "WorldPivot"];

/** A Model's scale and Terrain's material colors have methods instead of properties. */
function needsAccessor(object: Instance, property: string): boolean {
	return property === "Scale" || object.IsA("Terrain");
}

/** Unlike a track's accessor, it does not convert a joint's C1 to a pose. */
export function readStoredProperty(object: Instance, property: string): unknown {
	return needsAccessor(object, property)
		? createAccessor(object, property).read()
		: (object as unknown as PropertyTable)[property];
}

/** Writes the values that differ from the current ones, and ignores writes that the engine rejects. */
export function applyAssignments(assignments: readonly PropertyAssignment[]): void {
	for (const phase of WRITE_ORDER) {
		for (const { object, property, value } of assignments) {
			if (phase === "" ? WRITE_ORDER.includes(property) : property !== phase) continue;
			pcall(() => {
				if (readStoredProperty(object, property) === value) return;
				if (needsAccessor(object, property)) createAccessor(object, property).write(value as never);
				else (object as unknown as PropertyTable)[property] = value;
			});
		}
	}
}

/** A backup stores an EnumItem as its full name. Converts such a string back if the property holds an EnumItem. */
export function decodeBackedUpValue(object: Instance, property: string, value: unknown): unknown {
	if (!typeIs(value, "string")) return value;
	const [, currentValue] = pcall(readStoredProperty, object, property);
	return typeIs(currentValue, "EnumItem") ? deserializeValue("EnumItem", value) : value;
}
