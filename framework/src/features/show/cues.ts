// Schedules live cues on a server or a client, and fires each one once.
import { onFrame, getServerTime } from "../../core/clock";
import { copyPlainData } from "../../core/plain-data";
import { createSignal } from "../../core/signal";

export interface LiveCue {
	id: string;
	/** The server time at which the cue fires. */
	at: number;
	name: string;
	data?: unknown;
}

export type CueDelivery = "Guaranteed" | "BestEffort";

export const ANNOUNCEMENT_CUE_NAME = "Announcement";
export const MAX_ANNOUNCEMENT_LENGTH = 200;
/** A cue expires this long after it was due. Until then it stays in the command log, and fires on arrival. */
export const MAX_CUE_DELAY_SECONDS = 60;
/** The servers of a larger fleet cannot all poll the store before a cue expires. See `getMinPollInterval`. */
export const MAX_GUARANTEED_SERVER_COUNT = 30_000;
/** The StringValue in ReplicatedStorage that holds, as JSON, the cues that clients may still have to fire. */
export const CUE_LIST_NAME = "ShowrunnerCues";

export const cueFired = createSignal<[name: string, data: unknown]>();

/** Deduplicates cues. An entry is kept for as long as its cue could be accepted again. */
const fireTimesByCueId = new Map<string, number>();
/** Sorted by `at`. */
let pendingCues: LiveCue[] = [];
let stopFrameListener: (() => void) | undefined;

/** Returns whether a cue reaches every server of the channel even during a messaging outage. */
export function getCueDelivery(estimatedServerCount = 0): CueDelivery {
	return estimatedServerCount > MAX_GUARANTEED_SERVER_COUNT ? "BestEffort" : "Guaranteed";
}

function fireDueCues(now: number): void {
	while (pendingCues[0] !== undefined && pendingCues[0].at <= now) {
		const { at, name, data } = pendingCues.shift()!;
		// Handlers get a copy, because the server may still be broadcasting the original.
		if (now - at <= MAX_CUE_DELAY_SECONDS) cueFired.Fire(name, copyPlainData(data, "A cue's data"));
	}
	if (!pendingCues.isEmpty()) return;
	stopFrameListener?.();
	stopFrameListener = undefined;
}

/** Schedules and returns the cues that are new, not too late, and not due before `listeningSince`. */
export function scheduleCues(cues: readonly LiveCue[], listeningSince: number): LiveCue[] {
	const earliestFireTime = getServerTime() - MAX_CUE_DELAY_SECONDS;
	for (const [id, at] of fireTimesByCueId)
		if (at < earliestFireTime - MAX_CUE_DELAY_SECONDS) fireTimesByCueId.delete(id);
	const newCues = cues.filter(
		({ id, at }) => at >= math.max(listeningSince, earliestFireTime) && !fireTimesByCueId.has(id),
	);
	if (newCues.isEmpty()) return newCues;
	for (const { id, at } of newCues) fireTimesByCueId.set(id, at);
	pendingCues = [...pendingCues, ...newCues].sort((a, b) => a.at < b.at);
	stopFrameListener ??= onFrame(fireDueCues);
	return newCues;
}
