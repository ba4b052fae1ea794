// The seek bar's state and actions. The time is exposed through bindings, so playback causes no re-render.
import Roact from "@rbxts/roact";

import { removeErrorCode } from "../../../../core/error-code";
import { onFrame } from "../../../../core/clock";
import { parseSeconds } from "../../../../core/parsing/values";
import type { SceneStatus } from "../../types";
import { truncateWithEllipsis } from "../../../../core/text";
import { formatTime } from "../../../../core/time-format";
import { ControlRequestQueue } from "./request-queue";

const MAX_EXCERPT_LENGTH = 20;

export interface SeekBarHost {
	readStatus: () => SceneStatus | undefined;
	/** Requests the scene names and this player's permission from the server again. */
	refreshAccess: () => void;
}

export interface SeekBarState {
	/** Its `time` is not updated. Use the bindings instead. */
	status?: SceneStatus;
	scenes: readonly string[];
	isCollapsed: boolean;
	isListOpen: boolean;
	/** True while the console is expanded. */
	isHidden?: boolean;
	/** The message below the bar, or an empty string. */
	notice: string;
}

const NOTICE_DURATION_SECONDS = 8;
/** A scene's end may load the next scene, so a seek this close to the end is sent only when the handle is released. */
const END_MARGIN_SECONDS = 1;
/** The resolution of `progress`, which is finer than one pixel of the widest track. */
const PROGRESS_STEPS = 2000;
const FAILURE_MESSAGES = {
	NotPermitted: "You no longer have permission to control this show.",
	NoScene: "No scene is loaded. Choose one first.",
	BadScene: "That scene cannot play.",
	TooFast: "The server is busy. Try again.",
	Malformed: "The server did not understand that.",
	Unavailable: "The server did not answer. Try again.",
};

export class SeekBarController {
	state: SeekBarState = { scenes: [], isCollapsed: false, isListOpen: false, notice: "" };
	/** From 0 to 1. */
	readonly progress: Roact.Binding<number>;
	readonly timeText: Roact.Binding<string>;
	private readonly setProgress: (progress: number) => void;
	private readonly setTimeText: (text: string) => void;
	private readonly requestQueue = new ControlRequestQueue(({ reason, message }) => {
		this.showNotice(message === undefined ? FAILURE_MESSAGES[reason] : removeErrorCode(message));
		if (reason === "NotPermitted") this.host.refreshAccess();
	});
	/** The requested time. It is displayed until the server applies it, so that the handle never jumps back. */
	private targetTime?: number;
	/** The name of the scene in which the current scrub began. */
	private scrubbedScene?: string;
	private isTyping = false;
	private noticeTimer?: thread;
	private stopFrameUpdates?: () => void;

	constructor(
		private readonly host: SeekBarHost,
		private onChange?: (state: SeekBarState) => void,
	) {
		[this.progress, this.setProgress] = Roact.createBinding(0);
		[this.timeText, this.setTimeText] = Roact.createBinding("");
	}

	updateState(changes: Partial<SeekBarState>): void {
		this.state = { ...this.state, ...changes };
		this.onChange?.(this.state);
	}

	/** A collapsed bar does no per-frame work. */
	setCollapsed(isCollapsed: boolean): void {
		this.stopFrameUpdates?.();
		this.stopFrameUpdates = isCollapsed ? undefined : onFrame(() => this.updateFromStatus());
		this.updateState({ isCollapsed, isListOpen: false });
		if (!isCollapsed) this.updateFromStatus();
	}

	toggleList(): void {
		if (!this.state.isListOpen) this.host.refreshAccess();
		this.showNotice("");
		this.updateState({ isListOpen: !this.state.isListOpen });
	}

	loadScene(scene: string): void {
		this.targetTime = undefined;
		this.updateState({ isListOpen: false });
		this.requestQueue.send({ action: "load", scene });
	}

	/** Pauses, resumes or replays. */
	togglePlayback(): void {
		const state = this.state.status?.state;
		if (state === "Finished") this.seek(0);
		this.requestQueue.send({ action: state === "Paused" || state === "Finished" ? "resume" : "pause" });
	}

