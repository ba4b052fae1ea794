// Fills each state message up to the size limit. The cues that have been broadcast least often get the space first.
import { getJsonSize } from "../../../../core/plain-data";
import type { StoredCue } from "./command-log";
import { CueFragment, splitCue } from "./cue-fragments";
import type { StateMessage } from "./messages";

interface FragmentEntry {
	fragment: CueFragment;
	broadcastCount: number;
}

/** Roblox allows "1 kB" without specifying how it is measured. */
const MAX_MESSAGE_BYTES = 940;

function sortByBroadcastCount(entries: FragmentEntry[]): FragmentEntry[] {
	return entries.sort((a, b) =>
		a.broadcastCount === b.broadcastCount ? a.fragment.at < b.fragment.at : a.broadcastCount < b.broadcastCount,
	);
}

export class MessagePacker {
	private readonly entriesByCue = new WeakMap<StoredCue, FragmentEntry[]>();
	private isCueTurn = false;

	/** Returns whether each of `cues` has been packed completely at least once. */
	hasPackedAll(cues: readonly StoredCue[]): boolean {
		return this.getEntries(cues).every(({ broadcastCount }) => broadcastCount > 0);
	}

	/**
	 * Returns `fullMessage` with as much as fits, in this order: the last direction, one of `activeCues`, earlier directions,
	 * the other `activeCues`, the fleet estimate, and `olderCues`. If the first two do not fit together, they alternate.
	 */
	packMessage(
		fullMessage: StateMessage,
		activeCues: readonly StoredCue[] = [],
		olderCues: readonly StoredCue[] = [],
	): StateMessage {
		const { directions, estimate } = fullMessage;
		let message: StateMessage = { ...fullMessage, directions: [], cues: [] };
		message.estimate = undefined;
		const addIfFits = (fields: Partial<StateMessage>): boolean => {
			const candidate = { ...message, ...fields };
			const fits = getJsonSize(candidate) <= MAX_MESSAGE_BYTES;
			if (fits) message = candidate;
			return fits;
		};
		const addFragment = (entry: FragmentEntry | undefined): void => {
			if (entry === undefined || message.cues!.includes(entry.fragment)) return;
			if (addIfFits({ cues: [...message.cues!, entry.fragment] })) entry.broadcastCount++;
		};
		const activeEntries = sortByBroadcastCount(this.getEntries(activeCues));
		this.isCueTurn = !this.isCueTurn;
		if (this.isCueTurn || activeEntries[0]?.broadcastCount === 0) addFragment(activeEntries[0]);
		// An omitted direction is superseded within seconds, so a server that misses it soon converges.
		for (const index of $range(directions.size() - 1, 0, -1)) {
			if (!addIfFits({ directions: [directions[index], ...message.directions] })) break;
			addFragment(activeEntries[0]);
		}
		activeEntries.forEach(addFragment);
		addIfFits({ estimate });
		sortByBroadcastCount(this.getEntries(olderCues)).forEach(addFragment);
		return message;
	}

	private getEntries(cues: readonly StoredCue[]): FragmentEntry[] {
		const entries: FragmentEntry[] = [];
		for (const cue of cues) {
			const cueEntries =
				this.entriesByCue.get(cue) ?? splitCue(cue).map((fragment) => ({ fragment, broadcastCount: 0 }));
			this.entriesByCue.set(cue, cueEntries);
			for (const entry of cueEntries) entries.push(entry);
		}
		return entries;
	}
}
