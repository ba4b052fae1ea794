// Puts a value into a property track at one time. If the track already has that value there, its curve does not change.
import { areValuesClose, unwrapNumber } from "../../../../framework/src/timeline/compare-values";
import { hasDirection } from "../../../../framework/src/timeline/eases";
import { roundTime } from "../../../../framework/src/timeline/encode";
import type { KeyframeCurve } from "../../../../framework/src/timeline/player/curve";
import { findKeyIndex } from "../../../../framework/src/timeline/player/key-search";
import {
	getKeyOrientation,
	getNearestOrientation,
	isTurn,
	toVector,
	unwrapAngles,
} from "../../../../framework/src/timeline/player/orientation";
import { getEaseInterval, getUnwrappedValue, isLiteralStep } from "../../../../framework/src/timeline/player/segment";
import type { Ease, KeyValue, PropertyKey, PropertyTrack } from "../../../../framework/src/timeline/types";
import { withField } from "../../state/with-field";
import { getCycle, toStoredAngles, withRotation, withValue } from "./key-values";
import { TIME_EPSILON_SECONDS } from "./keys";
import type { TrackSpace } from "./track-space";

export interface ValueInsertion {
	time: number;
	/** The value in the set. If nil, the track's own value at `time` is used. */
	value?: KeyValue;
	/** The ease of a key that changes the curve. Default: that of its segment, or Linear outside the track's keys. */
	ease?: Ease;
	/** If true, a new key is an ordinary one even if it has the track's own value. */
	isForced?: boolean;
}

/** Adds the fields that say how `key` is reached, so that it continues the turns of the segment that it is put into. */
function withSegmentPath(key: PropertyKey, keys: readonly PropertyKey[], cycle: number | undefined): PropertyKey {
	const { time, value, onCurve } = key;
	const index = findKeyIndex(keys, time);
	const nextKey = keys[index + 1] as PropertyKey | undefined;
	if (cycle !== undefined && typeIs(value, "number")) {
		if (index < 0 || nextKey === undefined || !isLiteralStep(nextKey)) return { ...key, cycle };
		const curveValue = getUnwrappedValue(keys, time) as number;
		const unwrappedValue = onCurve
			? unwrapNumber(value, curveValue, cycle)
			: value + cycle * curveValue.idiv(cycle);
		return { ...key, value: unwrappedValue, cycle, literal: true };
	}
	if (nextKey?.rotation === undefined || !typeIs(value, "CFrame")) return key;
	const reference =
		onCurve === true || isTurn(keys, index)
			? (getUnwrappedValue(keys, time) as Vector3)
			: getKeyOrientation(keys, math.max(0, index));
	return withRotation(key, toStoredAngles(getNearestOrientation(value, reference)), keys, index);
}

function createOnCurveKey(keys: readonly PropertyKey[], time: number, value: KeyValue): PropertyKey {
	const index = findKeyIndex(keys, time);
	const [fromKey, toKey] = [keys[index], keys[index + 1]] as Array<PropertyKey | undefined>;
	const key = { time, value, ease: fromKey?.ease, release: fromKey?.release, onCurve: true };
	if (fromKey?.ease === undefined || toKey === undefined || !hasDirection(fromKey.ease.style)) return key;
	const [from, to] = getEaseInterval(fromKey, toKey);
	const progress = (time - fromKey.time) / (toKey.time - fromKey.time);
	return { ...key, splitEase: fromKey.ease, splitProgress: math.round((from + (to - from) * progress) * 1e6) / 1e6 };
}

function createOrdinaryKey(keys: readonly PropertyKey[], time: number, value: KeyValue, ease?: Ease): PropertyKey {
	const index = findKeyIndex(keys, time);
	const segmentEase = index >= 0 && index < keys.size() - 1 ? keys[index].ease : undefined;
	// The next key must still be reached by a cut.
	const isCut = segmentEase?.style === "Hold" && keys[index].release !== true;
	return { time, value, ease: isCut ? segmentEase : (ease ?? segmentEase) };
}

/** A captured value has no turns, so it keeps those of the key that it replaces. */
function replaceValue(keys: readonly PropertyKey[], index: number, value: KeyValue): PropertyKey {
	const { value: oldValue, rotation, cycle, literal } = keys[index];
	if (cycle !== undefined && literal === true && typeIs(value, "number"))
		return withValue(keys[index], value + cycle * (oldValue as number).idiv(cycle));
	const key = { ...withValue(keys[index], value) };
	if (rotation === undefined || !typeIs(value, "CFrame")) return key;
	if (isTurn(keys, index - 1) || keys[index + 1]?.rotation !== undefined)
		key.rotation = toStoredAngles(getNearestOrientation(value, toVector(rotation)));
	else key.rotation = key.startRotation = undefined;
	return key;
}

/**
 * A new `onCurve` key is compared with the curve through the ordinary keys. That must be the curve that plays, so the
 * `onCurve` keys that an edit has left off it become ordinary keys, and the others are put exactly onto it.
 */
function settleOnCurveKeys(keys: readonly PropertyKey[], curve: KeyframeCurve, space: TrackSpace): PropertyKey[] {
	if (!curve.keys.some(({ onCurve }) => onCurve === true)) return [...keys];
	const shapingKeys = new Set(curve.keys);
	return keys.map((key) => {
		if (key.onCurve !== true) return key;
		if (shapingKeys.has(key)) return withField(key, "onCurve", undefined);
		const value = space.toKeyValue(space.evaluate(curve, key.time));
		return areValuesClose(key.value, value, key.cycle) ? key : { ...key, value };
	});
}

/** Returns the track's keys with one at `time`. An existing key at that time keeps its ease. */
export function insertValue(
	track: PropertyTrack,
	space: TrackSpace,
	{ time, value, ease, isForced }: ValueInsertion,
): readonly PropertyKey[] {
	const { keys, property } = track;
	const [keyTime, cycle] = [roundTime(time), getCycle(track)];
	if (keys.isEmpty()) return [{ time: keyTime, value: space.toKeyValue(value!), ease, cycle }];
	const curve = space.createCurve(keys);
	const currentValue = space.evaluate(curve, time);
	const isUnchanged = value === undefined || areValuesClose(value, currentValue, cycle);
	const index = findKeyIndex(keys, time + TIME_EPSILON_SECONDS);
	const isOnKey = index >= 0 && keys[index].time >= time - TIME_EPSILON_SECONDS;
	if (isUnchanged && isOnKey) return keys;

	if (isUnchanged && isForced !== true) {
		const key = createOnCurveKey(curve.keys, keyTime, space.toKeyValue(space.evaluate(curve, keyTime)));
		const newKeys = settleOnCurveKeys(keys, curve, space);
		newKeys.insert(index + 1, withSegmentPath(key, curve.keys, cycle));
		return newKeys;
	}
	// The engine reports these angles between -180 and 180.
	const isAngles = (property === "Orientation" || property === "Rotation") && typeIs(value, "Vector3");
	const keyValue = space.toKeyValue(
		isAngles ? unwrapAngles(value, currentValue as Vector3) : (value ?? currentValue),
	);
	const newKeys = [...keys];
	if (isOnKey) {
		newKeys[index] = replaceValue(keys, index, keyValue);
		return newKeys;
	}
	// The segment that leads to the old first key is new, so it takes the shortest path.
	if (index < 0 && cycle !== undefined && keys[0].cycle === undefined) newKeys[0] = { ...keys[0], cycle };
	newKeys.insert(
		index + 1,
		withSegmentPath(createOrdinaryKey(curve.keys, keyTime, keyValue, ease), curve.keys, cycle),
	);
	return newKeys;
}
