// Passes each segment of the show to the sequencer in advance, so that clients have loaded it when it starts.
import { logError } from "../../../core/logger";
import { createLoadedScene, SceneTiming, createSceneTiming } from "../../sequencer/internal";
import type { ServerSequencer } from "../../sequencer/internal";
import { Direction, Schedule, Segment, computeSegment } from "../running-order";
import { areSegmentsEquivalent, continueSegment, getSegmentSceneTime, isSameTime } from "../schedule-changes";

/** Limits how much a series of very short scenes replicates in advance. */
const MAX_PLANNED_SEGMENT_COUNT = 4;

interface PlannedSegment extends Segment {
	/** Whether the sequencer has staged this segment's scene. */
	isStaged: boolean;
	/** Whether a script or the seek bar has overridden the segment on this server. */
	isOverridden?: boolean;
}

/** A scene that one server plays instead of the scheduled one, until `endsAt` at the latest. */
export interface LocalOverride {
	sceneName: string;
	timing: SceneTiming;
	endsAt?: number;
}

export class SegmentPlanner {
	/** The active segment, followed by the upcoming ones. */
	private segments: PlannedSegment[] = [];
	private directions: readonly Direction[] = [];
	private sequencerRevision: number;

	constructor(
		private readonly sequencer: ServerSequencer,
		private schedule: Schedule,
		private preloadSeconds: number,
		/** The override of the server that this one replaces. */
		private inheritedOverride?: LocalOverride,
	) {
		this.sequencerRevision = sequencer.revision;
	}

	/** Replaces the directions, and plans again from the server time `changedAt`. */
	setDirections(directions: readonly Direction[], changedAt: number, now: number): void {
		this.directions = directions;
		if (this.segments.isEmpty()) return;
		this.detectLocalOverride();
		const startTime = math.max(changedAt, now);
		this.segments = this.segments.filter(
			(segment, index) => index === 0 || segment.startTime <= now || segment.startTime < startTime,
		);
		const lastSegment = this.segments[this.segments.size() - 1];
		// The change is later than all planned segments, so `update` will reach it.
		if (lastSegment.endTime < startTime) return;
		lastSegment.endTime = startTime;
		this.sequencer.cancelAfter(math.max(lastSegment.startTime, now));
		this.planSegment(startTime, true);
	}

	/**
	 * Replaces the schedule, and keeps the planned segments that it does not change. With `isSameShow`, the playing scene
	 * also continues if a change to an earlier scene has moved it.
	 */
	setSchedule(
		schedule: Schedule,
		preloadSeconds: number,
		directions: readonly Direction[],
		isSameShow: boolean,
		now: number,
	): void {
		[this.schedule, this.preloadSeconds, this.directions] = [schedule, preloadSeconds, directions];
		if (!isSameShow) this.inheritedOverride = undefined;
		const activeSegment = this.findActiveSegment(now);
		if (activeSegment === undefined) return;
		const continuation = continueSegment(activeSegment, schedule, directions, isSameShow, now);
		// A scene that failed to load, or that a script unloaded, is loaded again.
		const isLoaded = activeSegment.isOverridden
			? this.sequencer.findSegment(now) !== undefined
			: activeSegment.isStaged;
		if (continuation === undefined || (activeSegment.sceneName !== undefined && !isLoaded)) return this.stop(now);

		const { sceneEndTime, endTime } = continuation;
		const isLengthChanged = activeSegment.isStaged && !isSameTime(activeSegment.sceneEndTime, sceneEndTime);
		const keptSegments: PlannedSegment[] = [{ ...activeSegment, sceneEndTime, endTime }];
		for (const segment of isLengthChanged ? [] : this.segments.filter((_, index) => index > 0)) {
			const newSegment = computeSegment(schedule, directions, segment.startTime);
			const isAdjacent = isSameTime(keptSegments[keptSegments.size() - 1].endTime, segment.startTime);
			if (!isAdjacent || !areSegmentsEquivalent(segment, newSegment)) break;
			keptSegments.push({ ...segment, endTime: newSegment.endTime });
		}
		if (isLengthChanged) this.retimeScene(activeSegment, activeSegment.isHeld, sceneEndTime, now);
		else if (keptSegments.size() < this.segments.size())
			this.sequencer.cancelAfter(math.max(keptSegments[keptSegments.size() - 1].startTime, now));
		this.segments = keptSegments;
	}

	/** Discards the plan. The current scene plays to its end, even if it was held. */
	stop(now: number): void {
		const activeSegment = this.findActiveSegment(now);
		this.segments = [];
		this.inheritedOverride = undefined;
		this.sequencer.cancelAfter(now);
		if (activeSegment?.isStaged && activeSegment.isHeld)
			this.retimeScene(activeSegment, false, activeSegment.sceneEndTime, now);
	}

