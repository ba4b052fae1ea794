import type { AssetId } from "../../core/asset-id";
import type { Outcome } from "../../core/outcome";
import type { Permissions } from "../../net/permissions";

export interface TrackOptions {
	/** The audio's asset id. Required. */
	id: AssetId;
	/** The title, up to 400 bytes. Defaults to the asset's name, which the server looks up. */
	title?: string;
	/** The length in seconds. Defaults to the length that the server measures. */
	length?: number;
	/** The Sound's volume, from 0 to 10. Defaults to 0.5. */
	volume?: number;
}

/** An array of tracks, or a folder of IntValues, StringValues or Sounds that may change during playback. */
export type TrackSource = ReadonlyArray<AssetId | TrackOptions> | Instance;
export type RepeatMode = "Off" | "One" | "All";
export type MusicCommand = "skip" | "previous" | "pause" | "resume" | "seek" | "request" | "voteskip" | "song";

export interface SongRequestOptions {
	/** The maximum number of queued requests for each player. Defaults to 2. */
	perPlayer?: number;
	/** The maximum length of a requested track, in seconds. Defaults to 600. */
	maxLength?: number;
	/** Whether to reject audio that is not in the playlist. Defaults to false. */
	listedOnly?: boolean;
}

export interface PlaylistOptions {
	/** One word by which clients and chat commands identify the playlist. Defaults to "Music", then "Music2" and so on. */
	name?: string;
	/** Up to 2,000 tracks, or a folder of songs. Defaults to `ServerStorage.Songs`. */
	tracks?: TrackSource;
	/** Whether each round plays in a random order. Defaults to false. */
	shuffle?: boolean;
	/** Whether to repeat nothing, the current track or all tracks. Defaults to "All". */
	repeatMode?: RepeatMode;
	/** Seconds of silence between tracks. Defaults to 0. */
	gap?: number;
	/** Seconds by which tracks overlap. It cannot be combined with `gap`. Defaults to 0. */
	crossfade?: number;
	/** A number from 0 to 10, which multiplies each track's volume. Defaults to 1. */
	volume?: number;
	/** The fraction of the volume that remains while a scene's audio plays. Defaults to 0.1. */
	underScenes?: number;
	/** The part or attachment that emits the sound. Defaults to nil, for non-positional audio. */
	emitter?: BasePart | Attachment;
	/** Whether every server plays the same position, by the wall clock. Each track needs a `length`. Defaults to false. */
	synced?: boolean;
	/** The seconds for which a track of unknown length plays. Defaults to 180. */
	fallbackLength?: number;
	/** Seconds after which a track that has not loaded is skipped, from 1 to 60. Defaults to 15. */
	loadTimeout?: number;
	/** Audio that is never played and cannot be requested. Defaults to none. */
	blacklist?: readonly AssetId[];
	/** Who may skip, go back, pause, resume, seek and request. Defaults to nobody. In Studio, everyone may. */
	permissions?: Permissions;
	/** True or a table of limits allows every player to request tracks. Defaults to false. */
	requests?: SongRequestOptions | boolean;
	/** The fraction of the players, from 0.01 to 1, whose votes skip a track. Defaults to nil, which disables voting. */
	voteSkip?: number;
	/** True enables all chat commands, and an array enables those in it. Defaults to false. */
	commands?: boolean | readonly MusicCommand[];
}

export interface Track {
	/** The asset id, or nil for audio that is built into Roblox. */
	readonly id?: number;
	/** The value for a Sound's `SoundId`. */
	readonly soundId: string;
	/** The title as plain text. It has the form "Track 123" until its lookup has finished. */
	readonly title: string;
	/** The playing time in seconds. */
	readonly length: number;
	/** The user id of the player who requested the track, or nil. */
	readonly requestedBy?: number;
}

export type PlaylistState =
	/** The playlist has not been started, was stopped, or has ended. */
	| "Stopped"
	/** The playlist is started, but has no playable track. */
	| "Waiting"
	/** A track, or the gap after it, is playing. */
	| "Playing"
	/** The current track is paused. */
	| "Paused";

export interface PlaylistStatus {
	/** The playback state. */
	state: PlaylistState;
	/** The track that is playing or paused, or nil. */
	track?: Track;
	/** The playback position in seconds. */
	position: number;
	/** The position as a fraction of the track's length, from 0 to 1. */
	progress: number;
	/** Up to five upcoming tracks. */
	upNext: readonly Track[];
	/** The number of votes to skip the current track. */
	votes: number;
	/** The number of votes that skips a track, or nil without the option `voteSkip`. */
	votesNeeded?: number;
}

/** Why skip, previous, pause, resume or seek failed. */
export type TransportRefusal =
	/** No track is playing or paused. */
	| "NotPlaying"
	/** The history has no earlier track. */
	| "NoPrevious"
	/** The position is outside the current track. */
	| "OutOfRange"
	/** The playlist is synced, so it cannot be controlled. */
	| "Synced";

/** Why a track request failed. */
export type SongRequestRefusal =
	/** The query is neither a track of the playlist nor, unless `listedOnly` is set, an asset id. */
	| "NotFound"
	/** The asset is not audio. */
	| "NotAudio"
	/** The audio is on the playlist's blacklist. */
	| "Blacklisted"
	/** The audio does not load. */
	| "Unplayable"
	/** The server could not measure the audio's length. */
	| "UnknownLength"
	/** The audio is longer than `maxLength`. */
	| "TooLong"
	/** The audio is playing or queued already. */
	| "AlreadyQueued"
	/** The player has `perPlayer` requests in the queue. */
	| "TooManyRequests"
	/** The queue has 50 requests. */
	| "QueueFull"
	/** The player exceeded a rate limit. */
	| "TooFast"
	/** The playlist does not exist, or was destroyed. */
	| "Unavailable"
	/** The playlist is synced, so it accepts no requests. */
	| "Synced";

/** Why a skip vote failed. */
export type VoteRefusal =
	/** The playlist does not have the option `voteSkip`. */
	| "Disabled"
	/** No track is playing or paused. */
	| "NotPlaying"
	/** The player has voted on this track already. */
	| "AlreadyVoted"
	/** The track that the vote was for is no longer current. */
	| "TrackChanged"
	/** The player has left the server. */
	| "Left";

/** Why a client's call failed. */
export type MusicRefusal =
	| TransportRefusal
	| SongRequestRefusal
	| VoteRefusal
	/** The playlist's `permissions` do not include the player. */
	| "NotPermitted"
	/** An argument has the wrong type or size. */
	| "Malformed";

export type TransportOutcome = Outcome<TransportRefusal>;
export type SongRequestOutcome = Outcome<
	SongRequestRefusal,
	{
		/** The track that was queued. */
		track: Track;
	}
>;
export type VoteOutcome = Outcome<
	VoteRefusal,
	{
		/** Whether this vote reached the threshold, and skipped the track. */
		skipped: boolean;
	}
>;
