// Reads the pose of a joint after the user has changed the joint or moved its limb.
import { findPoseProperty } from "../../../../framework/src/timeline/properties";
import { asPropertyTable, PropertyRef } from "./properties";

export type Joint = Motor6D | AnimationConstraint | Bone;

export function isJoint(instance: Instance): instance is Joint {
	return instance.IsA("Motor6D") || instance.IsA("AnimationConstraint") || instance.IsA("Bone");
}

/** Returns the instance that the joint is attached to, and the limb that it moves. */
export function getJointEnds(joint: Joint): [parent?: Instance, limb?: Instance] {
	if (joint.IsA("Bone")) return [joint.Parent, joint];
	return joint.IsA("Motor6D") ? [joint.Part0, joint.Part1] : [joint.Attachment0?.Parent, joint.Attachment1?.Parent];
}

/** Returns `instance` if it is a joint, or the joint that attaches it to its rig. */
export function findAttachingJoint(instance: Instance): Joint | undefined {
	if (isJoint(instance)) return instance;
	if (!instance.IsA("BasePart") || instance.Anchored) return undefined;
	const rig = instance.FindFirstAncestorOfClass("Model");
	return rig?.GetDescendants().find((joint): joint is Joint => isJoint(joint) && getJointEnds(joint)[1] === instance);
}

/** Returns the Transform that reproduces the current pose. `restCFrame` is the pose property's value in the scene. */
export function getJointTransform(joint: Joint, restCFrame: CFrame, isLimbMoved: boolean): CFrame {
	const [poseInstance, property] = findPoseProperty(joint)!;
	let currentCFrame = asPropertyTable(poseInstance)[property] as CFrame;
	if (joint.IsA("Bone"))
		return restCFrame.ToObjectSpace(isLimbMoved ? currentCFrame.mul(joint.Transform) : currentCFrame);
	const [parent, limb] = getJointEnds(joint);
	if (isLimbMoved && parent?.IsA("BasePart") === true && limb?.IsA("BasePart") === true) {
		const socketCFrame = parent.CFrame.mul(joint.IsA("Motor6D") ? joint.C0 : joint.Attachment0!.CFrame);
		currentCFrame = limb.CFrame.ToObjectSpace(socketCFrame.mul(joint.Transform));
	}
	return currentCFrame.ToObjectSpace(restCFrame);
}

/**
 * Returns the rigid joints of the assemblies of `parts`, and the properties that hold those assemblies' layout. Moving a
 * jointed part changes these without a Changed event: CFrame moves the other parts, and Position adjusts C0 or C1.
 */
export function findAssemblyState(parts: BasePart[]): [PropertyRef[], Array<JointInstance | WeldConstraint>] {
	const propertyRefs: PropertyRef[] = [];
	const joints: Array<JointInstance | WeldConstraint> = [];
	const visitedParts = new Set<Instance>();
	for (const part of parts) {
		const connectedParts = visitedParts.has(part) ? [] : part.GetConnectedParts(true);
		for (const member of connectedParts.size() > 1 ? connectedParts : []) {
			visitedParts.add(member);
			propertyRefs.push([member, "CFrame"]);
			for (const joint of member.GetJoints()) {
				if (!(joint.IsA("JointInstance") || joint.IsA("WeldConstraint")) || joint.Part1 !== member) continue;
				joints.push(joint);
				if (joint.IsA("JointInstance")) for (const name of ["C0", "C1"]) propertyRefs.push([joint, name]);
			}
		}
	}
	return [propertyRefs, joints];
}
