// Executes the schedule on one side: scene changes, seeks, pauses and ends, each at its time on the server clock.
import { Lighting } from "@rbxts/services";

import { getServerTime } from "../../../core/clock";
import { lazyImport } from "../../../core/lazy";
import type { Side } from "../../../scene/layout";
import { ClockSegment, PlaybackSchedule, TIME_TOLERANCE_SECONDS, getSceneTime } from "./clock-segment";
import type { LightingChanges } from "./lighting-changes";
import type { LoadedScene } from "./loaded-scene";
import { SceneLifecycle } from "./scene-lifecycle";
import type { SceneStatus } from "../types";

/** The operations that differ between the server and a client. */
export interface PlaybackHost {
	/** Returns nil until the scene has fully replicated. */
	findScene: (loadId: number) => LoadedScene | undefined;
	/** Replaces the previous scene's environment with this scene's. */
	enterScene: (loadedScene: LoadedScene) => void;
	/** Removes the current environment. */
	leaveScene: () => void;
	/** Returning false delays the start of a due scene. Its clock still runs. */
	canStart: () => boolean;
	/** Called when the scene starts to play. */
	onStarted: (loadedScene: LoadedScene) => void;
	onEndingWarning: (loadedScene: LoadedScene) => void;
	onFinished: (loadedScene: LoadedScene) => void;
}

export const DEFAULT_WARNING_SECONDS = 3;

const lightingChangesModule = lazyImport(() => import("./lighting-changes"));

export class Playback {
	currentSegment?: ClockSegment;
	/** Called when the schedule is replaced or a segment takes effect. It must not yield. */
	onScheduleChanged?: () => void;
	/** True during `step`, and therefore inside a scene's hooks and callbacks. */
	isStepping = false;
	private lifecycle?: SceneLifecycle;
	private lightingChanges?: LightingChanges;
	private pendingSegments: ClockSegment[] = [];
	private warningTime = DEFAULT_WARNING_SECONDS;
	private lastUnloadedId = 0;
	private hasWarned = false;
	private needsRestart = false;
	/** Until this server time, a frame only has to advance the current scene. */
	private fastPathEndTime = -math.huge;

	constructor(
		private readonly side: Side,
		private readonly host: PlaybackHost,
	) {}

	getCurrentScene(): LoadedScene | undefined {
		return this.lifecycle?.loadedScene;
	}

	/**
	 * Returns whether another scene is due and not yet entered. It is always false inside the outgoing scene's
	 * callbacks.
	 */
	isSceneChangePending(): boolean {
		const now = getServerTime();
		return (
			!this.isStepping &&
			this.pendingSegments.some(({ at, loadId }) => at <= now && loadId !== this.currentSegment?.loadId)
		);
	}

	/** Returns whether a scene is due and has not started to play. */
	isLoading(): boolean {
		return this.lifecycle?.state === "waiting" || this.isSceneChangePending();
	}

	getStatus(now: number): SceneStatus | undefined {
		const { currentSegment: segment, lifecycle } = this;
		if (segment === undefined || lifecycle === undefined) return undefined;
		const playbackState = segment.pausedAt === undefined ? "Playing" : "Paused";
		return {
			scene: lifecycle.loadedScene.name,
			time: math.clamp(getSceneTime(segment, now), 0, segment.length),
			length: segment.length,
			state: lifecycle.state === "waiting" ? "Loading" : lifecycle.state === "ended" ? "Finished" : playbackState,
		};
	}

	setSchedule({ segments, warningTime, lastUnloadedId }: PlaybackSchedule): void {
		this.lastUnloadedId = lastUnloadedId;
		this.pendingSegments = [...segments];
		this.fastPathEndTime = -math.huge;
		this.warningTime = warningTime;
		this.onScheduleChanged?.();
	}

	/** Restarts the current scene's cues on the next frame, like a seek to the current time. */
	restartCues(): void {
		this.needsRestart = true;
		this.fastPathEndTime = -math.huge;
	}

	/** Restarts the current scene from OnSetup if one of its hooks has thrown. */
	retryFailedHooks(): void {
		if (this.lifecycle?.hasFailedHook !== true) return;
		this.lifecycle.hasFailedHook = false;
		this.lifecycle.finish(false);
		this.restartCues();
	}

	/**
	 * Applies everything that is due. `canStartScene` is false outside a frame, where a new scene is entered but not
	 * started.
	 */
	step(now: number, canStartScene = true): void {
		// A load or seek from one of the scene's own callbacks is applied on the next frame.
		if (this.isStepping) return;
		this.isStepping = true;
		const [succeeded, errorMessage] = pcall(updatePlayback, this, now, canStartScene);
		this.isStepping = false;
		if (!succeeded) error(errorMessage, 0);
	}

