import type { Track } from "../../../../timeline/types";
import type { CueRunner } from "../cue-runner";
import { declareTrackClips } from "./clips";
import { TrackPlayer } from "../../../../timeline/player/track-player";

/** Extends TrackPlayer with the tracks that play as cues: audio clips, animation clips and particle bursts. */
export class TimelinePlayer extends TrackPlayer {
	/** Declares the clips of the playable tracks that pass `filter` on `runner`. */
	declareClips(runner: CueRunner, filter: (track: Track) => boolean = () => true): void {
		for (const track of this.getPlayableTracks())
			if (filter(track)) declareTrackClips(runner, track, this.findObject(track));
	}
}
