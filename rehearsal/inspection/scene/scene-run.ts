// Plays one scene on dedicated servers, and reports its defects.
//
// The reference server has the players who are present from the start, the first of whom is the reference client. The
// control server has different random numbers and a different player, so any difference there is noise. The rewind server
// seeks to near the end, and then back as the scene starts.
import { FRAME_SECONDS, FRAMES_PER_SECOND } from "../../simulator/runtime/settings";
import { SAMPLE_INTERVAL_FRAMES } from "../differences/comparison";
import { NoiseFilter } from "../differences/noise-filter";
import { SceneDefect, reportDefects } from "../differences/difference-findings";
import { isRetainedAfterRewind, findDefectCause } from "../differences/defect-rules";
import type { SceneMetrics } from "../finding";
import type { FindingCollector } from "../finding-collector";
import { readTimelineEvents } from "../tracing/cue-registry";
import { formatDecimal } from "../formatting";
import { SceneProfiler } from "./scene-profiler";
import { LateAssetDetector } from "./late-assets";
import { reportLeftoverEffects, reportLeftovers, FindingLocation } from "./leftovers";
import { hasModules, isHiddenFromClients, readSceneLength } from "./place-contents";
import { reportClientOnlyFloor } from "./server-floor";
import { SceneRunContext, TracedServer, TracedClient } from "./traced-server";
import { SEEK_USER_IDS, ComparisonScheduler } from "./comparison-scheduler";

export interface SceneRunOptions {
	serverCount: number;
	playersPerServer: number;
	/** The maximum number of seconds to play. */
	maxSceneSeconds: number;
	/** False skips the seeks, and the latecomers who join in response to a change. */
	includesSeeks: boolean;
}

export const FIRST_PLAYER_USER_ID = 101;
const CONTROL_USER_ID = 9201;

const STARTUP_SECONDS = 0.3;
/** The control starts later, so that values that depend on a machine's uptime differ there. */
const CONTROL_DELAY_SECONDS = 1.3;
const SETTLE_SECONDS = 1.5;
/** The rewind server loads this much earlier, so that it is near the end when the others start. */
const REWIND_LEAD_SECONDS = 2;
const REWIND_TARGET_SECONDS = 0.5;
const START_TIMEOUT_SECONDS = 20;
/** How long the machines are compared after the scene ends, and then how long cleanup may take. */
const CLEANUP_SECONDS = 3;
/** A lobby scene may have no end. */
const DEFAULT_MAX_SCENE_SECONDS = 1800;
/** Client frames dominate a rehearsal's CPU time, so clients in a long scene use a lower frame rate. */
const LONG_SCENE = { seconds: 120, frameRate: 20 };

export class SceneRun {
	readonly referenceServer: TracedServer;
	/** The names of instances that a later cue moves or removes, and that a seek back did not restore. */
	readonly removedInstanceNames = new Set<string>();
	/** When the inspection unloaded the scene. */
	unloadTime?: number;
	private readonly tracedServers: TracedServer[] = [];
	private readonly referenceClient: TracedClient;

	constructor(
		private readonly context: SceneRunContext,
		private readonly options: SceneRunOptions,
		private readonly findings: FindingCollector,
		private readonly onProgress: (sceneTime: number, length: number) => void,
	) {
		for (const _ of $range(1, options.serverCount)) this.tracedServers.push(new TracedServer(context));
		this.referenceServer = this.tracedServers[0];
		this.advance(STARTUP_SECONDS);
		for (const event of readTimelineEvents(this.referenceServer.findScene())) context.events.push(event);
		if (this.getPlayedLength() > LONG_SCENE.seconds) context.frameRate = LONG_SCENE.frameRate;
		this.referenceClient = this.referenceServer.joinTracedClient(FIRST_PLAYER_USER_ID);
		for (const playerIndex of $range(1, options.serverCount * options.playersPerServer - 1))
			this.tracedServers[playerIndex.idiv(options.playersPerServer)].server.join(
				FIRST_PLAYER_USER_ID + playerIndex,
				context.frameRate === FRAMES_PER_SECOND ? undefined : { frameRate: context.frameRate },
			);
	}

