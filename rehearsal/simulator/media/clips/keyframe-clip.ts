// Compiles a KeyframeSequence into a Clip, with the interpolation recorded in Studio.
import { cframeLibrary } from "../../datatypes/cframe";
import type { Node } from "../../object-model";
import { applyDirection, applyEasing, easeElasticIn } from "../easing";
import { Clip, ClipEvent, PoseSampler, sortByTime } from "./clip";
import { findKeyIndex } from "./curve-values";
import { interpolateSamples, toJointPose } from "./joint-pose";

/** Keyframes count as evenly spaced if each interval differs from the first by less than this fraction of it. */
const EVEN_SPACING_TOLERANCE = 0.1;
const [ELASTIC_PERIOD, ELASTIC_IN_OUT_PERIOD] = [0.3, 0.45];
const OPPOSITE_DIRECTIONS: Record<string, string> = { In: "Out", Out: "In", InOut: "InOut" };
/** By direction: the progress from which the style Constant has the next pose. */
const CONSTANT_THRESHOLDS: Record<string, number> = { In: 0, InOut: 0.5, Out: 1 };

interface PoseKey {
	Time: number;
	transform: CFrame;
	style: string;
	direction: string;
}

/** Pose easing differs from that of tweens in every style but Linear and CubicV2. */
function easePose({ style, direction }: PoseKey, progress: number): number {
	if (style === "Constant") return progress > 0 && progress >= CONSTANT_THRESHOLDS[direction] ? 1 : 0;
	if (style === "Cubic") return applyEasing(progress, "Cubic", OPPOSITE_DIRECTIONS[direction]);
	if (style === "Elastic") {
		const period = direction === "InOut" ? ELASTIC_IN_OUT_PERIOD : ELASTIC_PERIOD;
		return applyDirection(progress, (t) => easeElasticIn(t, period), direction);
	}
	if (style === "Bounce" && direction === "InOut" && progress >= 0.5)
		return (1 + applyEasing(2 * progress - 1, "Bounce", "In")) / 2;
	return applyEasing(progress, style === "CubicV2" ? "Cubic" : style, direction);
}

function getRotationVector(transform: CFrame): Vector3 {
	const [axis, angle] = transform.ToAxisAngle();
	return axis.mul(angle);
}

/** The longer vector is replaced with the same rotation in the opposite direction, if that is nearer to the other. */
function lerpRotationVectors(from: Vector3, to: Vector3, alpha: number): Vector3 {
	if (from.Magnitude > to.Magnitude) return lerpRotationVectors(to, from, 1 - alpha);
	const opposite = to.Magnitude > 0 ? to.mul(1 - (2 * math.pi) / to.Magnitude) : to;
	return from.Lerp(opposite.sub(from).Magnitude < to.sub(from).Magnitude ? opposite : to, alpha);
}

/** Interpolates the rotation as a rotation vector. The joint is unaffected before its first key. */
function createKeySampler(keys: PoseKey[], firstKeyframeTime: number): PoseSampler {
	return (time) => {
		const index = findKeyIndex(keys, math.max(time, firstKeyframeTime));
		if (index < 0) return undefined;
		const [key, nextKey] = [keys[index], keys[index + 1] as PoseKey | undefined];
		if (nextKey === undefined) return toJointPose(key.transform);
		const alpha = easePose(key, (time - key.Time) / (nextKey.Time - key.Time));
		const rotation = lerpRotationVectors(
			getRotationVector(key.transform),
			getRotationVector(nextKey.transform),
			alpha,
		);
		const position = key.transform.Position.Lerp(nextKey.transform.Position, alpha);
		return toJointPose(cframeLibrary.fromAxisAngle(rotation, rotation.Magnitude).add(position));
	};
}

/** Spreads the keys evenly from 0 to `length`, regardless of their own times. */
function createEvenSampler(keys: PoseKey[], length: number): PoseSampler {
	const samples = keys.map(({ transform }) => toJointPose(transform));
	return (time) => interpolateSamples(samples, (time / length) * (samples.size() - 1));
}

function isEvenlySpaced(keyframes: ClipEvent[]): boolean {
	const intervals = keyframes.mapFiltered(({ time }, index) =>
		index > 0 ? time - keyframes[index - 1].time : undefined,
	);
	return (
		!intervals.isEmpty() &&
		intervals.every((interval) => math.abs(interval - intervals[0]) < EVEN_SPACING_TOLERANCE * intervals[0])
	);
}

/** Returns the keyframe's poses by "parentName/childName". A pose's weight only determines whether it counts. */
function readPoses(keyframe: Node): Map<string, PoseKey> {
	const keyByJoint = new Map<string, PoseKey>();
	for (const pose of keyframe.getDescendants()) {
		if (!pose.isA("Pose") || pose.parent === keyframe || pose.readProperty<number>("Weight") <= 0) continue;
		keyByJoint.set(`${pose.parent!.name}/${pose.name}`, {
			Time: keyframe.readProperty("Time"),
			transform: pose.readProperty("CFrame"),
			style: pose.readProperty<EnumItem>("EasingStyle").Name,
			direction: pose.readProperty<EnumItem>("EasingDirection").Name,
		});
	}
	return keyByJoint;
}

export function compileKeyframeSequence(source: Node): Clip {
	const keyframes = sortByTime(
		source.children
			.filter((child) => child.isA("Keyframe"))
			.map((node) => ({ node, name: node.name, time: node.readProperty<number>("Time") })),
	);
	const markers: ClipEvent[] = [];
	const keysByJoint = new Map<string, PoseKey[]>();
	for (const { node, time } of keyframes) {
		for (const child of node.children)
			if (child.isA("KeyframeMarker"))
				markers.push({ time, name: child.name, value: child.readProperty("Value") });
		for (const [joint, key] of readPoses(node))
			if (keysByJoint.get(joint)?.push(key) === undefined) keysByJoint.set(joint, [key]);
	}
	const length = keyframes[keyframes.size() - 1]?.time ?? 0;
	const isEven =
		isEvenlySpaced(keyframes) &&
		[...keysByJoint].every(
			([, keys]) => keys.size() === keyframes.size() && keys.every(({ style }) => style === "Linear"),
		);
	const samplerByJoint = new Map<string, PoseSampler>();
	for (const [joint, keys] of keysByJoint)
		samplerByJoint.set(joint, isEven ? createEvenSampler(keys, length) : createKeySampler(keys, keyframes[0].time));
	const findSampler: Clip["findSampler"] = (parentName, childName) =>
		samplerByJoint.get(`${parentName}/${childName}`);
	return { source, length, keyframes, markers, findSampler };
}
