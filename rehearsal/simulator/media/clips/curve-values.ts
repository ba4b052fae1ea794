// Stores and evaluates the keys of FloatCurve, RotationCurve and MarkerCurve, and of the curves that group three FloatCurves.
import { fromAngles } from "../../datatypes/cframe";
import type { CurveKey } from "../../datatypes/curve-keys";
import type { Node } from "../../object-model";

/** The entry of `Node.values` that holds a curve's keys, so that Clone and replication copy them. */
const KEYS_ENTRY = "CurveKeys";

export const AXIS_NAMES = ["X", "Y", "Z"] as const;

export type TimedValue<T = unknown> = Pick<CurveKey<T>, "Time" | "Value">;

/** Returns the keys in ascending order of time. */
export function getCurveKeys<T extends TimedValue = CurveKey>(curve: Node | undefined): readonly T[] {
	return (curve?.values.get(KEYS_ENTRY) as T[] | undefined) ?? [];
}

export function setCurveKeys(curve: Node, keys: readonly TimedValue[]): void {
	curve.values.set(KEYS_ENTRY, keys);
}

/** Returns the index of the last key at or before `time`, or -1. */
export function findKeyIndex(keys: ReadonlyArray<{ Time: number }>, time: number): number {
	let [low, high] = [0, keys.size()];
	while (low < high) {
		const middle = (low + high).idiv(2);
		if (keys[middle].Time <= time) low = middle + 1;
		else high = middle;
	}
	return low - 1;
}

/**
 * Returns the tangent of a key that has none set. At a linear segment on the key's other side, `otherIndex`, it is that
 * segment's slope. Between cubic segments it is their mean slope. It is 0 at an extremum and at either end.
 */
function getAutomaticTangent(keys: ReadonlyArray<CurveKey<number>>, index: number, otherIndex: number): number {
	if (index === 0 || index === keys.size() - 1) return 0;
	const getSlope = (startIndex: number): number =>
		(keys[startIndex + 1].Value - keys[startIndex].Value) / (keys[startIndex + 1].Time - keys[startIndex].Time);
	const otherMode = keys[otherIndex].Interpolation.Name;
	if (otherMode !== "Cubic") return otherMode === "Linear" ? getSlope(otherIndex) : 0;
	const [slopeBefore, slopeAfter] = [getSlope(index - 1), getSlope(index)];
	return slopeBefore * slopeAfter > 0 ? (slopeBefore + slopeAfter) / 2 : 0;
}

/** Evaluates the segment that starts at `keys[index]`, whose values are `from` and `to`. Tangents are per second. */
function evaluateSegment(keys: readonly CurveKey[], index: number, from: number, to: number, time: number): number {
	const [key, nextKey] = [keys[index], keys[index + 1]];
	const seconds = nextKey.Time - key.Time;
	const t = (time - key.Time) / seconds;
	if (key.Interpolation.Name === "Constant") return from;
	if (key.Interpolation.Name === "Linear") return from + (to - from) * t;
	// Only a FloatCurveKey can lack a tangent.
	const floatKeys = keys as ReadonlyArray<CurveKey<number>>;
	const startTangent = key.RightTangent ?? getAutomaticTangent(floatKeys, index, index - 1);
	const endTangent = nextKey.LeftTangent ?? getAutomaticTangent(floatKeys, index + 1, index + 1);
	return from + (to - from) * t * t * (3 - 2 * t) + (startTangent * (1 - t) - endTangent * t) * t * (1 - t) * seconds;
}

/** The value is constant before the first key and after the last. Returns nil if there are no keys. */
function evaluateCurve<T>(
	curve: Node | undefined,
	time: number,
	interpolate: (keys: ReadonlyArray<CurveKey<T>>, index: number) => T,
): T | undefined {
	const keys = getCurveKeys<CurveKey<T>>(curve);
	const index = findKeyIndex(keys, time);
	return index < 0 || index === keys.size() - 1 ? keys[math.max(index, 0)]?.Value : interpolate(keys, index);
}

export function evaluateFloatCurve(curve: Node | undefined, time: number): number | undefined {
	return evaluateCurve<number>(curve, time, (keys, index) =>
		evaluateSegment(keys, index, keys[index].Value, keys[index + 1].Value, time),
	);
}

/** The tangents apply to the fraction of the rotation between two keys. */
export function evaluateRotationCurve(curve: Node, time: number): CFrame | undefined {
	return evaluateCurve<CFrame>(curve, time, (keys, index) =>
		keys[index].Value.Lerp(keys[index + 1].Value, evaluateSegment(keys, index, 0, 1, time)),
	);
}

export function findAxisCurve(curve: Node, axisName: string): Node | undefined {
	return curve.children.find((child) => child.name === axisName && child.isA("FloatCurve"));
}

/** An axis without keys is 0. */
export function evaluateAxes(curve: Node, time: number): number[] {
	return AXIS_NAMES.map((axisName) => evaluateFloatCurve(findAxisCurve(curve, axisName), time) ?? 0);
}

export function evaluateEulerCurve(curve: Node, time: number): CFrame {
	const [x, y, z] = evaluateAxes(curve, time);
	return fromAngles(x, y, z, curve.readProperty<EnumItem>("RotationOrder").Name);
}
