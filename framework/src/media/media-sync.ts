// Keeps a Sound or a VideoFrame at the playback position that a timeline requires.
import { getFrameElapsedSeconds } from "../core/clock";
import { DriftCorrector, getLag, MediaProfile } from "./drift-corrector";

/** The tag of every sound in a scene, so that background music can duck under it. */
export const FOREGROUND_AUDIO_TAG = "ShowrunnerSceneAudio";

/** The members that Sound and VideoFrame share. */
type Media = Instance &
	Pick<VideoFrame, "IsLoaded" | "Looped" | "Playing" | "TimeLength" | "TimePosition"> & {
		Play(): void;
		Pause(): void;
	};

/** TimePosition advances in steps, so a smaller tolerance would correct measurement noise. */
const SOUND_PROFILE: MediaProfile = { toleranceSeconds: 0.05, settleSeconds: 0.25, maxSeekLatencySeconds: 0.2 };
/** A video must buffer and decode after a seek, which takes longer. */
const VIDEO_PROFILE: MediaProfile = { toleranceSeconds: 0.2, settleSeconds: 2, maxSeekLatencySeconds: 0.5 };
/** For media that is playing. */
const POLL_INTERVAL_SECONDS = 0.25;
/** A shorter sound is an effect. Its attack matters more than its timing, so it gets no lead and no drift correction. */
const MAX_EFFECT_SECONDS = 1;

/** The maximum drift that the audience statistics count as in sync. */
const IN_SYNC_TOLERANCE_SECONDS = 0.2;
/** Every sound that should be playing is polled within this time. */
const STATE_TTL_SECONDS = 0.8;

export type SoundState = "Loading" | "Adrift" | "InStep";

/** The `os.clock` time at which any sound on this machine was last in each state. */
const lastSeenAt: Record<SoundState, number> = { Loading: -math.huge, Adrift: -math.huge, InStep: -math.huge };

/** Returns the worst state among the sounds that should be playing on this machine, or nil if there are none. */
export function getWorstSoundState(): SoundState | undefined {
	return (["Loading", "Adrift", "InStep"] as SoundState[]).find(
		(state) => os.clock() - lastSeenAt[state] < STATE_TTL_SECONDS,
	);
}

/**
 * What media does until it has loaded. It makes no sound in any case.
 * - "Pause": it waits.
 * - "Track": it plays and follows the timeline. The engine ignores Stop on a Sound that is not playing, so a Sound that a
 *   script may stop needs this.
 * - "Play": it plays as if loaded. A server may never load audio, but its clients hear only the sounds that it plays.
 */
type UnloadedMode = "Pause" | "Track" | "Play";

export class MediaSync {
	/** The elapsed time before which `update` has nothing to do. */
	nextPollTime = -math.huge;
	private lastPollTime = -math.huge;
	private knownLength?: number;
	private hasPlayed = false;
	/** Whether TimePosition was set since the media loaded or the timeline jumped. */
	private isPositioned = false;
	private pausedPosition?: number;
	private readonly media: Media;
	/** Nil for a video. */
	private readonly sound?: Sound;
	private readonly corrector: DriftCorrector;

	constructor(
		media: Sound | VideoFrame,
		private readonly unloadedMode: UnloadedMode = "Pause",
	) {
		this.media = media;
		this.sound = media.IsA("Sound") ? media : undefined;
		this.corrector = new DriftCorrector(this.sound !== undefined ? SOUND_PROFILE : VIDEO_PROFILE);
		this.sound?.Paused.Connect(() => (this.nextPollTime = -math.huge));
	}

	/** Returns the length in seconds, or nil until the media has loaded. */
	getLength(): number | undefined {
		return this.knownLength ?? this.readLength();
	}

	/** Returns this device's measured seek latency. */
	getLeadSeconds(): number {
		return this.corrector.profile.seekLatencySeconds ?? 0;
	}

	/** Call it when the timeline jumps. */
	reset(): void {
		this.nextPollTime = -math.huge;
		this.isPositioned = false;
		this.corrector.reset();
	}

	/** Returns whether `update` would read or write the media. */
	isDue(elapsed: number, isPaused: boolean): boolean {
		return elapsed >= this.nextPollTime || elapsed < this.lastPollTime || isPaused;
	}

