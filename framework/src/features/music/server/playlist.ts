// The server API of a playlist. Server scripts need no permission.
import { AssetId, checkAssetId } from "../../../core/asset-id";
import { getServerTime } from "../../../core/clock";
import { throwInvalidArgument, throwUsageError } from "../../../core/errors";
import type { ReadonlySignal } from "../../../core/signal";
import { coerceSeconds } from "../../../core/parsing";
import { getPlaylistStatus } from "../snapshot";
import { checkNumberInRange, checkBoolean, MAX_VOLUME } from "../arguments";
import type {
	PlaylistOptions,
	PlaylistStatus,
	RepeatMode,
	SongRequestOutcome,
	Track,
	TrackSource,
	TransportOutcome,
	VoteOutcome,
} from "../types";
import { updateChatCommands } from "./chat-commands";
import { checkRepeatMode, parsePlaylistOptions } from "./settings";
import type { PlaylistRunner } from "./playlist-runner";
import * as transport from "./transport";
import { PlaylistEntry, unregisterPlaylist, registerPlaylist } from "./playlist-registry";

function checkUserId(player: unknown, methodName: string): number {
	if (typeIs(player, "Instance") && player.IsA("Player")) return player.UserId;
	return throwInvalidArgument(`The first argument of playlist:${methodName}`, "a Player", player);
}

export class Playlist {
	/** The name by which clients and chat commands identify the playlist. */
	readonly name: string;
	/**
	 * Fires with the new track, or with nil when playback stops.
	 * @example
	 * local playlist = Showrunner.Music.createPlaylist({ tracks = { 1001, 1002 } })
	 * playlist.onTrackChanged:Connect(function(track) print(track and track.title) end)
	 */
	readonly onTrackChanged: ReadonlySignal<[track: Track | undefined]>;
	private readonly entry: PlaylistEntry;

	constructor(options: PlaylistOptions) {
		const settings = parsePlaylistOptions(options);
		this.entry = registerPlaylist(settings.name, settings);
		this.name = this.entry.name;
		this.onTrackChanged = this.entry.runner.onTrackChanged;
		updateChatCommands();
	}

	/**
	 * Starts playback, or resumes it after a pause.
	 * @example
	 * local playlist = Showrunner.Music.createPlaylist({ tracks = { 1001, 1002 } })
	 * playlist:play()
	 */
	play(): void {
		Playlist.updateRunner(this, "play", (runner) => {
			runner.isStarted = true;
			runner.playback.resume(getServerTime());
		});
	}

	/**
	 * Stops playback. A later `play` starts with the next track.
	 * @example
	 * local playlist = Showrunner.Music.createPlaylist({ tracks = { 1001, 1002 } })
	 * playlist:play()
	 * playlist:stop()
	 */
	stop(): void {
		Playlist.updateRunner(this, "stop", (runner) => (runner.isStarted = false));
	}

	/**
	 * Skips to the next track. A paused playlist stays paused.
	 * @returns A success, or the reason "NotPlaying" or "Synced".
	 * @example
	 * local playlist = Showrunner.Music.createPlaylist({ tracks = { 1001, 1002 } })
	 * playlist:play()
	 * playlist:skip()
	 */
	skip(): TransportOutcome {
		return transport.skipTrack(Playlist.getRunner(this, "skip"));
	}

	/**
	 * Returns to the previous track. The current track is then the next one.
	 * @returns A success, or the reason "NotPlaying", "NoPrevious" or "Synced".
	 * @example
	 * local playlist = Showrunner.Music.createPlaylist({ tracks = { 1001, 1002 } })
	 * playlist:play()
	 * playlist:skip()
	 * playlist:previous()
	 */
	previous(): TransportOutcome {
		return transport.playPreviousTrack(Playlist.getRunner(this, "previous"));
	}

	/**
	 * Pauses playback for all players.
	 * @returns A success, or the reason "NotPlaying" or "Synced".
	 * @example
	 * local playlist = Showrunner.Music.createPlaylist({ tracks = { 1001, 1002 } })
	 * playlist:play()
	 * playlist:pause()
	 */
	pause(): TransportOutcome {
		return transport.pausePlayback(Playlist.getRunner(this, "pause"));
	}

