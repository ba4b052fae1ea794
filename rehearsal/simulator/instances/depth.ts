// Limits the depth of the instance trees that scripts build. The engine's own operations add only a few levels.
import { checkNestingDepth } from "../host/nesting";
import type { Node } from "../object-model";

/** Returns 1 for a node without children. */
function getSubtreeHeight(node: Node): number {
	let maxChildHeight = 0;
	for (const child of node.children) maxChildHeight = math.max(maxChildHeight, getSubtreeHeight(child));
	return maxChildHeight + 1;
}

/** Throws if the tree would be too deep with `child`, or else a new instance, under `parent`. A service has the depth 1. */
export function checkChildDepth(parent: Node | undefined, child?: Node): void {
	if (parent === undefined) return;
	let depth = child === undefined ? 1 : getSubtreeHeight(child);
	for (
		let ancestor: Node | undefined = parent;
		ancestor && ancestor !== parent.world.root;
		ancestor = ancestor.parent
	) {
		// A circular reference has its own error.
		if (ancestor === child) return;
		depth++;
	}
	checkNestingDepth(depth, "instances");
}
