// Finds the corresponding instance on another machine. Names are not unique, so the instance's saved data is also compared.
import type { Node, World } from "../../simulator/object-model";

interface ChildIndex {
	/** Children by their data in the place file, then by `getGroupKey`. */
	groups: Map<object, Map<string, Node[]>>;
	indexesInGroup: Map<Node, number>;
}

/** Creates a cache of each parent's child index. An entry is invalidated when the children change. */
function createChildIndexCache(world: World): Map<Node, ChildIndex> {
	const cache = new Map<Node, ChildIndex>();
	world.observers.push({
		parentChanged(node, previousParent) {
			if (previousParent !== undefined) cache.delete(previousParent);
			if (node.parent !== undefined) cache.delete(node.parent);
		},
		propertyChanged(node, name) {
			if (name === "Name" && node.parent !== undefined) cache.delete(node.parent);
		},
	});
	return cache;
}

/** Local and replicated instances appear in any relative order, so they are grouped separately. */
function getGroupKey({ name, originId }: Node): string {
	return `${originId === undefined ? "local" : "replicated"} ${name}`;
}

function getChildIndex(parent: Node): ChildIndex {
	const cache = parent.world.getState(createChildIndexCache);
	const cachedIndex = cache.get(parent);
	if (cachedIndex !== undefined) return cachedIndex;
	const childIndex: ChildIndex = { groups: new Map(), indexesInGroup: new Map() };
	for (const child of parent.children) {
		const groupsByKey = childIndex.groups.get(child.savedProperties) ?? new Map<string, Node[]>();
		const group = groupsByKey.get(getGroupKey(child)) ?? [];
		childIndex.groups.set(child.savedProperties, groupsByKey.set(getGroupKey(child), group));
		childIndex.indexesInGroup.set(child, group.push(child) - 1);
	}
	cache.set(parent, childIndex);
	return childIndex;
}

function getCharacter(player: Node | undefined): Node | undefined {
	return player?.readProperty<Node | undefined>("Character");
}

/** The local player and character correspond to the other client's. Other players have no counterpart. */
export function findCounterpart(node: Node, otherWorld: World): Node | undefined {
	const { world, parent } = node;
	if (parent === undefined) return node === world.root ? otherWorld.root : undefined;
	if (node.isA("Player")) return node === world.localPlayer ? otherWorld.localPlayer : undefined;
	const owningPlayer = node.isA("Model") ? world.getService("Players").findChild(node.name) : undefined;
	if (owningPlayer !== undefined && getCharacter(owningPlayer) === node)
		return owningPlayer === world.localPlayer ? getCharacter(otherWorld.localPlayer) : undefined;

	const otherParent = findCounterpart(parent, otherWorld);
	if (otherParent === undefined) return undefined;
	if (parent === world.root) return otherWorld.findService(node.classInfo.name);
	const { groups, indexesInGroup } = getChildIndex(parent);
	const otherGroup = getChildIndex(otherParent).groups.get(node.savedProperties)?.get(getGroupKey(node));
	// If the sibling counts differ, the correspondence is ambiguous.
	return otherGroup?.size() === groups.get(node.savedProperties)!.get(getGroupKey(node))!.size()
		? otherGroup[indexesInGroup.get(node)!]
		: undefined;
}
