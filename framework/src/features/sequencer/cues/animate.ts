import { Debris, Workspace } from "@rbxts/services";

import { formatValue, isFinite } from "../../../core/errors";
import { preloadAsset } from "../../../media/preload";
import { tagServerAnimation, untagServerAnimation } from "./server-media-tags";
import { LATE_THRESHOLD_SECONDS, CueRunner } from "./cue-runner";
import type { AnimateConfig, AnimateCue } from "../types";
import {
	checkCueAssetId,
	checkCueSeconds,
	copyConfig,
	validateTimeSpan,
	parseTimeSpan,
	throwInvalidCue,
} from "./config";
import { MediaCue } from "./media-cue";
import { AnimationSync } from "../../../media/animation-sync";

export const DEFAULT_FADE_SECONDS = 0.2;
const SPEED_TOLERANCE = 1e-4;
/** How often to check a track without drift correction: for its rig, its asset or its end. */
const POLL_INTERVAL_SECONDS = 0.05;

function findController(rig: Instance, isRecursive: boolean): Instance | undefined {
	return (
		rig.FindFirstChildWhichIsA("Humanoid", isRecursive) ??
		rig.FindFirstChildWhichIsA("AnimationController", isRecursive)
	);
}

export function findAnimator(rig: Instance): Animator | undefined {
	if (rig.IsA("Animator")) return rig;
	const isController = rig.IsA("Humanoid") || rig.IsA("AnimationController");
	// The rig's own controller takes precedence over that of a nested rig, such as a rider.
	const controller = isController ? rig : (findController(rig, false) ?? findController(rig, true));
	if (controller === undefined) return undefined;
	return controller.FindFirstChildOfClass("Animator") ?? new Instance("Animator", controller);
}

class ActiveAnimationCue extends MediaCue<AnimateCue> {
	endTime = math.huge;
	private track?: AnimationTrack;
	private animation?: Animation;
	private sync?: AnimationSync;
	private nextPollElapsedSeconds = 0;
	/** `appliedSpeed` is the speed that this cue last set. `scriptedSpeed` is set once a script has changed it. */
	private appliedSpeed = 1;
	private scriptedSpeed?: number;

	protected getEndTime(length: number | undefined): number {
		const endsWithAsset = length !== undefined && this.cue.Looped !== true && this.scriptedSpeed === undefined;
		return math.min(this.endTime, endsWithAsset ? this.startTime + length / math.abs(this.cue.Speed!) : math.huge);
	}

	protected createInstances(): void {
		if (this.loadTrack()) return;
		const hint = "It plays as soon as the rig is in Workspace and has a Humanoid or an AnimationController.";
		this.runner.invoker.warnOnce(
			this.label,
			`its Rig, ${formatValue(this.cue.Rig)}, cannot be animated yet. ${hint}`,
		);
	}

	protected getLoadedLength(): number | undefined {
		const length = this.sync?.length ?? this.track?.Length;
		return length !== undefined && length > 0 ? length : undefined;
	}

	protected syncPosition(elapsedSeconds: number): boolean {
		const { cue } = this;
		if (this.track === undefined) this.loadTrack();
		const { track } = this;
		const length = this.getLoadedLength();
		let isPlaying = track?.IsPlaying === true;
		let trackSpeed = track?.Speed ?? 0;
		if (isPlaying && math.abs(trackSpeed - this.appliedSpeed) > SPEED_TOLERANCE) {
			// Once a script changes the speed, the track's position is no longer corrected.
			this.scriptedSpeed = this.appliedSpeed = trackSpeed;
			untagServerAnimation(this.animation!);
		}
		if (this.startTime + elapsedSeconds >= this.getEndTime(length)) return false;
		this.nextPollElapsedSeconds = elapsedSeconds + (elapsedSeconds < 1 ? 0 : POLL_INTERVAL_SECONDS);
		if (track === undefined || length === undefined) return true;

		const speed = this.runner.isPaused ? 0 : (this.scriptedSpeed ?? cue.Speed!);
		// A pause reaches a client late, and the engine may have played the track to its end meanwhile.
		const hasEndedEarly =
			this.runner.isPaused &&
			!isPlaying &&
			this.startTime + elapsedSeconds > this.getEndTime(length) - LATE_THRESHOLD_SECONDS;
		if (this.sync === undefined || (hasEndedEarly && cue.Looped !== true && this.scriptedSpeed === undefined)) {
			// Loading resets Looped to the authored value, and only a playing track can seek.
			track.Looped = cue.Looped === true;
			if (!isPlaying) {
				track.Play(math.max(0, cue.FadeInTime! - elapsedSeconds), 1, speed);
				[isPlaying, trackSpeed] = [track.IsPlaying, speed];
			}
			// Clients apply the fade-out to a server's track themselves.
			const endFadeSeconds = this.runner.isClient ? cue.FadeOutTime : undefined;
			this.sync = new AnimationSync(track, cue.Speed!, cue.Looped === true, endFadeSeconds);
		}
		if (!isPlaying) return this.scriptedSpeed === undefined;
		if (math.abs(trackSpeed - speed) > SPEED_TOLERANCE) track.AdjustSpeed(speed);
		this.appliedSpeed = speed;
		if (this.scriptedSpeed === undefined)
			this.nextPollElapsedSeconds = this.sync.update(elapsedSeconds, this.runner.isPaused);
		return true;
	}

