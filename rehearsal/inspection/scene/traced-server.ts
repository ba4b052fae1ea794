// A server on which the inspection plays a scene, with a tracer on it and on each client that the inspection adds.
import type { Universe } from "../../simulator/api/universe";
import { FRAME_SECONDS, FRAMES_PER_SECOND } from "../../simulator/runtime/settings";
import type { JoinOptions } from "../../simulator/api/join-options";
import type { Server, SimulatedPlayer } from "../../simulator/api/types";
import type { Node } from "../../simulator/object-model";
import { createThreadOwner } from "../../simulator/runtime/scheduler";
import type { TimelineEvent } from "../tracing/cue-registry";
import { ChangeLog } from "../tracing/change-log";
import { MachineTracer, TracerOptions } from "../tracing/machine-tracer";
import { findScenes, hasModules, requireSequencer } from "./place-contents";

export interface SceneRunContext {
	universe: Universe;
	placeId: number;
	scene: string;
	sceneNames: string[];
	/** Populated after the first server has started. */
	events: TimelineEvent[];
	/** Models that replace the place's own. */
	models?: string[];
	/** The frame rate of every client. It must divide the server's 60. */
	frameRate: number;
	/** Receives the label of each machine that seeks. */
	seekedMachineLabels: Set<string>;
}

/** A player whose client is traced. */
export interface TracedClient {
	player: SimulatedPlayer;
	changeLog: ChangeLog;
}

/** Roblox's EventSequencer starts a scene after this delay, and has no event for the start. */
const GRACE_PERIOD_SECONDS = 5;
const MAX_GRACE_PERIOD_SECONDS = GRACE_PERIOD_SECONDS + 1;
/** Audio playback on two devices is never exactly synchronized. */
const CONTROL_SEEK_DELAY_SECONDS = 0.04;

export class TracedServer {
	readonly server: Server;
	readonly changeLog: ChangeLog;
	/** The simulation time of the loadScene call. `sceneStartTime` is the simulation time at scene time zero. */
	loadedAt?: number;
	sceneStartTime?: number;
	hasSeeked = false;
	private lastSeekTime?: number;
	private hasSeekFailed = false;
	private hasModules = false;
	private readonly tracerOptions: TracerOptions;
	private tracers: MachineTracer[] = [];

	constructor(
		private readonly runContext: SceneRunContext,
		isControl = false,
	) {
		const { universe, scene, sceneNames, events, models } = runContext;
		this.tracerOptions = {
			scene,
			sceneNames,
			events,
			seed: universe.seed,
			isControl,
			getSceneTime: () => this.getSceneTime() ?? 0,
		};
		const [server, changeLog] = this.startTracedMachine(() => universe.startServer(runContext.placeId, { models }));
		this.server = server;
		this.changeLog = changeLog;
	}

	/** Returns undefined until the scene has started. */
	getSceneTime(): number | undefined {
		return this.sceneStartTime === undefined
			? undefined
			: this.runContext.universe.context.time - this.sceneStartTime;
	}

	findScene(): Node | undefined {
		return findScenes(this.server).find(({ name }) => name === this.runContext.scene);
	}

	/** Returns whether the sequencer is Roblox's, or another without `getStatus`. */
	isThirdPartySequencer(): boolean {
		return this.changeLog.tracer.interceptor.controls?.getStatus === undefined;
	}

	joinTracedClient(userId: number, options: Partial<JoinOptions> = {}): TracedClient {
		// Machines are compared frame by frame, so all frames are in phase, and only the control's device differs.
		const { frameRate, universe } = this.runContext;
		const device = { frameRate, seekDelay: this.tracerOptions.isControl ? CONTROL_SEEK_DELAY_SECONDS : 0 };
		const [player, changeLog] = this.startTracedMachine(
			() => this.server.join(userId, { ...device, ...options }),
			this.changeLog,
		);
		const phaseOffsetFrames = -math.round(universe.context.time / FRAME_SECONDS) % (FRAMES_PER_SECOND / frameRate);
		if (phaseOffsetFrames > 0 && player.server === this.server) player.hitch(phaseOffsetFrames * FRAME_SECONDS);
		return { player, changeLog };
	}

	/** Requires the sequencer if the place's own scripts have not. */
	ensureSequencerLoaded(): void {
		if (this.changeLog.tracer.interceptor.controls === undefined) requireSequencer(this.server);
	}

