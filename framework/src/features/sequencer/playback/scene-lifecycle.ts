// Runs one loaded scene on one side, from OnSetup to OnEndScene: calls its hooks, and creates a CueRunner for each
// seek.
import { Workspace } from "@rbxts/services";

import { addTraceback, logError } from "../../../core/logger";
import { lazyImport } from "../../../core/lazy";
import type { Side } from "../../../scene/layout";
import { cueStarted } from "../events";
import { TIME_TOLERANCE_SECONDS } from "./clock-segment";
import { CallbackInvoker, cancelThread } from "../cues/callback-invoker";
import type { LoadedScene } from "./loaded-scene";
import { setCueTarget } from "../cues/schema";
import { CueHost, LATE_THRESHOLD_SECONDS, CueRunner } from "../cues/cue-runner";
import type { SceneTimeline } from "./scene-timeline";

type HookName = "OnSetup" | "OnRun" | "OnEndScene";

const SLOW_HOOK_SECONDS = 5;

const sceneTimelineModule = lazyImport(() => import("./scene-timeline"));

// A callback that yields, such as a fade in OnEndScene, may outlive its own runner. It is cancelled when the next one
// stops.
let lingeringThreads: thread[] = [];

export class SceneLifecycle {
	state: "waiting" | "playing" | "ended" = "waiting";
	hasFailedHook = false;
	private readonly logPrefix: string;
	private readonly host: CueHost;
	private readonly timePosition = new Instance("NumberValue");
	/** True once a hook has received `timePosition`. Until then, updating it is unnecessary. */
	private updatesTimePosition = false;
	private runner?: CueRunner;
	private timeline?: SceneTimeline;
	/** The next hook to call. OnRun must wait for OnSetup, and either may yield. */
	private nextHook?: "OnSetup" | "OnRun";
	private yieldedHook?: { name: HookName; thread: thread; startedAt: number };
	private restartedAt = 0;
	private spreadsOverFrames = false;

	constructor(
		readonly loadedScene: LoadedScene,
		side: Side,
	) {
		this.logPrefix = `Scene "${loadedScene.name}" (${side})`;
		this.host = {
			side,
			soundParent: Workspace,
			onCueStarted: (cueKind) => cueStarted.fire(loadedScene.name, cueKind),
		};
	}

	/** Starts a new run at `time`. OnSetup is called first, unless the scene is already playing. */
	restart(time: number, runId: number, sceneLength: number): void {
		this.host.sceneLength = sceneLength;
		// A late join is more work than a seek, so each hook and the catch-up get a frame of their own.
		this.spreadsOverFrames =
			this.state === "waiting" &&
			this.loadedScene.isLateJoin === true &&
			math.min(time, sceneLength - time) > LATE_THRESHOLD_SECONDS;
		if (this.state === "playing") {
			// OnSetup applies to the whole scene, so a seek does not cancel it.
			if (this.yieldedHook?.name === "OnRun") this.cancelHook();
			this.stopRunner(false);
			this.nextHook ??= "OnRun";
		} else {
			this.nextHook = "OnSetup";
		}
		this.restoreProperties();
		this.state = "playing";
		this.restartedAt = os.clock();
		this.runner = new CueRunner(this.host, new CallbackInvoker(this.logPrefix), time, runId);
		setCueTarget({ schema: this.loadedScene.module.schema, runner: this.runner });
		const { tracks } = this.loadedScene;
		if (tracks === undefined || tracks.isEmpty()) return;
		this.timeline ??= new (sceneTimelineModule().SceneTimeline)(
			tracks,
			this.loadedScene,
			this.host.side,
			this.logPrefix,
		);
		this.host.timeline = this.timeline;
		this.timeline.begin(this.runner);
	}

	advance(time: number, isPaused: boolean): void {
		const runner = this.runner!;
		if (this.updatesTimePosition) this.timePosition.Value = time;
		runner.isPaused = isPaused;
		if (this.nextHook !== undefined || this.yieldedHook !== undefined) {
			const { nextHook } = this;
			this.runHooks(time);
			if (this.spreadsOverFrames && this.nextHook !== nextHook) return;
		}
		runner.advance(time);
	}

	/** Returns whether `time` can be reached without restarting the cues. */
	canAdvanceTo(time: number): boolean {
		return this.runner === undefined || time >= this.runner.lastEventTime - TIME_TOLERANCE_SECONDS;
	}

	/** Returns whether the current run started at or after the scene's end. */
	hasJoinedAtEnd(sceneLength: number): boolean {
		return this.runner!.initialTime >= sceneLength - TIME_TOLERANCE_SECONDS;
	}