	protected getNextPollTime(): number {
		return this.nextPollElapsedSeconds;
	}

	/** The callbacks run even if the animation has ended, because their side effects are part of the scene's state. */
	protected override shouldCallOnStart(): boolean {
		return true;
	}

	protected override skipEnded(endTime: number): void {
		if ((this.cue.OnStart ?? this.cue.OnEnd) === undefined) return;
		// Callbacks expect cue.AnimationTrack to exist, although it never plays.
		this.loadTrack();
		if (this.animation !== undefined) untagServerAnimation(this.animation);
		this.callOnStart();
		this.runner.scheduleEvent(endTime, this.label, () => this.destroyInstances(false));
	}

	protected destroyInstances(isNaturalEnd: boolean): void {
		const { track } = this;
		// Only a natural end fades out. After a seek, nothing of the previous run may remain visible.
		const fadeSeconds = isNaturalEnd && this.sync !== undefined ? this.cue.FadeOutTime! : 0;
		track?.Stop(fadeSeconds);
		this.callOnEnd();
		if (track === undefined) return;
		untagServerAnimation(this.animation!);
		// An Animator can hold at most 256 tracks.
		if (fadeSeconds > 0) Debris.AddItem(track, fadeSeconds);
		else track.Destroy();
	}

	private loadTrack(): boolean {
		const { cue, runner } = this;
		const animator = cue.Rig.IsDescendantOf(Workspace) ? findAnimator(cue.Rig) : undefined;
		if (animator === undefined) return false;
		const animation = new Instance("Animation");
		animation.AnimationId = this.contentId;
		this.animation = animation;
		this.appliedSpeed = cue.Speed!;
		if (!runner.isClient) {
			const attributes = {
				Start: this.startTime,
				Pass: runner.runId,
				Speed: cue.Speed!,
				Looped: cue.Looped === true,
				FadeOut: cue.FadeOutTime!,
			};
			tagServerAnimation(animation, animator, attributes);
		}
		this.track = cue.AnimationTrack = animator.LoadAnimation(animation);
		this.track.Looped = cue.Looped === true;
		// Clients restart a missing looped track, so they must be told when a script stops it.
		if (!runner.isClient && cue.Looped === true) this.track.Stopped.Once(() => untagServerAnimation(animation));
		// A cue that starts on time plays before it has loaded. A late joiner needs the length first, to compute the
		// position.
		if (this.startTime >= runner.initialTime && this.endTime > runner.initialTime)
			this.track.Play(cue.FadeInTime, 1, cue.Speed);
		return true;
	}
}

/** `trimStartTime`: the scene time at which a timeline clip with an offset begins to play. */
export function declareAnimate(runner: CueRunner, config: AnimateConfig, trimStartTime?: number): AnimateCue {
	const cue: AnimateCue = copyConfig("animate", config, ["OnStart", "OnEnd"]);
	const contentId = checkCueAssetId(cue.AnimationId, "AnimationId of Schema:animate");
	const [startTime, endTime] = parseTimeSpan("animate", cue);
	if (!typeIs(cue.Rig, "Instance"))
		throwInvalidCue("Rig of Schema:animate", "a model with a Humanoid or an AnimationController", cue.Rig);
	cue.Speed ??= 1;
	if (!isFinite(cue.Speed)) throwInvalidCue("Speed of Schema:animate", "a finite number", cue.Speed);
	cue.FadeInTime = checkCueSeconds(cue.FadeInTime ?? DEFAULT_FADE_SECONDS, "FadeInTime of Schema:animate");
	cue.FadeOutTime = checkCueSeconds(cue.FadeOutTime ?? DEFAULT_FADE_SECONDS, "FadeOutTime of Schema:animate");
	cue.Looped ??= false;

	const activeCue = new ActiveAnimationCue("animate", runner, cue, contentId, startTime);
	activeCue.endTime = endTime;
	if (!validateTimeSpan(runner, activeCue.label, startTime, endTime)) return cue;
	if (endTime > runner.initialTime)
		runner.schedulePreload(trimStartTime ?? startTime, activeCue.label, () => preloadAsset("Animation", contentId));
	runner.scheduleStart(trimStartTime ?? startTime, activeCue.label, () => activeCue.begin());
	return cue;
}
