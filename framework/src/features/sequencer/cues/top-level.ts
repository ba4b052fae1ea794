// Tracks which scene's module is running its top level. That happens before the scene starts, while another may be
// playing.
import { spawnDetached } from "../../../core/spawn-detached";

interface PendingRequire {
	scene: Instance;
	/** The module's full name, which `debug.info` reports as the source of its functions. */
	source: string;
}

let currentScene: Instance | undefined;
const pendingRequires = new Set<PendingRequire>();

/** Runs `requireModule` in a new thread. */
export function runTopLevel(scene: Instance, module: Instance, requireModule: () => void): void {
	const pendingRequire = { scene, source: module.GetFullName() };
	const outerScene = currentScene;
	pendingRequires.add(pendingRequire);
	currentScene = scene;
	spawnDetached(() => {
		requireModule();
		pendingRequires.delete(pendingRequire);
	});
	currentScene = outerScene;
}

/** Returns the scene whose module's top level is on the call stack, if any. */
export function findRequiringScene(): Instance | undefined {
	if (currentScene !== undefined || pendingRequires.isEmpty()) return currentScene;
	// Once the module has yielded, only the call stack identifies it.
	for (let level = 2; ; level++) {
		const [source] = debug.info(level, "s") as LuaTuple<[string?]>;
		if (source === undefined) return undefined;
		for (const pendingRequire of pendingRequires) if (pendingRequire.source === source) return pendingRequire.scene;
	}
}
