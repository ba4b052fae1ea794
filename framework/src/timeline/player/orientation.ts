// Orientations in degrees that count whole turns, which a CFrame cannot hold. The order is that of Studio's Orientation.
import { unwrapNumber } from "../compare-values";
import type { PropertyKey } from "../types";

/** Below this cosine of the pitch, yaw and roll rotate about the same axis. */
const GIMBAL_LOCK_COSINE = 1e-3;
/** From half a turn on, the shortest rotation may have the other direction. */
const MIN_TURN_DEGREES = 179.99;

const orientationsByKeys = new WeakMap<readonly PropertyKey[], Vector3[]>();

export function toVector([x, y, z]: readonly number[]): Vector3 {
	return new Vector3(x, y, z);
}

export function createRotation({ X, Y, Z }: Vector3): CFrame {
	return CFrame.fromOrientation(math.rad(X), math.rad(Y), math.rad(Z));
}

export function unwrapAngles(angles: Vector3, { X, Y, Z }: Vector3): Vector3 {
	return new Vector3(unwrapNumber(angles.X, X, 360), unwrapNumber(angles.Y, Y, 360), unwrapNumber(angles.Z, Z, 360));
}

/** Returns the orientation of `cframe` that is nearest to `reference`, or the one that Studio shows if that is nil. */
export function getNearestOrientation(cframe: CFrame, reference?: Vector3): Vector3 {
	const [, , , r00, r01, , r10, r11, r12, r20, r21] = cframe.GetComponents();
	const pitchCosine = math.sqrt(r10 * r10 + r11 * r11);
	const roll = pitchCosine > GIMBAL_LOCK_COSINE ? math.atan2(r10, r11) : math.rad(reference?.Z ?? 0);
	const [cosine, sine] = [math.cos(roll), math.sin(roll)];
	const yaw = math.atan2(r21 * sine - r20 * cosine, r00 * cosine - r01 * sine);
	const angles = new Vector3(math.deg(math.atan2(-r12, pitchCosine)), math.deg(yaw), math.deg(roll));
	if (reference === undefined) return angles;
	// Every rotation also has an orientation with a pitch beyond 90 degrees.
	const upright = unwrapAngles(angles, reference);
	const flipped = unwrapAngles(new Vector3(180 - angles.X, angles.Y + 180, angles.Z + 180), reference);
	return flipped.sub(reference).Magnitude < upright.sub(reference).Magnitude ? flipped : upright;
}

function findStoredOrientation(keys: readonly PropertyKey[], index: number): Vector3 | undefined {
	const { value, rotation } = keys[index];
	const nextKey = keys[index + 1] as PropertyKey | undefined;
	const reference = rotation ?? (nextKey?.rotation && nextKey.startRotation);
	return reference && getNearestOrientation(value as CFrame, toVector(reference));
}

/** Returns the orientation of a CFrame key. A key without a stored one continues from the previous key. */
export function getKeyOrientation(keys: readonly PropertyKey[], index: number): Vector3 {
	const storedOrientation = findStoredOrientation(keys, index);
	if (storedOrientation !== undefined) return storedOrientation;
	const orientations = orientationsByKeys.get(keys) ?? [];
	orientationsByKeys.set(keys, orientations);
	for (const keyIndex of $range(orientations.size(), index))
		orientations[keyIndex] =
			findStoredOrientation(keys, keyIndex) ??
			getNearestOrientation(keys[keyIndex].value as CFrame, orientations[keyIndex - 1]);
	return orientations[index];
}

export function differsByTurn(a: Vector3, b: Vector3): boolean {
	const { X, Y, Z } = a.sub(b).Abs();
	return math.max(X, Y, Z) >= MIN_TURN_DEGREES;
}

/** Returns whether the segment from the key at `index` turns further than the shortest rotation would. */
export function isTurn(keys: readonly PropertyKey[], index: number): boolean {
	if (index < 0 || keys[index + 1]?.rotation === undefined || !typeIs(keys[index].value, "CFrame")) return false;
	return differsByTurn(getKeyOrientation(keys, index), getKeyOrientation(keys, index + 1));
}