	/** Returns undefined if the scene cannot be played. */
	execute(): SceneMetrics | undefined {
		const { context, options, findings, referenceServer, referenceClient, tracedServers } = this;
		const { scene } = context;
		const rewindServer = options.includesSeeks ? new TracedServer(context) : undefined;
		const rewindClient = rewindServer?.joinTracedClient(SEEK_USER_IDS.back, { name: "SeeksBack" });
		this.advance(CONTROL_DELAY_SECONDS - STARTUP_SECONDS);
		const controlServer = new TracedServer(context, true);
		tracedServers.push(controlServer);
		this.advance(STARTUP_SECONDS);
		const controlClient = controlServer.joinTracedClient(CONTROL_USER_ID, { name: "Control" });
		for (const tracedServer of tracedServers) tracedServer.ensureSequencerLoaded();
		rewindServer?.ensureSequencerLoaded();
		this.advance(SETTLE_SECONDS);
		if (referenceServer.changeLog.tracer.interceptor.controls === undefined)
			return this.skipScene("its sequencer did not load");
		const sceneRoot = referenceServer.findScene();
		if (referenceServer.isThirdPartySequencer() && sceneRoot !== undefined && isHiddenFromClients(sceneRoot))
			return this.skipScene("clients cannot see it, and EventSequencer requires it in ReplicatedStorage");
		if (rewindServer?.loadScene() === false) return this.skipScene("the sequencer rejected it");
		this.advance(REWIND_LEAD_SECONDS, () => rewindServer !== undefined && this.updateRewindServer(rewindServer));

		const lateAssetDetector = new LateAssetDetector(referenceServer, referenceClient.changeLog.tracer);
		lateAssetDetector.markDisplayedAssetsLoaded();
		const profiler = new SceneProfiler([
			[referenceServer.changeLog.tracer, controlServer.changeLog.tracer],
			[referenceClient.changeLog.tracer, controlClient.changeLog.tracer],
		]);
		profiler.startQuotaTracking();
		if (!tracedServers.every((tracedServer) => tracedServer.loadScene()))
			return this.skipScene("the sequencer rejected it");
		let lastMeasuredTime = math.huge;
		const onFrame = (): void => {
			for (const tracedServer of tracedServers) tracedServer.detectSceneStart();
			if (rewindServer !== undefined) this.updateRewindServer(rewindServer);
			const time = referenceServer.getSceneTime();
			profiler.measureFrame(time !== undefined && time <= lastMeasuredTime ? time : undefined);
		};
		this.advance(START_TIMEOUT_SECONDS, onFrame, () => referenceServer.sceneStartTime !== undefined);
		const { sceneStartTime, loadedAt } = referenceServer;
		if (sceneStartTime === undefined)
			return this.skipScene(`it had not started ${START_TIMEOUT_SECONDS} s after loadScene`);

		const [length, playedSeconds] = [this.getSceneLength(), this.getPlayedLength()];
		lastMeasuredTime = playedSeconds + FRAME_SECONDS;
		const noiseFilters = {
			client: new NoiseFilter(referenceClient.changeLog, controlClient.changeLog),
			server: new NoiseFilter(referenceServer.changeLog, controlServer.changeLog),
		};
		const scheduler = new ComparisonScheduler(context, referenceServer, referenceClient, playedSeconds);
		scheduler.scheduleLatecomers(options.includesSeeks);
		if (rewindServer !== undefined) {
			if (playedSeconds > 2 * REWIND_TARGET_SECONDS)
				scheduler.timers.add(REWIND_TARGET_SECONDS, () => this.seekBack(scheduler, rewindServer, rewindClient));
			// EventSequencer applies its grace period even with a start time, which is too slow for a forward-seek server.
			const seeksForward = !referenceServer.isThirdPartySequencer();
			if (seeksForward) scheduler.scheduleForwardSeek();
			else findings.addNote("Seeks forward were not checked: that needs Showrunner in place of EventSequencer.");
			scheduler.triggerOnChanges(noiseFilters.client, seeksForward ? noiseFilters.server : undefined);
		}
		let frameCount = 0;
		const onSceneFrame = (): void => {
			onFrame();
			scheduler.update();
			if (++frameCount % SAMPLE_INTERVAL_FRAMES !== 0) return;
			for (const { changeLog } of [referenceServer, controlServer, referenceClient, controlClient])
				changeLog.pruneRecords();
			noiseFilters.client.compareSample(loadedAt!);
			noiseFilters.server.compareSample(loadedAt!);
			scheduler.compareSamples();
			this.onProgress(math.min(referenceServer.getSceneTime()!, playedSeconds), playedSeconds);
		};
		this.advance(
			playedSeconds + CLEANUP_SECONDS - referenceServer.getSceneTime()!,
			onSceneFrame,
			() => this.findInterruption() !== undefined,
		);
		const [interruption, reachedTime] = [
			this.findInterruption(),
			math.min(referenceServer.getSceneTime()!, playedSeconds),
		];

		const defects: SceneDefect[] = [];
		for (const difference of scheduler.finish()) {
			const isOnServer = difference.machineLabels[0] === referenceServer.server.world.label;
			const cause = findDefectCause(
				difference,
				isOnServer ? noiseFilters.server : noiseFilters.client,
				loadedAt!,
			);
			if (difference.property.kind === "children" && isRetainedAfterRewind(difference))
				this.removedInstanceNames.add(difference.property.name);
			if (cause !== undefined) defects.push({ difference, cause });
		}
		reportDefects(
			defects,
			{ scene, sceneStartTime, serverCues: referenceServer.changeLog.tracer.cueRegistry.cues },
			findings,
		);
		lateAssetDetector.reportFindings(scene, findings);
		profiler.reportQuotas(scene, sceneStartTime, findings);
		profiler.reportHeavyFrames(scene, findings);
		this.checkClientFramework();
		if (referenceServer.isThirdPartySequencer() && hasModules(sceneRoot) && !referenceServer.hasDeclaredCues())
			findings.addNote(
				`No cue of scene "${scene}" was traced, so its findings name no cue, and its times count from 5 s after loadScene.`,
			);
		if (interruption === undefined) this.unloadAndReportLeftovers(playedSeconds === length);
		else
			findings.addNote(
				`Scene "${scene}" was played only up to ${formatDecimal(reachedTime)} s: ${interruption}.`,
			);
		if (interruption === undefined && playedSeconds < length)
			findings.addNote(`Scene "${scene}" was played only up to ${formatDecimal(playedSeconds)} s: see --length.`);
		return { name: scene, length: math.min(length, 1e9), played: reachedTime, ...profiler.getMetrics() };
	}

