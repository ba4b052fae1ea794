// Runs one playlist: advances its timeline, and replicates it to clients. It does no work between track changes.
import { HttpService } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { getServerTime } from "../../../core/clock";
import { spawnDetached } from "../../../core/spawn-detached";
import { createSignal } from "../../../core/signal";
import { PlaylistSnapshot, STOPPED_SNAPSHOT } from "../snapshot";
import type { PlaylistState, Track, TrackSource } from "../types";
import { onAudioInfoChanged } from "./audio-cache";
import { PlaybackState, TimelineWindow, UP_NEXT_COUNT } from "./playback-state";
import { SongLibrary } from "./library";
import { PlayQueue } from "./play-queue";
import { Rotation } from "./rotation";
import type { PlaylistSettings } from "./settings";
import { openTrackSource } from "./tracks";
import { computeSyncedTimeline } from "./synced-timeline";

/** The interval between checks for a broken song whose retry is due. */
const BROKEN_SONG_POLL_INTERVAL_SECONDS = 30;

export class PlaylistRunner {
	readonly onTrackChanged = createSignal<[track: Track | undefined]>();
	readonly library: SongLibrary;
	readonly queue: PlayQueue;
	readonly playback: PlaybackState;
	/** The user ids of the players who voted to skip the current track. */
	readonly skipVoterIds = new Set<number>();
	isStarted = false;
	isClosed = false;
	private snapshot = STOPPED_SNAPSHOT;
	private nextChangeTime = math.huge;
	private refreshTimer?: thread;
	private stopWatching?: () => void;
	private readonly trove = new Trove();

	constructor(
		readonly settings: PlaylistSettings,
		private readonly snapshotValue: StringValue,
	) {
		this.library = new SongLibrary(settings);
		this.queue = new PlayQueue(new Rotation(settings.shuffle, new Random()));
		this.playback = new PlaybackState(this.queue, settings, this.library.resolveTrack);
		this.setTracks(settings.tracks);
		this.trove.add(onAudioInfoChanged.Connect(() => this.refresh()));
	}

	setTracks(source: TrackSource): void {
		const { songs, stop } = openTrackSource(source, this.settings.synced, (changedSongs) => {
			this.library.songs = changedSongs;
			this.refresh();
		});
		this.stopWatching?.();
		this.stopWatching = stop;
		this.library.songs = songs;
		this.refresh();
	}

	/** Refreshes first if a track change is due, and its timer has not fired yet in this frame. */
	getSnapshot(): PlaylistSnapshot {
		if (getServerTime() >= this.nextChangeTime) this.refresh();
		return this.snapshot;
	}

	/** Recomputes and publishes the snapshot. Call it after every change. */
	refresh(): void {
		if (this.isClosed) return;
		const now = getServerTime();
		const timeline = this.advanceTimeline(now);
		this.library.startLookups([...timeline.playbacks.map(({ song }) => song), ...timeline.upNext]);
		const [firstPlayback] = timeline.playbacks;
		const hasPreviousFinished = timeline.current !== undefined && firstPlayback !== timeline.current;
		if (hasPreviousFinished) this.library.warnIfUnmeasured(firstPlayback.song);
		const hasBrokenSongs = this.library.retryBrokenSongs();
		this.nextChangeTime = timeline.nextChangeTime;
		this.scheduleRefresh(
			math.min(timeline.nextChangeTime - now, hasBrokenSongs ? BROKEN_SONG_POLL_INTERVAL_SECONDS : math.huge),
		);
		this.publishSnapshot(timeline);
	}

	close(): void {
		this.isStarted = false;
		this.refresh();
		this.isClosed = true;
		this.scheduleRefresh(math.huge);
		this.stopWatching?.();
		this.trove.clean();
		this.onTrackChanged.DisconnectAll();
		this.snapshotValue.Destroy();
	}

	private advanceTimeline(now: number): TimelineWindow {
		const { settings, library, queue, playback } = this;
		if (settings.synced) return this.getSyncedTimeline(now);
		queue.rotation.isRepeating = settings.repeatMode !== "Off";
		playback.isRepeatingOne = settings.repeatMode === "One";
		queue.setSongs(library.songs, library.isPlayable);
		if (this.isStarted) {
			const timeline = playback.advanceTo(now, library.isPlayable);
			if (timeline.current !== undefined || !queue.rotation.isFinished()) return timeline;
			this.isStarted = false;
		}
		if (queue.rotation.isFinished()) queue.rotation.restart();
		playback.switchTo(undefined, now);
		return { playbacks: [], upNext: queue.peekSongs(UP_NEXT_COUNT), nextChangeTime: math.huge };
	}

	/** A broken song keeps its time slot, and is silent, because another server may be able to play it. */
	private getSyncedTimeline(now: number): TimelineWindow {
		const { settings, library } = this;
		const songs = this.isStarted ? library.songs.filter(library.isAllowed) : [];
		const { playbacks, current, upNext, nextChangeTime } = computeSyncedTimeline(
			songs,
			settings,
			settings.shuffle,
			now,
		);
		const isCurrentPlayable = current !== undefined && library.isPlayable(current.song);
		return {
			playbacks: playbacks.filter(
				(trackPlayback) =>
					library.isPlayable(trackPlayback.song) && (isCurrentPlayable || trackPlayback.startsAt > now),
			),
			current: isCurrentPlayable ? current : undefined,
			upNext: upNext.filter(library.isPlayable),
			nextChangeTime,
		};
	}

	private getState({ current }: TimelineWindow): PlaylistState {
		if (current === undefined) return this.isStarted ? "Waiting" : "Stopped";
		return this.playback.pausedAt === undefined ? "Playing" : "Paused";
	}

	private publishSnapshot(timeline: TimelineWindow): void {
		const { settings, library } = this;
		const { playbacks, current, upNext } = timeline;
		const isNewTrack = current?.playbackId !== this.snapshot.playbackId;
		if (isNewTrack) this.skipVoterIds.clear();
		this.snapshot = {
			state: this.getState(timeline),
			scheduledTracks: playbacks.map(({ playbackId, song, startsAt, fadeInSeconds }, index) => ({
				playbackId,
				track: library.resolveTrack(song),
				startsAt,
				fadeInSeconds,
				fadeOutSeconds: playbacks[index + 1]?.fadeInSeconds ?? 0,
				volume: song.volume * settings.volume,
			})),
			playbackId: current?.playbackId,
			pausedAt: this.playback.pausedAt,
			upNext: upNext.map(library.resolveTrack),
			votes: this.skipVoterIds.size(),
			voteSkip: settings.voteSkip,
			underScenes: settings.underScenes,
			loadTimeout: settings.loadTimeout,
			hasEmitter: settings.emitter !== undefined,
		};
		this.snapshotValue.Value = HttpService.JSONEncode(this.snapshot);
		if (isNewTrack) this.onTrackChanged.Fire(current && library.resolveTrack(current.song));
	}

	private scheduleRefresh(delaySeconds: number): void {
		if (this.refreshTimer !== undefined) task.cancel(this.refreshTimer);
		this.refreshTimer = undefined;
		if (delaySeconds === math.huge) return;
		spawnDetached(() => {
			this.refreshTimer = task.delay(delaySeconds, () => {
				this.refreshTimer = undefined;
				this.refresh();
			});
		});
	}
}
