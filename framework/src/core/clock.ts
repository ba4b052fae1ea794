// The server-synchronized clock, and the framework's only Heartbeat connection.
import { RunService, Workspace } from "@rbxts/services";

import { spawnDetached } from "./spawn-detached";
import { logError } from "./logger";

type FrameListener = (now: number) => void;

// Copied on every change, so that a listener may subscribe or unsubscribe during a frame.
let listeners: readonly FrameListener[] = [];
let connection: RBXScriptConnection | undefined;
let frameTime: number | undefined;

/** Returns Unix seconds on the server's clock, or a client's estimate of them. */
export function getServerTime(): number {
	return Workspace.GetServerTimeNow();
}

/** `entries` is sorted by `at`. Returns the entry that is active at `now`, and all later ones. */
export function dropSupersededEntries<T extends { at: number }>(entries: readonly T[], now: number): T[] {
	return entries.filter((_, index) => (entries[index + 1]?.at ?? math.huge) > now);
}

/** Returns the seconds since this frame's listeners received their time, or 0 outside a listener. */
export function getFrameElapsedSeconds(): number {
	return frameTime === undefined ? 0 : getServerTime() - frameTime;
}

function dispatchFrame(): void {
	const now = getServerTime();
	frameTime = now;
	for (const listener of listeners) {
		const [succeeded, errorMessage] = pcall(listener, now);
		if (!succeeded) logError(`Showrunner had an internal error, and continues. Please report it: ${errorMessage}`);
	}
	frameTime = undefined;
}

/** Calls `listener` on every Heartbeat. It must not yield. Returns a function that unsubscribes it. */
export function onFrame(listener: FrameListener): () => void {
	listeners = [...listeners, listener];
	if (connection === undefined) spawnDetached(() => (connection = RunService.Heartbeat.Connect(dispatchFrame)));
	return () => {
		listeners = listeners.filter((other) => other !== listener);
		if (!listeners.isEmpty()) return;
		connection?.Disconnect();
		connection = undefined;
	};
}

/**
 * Calls `findValue` once per frame until it returns a value. Returns that value, or nil on timeout. Use it only for
 * engine state that has no event; for the framework's own state, use `Condition` or `Future`.
 */
export function pollUntil<T>(timeoutSeconds: number, findValue: () => T | undefined): T | undefined {
	let value = findValue();
	for (let elapsedSeconds = 0; value === undefined && elapsedSeconds < timeoutSeconds; value = findValue())
		elapsedSeconds += task.wait();
	return value;
}
