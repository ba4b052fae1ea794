// Sets the Transform of a rig's joints from the clips of its tracks, with the blending recorded in Studio.
import { IDENTITY } from "../../datatypes/cframe";
import type { Node } from "../../object-model";
import type { Clip } from "./clip";
import { addPose, createEmptyPose, JointPose, REST_POSE, scaleQuaternion, toTransform } from "./joint-pose";

/** From highest to lowest. */
const PRIORITY_NAMES = ["Action4", "Action3", "Action2", "Action", "Movement", "Idle", "Core"];

/** The state of one track in this frame. */
export interface ClipInput {
	clip: Clip;
	position: number;
	weight: number;
	priorityName: string;
}

/** Returns the two parts or bones that `joint` connects, or nothing if it is not an animated joint. */
function getJointEnds(joint: Node): [parent?: Node, child?: Node] {
	if (joint.isA("Motor6D")) return [joint.readProperty("Part0"), joint.readProperty("Part1")];
	if (joint.isA("Bone")) return [joint.parent, joint];
	if (!joint.isA("AnimationConstraint")) return [];
	const getPart = (name: string): Node | undefined => joint.readProperty<Node | undefined>(name)?.parent;
	return [getPart("Attachment0"), getPart("Attachment1")];
}

/**
 * Each priority takes as much as it can of the weight that higher ones leave, and divides it by its tracks' weights.
 * The rest pose takes the remainder. Returns nil if no clip affects the joint.
 */
function blendJoint(layers: ClipInput[][], parentName: string, childName: string): CFrame | undefined {
	const sum = createEmptyPose();
	let remainingWeight = 1;
	for (const inputs of layers) {
		const samples: Array<[JointPose, number]> = [];
		let totalWeight = 0;
		for (const { clip, position, weight } of inputs) {
			const pose = clip.findSampler(parentName, childName)?.(position);
			if (pose === undefined) continue;
			samples.push([pose, weight]);
			totalWeight += weight;
		}
		const layerWeight = math.min(totalWeight, remainingWeight);
		// Rotations are not scaled down by a total weight above 1.
		const [positionScale, rotationScale] = [layerWeight / totalWeight, layerWeight / math.min(totalWeight, 1)];
		for (const [pose, weight] of samples) addPose(sum, pose, weight * positionScale, weight * rotationScale);
		remainingWeight -= layerWeight;
	}
	if (remainingWeight === 1) return undefined;
	scaleQuaternion(sum, 1 - remainingWeight);
	addPose(sum, REST_POSE, remainingWeight);
	return toTransform(sum);
}

function createPosedJoints(): Set<Node> {
	return new Set();
}

/** Poses the joints of the rig that contains `animator`. A joint that is no longer affected returns to its rest pose. */
export function poseRig(animator: Node, inputs: ClipInput[]): void {
	const posedJoints = animator.getState(createPosedJoints);
	if (inputs.isEmpty() && posedJoints.isEmpty()) return;
	const layers = PRIORITY_NAMES.map((name) =>
		inputs.filter(({ priorityName, weight }) => priorityName === name && weight > 0),
	);
	for (const joint of animator.parent?.parent?.getDescendants() ?? []) {
		const [parent, child] = getJointEnds(joint);
		const transform = parent && child && blendJoint(layers, parent.name, child.name);
		if (transform !== undefined) posedJoints.add(joint);
		else if (!posedJoints.delete(joint)) continue;
		// Transforms do not replicate: each machine computes its own.
		joint.values.set("Transform", transform ?? IDENTITY);
	}
}
