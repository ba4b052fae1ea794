// An animation that the server plays reaches each client late, and with the asset's own Looped value. Each client
// therefore corrects it to scene time.
import { CollectionService } from "@rbxts/services";

import { lazyImport } from "../../../core/lazy";
import type { AnimationSync } from "../../../media/animation-sync";
import { ANIMATION_TAG, AnimationAttributes } from "../cues/server-media-tags";

/** How often to check a track that is missing, has not loaded, or plays at another speed. */
const POLL_INTERVAL_SECONDS = 0.1;
/** A looped track that is missing for this long has ended on this client, and is replaced with a local one. */
const MISSING_LOOP_TIMEOUT_SECONDS = 0.3;
const FADE_SECONDS = 0.1;

const animationSyncModule = lazyImport(() => import("../../../media/animation-sync"));

class ServerAnimationSync {
	/** The scene time before which `update` need not be called. */
	nextUpdateTime = -math.huge;
	private sync?: AnimationSync;
	private missingSince?: number;
	/** The local replacement for a looped track of the server's. */
	private fallbackTrack?: AnimationTrack;

	constructor(private readonly animation: Animation) {}

	update(runId: number, time: number, isPaused: boolean): void {
		this.nextUpdateTime = time + POLL_INTERVAL_SECONDS;
		const attributes = this.animation.GetAttributes() as unknown as Partial<AnimationAttributes>;
		const { Start: startTime, Speed: speed, Looped: isLooped } = attributes;
		if (attributes.Pass !== runId || startTime === undefined || speed === undefined || isLooped === undefined)
			return;
		if (time < startTime) {
			this.nextUpdateTime = startTime;
			return;
		}
		const track = this.findTrack() ?? (isLooped ? this.playFallbackTrack(time) : undefined);
		if (track === undefined) return;
		this.missingSince = undefined;
		if (track.Looped !== isLooped) track.Looped = isLooped;
		const targetSpeed = isPaused ? 0 : speed;
		if (track === this.fallbackTrack && math.abs(track.Speed - targetSpeed) > 1e-4) track.AdjustSpeed(targetSpeed);
		// A different speed means that a script has set it, or that the server's resume has not replicated yet.
		if (track.Length === 0 || (!isPaused && math.abs(track.Speed - speed) > 1e-4)) return;
		if (this.sync?.track !== track)
			this.sync = new (animationSyncModule().AnimationSync)(track, speed, isLooped, attributes.FadeOut);
		this.nextUpdateTime = startTime + this.sync.update(time - startTime, isPaused);
	}

	destroyFallbackTrack(): void {
		this.fallbackTrack?.Stop(FADE_SECONDS);
		this.fallbackTrack?.Destroy();
		this.fallbackTrack = undefined;
	}

	private findAnimator(): Animator | undefined {
		const { Parent: parent } = this.animation;
		return parent?.IsA("Animator") === true ? (parent as Animator) : undefined;
	}

	private findTrack(): AnimationTrack | undefined {
		const syncedTrack = this.sync?.track;
		if (syncedTrack !== this.fallbackTrack && syncedTrack?.IsPlaying === true) return syncedTrack;
		const contentId = this.animation.AnimationId;
		const serverTrack = this.findAnimator()
			?.GetPlayingAnimationTracks()
			.find(
				(track) =>
					track !== this.fallbackTrack && track.IsPlaying && track.Animation?.AnimationId === contentId,
			);
		if (serverTrack !== undefined) this.destroyFallbackTrack();
		return serverTrack ?? (this.fallbackTrack?.IsPlaying === true ? this.fallbackTrack : undefined);
	}

	private playFallbackTrack(time: number): AnimationTrack | undefined {
		this.missingSince ??= time;
		if (math.abs(time - this.missingSince) < MISSING_LOOP_TIMEOUT_SECONDS) return undefined;
		// LoadAnimation throws for an Animator outside Workspace, such as one in a scheduled scene's environment.
		if (this.fallbackTrack === undefined)
			pcall(() => (this.fallbackTrack = this.findAnimator()?.LoadAnimation(this.animation)));
		this.fallbackTrack?.Play(FADE_SECONDS);
		this.sync = undefined;
		return this.fallbackTrack;
	}
}

/** Starts tracking the server's animations on this client. Returns the function to call on each frame. */
export function startServerAnimationSync(): (runId: number, time: number, isPaused: boolean) => void {
	const syncByAnimation = new Map<Instance, ServerAnimationSync>();
	let nextUpdateTime = -math.huge;
	let [lastRunId, wasPaused] = [0, false];
	const addAnimation = (animation: Instance): void => {
		if (!animation.IsA("Animation") || syncByAnimation.has(animation)) return;
		syncByAnimation.set(animation, new ServerAnimationSync(animation));
		nextUpdateTime = -math.huge;
	};
	for (const animation of CollectionService.GetTagged(ANIMATION_TAG)) addAnimation(animation);
	CollectionService.GetInstanceAddedSignal(ANIMATION_TAG).Connect(addAnimation);
	CollectionService.GetInstanceRemovedSignal(ANIMATION_TAG).Connect((animation) => {
		syncByAnimation.get(animation)?.destroyFallbackTrack();
		syncByAnimation.delete(animation);
	});

	return (runId, time, isPaused) => {
		const updatesAll = isPaused || wasPaused || runId !== lastRunId;
		if (time < nextUpdateTime && !updatesAll) return;
		[lastRunId, wasPaused, nextUpdateTime] = [runId, isPaused, math.huge];
		for (const [, animationSync] of syncByAnimation) {
			if (updatesAll || time >= animationSync.nextUpdateTime) animationSync.update(runId, time, isPaused);
			nextUpdateTime = math.min(nextUpdateTime, animationSync.nextUpdateTime);
		}
	};
}
