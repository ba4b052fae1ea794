// Validates and queues the tracks that players request.
import { parseAssetId } from "../../../core/asset-id";
import { getServerTime } from "../../../core/clock";
import { TokenBucket } from "../../../net/rate-limit";
import { textFolding } from "../../../core/parsing";
import { DEFAULT_VOLUME, getAssetId, Song } from "../song";
import type { SongRequestOutcome, SongRequestRefusal } from "../types";
import { getAudioInfo, startLengthLookup, startTitleLookup, waitForLookups } from "./audio-cache";
import type { PlaylistRunner } from "./playlist-runner";

const MAX_QUEUED_REQUEST_COUNT = 50;
/** Audio that is not in the playlist costs a lookup and a download, even if the request is rejected. */
const LOOKUP_RATE_LIMIT = { perSecond: 0.1, burst: 5 };
const MIN_LOOKUP_TIMEOUT_SECONDS = 10;

function createRejection(reason: SongRequestRefusal): SongRequestOutcome {
	return { ok: false, reason };
}

function getTitle(song: Song): string | undefined {
	return song.title ?? getAudioInfo(song.soundId).title;
}

export class SongRequests {
	/** The requests that are being validated, each with its `os.clock` deadline. They count toward the limits. */
	private readonly pendingDeadlines = new Map<Song, number>();
	private readonly lookupRateLimits = new Map<number, TokenBucket>();

	constructor(private readonly runner: PlaylistRunner) {}

	/** Yields while the audio is validated. */
	addRequest(userId: number, query: string | number): SongRequestOutcome {
		const { runner } = this;
		const { settings, library, queue } = runner;
		if (settings.synced) return createRejection("Synced");
		const listedSong = this.findListedSong(query);
		const matchedSong = listedSong ?? this.createUnlistedSong(query);
		if (matchedSong === undefined) return createRejection("NotFound");
		const song = { ...matchedSong, requestedBy: userId };
		const rejectionReason = this.checkQueueLimits(song) ?? this.checkAudio(song, listedSong === undefined);
		if (rejectionReason !== undefined) return createRejection(rejectionReason);

		// The playlist may have changed during the validation.
		if (runner.isClosed) return createRejection("Unavailable");
		if (!library.isAllowed(song)) return createRejection("Blacklisted");
		runner.getSnapshot();
		queue.requests.push(song);
		runner.refresh();
		return { ok: true, track: library.resolveTrack(song) };
	}

	removePlayer(userId: number): void {
		this.lookupRateLimits.delete(userId);
	}

	/** Matches by asset id, then by case-insensitive title, then by normalized title. */
	private findListedSong(query: string | number): Song | undefined {
		const { songs } = this.runner.library;
		const [soundId, lowercaseQuery] = [parseAssetId(query), tostring(query).lower()];
		return (
			songs.find((song) => song.soundId === soundId) ??
			songs.find((song) => getTitle(song)?.lower() === lowercaseQuery) ??
			// An unlisted asset id such as 123 must not match the normalized title "1.2.3".
			(soundId === undefined ? textFolding().findByName(tostring(query), songs, getTitle) : undefined)
		);
	}

	private createUnlistedSong(query: string | number): Song | undefined {
		const soundId = parseAssetId(query);
		if (soundId === undefined || getAssetId(soundId) === undefined || this.runner.settings.requests.listedOnly)
			return undefined;
		return { key: soundId, soundId, volume: DEFAULT_VOLUME };
	}

	private checkQueueLimits(song: Song): SongRequestRefusal | undefined {
		const { settings, library, queue, playback } = this.runner;
		if (!library.isAllowed(song)) return "Blacklisted";
		// An entry remains if the calling script was destroyed while it waited.
		for (const [other, deadline] of this.pendingDeadlines)
			if (deadline < os.clock()) this.pendingDeadlines.delete(other);
		const queuedSongs = [...queue.requests, ...[...this.pendingDeadlines].map(([other]) => other)];
		if (
			playback.current?.song.soundId === song.soundId ||
			queuedSongs.some(({ soundId }) => soundId === song.soundId)
		)
			return "AlreadyQueued";
		if (queuedSongs.filter((other) => other.requestedBy === song.requestedBy).size() >= settings.requests.perPlayer)
			return "TooManyRequests";
		return queuedSongs.size() >= MAX_QUEUED_REQUEST_COUNT ? "QueueFull" : undefined;
	}

	private checkAudio(song: Song, isUnlisted: boolean): SongRequestRefusal | undefined {
		const { loadTimeout, requests } = this.runner.settings;
		if (isUnlisted && !this.tryTakeLookupToken(song.requestedBy!)) return "TooFast";
		const audioInfo = getAudioInfo(song.soundId);
		if (song.length === undefined) {
			const timeoutSeconds = math.max(loadTimeout + 1, MIN_LOOKUP_TIMEOUT_SECONDS);
			this.pendingDeadlines.set(song, os.clock() + timeoutSeconds + 1);
			if (isUnlisted) startTitleLookup(song.soundId);
			startLengthLookup(song.soundId, loadTimeout);
			waitForLookups(audioInfo, timeoutSeconds);
			this.pendingDeadlines.delete(song);
		}
		if (audioInfo.isAudio === false) return "NotAudio";
		if (audioInfo.isBroken) return "Unplayable";
		const length = song.length ?? audioInfo.length;
		if (length === undefined) return "UnknownLength";
		return length > requests.maxLength ? "TooLong" : undefined;
	}

	private tryTakeLookupToken(userId: number): boolean {
		const rateLimit = this.lookupRateLimits.get(userId) ?? new TokenBucket(LOOKUP_RATE_LIMIT);
		this.lookupRateLimits.set(userId, rateLimit);
		return rateLimit.tryTake(getServerTime());
	}
}
