import { throwError } from "../host/errors";
import { STEP_COSTS, stepMeter } from "../host/step-meter";
import { checkType, defineDatatype, formatNumbers, toComponent, toFloat32, getTypeName } from "./define";
import { checkEnumArgument } from "./enums";

/** Luau's built-in vector, which has the engine's precision. It is typed as Vector3 so that its operators compile. */
export type NativeVector = Vector3;

export const createNativeVector = vector.create as unknown as (x: number, y: number, z: number) => NativeVector;
export const dot = vector.dot as unknown as (a: NativeVector, b: NativeVector) => number;
export const cross = vector.cross as unknown as (a: NativeVector, b: NativeVector) => NativeVector;
export const magnitude = vector.magnitude as unknown as (a: NativeVector) => number;
export const normalize = vector.normalize as unknown as (a: NativeVector) => NativeVector;

const floor = vector.floor as unknown as (a: NativeVector) => NativeVector;

const INTERNED_STEPS_PER_STUD = 16;
const VALUE_STEPS = STEP_COSTS.value;
const NATIVE_ZERO = createNativeVector(0, 0, 0);
const NATIVE_ONE = createNativeVector(1, 1, 1);

/** Compares each component with a tolerance that grows with its size in `a`. */
export function isFuzzyEqual(a: NativeVector, b: NativeVector, epsilon: number): boolean {
	const abs = vector.abs as unknown as (value: NativeVector) => NativeVector;
	const { X, Y, Z } = abs(a)
		.add(NATIVE_ONE)
		.mul(epsilon)
		.sub(abs(a.sub(b)));
	return a === b || (X >= 0 && Y >= 0 && Z >= 0);
}

type AnyVector = { X: number; Y: number; Z?: number };

/** The operators and methods that Vector2 and Vector3 share. */
function defineVectorType<T extends AnyVector>(
	name: "Vector2" | "Vector3",
	extraMethods: Record<string, Callback>,
): (value: NativeVector) => T {
	const isVector2 = name === "Vector2";
	const toNativeOperand = (value: unknown, operation: string): NativeVector => {
		if (getmetatable(value as object) !== metatable) checkType(value, name, operation);
		return createNativeVector((value as Vector3).X, (value as Vector3).Y, isVector2 ? 0 : (value as Vector3).Z);
	};
	const toFactor = (value: unknown, operation: string): NativeVector => {
		if (typeIs(value, "number")) return createNativeVector(value, value, value);
		if (getmetatable(value as object) === metatable) return toNativeOperand(value, operation);
		const scale =
			tonumber(value) ??
			throwError(`attempt to perform arithmetic (${operation}) on ${name} and ${getTypeName(value)}`);
		return createNativeVector(scale, scale, scale);
	};
	const createComponentMethod =
		(transform: (componentValue: number) => number): Callback =>
		(value: T) => {
			const { X, Y, Z } = toNativeOperand(value, name);
			return wrapNative(createNativeVector(transform(X), transform(Y), transform(Z)));
		};
	const createReduceMethod =
		(reducer: unknown): Callback =>
		(...values: T[]) =>
			wrapNative(
				values
					.map((value) => toNativeOperand(value, name))
					.reduce((a, b) => (reducer as Callback)(a, b) as NativeVector),
			);

	const wrapValue = defineDatatype<T>(name, {
		getters: {
			Magnitude: (value) => magnitude(toNativeOperand(value, name)),
			Unit: (value) => wrapNative(normalize(toNativeOperand(value, name))),
		},
		methods: {
			Lerp: (a: T, b: T, alpha: number) => {
				const from = toNativeOperand(a, "Lerp");
				return wrapNative(
					from.add(
						toNativeOperand(b, "Lerp")
							.sub(from)
							.mul(tonumber(alpha) ?? checkType(alpha, "number", "Lerp")),
					),
				);
			},
			Dot: (a: T, b: T) => dot(toNativeOperand(a, "Dot"), toNativeOperand(b, "Dot")),
			FuzzyEq: (a: T, b: T, epsilon: number = 1e-5) =>
				isFuzzyEqual(toNativeOperand(a, "FuzzyEq"), toNativeOperand(b, "FuzzyEq"), epsilon),
			Angle: (a: T, b: T, axis?: Vector3 | boolean) => {
				const normal = cross(toNativeOperand(a, "Angle"), toNativeOperand(b, "Angle"));
				const angle = math.atan2(
					magnitude(normal),
					dot(toNativeOperand(a, "Angle"), toNativeOperand(b, "Angle")),
				);
				if (axis === undefined || axis === false) return angle;
				return (axis === true ? normal.Z : dot(normal, toNative(axis))) < 0 ? -angle : angle;
			},
			Abs: createComponentMethod(math.abs),
			Ceil: createComponentMethod(math.ceil),
			Floor: createComponentMethod(math.floor),
			Sign: createComponentMethod(math.sign),
			Max: createReduceMethod(vector.max),
			Min: createReduceMethod(vector.min),
			...extraMethods,
		},
		aliases: { x: "X", y: "Y", z: "Z", magnitude: "Magnitude", unit: "Unit", lerp: "Lerp", isClose: "FuzzyEq" },
		operators: {
			__add: (a: T, b: T) => wrapNative(toNativeOperand(a, "add").add(toNativeOperand(b, "add"))),
			__sub: (a: T, b: T) => wrapNative(toNativeOperand(a, "sub").sub(toNativeOperand(b, "sub"))),
			__mul: (a: T, b: T) => wrapNative(toFactor(a, "mul").mul(toFactor(b, "mul"))),
			__div: (a: T, b: T) => wrapNative(toFactor(a, "div").div(toFactor(b, "div"))),
			__idiv: (a: T, b: T) => wrapNative(toFactor(a, "idiv").idiv(toFactor(b, "idiv"))),
			__unm: (a: T) => wrapNative(toNativeOperand(a, "unm").mul(-1)),
		},
		equals: (a, b) => a.X === b.X && a.Y === b.Y && (isVector2 || a.Z === b.Z),
		format: (value) => (isVector2 ? formatNumbers(value.X, value.Y) : `${value.X}, ${value.Y}, ${value.Z}`),
	});
	// In the engine, equal Vector3 values are the same table key. Here those on a grid are one table, with -0 stored as 0.
	// Interning the others, which are mostly transient, would slow down vector arithmetic.
	const internedValues = setmetatable(new Map<NativeVector, T>(), { __mode: "vs" as "v" });
	function wrapNative(native: NativeVector): T {
		if (isVector2) return wrapValue({ X: native.X, Y: native.Y });
		const gridPosition = native.mul(INTERNED_STEPS_PER_STUD);
		if (gridPosition !== floor(gridPosition)) return wrapValue({ X: native.X, Y: native.Y, Z: native.Z });
		let value = internedValues.get(native);
		if (value === undefined) {
			const { X, Y, Z } = native.add(NATIVE_ZERO);
			value = wrapValue({ X, Y, Z });
			internedValues.set(native, value);
		} else {
			// The step count must not depend on what the garbage collector has removed.
			stepMeter[0] -= VALUE_STEPS;
		}
		return value;
	}
	const metatable: unknown = getmetatable(wrapNative(createNativeVector(0, 0, 0)));
	return wrapNative;
}

