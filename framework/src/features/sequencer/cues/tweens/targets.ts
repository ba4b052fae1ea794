// Validates, reads and writes the properties that a tween animates.
import { formatValue, throwUsageError } from "../../../../core/errors";
import { Interpolator, INTERPOLATORS, lerpNumber } from "../../../../timeline/interpolate";

export interface TweenTarget {
	object: Instance;
	property: string;
	/** True for `CFrame` on a Model, which means the Model's pivot. */
	isPivot: boolean;
	goal: unknown;
	interpolate: Interpolator;
}

export type PropertyTable = Record<string, unknown>;

const writableProperties = new Set<string>();

export function readTarget({
	object,
	property,
	isPivot,
}: Pick<TweenTarget, "object" | "property" | "isPivot">): unknown {
	return isPivot ? (object as Model).GetPivot() : (object as unknown as PropertyTable)[property];
}

export function writeTarget({ object, property, isPivot }: TweenTarget, value: unknown): void {
	if (isPivot) (object as Model).PivotTo(value as CFrame);
	else (object as unknown as PropertyTable)[property] = value;
}

/** Large enough to change an integer that rounds, and small enough to stay within the range of a fraction. */
const PROBE_OFFSET = 0.75;

const isIntegerByProperty = new Map<string, boolean>();

function truncate(value: number): number {
	return math.modf(value)[0];
}

/** TweenService truncates the values of an integer property, whereas an assignment may round them. */
function lerpInteger(from: number, to: number, alpha: number): number {
	return truncate(lerpNumber(from, to, alpha));
}

/** Assigns fractions to a temporary instance. An integer property changes, but keeps none of them. */
function probeProperty(className: string, property: string): boolean {
	const instance = new Instance(className as keyof CreatableInstances);
	const properties = instance as unknown as Record<string, number>;
	const defaultValue = properties[property];
	const storedValues = [PROBE_OFFSET, -PROBE_OFFSET].map((offset) => {
		properties[property] = defaultValue + offset;
		return properties[property];
	});
	instance.Destroy();
	return storedValues.every((value) => value % 1 === 0) && storedValues.some((value) => value !== defaultValue);
}

/** `property` must be a number. Returns false for a class that scripts cannot create. */
function isIntegerProperty(className: string, property: string): boolean {
	const key = `${className}.${property}`;
	if (!isIntegerByProperty.has(key)) {
		const [succeeded, isInteger] = pcall(probeProperty, className, property);
		isIntegerByProperty.set(key, succeeded && isInteger);
	}
	return isIntegerByProperty.get(key)!;
}

function checkTarget(object: Instance, property: unknown, goal: unknown): TweenTarget {
	const throwCannotTween = (cause: string): never =>
		throwUsageError("InvalidScene", `Schema:tween cannot tween ${property} of ${formatValue(object)}: ${cause}`);
	if (!typeIs(property, "string"))
		return throwCannotTween("the keys of Properties must be property names, as in { Transparency = 1 }.");

	const propertyReference = { object, property, isPivot: property === "CFrame" && object.IsA("Model") };
	const [exists, currentValue] = pcall(readTarget, propertyReference);
	if (!exists) return throwCannotTween("it has no such property. Check the spelling.");
	const valueType = typeOf(currentValue);
	const interpolate =
		INTERPOLATORS[valueType] ??
		throwCannotTween(`a ${valueType} cannot be interpolated. Set it in a Schema:schedule instead.`);
	if (valueType === "number" && typeIs(goal, "string"))
		goal = import("../../../../core/parsing/values").expect().parseNumber(goal) ?? goal;
	const isSameEnum =
		!typeIs(currentValue, "EnumItem") || (typeIs(goal, "EnumItem") && goal.EnumType === currentValue.EnumType);
	// A value differs from itself only if it is or contains NaN.
	if (typeOf(goal) !== valueType || !isSameEnum || goal !== goal) {
		return throwCannotTween(
			`expected a ${typeIs(currentValue, "EnumItem") ? `member of Enum.${currentValue.EnumType}` : valueType}, got ${formatValue(goal)}.`,
		);
	}

	const target = { object, property, isPivot: propertyReference.isPivot, goal, interpolate };
	const key = `${object.ClassName}.${property}`;
	if (!writableProperties.has(key)) {
		if (!pcall(writeTarget, target, currentValue)[0])
			return throwCannotTween("scripts cannot write it. Choose another property.");
		writableProperties.add(key);
	}
	return valueType === "number" && isIntegerProperty(object.ClassName, property)
		? { ...target, goal: truncate(goal as number), interpolate: lerpInteger }
		: target;
}

/** Returns the targets sorted by name, so that aliased properties are written in the same order on every machine. */
export function checkTargets(object: Instance, properties: object): TweenTarget[] {
	const targets: TweenTarget[] = [];
	for (const [property, goal] of properties as Map<unknown, unknown>)
		targets.push(checkTarget(object, property, goal));
	return targets.sort((a, b) => a.property < b.property);
}
