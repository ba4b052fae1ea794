// The global `Instance`.
import { throwError } from "../host/errors";
import { withPackedArgs } from "../host/varargs";
import { getDefaultName } from "../instances/default-names";
import { checkChildDepth } from "../instances/depth";
import { findNode, toInstance } from "../instances/proxy";
import { getClassInfo, isKnownClass } from "../instances/reflection";
import { copyNode, createNode } from "../instances/tree";
import type { World } from "../object-model";
import { checkArgument } from "./library-arguments";

function checkCreatable(world: World, className: string): void {
	if (className === "Player" && !world.isEditor)
		throwError("The current thread cannot create 'Player' (lacking capability WritePlayer)");
	if (!isKnownClass(className) || !getClassInfo(className).isCreatable)
		throwError(`Unable to create an Instance of type "${className}"`);
}

export function createInstanceLibrary(world: World): object {
	return table.freeze({
		new: withPackedArgs((args) => {
			const className = checkArgument(args, 1, "string", "new");
			checkCreatable(world, className);
			const parent = args[2] === undefined ? undefined : findNode(checkArgument(args, 2, "Instance", "new"));
			checkChildDepth(parent);
			return toInstance(createNode(world, className, getDefaultName(className), parent));
		}),
		fromExisting: withPackedArgs((args) => {
			const original = findNode(checkArgument(args, 1, "Instance", "fromExisting"))!;
			checkCreatable(world, original.classInfo.name);
			return toInstance(copyNode(original));
		}),
	});
}
