// Plays one of the server's playlists on this client.
import { HttpService, SoundService, Workspace } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { onFrame, getServerTime } from "../../../core/clock";
import { createSignal } from "../../../core/signal";
import { PlaylistSnapshot, EMITTER_NAME, STOPPED_SNAPSHOT, ScheduledTrack, findCurrentTrack } from "../snapshot";
import { loadFailureRemote } from "../remotes";
import type { Track } from "../types";
import { getPlaylistGain } from "./gain";
import { TrackSound } from "./track-sound";

/** The interval between checks for a changed emitter and for finished tracks. */
const SOUND_SYNC_INTERVAL_SECONDS = 0.25;

const receivers = new Map<string, PlaylistReceiver>();

function isSamePlayback(a: ScheduledTrack | undefined, b: ScheduledTrack | undefined): boolean {
	return a?.playbackId === b?.playbackId && a?.track.soundId === b?.track.soundId;
}

export class PlaylistReceiver {
	readonly onTrackChanged = createSignal<[track: Track | undefined]>();
	readonly onChanged = createSignal();
	snapshot = STOPPED_SNAPSHOT;
	private source?: StringValue;
	private readonly sourceTrove = new Trove();
	private stopFrameUpdates?: () => void;
	private trackSounds: TrackSound[] = [];
	private announcedTrack?: ScheduledTrack;
	private nextSoundSyncTime = 0;

	constructor(private readonly name: string) {}

	attachSource(source: StringValue): void {
		if (this.source === source) return;
		if (this.source !== undefined) this.detachSource(this.source);
		this.source = source;
		const readSnapshot = (): void => this.applySnapshot(HttpService.JSONDecode(source.Value) as PlaylistSnapshot);
		this.sourceTrove.connect(source.Changed, () => this.source === source && readSnapshot());
		readSnapshot();
	}

	detachSource(source: Instance): void {
		if (this.source !== source) return;
		this.sourceTrove.clean();
		this.source = undefined;
		this.applySnapshot(STOPPED_SNAPSHOT);
	}

	private applySnapshot(snapshot: PlaylistSnapshot): void {
		this.snapshot = snapshot;
		this.nextSoundSyncTime = 0;
		this.filterSounds((trackSound) => {
			const scheduledTrack = snapshot.scheduledTracks.find((other) =>
				isSamePlayback(other, trackSound.scheduledTrack),
			);
			trackSound.scheduledTrack = scheduledTrack ?? trackSound.scheduledTrack;
			return scheduledTrack !== undefined;
		});
		if (snapshot.scheduledTracks.isEmpty()) {
			this.stopFrameUpdates?.();
			this.stopFrameUpdates = undefined;
		} else {
			this.stopFrameUpdates ??= onFrame((now) => this.updateFrame(now));
		}
		if (!this.announceTrackChange(getServerTime())) this.onChanged.Fire();
	}

	private filterSounds(shouldKeep: (trackSound: TrackSound) => boolean): void {
		this.trackSounds = this.trackSounds.filter((trackSound) => {
			if (shouldKeep(trackSound)) return true;
			trackSound.destroy();
			return false;
		});
	}

	private announceTrackChange(now: number): boolean {
		const scheduledTrack = findCurrentTrack(this.snapshot, now);
		if (isSamePlayback(scheduledTrack, this.announcedTrack)) return false;
		this.announcedTrack = scheduledTrack;
		this.onTrackChanged.Fire(scheduledTrack?.track);
		this.onChanged.Fire();
		return true;
	}

	/** Returns nil while the emitter is not in this client's Workspace. */
	private findSoundParent(): Instance | undefined {
		if (!this.snapshot.hasEmitter) return SoundService;
		const emitter = (this.source?.FindFirstChild(EMITTER_NAME) as ObjectValue | undefined)?.Value;
		return emitter?.IsDescendantOf(Workspace) === true ? emitter : undefined;
	}

	/** Creates and destroys sounds, so that each unfinished scheduled track has exactly one. */
	private syncSounds(playbackTime: number): void {
		const soundParent = this.findSoundParent();
		const needsSound = ({ startsAt, track }: ScheduledTrack): boolean =>
			soundParent !== undefined && playbackTime < startsAt + track.length;
		const isValid = (trackSound: TrackSound): boolean =>
			needsSound(trackSound.scheduledTrack) && trackSound.isParentedTo(soundParent!);
		if (!this.trackSounds.every(isValid)) this.filterSounds(isValid);
		for (const scheduledTrack of this.snapshot.scheduledTracks) {
			if (
				needsSound(scheduledTrack) &&
				!this.trackSounds.some((trackSound) => trackSound.scheduledTrack === scheduledTrack)
			)
				this.trackSounds.push(new TrackSound(scheduledTrack, this.name, soundParent!));
		}
	}

	private updateFrame(now: number): void {
		const { pausedAt, underScenes, loadTimeout } = this.snapshot;
		const playbackTime = pausedAt ?? now;
		const gain = getPlaylistGain(this.name, underScenes, now);
		const isSyncDue = now >= this.nextSoundSyncTime;
		if (isSyncDue) {
			this.nextSoundSyncTime = now + SOUND_SYNC_INTERVAL_SECONDS;
			this.syncSounds(playbackTime);
		}
		for (const trackSound of this.trackSounds) {
			trackSound.updatePlayback(playbackTime, pausedAt !== undefined, gain);
			if (isSyncDue && trackSound.checkLoadTimeout(loadTimeout))
				task.spawn(() =>
					loadFailureRemote.call({ playlist: this.name, soundId: trackSound.scheduledTrack.track.soundId }),
				);
		}
		this.announceTrackChange(now);
	}
}

/** Creates the receiver on first use, even if the server has no playlist with this name yet. */
export function getReceiver(name: string): PlaylistReceiver {
	if (!receivers.has(name)) receivers.set(name, new PlaylistReceiver(name));
	return receivers.get(name)!;
}

/** Detaches a destroyed playlist. Its receiver is kept if a script has a view of it. */
export function releaseReceiver(name: string, source: Instance, isWatched: boolean): void {
	receivers.get(name)?.detachSource(source);
	if (!isWatched && receivers.get(name)?.snapshot === STOPPED_SNAPSHOT) receivers.delete(name);
}