	/** Call it on every frame with the seconds since the media's start. Returns false once the media has ended. */
	update(frameElapsed: number, isPaused: boolean): boolean {
		if (!this.isDue(frameElapsed, isPaused)) return true;
		if (frameElapsed < this.lastPollTime) this.reset();
		this.lastPollTime = this.nextPollTime = frameElapsed;
		const { media, corrector } = this;
		const length = this.readLength();
		if (length === undefined && this.unloadedMode !== "Play") {
			this.updateUnloaded(frameElapsed, isPaused);
			return true;
		}
		// If a script changed the speed, that script controls the position.
		if (this.sound !== undefined && this.sound.PlaybackSpeed !== 1) return this.updateWithoutSync(isPaused);

		const elapsed = isPaused ? frameElapsed : frameElapsed + getFrameElapsedSeconds();
		const loopLength = media.Looped ? length : undefined;
		const position = loopLength !== undefined && elapsed > 0 ? elapsed % loopLength : elapsed;
		const remainingSeconds = loopLength !== undefined ? math.huge : (length ?? math.huge) - position;
		if (remainingSeconds <= 0) return false;
		if (isPaused) {
			this.recordState("InStep");
			this.pauseAt(position, length);
			return true;
		}
		const isShortEffect = loopLength === undefined && length !== undefined && length < MAX_EFFECT_SECONDS;
		const { toleranceSeconds } = corrector.profile;
		let needsSeek = !this.isPositioned && length !== undefined;
		if (!media.Playing) {
			// The media may end slightly before the timeline says so, and must not restart.
			if (this.hasPlayed && remainingSeconds < toleranceSeconds + this.getLeadSeconds()) return true;
			media.Play();
			needsSeek = true;
		} else if (
			!needsSeek &&
			length !== undefined &&
			!isShortEffect &&
			remainingSeconds > toleranceSeconds + this.getLeadSeconds()
		) {
			const actual = media.TimePosition;
			const lag = getLag(actual, position, loopLength);
			this.recordState(math.abs(lag) <= IN_SYNC_TOLERANCE_SECONDS ? "InStep" : "Adrift");
			needsSeek = corrector.shouldSeek(elapsed, actual, lag);
		}
		if (needsSeek) {
			const targetPosition = math.max(
				0,
				position + (isShortEffect || length === undefined ? 0 : corrector.recordSeek(elapsed)),
			);
			media.TimePosition =
				loopLength !== undefined
					? targetPosition % loopLength
					: math.min(targetPosition, length ?? targetPosition);
		}
		this.hasPlayed = true;
		this.isPositioned = length !== undefined;
		this.pausedPosition = undefined;
		this.nextPollTime = elapsed + math.min(POLL_INTERVAL_SECONDS, remainingSeconds);
		return true;
	}

	private recordState(state: SoundState): void {
		if (this.sound !== undefined) lastSeenAt[state] = os.clock();
	}

	private readLength(): number | undefined {
		const length = this.media.IsLoaded ? this.media.TimeLength : 0;
		this.knownLength = length > 0 ? length : undefined;
		return this.knownLength;
	}

	private updateUnloaded(elapsed: number, isPaused: boolean): void {
		const { media } = this;
		this.recordState("Loading");
		this.isPositioned = false;
		if (isPaused || this.unloadedMode === "Pause") {
			if (media.Playing) media.Pause();
			return;
		}
		if (!media.Playing) media.Play();
		// Playback begins as soon as the asset loads, which may be before the next update.
		if (this.sound?.PlaybackSpeed === 1) media.TimePosition = math.max(0, elapsed);
	}

	private updateWithoutSync(isPaused: boolean): boolean {
		const { media } = this;
		const hasEnded = !media.Playing && media.TimePosition === 0 && this.hasPlayed;
		if (hasEnded && !isPaused) return false;
		media.Playing = !isPaused;
		this.hasPlayed ||= !isPaused;
		return true;
	}

	private pauseAt(position: number, length: number | undefined): void {
		const { media } = this;
		if (media.Playing) media.Pause();
		this.reset();
		// A video may snap to its nearest frame, so it is sought only once.
		const canSeek = length !== undefined && (this.sound !== undefined || this.pausedPosition !== position);
		if (!canSeek || math.abs(media.TimePosition - position) <= 1e-3) return;
		media.TimePosition = this.pausedPosition = position;
	}
}
