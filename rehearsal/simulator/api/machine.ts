// The parts of the scenario API that servers, clients and Studio share.
import { getMapOrEmpty } from "../host/collections";
import { createLoadedTracks } from "../classes/media/animation";
import { runSource } from "../classes/core/scripts";
import { fromLune } from "../datatypes/from-lune";
import { throwError } from "../host/errors";
import { PackedValues } from "../host/varargs";
import { createNode } from "../instances/tree";
import type { World } from "../object-model";
import { createVirtualMachine, VirtualMachine } from "../runtime/scripts";

export interface ResourceCounts {
	connections: number;
	threads: number;
	instances: number;
	animationTracks: number;
	/** Connections to RunService's per-frame events. */
	frameConnections: number;
}

export interface ProfileResult {
	/** ModuleScripts run so far. */
	modules: number;
	/** The longest time, in seconds, that scripts and tweens took in one frame since the previous profile. */
	longestFrame: number;
}

/** Code that the scenario has run since the last frame counts as one more frame. */
export function collectProfile(world: World): ProfileResult {
	const longestFrame = math.max(world.longestFrameSeconds, world.scheduler.busySeconds);
	world.longestFrameSeconds = world.scheduler.busySeconds = 0;
	return { modules: world.moduleCount, longestFrame };
}

/** Counts the resources that accumulate when a script leaks. */
export function countResources(world: World): ResourceCounts {
	// Services are created on first access, so they are not counted as leaks.
	const instances = world.root.getDescendants().filter((node) => node.parent !== world.root);
	let animationTracks = 0;
	for (const node of instances) if (node.isA("Animator")) animationTracks += node.getState(createLoadedTracks).size();
	let frameConnections = 0;
	for (const [, signal] of getMapOrEmpty(world.getService("RunService").signals))
		frameConnections += signal.countListeners();
	const threads = world.scheduler.countThreads();
	return {
		connections: world.connectionCount,
		threads,
		instances: instances.size(),
		animationTracks,
		frameConnections,
	};
}

function createCommandBarVm(): VirtualMachine {
	return createVirtualMachine();
}

/** Returns a function that runs the source code `args[1]` as a script, passing it the remaining arguments. */
export function prepareScript(world: World, args: PackedValues, isCommand = false): () => void {
	const source = args[1];
	if (!typeIs(source, "string"))
		throwError("run expects Luau source code as a string. Call it with a colon: server:run(source).");
	const scriptArgs: PackedValues = { n: args.n - 1 };
	for (const index of $range(2, args.n)) scriptArgs[index - 1] = fromLune(args[index]);
	return () => {
		const node = createNode(world, world.side === "server" ? "Script" : "LocalScript", "RehearsalScript");
		node.values.set("Source", source);
		runSource(node, scriptArgs, isCommand ? world.getState(createCommandBarVm) : undefined);
	};
}