	/**
	 * Resumes playback after a pause.
	 * @returns A success, or the reason "NotPlaying" or "Synced".
	 * @example
	 * local playlist = Showrunner.Music.createPlaylist({ tracks = { 1001, 1002 } })
	 * playlist:play()
	 * playlist:pause()
	 * playlist:resume()
	 */
	resume(): TransportOutcome {
		return transport.resumePlayback(Playlist.getRunner(this, "resume"));
	}

	/**
	 * Sets the playback position within the current track.
	 * @param seconds The position from the start of the track.
	 * @returns A success, or the reason "NotPlaying", "OutOfRange" or "Synced".
	 * @example
	 * local playlist = Showrunner.Music.createPlaylist({ tracks = { 1001, 1002 } })
	 * playlist:play()
	 * playlist:seek(30)
	 */
	seek(seconds: number): TransportOutcome {
		const runner = Playlist.getRunner(this, "seek");
		const positionSeconds = coerceSeconds(seconds);
		if (!typeIs(positionSeconds, "number"))
			throwInvalidArgument("The argument of playlist:seek", "a number of seconds", seconds);
		return transport.seekPlayback(runner, positionSeconds);
	}

	/**
	 * Returns the track that is playing or paused.
	 * @returns The track, or nil.
	 * @example
	 * local playlist = Showrunner.Music.createPlaylist({ tracks = { 1001, 1002 } })
	 * playlist:play()
	 * local track = playlist:current()
	 * print(track and track.title)
	 */
	current(): Track | undefined {
		return getPlaylistStatus(Playlist.getRunner(this, "current").getSnapshot(), getServerTime()).track;
	}

	/**
	 * Returns the playlist's status.
	 * @returns The state, the current track and position, the upcoming tracks and the votes.
	 * @example
	 * local playlist = Showrunner.Music.createPlaylist({ tracks = { 1001, 1002 } })
	 * print(playlist:getStatus().state)
	 */
	getStatus(): PlaylistStatus {
		return getPlaylistStatus(Playlist.getRunner(this, "getStatus").getSnapshot(), getServerTime());
	}

	/**
	 * Queues a track on behalf of a player. Yields while the audio is validated.
	 * @param player The player against whose limits the request counts.
	 * @param query An asset id, or the title of a track in the playlist.
	 * @returns The queued `track`, or a failure reason such as "NotFound" or "TooManyRequests".
	 * @example
	 * local playlist = Showrunner.Music.createPlaylist({ tracks = { 1001, 1002 } })
	 * print(playlist:request(player, 1002).ok)
	 */
	request(player: Player, query: AssetId): SongRequestOutcome {
		Playlist.getRunner(this, "request");
		const userId = checkUserId(player, "request");
		if (!typeIs(query, "string") && !typeIs(query, "number"))
			throwInvalidArgument("The query of playlist:request", "an asset id or a title", query);
		return this.entry.requests.addRequest(userId, query);
	}

	/**
	 * Casts a player's vote to skip the current track. The playlist must have the option `voteSkip`.
	 * @param player The voter.
	 * @returns Whether the track was `skipped`, or a failure reason such as "AlreadyVoted".
	 * @example
	 * local playlist = Showrunner.Music.createPlaylist({ tracks = { 1001, 1002 }, voteSkip = 0.5 })
	 * playlist:play()
	 * playlist:voteSkip(player)
	 */
	voteSkip(player: Player): VoteOutcome {
		Playlist.getRunner(this, "voteSkip");
		const userId = checkUserId(player, "voteSkip");
		return player.Parent === undefined ? { ok: false, reason: "Left" } : this.entry.votes.castSkipVote(userId);
	}

	/**
	 * Replaces the tracks. The current track continues to its end.
	 * @param tracks An array of tracks, or a folder of songs.
	 * @example
	 * local playlist = Showrunner.Music.createPlaylist({ tracks = { 1001, 1002 } })
	 * playlist:setTracks({ 1003, { id = 1004, title = "Encore" } })
	 */
	setTracks(tracks: TrackSource): void {
		Playlist.updateRunner(this, "setTracks", (runner) => runner.setTracks(tracks));
	}

