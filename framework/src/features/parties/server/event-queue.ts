// Queues events until an operation is complete, so a handler sees consistent state and can start another operation.
import type { FireableSignal } from "../../../core/signal";
import { events } from "../events";
import type { PartyOutcome } from "../types";
import type { PartyState } from "./state";

let queuedEvents: Array<() => void> = [];
let isFlushSuspended = false;

export function queueEvent<Args extends unknown[]>(signal: FireableSignal<Args>, ...args: Args): void {
	queuedEvents.push(() => signal.Fire(...args));
}

function flushEvents(): void {
	if (isFlushSuspended) return;
	isFlushSuspended = true;
	while (!queuedEvents.isEmpty()) {
		const batch = queuedEvents;
		queuedEvents = [];
		for (const fireEvent of batch) fireEvent();
	}
	isFlushSuspended = false;
}

/** Ends an operation: queues `onChanged`, and fires the queued events in order. */
export function commitChanges(party: PartyState): PartyOutcome {
	queueEvent(events.onChanged, party.handle);
	flushEvents();
	return { ok: true };
}

/** Runs several operations, and fires their events only after the last one. `callback` must not yield. */
export function runAtomically<T>(callback: () => T): T {
	const wasFlushSuspended = isFlushSuspended;
	isFlushSuspended = true;
	const [succeeded, result] = pcall(callback);
	isFlushSuspended = wasFlushSuspended;
	flushEvents();
	return succeeded ? result : error(result, 0);
}
