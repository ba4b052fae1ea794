// Streaming units: the instances in Workspace that stream in and out, each with its descendants that are not units.
import type { Node, World } from "../object-model";
import { getMechanisms } from "./mechanisms";

export function getStreamingMode(node: Node): string | undefined {
	return node.isA("Model") && node.parent !== node.world.root
		? node.readProperty<EnumItem>("ModelStreamingMode").Name
		: undefined;
}

/** Returns whether `node` is a model that streams with all of its descendants. */
export function isAtomicModel(node: Node): boolean {
	const mode = getStreamingMode(node);
	return mode === "Atomic" || mode === "Persistent" || mode === "PersistentPerPlayer";
}

export function isStreamedPart(node: Node): boolean {
	return node.isA("BasePart") && !node.isA("Terrain");
}

export function containsPart(node: Node): boolean {
	return node.children.some((child) => isStreamedPart(child) || containsPart(child));
}

export function readWorkspaceSetting(server: World, name: string): string | undefined {
	return server.getService("Workspace").readProperty<EnumItem | undefined>(name)?.Name;
}

/**
 * A unit is a part, an atomic model, or a joint of a mechanism whose parent is a part. With `streamsModels`, which is
 * ModelStreamingBehavior.Improved, so is any model with a part. An atomic model contains no units.
 */
export function isStreamingUnit(node: Node, streamsModels: boolean): boolean {
	let isCandidate: boolean;
	if (node.isA("Model")) isCandidate = isAtomicModel(node) || (streamsModels && containsPart(node));
	else
		isCandidate = isStreamedPart(node) || (node.parent?.isA("BasePart") === true && !getMechanisms(node).isEmpty());
	return (
		isCandidate &&
		node.isDescendantOf(node.world.getService("Workspace")) &&
		node.findAncestor(isAtomicModel) === undefined
	);
}

/** Holds the players passed to AddPersistentPlayer. */
export function createPersistentPlayers(): Set<Node> {
	return new Set();
}

export function isPersistentForPlayer(node: Node, player: Node): boolean {
	const mode = getStreamingMode(node);
	return (
		mode === "Persistent" || (mode === "PersistentPerPlayer" && node.getState(createPersistentPlayers).has(player))
	);
}
