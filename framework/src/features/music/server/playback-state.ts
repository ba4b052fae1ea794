// The timeline of an unsynced playlist. Each start time is computed from the previous one, so no drift accumulates.
import { TrackResolver, getOverlapSeconds, Song, TrackSpacing, TrackPlayback } from "../song";
import type { PlayQueue } from "./play-queue";

/** The part of a timeline around one timestamp. */
export interface TimelineWindow {
	/** The previous, current and next playback, in that order. Any of them can be absent. */
	playbacks: TrackPlayback[];
	current?: TrackPlayback;
	upNext: Song[];
	/** The server time at which the current playback is replaced. */
	nextChangeTime: number;
}

export const UP_NEXT_COUNT = 5;

export class PlaybackState {
	isRepeatingOne = false;
	pausedAt?: number;
	current?: TrackPlayback;
	private previous?: TrackPlayback;
	private lastPlaybackId = 0;

	constructor(
		private readonly queue: PlayQueue,
		private readonly spacing: TrackSpacing,
		private readonly resolveTrack: TrackResolver,
	) {}

	/** Advances past every track that has ended by `now`. */
	advanceTo(now: number, isPlayable: (song: Song) => boolean): TimelineWindow {
		if (this.current === undefined || !isPlayable(this.current.song))
			this.switchTo(this.queue.takeNext(undefined), now);
		while (this.current !== undefined && this.getNextChangeTime(this.current) <= (this.pausedAt ?? now)) {
			const endedPlayback = this.current;
			this.current = this.getNextPlayback(endedPlayback);
			this.previous = endedPlayback;
			this.lastPlaybackId++;
			if (!this.isRepeatingOne) this.queue.takeNext(endedPlayback.song);
		}
		const { previous, current } = this;
		if (current === undefined) return { playbacks: [], upNext: [], nextChangeTime: math.huge };
		const playbacks = previous !== undefined && isPlayable(previous.song) ? [previous, current] : [current];
		const nextPlayback = this.getNextPlayback(current);
		if (nextPlayback !== undefined) playbacks.push(nextPlayback);
		const nextChangeTime = this.pausedAt === undefined ? this.getNextChangeTime(current) : math.huge;
		return { playbacks, current, upNext: this.getUpcomingSongs(current, UP_NEXT_COUNT), nextChangeTime };
	}

	/** Starts `song` immediately, or stops if it is nil. If playback is paused, the new song is paused too. */
	switchTo(song: Song | undefined, now: number): void {
		this.previous = undefined;
		if (song === undefined) this.pausedAt = undefined;
		this.current = song && {
			playbackId: ++this.lastPlaybackId,
			song,
			startsAt: this.pausedAt ?? now,
			fadeInSeconds: 0,
		};
	}

	seek(current: TrackPlayback, seconds: number, now: number): void {
		this.previous = undefined;
		this.current = { ...current, startsAt: (this.pausedAt ?? now) - seconds, fadeInSeconds: 0 };
	}

	resume(now: number): void {
		const pauseSeconds = now - (this.pausedAt ?? now);
		const shiftPlayback = (playback: TrackPlayback | undefined): TrackPlayback | undefined =>
			playback && { ...playback, startsAt: playback.startsAt + pauseSeconds };
		this.previous = shiftPlayback(this.previous);
		this.current = shiftPlayback(this.current);
		this.pausedAt = undefined;
	}

	private getUpcomingSongs(current: TrackPlayback, count: number): Song[] {
		return this.isRepeatingOne ? [current.song] : this.queue.peekSongs(count);
	}

	private getNextPlayback(current: TrackPlayback): TrackPlayback | undefined {
		const [song] = this.getUpcomingSongs(current, 1) as Array<Song | undefined>;
		if (song === undefined) return undefined;
		const { length } = this.resolveTrack(current.song);
		const fadeInSeconds = getOverlapSeconds(this.spacing, length, this.resolveTrack(song).length);
		return {
			playbackId: this.lastPlaybackId + 1,
			song,
			startsAt: current.startsAt + length + this.spacing.gap - fadeInSeconds,
			fadeInSeconds,
		};
	}

	private getNextChangeTime(current: TrackPlayback): number {
		return this.getNextPlayback(current)?.startsAt ?? current.startsAt + this.resolveTrack(current.song).length;
	}
}
