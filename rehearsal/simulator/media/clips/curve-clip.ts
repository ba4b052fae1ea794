// Compiles a CurveAnimation into a Clip, and converts it to a KeyframeSequence, as recorded in Studio.
import { IDENTITY } from "../../datatypes/cframe";
import { toFloat32 } from "../../datatypes/define";
import { throwError } from "../../host/errors";
import { createNode, setParent } from "../../instances/tree";
import type { Node, World } from "../../object-model";
import { Clip, ClipEvent, PoseSampler, sortByTime } from "./clip";
import {
	evaluateAxes,
	evaluateEulerCurve,
	evaluateFloatCurve,
	evaluateRotationCurve,
	getCurveKeys,
} from "./curve-values";
import { createEmptyPose, interpolateSamples, JointPose, toJointPose, toTransform } from "./joint-pose";

/** The engine samples curves at this rate, and interpolates linearly between the samples. */
const SAMPLES_PER_SECOND = 30;
/** A marker within this time of a sample belongs to the sample's keyframe. */
const MARKER_TOLERANCE_SECONDS = 1e-3;
const CURVE_CLASSES = ["FloatCurve", "Vector3Curve", "EulerRotationCurve", "RotationCurve", "MarkerCurve"];

/** Returns the Folders under `parent` in preorder. Each stands for a part or a bone. */
function collectFolders(parent: Node, output: Node[] = []): Node[] {
	for (const child of parent.children) {
		if (!child.isA("Folder")) continue;
		output.push(child);
		collectFolders(child, output);
	}
	return output;
}

function getChannelError(channel: Node): string | undefined {
	if (channel.name === "Position")
		return channel.isA("Vector3Curve") ? undefined : "Position channel. Only Vector3Curve is supported";
	if (channel.name === "Rotation")
		return channel.isA("RotationCurve") || channel.isA("EulerRotationCurve")
			? undefined
			: "Rotation channel. Only EulerRotationCurve or RotationCurve is supported";
	return CURVE_CLASSES.some((className) => channel.isA(className))
		? undefined
		: "miscellaneous channel: Only Curve types are supported";
}

/** Throws for the first invalid channel in the Folders under `parent`. */
function checkChannels(source: Node, parent = source): void {
	for (const child of parent.children) {
		if (child.isA("Folder")) checkChannels(source, child);
		const cause = child.isA("Folder") || parent === source ? undefined : getChannelError(child);
		if (cause !== undefined)
			throwError(`CurveAnimation (${source.name})'s descendant (${parent.name}) has an invalid ${cause}`);
	}
}

/** Returns the time of the last key. Curves directly under the CurveAnimation do not count. */
export function getCurveAnimationLength(source: Node): number {
	let length = 0;
	for (const folder of source.children.filter((child) => child.isA("Folder")))
		for (const curve of folder.getDescendants())
			for (const { Time } of getCurveKeys(curve)) length = math.max(length, Time);
	return length;
}

function findChannel(folder: Node, name: string): Node | undefined {
	return folder.children.find((child) => child.name === name && !child.isA("Folder"));
}

/** Returns nil if `folder` has neither a Position nor a Rotation. */
function evaluateFolder(folder: Node, time: number): JointPose | undefined {
	const [position, rotation] = [findChannel(folder, "Position"), findChannel(folder, "Rotation")];
	if (position === undefined && rotation === undefined) return undefined;
	const evaluateRotation = rotation?.isA("RotationCurve") === true ? evaluateRotationCurve : evaluateEulerCurve;
	const pose = rotation === undefined ? createEmptyPose() : toJointPose(evaluateRotation(rotation, time) ?? IDENTITY);
	if (position !== undefined) [pose[0], pose[1], pose[2]] = evaluateAxes(position, time);
	return pose;
}

function getSampleTimes(length: number): number[] {
	const lastIndex = math.ceil(toFloat32(length * SAMPLES_PER_SECOND));
	return table.create(lastIndex + 1, 0).map((_, index) => math.min(toFloat32(index / SAMPLES_PER_SECOND), length));
}

function createFolderSampler(folder: Node, length: number): PoseSampler | undefined {
	if (evaluateFolder(folder, 0) === undefined) return undefined;
	let samples: JointPose[] | undefined;
	return (time) => {
		samples ??= getSampleTimes(length).map((sampleTime) => evaluateFolder(folder, sampleTime)!);
		return interpolateSamples(samples, time * SAMPLES_PER_SECOND);
	};
}

export function compileCurveAnimation(source: Node): Clip {
	checkChannels(source);
	const [folders, length] = [collectFolders(source), getCurveAnimationLength(source)];
	const markers: ClipEvent[] = [];
	for (const parent of [source, ...folders])
		for (const curve of parent.children.filter((child) => child.isA("MarkerCurve")))
			for (const { Time, Value } of getCurveKeys(curve))
				markers.push({ time: Time, name: curve.name, value: Value as string });
	const samplers = new Map(folders.map((folder) => [folder, createFolderSampler(folder, length)] as const));
	// The parent's name only decides between Folders of the same name.
	const findSampler: Clip["findSampler"] = (parentName, childName) => {
		const matches = folders.filter(({ name }) => name === childName);
		return samplers.get(matches.find(({ parent }) => parent!.name === parentName) ?? matches[0]);
	};
	return { source, length, keyframes: [{ time: length, name: "End" }], markers: sortByTime(markers), findSampler };
}

/** Adds a Pose to `parentPose` for each Folder under `parentFolder` that has channels or contains one that does. */
function addPoses(parentFolder: Node, parentPose: Node, time: number): void {
	for (const folder of parentFolder.children.filter((child) => child.isA("Folder"))) {
		const floatCurves = folder.children.filter((child) => child.isA("FloatCurve"));
		const jointPose = evaluateFolder(folder, time);
		const hasChannels = jointPose !== undefined || !floatCurves.isEmpty();
		const pose = createNode(parentPose.world, "Pose", folder.name);
		pose.values.set("Weight", hasChannels ? 1 : 0).set("CFrame", jointPose ? toTransform(jointPose) : IDENTITY);
		addPoses(folder, pose, time);
		for (const curve of floatCurves)
			createNode(pose.world, "NumberPose", curve.name, pose).values.set("Value", evaluateFloatCurve(curve, time));
		if (hasChannels || !pose.children.isEmpty()) setParent(pose, parentPose);
	}
}

/** The result has a keyframe for each sample, followed by one for each marker between samples. */
export function toKeyframeSequence(world: World, { source, length, markers }: Clip): Node {
	const sequence = createNode(world, "KeyframeSequence");
	const addKeyframe = (time: number): Node => {
		const keyframe = createNode(world, "Keyframe", "Keyframe", sequence);
		keyframe.values.set("Time", time);
		return keyframe;
	};
	for (const time of getSampleTimes(length)) addPoses(source, addKeyframe(time), time);
	for (const { time, name, value } of markers) {
		const keyframe = sequence.children.find(
			(child) => math.abs(child.readProperty<number>("Time") - time) < MARKER_TOLERANCE_SECONDS,
		);
		createNode(world, "KeyframeMarker", name, keyframe ?? addKeyframe(time)).values.set("Value", value);
	}
	return sequence;
}
