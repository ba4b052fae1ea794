// The client side of the sequencer. It follows the server's schedule, and prepares each scene as soon as it is
// scheduled.
import { Players, ReplicatedStorage, Workspace } from "@rbxts/services";

import { onFrame, getServerTime } from "../../../core/clock";
import { markEnvironmentReady, setCharacterFrozen } from "../../../net/character-placement/client";
import { clientStarted, clientEndingWarning, sceneLoaded } from "../events";
import { SEEK_BAR_REVISION_ATTRIBUTE, STATE_ROOT_NAME } from "../names";
import { ClockSegment, getSceneTime } from "../playback/clock-segment";
import type { LoadedScene } from "../playback/loaded-scene";
import { setCurrentPlayback } from "../playback/current-scene";
import { getSpawnAttributeName } from "../playback/placement";
import { Playback } from "../playback/playback";
import { readSchedule } from "../playback/replicated-state";
import { stepCharacterWait } from "./character-wait";
import { ClientSceneSwitcher } from "./scene-switcher";
import { SceneReadyGate } from "./scene-ready-gate";
import { prepareScene } from "./prepare-scene";
import { startServerAnimationSync } from "./server-animation-sync";
import { startServerSoundSync } from "./server-sound-sync";

/**
 * During a grace period, onSceneLoadedForClient fires this long before time 0. Existing scripts depend on the value.
 */
const LOADED_EVENT_LEAD_SECONDS = 4;
const STATE_REPLICATION_TIMEOUT_SECONDS = 300;

class ClientSequencer {
	readonly playback: Playback;
	private readonly sceneSwitcher: ClientSceneSwitcher;
	private readonly loadedScenes = new Map<number, LoadedScene>();
	private readonly preparingLoadIds = new Set<number>();
	private segments: ClockSegment[] = [];
	private isScheduleStale = true;
	private currentScene?: LoadedScene;
	private readyGate?: SceneReadyGate;
	/** The last event that has fired since the current scene was entered or restarted. */
	private lastFiredEvent: "nothing" | "loaded" | "started" = "started";
	private hasBegun = false;
	/**
	 * Delays a late joiner's start by one frame, so that parenting the environment and catching up get a frame each.
	 */
	private skipsFrame = false;

	constructor(
		private readonly stateRoot: StringValue,
		private isLateJoin: boolean,
	) {
		this.sceneSwitcher = new ClientSceneSwitcher(stateRoot);
		this.playback = new Playback("Client", {
			findScene: (loadId) => this.loadedScenes.get(loadId),
			enterScene: (loadedScene) => this.enterScene(loadedScene),
			canStart: () => !this.skipsFrame && (this.readyGate?.isReady() ?? true),
			onStarted: () => this.beginScene(),
			onEndingWarning: (loadedScene) => clientEndingWarning.fire(loadedScene.name),
			onFinished: () => {},
			leaveScene: () => {
				this.releaseCurrentScene();
				this.sceneSwitcher.leave();
			},
		});
		const syncServerSounds = startServerSoundSync();
		const syncServerAnimations = startServerAnimationSync();
		stateRoot.Changed.Connect(() => (this.isScheduleStale = true));
		onFrame((now) => {
			if (this.isScheduleStale) this.applySchedule();
			stepCharacterWait(this.playback, this.loadedScenes);
			if (this.readyGate !== undefined || this.lastFiredEvent !== "started") this.stepReadyGate(now);
			this.playback.step(now);
			if (next(this.preparingLoadIds)[0] !== undefined) this.freezeIfSceneOverdue(now);
			const { currentSegment: segment } = this.playback;
			if (segment === undefined) return;
			const time = getSceneTime(segment, now);
			syncServerSounds(segment.runId, time, segment.pausedAt !== undefined);
			syncServerAnimations(segment.runId, time, segment.pausedAt !== undefined);
		});
	}

	private releaseCurrentScene(): void {
		// Its client environment is about to be destroyed, so it must be prepared again if the schedule returns to it.
		if (this.currentScene !== undefined) this.loadedScenes.delete(this.currentScene.id);
		this.readyGate?.close();
		this.currentScene = this.readyGate = undefined;
		this.lastFiredEvent = "started";
	}

	private enterScene(loadedScene: LoadedScene): void {
		const previousScene = this.currentScene;
		const isEnvironmentReplicated = loadedScene.wasReplicatedEarly === true;
		this.releaseCurrentScene();
		this.currentScene = loadedScene;
		this.sceneSwitcher.enter(loadedScene);
		this.readyGate = new SceneReadyGate(loadedScene, previousScene, isEnvironmentReplicated);
		markEnvironmentReady(loadedScene.id);
		this.lastFiredEvent = "nothing";
		this.hasBegun = false;
		this.skipsFrame = this.isLateJoin && !isEnvironmentReplicated;
		this.isLateJoin = false;
	}

