// One playlist's songs, combined with the cached information about their audio.
import { getAssetId, Song } from "../song";
import type { Track } from "../types";
import { getAudioInfo, startLengthLookup, startTitleLookup } from "./audio-cache";
import type { PlaylistSettings } from "./settings";
import { MIN_TRACK_SECONDS } from "./tracks";

/** Limits the downloads when every song of a long playlist is broken. */
const MAX_CONCURRENT_RETRY_COUNT = 4;

export class SongLibrary {
	songs: readonly Song[] = [];
	/** By sound id instead of `warnOnce`, because the title in the warning changes when its lookup finishes. */
	private readonly reportedSoundIds = new Set<string>();
	private hasReportedUnknownLength = false;

	constructor(private readonly settings: PlaylistSettings) {}

	readonly isAllowed = ({ soundId }: Song): boolean => !this.settings.blacklist.has(soundId);

	readonly isPlayable = (song: Song): boolean => this.isAllowed(song) && !getAudioInfo(song.soundId).isBroken;

	readonly resolveTrack = ({ soundId, title, length, requestedBy }: Song): Track => {
		const audioInfo = getAudioInfo(soundId);
		return {
			id: getAssetId(soundId),
			soundId,
			title: title ?? audioInfo.title ?? `Track ${soundId.match("[^/]*$")[0]}`,
			length: math.max(length ?? audioInfo.length ?? this.settings.fallbackLength, MIN_TRACK_SECONDS),
			requestedBy,
		};
	};

	/** Starts looking up the lengths and the missing titles of songs that are about to play. */
	startLookups(songs: readonly Song[]): void {
		for (const song of songs) {
			startLengthLookup(song.soundId, this.settings.loadTimeout);
			if (song.title === undefined) startTitleLookup(song.soundId);
			if (getAudioInfo(song.soundId).isFetched === true) this.warnIfUnmeasured(song);
		}
	}

	/** Warns once about each broken song, and reloads it when its retry is due. Returns whether any song is broken. */
	retryBrokenSongs(): boolean {
		const brokenSongs = this.songs.filter((song) => this.isAllowed(song) && getAudioInfo(song.soundId).isBroken);
		let activeRetryCount = brokenSongs.filter(({ soundId }) => getAudioInfo(soundId).lengthLookup.isRunning).size();
		for (const song of brokenSongs) {
			if (
				activeRetryCount < MAX_CONCURRENT_RETRY_COUNT &&
				startLengthLookup(song.soundId, this.settings.loadTimeout)
			)
				activeRetryCount++;
			if (this.reportedSoundIds.has(song.soundId)) continue;
			this.reportedSoundIds.add(song.soundId);
			warn(
				`Showrunner skips "${this.resolveTrack(song).title}" (${song.soundId}), which does not load. ` +
					"Check that the audio exists and that this experience may use it.",
			);
		}
		return !brokenSongs.isEmpty();
	}

	/** Call it only for a song that is known not to be broken, so that no song causes two warnings. */
	warnIfUnmeasured(song: Song): void {
		if (this.hasReportedUnknownLength || (song.length ?? getAudioInfo(song.soundId).length) !== undefined) return;
		this.hasReportedUnknownLength = true;
		warn(
			`Showrunner cannot determine the length of "${this.resolveTrack(song).title}", so it and every other track of ` +
				`unknown length play for ${this.settings.fallbackLength} s. Set the length of each track.`,
		);
	}
}
