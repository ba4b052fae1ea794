// Rigid joints, and the members by which a part reports its assembly.
import { registerBehaviour } from "../../instances/behaviour";
import { toInstance, toInstances } from "../../instances/proxy";
import { setParent } from "../../instances/tree";
import type { Node, PropertyBehaviour } from "../../object-model";
import { getScriptDescendants } from "../../players/rig-details";
import { enforceLink, findRootPart, traverseJoints } from "../../spatial/assemblies";
import {
	findLink,
	findWorldRoot,
	getJointPart,
	getLinkOffset,
	getLinks,
	isLinkEnabled,
	Link,
	updateLink,
	WELD_OFFSET_KEY,
} from "../../spatial/joint-graph";

/** A replica's parts are not moved, because the server replicates the result of its own joint. */
function activateLink(link: Link | undefined): void {
	if (link === undefined) return;
	if (link.joint.originId === undefined) enforceLink(link);
	else if (link.joint.isA("WeldConstraint") && isLinkEnabled(link)) getLinkOffset(link);
}

function refreshJoint(joint: Node): void {
	activateLink(updateLink(joint));
}

function activatePartLinks(part: Node): void {
	for (const link of getLinks(part)) activateLink(link);
}

/** Of several joints between the same parts, only the newest is active. */
function isJointActive(joint: Node): boolean {
	const link = findLink(joint);
	if (link === undefined) return false;
	let isActive = false;
	const part = link.part0.readProperty<boolean>("Anchored") ? link.part1 : link.part0;
	traverseJoints([findRootPart(part)], (visitedLink) => {
		isActive ||= visitedLink === link;
		return true;
	});
	return isActive;
}

function createFrameProperty(name: "C0" | "C1"): PropertyBehaviour {
	return {
		set: (joint, cframe: CFrame) => {
			joint.writeProperty(name, cframe);
			const link = findLink(joint);
			if (link !== undefined) enforceLink(link);
		},
	};
}

/** Returns the instances of `className` in the world of `part` that have it at one end. */
export function findPartConstraints(part: Node, className: string): Node[] {
	return (findWorldRoot(part)?.getDescendants() ?? []).filter(
		(node) => node.isA(className) && (getJointPart(node, 0) === part || getJointPart(node, 1) === part),
	);
}

/** A default rig gets its joints when a script first needs them, and they run no lifecycle hooks then. */
function indexRigJoints(node: Node): void {
	const rig = node.isA("BasePart") ? node.parent : node;
	if (rig?.findChildOfClass("Humanoid") === undefined) return;
	for (const joint of getScriptDescendants(rig))
		if ((joint.isA("JointInstance") || joint.isA("AnimationConstraint")) && findLink(joint) === undefined)
			updateLink(joint);
}

function getJoints(part: Node): Node[] {
	indexRigJoints(part);
	const joints = getLinks(part).mapFiltered(({ joint }) => (joint.isA("Constraint") ? undefined : joint));
	return part.findChildOfClass("Attachment") === undefined
		? joints
		: [...joints, ...findPartConstraints(part, "Constraint")];
}

function getConnectedParts(part: Node, isRecursive = false): Node[] {
	indexRigJoints(part);
	const parts = [part];
	for (let index = 0; index < (isRecursive ? parts.size() : 1); index++)
		for (const link of getLinks(parts[index]))
			for (const other of [link.part0, link.part1])
				if (isLinkEnabled(link) && !parts.includes(other)) parts.push(other);
	return parts;
}

/** Removes the joints of each part in `root`, which may be a part itself. */
function breakJoints(root: Node): void {
	indexRigJoints(root);
	const parts = root.isA("BasePart") ? [root] : root.getDescendants();
	for (const part of parts)
		for (const { joint } of [...getLinks(part)]) if (!joint.isA("RigidConstraint")) setParent(joint, undefined);
}

const linkProperty: PropertyBehaviour = { onChanged: refreshJoint };
const weldLinkProperty: PropertyBehaviour = {
	onChanged: (weld) => {
		weld.values.delete(WELD_OFFSET_KEY);
		refreshJoint(weld);
	},
};

registerBehaviour("JointInstance", {
	onAncestryChanged: refreshJoint,
	properties: {
		Active: { get: isJointActive },
		C0: createFrameProperty("C0"),
		C1: createFrameProperty("C1"),
		Enabled: linkProperty,
		Part0: linkProperty,
		Part1: linkProperty,
	},
});
registerBehaviour("WeldConstraint", {
	onAncestryChanged: refreshJoint,
	properties: {
		Active: { get: isJointActive },
		Enabled: { ...weldLinkProperty, default: true },
		Part0: weldLinkProperty,
		Part1: weldLinkProperty,
	},
});
for (const className of ["RigidConstraint", "AnimationConstraint"] as const)
	registerBehaviour(className, {
		onAncestryChanged: refreshJoint,
		properties: { Enabled: linkProperty, Attachment0: linkProperty, Attachment1: linkProperty },
	});
registerBehaviour("AnimationConstraint", { properties: { IsKinematic: linkProperty } });

registerBehaviour("Motor", {
	properties: { CurrentAngle: { isNotReplicated: true } },
	methods: { SetDesiredAngle: (node, angle) => node.writeProperty("DesiredAngle", angle) },
});
registerBehaviour("Motor6D", { properties: { Transform: { isLocal: true, isSilent: true } } });

registerBehaviour("BasePart", {
	onAncestryChanged: activatePartLinks,
	properties: {
		Anchored: { onChanged: activatePartLinks, derivedProperties: ["AssemblyMass", "AssemblyCenterOfMass"] },
		AssemblyRootPart: { get: (part) => findWorldRoot(part) && findRootPart(part) },
	},
	methods: {
		BreakJoints: breakJoints,
		GetConnectedParts: (part, isRecursive) => toInstances(getConnectedParts(part, isRecursive)),
		GetJoints: (part) => toInstances(getJoints(part)),
		GetNoCollisionConstraints: (part) => toInstances(findPartConstraints(part, "NoCollisionConstraint")),
		GetRootPart: (part) => toInstance(findRootPart(part)),
		IsGrounded: (part) => findRootPart(part).readProperty<boolean>("Anchored"),
	},
	aliases: { breakJoints: "BreakJoints" },
});
registerBehaviour("Model", { methods: { BreakJoints: breakJoints }, aliases: { breakJoints: "BreakJoints" } });