	update(now: number): void {
		if (this.segments[0] === undefined && !this.restoreLocalOverride(now)) this.planSegment(now, false);
		this.findActiveSegment(now);
		const { segments } = this;
		while (
			segments.size() <= MAX_PLANNED_SEGMENT_COUNT &&
			segments[segments.size() - 1].endTime - now <= this.preloadSeconds
		) {
			// After a long stall, segments that have already ended are skipped.
			const plannedUntil = segments[segments.size() - 1].endTime;
			const startTime = math.max(plannedUntil, now);
			this.planSegment(
				startTime,
				this.directions.some(({ at }) => at >= plannedUntil && at <= startTime),
			);
		}
	}

	getLocalOverride(): LocalOverride | undefined {
		const { playback } = this.sequencer;
		const [segment, sceneName] = [this.segments[0] as PlannedSegment | undefined, playback.getCurrentScene()?.name];
		if (segment?.isOverridden !== true || sceneName === undefined) return undefined;
		const { at, origin, pausedAt } = playback.currentSegment!;
		return {
			sceneName,
			timing: { at, origin, pausedAt },
			endsAt: segment.endTime < math.huge ? segment.endTime : undefined,
		};
	}

	/** Drops the segments that have ended. Returns nil before the first `update`. */
	private findActiveSegment(now: number): PlannedSegment | undefined {
		if (this.segments[0] === undefined) return undefined;
		this.detectLocalOverride();
		const { segments } = this;
		while (segments[1] !== undefined && segments[1].startTime <= now) segments.shift();
		return segments[0];
	}

	/** Changes the playing scene's pause state and length, without restarting its cues. */
	private retimeScene(segment: Segment, isPaused: boolean, length: number, now: number): void {
		this.sequencer.scheduleTiming(
			createSceneTiming(getSegmentSceneTime(segment, now), now, isPaused),
			false,
			length,
		);
		this.sequencerRevision = this.sequencer.revision;
	}

	private restoreLocalOverride(now: number): boolean {
		if (this.inheritedOverride === undefined) return false;
		const { sceneName, timing, endsAt = math.huge } = this.inheritedOverride;
		if (endsAt <= now || this.directions.some(({ at }) => at > timing.at && at <= now)) return false;
		// The update that caused the restart may have removed the scene.
		const [succeeded, loadedScene] = pcall(createLoadedScene, sceneName);
		if (!succeeded) return false;
		this.sequencer.scheduleScene(loadedScene, { ...timing, at: now });
		this.sequencerRevision = this.sequencer.revision;
		this.segments = [
			{ ...computeSegment(this.schedule, this.directions, now), isStaged: false, isOverridden: true },
		];
		return true;
	}

	/** Detects a load, seek or pause by a script or the seek bar. It overrides the schedule until the next segment. */
	private detectLocalOverride(): void {
		const { revision, revisedAt } = this.sequencer;
		if (revision === this.sequencerRevision) return;
		this.sequencerRevision = revision;
		// Uses the time of the change: a segment that began since then was cancelled by it, and must be planned again.
		const activeSegment = this.segments.filter(({ startTime }) => startTime <= revisedAt).pop() ?? this.segments[0];
		this.segments = [{ ...activeSegment, isStaged: false, isOverridden: true }];
	}

	private planSegment(startTime: number, isDirected: boolean): void {
		const previousSegment: PlannedSegment | undefined = this.segments[this.segments.size() - 1];
		const segment = computeSegment(this.schedule, this.directions, startTime);
		this.segments.push({ ...segment, isStaged: this.stageSegment(segment, previousSegment, isDirected) });
		this.sequencerRevision = this.sequencer.revision;
	}

	/** Returns whether the segment's scene is staged. */
	private stageSegment(segment: Segment, previousSegment: PlannedSegment | undefined, isDirected: boolean): boolean {
		const { sequencer } = this;
		const { startTime, sceneName, sceneEndTime, isBetweenShows } = segment;
		const timing = createSceneTiming(segment.sceneTime, startTime, segment.isHeld);
		if (sceneName === undefined) {
			if (previousSegment !== undefined) sequencer.scheduleEnd(startTime);
			return false;
		}
		// The environment stays loaded across a direction, and across loops of the `between` scene.
		const reusesEnvironment =
			previousSegment?.isStaged === true &&
			previousSegment.sceneName === sceneName &&
			(isDirected || (isBetweenShows && previousSegment.isBetweenShows));
		if (reusesEnvironment) {
			sequencer.scheduleTiming(
				timing,
				!isDirected || previousSegment.jumpCount !== segment.jumpCount,
				sceneEndTime,
			);
			return true;
		}
		const [succeeded, loadedScene] = pcall(createLoadedScene, sceneName);
		if (succeeded) sequencer.scheduleScene(loadedScene, timing, sceneEndTime);
		else logError(`The show continues without scene "${sceneName}". ${loadedScene}`);
		return succeeded;
	}
}