	/** Returns the time at the handle's position. */
	getDisplayedTime(): number {
		return this.targetTime ?? this.host.readStatus()?.time ?? 0;
	}

	getSceneLength(): number {
		return this.state.status?.length ?? 0;
	}

	beginScrub(): void {
		this.scrubbedScene = this.state.status?.scene;
	}

	scrubTo(requestedTime: number): void {
		const time = math.clamp(requestedTime, 0, this.getSceneLength());
		if (this.scrubbedScene === undefined || time === this.targetTime) return;
		if (time < this.getSceneLength() - END_MARGIN_SECONDS) this.seek(time);
		else this.targetTime = time;
	}

	endScrub(): void {
		const { targetTime } = this;
		const wasScrubbing = this.scrubbedScene !== undefined;
		this.scrubbedScene = undefined;
		if (!wasScrubbing || targetTime === undefined) return;
		// The scene keeps playing while the handle is held still, so releasing it must seek again.
		const hasDrifted = !this.requestQueue.isBusy && this.state.status?.state !== "Paused";
		if (hasDrifted || targetTime >= this.getSceneLength() - END_MARGIN_SECONDS) this.seek(targetTime);
	}

	beginTyping(): void {
		this.isTyping = true;
	}

	/** `input` is nil if the text box lost focus without Enter. */
	endTyping(input: string | undefined): void {
		this.isTyping = false;
		if (input !== undefined && input !== "") this.seekToInput(input);
		this.setTimeText(formatTime(this.getDisplayedTime(), true));
	}

	destroy(): void {
		this.onChange = undefined;
		this.stopFrameUpdates?.();
		this.requestQueue.discardPending();
		this.showNotice("");
	}

	private seekToInput(input: string): void {
		const time = parseSeconds(input);
		const excerpt = truncateWithEllipsis(input, MAX_EXCERPT_LENGTH);
		if (time === undefined)
			return this.showNotice(`"${excerpt}" is not a time. Type it like 95.5, 1:35 or 0:01:35.`);
		if (this.state.status === undefined) return this.showNotice(FAILURE_MESSAGES.NoScene);
		if (time > this.getSceneLength())
			return this.showNotice(
				`"${excerpt}" is past the end. The scene lasts ${formatTime(this.getSceneLength(), true)}.`,
			);
		this.showNotice("");
		this.seek(time);
	}

	private seek(time: number): void {
		this.targetTime = time;
		this.requestQueue.send({ action: "seek", time });
	}

	private showNotice(notice: string): void {
		if (this.noticeTimer !== undefined) task.cancel(this.noticeTimer);
		this.noticeTimer = undefined;
		// The notice and the scene list occupy the same area.
		this.updateState({ notice, isListOpen: this.state.isListOpen && notice === "" });
		if (notice === "") return;
		this.noticeTimer = task.delay(NOTICE_DURATION_SECONDS, () => {
			this.noticeTimer = undefined;
			this.showNotice("");
		});
	}

	private updateFromStatus(): void {
		const [status, displayedStatus] = [this.host.readStatus(), this.state.status];
		if (status?.scene !== displayedStatus?.scene) {
			// A seek that was requested in one scene must not be applied to the next.
			this.scrubbedScene = this.targetTime = undefined;
			this.requestQueue.discardPending("seek");
		}
		if (
			status?.scene !== displayedStatus?.scene ||
			status?.state !== displayedStatus?.state ||
			status?.length !== displayedStatus?.length
		)
			this.updateState({ status });
		if (this.scrubbedScene === undefined && !this.requestQueue.isBusy) this.targetTime = undefined;

		const time = this.targetTime ?? status?.time ?? 0;
		const progress =
			this.getSceneLength() > 0
				? math.round((time / this.getSceneLength()) * PROGRESS_STEPS) / PROGRESS_STEPS
				: 0;
		if (progress !== this.progress.getValue()) this.setProgress(progress);
		const text = formatTime(time, true);
		if (!this.isTyping && text !== this.timeText.getValue()) this.setTimeText(text);
	}
}
