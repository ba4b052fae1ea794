import { isFinite, throwUsageError } from "../../../core/errors";
import { preloadInstances } from "../../../media/preload";
import { MediaSync } from "../../../media/media-sync";
import type { CueRunner } from "../cues/cue-runner";
import type { VideoConfig, VideoCue } from "../types";
import {
	checkCueAssetId,
	checkCueSeconds,
	copyConfig,
	validateTimeSpan,
	parseTimeSpan,
	throwInvalidCue,
} from "../cues/config";
import { MediaCue } from "../cues/media-cue";

/** Throws if the engine rejects Face or an entry of SurfaceGuiProperties. */
function createSurfaceGui({ Face: face, SurfaceGuiProperties: properties = {} }: VideoCue): SurfaceGui {
	if (!typeIs(properties, "table"))
		throwInvalidCue("SurfaceGuiProperties of Schema:video", "a table such as { Brightness = 2 }", properties);
	const surfaceGui = new Instance("SurfaceGui");
	surfaceGui.Name = "SceneVideo";
	surfaceGui.Archivable = false;
	const writable = surfaceGui as unknown as Record<string, unknown>;
	if (!pcall(() => (writable.Face = face))[0])
		throwInvalidCue("Face of Schema:video", "an Enum.NormalId, such as Enum.NormalId.Front", face);
	for (const [key, value] of pairs(properties as Record<string, unknown>)) {
		const [succeeded, errorMessage] = pcall(() => (writable[key] = value));
		if (succeeded) continue;
		surfaceGui.Destroy();
		throwUsageError(
			"InvalidScene",
			`SurfaceGuiProperties.${key} of Schema:video cannot be set: ${errorMessage}. Use writable properties of SurfaceGui.`,
		);
	}
	return surfaceGui;
}

function createVideoFrame(contentId: string): VideoFrame {
	const frame = new Instance("VideoFrame");
	frame.Name = "SceneVideo";
	frame.Archivable = false;
	frame.Size = UDim2.fromScale(1, 1);
	frame.BackgroundColor3 = new Color3();
	frame.BorderSizePixel = 0;
	frame.Video = contentId;
	return frame;
}

class ActiveVideoCue extends MediaCue<VideoCue> {
	endTime = math.huge;
	private frame!: VideoFrame;
	private sync!: MediaSync;

	protected getEndTime(length: number | undefined): number {
		const endsWithAsset = length !== undefined && this.cue.Looped !== true;
		return math.min(this.endTime, endsWithAsset ? this.startTime + length : math.huge);
	}

	protected createInstances(): void {
		const { cue } = this;
		const frame = createVideoFrame(this.contentId);
		this.frame = cue.VideoFrame = frame;
		this.sync = new MediaSync(frame);
		frame.Volume = cue.Volume!;
		frame.Looped = cue.Looped === true;
		if (cue.Adornee.IsA("BasePart")) {
			cue.SurfaceGui = createSurfaceGui(cue);
			cue.SurfaceGui.Adornee = cue.Adornee;
			cue.SurfaceGui.Parent = cue.Adornee;
		}
		frame.Parent = cue.SurfaceGui ?? cue.Adornee;
	}

	protected getLoadedLength(): number | undefined {
		return this.sync.getLength();
	}

	protected syncPosition(elapsedSeconds: number): boolean {
		if (this.frame.Parent === undefined) {
			// A script destroyed the VideoFrame, so OnEnd is not called.
			this.stop();
			return false;
		}
		return this.startTime + elapsedSeconds < this.endTime && this.sync.update(elapsedSeconds, this.runner.isPaused);
	}

	protected getNextPollTime(): number {
		return this.sync.nextPollTime;
	}

	protected override getCaptionTime(elapsedSeconds: number): number {
		const length = this.cue.Looped === true ? this.getLoadedLength() : undefined;
		return length === undefined ? elapsedSeconds : elapsedSeconds % length;
	}

	protected destroyInstances(isNaturalEnd: boolean): void {
		const { cue } = this;
		if (isNaturalEnd) this.callOnEnd();
		this.frame.Destroy();
		cue.SurfaceGui?.Destroy();
		cue.VideoFrame = cue.SurfaceGui = undefined;
	}
}

export function declareVideo(runner: CueRunner, config: VideoConfig): VideoCue {
	const cue: VideoCue = copyConfig("video", config, ["OnStart", "OnEnd"]);
	const contentId = checkCueAssetId(cue.VideoId, "VideoId of Schema:video");
	const [startTime, configuredEndTime] = parseTimeSpan("video", cue);
	const maxDuration =
		cue.TimeLength === undefined ? math.huge : checkCueSeconds(cue.TimeLength, "TimeLength of Schema:video");
	const adornee: unknown = cue.Adornee;
	if (!typeIs(adornee, "Instance") || !(adornee.IsA("BasePart") || adornee.IsA("GuiBase2d")))
		throwInvalidCue("Adornee of Schema:video", "a part or a GUI object", adornee);
	cue.Face ??= Enum.NormalId.Top;
	cue.Volume ??= 1;
	if (!isFinite(cue.Volume) || cue.Volume < 0)
		throwInvalidCue("Volume of Schema:video", "a number, 0 or more", cue.Volume);
	// Validates the SurfaceGui now, so that an error appears when the scene starts instead of when the video does.
	createSurfaceGui(cue).Destroy();
	cue.VideoFrame = cue.SurfaceGui = undefined;

	const video = new ActiveVideoCue("video", runner, cue, contentId, startTime);
	video.endTime = math.min(configuredEndTime, startTime + maxDuration);
	video.attachCaptions(cue.Captions);
	if (!validateTimeSpan(runner, video.label, startTime, video.endTime) || video.endTime <= runner.initialTime)
		return cue;
	if (startTime > runner.initialTime) {
		runner.schedulePreload(startTime, video.label, () => {
			const preloadFrame = createVideoFrame(contentId);
			preloadInstances([preloadFrame], () => preloadFrame.Destroy());
		});
	}
	runner.scheduleStart(startTime, video.label, () => video.begin());
	return cue;
}
