// Constraints and movers, for a world without physics.
import { vectorLibraries, ZERO } from "../../datatypes/vectors";
import { registerBehaviour } from "../../instances/behaviour";
import { toInstances } from "../../instances/proxy";
import type { Node, PropertyBehaviour } from "../../object-model";
import { getWorldCFrame } from "./attachments";
import { getCFrame } from "./parts";

function isInWorkspace(node: Node | undefined): boolean {
	return node?.isDescendantOf(node.world.getService("Workspace")) === true;
}

function isConstraintActive(constraint: Node): boolean {
	return (
		constraint.readProperty<boolean>("Enabled") &&
		isInWorkspace(constraint) &&
		isInWorkspace(constraint.readProperty("Attachment0")) &&
		isInWorkspace(constraint.readProperty<Node | undefined>("Attachment1") ?? constraint)
	);
}

/** Returns the position of Attachment1 in the object space of Attachment0. */
function getAttachmentOffset(constraint: Node): Vector3 {
	const [from, to] = [
		constraint.readProperty<Node | undefined>("Attachment0"),
		constraint.readProperty<Node | undefined>("Attachment1"),
	];
	return from === undefined || to === undefined
		? ZERO
		: getWorldCFrame(from).PointToObjectSpace(getWorldCFrame(to).Position);
}

function findWorkspaceNodes({ world }: Node, className: string): Node[] {
	return world
		.getService("Workspace")
		.getDescendants()
		.filter((node) => node.isA(className));
}

const distanceProperty: PropertyBehaviour = { get: (node) => getAttachmentOffset(node).Magnitude };

registerBehaviour("Constraint", {
	properties: { Active: { get: isConstraintActive } },
	methods: { GetDebugAppliedForce: () => ZERO, GetDebugAppliedTorque: () => ZERO },
});
registerBehaviour("RodConstraint", { properties: { CurrentDistance: distanceProperty } });
registerBehaviour("RopeConstraint", { properties: { CurrentDistance: distanceProperty } });
registerBehaviour("SpringConstraint", { properties: { CurrentLength: distanceProperty } });
registerBehaviour("SlidingBallConstraint", {
	properties: { CurrentPosition: { get: (node) => getAttachmentOffset(node).X } },
});
registerBehaviour("CylindricalConstraint", {
	properties: { WorldRotationAxis: { default: vectorLibraries.Vector3.xAxis } },
});
registerBehaviour("BodyPosition", {
	methods: { GetLastForce: () => ZERO },
	aliases: { lastForce: "GetLastForce" },
	hasInertEvents: true,
});
registerBehaviour("BodyVelocity", { methods: { GetLastForce: () => ZERO }, aliases: { lastForce: "GetLastForce" } });
registerBehaviour("RocketPropulsion", { inert: ["Abort", "Fire"], aliases: { fire: "Fire" }, hasInertEvents: true });
registerBehaviour("SensorBase", { inert: ["Sense"], hasInertEvents: true });

registerBehaviour("Attachment", {
	methods: {
		GetAxis: (node) => getCFrame(node).RightVector,
		GetSecondaryAxis: (node) => getCFrame(node).UpVector,
		GetConstraints: (node) =>
			toInstances(
				findWorkspaceNodes(node, "Constraint").filter(
					(constraint) =>
						constraint.readProperty("Attachment0") === node ||
						constraint.readProperty("Attachment1") === node,
				),
			),
	},
});

registerBehaviour("Workspace", {
	methods: { GetNumAwakeParts: () => 0, GetPhysicsThrottling: () => 100, PGSIsEnabled: () => true },
	inert: ["JoinToOutsiders", "UnjoinFromOutsiders"],
});