	private beginScene(): void {
		// A finished scene is being restarted by a seek.
		if (this.hasBegun) this.lastFiredEvent = "nothing";
		this.hasBegun = true;
		this.fireSceneEvents(0);
	}

	private stepReadyGate(now: number): void {
		const time = getSceneTime(this.playback.currentSegment!, now);
		this.skipsFrame = false;
		this.readyGate?.step(time >= 0);
		if (this.readyGate?.isDone === true) this.readyGate = undefined;
		this.fireSceneEvents(time);
	}

	private fireSceneEvents(time: number): void {
		if (this.readyGate?.isPlayerReady === false) return;
		const { name } = this.currentScene!;
		if (this.lastFiredEvent === "nothing" && (this.hasBegun || (time < 0 && time >= -LOADED_EVENT_LEAD_SECONDS))) {
			this.lastFiredEvent = "loaded";
			sceneLoaded.fire(name);
		}
		if (this.lastFiredEvent === "loaded" && this.hasBegun) {
			this.lastFiredEvent = "started";
			clientStarted.fire(name);
		}
	}

	/**
	 * The server removes the old environment on schedule, and leaves it to the client to freeze a preassigned
	 * character.
	 */
	private freezeIfSceneOverdue(now: number): void {
		const character = Players.LocalPlayer.Character;
		const isOverdue = ({ at, loadId }: ClockSegment): boolean =>
			at <= now &&
			this.preparingLoadIds.has(loadId) &&
			character?.GetAttribute(getSpawnAttributeName(loadId)) !== undefined;
		setCharacterFrozen("download", this.segments.some(isOverdue));
	}

	private applySchedule(): void {
		this.isScheduleStale = false;
		const schedule = readSchedule(this.stateRoot);
		if (schedule === undefined) return;
		this.playback.setSchedule(schedule);
		this.segments = schedule.segments;
		for (const [loadId, loadedScene] of this.loadedScenes) {
			if (loadedScene === this.currentScene || this.isScheduled(loadId)) continue;
			this.loadedScenes.delete(loadId);
			loadedScene.clientEnvironment?.Destroy();
		}
		for (const { loadId } of schedule.segments)
			if (!this.loadedScenes.has(loadId) && !this.preparingLoadIds.has(loadId))
				task.spawn(() => this.prepareScheduledScene(loadId));
		this.isLateJoin &&= !schedule.segments.isEmpty();
	}

	private isScheduled(loadId: number): boolean {
		return this.segments.some((segment) => segment.loadId === loadId);
	}

	private prepareScheduledScene(loadId: number): void {
		this.preparingLoadIds.add(loadId);
		const loadedScene = prepareScene(this.stateRoot, loadId, this.isLateJoin, () => this.isScheduled(loadId));
		this.preparingLoadIds.delete(loadId);
		this.freezeIfSceneOverdue(getServerTime());
		if (loadedScene === undefined) return;
		if (this.isScheduled(loadId))
			this.loadedScenes.set(loadId, {
				...loadedScene,
				wasReplicatedEarly: loadedScene.serverEnvironment?.IsDescendantOf(Workspace) === false,
			});
		else loadedScene.clientEnvironment?.Destroy();
	}
}

/**
 * Starts following the server's schedule. It yields. `isLateJoin`: the sequencer was running when this client joined.
 */
export function startClientSequencer(isLateJoin: boolean): void {
	const stateRoot = ReplicatedStorage.WaitForChild(STATE_ROOT_NAME, STATE_REPLICATION_TIMEOUT_SECONDS) as
		StringValue | undefined;
	if (stateRoot === undefined)
		return warn(
			`Showrunner cannot play scenes on this client: ReplicatedStorage.${STATE_ROOT_NAME} did not replicate within ${STATE_REPLICATION_TIMEOUT_SECONDS} s. Check that no script removes it.`,
		);
	if (isLateJoin) task.wait();
	const { playback } = new ClientSequencer(stateRoot, isLateJoin);
	setCurrentPlayback(playback);
	const startSeekBarLauncher = (): void =>
		import("./seek-bar/launcher").expect().watchSeekBarAccess(stateRoot, () => playback.getStatus(getServerTime()));
	if (stateRoot.GetAttribute(SEEK_BAR_REVISION_ATTRIBUTE) !== undefined) startSeekBarLauncher();
	else stateRoot.GetAttributeChangedSignal(SEEK_BAR_REVISION_ATTRIBUTE).Once(startSeekBarLauncher);
}
