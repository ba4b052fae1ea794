// The messages that a channel's servers exchange. A state message tells its receiver whether it has missed anything.
import { t } from "@rbxts/t";

import type { ChannelState } from "./command-log";
import type { CueFragment } from "./cue-fragments";
import type { FleetEstimate } from "./membership-sample";

/** Requests a report for the audience statistics from each server whose rank is at most `rankThreshold`. */
export interface StatsRequest {
	id: string;
	/** The server that collects the reports. */
	replyToJobId: string;
	rankThreshold: number;
}

export interface StateMessage extends ChannelState {
	/** `MESSAGE_FORMAT_VERSION`. The key is short because a message's size is limited. */
	v: number;
	senderRank: number;
	/** Set if the latest command was issued on the sender. */
	isOrigin?: boolean;
	/** The server time at which the latest command or cue that the sender knows of takes effect. */
	latestAt: number;
	/** The same, for cues only. */
	latestCueAt: number;
	/** `revision` and `latestCueAt` cover every command that was stored before this server time. */
	syncedAt: number;
	/** The number of directions before any were omitted to fit the size limit. */
	directionCount: number;
	/** As many as fit. */
	cues?: readonly CueFragment[];
	estimate?: FleetEstimate;
	/** Set on an extra copy of a new direction. It has no cues, so it costs no token and does not count as a repeat. */
	isRedundantCopy?: boolean;
}

export const MESSAGE_FORMAT_VERSION = 1;
/** The topic on which servers send their reports to the collecting server. */
export const STATS_REPORT_TOPIC = "Showrunner.AudienceStats";

export const isStateMessage: t.check<StateMessage> = t.interface({
	v: t.literal(MESSAGE_FORMAT_VERSION),
	revision: t.number,
	directions: t.array(
		t.interface({ at: t.number, jumpCount: t.number, scope: t.interface({ id: t.number, index: t.number }) }),
	),
	directionCount: t.number,
	cues: t.optional(t.array(t.interface({ id: t.string, at: t.number, name: t.string }))),
	senderRank: t.number,
	latestAt: t.number,
	latestCueAt: t.number,
	syncedAt: t.number,
	estimate: t.optional(
		t.interface({
			estimatedAt: t.number,
			serverCount: t.number,
			rankThreshold: t.number,
			relayRanks: t.array(t.number),
		}),
	),
});

export const isStatsRequestMessage = t.interface({
	v: t.literal(MESSAGE_FORMAT_VERSION),
	statsRequest: t.interface({ id: t.string, replyToJobId: t.string, rankThreshold: t.number }),
});