export function toNative(value: unknown, operation = "Vector3"): NativeVector {
	const { X, Y, Z } =
		getmetatable(value as object) === VECTOR3_METATABLE
			? (value as Vector3)
			: checkType(value, "Vector3", operation);
	return createNativeVector(X, Y, Z);
}

export const fromNative: (value: NativeVector) => Vector3 = defineVectorType<Vector3>("Vector3", {
	Cross: (a: Vector3, b: Vector3) => fromNative(cross(toNative(a, "Cross"), toNative(b, "Cross"))),
});

const vector2FromNative = defineVectorType<Vector2>("Vector2", {
	Cross: (a: Vector2, b: Vector2) => toFloat32(a.X * checkType(b, "Vector2", "Cross").Y - a.Y * b.X),
});

export function createVector3(x?: unknown, y?: unknown, z?: unknown): Vector3 {
	if (typeIs(x, "number") && typeIs(y, "number") && typeIs(z, "number"))
		return fromNative(createNativeVector(x, y, z));
	return fromNative(createNativeVector(toComponent(x), toComponent(y), toComponent(z)));
}

export function createVector2(x?: unknown, y?: unknown): Vector2 {
	return vector2FromNative(createNativeVector(toComponent(x), toComponent(y), 0));
}

export const ZERO = createVector3();
const VECTOR3_METATABLE: unknown = getmetatable(ZERO);

const AXES: Record<string, Vector3> = { X: createVector3(1), Y: createVector3(0, 1), Z: createVector3(0, 0, 1) };
const NORMALS: Record<string, Vector3> = {
	Right: AXES.X,
	Top: AXES.Y,
	Back: AXES.Z,
	Left: createVector3(-1),
	Bottom: createVector3(0, -1),
	Front: createVector3(0, 0, -1),
};
const fromAxis = (axis: unknown): Vector3 => AXES[checkEnumArgument("Axis", axis).Name];
const fromNormalId = (face: unknown): Vector3 => NORMALS[checkEnumArgument("NormalId", face).Name];

export const vectorLibraries = {
	Vector3: {
		new: createVector3,
		zero: ZERO,
		one: createVector3(1, 1, 1),
		xAxis: AXES.X,
		yAxis: AXES.Y,
		zAxis: AXES.Z,
		fromAxis,
		fromNormalId,
		FromAxis: fromAxis,
		FromNormalId: fromNormalId,
		max: (first: Vector3, ...others: Vector3[]) => checkType(first, "Vector3", "max").Max(...others),
		min: (first: Vector3, ...others: Vector3[]) => checkType(first, "Vector3", "min").Min(...others),
	},
	Vector2: {
		new: createVector2,
		zero: createVector2(),
		one: createVector2(1, 1),
		xAxis: createVector2(1),
		yAxis: createVector2(0, 1),
		max: (first: Vector2, ...others: Vector2[]) => checkType(first, "Vector2", "max").Max(...others),
		min: (first: Vector2, ...others: Vector2[]) => checkType(first, "Vector2", "min").Min(...others),
	},
};
