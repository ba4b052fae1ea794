// Recognizes Showrunner by the table that its module returns, which is the same in every release and install layout.
import type { Node, World } from "../object-model";
import { getModuleResult } from "../runtime/scripts";

function isModuleScript(node: Node): boolean {
	return node.isA("ModuleScript");
}

/** Returns the outermost ModuleScripts in ReplicatedStorage that have submodules. Each may be a package's entry module. */
export function findPackageModules(world: World): Node[] {
	return world
		.getService("ReplicatedStorage")
		.getDescendants()
		.filter(
			(node) =>
				isModuleScript(node) &&
				node.children.some(isModuleScript) &&
				node.findAncestor(isModuleScript) === undefined,
		);
}

/** Returns whether `value` is Showrunner's public API. It uses `rawget`, so no metamethod of another table runs. */
export function isFrameworkApi(value: unknown): value is { Sequencer: Record<string, unknown> } {
	const sequencer = typeIs(value, "table") ? rawget(value, "Sequencer") : undefined;
	return typeIs(sequencer, "table") && typeIs(rawget(sequencer, "createSchema"), "function");
}

/** Returns whether a script of the place has required `module`, and received Showrunner's public API. */
export function isLoadedFramework(module: Node): boolean {
	return isFrameworkApi(getModuleResult(module));
}
