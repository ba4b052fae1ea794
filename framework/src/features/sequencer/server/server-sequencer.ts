// The server side of the sequencer. Only it changes the schedule, which it then follows in the same way as clients do.
import { startOnClients } from "../../../net/client-features";
import { dropSupersededEntries, onFrame, getServerTime } from "../../../core/clock";
import { spawnDetached } from "../../../core/spawn-detached";
import { getSceneLength } from "../../../scene/length";
import {
	ClockSegment,
	PlaybackSchedule,
	getSceneTime,
	SceneTiming,
	createSceneTiming,
} from "../playback/clock-segment";
import { orchestrationFinished, serverStarted, serverEndingWarning } from "../events";
import type { LoadedScene } from "../playback/loaded-scene";
import { setCurrentPlayback } from "../playback/current-scene";
import { DEFAULT_WARNING_SECONDS, Playback } from "../playback/playback";
import { LoadedSceneRegistry } from "./scene-registry";
import { createStateRoot, writeSchedule } from "../playback/replicated-state";
import { ServerSceneSwitcher } from "./scene-change/scene-switcher";

export class ServerSequencer {
	readonly playback: Playback;
	/** Incremented whenever a command adds a segment or unloads the scene. */
	revision = 0;
	/** The server time of the last revision. */
	revisedAt = 0;
	private readonly stateRoot = createStateRoot();
	private readonly sceneRegistry = new LoadedSceneRegistry(this.stateRoot);
	private readonly sceneSwitcher: ServerSceneSwitcher;
	private segments: ClockSegment[] = [];
	private warningTime = DEFAULT_WARNING_SECONDS;
	private lastRunId = 0;
	private lastUnloadedId = 0;
	private replicatedSegment?: ClockSegment;
	/** The scene whose length is read from its TimeLength attribute when it starts. */
	private sceneWithDynamicLength?: LoadedScene;

	constructor() {
		let sceneSwitcher!: ServerSceneSwitcher;
		spawnDetached(() => (sceneSwitcher = new ServerSceneSwitcher(this.stateRoot)));
		this.sceneSwitcher = sceneSwitcher;
		this.playback = new Playback("Server", {
			findScene: (loadId) => this.sceneRegistry.find(loadId),
			enterScene: (loadedScene) =>
				sceneSwitcher.enter(loadedScene, getSceneTime(this.playback.currentSegment!, getServerTime()) < -1),
			leaveScene: () => sceneSwitcher.leave(),
			canStart: () => true,
			onStarted: (loadedScene) => {
				this.refreshLength(loadedScene);
				serverStarted.fire(loadedScene.name);
			},
			onEndingWarning: (loadedScene) => serverEndingWarning.fire(loadedScene.name),
			onFinished: (loadedScene) => orchestrationFinished.fire(loadedScene.name),
		});
		setCurrentPlayback(this.playback);
		startOnClients("Sequencer");
		onFrame((now) => {
			this.playback.step(now);
			sceneSwitcher.step(now);
			if (this.playback.currentSegment !== this.replicatedSegment) this.replicateSchedule();
		});
	}

	/** Returns the segment that is in effect at `serverTime`, according to the current schedule. */
	findSegment(serverTime: number): ClockSegment | undefined {
		return this.segments.filter(({ at }) => at <= serverTime).pop();
	}

	/**
	 * Schedules a scene change at `timing.at`, replacing all later segments. `length` overrides the scene's TimeLength.
	 */
	scheduleScene(loadedScene: LoadedScene, timing: SceneTiming, length?: number): void {
		this.sceneRegistry.add(loadedScene);
		if (length === undefined) this.sceneWithDynamicLength = loadedScene;
		this.addSegment({
			...timing,
			loadId: loadedScene.id,
			runId: ++this.lastRunId,
			length: length ?? getSceneLength(loadedScene.scene)!,
		});
	}

	/** Changes the timing of the scene that is current at `timing.at`. Its cues restart only if `isSeek` is true. */
	scheduleTiming(timing: SceneTiming, isSeek: boolean, newLength?: number): void {
		const { loadId, runId, length } = this.findSegment(timing.at)!;
		this.addSegment({ ...timing, loadId, length: newLength ?? length, runId: isSeek ? ++this.lastRunId : runId });
	}

	/** Ends the scene that is current at `serverTime` at that time, unless it ends earlier. */
	scheduleEnd(serverTime: number): void {
		const segment = this.findSegment(serverTime);
		if (segment === undefined) return;
		const time = math.max(0, getSceneTime(segment, serverTime));
		this.scheduleTiming(createSceneTiming(time, serverTime, false), false, math.min(time, segment.length));
	}

	/** Removes all segments that start after `serverTime`. */
	cancelAfter(serverTime: number): void {
		this.segments = this.segments.filter(({ at }) => at <= serverTime);
		this.applySchedule();
	}

	setWarningTime(seconds: number): void {
		this.warningTime = seconds;
		this.applySchedule();
	}

	/** Unloads the current scene and clears the schedule. */
	unload(): void {
		for (const { loadId } of this.segments) this.lastUnloadedId = math.max(this.lastUnloadedId, loadId);
		this.revision++;
		this.revisedAt = getServerTime();
		this.segments = [];
		this.applySchedule();
	}

	/** TimeLength is read again when the scene starts, because a script may change it during the grace period. */
	private refreshLength(loadedScene: LoadedScene): void {
		const length = getSceneLength(loadedScene.scene);
		if (
			loadedScene !== this.sceneWithDynamicLength ||
			length === undefined ||
			length === this.playback.currentSegment?.length
		)
			return;
		this.segments = this.segments.map((segment) =>
			segment.loadId === loadedScene.id ? { ...segment, length } : segment,
		);
		this.applySchedule();
	}

	private addSegment(segment: ClockSegment): void {
		this.revision++;
		this.revisedAt = getServerTime();
		this.segments = [...this.segments.filter(({ at }) => at < segment.at), segment];
		this.applySchedule();
	}

	private getSchedule(): PlaybackSchedule {
		return { segments: this.segments, warningTime: this.warningTime, lastUnloadedId: this.lastUnloadedId };
	}

	private applySchedule(): void {
		this.playback.setSchedule(this.getSchedule());
		// Inside a scene's callback, replication waits for the end of the frame. Now it could drop the scene being
		// entered.
		this.replicatedSegment = undefined;
		if (this.playback.isStepping) return;
		spawnDetached(() => {
			this.playback.step(getServerTime(), false);
			this.replicateSchedule();
		});
	}

	private replicateSchedule(): void {
		const currentSegment = this.playback.currentSegment;
		this.replicatedSegment = currentSegment;
		this.segments = dropSupersededEntries(this.segments, getServerTime());
		this.sceneRegistry.retainOnly(
			new Set([...this.segments.map(({ loadId }) => loadId), currentSegment?.loadId ?? 0]),
		);
		const upcomingLoadIds = new Set(
			this.segments.map(({ loadId }) => loadId).filter((loadId) => loadId !== currentSegment?.loadId),
		);
		this.sceneSwitcher.setUpcomingScenes(
			[...upcomingLoadIds].mapFiltered((loadId) => this.sceneRegistry.find(loadId)),
		);
		writeSchedule(this.stateRoot, this.getSchedule());
	}
}
