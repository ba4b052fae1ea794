// Roblox ends a script's threads and connections when the script is destroyed. The framework's threads must outlive their
// caller, which may be a script inside the scene environment that is being destroyed.

let pendingTask: (() => void) | undefined;

/** Each idle thread creates its successor, so all of them belong to this module and one is always available. */
function runPendingTask(): void {
	const callback = pendingTask!;
	pendingTask = undefined;
	idleThread = coroutine.create(runPendingTask);
	callback();
}

let idleThread = coroutine.create(runPendingTask);

/** Like `task.spawn`, but the thread belongs to the framework. */
export function spawnDetached(callback: () => void): void {
	pendingTask = callback;
	task.spawn(idleThread);
}

/** Roblox drops a deferred call that ends a chain of 80. The remainder is left for the game's own calls and events. */
const MAX_DEFER_DEPTH = 40;

/** The length of the chain of `deferDetached` calls that led to the running callback. */
let deferDepth = 0;

/** Like `task.defer`, but the thread belongs to the framework, and a long chain of calls continues in the next frame. */
export function deferDetached(callback: () => void): void {
	const depth = deferDepth + 1;
	const runAtDepth = (callbackDepth: number): void => {
		deferDepth = callbackDepth;
		task.spawn(callback);
		deferDepth = 0;
	};
	spawnDetached(() => (depth <= MAX_DEFER_DEPTH ? task.defer(runAtDepth, depth) : task.delay(0, runAtDepth, 0)));
}
