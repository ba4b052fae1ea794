// Changes to the instance tree.
import { getMapOrEmpty } from "../host/collections";
import { throwError } from "../host/errors";
import { pack } from "../host/varargs";
import type { Node, World } from "../object-model";
import { getDefaultName } from "./default-names";
import { InstanceNode } from "./instance-node";
import { toInstance } from "./proxy";
import { getClassInfo } from "./reflection";
import { updateTagIndex } from "./tags";
import { fireAncestryChanged, fireChildEvent, fireDescendantEvents } from "./tree-events";

function checkReparent(node: Node, parent: Node | undefined): void {
	if (node.isParentLocked) {
		if (node.isA("Terrain")) throwError("Cannot change Parent of type Terrain");
		throwError(
			`The Parent property of ${node.name} is locked, current parent: ${node.parent?.name ?? "NULL"}, new parent ${parent?.name ?? "NULL"}`,
		);
	}
	if (parent === undefined) return;
	if (parent === node) throwError(`Attempt to set ${node.getFullName()} as its own parent`);
	if (parent.isDescendantOf(node)) {
		throwError(
			`Attempt to set parent of ${node.getFullName()} to ${parent.getFullName()} would result in circular reference`,
		);
	}
	if (parent.world !== node.world)
		throwError(`${node.name} belongs to ${node.world.label}, and ${parent.name} to ${parent.world.label}`);
	for (const hooks of node.classInfo.lifecycleHooks) hooks.checkParent?.(parent);
}

function runInGameHooks(subtree: Node[]): void {
	for (const member of subtree) for (const hooks of member.classInfo.lifecycleHooks) hooks.onInGameChanged?.(member);
}

/** Resumes the threads that are waiting for `node` in WaitForChild. */
function resumeChildWaiters(node: Node): void {
	node.parent?.fireEvent(`Child:${node.name}`, pack(toInstance(node)));
}

export function setParent(node: Node, parent: Node | undefined): void {
	const previous = node.parent;
	if (previous === parent) return;
	checkReparent(node, parent);
	if (node.isReparenting) {
		const parentName = parent?.name ?? "NULL";
		return node.world.log(
			"warning",
			`Something unexpectedly tried to set the parent of ${node.name} to ${parentName} while trying to set the parent of ${node.name}. Current parent is ${previous?.name ?? "NULL"}.`,
		);
	}
	node.isReparenting = true;
	const isInGame = parent?.isInGame === true;
	const changesIsInGame = isInGame !== node.isInGame;
	let subtree = node.getDescendants([node]);
	if (previous !== undefined) {
		let hasRunHandlers = fireDescendantEvents("DescendantRemoving", subtree, previous, parent);
		for (const { onChildRemoving } of previous.classInfo.lifecycleHooks) {
			hasRunHandlers ||= onChildRemoving !== undefined;
			onChildRemoving?.(previous, node);
		}
		if (hasRunHandlers) subtree = node.getDescendants([node]);
	}

	previous?.children.remove(previous.children.indexOf(node));
	parent?.children.push(node);
	node.parent = parent;

	for (const member of subtree) {
		member.isInGame = isInGame;
		if (changesIsInGame && member.tags !== undefined)
			for (const tag of member.tags) updateTagIndex(member, tag, isInGame);
	}
	for (const observer of node.world.observers) observer.parentChanged?.(node, previous);
	for (const member of subtree)
		for (const hooks of member.classInfo.lifecycleHooks) hooks.onAncestryChanged?.(member, node);

	if (changesIsInGame && !isInGame) runInGameHooks(subtree);
	fireChildEvent("ChildRemoved", previous, node);
	fireDescendantEvents("DescendantAdded", subtree, parent, previous);
	if (changesIsInGame && isInGame) runInGameHooks(subtree);
	fireChildEvent("ChildAdded", parent, node);
	fireAncestryChanged(node, node);
	node.isReparenting = false;
	node.firePropertyChanged("Parent");
	if (parent?.signals !== undefined) resumeChildWaiters(node);
}

export function renameNode(node: Node, name: string): void {
	const previous = node.name;
	if (previous === name) return;
	node.name = name;
	for (const observer of node.world.observers) observer.propertyChanged?.(node, "Name", previous);
	node.firePropertyChanged("Name");
	resumeChildWaiters(node);
}

export function destroyNode(node: Node, destroysChildren = true): void {
	if (node.isDestroyed) return;
	if (node.isParentLocked)
		throwError(node.isA("Terrain") ? "Cannot Destroy() Terrain" : `The Parent property of ${node.name} is locked`);
	node.isDestroyed = true;
	node.fireEvent("Destroying");
	setParent(node, undefined);
	// setParent does nothing inside a handler of another reparent of this node. It then loses only its children and connections.
	node.isDestroyed = node.isParentLocked = node.parent === undefined;
	if (node.isDestroyed) for (const hooks of node.classInfo.lifecycleHooks) hooks.onDestroyed?.(node);
	if (destroysChildren) for (const child of table.clone(node.children)) destroyNode(child);
	for (const [, signal] of getMapOrEmpty(node.signals)) signal.removeAll();
}

/** Creates an instance on behalf of the engine, so the class need not be creatable. */
export function createNode(world: World, className: string, name = getDefaultName(className), parent?: Node): Node {
	const node = new InstanceNode(world, getClassInfo(className));
	node.name = name;
	setParent(node, parent);
	return node;
}

/** Attaches `child` without firing events. Use it only to build a tree that is not yet in the DataModel. */
export function attachChild(child: Node, parent: Node): void {
	child.parent = parent;
	parent.children.push(child);
}

/** Copies the properties, attributes and tags of `original`, but not its children. */
export function copyNode(original: Node): Node {
	const copy = new InstanceNode(original.world, original.classInfo);
	copy.name = original.name;
	copy.savedProperties = original.savedProperties;
	copy.values = table.clone(original.values);
	copy.attributes = original.attributes && table.clone(original.attributes);
	copy.tags = original.tags;
	for (const hooks of original.classInfo.lifecycleHooks) hooks.onCloned?.(copy, original);
	return copy;
}

export function cloneNode(root: Node): Node | undefined {
	const cloneByOriginal = new Map<unknown, Node>();
	function copyTree(original: Node): Node | undefined {
		if (!original.readProperty<boolean>("Archivable") || original.isA("Player")) return undefined;
		const copy = copyNode(original);
		cloneByOriginal.set(original, copy);
		for (const child of original.children.mapFiltered(copyTree)) attachChild(child, copy);
		return copy;
	}
	if (root.classInfo.isService || root === root.world.root) throwError(`${root.name} cannot be cloned`);
	if (root.isA("Terrain")) throwError("Cannot Clone() Terrain");
	const result = copyTree(root);
	for (const [, copy] of cloneByOriginal) {
		for (const name of copy.classInfo.referenceProperties) {
			const clonedTarget = cloneByOriginal.get(copy.values.get(name));
			if (clonedTarget !== undefined) copy.values.set(name, clonedTarget);
		}
	}
	return result;
}
