// Poses rigs from animation clips in edit mode, where an AnimationTrack advances only when its Animator is stepped.
import { Workspace } from "@rbxts/services";

import { parseAssetId } from "../../../../framework/src/core/asset-id";
import { pollUntil } from "../../../../framework/src/core/clock";
import type { AnimationClipKey, AnimationClipTrack } from "../../../../framework/src/timeline/types";
import { DEFAULT_FADE_SECONDS, findAnimator } from "../../../../framework/src/features/sequencer/cues/animate";
import { isJoint } from "./joints";
import { markAsPreview } from "./ownership";

/** A step of 0 is not documented to pose a rig, so a track is set this much before its position and then stepped. */
const STEP_SECONDS = 1e-3;
const LOAD_TIMEOUT_SECONDS = 15;

interface RigState {
	animator: Animator;
	/** By asset id. An Animator holds at most 256 tracks, so each asset is loaded once. */
	animationTracks: Map<string, AnimationTrack>;
	isPosed: boolean;
}

/** Returns a clip's position in its asset and its blend weight at `time`, or nil if it has ended. */
function evaluateClip(
	clip: AnimationClipKey,
	time: number,
	length: number,
): [position: number, weight: number] | undefined {
	const {
		offset = 0,
		speed = 1,
		duration = math.huge,
		fadeIn = DEFAULT_FADE_SECONDS,
		fadeOut = DEFAULT_FADE_SECONDS,
	} = clip;
	const assetStartTime = clip.time - offset / speed;
	const endTime = math.min(clip.time + duration, clip.looped === true ? math.huge : assetStartTime + length / speed);
	if (time >= endTime + fadeOut) return undefined;
	const weight = math.min(
		fadeIn > 0 ? (time - assetStartTime) / fadeIn : 1,
		time > endTime ? 1 - (time - endTime) / fadeOut : 1,
		1,
	);
	const elapsedAssetSeconds = (time - assetStartTime) * speed;
	return [
		clip.looped === true ? elapsedAssetSeconds % length : math.min(elapsedAssetSeconds, length - STEP_SECONDS),
		weight,
	];
}

/** Yields. Returns nil if the animation does not load before the timeout. */
export function loadAnimationLength(assetId: string | number): number | undefined {
	const [rig, animation] = [new Instance("Model"), new Instance("Animation")];
	new Instance("AnimationController").Parent = rig;
	markAsPreview(rig);
	// An Animator loads animations only inside Workspace.
	rig.Parent = Workspace.CurrentCamera ?? Workspace;
	const [, length] = pcall(() => {
		animation.AnimationId = parseAssetId(assetId)!;
		const track = findAnimator(rig)!.LoadAnimation(animation);
		return pollUntil(LOAD_TIMEOUT_SECONDS, () => (track.Length > 0 ? track.Length : undefined));
	});
	rig.Destroy();
	return typeIs(length, "number") ? length : undefined;
}

export class AnimationPreview {
	/** Whether an active clip's animation is still loading. */
	isLoading = false;
	private readonly rigs = new Map<Instance, RigState>();

	applyClips(
		time: number,
		tracks: ReadonlyMap<string, AnimationClipTrack>,
		findRig: (track: AnimationClipTrack) => Instance | undefined,
	): void {
		this.isLoading = false;
		const activeTracks = new Set<AnimationTrack>();
		for (const [, track] of tracks) {
			for (const clip of track.keys) {
				if (clip.time > time) break;
				if (time >= clip.time + (clip.duration ?? math.huge) + (clip.fadeOut ?? DEFAULT_FADE_SECONDS)) continue;
				const animationTrack = this.loadAnimationTrack(findRig(track), clip);
				if (animationTrack === undefined) continue;
				this.isLoading ||= animationTrack.Length === 0;
				const [position, weight] =
					(animationTrack.Length > 0 ? evaluateClip(clip, time, animationTrack.Length) : undefined) ?? [];
				if (position === undefined) continue;
				if (!animationTrack.IsPlaying) animationTrack.Play(0);
				// A weight of 0 would stop the track.
				animationTrack.AdjustWeight(math.max(weight!, 1e-3), 0);
				animationTrack.TimePosition = math.max(0, position - STEP_SECONDS);
				activeTracks.add(animationTrack);
			}
		}
		for (const [object, rig] of this.rigs) this.stepRig(object, rig, activeTracks);
	}

	/** Resets every rig to its rest pose, and releases its tracks. */
	clear(): void {
		for (const [object, rig] of this.rigs) {
			this.stepRig(object, rig, new Set());
			for (const [, track] of rig.animationTracks) track.Destroy();
		}
		this.rigs.clear();
		this.isLoading = false;
	}

	private stepRig(object: Instance, rig: RigState, activeTracks: Set<AnimationTrack>): void {
		let isPosed = false;
		for (const [, track] of rig.animationTracks) {
			if (activeTracks.has(track)) isPosed = true;
			else if (track.IsPlaying) track.Stop(0);
		}
		if (!isPosed && !rig.isPosed) return;
		rig.isPosed = isPosed;
		if (object.IsDescendantOf(Workspace)) rig.animator.StepAnimations(STEP_SECONDS);
		// The engine does not reset the last pose.
		if (!isPosed)
			for (const descendant of rig.animator.Parent?.Parent?.GetDescendants() ?? [])
				if (isJoint(descendant)) descendant.Transform = CFrame.identity;
	}

	private loadAnimationTrack(
		object: Instance | undefined,
		{ animationId }: AnimationClipKey,
	): AnimationTrack | undefined {
		const animator =
			object?.IsDescendantOf(Workspace) === true
				? (this.rigs.get(object)?.animator ?? findAnimator(object))
				: undefined;
		if (object === undefined || animator === undefined) return undefined;
		const rig = this.rigs.get(object) ?? {
			animator,
			animationTracks: new Map<string, AnimationTrack>(),
			isPosed: false,
		};
		this.rigs.set(object, rig);
		if (!rig.animationTracks.has(animationId)) {
			const animation = new Instance("Animation");
			animation.AnimationId = parseAssetId(animationId)!;
			rig.animationTracks.set(animationId, animator.LoadAnimation(animation));
		}
		return rig.animationTracks.get(animationId);
	}
}
