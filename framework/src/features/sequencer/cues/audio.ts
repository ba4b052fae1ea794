import { Trove } from "@rbxts/trove";

import { isFinite } from "../../../core/errors";
import { preloadAsset } from "../../../media/preload";
import { FOREGROUND_AUDIO_TAG, MediaSync } from "../../../media/media-sync";
import { TIMELINE_ID_ATTRIBUTE } from "../../../scene/layout";
import { tagServerSound, untagServerSound } from "./server-media-tags";
import type { CueRunner } from "./cue-runner";
import type { AudioConfig, AudioCue } from "../types";
import { audioStartTimes, checkCueAssetId, copyConfig, parseTimeSpan, throwInvalidCue } from "./config";
import { MediaCue } from "./media-cue";

const DEFAULT_VOLUME = 0.5;

/** The options that a timeline's audio clip adds to an audio cue. */
export interface AudioClipOptions {
	/** The interval of scene time in which the clip is audible. */
	startTime: number;
	endTime: number;
	isLooped?: boolean;
	/** A Sound to clone, for its effects and roll-off settings. */
	template?: Sound;
	/** Whether the clip follows the template's Volume, which may have keyframes. */
	sharesVolume?: boolean;
	soundParent?: Instance;
}

class ActiveAudioCue extends MediaCue<AudioCue> {
	clip?: AudioClipOptions;
	private sound!: Sound;
	private sync!: MediaSync;
	private isStoppedByScript = false;
	private hasSynced = false;
	/** Exists only while the clip follows its template's Volume. */
	private volumeTrove?: Trove;

	protected getEndTime(length: number | undefined): number {
		const { clip } = this;
		const assetEndTime = clip?.isLooped === true ? math.huge : this.startTime + (length ?? math.huge);
		return math.min(assetEndTime, clip?.endTime ?? math.huge);
	}

	protected createInstances(): void {
		const { clip } = this;
		const sound = clip?.template?.Clone() ?? new Instance("Sound");
		if (clip !== undefined) {
			[sound.Looped, sound.PlaybackSpeed, sound.Playing] = [clip.isLooped === true, 1, false];
			// The clip alone determines which part of the asset plays, and when.
			sound.PlaybackRegionsEnabled = sound.PlayOnRemove = false;
			sound.SetAttribute(TIMELINE_ID_ATTRIBUTE, undefined);
		}
		sound.Name = "SceneAudio";
		// The server's Sound must not be saved with the place. A client's stays Archivable, so that scripts can clone
		// it.
		sound.Archivable = this.runner.isClient;
		sound.SoundId = this.contentId;
		sound.Volume = this.cue.Volume!;
		const volumeSource = clip?.sharesVolume === true ? clip.template : undefined;
		if (volumeSource !== undefined) {
			sound.Volume = volumeSource.Volume;
			this.volumeTrove = new Trove();
			this.volumeTrove.add(
				volumeSource.GetPropertyChangedSignal("Volume").Connect(() => (sound.Volume = volumeSource.Volume)),
			);
		}
		sound.AddTag(FOREGROUND_AUDIO_TAG);
		if (!this.runner.isClient) tagServerSound(sound, this.startTime, this.runner.runId);
		sound.Parent = clip?.soundParent ?? this.runner.host.soundParent;
		this.sound = this.cue.Sound = sound;
		this.sync = new MediaSync(sound, this.runner.isClient ? "Track" : "Play");
		sound.Stopped.Once(() => this.releaseToScript());
	}

	/** An audio cue has no EndTime, so scenes end one with Sound:Stop(). The Sound is not corrected after that. */
	private releaseToScript(): void {
		if (this.cue.Sound === undefined) return;
		this.isStoppedByScript = true;
		// With deferred signals, drift correction may have restarted the Sound before this handler ran.
		this.sound.Playing = false;
		untagServerSound(this.sound);
		this.captions?.clear();
		this.captions = undefined;
	}

	protected getLoadedLength(): number | undefined {
		return this.sync.getLength();
	}

	/** Updates the loudness, which scenes read on every frame. The rest of the step runs only when MediaSync is due. */
	override step(time: number): boolean {
		const { cue } = this;
		if (!this.isOpen) return false;
		const loudness = this.sound.PlaybackLoudness;
		if (loudness > cue.LoudestPlayback) cue.LoudestPlayback = loudness;
		if (cue.LoudestPlayback > 0) cue.CurrentSoundIntensityRatio = loudness / cue.LoudestPlayback;
		const canSkipUpdate = this.hasCalledOnStart && this.captions === undefined;
		return (canSkipUpdate && !this.sync.isDue(time - this.startTime, this.runner.isPaused)) || super.step(time);
	}

	protected syncPosition(elapsedSeconds: number): boolean {
		// The engine ignores Stop on a paused Sound. After a join or seek in a pause, the Sound therefore plays until the
		// callbacks of that frame have run.
		const isPaused = this.runner.isPaused && this.hasSynced;
		this.hasSynced = true;
		if (!this.sync.isDue(elapsedSeconds, isPaused)) return true;
		if (this.sound.Parent !== undefined)
			return this.isStoppedByScript || this.sync.update(elapsedSeconds, isPaused);
		// A script destroyed the Sound, so OnEnd is not called.
		this.stop();
		return false;
	}

	protected getNextPollTime(): undefined {
		return undefined;
	}

	protected destroyInstances(isNaturalEnd: boolean): void {
		if (isNaturalEnd) this.callOnEnd();
		this.cue.Sound = undefined;
		this.volumeTrove?.clean();
		this.sound.Destroy();
	}
}

export function declareAudio(runner: CueRunner, config: AudioConfig, clip?: AudioClipOptions): AudioCue {
	const cue = copyConfig("audio", config, ["OnStart", "OnEnd"]) as AudioCue;
	const contentId = checkCueAssetId(cue.SoundId, "SoundId of Schema:audio");
	const [startTime] = parseTimeSpan("audio", { StartTime: cue.StartTime, SyncToAudio: cue.SyncToAudio });
	cue.Volume ??= DEFAULT_VOLUME;
	if (!isFinite(cue.Volume) || cue.Volume < 0)
		throwInvalidCue("Volume of Schema:audio", "a number from 0 to 10", cue.Volume);
	cue.StartTime = startTime;
	cue.CurrentSoundIntensityRatio = 1;
	cue.LoudestPlayback = 0;
	audioStartTimes.set(cue, startTime);

	const activeCue = new ActiveAudioCue("audio", runner, cue, contentId, startTime);
	activeCue.attachCaptions(cue.Captions);
	activeCue.clip = clip;
	runner.schedulePreload(clip?.startTime ?? startTime, activeCue.label, () => preloadAsset("Sound", contentId));
	runner.scheduleStart(clip?.startTime ?? startTime, activeCue.label, () => activeCue.begin());
	if (clip !== undefined && clip.endTime < math.huge)
		runner.scheduleEvent(clip.endTime, activeCue.label, () => activeCue.stop());
	return cue;
}
