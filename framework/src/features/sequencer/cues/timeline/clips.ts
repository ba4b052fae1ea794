// Declares a timeline's audio clips, animation clips and particle bursts as cues on a CueRunner.
import { parseAssetId } from "../../../../core/asset-id";
import { lazyImport } from "../../../../core/lazy";
import type { AnimationClipTrack, AudioTrack, BurstTrack, Clip, Track } from "../../../../timeline/types";
import { declareAudio } from "../audio";
import { LATE_THRESHOLD_SECONDS, CueRunner } from "../cue-runner";

const animateCue = lazyImport(() => import("../animate"));

function getClipEndTime({ time, duration = math.huge }: Clip): number {
	return time + duration;
}

function declareAudioClips(runner: CueRunner, { keys }: AudioTrack, object: Instance | undefined): void {
	const template = object?.IsA("Sound") ? object : undefined;
	for (const clip of keys) {
		const soundId = clip.soundId ?? parseAssetId(template?.SoundId);
		if (soundId === undefined) {
			const message = "the clip has no sound. Set its asset id, or bind its track to a Sound with a SoundId.";
			runner.invoker.warnOnce({ kind: "audio clip", time: clip.time }, message);
		} else if (getClipEndTime(clip) > runner.initialTime) {
			declareAudio(
				runner,
				{
					SoundId: soundId,
					Volume: clip.volume,
					StartTime: clip.time - (clip.offset ?? 0),
				},
				{
					startTime: clip.time,
					endTime: getClipEndTime(clip),
					isLooped: clip.looped,
					template,
					sharesVolume: clip.volume === undefined,
					soundParent: template?.Parent ?? object,
				},
			);
		}
	}
}

function declareAnimationClips(runner: CueRunner, { keys }: AnimationClipTrack, rig: Instance): void {
	for (const clip of keys) {
		if (getClipEndTime(clip) <= runner.initialTime) continue;
		const { time, offset = 0, speed = 1 } = clip;
		const config = {
			Rig: rig,
			AnimationId: clip.animationId,
			StartTime: time - offset / speed,
			EndTime: getClipEndTime(clip),
			Speed: speed,
			Looped: clip.looped,
			FadeInTime: clip.fadeIn,
			FadeOutTime: clip.fadeOut,
		};
		animateCue().declareAnimate(runner, config, time);
	}
}

function declareBursts(runner: CueRunner, { keys }: BurstTrack, object: Instance): void {
	for (const { time, count } of keys) {
		if (time < runner.initialTime - LATE_THRESHOLD_SECONDS) continue;
		runner.scheduleStart(time, { kind: "burst", time }, () => {
			if (runner.time - time > LATE_THRESHOLD_SECONDS) return;
			runner.host.timeline?.applyProperties(time);
			for (const instance of [object, ...object.GetDescendants()])
				if (instance.IsA("ParticleEmitter")) instance.Emit(count);
		});
	}
}

/** `object` is nil only for a track without a target. */
export function declareTrackClips(runner: CueRunner, track: Track, object: Instance | undefined): void {
	if (track.kind === "Audio") declareAudioClips(runner, track, object);
	else if (track.kind === "Animation") declareAnimationClips(runner, track, object!);
	else if (track.kind === "Bursts") declareBursts(runner, track, object!);
}