	private advance(seconds: number, onFrame?: () => unknown, isDone?: () => boolean): void {
		for (const _ of $range(1, math.round(seconds / FRAME_SECONDS))) {
			this.context.universe.advance(FRAME_SECONDS);
			onFrame?.();
			if (isDone?.() === true) return;
		}
	}

	private seekBack(
		scheduler: ComparisonScheduler,
		rewindServer: TracedServer,
		rewindClient: TracedClient | undefined,
	): void {
		if (rewindServer.hasPerformedSeek())
			return scheduler.seekAndCompare(rewindServer, rewindClient, "seek back", math.huge);
		this.findings.addNote(
			`Scene "${this.context.scene}" was not checked after a seek back: the sequencer did not perform the seek.`,
		);
		rewindServer.server.shutdown();
	}

	/** Not cached, because games change the length just before they load the scene. */
	private getSceneLength(tracedServer = this.referenceServer): number {
		const reportedLength = tracedServer.changeLog.tracer.interceptor.controls?.getStatus?.()?.length;
		return reportedLength ?? readSceneLength(tracedServer.findScene()) ?? 0;
	}

	private getPlayedLength(tracedServer = this.referenceServer): number {
		const { maxSceneSeconds } = this.options;
		return math.min(
			this.getSceneLength(tracedServer),
			maxSceneSeconds < math.huge ? maxSceneSeconds : DEFAULT_MAX_SCENE_SECONDS,
		);
	}

	/** After its first second, the rewind server seeks so that it is just before the end when it seeks back. */
	private updateRewindServer(tracedServer: TracedServer): void {
		tracedServer.detectSceneStart();
		const time = tracedServer.getSceneTime();
		if (time === undefined || time < 1 || tracedServer.hasSeeked) return;
		tracedServer.seek(math.max(time, this.getPlayedLength(tracedServer) - REWIND_LEAD_SECONDS));
	}

	private findInterruption(): string | undefined {
		if (this.referenceServer.server.state !== "running") return "the server closed";
		if (this.referenceClient.player.server !== this.referenceServer.server)
			return "the place kicked or teleported its players";
		return this.referenceServer.isSceneReplaced() ? "the place's own scripts loaded another scene" : undefined;
	}

	private checkClientFramework(): void {
		const { referenceClient, referenceServer, findings } = this;
		const hasClientModule = referenceServer.findScene()?.findChild("Client") !== undefined;
		if (!hasClientModule || referenceClient.changeLog.tracer.interceptor.controls !== undefined) return;
		if (referenceServer.isThirdPartySequencer())
			return findings.addNote(
				`EventSequencer did not run the Client module of scene "${this.context.scene}" here.`,
			);
		findings.add("no client", {
			kind: "warning",
			text: "No client script loads Showrunner, so a scene's Client module never runs.",
			advice: 'Add import "@rbxts/showrunner" to a client script.',
			count: 1,
		});
	}

	private unloadAndReportLeftovers(hasEnded: boolean): void {
		const { referenceServer, referenceClient, findings, context } = this;
		for (const server of context.universe.servers) if (server !== referenceServer.server) server.shutdown();
		const getLocation = (): FindingLocation => ({ scene: context.scene, time: context.universe.context.time });
		if (hasEnded)
			for (const { changeLog } of [referenceServer, referenceClient])
				reportLeftoverEffects(changeLog, getLocation(), findings);
		reportClientOnlyFloor(
			referenceServer.server.world,
			referenceClient.changeLog.tracer.world,
			getLocation(),
			findings,
		);
		this.unloadTime = context.universe.context.time;
		if (!referenceServer.unloadScene() && !hasEnded) return;
		this.advance(CLEANUP_SECONDS);
		for (const { changeLog } of [referenceServer, referenceClient])
			reportLeftovers(changeLog, getLocation(), findings);
	}

	private skipScene(reason: string): undefined {
		this.findings.addNote(`Scene "${this.context.scene}" was not played: ${reason}.`);
		return undefined;
	}
}
