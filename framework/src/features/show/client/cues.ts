// Fires the cues that the server replicates, on the shared clock.
import { HttpService, ReplicatedStorage } from "@rbxts/services";

import { getServerTime } from "../../../core/clock";
import { spawnDetached } from "../../../core/spawn-detached";
import { LiveCue, CUE_LIST_NAME, scheduleCues } from "../cues";

let isWatching = false;
let isGameListening = false;

/** Returns whether a script has connected to Show.onCue on this client. */
export function hasGameListener(): boolean {
	return isGameListening;
}

/** Call it when a script connects to Show.onCue. */
export function watchReplicatedCues(): void {
	isGameListening = true;
	// A player who teleported from another server may already have received earlier cues there.
	startWatchingCues(getServerTime());
}

/** Ignores the cues that are due before the server time `listeningSince`. Only the first call has an effect. */
export function startWatchingCues(listeningSince: number): void {
	if (isWatching) return;
	isWatching = true;
	spawnDetached(() => {
		// The server creates this value with its first cue, which may never come. No caller waits for this thread.
		const cueListValue = ReplicatedStorage.WaitForChild(CUE_LIST_NAME, math.huge) as StringValue;
		const scheduleListedCues = (): void => {
			if (cueListValue.Value !== "")
				scheduleCues(HttpService.JSONDecode(cueListValue.Value) as LiveCue[], listeningSince);
		};
		cueListValue.Changed.Connect(scheduleListedCues);
		scheduleListedCues();
	});
}
