// Creates the interpolator for the segment between two keys.
import { unwrapNumber } from "../compare-values";
import { createEasing, createPartialEasing, isSameEase } from "../eases";
import { INTERPOLATORS } from "../interpolate";
import type { KeyValue, PropertyKey } from "../types";
import { findKeyIndex } from "./key-search";
import {
	createRotation,
	differsByTurn,
	getKeyOrientation,
	getNearestOrientation,
	isTurn,
	toVector,
} from "./orientation";
import { createSmoothInterpolator } from "./smooth-interpolation";

/** Maps the progress through a segment, from 0 to 1, to a value. */
export type SegmentInterpolator = (progress: number) => KeyValue;

/** How a curve's values are derived from those of its keys. */
export interface CurveMapping {
	/** Applies to each key's value, before interpolation. */
	readonly convert?: (value: never) => KeyValue;
	/** Is multiplied by each CFrame of the curve. */
	readonly transform?: CFrame;
}

/** Returns the interval of its ease that a segment plays. It is 0 to 1, unless one of the keys splits that ease. */
export function getEaseInterval(fromKey: PropertyKey, toKey: PropertyKey): [from: number, to: number] {
	const { ease } = fromKey;
	const from = fromKey.splitEase && isSameEase(fromKey.splitEase, ease) ? (fromKey.splitProgress ?? 0) : 0;
	const to = toKey.splitEase && isSameEase(toKey.splitEase, ease) ? (toKey.splitProgress ?? 1) : 1;
	return from < to ? [from, to] : [0, 1];
}

/** Returns nil if the value is constant. */
function createValueInterpolator(
	keys: readonly PropertyKey[],
	index: number,
	transform?: CFrame,
): SegmentInterpolator | undefined {
	const [fromKey, toKey] = [keys[index], keys[index + 1]];
	const { ease } = fromKey;
	const valueType = typeOf(fromKey.value);
	const interpolate = valueType === "boolean" || valueType === "EnumItem" ? undefined : INTERPOLATORS[valueType];
	if (interpolate === undefined || fromKey.value === toKey.value) return undefined;
	const smoothInterpolator = ease?.style === "Smooth" ? createSmoothInterpolator(keys, index) : undefined;
	// A spline is computed for each axis, so rotating its keys would change its shape.
	if (smoothInterpolator !== undefined)
		return transform === undefined
			? smoothInterpolator
			: (progress) => transform.mul(smoothInterpolator(progress) as CFrame);
	const from = transform === undefined ? fromKey.value : transform.mul(fromKey.value as CFrame);
	const to = transform === undefined ? toKey.value : transform.mul(toKey.value as CFrame);
	let easing = createEasing(ease);
	if (fromKey.splitEase !== undefined || toKey.splitEase !== undefined) {
		const [fromProgress, toProgress] = getEaseInterval(fromKey, toKey);
		easing = createPartialEasing(easing, fromProgress, toProgress);
	}
	return (progress) => interpolate(from as never, to as never, easing(progress)) as KeyValue;
}

/** Interpolates the values that `getValue` derives from the segment's keys and their neighbors. */
function createDerivedInterpolator(
	keys: readonly PropertyKey[],
	index: number,
	getValue: (keyIndex: number) => KeyValue,
): SegmentInterpolator {
	const firstIndex = math.max(0, index - 1);
	const derivedKeys: PropertyKey[] = [];
	for (const keyIndex of $range(firstIndex, math.min(index + 2, keys.size() - 1)))
		derivedKeys.push({ ...keys[keyIndex], value: getValue(keyIndex) });
	const { value } = derivedKeys[index - firstIndex];
	return createValueInterpolator(derivedKeys, index - firstIndex) ?? (() => value);
}

/** Interpolates a CFrame segment's orientation in degrees. */
function createOrientationInterpolator(keys: readonly PropertyKey[], index: number): SegmentInterpolator {
	return createDerivedInterpolator(keys, index, (keyIndex) => getKeyOrientation(keys, keyIndex));
}

/** Returns whether a number is reached by the plain difference from the previous key. */
export function isLiteralStep({ cycle, literal }: PropertyKey): boolean {
	return cycle === undefined || literal === true;
}

/** Returns the change of a cyclic number from the previous key to the key at `index`. */
function getCyclicStep(keys: readonly PropertyKey[], index: number): number {
	const [previousValue, key] = [keys[index - 1].value as number, keys[index]];
	const value = key.value as number;
	return (isLiteralStep(key) ? value : unwrapNumber(value, previousValue, key.cycle!)) - previousValue;
}

