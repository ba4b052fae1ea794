// The values that tweened properties had before the scene changed them. A seek restores them before replaying cues.
import { getAncestorCount } from "../../../../scene/layout";
import { readTarget, TweenTarget, writeTarget } from "./targets";

interface OriginalValue {
	target: TweenTarget;
	value: unknown;
}

export class OriginalValues {
	private readonly recordedProperties = new Map<Instance, Set<string>>();
	private readonly pivotValues: Array<OriginalValue & { depth: number }> = [];
	private readonly propertyValues: OriginalValue[] = [];

	/** Call it when the cue is declared. By the time the cue starts, another cue may have moved an ancestor Model. */
	record(target: TweenTarget): void {
		const properties = this.recordedProperties.get(target.object) ?? new Set();
		if (properties.has(target.property)) return;
		this.recordedProperties.set(target.object, properties.add(target.property));
		const value = readTarget(target);
		if (target.isPivot) {
			// A Model's pivot follows its bounding box until the pivot is first set.
			writeTarget(target, value);
			this.pivotValues.push({ target, value, depth: getAncestorCount(target.object) });
		} else {
			this.propertyValues.push({ target, value });
		}
	}

	/** Returns the original values of `object`, by property name. */
	getValues(object: Instance): Map<string, unknown> {
		const objectValues = this.propertyValues.filter(({ target }) => target.object === object);
		return new Map(objectValues.map(({ target, value }) => [target.property, value] as const));
	}

	/** Restores the properties of `onlyObject`, or of all objects if it is nil. */
	restore(onlyObject?: Instance): void {
		const restoreValue = ({ target, value }: OriginalValue): void => {
			// A write that fails here was already logged when the tween attempted it.
			if (onlyObject === undefined || target.object === onlyObject) pcall(writeTarget, target, value);
		};
		for (const pivot of this.pivotValues.sort((a, b) => a.depth < b.depth)) restoreValue(pivot);
		// In reverse order: if two properties alias one value, such as Position and CFrame, the first recorded is the
		// original.
		for (const index of $range(this.propertyValues.size() - 1, 0, -1)) restoreValue(this.propertyValues[index]);
	}
}
