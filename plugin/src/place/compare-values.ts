// Compares the place's property values with those that a scene has saved as attributes.
import { isApproximatelyEqual } from "../../../framework/src/scene/approximate-equality";

/** Returns the current values that differ from the attributes of `incoming`. */
export function getOverwrittenValues(
	currentValues: ReadonlyMap<string, unknown>,
	incoming: Instance,
): Array<[string, unknown]> {
	return [...currentValues].filter(
		([name, value]) => !isApproximatelyEqual(incoming.GetAttribute(name) ?? value, value),
	);
}

export function hasAttributeValues(folder: Instance, values: Array<[string, unknown]>): boolean {
	return values.every(([name, value]) => isApproximatelyEqual(folder.GetAttribute(name), value));
}
