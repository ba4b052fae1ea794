// Fires the events and lifecycle hooks of a reparent, in the order recorded in Studio.
import { pack } from "../host/varargs";
import type { Node } from "../object-model";
import { toInstance, toOptionalInstance } from "./proxy";
import { notifyTagChanged } from "./tags";

type DescendantEventName = "DescendantAdded" | "DescendantRemoving";

function hasRemovalHook(node: Node): boolean {
	for (const hooks of node.classInfo.lifecycleHooks) if (hooks.onDescendantRemoving !== undefined) return true;
	return false;
}

/** Returns the nodes from `firstAncestor` upwards that observe `eventName`, except those that also contain `otherParent`. */
function findObservingAncestors(
	firstAncestor: Node | undefined,
	otherParent: Node | undefined,
	eventName: DescendantEventName,
): Node[] {
	const ancestors: Node[] = [];
	for (let ancestor = firstAncestor; ancestor !== undefined; ancestor = ancestor.parent) {
		const hasListeners = ancestor.signals !== undefined && ancestor.hasListeners(eventName);
		if (!hasListeners && (eventName === "DescendantAdded" || !hasRemovalHook(ancestor))) continue;
		if (ancestor === otherParent || otherParent?.isDescendantOf(ancestor) === true) break;
		ancestors.push(ancestor);
	}
	return ancestors;
}

function notifyAncestors(
	node: Node,
	ancestors: Node[],
	eventName: DescendantEventName,
	firesTagSignals: boolean,
): void {
	const isAdded = eventName === "DescendantAdded";
	for (const ancestor of ancestors) {
		if (ancestor.signals !== undefined && ancestor.hasListeners(eventName))
			ancestor.fireEvent(eventName, pack(toInstance(node)));
		if (!isAdded)
			for (const hooks of ancestor.classInfo.lifecycleHooks) hooks.onDescendantRemoving?.(ancestor, node);
	}
	if (firesTagSignals && node.tags !== undefined && node.isInGame)
		for (const tag of node.tags) notifyTagChanged(node, tag, isAdded);
	if (node.children[0] === undefined) return;
	// A handler may remove children.
	for (const child of table.clone(node.children))
		if (child.parent === node) notifyAncestors(child, ancestors, eventName, firesTagSignals);
}

function isTagged(node: Node): boolean {
	return node.tags !== undefined;
}

/**
 * Fires `eventName` for each node of `subtree`, parents first, on `parent` and its ancestors. Each node's tag signals follow if
 * it enters or leaves the DataModel. Returns false if no handler can have run.
 */
export function fireDescendantEvents(
	eventName: DescendantEventName,
	subtree: Node[],
	parent: Node | undefined,
	otherParent: Node | undefined,
): boolean {
	if (parent === undefined) return false;
	const ancestors = findObservingAncestors(parent, otherParent, eventName);
	const firesTagSignals = parent.isInGame && otherParent?.isInGame !== true;
	if (ancestors[0] === undefined && !(firesTagSignals && subtree.some(isTagged))) return false;
	notifyAncestors(subtree[0], ancestors, eventName, firesTagSignals);
	return true;
}

export function fireChildEvent(eventName: "ChildAdded" | "ChildRemoved", parent: Node | undefined, child: Node): void {
	if (parent === undefined) return;
	if (parent.signals !== undefined && parent.hasListeners(eventName))
		parent.fireEvent(eventName, pack(toInstance(child)));
	for (const hooks of parent.classInfo.lifecycleHooks)
		(eventName === "ChildAdded" ? hooks.onChildAdded : hooks.onChildRemoved)?.(parent, child);
}

/** Fires AncestryChanged on `node` and its descendants, children before their parent. `root` has been reparented. */
export function fireAncestryChanged(node: Node, root: Node): void {
	if (node.children[0] !== undefined)
		for (const child of table.clone(node.children)) fireAncestryChanged(child, root);
	const { lifecycleHooks } = node.classInfo;
	for (const hooks of lifecycleHooks) hooks.beforeAncestrySignal?.(node, root);
	if (node.signals !== undefined && node.hasListeners("AncestryChanged"))
		node.fireEvent("AncestryChanged", pack(toInstance(root), toOptionalInstance(root.parent)));
	for (const hooks of lifecycleHooks) hooks.afterAncestrySignal?.(node, root);
}
