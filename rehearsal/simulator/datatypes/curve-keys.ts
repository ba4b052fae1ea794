// FloatCurveKey and RotationCurveKey, whose fields are assignable.
import { throwError } from "../host/errors";
import { withPackedArgs } from "../host/varargs";
import { IDENTITY } from "./cframe";
import { createOptionalGetter, defineDatatype, getTypeName, toComponent, toFloat32 } from "./define";
import { Enums, toEnumItem } from "./enums";

export interface CurveKey<T = unknown> {
	Time: number;
	Value: T;
	Interpolation: EnumItem;
	LeftTangent?: number;
	RightTangent?: number;
}

const toFloat = (value: unknown): number => toFloat32(toComponent(value));
const toMode = (value: unknown): EnumItem =>
	toEnumItem("KeyInterpolationMode", value) ?? throwError("Invalid value for enum 'KeyInterpolationMode'");

interface CurveKeyType {
	wrapKey: (fields: object) => CurveKey;
	/** The datatype's `new`. */
	createKey: Callback;
}

function defineCurveKey(
	name: string,
	convertValue: (value: unknown) => unknown,
	defaultTangent?: number,
): CurveKeyType {
	const converters: Record<string, ((value: unknown) => unknown) | undefined> = {
		Time: toFloat,
		Value: convertValue,
		Interpolation: toMode,
		LeftTangent: (value) => (value === undefined ? defaultTangent : toFloat(value)),
		RightTangent: (value) => (value === undefined ? defaultTangent : toFloat(value)),
	};
	const wrapKey = defineDatatype<CurveKey>(name, {
		getters: {
			LeftTangent: createOptionalGetter("LeftTangent"),
			RightTangent: createOptionalGetter("RightTangent"),
		},
		convertAssigned: (key, value) =>
			(converters[key] ?? throwError(`${key} is not a valid member of ${name}`))(value),
		format: (key) =>
			`{${key.Interpolation.Name}, ${key.Time}, ${key.Value}, ${key.LeftTangent}, ${key.RightTangent}}`,
	});
	const createKey = withPackedArgs((args) => {
		if (args.n < 2 || args.n > 3) throwError(`${name}.new expects 2 or 3 input arguments`);
		return wrapKey({
			Time: toFloat(args[1]),
			Value: convertValue(args[2]),
			Interpolation: args.n === 3 ? toMode(args[3]) : Enums.KeyInterpolationMode.Cubic,
			LeftTangent: defaultTangent,
			RightTangent: defaultTangent,
		});
	});
	return { wrapKey, createKey };
}

export const CURVE_KEY_TYPES = {
	FloatCurveKey: defineCurveKey("FloatCurveKey", toFloat),
	RotationCurveKey: defineCurveKey(
		"RotationCurveKey",
		(value) => (getTypeName(value) === "CFrame" ? (value as CFrame).Rotation : IDENTITY),
		0,
	),
};

export const curveKeyLibraries = {
	FloatCurveKey: { new: CURVE_KEY_TYPES.FloatCurveKey.createKey },
	RotationCurveKey: { new: CURVE_KEY_TYPES.RotationCurveKey.createKey },
};
