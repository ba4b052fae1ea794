// Tags, and each world's index of the tagged instances that are in its DataModel.
import { pack } from "../host/varargs";
import type { Node, World } from "../object-model";
import { toInstance } from "./proxy";

export function createTagIndex(): Map<string, Set<Node>> {
	return new Map();
}

/** Some scripts call GetTagged in every frame. */
function createSortedNodeCache(): Map<string, Node[]> {
	return new Map();
}

/** Returns a new array, in order of creation. */
export function getTaggedNodes(world: World, tag: string): Node[] {
	const cache = world.getState(createSortedNodeCache);
	const nodes =
		cache.get(tag) ?? [...(world.getState(createTagIndex).get(tag) ?? new Set<Node>())].sort((a, b) => a.id < b.id);
	cache.set(tag, nodes);
	return table.clone(nodes);
}

/** Adds `node` to the index of `tag`, or removes it. */
export function updateTagIndex(node: Node, tag: string, isTagged: boolean): void {
	const index = node.world.getState(createTagIndex);
	const nodesWithTag = index.get(tag) ?? new Set();
	index.set(tag, nodesWithTag);
	node.world.getState(createSortedNodeCache).delete(tag);
	if (isTagged) nodesWithTag.add(node);
	else nodesWithTag.delete(node);
}

/** Holds the tags for which TagAdded is the latest event. */
function createUsedTags(): Set<string> {
	return new Set();
}

/** Fires TagAdded for the first use of `tag`, or TagRemoved after its last. Both are deferred in either signal mode. */
function fireTagUsageEvent(service: Node, tag: string): void {
	const { world } = service;
	const usedTags = world.getState(createUsedTags);
	const isUsed = next(world.getState(createTagIndex).get(tag)!)[0] !== undefined;
	if (isUsed === usedTags.has(tag)) return;
	if (isUsed) usedTags.add(tag);
	else usedTags.delete(tag);
	const eventName = isUsed ? "TagAdded" : "TagRemoved";
	if (service.hasListeners(eventName)) world.scheduler.defer(service, () => service.fireEvent(eventName, pack(tag)));
}

/** Updates the index of `tag`, and fires CollectionService's signal for it. */
export function notifyTagChanged(node: Node, tag: string, isTagged: boolean): void {
	updateTagIndex(node, tag, isTagged);
	const service = node.world.getService("CollectionService");
	fireTagUsageEvent(service, tag);
	const eventName = `${isTagged ? "Added" : "Removed"}:${tag}`;
	if (service.hasListeners(eventName)) service.fireEvent(eventName, pack(toInstance(node)));
}

/** Returns the tags of `node` in alphabetical order. */
export function getTags(node: Node): string[] {
	return [...(node.tags ?? [])].sort();
}

export function hasTag(node: Node, tag: string): boolean {
	return node.tags?.includes(tag) === true;
}

export function setTag(node: Node, tag: string, isTagged: boolean): void {
	if (tag === "" || hasTag(node, tag) === isTagged) return;
	// The array is copied on write, so that clones of an instance can share it.
	node.tags = isTagged ? [...(node.tags ?? []), tag] : node.tags!.filter((other) => other !== tag);
	for (const observer of node.world.observers) observer.tagChanged?.(node, tag);
	if (node.isInGame) notifyTagChanged(node, tag, isTagged);
}