	/** Returns whether the module or a hook is yielding, for at most SLOW_HOOK_SECONDS since the restart. */
	isDeclaringCues(): boolean {
		return (this.nextHook ?? this.yieldedHook) !== undefined && os.clock() - this.restartedAt < SLOW_HOOK_SECONDS;
	}

	/** Ends the scene, at its natural end or because it is replaced. The environment keeps its current state. */
	finish(isNaturalEnd: boolean): void {
		if (this.state !== "playing") return;
		this.state = "ended";
		const hasRunOnSetup = this.nextHook !== "OnSetup";
		this.nextHook = undefined;
		this.cancelHook();
		this.stopRunner(isNaturalEnd, () => (hasRunOnSetup ? this.spawnHook("OnEndScene") : undefined));
		this.timeline?.stop();
	}

	/** Restores the tweened and timeline-animated properties of `onlyObject`, or of all objects if it is nil. */
	restoreProperties(onlyObject?: Instance): void {
		// Tweens recorded their original values with the timeline at time 0.
		if (onlyObject === undefined) this.timeline?.applyProperties(0);
		this.runner?.tweens.originalValues.restore(onlyObject);
		this.timeline?.restore(onlyObject);
	}

	/** Restores the timeline-animated properties of Lighting and of instances outside the scene's environments. */
	restorePlaceProperties(): void {
		this.timeline?.restorePlaceProperties();
	}

	/** Returns the values that the tweened properties of `object` had before the scene. */
	getOriginalValues(object: Instance): ReadonlyMap<string, unknown> {
		return this.runner?.tweens.originalValues.getValues(object) ?? new Map<string, unknown>();
	}

	private runHooks(time: number): void {
		const { module } = this.loadedScene;
		if (!module.hasLoaded) return;
		while (true) {
			const { yieldedHook, nextHook } = this;
			if (yieldedHook !== undefined && coroutine.status(yieldedHook.thread) !== "dead")
				return this.warnIfSlow(yieldedHook);
			this.yieldedHook = undefined;
			if (nextHook === undefined) return;
			this.nextHook = nextHook === "OnSetup" ? "OnRun" : undefined;
			// The schema is set again, because the module may still have been yielding when the runner was created.
			setCueTarget({ schema: module.schema, runner: this.runner! });
			this.runner!.time = time;
			this.timeline?.beforeHook(nextHook);
			const thread = this.spawnHook(nextHook);
			if (thread !== undefined) this.timeline?.afterHook();
			this.yieldedHook = thread && { name: nextHook, thread, startedAt: os.clock() };
			if (this.spreadsOverFrames && thread !== undefined) return;
		}
	}

	private spawnHook(name: HookName): thread | undefined {
		const hook = this.loadedScene.module.schema?.[name];
		if (hook === undefined) return undefined;
		const [parameterCount, isVariadic] = debug.info(hook, "a");
		this.updatesTimePosition ||= parameterCount > 0 || isVariadic;
		this.timePosition.Value = this.runner!.time;
		return task.spawn(() => {
			const [succeeded, errorMessage] = xpcall(hook, addTraceback, this.timePosition);
			if (succeeded) return;
			this.hasFailedHook = true;
			logError(`${this.logPrefix}: ${name} failed, and playback continues. ${errorMessage}`);
		});
	}

	private warnIfSlow(hook: { name: HookName; startedAt: number }): void {
		if (os.clock() - hook.startedAt < SLOW_HOOK_SECONDS) return;
		hook.startedAt = math.huge;
		warn(
			`${this.logPrefix}: ${hook.name} has yielded for ${SLOW_HOOK_SECONDS} s, and the cues after it are waiting. Check what it waits for.`,
		);
	}

	private cancelHook(): void {
		if (this.yieldedHook !== undefined) cancelThread(this.yieldedHook.thread);
		this.yieldedHook = undefined;
	}

	private stopRunner(keepsYieldedCallbacks: boolean, beforeCleanup?: () => thread | undefined): void {
		const runner = this.runner!;
		for (const thread of lingeringThreads) cancelThread(thread);
		if (!keepsYieldedCallbacks) for (const thread of runner.invoker.takeYieldedThreads()) cancelThread(thread);
		const endHookThread = beforeCleanup?.();
		runner.stop();
		setCueTarget(undefined);
		lingeringThreads = runner.invoker.takeYieldedThreads();
		if (endHookThread !== undefined) lingeringThreads.push(endHookThread);
	}
}
