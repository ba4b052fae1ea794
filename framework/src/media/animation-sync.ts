// Keeps a playing AnimationTrack at the position that the scene time requires.
import { getFrameElapsedSeconds } from "../core/clock";
import { DriftCorrector, getLag, MediaProfile } from "./drift-corrector";

/** Tracks advance before the frame's time is read, so they are always off by up to one frame. */
const ANIMATION_PROFILE: MediaProfile = { toleranceSeconds: 0.05, settleSeconds: 0.3, maxSeekLatencySeconds: 0.25 };
/** For a track that is in sync. */
const POLL_INTERVAL_SECONDS = 1;
/** After this much work in a frame, the frame's time and the track's position are not comparable. */
const SLOW_FRAME_SECONDS = 0.02;
/** The engine stops a track whose position reaches its end, even at a speed of 0. Seeks stay this far from it. */
const END_MARGIN_SECONDS = 1e-3;
/** A track that plays to its end fades out in 0.3 s. A fade in this range is close enough to keep the engine's. */
const [MIN_ENGINE_FADE_SECONDS, MAX_ENGINE_FADE_SECONDS] = [0.2, 0.4];

export class AnimationSync {
	private readonly corrector = new DriftCorrector(ANIMATION_PROFILE);
	private isPositioned = false;
	readonly length: number;

	/** `track` must be loaded. `endFadeSeconds`: its fade-out if it plays to its end. Default: the engine's. */
	constructor(
		readonly track: AnimationTrack,
		private readonly speed: number,
		private readonly isLooped: boolean,
		endFadeSeconds = MIN_ENGINE_FADE_SECONDS,
	) {
		this.length = track.Length;
		if (!isLooped && (endFadeSeconds < MIN_ENGINE_FADE_SECONDS || endFadeSeconds > MAX_ENGINE_FADE_SECONDS))
			track.Stopped.Once(() => this.replaceEndFade(endFadeSeconds));
	}

	/** `frameElapsed` is the seconds since the animation's start. Returns the elapsed time at which to call this again. */
	update(frameElapsed: number, isPaused: boolean): number {
		const { track, corrector, length } = this;
		const frameWorkSeconds = isPaused ? 0 : getFrameElapsedSeconds();
		const elapsed = frameElapsed + frameWorkSeconds;
		const position = this.getPosition(elapsed, length);
		if (position >= length) return elapsed + POLL_INTERVAL_SECONDS;
		const actual = track.TimePosition;
		const offset = getLag(actual, position, this.isLooped ? length : undefined);

		if (isPaused || this.speed === 0) {
			if (math.abs(offset) > END_MARGIN_SECONDS || actual >= length) this.seek(position);
			corrector.reset();
			this.isPositioned = false;
			return isPaused ? elapsed : elapsed + POLL_INTERVAL_SECONDS;
		}
		if (frameWorkSeconds > SLOW_FRAME_SECONDS && this.isPositioned)
			return elapsed + ANIMATION_PROFILE.settleSeconds;
		const lag = offset / this.speed;
		if (this.isPositioned ? corrector.shouldSeek(elapsed, actual, lag) : math.abs(lag) > 1e-3)
			this.seek(this.getPosition(elapsed + corrector.recordSeek(elapsed), length));
		// The engine may still add a slow frame's whole duration to the track, so the next frame positions it again.
		this.isPositioned = frameWorkSeconds <= SLOW_FRAME_SECONDS;
		if (!this.isPositioned) return frameElapsed;
		const isInSync = !corrector.isSettling() && math.abs(lag) <= ANIMATION_PROFILE.toleranceSeconds;
		return elapsed + (isInSync ? POLL_INTERVAL_SECONDS : ANIMATION_PROFILE.settleSeconds);
	}

	private seek(position: number): void {
		this.track.TimePosition = math.min(position, this.length - END_MARGIN_SECONDS);
	}

	/** Stop has no effect on a track that has stopped, so the track is restarted at its last pose. */
	private replaceEndFade(fadeSeconds: number): void {
		const { track, speed } = this;
		const endPosition = speed < 0 ? 0 : this.length;
		if (track.IsPlaying || math.abs(track.TimePosition - endPosition) >= END_MARGIN_SECONDS / 2) return;
		track.Play(0, 1, 0);
		this.seek(endPosition);
		track.Stop(fadeSeconds);
	}

	private getPosition(elapsed: number, length: number): number {
		const playedSeconds = elapsed * this.speed;
		if (this.isLooped) return playedSeconds % length;
		return this.speed < 0 ? math.clamp(length + playedSeconds, 0, length - END_MARGIN_SECONDS) : playedSeconds;
	}
}
