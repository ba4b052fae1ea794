// The Sound of one scheduled track. It is created before the track starts, so that it loads in time.
import { preloadInstances } from "../../../media/preload";
import { MediaSync } from "../../../media/media-sync";
import type { ScheduledTrack } from "../snapshot";

/** An equal-power curve, so that the total loudness stays constant during a crossfade. */
function getFadeGain(seconds: number, fadeSeconds: number): number {
	return fadeSeconds > 0 ? math.sin((math.clamp(seconds / fadeSeconds, 0, 1) * math.pi) / 2) : 1;
}

export class TrackSound {
	private readonly sound = new Instance("Sound");
	private readonly mediaSync = new MediaSync(this.sound);
	private readonly createdAt = os.clock();
	private hasCheckedTimeout = false;
	private volume = 0;
	private startsAt?: number;
	private wasPlaying = false;

	constructor(
		public scheduledTrack: ScheduledTrack,
		playlistName: string,
		private readonly soundParent: Instance,
	) {
		const { sound } = this;
		sound.Name = playlistName;
		sound.SoundId = scheduledTrack.track.soundId;
		sound.Volume = 0;
		sound.Parent = soundParent;
		preloadInstances([sound]);
	}

	/** Also false if the parent streamed out or was destroyed, which removes the Sound. */
	isParentedTo(parent: Instance): boolean {
		return this.soundParent === parent && this.sound.Parent === parent;
	}

	updatePlayback(playbackTime: number, isPaused: boolean, gain: number): void {
		const { sound, scheduledTrack, mediaSync } = this;
		const elapsedSeconds = playbackTime - scheduledTrack.startsAt;
		const remainingSeconds = scheduledTrack.track.length - elapsedSeconds;
		const volume =
			scheduledTrack.volume *
			gain *
			getFadeGain(elapsedSeconds, scheduledTrack.fadeInSeconds) *
			getFadeGain(remainingSeconds, scheduledTrack.fadeOutSeconds);
		if (volume !== this.volume) sound.Volume = this.volume = volume;
		if (scheduledTrack.startsAt !== this.startsAt) mediaSync.reset();
		this.startsAt = scheduledTrack.startsAt;
		// Starts early by the device's output latency, so that the beginning of the track is not cut off.
		const earliestPosition = isPaused ? 0 : -mediaSync.getLeadSeconds();
		const shouldPlay =
			elapsedSeconds >= earliestPosition && remainingSeconds > 0 && mediaSync.update(elapsedSeconds, isPaused);
		if (!shouldPlay && this.wasPlaying && sound.Playing) sound.Pause();
		this.wasPlaying = shouldPlay;
	}

	/** Returns true at most once, if the Sound has not loaded after `timeoutSeconds`. */
	checkLoadTimeout(timeoutSeconds: number): boolean {
		if (this.hasCheckedTimeout || os.clock() - this.createdAt < timeoutSeconds) return false;
		this.hasCheckedTimeout = true;
		return this.mediaSync.getLength() === undefined;
	}

	destroy(): void {
		this.sound.Stop();
		this.sound.Destroy();
	}
}