/** Interpolates a cyclic number without wrapping it. It starts at the value of the key at `index`. */
function createUnwrappedInterpolator(keys: readonly PropertyKey[], index: number): SegmentInterpolator {
	return createDerivedInterpolator(keys, index, (keyIndex) => {
		let value = keys[index].value as number;
		if (keyIndex < index) return value - getCyclicStep(keys, index);
		for (const stepIndex of $range(index + 1, keyIndex)) value += getCyclicStep(keys, stepIndex);
		return value;
	});
}

function holdsValue({ ease, release }: PropertyKey): boolean {
	return ease?.style === "Hold" || release === true;
}

/** Returns the curve's value with its whole turns: the orientation of a CFrame, or a cyclic number before it wraps. */
export function getUnwrappedValue(keys: readonly PropertyKey[], time: number): KeyValue {
	const index = math.max(0, findKeyIndex(keys, time));
	const [fromKey, toKey] = [keys[index], keys[index + 1] as PropertyKey | undefined];
	const isCFrame = typeIs(fromKey.value, "CFrame");
	if (toKey === undefined || time <= fromKey.time || holdsValue(fromKey))
		return isCFrame ? getKeyOrientation(keys, index) : fromKey.value;
	const interpolate = (isCFrame ? createOrientationInterpolator : createUnwrappedInterpolator)(keys, index);
	return interpolate((time - fromKey.time) / (toKey.time - fromKey.time));
}

/** Returns whether `key`, which has the value of the curve through `keys`, has also turned as often as that curve. */
export function hasSegmentTurns(keys: readonly PropertyKey[], { time, value, rotation, cycle }: PropertyKey): boolean {
	const index = findKeyIndex(keys, time);
	const nextKey = keys[index + 1] as PropertyKey | undefined;
	if (cycle !== undefined && typeIs(value, "number")) {
		if (index < 0 || nextKey === undefined || !isLiteralStep(nextKey)) return true;
		return math.abs(value - (getUnwrappedValue(keys, time) as number)) < cycle / 2;
	}
	if ((rotation ?? nextKey?.rotation) === undefined || !typeIs(value, "CFrame")) return true;
	const reference = rotation === undefined ? getKeyOrientation(keys, math.max(0, index)) : toVector(rotation);
	return !differsByTurn(getNearestOrientation(value, reference), getUnwrappedValue(keys, time) as Vector3);
}

/** A spline's speed at a key depends on the adjacent segment, so it must also count that segment's turns. */
function interpolatesOrientation(keys: readonly PropertyKey[], index: number): boolean {
	if (keys[index + 1].rotation !== undefined && isTurn(keys, index)) return true;
	return keys[index].ease?.style === "Smooth" && (isTurn(keys, index - 1) || isTurn(keys, index + 1));
}

/** `convertedKeys` are `keys` after the mapping's conversion. Returns nil if the value is constant in the segment. */
export function createSegmentInterpolator(
	keys: readonly PropertyKey[],
	convertedKeys: readonly PropertyKey[],
	index: number,
	{ convert, transform }: CurveMapping,
): SegmentInterpolator | undefined {
	const [fromKey, toKey] = [keys[index], keys[index + 1]];
	const cycle = toKey.cycle ?? fromKey.cycle;
	// A baked track enters a segment on every frame, and has none of the fields below.
	if ((cycle ?? fromKey.ease ?? fromKey.release ?? toKey.rotation) === undefined)
		return createValueInterpolator(convertedKeys, index, transform);
	if (holdsValue(fromKey)) return undefined;
	if (cycle !== undefined && typeIs(fromKey.value, "number")) {
		if (getCyclicStep(keys, index + 1) === 0) return undefined;
		const getUnwrapped = createUnwrappedInterpolator(keys, index);
		return (progress) => (getUnwrapped(progress) as number) % cycle;
	}
	if (!interpolatesOrientation(keys, index)) return createValueInterpolator(convertedKeys, index, transform);
	const getOrientation = createOrientationInterpolator(keys, index);
	const getPosition = createDerivedInterpolator(
		keys,
		index,
		(keyIndex) => (convertedKeys[keyIndex].value as CFrame).Position,
	);
	return (progress) => {
		const rotation = createRotation(getOrientation(progress) as Vector3);
		const convertedRotation = convert === undefined ? rotation : (convert(rotation as never) as CFrame).Rotation;
		const cframe = convertedRotation.add(getPosition(progress) as Vector3);
		return transform === undefined ? cframe : transform.mul(cframe);
	};
}