	/** Returns false if `loadScene` throws. The error is then in `universe.errors`. */
	loadScene(startTime?: number): boolean {
		const { interceptor } = this.changeLog.tracer;
		const { controls } = interceptor;
		if (controls === undefined) return false;
		interceptor.hasLoadedScene = true;
		this.hasModules = hasModules(this.findScene());
		this.loadedAt = this.runContext.universe.context.time;
		return this.runOnServer(() => controls.loadScene(this.runContext.scene, startTime));
	}

	seek(time: number): void {
		const seek = this.changeLog.tracer.interceptor.controls?.seek;
		this.hasSeeked = true;
		if (seek === undefined) return;
		for (const tracer of this.tracers) {
			tracer.resetSceneRandom();
			this.runContext.seekedMachineLabels.add(tracer.world.label);
		}
		this.sceneStartTime = this.runContext.universe.context.time - time;
		this.lastSeekTime = this.runContext.universe.context.time;
		this.hasSeekFailed = !this.runOnServer(() => seek(time));
	}

	/** Must be called some time after a seek. A sequencer that performed it has declared the cues again. */
	hasPerformedSeek(): boolean {
		if (!this.isThirdPartySequencer()) return true;
		const { lastSeekTime } = this;
		if (lastSeekTime === undefined || this.hasSeekFailed) return false;
		return this.tracers.some(
			({ lastDeclarationTime }) => lastDeclarationTime !== undefined && lastDeclarationTime >= lastSeekTime,
		);
	}

	hasDeclaredCues(): boolean {
		return this.tracers.some(({ lastDeclarationTime }) => lastDeclarationTime !== undefined);
	}

	/** Returns false if the sequencer has no `unloadScene`, or if it throws. */
	unloadScene(): boolean {
		const unloadScene = this.changeLog.tracer.interceptor.controls?.unloadScene;
		return unloadScene !== undefined && this.runOnServer(unloadScene);
	}

	/** Returns whether the place loaded another scene despite the interceptor. */
	isSceneReplaced(): boolean {
		const getStatus = this.changeLog.tracer.interceptor.controls?.getStatus;
		const { scene, sceneNames } = this.runContext;
		if (this.sceneStartTime === undefined) return false;
		if (getStatus !== undefined) return getStatus()?.scene !== scene;
		const environments = this.server.world.getService("Workspace").findChild("ScenesServer");
		return (
			environments !== undefined &&
			environments.findChild(scene) === undefined &&
			environments.children.some(({ name }) => sceneNames.includes(name))
		);
	}

	/** Must be called after each frame. */
	detectSceneStart(): void {
		const { loadedAt } = this;
		if (loadedAt === undefined || this.sceneStartTime !== undefined) return;
		const { time } = this.runContext.universe.context;
		const getStatus = this.changeLog.tracer.interceptor.controls?.getStatus;
		if (getStatus !== undefined) {
			const status = getStatus();
			if (status !== undefined && status.state !== "Loading") this.sceneStartTime = time - status.time;
		} else if (this.hasDeclaredCues()) {
			this.sceneStartTime = time;
		} else if (time - loadedAt > MAX_GRACE_PERIOD_SECONDS) {
			// A scene has not started if none of its modules has run.
			if (!this.hasModules || this.tracers.some(({ cueRegistry }) => cueRegistry.hasSchema()))
				this.sceneStartTime = loadedAt + GRACE_PERIOD_SECONDS;
		}
	}

	/** Returns false if `callback` throws before it yields. */
	private runOnServer(callback: () => void): boolean {
		const { scheduler } = this.server.world;
		let hasFailed = false;
		const thread = scheduler.createThread(callback, createThreadOwner());
		scheduler.onFailure(thread, () => (hasFailed = true));
		scheduler.resume(thread);
		scheduler.runDeferred();
		return !hasFailed;
	}

	private startTracedMachine<T extends defined>(startMachine: () => T, serverLog?: ChangeLog): [T, ChangeLog] {
		const { context } = this.runContext.universe;
		let changeLog!: ChangeLog;
		context.onWorldCreated = (world) => {
			context.onWorldCreated = undefined;
			changeLog = new ChangeLog(new MachineTracer(world, this.tracerOptions), serverLog);
			this.tracers = [...this.tracers.filter((tracer) => !tracer.world.scheduler.isStopped), changeLog.tracer];
		};
		const machine = startMachine();
		return [machine, changeLog];
	}
}
