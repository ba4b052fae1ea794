// Pure functions that change one key's value, rotation or ease, together with the fields that depend on it.
import { getKeyOrientation, createRotation } from "../../../../framework/src/timeline/player/orientation";
import type { Ease, KeyValue, PropertyKey, PropertyTrack } from "../../../../framework/src/timeline/types";
import { withField } from "../../state/with-field";
import type { TrackSpace } from "./track-space";

const HOURS_PER_DAY = 24;
const STORED_ANGLE_STEPS_PER_DEGREE = 1e4;

/** Returns the period of a property whose values repeat, or nil. */
export function getCycle({ property, target }: PropertyTrack): number | undefined {
	return property === "ClockTime" && target.root === "Lighting" ? HOURS_PER_DAY : undefined;
}

export function toStoredAngles({ X, Y, Z }: Vector3): number[] {
	return [X, Y, Z].map((angle) => math.round(angle * STORED_ANGLE_STEPS_PER_DEGREE) / STORED_ANGLE_STEPS_PER_DEGREE);
}

/** A key with its own value no longer splits an ease. */
export function withValue(key: PropertyKey, value: KeyValue): PropertyKey {
	const copy = { ...key, value };
	copy.onCurve = copy.splitEase = copy.splitProgress = undefined;
	return copy;
}

export function withEase(key: PropertyKey, ease: Ease): PropertyKey {
	return withField({ ...key, ease }, "onCurve", undefined);
}

/**
 * Sets the orientation of a key that follows the key at `previousIndex`. If that key has no stored orientation, its
 * current one is recorded, so that edits to earlier keys cannot add a turn to this segment.
 */
export function withRotation(
	key: PropertyKey,
	rotation: readonly number[],
	keys: readonly PropertyKey[],
	previousIndex: number,
): PropertyKey {
	const needsStart = previousIndex >= 0 && keys[previousIndex].rotation === undefined;
	const startRotation = needsStart ? toStoredAngles(getKeyOrientation(keys, previousIndex)) : undefined;
	return withField<PropertyKey, "startRotation">({ ...key, rotation }, "startRotation", startRotation);
}

export function withTypedRotation(
	key: PropertyKey,
	angles: Vector3,
	keys: readonly PropertyKey[],
	index: number,
): PropertyKey {
	const value = createRotation(angles).add((key.value as CFrame).Position);
	return withRotation(withValue(key, value), toStoredAngles(angles), keys, index - 1);
}

/** A cyclic number that is typed outside its period, such as 30 o'clock, says how far to go. */
export function withTypedValue(key: PropertyKey, value: KeyValue, track: PropertyTrack): PropertyKey {
	const cycle = getCycle(track);
	const isOutsideCycle = cycle !== undefined && typeIs(value, "number") && (value < 0 || value >= cycle);
	return isOutsideCycle ? { ...withValue(key, value), cycle, literal: true } : withValue(key, value);
}

/** Returns the keys of `source` as keys of `destination`, with the same values in the set. */
export function convertKeys(
	source: PropertyTrack,
	sourceSpace: TrackSpace,
	destination: PropertyTrack,
	destinationSpace: TrackSpace,
): PropertyKey[] {
	const cycle = getCycle(destination);
	return source.keys.map((key) => {
		const copy = { ...key, value: destinationSpace.toKeyValue(sourceSpace.toSetValue(key.value)) };
		if (cycle === undefined) copy.cycle = copy.literal = undefined;
		return copy;
	});
}
