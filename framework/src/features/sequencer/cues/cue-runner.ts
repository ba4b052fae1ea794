// Runs a scene's cues from one join or seek until the next. Pending cues are in a heap, so only active ones cost frame
// time.
import { throwUsageError } from "../../../core/errors";
import { MinHeap } from "../../../core/min-heap";
import type { Side } from "../../../scene/layout";
import type { Track } from "../../../timeline/types";
import { CallbackInvoker, CueLabel } from "./callback-invoker";
import { TickerScheduler } from "./ticker-scheduler";
import { TweenEngine } from "./tweens/tween-engine";

/** The arguments of a call to Schema:onEvent. */
export interface TimelineEventListener {
	name: string;
	handler: (data: unknown, time: number) => void;
}

/** The interface through which scripted cues use the scene's timeline. */
export interface ActiveTimeline {
	readonly tracks: readonly Track[];
	/** True from the start of OnSetup until the start of OnRun. */
	readonly isSettingUp: boolean;
	/** The listeners that OnSetup has registered. */
	readonly listeners: TimelineEventListener[];
	step(time: number): void;
	/** Sets all animated properties to their values at `time`, which lies within the current step. */
	applyProperties(time: number): void;
	/** Calls `applyProperties` if `object` or one of its ancestors has a track. */
	applyIfAnimated(object: Instance, time: number): void;
	warnAboutConflict(label: CueLabel, object: Instance, property: string): void;
}

/** The context that cues run in. Time is passed to `advance`, so cues run in the plugin as they do in a game. */
export interface CueHost {
	readonly side: Side;
	/** The parent of the Sounds that cues create. */
	readonly soundParent: Instance;
	/** The scene's length in seconds, if it has one. */
	sceneLength?: number;
	timeline?: ActiveTimeline;
	/** The parent of the caption GUI. Default: the local player's PlayerGui. */
	readonly captionParent?: Instance;
	/** Called with the description of each cue that starts on time. */
	readonly onCueStarted?: (cueKind: string) => void;
}

/** A cue that has started and needs updates. */
export interface ActiveCue {
	readonly label: CueLabel;
	/** The scene time before which `step` is not called, except around a pause. Nil means every frame. */
	readonly nextUpdateTime?: number;
	/** Returns false once the cue has ended. */
	step(time: number): boolean;
	/** Called if the runner stops while the cue is active. */
	stop(): void;
}

/** A callback that is due at one scene time. */
interface ScheduledEvent {
	label: CueLabel;
	/** A "preload" event has no visible effect, so playback may rewind past it. */
	kind: "start" | "change" | "preload";
	/** `time` is the event's scheduled time, which may be long before the runner's current time. */
	run: (time: number) => void;
}

/** Stops a cue that recursively declares itself at the same time. */
const MAX_EVENTS_ADDED_PER_FRAME = 200_000;
/** A cue that starts more than this long after its time, because of a join or seek, counts as missed. */
export const LATE_THRESHOLD_SECONDS = 1;
/** How long before a cue's start its asset is preloaded. */
export const PRELOAD_LEAD_SECONDS = 20;

export class CueRunner {
	isPaused = false;
	/** The current scene time. */
	time: number;
	/** The scheduled time of the latest event that has run. The runner cannot rewind past it. */
	lastEventTime = -math.huge;
	readonly isClient: boolean;
	readonly tweens: TweenEngine;
	readonly tickers: TickerScheduler;
	private readonly eventQueue = new MinHeap<ScheduledEvent>();
	private readonly activeCues: ActiveCue[] = [];
	private cleanups: Array<() => void> = [];
	private addedThisFrame = 0;
	private nextCueUpdateTime = math.huge;
	private wasPaused = false;
	private isStopped = false;

	constructor(
		readonly host: CueHost,
		readonly invoker: CallbackInvoker,
		/** The scene time of the join or seek that created this runner. */
		readonly initialTime: number,
		/** The `runId` of the clock segment that this runner plays. */
		readonly runId: number,
	) {
		this.isClient = host.side === "Client";
		this.time = initialTime;
		this.tweens = new TweenEngine(invoker);
		this.tickers = new TickerScheduler(invoker);
	}

	scheduleStart(time: number, label: CueLabel, run: ScheduledEvent["run"]): void {
		this.enqueueEvent(time, { label, run, kind: "start" });
	}

	/** Schedules an event other than a cue's start, such as its end. */
	scheduleEvent(time: number, label: CueLabel, run: ScheduledEvent["run"]): void {
		this.enqueueEvent(time, { label, run, kind: "change" });
	}

