import type { Node } from "../object-model";

/** Stores a value that is not nil and notifies the world's observers, but fires no signal and runs no property hook. */
export function writeSilently(node: Node, name: string, value: defined): boolean {
	const previous = node.readProperty(name);
	if (previous === value) return false;
	node.values.set(name, value);
	for (const observer of node.world.observers) observer.propertyChanged?.(node, name, previous);
	return true;
}
