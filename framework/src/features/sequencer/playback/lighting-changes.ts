// The changes that earlier scenes' tweens made to Lighting and its effects. They survive a scene change, until an
// unload.

interface PropertyChange {
	originalValue: unknown;
	tweenedValue: unknown;
}

type PropertyTable = Record<string, unknown>;

export class LightingChanges {
	private readonly changesByObject = new Map<Instance, Map<string, PropertyChange>>();

	/** `originalValues`: the values that `object` had before the outgoing scene tweened them. */
	record(object: Instance, originalValues: ReadonlyMap<string, unknown>): void {
		for (const [property, value] of originalValues) {
			const changes = this.changesByObject.get(object) ?? new Map<string, PropertyChange>();
			const previousChange = changes.get(property);
			const originalValue =
				previousChange !== undefined && previousChange.tweenedValue === value
					? previousChange.originalValue
					: value;
			const tweenedValue = (object as unknown as PropertyTable)[property];
			this.changesByObject.set(object, changes.set(property, { originalValue, tweenedValue }));
		}
	}

	/** Restores the original values, except for properties that a script has changed since. */
	revert(): void {
		for (const [object, changes] of this.changesByObject) {
			const properties = object as unknown as PropertyTable;
			for (const [property, { originalValue, tweenedValue }] of changes)
				if (properties[property] === tweenedValue) properties[property] = originalValue;
		}
		this.changesByObject.clear();
	}
}
