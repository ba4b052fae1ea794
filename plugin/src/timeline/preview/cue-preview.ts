// Previews the tracks that are not properties: audio clips, animation clips and particle bursts.
import type { AnimationClipTrack, AudioTrack, Track } from "../../../../framework/src/timeline/types";
import { CueRunner } from "../../../../framework/src/features/sequencer/cues/cue-runner";
import { AnimationPreview } from "./animation-preview";
import type { PreviewEvaluator } from "./preview-evaluator";
import { AudioPreview } from "./audio-preview";

export class CuePreview {
	readonly animationPreview = new AnimationPreview();
	private readonly audioPreview: AudioPreview;
	private readonly audioTracks = new Map<string, AudioTrack>();
	private readonly animationTracks = new Map<string, AnimationClipTrack>();
	/** Fires the bursts of one uninterrupted period of playback. */
	private burstRunner?: CueRunner;

	constructor(
		private readonly evaluator: PreviewEvaluator,
		private readonly container: Instance,
	) {
		this.audioPreview = new AudioPreview(container);
	}

	/** Call it before the evaluator is rebuilt. */
	reset(tracks: readonly Track[]): void {
		this.evaluator.runUntracked(() => this.animationPreview.clear());
		this.audioTracks.clear();
		this.animationTracks.clear();
		this.stopBurstRunner();
		for (const track of tracks) this.setTrack(track);
	}

	setTrack(track: Track): void {
		if (track.muted === true) return;
		if (track.kind === "Audio") this.audioTracks.set(track.id, track);
		else if (track.kind === "Animation") this.animationTracks.set(track.id, track);
		else if (track.kind === "Bursts") this.stopBurstRunner();
	}

	/**
	 * Poses only clones. A rig in the place would need an Animator added, and some poses would be saved with the place.
	 */
	poseRigs(): void {
		const { player, clones, time } = this.evaluator;
		this.animationPreview.applyClips(time, this.animationTracks, (track) => {
			const rig = player.findObject(track);
			return rig && clones.getOriginal(rig) && rig;
		});
	}

	/** Call it on each frame of playback. */
	stepPlayback(): void {
		const { player, callbacks, time } = this.evaluator;
		if (this.burstRunner === undefined) {
			this.burstRunner = new CueRunner({ side: "Client", soundParent: this.container }, callbacks, time, 0);
			player.declareClips(this.burstRunner, ({ kind }) => kind === "Bursts");
		}
		this.burstRunner.advance(time);
		this.audioPreview.syncClips(time, this.audioTracks, (track) => player.findObject(track));
	}

	/** Call it on pause and before a seek. */
	stopPlayback(): void {
		this.stopBurstRunner();
		this.audioPreview.stopAll();
	}

	private stopBurstRunner(): void {
		this.burstRunner?.stop();
		this.burstRunner = undefined;
	}
}
