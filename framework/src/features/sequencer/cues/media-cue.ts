// The base class of audio, video and animation cues. An asset's length is unknown until it loads, which may never
// happen.
import { lazyImport } from "../../../core/lazy";
import { recordAssetStatus } from "../../../media/preload";
import type { CaptionsConfig } from "../types";
import type { CueLabel } from "./callback-invoker";
import type { CaptionTrack } from "../client/caption-track";
import { ActiveCue, LATE_THRESHOLD_SECONDS, CueRunner } from "./cue-runner";

/** How long a late joiner waits for the asset's length before assuming that the cue has not ended. */
const LENGTH_TIMEOUT_SECONDS = 2;
const SLOW_LOAD_WARNING_SECONDS = 15;

const captionTracks = lazyImport(() => import("../client/caption-track"));

/** The length of each asset that has loaded on this machine. A seek uses it to skip cues that have ended. */
const assetLengths = new Map<string, number>();

export abstract class MediaCue<
	Cue extends { OnStart?: (cue: Cue) => void; OnEnd?: (cue: Cue) => void },
> implements ActiveCue {
	readonly label: CueLabel;
	nextUpdateTime?: number;
	protected captions?: CaptionTrack;
	protected hasCalledOnStart = false;
	protected isOpen = false;
	private assetLength?: number;

	constructor(
		kind: string,
		protected readonly runner: CueRunner,
		protected readonly cue: Cue,
		protected readonly contentId: string,
		protected readonly startTime: number,
	) {
		this.label = { kind, time: startTime };
	}

	/** Returns the scene time at which the cue ends naturally. */
	protected abstract getEndTime(assetLength: number | undefined): number;
	protected abstract createInstances(): void;
	/** Returns the asset's length in seconds, or nil if it has not loaded. */
	protected abstract getLoadedLength(): number | undefined;
	/** Corrects the playback position. Returns false once the cue has ended. */
	protected abstract syncPosition(elapsedSeconds: number): boolean;
	protected abstract destroyInstances(isNaturalEnd: boolean): void;

	/** Returns the time since the cue's start before which it needs no update, or nil to update on every frame. */
	protected abstract getNextPollTime(): number | undefined;

	attachCaptions(config: CaptionsConfig | undefined): void {
		if (config === undefined) return;
		if (this.runner.isClient) {
			this.captions = captionTracks().createCaptionTrack(this.runner, this.label, config);
			return;
		}
		this.runner.invoker.warnOnce(
			this.label,
			"its Captions are ignored, because only clients can show them. Move the cue to the scene's Client module.",
		);
	}

	begin(): void {
		const endTime = this.getEndTime(assetLengths.get(this.contentId));
		if (endTime <= this.runner.initialTime) return this.skipEnded(endTime);
		this.isOpen = true;
		this.runner.addActiveCue(this);
		this.createInstances();
		// Steps immediately, so that cues with SyncToAudio find this cue already started.
		this.step(this.runner.time);
	}

	step(time: number): boolean {
		if (!this.isOpen) return false;
		const { runner, startTime, contentId } = this;
		const assetLength = this.getLoadedLength();
		if (assetLength !== this.assetLength && assetLength !== undefined) {
			assetLengths.set(contentId, assetLength);
			recordAssetStatus(contentId, false);
		}
		this.assetLength = assetLength;
		const isPlaying = this.syncPosition(time - startTime);

		const activeSeconds = time - math.max(startTime, runner.initialTime);
		if (assetLength === undefined && activeSeconds > SLOW_LOAD_WARNING_SECONDS && runner.isClient) {
			recordAssetStatus(contentId, true);
			runner.invoker.warnOnce(
				this.label,
				`${contentId} has not loaded. Check the id, and that this experience may use the asset.`,
			);
		}
		if (!this.hasCalledOnStart && this.shouldCallOnStart(assetLength, activeSeconds)) this.callOnStart();
		if (isPlaying) {
			this.captions?.setDurationLimit(this.getPlayableSeconds(assetLength));
			this.captions?.update(this.getCaptionTime(time - startTime));
			const nextPollTime =
				this.captions === undefined && this.hasCalledOnStart ? this.getNextPollTime() : undefined;
			this.nextUpdateTime =
				nextPollTime === undefined
					? undefined
					: math.min(startTime + nextPollTime, this.getEndTime(assetLength));
			return true;
		}
		// A pause that arrives late may rewind to before this end, which requires a new CueRunner.
		runner.lastEventTime = math.max(runner.lastEventTime, math.min(time, this.getEndTime(assetLength)));
		this.close(true);
		return false;
	}

	stop(): void {
		this.close(false);
	}

	/** Returns the position in the asset that selects the caption. */
	protected getCaptionTime(elapsedSeconds: number): number {
		return elapsedSeconds;
	}

	/** Called instead of `createInstances` if the cue ended before the join or seek. */
	protected skipEnded(_endTime: number): void {}

	/** `activeSeconds`: how long the cue has been active on this machine. */
	protected shouldCallOnStart(assetLength: number | undefined, activeSeconds: number): boolean {
		const { initialTime } = this.runner;
		const mayHaveEnded =
			assetLength === undefined &&
			initialTime - this.startTime > LATE_THRESHOLD_SECONDS &&
			activeSeconds < LENGTH_TIMEOUT_SECONDS;
		return !mayHaveEnded && this.getEndTime(assetLength) > initialTime;
	}

	protected callOnStart(): void {
		this.hasCalledOnStart = true;
		this.runner.invoker.call(this.label, "OnStart", this.cue.OnStart, this.cue);
	}

	protected callOnEnd(): void {
		if (this.hasCalledOnStart) this.runner.invoker.call(this.label, "OnEnd", this.cue.OnEnd, this.cue);
	}

	/** Returns how many seconds of the asset can play before the cue or the scene ends. */
	private getPlayableSeconds(assetLength: number | undefined): number {
		const endTime = math.min(this.getEndTime(assetLength), this.runner.host.sceneLength ?? math.huge);
		return math.min(assetLength ?? math.huge, endTime - this.startTime);
	}

	private close(isNaturalEnd: boolean): void {
		if (!this.isOpen) return;
		this.isOpen = false;
		this.captions?.clear();
		this.destroyInstances(isNaturalEnd);
	}
}
