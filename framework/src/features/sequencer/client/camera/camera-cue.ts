import { GuiService } from "@rbxts/services";

import { throwUsageError } from "../../../../core/errors";
import { addTraceback } from "../../../../core/logger";
import type { CueLabel } from "../../cues/callback-invoker";
import { parseKeyframes } from "./keyframes";
import { aimCamera, CameraClaim, claimCamera, releaseCamera } from "../../../../timeline/player/camera-controller";
import { CameraPath } from "./path";
import type { ActiveCue, CueRunner } from "../../cues/cue-runner";
import type { CameraConfig, CameraCue } from "../../types";
import { copyConfig, validateTimeSpan, parseTimeSpan, throwInvalidCue } from "../../cues/config";

class ActiveCameraCue implements ActiveCue, CameraClaim {
	readonly label: CueLabel;
	readonly locksControls: boolean;
	private isStopped = false;

	constructor(
		private readonly runner: CueRunner,
		private readonly cue: CameraCue,
		private readonly path: CameraPath,
		private readonly startTime: number,
		private readonly endTime: number,
	) {
		this.label = { kind: "camera", time: startTime };
		this.locksControls = cue.LockControls === true;
	}

	begin(): void {
		const { runner, label } = this;
		runner.addActiveCue(this);
		claimCamera(this);
		if (this.endTime < math.huge) runner.scheduleEvent(this.endTime, label, () => this.stop());
		const { OnStart: onStart } = this.cue;
		if (onStart === undefined) return;
		// If OnStart throws, the camera may point at nothing, so the cue stops and releases the player.
		runner.invoker.call(label, "OnStart", () => {
			const [succeeded, errorMessage] = xpcall(onStart, addTraceback, this.cue);
			if (succeeded) return;
			runner.invoker.reportError(label, "OnStart", errorMessage);
			this.stop();
		});
	}

	step(time: number): boolean {
		if (this.isStopped) return false;
		const elapsedSeconds = time - this.startTime;
		const [cframe, fieldOfView] = GuiService.ReducedMotionEnabled
			? this.path.getStaticPose(elapsedSeconds)
			: this.path.getPose(elapsedSeconds);
		aimCamera(this, cframe, fieldOfView);
		return true;
	}

	stop(): void {
		if (this.isStopped) return;
		this.isStopped = true;
		releaseCamera(this);
		this.runner.invoker.call(this.label, "OnEnd", this.cue.OnEnd, this.cue);
	}
}

export function declareCamera(runner: CueRunner, config: CameraConfig): CameraCue {
	const cue = copyConfig("camera", config, ["OnStart", "OnEnd"]);
	const [startTime, configuredEndTime] = parseTimeSpan("camera", cue);
	const keyframes = parseKeyframes(cue.Keyframes);
	cue.LockControls ??= true;
	if (!typeIs(cue.LockControls, "boolean"))
		throwInvalidCue("LockControls of Schema:camera", "true or false", cue.LockControls);

	const lastKeyframe = keyframes[keyframes.size() - 1];
	const hasEndTime =
		configuredEndTime < math.huge || cue.EndTime === math.huge || cue.SyncToAudio?.EndAtAudioTime === math.huge;
	if (!hasEndTime && (lastKeyframe.time === 0 || (lastKeyframe.transition === "Cut" && keyframes.size() > 1)))
		throwUsageError(
			"InvalidScene",
			"Schema:camera ends at its last keyframe, so that keyframe would never be visible. Set EndTime, or use math.huge to hold the view until the scene ends.",
		);
	const endTime = hasEndTime ? configuredEndTime : startTime + lastKeyframe.time;

	const activeCue = new ActiveCameraCue(runner, cue, new CameraPath(keyframes), startTime, endTime);
	if (validateTimeSpan(runner, activeCue.label, startTime, endTime) && endTime > runner.initialTime)
		runner.scheduleStart(startTime, activeCue.label, () => activeCue.begin());
	return cue;
}