	update(now: number, canStartScene: boolean): void {
		if (now < this.fastPathEndTime) return this.lifecycle!.advance(now - this.currentSegment!.origin, false);
		if (this.currentSegment !== undefined && this.currentSegment.loadId <= this.lastUnloadedId) this.unloadScene();
		for (
			let dueSegment = this.pendingSegments[0];
			dueSegment !== undefined && dueSegment.at <= now;
			dueSegment = this.pendingSegments[0]
		) {
			const isSuperseded = this.pendingSegments[1] !== undefined && this.pendingSegments[1].at <= now;
			const loadedScene = isSuperseded ? undefined : this.host.findScene(dueSegment.loadId);
			if (!isSuperseded && loadedScene === undefined) break;
			this.pendingSegments.shift();
			if (loadedScene === undefined) continue;
			this.applySegment(dueSegment, loadedScene);
			this.onScheduleChanged?.();
		}
		const { currentSegment: segment, lifecycle } = this;
		if (segment !== undefined && (canStartScene || lifecycle!.state !== "waiting"))
			this.playSegment(segment, getSceneTime(segment, now));
	}

	private applySegment(segment: ClockSegment, loadedScene: LoadedScene): void {
		const { currentSegment: previousSegment, lifecycle: outgoingLifecycle } = this;
		// A change that is scheduled for the scene's end falls between two frames. The scene must still finish
		// normally.
		const isAtEnd =
			previousSegment !== undefined &&
			getSceneTime(previousSegment, segment.at) >= previousSegment.length - TIME_TOLERANCE_SECONDS;
		if (isAtEnd && previousSegment.runId !== segment.runId && outgoingLifecycle!.state === "playing")
			this.playSegment(previousSegment, previousSegment.length);
		this.fastPathEndTime = -math.huge;
		if (previousSegment?.loadId === segment.loadId) {
			this.needsRestart ||= segment.runId !== previousSegment.runId;
			this.currentSegment = segment;
			return;
		}
		if (outgoingLifecycle !== undefined) {
			outgoingLifecycle.finish(false);
			if (outgoingLifecycle.loadedScene.scene === loadedScene.scene) outgoingLifecycle.restoreProperties();
			else this.handleLightingTweens(outgoingLifecycle, loadedScene);
			// A player who joins during the next scene never played this one, and must see the same state.
			if (this.side === "Client") outgoingLifecycle.restorePlaceProperties();
		}
		this.currentSegment = segment;
		this.lifecycle = new SceneLifecycle(loadedScene, this.side);
		this.needsRestart = true;
		this.host.enterScene(loadedScene);
	}

	private handleLightingTweens(outgoingLifecycle: SceneLifecycle, incomingScene: LoadedScene): void {
		for (const object of [Lighting, ...Lighting.GetDescendants()]) {
			// The server does not restore: its writes would replicate after clients have applied the next scene's
			// lighting.
			if (!incomingScene.isInline && this.side === "Client") {
				outgoingLifecycle.restoreProperties(object);
				continue;
			}
			const originalValues = outgoingLifecycle.getOriginalValues(object);
			if (originalValues.isEmpty()) continue;
			this.lightingChanges ??= new (lightingChangesModule().LightingChanges)();
			this.lightingChanges.record(object, originalValues);
		}
	}

	private playSegment({ origin, length, runId, pausedAt }: ClockSegment, sceneTime: number): void {
		const lifecycle = this.lifecycle!;
		const { loadedScene } = lifecycle;
		if (lifecycle.state === "waiting" && (sceneTime < 0 || !this.host.canStart())) return;
		const time = math.clamp(sceneTime, 0, length);

		// A pause reaches a client late, when the client may have played past it or even to the end.
		const mustRewind =
			lifecycle.state === "ended" ? time < length - TIME_TOLERANCE_SECONDS : !lifecycle.canAdvanceTo(time);
		if (this.needsRestart || mustRewind) {
			const isStarting = lifecycle.state !== "playing";
			this.needsRestart = this.hasWarned = false;
			lifecycle.restart(time, runId, length);
			if (isStarting) this.host.onStarted(loadedScene);
		} else if (lifecycle.state === "ended") {
			return;
		} else if (time >= length && !this.hasWarned && !lifecycle.hasJoinedAtEnd(length)) {
			this.fireEndingWarning(loadedScene);
		}

		if (pausedAt === undefined && sceneTime >= 0) {
			const nextEventTime = origin + length - (this.hasWarned ? 0 : this.warningTime) - TIME_TOLERANCE_SECONDS;
			this.fastPathEndTime = math.min(nextEventTime, this.pendingSegments[0]?.at ?? math.huge);
		}
		lifecycle.advance(time, pausedAt !== undefined);
		if (time >= length) {
			// A player who joins after the end still runs the cues, to get the environment's final state.
			if (this.side === "Client" && lifecycle.hasJoinedAtEnd(length) && lifecycle.isDeclaringCues()) return;
			lifecycle.finish(true);
			// Deferred, so that a handler that loads the next scene does not run inside this step.
			task.defer(this.host.onFinished, loadedScene);
		} else if (!this.hasWarned && length - time <= this.warningTime) {
			this.fireEndingWarning(loadedScene);
		}
	}

	private unloadScene(): void {
		this.lifecycle!.finish(false);
		this.lifecycle!.restoreProperties();
		this.lightingChanges?.revert();
		this.currentSegment = this.lifecycle = undefined;
		this.host.leaveScene();
	}

	private fireEndingWarning(loadedScene: LoadedScene): void {
		this.hasWarned = true;
		this.host.onEndingWarning(loadedScene);
	}
}

// A module-level function, so that pcall allocates no closure on each frame.
function updatePlayback(playback: Playback, now: number, canStartScene: boolean): void {
	playback.update(now, canStartScene);
}
