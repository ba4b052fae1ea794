// Captures what a server sends: the structure of a subtree, and the replicated state of one instance.
import { NIL_SENTINEL, SavedProperties } from "../instances/saved-properties";
import type { Node, PropertyInfo, World } from "../object-model";
import { getAttributesWithinLimits, hasServerAuthority } from "./server-authority";

/** The structure of a subtree at the time of a reparent. Later reparents in the same frame replicate separately. */
export interface Subtree {
	/** In preorder, so the root is first. */
	nodes: Node[];
	/** Lacks the root if its parent is nil. */
	parentByNode: Map<Node, Node>;
}

/** The state of an instance at the time that the server sent it. */
export interface NodeSnapshot {
	original: Node;
	parentId: number;
	name: string;
	savedProperties: SavedProperties;
	values: Map<string, unknown>;
	/** The server's target of each reference property. */
	references?: Map<string, Node>;
	attributes?: Map<string, unknown>;
	tags?: string[];
	/** Applies the state that is not stored in properties to the replica. */
	restoreState?: (replica: Node) => void;
}

/** By class name: captures a server node's non-property state for a client that receives the node later. */
export const stateCapturersByClass = new Map<string, (original: Node) => NodeSnapshot["restoreState"]>();

export function withholdsNotReplicated(world: World): boolean {
	return world.context.switches.notReplicated === "withheld";
}

/** Returns whether the server's value of `property` is never sent to clients. */
export function isServerOnly(world: World, property: PropertyInfo | undefined): boolean {
	return (
		property !== undefined &&
		(property.isLocal === true || (property.isNotReplicated === true && withholdsNotReplicated(world)))
	);
}

export function captureSubtree(root: Node): Subtree {
	const nodes = root.getDescendants([root]);
	const parentByNode = new Map<Node, Node>();
	for (const node of nodes) parentByNode.set(node, node.parent!);
	return { nodes, parentByNode };
}

export function captureSnapshot(node: Node, parent: Node): NodeSnapshot {
	const { classInfo, name, savedProperties, tags, world } = node;
	const snapshot: NodeSnapshot = {
		original: node,
		parentId: parent.id,
		name,
		savedProperties,
		tags,
		values: new Map(),
	};
	snapshot.restoreState = stateCapturersByClass.get(classInfo.name)?.(node);
	if (node.attributes !== undefined)
		snapshot.attributes = hasServerAuthority(world)
			? getAttributesWithinLimits(node)
			: table.clone(node.attributes);
	for (const [key, value] of node.values) {
		const property = classInfo.properties.get(key);
		if (isServerOnly(world, property)) continue;
		if (property?.datatype !== "Ref") snapshot.values.set(key, value);
		else if (value !== NIL_SENTINEL) (snapshot.references ??= new Map()).set(key, value as Node);
	}
	// Otherwise the client would read a service's saved settings from the shared place file.
	if (classInfo.isService && withholdsNotReplicated(world))
		for (const [key, property] of classInfo.properties)
			if (property.isNotReplicated === true) snapshot.values.set(key, classInfo.defaults.get(key));
	return snapshot;
}
