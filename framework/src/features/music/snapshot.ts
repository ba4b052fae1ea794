// The playlist state that the server replicates to clients. It changes only on events, not with time. It includes the
// next track, so that a client can preload it and start it on time.
import { Players } from "@rbxts/services";

import type { PlaylistState, PlaylistStatus, Track } from "./types";

/** In ReplicatedStorage. Each playlist is one StringValue of JSON in it, so a client never sees a partial update. */
export const FOLDER_NAME = "ShowrunnerMusic";
/** The ObjectValue that refers to the emitter. It is a child of the playlist's StringValue. */
export const EMITTER_NAME = "Emitter";
export const DEFAULT_PLAYLIST_NAME = "Music";

export interface ScheduledTrack {
	playbackId: number;
	track: Track;
	startsAt: number;
	fadeInSeconds: number;
	fadeOutSeconds: number;
	volume: number;
}

export interface PlaylistSnapshot {
	state: PlaylistState;
	/** The previous, current and next track, in that order. Any of them can be absent. */
	scheduledTracks: ScheduledTrack[];
	/** The `playbackId` of the track that was current when the snapshot was written. */
	playbackId?: number;
	/** The server time at which playback was paused. */
	pausedAt?: number;
	upNext: Track[];
	votes: number;
	voteSkip?: number;
	underScenes: number;
	loadTimeout: number;
	hasEmitter: boolean;
}

export const STOPPED_SNAPSHOT: PlaylistSnapshot = {
	state: "Stopped",
	scheduledTracks: [],
	upNext: [],
	votes: 0,
	underScenes: 1,
	loadTimeout: math.huge,
	hasEmitter: false,
};

export function getRequiredVoteCount(playerFraction: number): number {
	// The epsilon absorbs floating-point error: 0.7 * 10 is slightly above 7.
	return math.max(1, math.ceil(playerFraction * Players.GetPlayers().size() - 1e-9));
}

/** Returns the last track that has started. It remains current during the gap after it. */
export function findCurrentTrack(
	{ scheduledTracks, playbackId, pausedAt }: PlaylistSnapshot,
	now: number,
): ScheduledTrack | undefined {
	let currentTrack: ScheduledTrack | undefined;
	for (const scheduledTrack of scheduledTracks)
		if (scheduledTrack.playbackId === playbackId || scheduledTrack.startsAt <= (pausedAt ?? now))
			currentTrack = scheduledTrack;
	return currentTrack;
}

export function getPlaylistStatus(snapshot: PlaylistSnapshot, now: number): PlaylistStatus {
	const { state, pausedAt, upNext, votes, voteSkip } = snapshot;
	const current = findCurrentTrack(snapshot, now);
	const position =
		current === undefined ? 0 : math.clamp((pausedAt ?? now) - current.startsAt, 0, current.track.length);
	// A client advances to the next track before the server's next snapshot arrives.
	const hasAdvanced = current?.playbackId !== snapshot.playbackId;
	return {
		state,
		track: current?.track,
		position,
		progress: current === undefined ? 0 : position / current.track.length,
		upNext: upNext.filter((_, index) => index > 0 || !hasAdvanced),
		votes: hasAdvanced ? 0 : votes,
		votesNeeded: voteSkip === undefined ? undefined : getRequiredVoteCount(voteSkip),
	};
}
