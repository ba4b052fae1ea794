// Mechanisms: unanchored parts that joints and constraints connect. Each streams as a whole, with the anchored parts that hold it.
import { registerBehaviour } from "../instances/behaviour";
import type { Node, WorldObserver } from "../object-model";

export interface Mechanism {
	/** The unanchored parts that are rigidly connected to an anchored part. */
	groundedParts: Node[];
	/** The other unanchored parts, grouped by their rigid connections. */
	freeAssemblies: Node[][];
	/** The unanchored parts, the anchored parts that they are connected to, and the joints. */
	members: Node[];
}

/** The constraints that connect two parts mechanically. Movers, such as AlignPosition, do not. */
const MECHANICAL_CONSTRAINT_CLASSES = [
	...["AnimationConstraint", "BallSocketConstraint", "HingeConstraint", "PlaneConstraint", "RigidConstraint"],
	...["RodConstraint", "RopeConstraint", "SlidingBallConstraint", "SpringConstraint", "TorsionSpringConstraint"],
	"UniversalConstraint",
] as const;
const CONNECTIVITY_PROPERTIES = new Set(["Anchored", "Enabled", "Part0", "Part1", "Attachment0", "Attachment1"]);
const NO_MECHANISMS: Mechanism[] = [];

/** Returns the two parts that `joint` connects, or nil if it is inactive. */
function getConnectedParts(joint: Node): [Node, Node] | undefined {
	const getPart = (index: number): Node | undefined =>
		joint.isA("Constraint")
			? joint.readProperty<Node | undefined>(`Attachment${index}`)?.parent
			: joint.readProperty<Node | undefined>(`Part${index}`);
	const [first, second] = [getPart(0), getPart(1)];
	if (first?.isA("BasePart") !== true || second?.isA("BasePart") !== true) return undefined;
	return joint.readProperty("Enabled") === false ? undefined : [first, second];
}

/** The joints of each unanchored part, with the part at their other end. */
type EdgesByPart = Map<Node, Array<[joint: Node, otherPart: Node]>>;

function isRigid(joint: Node): boolean {
	return !joint.isA("Constraint") || joint.isA("RigidConstraint") || joint.isA("AnimationConstraint");
}

/** Returns the parts and joints that `firstPart` reaches through unanchored parts and joints that satisfy `follows`. */
function findConnectedNodes(firstPart: Node, edges: EdgesByPart, follows: (joint: Node) => boolean): Node[] {
	const nodes = [firstPart];
	const visited = new Set(nodes);
	for (let index = 0; index < nodes.size(); index++) {
		for (const edge of edges.get(nodes[index]) ?? []) {
			if (!follows(edge[0])) continue;
			for (const node of edge) {
				if (!visited.has(node)) nodes.push(node);
				visited.add(node);
			}
		}
	}
	return nodes;
}

function createMechanism(firstPart: Node, edges: EdgesByPart): Mechanism {
	const members = findConnectedNodes(firstPart, edges, () => true).sort((a, b) => a.id < b.id);
	const mechanism: Mechanism = { members, groundedParts: [], freeAssemblies: [] };
	const visited = new Set<Node>();
	for (const member of members) {
		if (!edges.has(member) || visited.has(member)) continue;
		const parts = findConnectedNodes(member, edges, isRigid).filter((node) => node.isA("BasePart"));
		const unanchoredParts = parts.filter((part) => edges.has(part));
		for (const part of unanchoredParts) visited.add(part);
		if (unanchoredParts.size() === parts.size()) mechanism.freeAssemblies.push(parts);
		else for (const part of unanchoredParts) mechanism.groundedParts.push(part);
	}
	return mechanism;
}

class MechanismIndex implements WorldObserver {
	private readonly joints = new Set<Node>();
	/** Nil if it must be rebuilt. */
	private mechanismsByMember?: Map<Node, Mechanism[]>;
	private isObserving = false;

	updateJoint(joint: Node): void {
		if (joint.isDescendantOf(joint.world.getService("Workspace"))) this.joints.add(joint);
		else if (!this.joints.delete(joint)) return;
		this.mechanismsByMember = undefined;
	}

	propertyChanged(_: Node, name: string): void {
		if (CONNECTIVITY_PROPERTIES.has(name)) this.mechanismsByMember = undefined;
	}

	getMechanisms(member: Node): Mechanism[] {
		if (!this.isObserving) member.world.observers.push(this);
		this.isObserving = true;
		return (this.mechanismsByMember ??= this.buildIndex()).get(member) ?? NO_MECHANISMS;
	}

	private buildIndex(): Map<Node, Mechanism[]> {
		const edgesByUnanchoredPart: EdgesByPart = new Map();
		for (const joint of this.joints) {
			const parts: Node[] = getConnectedParts(joint) ?? [];
			parts.forEach((part, index) => {
				if (part.readProperty<boolean>("Anchored")) return;
				if (!edgesByUnanchoredPart.has(part)) edgesByUnanchoredPart.set(part, []);
				edgesByUnanchoredPart.get(part)!.push([joint, parts[1 - index]]);
			});
		}
		const mechanismsByMember = new Map<Node, Mechanism[]>();
		for (const [firstPart] of edgesByUnanchoredPart) {
			if (mechanismsByMember.has(firstPart)) continue;
			const mechanism = createMechanism(firstPart, edgesByUnanchoredPart);
			for (const member of mechanism.members) {
				if (!mechanismsByMember.has(member)) mechanismsByMember.set(member, []);
				mechanismsByMember.get(member)!.push(mechanism);
			}
		}
		return mechanismsByMember;
	}
}

function createMechanismIndex(): MechanismIndex {
	return new MechanismIndex();
}

/** Returns the mechanisms that the server's part or joint `member` belongs to. Only an anchored part can have several. */
export function getMechanisms(member: Node): Mechanism[] {
	return member.world.getState(createMechanismIndex).getMechanisms(member);
}

for (const className of ["JointInstance", "WeldConstraint", ...MECHANICAL_CONSTRAINT_CLASSES] as const) {
	registerBehaviour(className, {
		onAncestryChanged: (joint) => {
			if (joint.world.side === "server") joint.world.getState(createMechanismIndex).updateJoint(joint);
		},
	});
}
