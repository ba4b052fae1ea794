// Graceful server shutdown. All BindToClose callbacks, including those bound during shutdown, share one timeout.
import { createCloseCallbacks } from "../classes/core/data-model";
import { pack } from "../host/varargs";
import type { World } from "../object-model";
import { createThreadOwner } from "../runtime/scheduler";

const SHUTDOWN_TIMEOUT_SECONDS = 30;
/** Remaining players are disconnected after this delay, so that a callback that waits for them to leave can finish. */
const PLAYER_DISCONNECT_DELAY_SECONDS = 25;

interface ShutdownOptions {
	reason: Enum.CloseReason;
	disconnectPlayers: () => void;
	stopServer: () => void;
}

export function shutDownWorld(world: World, { reason, disconnectPlayers, stopServer }: ShutdownOptions): void {
	const { scheduler } = world;
	let runningCount = 0;

	function stopIfDone(): void {
		if (runningCount === 0) disconnectPlayers();
		// A PlayerRemoving handler may have bound another callback.
		if (runningCount === 0) stopServer();
	}

	function onCallbackFinished(): void {
		runningCount--;
		scheduler.runAfter(0, stopIfDone);
	}

	function startCallback(callback: Callback): void {
		runningCount++;
		const thread = scheduler.createThread(() => {
			callback(reason);
			onCallbackFinished();
		}, createThreadOwner());
		scheduler.onFailure(thread, onCallbackFinished);
		scheduler.defer(thread, () => scheduler.resume(thread, pack()));
	}

	if (world.context.switches.playersLeave === "before") disconnectPlayers();
	const callbacks = world.getState(createCloseCallbacks);
	callbacks.startCallback = startCallback;
	for (const callback of callbacks.boundCallbacks) startCallback(callback);
	scheduler.runDeferred();
	world.root.fireEvent("Close");
	scheduler.runDeferred();
	stopIfDone();
	scheduler.runAfter(PLAYER_DISCONNECT_DELAY_SECONDS, disconnectPlayers);
	scheduler.runAfter(SHUTDOWN_TIMEOUT_SECONDS, stopServer);
}
