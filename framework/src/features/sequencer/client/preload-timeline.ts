// Decodes a scene's timeline before the scene starts, and preloads the assets of its first seconds.
import { preloadAsset } from "../../../media/preload";
import { readTimeline } from "../../../timeline/read";
import type { Track } from "../../../timeline/types";
import { PRELOAD_LEAD_SECONDS } from "../cues/cue-runner";

/** Returns the tracks. It yields for a large timeline. Nothing is preloaded for a late joiner, who starts elsewhere. */
export function preloadTimeline(scene: Instance, isLateJoin: boolean): readonly Track[] {
	const { tracks } = readTimeline(scene, () => task.wait());
	for (const track of isLateJoin ? [] : tracks.filter(({ muted }) => muted !== true)) {
		if (track.kind === "Audio") {
			for (const { time, soundId } of track.keys)
				if (time < PRELOAD_LEAD_SECONDS && soundId !== undefined) preloadAsset("Sound", soundId);
		} else if (track.kind === "Animation") {
			for (const { time, animationId } of track.keys)
				if (time < PRELOAD_LEAD_SECONDS) preloadAsset("Animation", animationId);
		}
	}
	return tracks;
}
