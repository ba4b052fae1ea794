// The client API of a playlist. Its controls yield until the server responds.
import { ReplicatedStorage } from "@rbxts/services";

import type { AssetId } from "../../../core/asset-id";
import { getServerTime } from "../../../core/clock";
import type { Outcome } from "../../../core/outcome";
import type { ReadonlySignal } from "../../../core/signal";
import { coerceSeconds, findName } from "../../../core/parsing";
import { FOLDER_NAME, findCurrentTrack, getPlaylistStatus } from "../snapshot";
import { checkBoolean } from "../arguments";
import { MusicAction, ActionResult, controlRemote } from "../remotes";
import type { MusicRefusal, PlaylistStatus, Track } from "../types";
import { silencedPlaylistNames } from "./gain";
import { PlaylistReceiver, getReceiver } from "./receiver";

export type MusicOutcome = Outcome<MusicRefusal, ActionResult>;

/** The time that the server is given to create its playlists, before a name is checked for a typo. */
const NAME_CHECK_DELAY_SECONDS = 5;

export const viewsByName = new Map<string, PlaylistView>();

export class PlaylistView {
	/**
	 * Client. Fires with the new track, or with nil when playback stops.
	 * @example
	 * Showrunner.Music.watch().onTrackChanged:Connect(function(track) print(track and track.title) end)
	 */
	readonly onTrackChanged: ReadonlySignal<[track: Track | undefined]>;
	/**
	 * Client. Fires when the state, the track, its title, the upcoming tracks or the votes change, and after a seek.
	 * @example
	 * local view = Showrunner.Music.watch()
	 * view.onChanged:Connect(function() print(view:getStatus().state) end)
	 */
	readonly onChanged: ReadonlySignal<[]>;
	private readonly receiver: PlaylistReceiver;

	constructor(
		/** The playlist's name. */
		readonly name: string,
	) {
		this.receiver = getReceiver(name);
		this.onTrackChanged = this.receiver.onTrackChanged;
		this.onChanged = this.receiver.onChanged;
	}

	/**
	 * Client. Returns the track that is playing or paused. Does not yield.
	 * @returns The track, or nil.
	 * @example
	 * local track = Showrunner.Music.watch():current()
	 * print(track and track.title)
	 */
	current(): Track | undefined {
		return findCurrentTrack(this.receiver.snapshot, getServerTime())?.track;
	}

	/**
	 * Client. Returns the playlist's status. Does not yield, and is cheap enough to call on every frame.
	 * @returns The state, the current track and position, the upcoming tracks and the votes.
	 * @example
	 * print(Showrunner.Music.watch():getStatus().progress)
	 */
	getStatus(): PlaylistStatus {
		return getPlaylistStatus(this.receiver.snapshot, getServerTime());
	}

	/**
	 * Client. Sets whether the local player hears this playlist, for example only in one room. Does not yield.
	 * @param isAudible False silences the playlist on this client. The initial value is true.
	 * @example
	 * Showrunner.Music.watch():setAudible(false)
	 */
	setAudible(isAudible: boolean): void {
		if (checkBoolean(isAudible, "The argument of setAudible")) silencedPlaylistNames.delete(this.name);
		else silencedPlaylistNames.add(this.name);
	}

	/**
	 * Client. Skips to the next track. Requires permission. Yields.
	 * @returns A success, or a failure reason such as "NotPermitted" or "NotPlaying".
	 * @example
	 * print(Showrunner.Music.watch():skip().ok)
	 */
	skip(): MusicOutcome {
		return this.sendAction({ action: "skip" });
	}

	/**
	 * Client. Returns to the previous track. Requires permission. Yields.
	 * @returns A success, or a failure reason such as "NotPermitted" or "NoPrevious".
	 * @example
	 * print(Showrunner.Music.watch():previous().ok)
	 */
	previous(): MusicOutcome {
		return this.sendAction({ action: "previous" });
	}

	/**
	 * Client. Pauses playback for all players. Requires permission. Yields.
	 * @returns A success, or a failure reason such as "NotPermitted" or "NotPlaying".
	 * @example
	 * print(Showrunner.Music.watch():pause().ok)
	 */
	pause(): MusicOutcome {
		return this.sendAction({ action: "pause" });
	}

	/**
	 * Client. Resumes playback after a pause. Requires permission. Yields.
	 * @returns A success, or a failure reason such as "NotPermitted" or "NotPlaying".
	 * @example
	 * print(Showrunner.Music.watch():resume().ok)
	 */
	resume(): MusicOutcome {
		return this.sendAction({ action: "resume" });
	}

	/**
	 * Client. Sets the playback position within the current track. Requires permission. Yields.
	 * @param seconds The position from the start of the track.
	 * @returns A success, or a failure reason such as "NotPermitted" or "OutOfRange".
	 * @example
	 * print(Showrunner.Music.watch():seek(30).ok)
	 */
	seek(seconds: number): MusicOutcome {
		return this.sendAction({ action: "seek", seconds: coerceSeconds(seconds) });
	}

	/**
	 * Client. Queues a track. Requires permission, unless the playlist has the option `requests`. Yields.
	 * @param query An asset id, or the title of a track in the playlist.
	 * @returns The queued `track`, or a failure reason such as "NotFound" or "TooManyRequests".
	 * @example
	 * local outcome = Showrunner.Music.watch():request("Doors open")
	 * print(if outcome.ok then outcome.track.title else outcome.reason)
	 */
	request(query: AssetId): MusicOutcome {
		return this.sendAction({ action: "request", query });
	}

	/**
	 * Client. Votes to skip the current track. The playlist must have the option `voteSkip`. Yields.
	 * @returns Whether the track was `skipped`, or a failure reason such as "AlreadyVoted".
	 * @example
	 * print(Showrunner.Music.watch():voteSkip().ok)
	 */
	voteSkip(): MusicOutcome {
		return this.sendAction({
			action: "voteskip",
			playbackId: findCurrentTrack(this.receiver.snapshot, getServerTime())?.playbackId,
		});
	}

	private sendAction(request: MusicAction): MusicOutcome {
		return controlRemote.call({ playlist: this.name, request });
	}
}

/** A missing playlist is reported as stopped, so a misspelled name would otherwise fail silently. */
function warnAboutMisspelledName(name: string): void {
	const playlistNames = (ReplicatedStorage.FindFirstChild(FOLDER_NAME)?.GetChildren() ?? []).map(({ Name }) => Name);
	const suggestion = findName(name, playlistNames);
	if (suggestion !== undefined && suggestion !== name)
		warn(`Music.watch found no playlist "${name}". Did you mean "${suggestion}"?`);
}

export function getView(name: string): PlaylistView {
	if (!viewsByName.has(name)) {
		viewsByName.set(name, new PlaylistView(name));
		task.delay(NAME_CHECK_DELAY_SECONDS, warnAboutMisspelledName, name);
	}
	return viewsByName.get(name)!;
}
