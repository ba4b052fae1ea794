// Rotation math. A rotation is represented by its three axes.
import { createNativeVector, cross, dot, magnitude, NativeVector, normalize } from "./vectors";

export type RotationAxes = [right: NativeVector, up: NativeVector, back: NativeVector];
export type Quaternion = [x: number, y: number, z: number, w: number];

const UNIT_X = createNativeVector(1, 0, 0);
const UNIT_Y = createNativeVector(0, 1, 0);
const UNIT_Z = createNativeVector(0, 0, 1);
/** For each rotation order, the indices of its outer, middle and inner axes. */
const AXIS_INDICES: Record<string, [number, number, number]> = {
	XYZ: [0, 1, 2],
	XZY: [0, 2, 1],
	YXZ: [1, 0, 2],
	YZX: [1, 2, 0],
	ZXY: [2, 0, 1],
	ZYX: [2, 1, 0],
};

export function rotateVector(axes: NativeVector[], point: NativeVector): NativeVector {
	return axes[0].mul(point.X).add(axes[1].mul(point.Y)).add(axes[2].mul(point.Z));
}

export function fromQuaternion([qx, qy, qz, qw]: Quaternion): RotationAxes {
	const length = math.sqrt(qx * qx + qy * qy + qz * qz + qw * qw);
	const [x, y, z, w] = [qx / length, qy / length, qz / length, qw / length];
	return [
		createNativeVector(1 - 2 * (y * y + z * z), 2 * (x * y + z * w), 2 * (x * z - y * w)),
		createNativeVector(2 * (x * y - z * w), 1 - 2 * (x * x + z * z), 2 * (y * z + x * w)),
		createNativeVector(2 * (x * z + y * w), 2 * (y * z - x * w), 1 - 2 * (x * x + y * y)),
	];
}

/** The result is not normalized. It is computed from the largest component, which keeps 180-degree rotations exact. */
function toScaledQuaternion(right: NativeVector, up: NativeVector, back: NativeVector): LuaTuple<Quaternion> {
	const trace = right.X + up.Y + back.Z;
	if (trace > 0) return $tuple(up.Z - back.Y, back.X - right.Z, right.Y - up.X, 1 + trace);
	if (right.X >= up.Y && right.X >= back.Z) {
		return $tuple(1 + 2 * right.X - trace, up.X + right.Y, back.X + right.Z, up.Z - back.Y);
	}
	if (up.Y >= back.Z) return $tuple(up.X + right.Y, 1 + 2 * up.Y - trace, back.Y + up.Z, back.X - right.Z);
	return $tuple(back.X + right.Z, back.Y + up.Z, 1 + 2 * back.Z - trace, right.Y - up.X);
}

export function fromAxisAngle(axis: NativeVector, angle: number): RotationAxes {
	const scaled = normalize(axis).mul(math.sin(angle / 2));
	return fromQuaternion([scaled.X, scaled.Y, scaled.Z, math.cos(angle / 2)]);
}

/** Returns the shortest rotation from the direction of `from` to that of `to`. */
export function fromDirections(from: NativeVector, to: NativeVector): RotationAxes {
	const [start, goal] = [normalize(from), normalize(to)];
	const cosine = dot(start, goal);
	const isOpposite = cosine < -0.99999;
	const { X, Y, Z } = isOpposite
		? cross(math.abs(start.X) > math.abs(start.Y) ? UNIT_Y : UNIT_X, start)
		: cross(start, goal);
	return fromQuaternion([X, Y, Z, isOpposite ? 0 : 1 + cosine]);
}

/** Returns the shortest rotation: the angle is at most pi. */
export function toAxisAngle(
	right: NativeVector,
	up: NativeVector,
	back: NativeVector,
): LuaTuple<[axis: NativeVector, angle: number]> {
	const [x, y, z, w] = toScaledQuaternion(right, up, back);
	const axis = createNativeVector(x, y, z).mul(w < 0 ? -1 : 1);
	const length = magnitude(axis);
	if (length > 1e-9) return $tuple(axis.div(length), 2 * math.atan2(length, math.abs(w)));
	return $tuple(createNativeVector(1, 0, 0), 0);
}

/** Rotates `point` about the unit vector `axis`, by the angle whose cosine and sine are `cos` and `sin`. */
export function rotateAboutAxis(point: NativeVector, axis: NativeVector, cos: number, sin: number): NativeVector {
	const parallelComponent = axis.mul(dot(axis, point) * (1 - cos));
	return point.mul(cos).add(cross(axis, point).mul(sin)).add(parallelComponent);
}

function createAxisRotation(axisIndex: number, angle: number): RotationAxes {
	const [cos, sin] = [math.cos(angle), math.sin(angle)];
	if (axisIndex === 0) return [UNIT_X, createNativeVector(0, cos, sin), createNativeVector(0, -sin, cos)];
	if (axisIndex === 1) return [createNativeVector(cos, 0, -sin), UNIT_Y, createNativeVector(sin, 0, cos)];
	return [createNativeVector(cos, sin, 0), createNativeVector(-sin, cos, 0), UNIT_Z];
}

/** `order` is a rotation order such as "YXZ". `angles` is always [x, y, z]. */
export function fromEulerAngles(angles: number[], order: string): RotationAxes {
	const [i, j, k] = AXIS_INDICES[order];
	const outer = createAxisRotation(i, angles[i]);
	const middle = createAxisRotation(j, angles[j]);
	const inner = createAxisRotation(k, angles[k]);
	for (const index of $range(0, 2)) inner[index] = rotateVector(outer, rotateVector(middle, inner[index]));
	return inner;
}

export function toEulerAngles(axes: NativeVector[], order: string): number[] {
	const [i, j, k] = AXIS_INDICES[order];
	const getElement = (row: number, column: number): number => [axes[column].X, axes[column].Y, axes[column].Z][row];
	const sign = (j - i) % 3 === 1 ? 1 : -1;
	const sine = math.clamp(sign * getElement(i, k), -1, 1);
	const angles = [0, 0, 0];
	angles[j] = math.asin(sine);
	if (!(math.abs(sine) > 0.99999955)) {
		angles[i] = math.atan2(-sign * getElement(j, k), getElement(k, k));
		angles[k] = math.atan2(-sign * getElement(i, j), getElement(i, i));
	} else {
		// Gimbal lock: the outer and inner rotations share an axis, so the whole angle is assigned to the outer one.
		angles[j] = (math.sign(sine) * math.pi) / 2;
		angles[i] = math.atan2(sign * getElement(k, j), getElement(j, j));
	}
	return angles;
}

/** If `up` is parallel to `direction`, the X axis replaces it, or else the Y axis. */
export function fromLookDirection(direction: NativeVector, up: NativeVector): RotationAxes {
	const back = normalize(direction).mul(-1);
	let side = cross(normalize(up), back);
	if (magnitude(side) < 5e-7) side = cross(math.abs(back.X) > 0.99 ? UNIT_Y : UNIT_X, back);
	const right = normalize(side);
	return [right, cross(back, right), back];
}
