// Validates the goals of TweenService:Create, and interpolates each type of property.
import { getTypeName } from "../datatypes/define";
import { createVector2int16 } from "../datatypes/geometry";
import { createRect, lerpUDim, truncate } from "../datatypes/layout";
import { throwError } from "../host/errors";
import { findNode, getProperty } from "../instances/proxy";
import type { Node, PropertyInfo } from "../object-model";

export interface TweenGoal {
	property: PropertyInfo;
	goalValue: unknown;
	interpolate: Callback;
}

const lerpNumber = (from: number, to: number, alpha: number): number => from + (to - from) * alpha;
const lerpInteger = (from: number, to: number, alpha: number): number => truncate(lerpNumber(from, to, alpha));
const lerpDatatype = (from: Vector3, to: Vector3, alpha: number): unknown => from.Lerp(to, alpha);
const switchAtMidpoint = (from: unknown, to: unknown, alpha: number): unknown => (alpha < 0.5 ? from : to);

/** By the engine's name of the property's type. */
const INTERPOLATORS: Record<string, Callback | undefined> = {
	float: lerpNumber,
	double: lerpNumber,
	int: lerpInteger,
	int64: lerpInteger,
	bool: switchAtMidpoint,
	CFrame: lerpDatatype,
	Color3: lerpDatatype,
	UDim2: lerpDatatype,
	Vector2: lerpDatatype,
	Vector3: lerpDatatype,
	UDim: lerpUDim,
	Rect: (from: Rect, to: Rect, alpha: number) =>
		createRect(from.Min.Lerp(to.Min, alpha), from.Max.Lerp(to.Max, alpha)),
	Vector2int16: (from: Vector2, to: Vector2, alpha: number) =>
		createVector2int16(lerpNumber(from.X, to.X, alpha), lerpNumber(from.Y, to.Y, alpha)),
};

/** Maps a property's datatype, or a value's `typeof`, to the name in the engine's error messages. */
const ENGINE_TYPE_NAMES: Record<string, string | undefined> = {
	Float32: "float",
	Float64: "double",
	Int32: "int",
	Int64: "int64",
	Ref: "DescribedBase",
	number: "double",
	boolean: "bool",
	BrickColor: "int",
	EnumItem: "token",
};

/** Converts a number or a boolean to a property's scalar type. */
const SCALAR_CONVERTERS: Record<string, ((value: number) => unknown) | undefined> = {
	float: (value) => value,
	double: (value) => value,
	int: truncate,
	int64: truncate,
	bool: (value) => value !== 0,
};

function getPropertyName(key: unknown): string {
	if (typeIs(key, "string")) return key;
	if (typeIs(key, "number")) return tostring(truncate(key));
	return `<Instance> (${findNode(key)?.name ?? throwError("Invalid table key type used")})`;
}

function checkGoal(target: Node, name: string, value: unknown): TweenGoal {
	const throwGoalError = (cause: string): never =>
		throwError(`TweenService:Create property named '${name}' ${cause}`);
	const property = target.classInfo.members.get(name);
	if (property?.kind !== "property")
		throwError(`TweenService:Create no property named '${name}' for object '${target.name}'`);
	if (property.isReadOnly === true) throwGoalError(`on object '${target.name}' is read only`);

	const currentValue = getProperty(target, property);
	const valueType = currentValue === undefined ? property.datatype : getTypeName(currentValue);
	// The engine treats enums and BrickColors as integers that cannot be tweened.
	const isToken = valueType === "EnumItem" || valueType === "BrickColor";
	const propertyType = isToken
		? "int"
		: (ENGINE_TYPE_NAMES[property.datatype] ?? ENGINE_TYPE_NAMES[valueType] ?? valueType);
	const goalType = ENGINE_TYPE_NAMES[getTypeName(value)] ?? getTypeName(value);
	const scalar = typeIs(value, "boolean") ? (value ? 1 : 0) : typeIs(value, "number") ? value : undefined;
	const convertedScalar = scalar === undefined ? undefined : SCALAR_CONVERTERS[propertyType]?.(scalar);
	if (
		convertedScalar === undefined &&
		(isToken ? goalType !== propertyType : getTypeName(value) !== valueType || property.datatype === "Ref")
	)
		throwGoalError(
			`cannot be tweened due to type mismatch (property is a '${propertyType}', but given type is '${goalType}')`,
		);
	const interpolate =
		(isToken ? undefined : INTERPOLATORS[propertyType]) ??
		throwGoalError(`on object '${target.name}' is not a data type that can be tweened`);
	return { property, goalValue: convertedScalar ?? value, interpolate };
}

/** Returns the goals in `goalValues`, or throws the engine's error. A tween without a `target` has no goals. */
export function checkGoals(target: Node | undefined, goalValues: Map<unknown, unknown>): TweenGoal[] {
	if (goalValues.has(1)) throwError("Unable to cast Array to Dictionary");
	if (target === undefined) return [];
	return [...goalValues].map(([key, value]) => checkGoal(target, getPropertyName(key), value));
}
