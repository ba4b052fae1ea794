// The curves of a CurveAnimation. The keys in a place file are not read.
import { CURVE_KEY_TYPES, CurveKey } from "../../datatypes/curve-keys";
import { checkType, toFloat32 } from "../../datatypes/define";
import { throwError } from "../../host/errors";
import { registerBehaviour } from "../../instances/behaviour";
import { toInstance } from "../../instances/proxy";
import { createNode } from "../../instances/tree";
import {
	AXIS_NAMES,
	evaluateEulerCurve,
	evaluateFloatCurve,
	evaluateRotationCurve,
	findAxisCurve,
	findKeyIndex,
	getCurveKeys,
	setCurveKeys,
	TimedValue,
} from "../../media/clips/curve-values";
import type { Node } from "../../object-model";

/** Returns whether `key` was added instead of replacing one with the same time, and its one-based index. */
function insertKey(curve: Node, key: TimedValue): [isAdded: boolean, index: number] {
	const keys = [...getCurveKeys<TimedValue>(curve)];
	const index = findKeyIndex(keys, key.Time);
	const isAdded = keys[index]?.Time !== key.Time;
	if (isAdded) keys.insert(index + 1, key);
	else keys[index] = key;
	setCurveKeys(curve, keys);
	return [isAdded, index + (isAdded ? 2 : 1)];
}

/** `startIndex` is one-based. Returns the number of keys removed. */
function removeKeys(curve: Node, startIndex: number, count = 1): number {
	const keys = getCurveKeys(curve);
	const keptKeys = keys.filter((_, index) => index + 1 < startIndex || index + 1 >= startIndex + count);
	setCurveKeys(curve, keptKeys);
	return keys.size() - keptKeys.size();
}

function copyKeyAtIndex(curve: Node, index: number): CurveKey {
	return table.clone(getCurveKeys(curve)[index - 1] ?? throwError(`Index ${index} is out of range`));
}

function getKeyIndices(curve: Node, time: number): number[] {
	const keys = getCurveKeys(curve);
	const index = findKeyIndex(keys, time);
	const nextIndex = keys[index]?.Time === time ? index : index + 1;
	return [math.max(index, 0), nextIndex].map((value) => math.min(value + 1, keys.size()));
}

const LENGTH_PROPERTY = { Length: { get: (curve: Node) => getCurveKeys(curve).size() } };

for (const [className, evaluate] of [
	["FloatCurve", evaluateFloatCurve],
	["RotationCurve", evaluateRotationCurve],
] as const) {
	const keyType = `${className}Key` as const;
	const { wrapKey } = CURVE_KEY_TYPES[keyType];
	const readKey = (value: unknown): CurveKey => {
		const { Time, Value, Interpolation, LeftTangent, RightTangent } = checkType(
			value,
			keyType,
			"InsertKey",
		) as unknown as CurveKey;
		return { Time, Value, Interpolation, LeftTangent, RightTangent };
	};
	registerBehaviour(className, {
		properties: LENGTH_PROPERTY,
		untypedMethods: {
			InsertKey: (curve, key) => insertKey(curve, readKey(key)),
			SetKeys: (curve, values: defined[]) => {
				const keys = values.map(readKey);
				setCurveKeys(curve, []);
				for (const key of keys) insertKey(curve, key);
				return getCurveKeys(curve).size();
			},
			GetKeys: (curve) => getCurveKeys(curve).map((key) => wrapKey(table.clone(key))),
			GetKeyAtIndex: (curve, index: number) => wrapKey(copyKeyAtIndex(curve, index)),
			GetKeyIndicesAtTime: getKeyIndices,
			RemoveKeyAtIndex: removeKeys,
			GetValueAtTime: evaluate,
		},
	});
}

registerBehaviour("MarkerCurve", {
	properties: LENGTH_PROPERTY,
	untypedMethods: {
		InsertMarkerAtTime: (curve, time: number, value: string) =>
			insertKey(curve, { Time: toFloat32(time), Value: value }),
		GetMarkers: (curve) => getCurveKeys(curve).map((marker) => table.clone(marker)),
		GetMarkerAtIndex: copyKeyAtIndex,
		RemoveMarkerAtIndex: removeKeys,
	},
});

/** An axis without keys is nil. */
function getAxisValues(curve: Node, time: number): Array<number | undefined> {
	const evaluateAxis = (axisName: string): number | undefined =>
		evaluateFloatCurve(findAxisCurve(curve, axisName), time);
	return [evaluateAxis("X"), evaluateAxis("Y"), evaluateAxis("Z")];
}

const axisMethods: Record<string, (curve: Node) => Instance> = {};
for (const axisName of AXIS_NAMES)
	axisMethods[axisName] = (curve) =>
		toInstance(findAxisCurve(curve, axisName) ?? createNode(curve.world, "FloatCurve", axisName, curve));

registerBehaviour("Vector3Curve", { untypedMethods: { ...axisMethods, GetValueAtTime: getAxisValues } });
registerBehaviour("EulerRotationCurve", {
	untypedMethods: { ...axisMethods, GetAnglesAtTime: getAxisValues, GetRotationAtTime: evaluateEulerCurve },
});