	/** Schedules `preload` for PRELOAD_LEAD_SECONDS before `startTime`. */
	schedulePreload(startTime: number, label: CueLabel, preload: () => void): void {
		this.enqueueEvent(startTime - PRELOAD_LEAD_SECONDS, { label, run: preload, kind: "preload" });
	}

	private enqueueEvent(time: number, event: ScheduledEvent): void {
		if (++this.addedThisFrame > MAX_EVENTS_ADDED_PER_FRAME) {
			throwUsageError(
				"InvalidScene",
				`More than ${MAX_EVENTS_ADDED_PER_FRAME} cue times were declared in one frame. Check for a cue that declares itself.`,
			);
		}
		this.eventQueue.push(time, event);
	}

	addActiveCue(cue: ActiveCue): void {
		this.activeCues.push(cue);
		this.nextCueUpdateTime = -math.huge;
	}

	/** Runs `cleanup` when the runner stops, or immediately if it has stopped. */
	addCleanup(cleanup: () => void): void {
		if (this.isStopped) this.invoker.call({ kind: "inform" }, "the cleanup", cleanup);
		else this.cleanups.push(cleanup);
	}

	/**
	 * Call it before a callback that was due at `time`, so that a late joiner's callback sees the same property values.
	 */
	syncProperties(time: number): void {
		this.host.timeline?.applyProperties(time);
		if (time < this.initialTime) this.tweens.catchUp(time);
	}

	/**
	 * Runs all events up to `targetTime` in order of their scheduled times, so the result does not depend on step size.
	 */
	advance(targetTime: number): void {
		const time = targetTime > this.lastEventTime ? targetTime : this.lastEventTime;
		this.time = time;
		if (this.eventQueue.minKey <= time) this.runDueEvents(time);
		this.addedThisFrame = 0;
		this.host.timeline?.step(time);
		this.tweens.step(time);
		if (time >= this.nextCueUpdateTime || this.isPaused || this.wasPaused) this.stepActiveCues(time);
		this.tickers.step(time);
	}

	stop(): void {
		for (const cue of this.activeCues) this.stopCue(cue);
		this.activeCues.clear();
		this.tickers.stop();
		this.isStopped = true;
		const { cleanups } = this;
		this.cleanups = [];
		for (const index of $range(cleanups.size() - 1, 0, -1)) this.addCleanup(cleanups[index]);
	}

	private runDueEvents(time: number): void {
		const { eventQueue, invoker } = this;
		while (eventQueue.minKey <= time) {
			const dueTime = eventQueue.minKey;
			const event = eventQueue.pop();
			if (event.kind !== "preload") this.lastEventTime = math.max(this.lastEventTime, dueTime);
			if (event.kind === "start" && time - dueTime <= LATE_THRESHOLD_SECONDS)
				this.host.onCueStarted?.(event.label.kind);
			const [succeeded, errorMessage] = pcall(event.run, dueTime);
			if (!succeeded) invoker.reportError(event.label, "the cue", errorMessage);
		}
	}

	private stepActiveCues(time: number): void {
		const { activeCues } = this;
		// Scene time does not advance during a pause, so no cue would reach its nextUpdateTime.
		const updatesAll = this.isPaused || this.wasPaused;
		this.wasPaused = this.isPaused;
		let nextCueUpdateTime = math.huge;
		let keptCount = 0;
		for (const cue of activeCues) {
			let nextUpdateTime = cue.nextUpdateTime ?? time;
			if (updatesAll || time >= nextUpdateTime) {
				const [succeeded, result] = pcall(stepActiveCue, cue, time);
				if (!succeeded) {
					this.invoker.reportError(cue.label, "the cue", result);
					this.stopCue(cue);
				}
				if (!succeeded || !result) continue;
				nextUpdateTime = cue.nextUpdateTime ?? time;
			}
			activeCues[keptCount++] = cue;
			if (nextUpdateTime < nextCueUpdateTime) nextCueUpdateTime = nextUpdateTime;
		}
		for (const _ of $range(keptCount + 1, activeCues.size())) activeCues.pop();
		this.nextCueUpdateTime = nextCueUpdateTime;
	}

	private stopCue(cue: ActiveCue): void {
		const [succeeded, errorMessage] = pcall(() => cue.stop());
		if (!succeeded) this.invoker.reportError(cue.label, "stopping the cue", errorMessage);
	}
}

// A module-level function, so that pcall allocates no closure on each frame.
function stepActiveCue(cue: ActiveCue, time: number): boolean {
	return cue.step(time);
}
