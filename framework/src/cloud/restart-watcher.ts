// Tells the features that save state for a replacement server when Roblox restarts this one.
import { getServerTime } from "../core/clock";
import { spawnDetached } from "../core/spawn-detached";
import { isShuttingDown, runToCompletion } from "./shutdown";

/** "Notice" repeats from the restart notice on. It is followed once by "Restart", or by "Shutdown" if there is no replacement. */
export type RestartPhase = "Notice" | "Restart" | "Shutdown";

/** How long a saved record outlives the restart. After that, the same access code may start an unrelated show. */
export const RESTART_RECORD_TTL_SECONDS = 300;
/** How far the events of one restart may be apart: players leave, BindToClose runs, and the replacement starts. */
export const RESTART_TOLERANCE_SECONDS = 5;
export const RESTART_WRITE_OPTIONS = { priority: 1, maxRetries: 4 };
const SAVE_INTERVAL_SECONDS = 1;
const CLOCK_TOLERANCE_SECONDS = 0.5;

let scheduledRestartTime: number | undefined;
let shutdownTime: number | undefined;

/** Returns the server time from which Roblox may restart this server, or nil without a notice. Requires `watchRestart`. */
export function findScheduledRestartTime(): number | undefined {
	return scheduledRestartTime;
}

/** Returns the scheduled restart time, or that of the shutdown if it is earlier or there was no notice. */
export function getRestartTime(): number {
	return math.min(scheduledRestartTime ?? math.huge, shutdownTime ?? math.huge);
}

/** Returns whether a player who left at `leftAt` may be on the way to the replacement. They can leave before BindToClose runs. */
export function mayHaveLeftForRestart(leftAt: number): boolean {
	if (scheduledRestartTime !== undefined) return leftAt >= getRestartTime() - CLOCK_TOLERANCE_SECONDS;
	return leftAt >= (shutdownTime ?? getServerTime()) - RESTART_TOLERANCE_SECONDS;
}

/**
 * Calls `save`, which may yield, in each phase. The replacement may start before this server shuts down, and a write may fail,
 * so saving begins at the notice. The last call may overlap the one before it.
 */
export function watchRestart(save: (phase: RestartPhase) => void, onNotice?: (restartTime: number) => void): void {
	let isSaving = false;
	spawnDetached(() => {
		game.ServerRestartScheduled.Connect((time) => {
			scheduledRestartTime = time.UnixTimestampMillis / 1000;
			onNotice?.(scheduledRestartTime);
			if (isSaving) return;
			isSaving = true;
			for (; !isShuttingDown(); task.wait(SAVE_INTERVAL_SECONDS)) save("Notice");
		});
		// BindToClose throws if the server is shutting down already.
		pcall(() =>
			game.BindToClose((reason) => {
				shutdownTime ??= getServerTime();
				const isRestart =
					reason === Enum.CloseReason.DeveloperUpdate ||
					reason === Enum.CloseReason.RobloxMaintenance ||
					(reason === Enum.CloseReason.ServerEmpty && shutdownTime >= (scheduledRestartTime ?? math.huge));
				runToCompletion(() => save(isRestart ? "Restart" : "Shutdown"));
			}),
		);
	});
}