	/**
	 * Enables or disables shuffling, including for the rest of the current round.
	 * @param isShuffled True to shuffle.
	 * @example
	 * local playlist = Showrunner.Music.createPlaylist({ tracks = { 1001, 1002 } })
	 * playlist:setShuffle(true)
	 */
	setShuffle(isShuffled: boolean): void {
		Playlist.updateRunner(this, "setShuffle", ({ settings, queue }) => {
			settings.shuffle = checkBoolean(isShuffled, "The argument of playlist:setShuffle");
			queue.rotation.setShuffled(settings.shuffle);
		});
	}

	/**
	 * Sets the repeat mode. Throws for a synced playlist, which always repeats.
	 * @param mode "Off", "One" or "All".
	 * @example
	 * local playlist = Showrunner.Music.createPlaylist({ tracks = { 1001, 1002 } })
	 * playlist:setRepeatMode("One")
	 */
	setRepeatMode(mode: RepeatMode): void {
		Playlist.updateRunner(this, "setRepeatMode", ({ settings }) => {
			if (settings.synced)
				throwUsageError(
					"InvalidState",
					"playlist:setRepeatMode was called on a synced playlist, which always repeats. Call playlist:stop, or create it without the option synced.",
				);
			settings.repeatMode = checkRepeatMode(mode, "The argument of playlist:setRepeatMode");
		});
	}

	/**
	 * Sets the playlist's volume for all players.
	 * @param volume A number from 0 to 10, which multiplies each track's volume.
	 * @example
	 * local playlist = Showrunner.Music.createPlaylist({ tracks = { 1001, 1002 } })
	 * playlist:setVolume(0.5)
	 */
	setVolume(volume: number): void {
		Playlist.updateRunner(this, "setVolume", ({ settings }) => {
			settings.volume = checkNumberInRange(volume, 0, MAX_VOLUME, "The argument of playlist:setVolume");
		});
	}

	/**
	 * Adds audio to the blacklist, or removes it. Blacklisted audio stops immediately, and its requests are removed.
	 * @param id The audio's asset id.
	 * @param isBlacklisted True to add the audio, false to remove it.
	 * @example
	 * local playlist = Showrunner.Music.createPlaylist({ tracks = { 1001, 1002 } })
	 * playlist:setBlacklisted(1002, true)
	 */
	setBlacklisted(id: AssetId, isBlacklisted: boolean): void {
		Playlist.updateRunner(this, "setBlacklisted", ({ settings }) => {
			const soundId = checkAssetId(id, "The id of playlist:setBlacklisted");
			if (checkBoolean(isBlacklisted, "The second argument of playlist:setBlacklisted"))
				settings.blacklist.add(soundId);
			else settings.blacklist.delete(soundId);
		});
	}

	/**
	 * Stops the playlist permanently, and frees its name. Its other methods throw afterwards.
	 * @example
	 * local playlist = Showrunner.Music.createPlaylist({ tracks = { 1001, 1002 } })
	 * playlist:destroy()
	 */
	destroy(): void {
		if (this instanceof Playlist && this.entry.runner.isClosed) return;
		Playlist.getRunner(this, "destroy");
		unregisterPlaylist(this.entry);
		updateChatCommands();
	}

	private static readonly getRunner = (playlist: unknown, methodName: string): PlaylistRunner => {
		if (!(playlist instanceof Playlist))
			throwUsageError(
				"InvalidCall",
				`playlist.${methodName} was called with a dot. Use a colon: playlist:${methodName}().`,
			);
		const { runner } = playlist.entry;
		if (runner.isClosed)
			throwUsageError(
				"InvalidState",
				`playlist:${methodName} was called after the playlist was destroyed. Create a new one.`,
			);
		return runner;
	};

	private static readonly updateRunner = (
		playlist: unknown,
		methodName: string,
		applyChange: (runner: PlaylistRunner) => void,
	): void => {
		const runner = Playlist.getRunner(playlist, methodName);
		runner.getSnapshot();
		applyChange(runner);
		runner.refresh();
	};
}
