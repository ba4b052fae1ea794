// The transform of one joint as a position and a quaternion, the form in which the engine interpolates and blends it.
import { createCFrame } from "../../datatypes/cframe";

/** A position, then a quaternion. The quaternion need not be normalized, and is zero if the pose has no rotation. */
export type JointPose = [x: number, y: number, z: number, qx: number, qy: number, qz: number, qw: number];

/** The index of the quaternion's first component. */
const QUATERNION_INDEX = 3;

export const REST_POSE: JointPose = [0, 0, 0, 0, 0, 0, 1];

export function createEmptyPose(): JointPose {
	return [0, 0, 0, 0, 0, 0, 0];
}

export function toJointPose(cframe: CFrame): JointPose {
	const [axis, angle] = cframe.ToAxisAngle();
	const { X, Y, Z } = axis.mul(math.sin(angle / 2));
	return [cframe.X, cframe.Y, cframe.Z, X, Y, Z, math.cos(angle / 2)];
}

function dotQuaternions(a: JointPose, b: JointPose): number {
	return a[3] * b[3] + a[4] * b[4] + a[5] * b[5] + a[6] * b[6];
}

export function toTransform(pose: JointPose): CFrame {
	return dotQuaternions(pose, pose) > 1e-12 ? createCFrame(...pose) : createCFrame(pose[0], pose[1], pose[2]);
}

/** Adds `pose` times `weight` to `sum`, with the sign of the quaternion that is nearer to the sum's. */
export function addPose(sum: JointPose, pose: JointPose, weight: number, rotationWeight = weight): void {
	const signedWeight = dotQuaternions(sum, pose) < 0 ? -rotationWeight : rotationWeight;
	pose.forEach((component, index) => (sum[index] += component * (index < QUATERNION_INDEX ? weight : signedWeight)));
}

/** Scales the quaternion to `targetLength`, unless it is zero. */
export function scaleQuaternion(pose: JointPose, targetLength: number): void {
	const length = math.sqrt(dotQuaternions(pose, pose));
	if (length > 0) for (const index of $range(QUATERNION_INDEX, 6)) pose[index] *= targetLength / length;
}

/** Interpolates between `samples`, which are evenly spaced. `index` may be fractional, and is clamped. */
export function interpolateSamples(samples: readonly JointPose[], index: number): JointPose {
	const clampedIndex = math.clamp(index, 0, samples.size() - 1);
	const fraction = clampedIndex % 1;
	const pose = createEmptyPose();
	addPose(pose, samples[math.floor(clampedIndex)], 1 - fraction);
	addPose(pose, samples[math.ceil(clampedIndex)], fraction);
	scaleQuaternion(pose, 1);
	return pose;
}
