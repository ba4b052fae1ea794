// One run of a place in one universe: first under the control of its own scripts, then each scene in isolation.
import type { Universe } from "../simulator/api/universe";
import type { Server } from "../simulator/api/types";
import { throwError } from "../simulator/host/errors";
import { assertNotModel } from "../simulator/instances/place-file";
import { PLACEHOLDER_PLACE_ID } from "../simulator/problems/placeholders";
import { MODULE_FAILED_MESSAGE } from "../simulator/problems/problem-log";
import type { ScriptError } from "../simulator/problems/types";
import { FRAMES_PER_SECOND } from "../simulator/runtime/settings";
import { getErrorCode } from "../../framework/src/core/error-code";
import type { Finding, SceneMetrics } from "./finding";
import { FindingCollector } from "./finding-collector";
import { AFTER_SEEK_LABEL, ProblemMonitor, ProblemFilter } from "./problem-monitor";
import { SceneRunOptions, FIRST_PLAYER_USER_ID, SceneRun } from "./scene/scene-run";
import { findScenes, findSequencer, hasUninstalledSequencer } from "./scene/place-contents";
import { FIRST_LATECOMER_USER_ID, isCandidateUserId } from "./scene/comparison-scheduler";
import { isSceneScript } from "./tracing/script-origin";
import { containsSubstring } from "./formatting";

export interface PlaceRunOptions extends SceneRunOptions {
	file: string;
	placeId?: number;
	/** How long the place runs under the control of its own scripts. */
	placeRunSeconds: number;
	/** The scenes to play. An empty array selects all. */
	requestedScenes: string[];
	onProgress: (progressText: string) => void;
}

interface ScenePeriod {
	scene: string;
	startTime: number;
	sceneStartTime?: number;
	unloadTime?: number;
	hasInterceptedLoad: boolean;
	removedInstanceNames: Set<string>;
}

const BUNDLED_MODEL_PATH = "build/Showrunner.rbxm";
/** Player capacity that is reserved for latecomers. */
const SPARE_PLAYER_CAPACITY = 10;
const DEFAULT_MAX_PLAYERS = 50;
/** The quotas are scaled for these, so that the inspection's servers do not consume the place's share. */
const INSPECTION_SERVER_COUNT = 3;
const STARTUP_SECONDS = 1;
const SHUTDOWN_SECONDS = 2;
/** Substrings of errors from the engine and from Roblox's EventSequencer, when a script requires a scene that is not loaded. */
const MISSING_SCENE_SUBSTRINGS = ["ScenesServer", "SceneEnvironment"];

export class PlaceRun {
	readonly findings = new FindingCollector();
	readonly sceneMetrics: SceneMetrics[] = [];
	private readonly scenePeriods: ScenePeriod[] = [];
	private readonly problemMonitor: ProblemMonitor;
	private readonly seekedMachineLabels = new Set<string>();
	private readonly placeId: number;
	/** When the first player leaves. No input is simulated, so all that the place's scripts do until then is start-up. */
	private startupEndTime = 0;
	private sceneNames: string[] = [];
	private models?: string[];

	constructor(
		private readonly universe: Universe,
		private readonly options: PlaceRunOptions,
	) {
		this.problemMonitor = new ProblemMonitor(universe);
		this.placeId = options.placeId ?? PLACEHOLDER_PLACE_ID;
		universe.context.problems.hasPlaceholderPlayers = true;
		assertNotModel(universe.findFile(options.file));
		universe.addPlace(this.placeId, options.file, {
			maxPlayers: math.max(DEFAULT_MAX_PLAYERS, options.playersPerServer + SPARE_PLAYER_CAPACITY),
		});
	}

	execute(): void {
		const { universe, options, findings } = this;
		this.runPlaceScripts();
		universe.setQuotaScale(options.serverCount + INSPECTION_SERVER_COUNT);
		for (const scene of options.requestedScenes.isEmpty() ? this.sceneNames : options.requestedScenes)
			this.playScene(scene);
		const problemFilter: ProblemFilter = {
			locateInScene: (time) => this.locateInScene(time),
			isArtifact: (problem, isWait) => this.isArtifact(problem, isWait),
			getArrivalLabel: (machine) => this.getArrivalLabel(machine),
			isCausedByRewind: (problem) => this.isCausedByRewind(problem),
			isAfterUnload: (time) => time >= (this.findScenePeriod(time)?.unloadTime ?? math.huge),
			isDuringStartup: (problem) => this.isDuringStartup(problem),
		};
		this.problemMonitor.reportFindings(problemFilter, findings);
	}

	private runPlaceScripts(): void {
		const { universe, options } = this;
		const { serverCount, playersPerServer, placeRunSeconds, onProgress } = options;
		const startedServers = table.create(serverCount, 0).map(() => universe.startServer(this.placeId));
		for (const playerIndex of $range(0, serverCount * playersPerServer - 1))
			startedServers[playerIndex.idiv(playersPerServer)].join(FIRST_PLAYER_USER_ID + playerIndex);
		universe.advance(STARTUP_SECONDS);
		const [firstServer] = startedServers;
		const findSceneNames = (): string[] => findScenes(firstServer).map(({ name }) => name);
		this.sceneNames = findSceneNames();

		for (const elapsedSeconds of $range(STARTUP_SECONDS + 1, math.ceil(placeRunSeconds))) {
			if (elapsedSeconds === math.ceil(placeRunSeconds / 2) && firstServer.state === "running")
				firstServer.join(FIRST_LATECOMER_USER_ID, { name: "Latecomer1" });
			universe.advance(1);
			onProgress(`the place's own scripts, ${elapsedSeconds} of ${math.ceil(placeRunSeconds)} s`);
		}
		// A script may create or fetch the scenes after a delay.
		if (this.sceneNames.isEmpty()) this.sceneNames = findSceneNames();
		this.validatePlaceContents(firstServer);
		this.startupEndTime = universe.context.time;
		firstServer.players[0]?.leave();
		this.shutDownServers();
	}

	private validatePlaceContents(server: Server): void {
		const { sceneNames, findings, options } = this;
		const unknownScene = options.requestedScenes.find((name) => !sceneNames.includes(name));
		if (unknownScene !== undefined)
			throwError(
				`The place has no scene "${unknownScene}". ${sceneNames.isEmpty() ? "It has none." : `It has: ${sceneNames.join(", ")}.`}`,
			);
		if (sceneNames.isEmpty()) {
			findings.addNote(
				"The place has no scenes, in a SequencerScenes folder of ServerStorage or ReplicatedStorage, or tagged SequencerScene, so only its own scripts ran.",
			);
		} else if (findSequencer(server) === undefined) {
			this.models = [BUNDLED_MODEL_PATH];
			if (hasUninstalledSequencer(server))
				return findings.addNote(
					"The place's EventSequencer did not install itself here, so its scenes were played with the Showrunner of this command.",
				);
			findings.add("no sequencer", {
				kind: "warning",
				text: "The place has scenes, but no sequencer. They were played with this command's copy of Showrunner.",
				advice: "Put Showrunner.rbxm into ServerScriptService, or install the package.",
				count: 1,
			});
		}
	}

	private playScene(scene: string): void {
		const { universe, options, sceneNames, models } = this;
		const startTime = universe.context.time;
		const onProgress = (time: number, length: number): void =>
			options.onProgress(`scene "${scene}", ${math.floor(time)} of ${math.ceil(length)} s`);
		const sceneRun = new SceneRun(
			{
				universe,
				placeId: this.placeId,
				scene,
				sceneNames,
				events: [],
				models,
				frameRate: FRAMES_PER_SECOND,
				seekedMachineLabels: this.seekedMachineLabels,
			},
			options,
			this.findings,
			onProgress,
		);
		const metrics = sceneRun.execute();
		if (metrics !== undefined) this.sceneMetrics.push(metrics);
		const { sceneStartTime, changeLog } = sceneRun.referenceServer;
		this.scenePeriods.push({
			scene,
			startTime,
			sceneStartTime,
			unloadTime: sceneRun.unloadTime,
			hasInterceptedLoad: changeLog.tracer.interceptor.hasInterceptedLoad,
			removedInstanceNames: sceneRun.removedInstanceNames,
		});
		this.shutDownServers();
	}

	/** Servers that are still in BindToClose are killed, so that the next scene runs in isolation. */
	private shutDownServers(): void {
		const { universe } = this;
		for (const server of universe.servers) server.shutdown();
		universe.advance(SHUTDOWN_SECONDS);
		for (const server of universe.servers) server.crash();
	}

	private getArrivalLabel(machine: string): string | undefined {
		if (this.seekedMachineLabels.has(machine)) return AFTER_SEEK_LABEL;
		const userId = tonumber(machine.match("^client (%d+)$")[0]);
		return userId !== undefined && isCandidateUserId(userId) ? "for a latecomer" : undefined;
	}

	private findScenePeriod(time: number): ScenePeriod | undefined {
		return this.scenePeriods.filter(({ startTime }) => startTime <= time).pop();
	}

	/** Start-up includes the loading of each scene, which is not checked if that fails. */
	private isDuringStartup({ at, message }: ScriptError): boolean {
		const period = this.findScenePeriod(at);
		if (period === undefined) return at < this.startupEndTime;
		const isPlayed = this.sceneMetrics.some(({ name }) => name === period.scene);
		return !isPlayed || containsSubstring(message, MODULE_FAILED_MESSAGE) || containsSubstring(message, "OnRun");
	}

	private locateInScene(time: number): Pick<Finding, "scene" | "sceneTime"> {
		const { scene, sceneStartTime } = this.findScenePeriod(time) ?? {};
		const playedSeconds = this.sceneMetrics.find(({ name }) => name === scene)?.played ?? 0;
		const isInScene =
			sceneStartTime !== undefined &&
			time >= sceneStartTime - 0.1 &&
			time <= sceneStartTime + playedSeconds + 0.1;
		return { scene, sceneTime: isInScene ? math.clamp(time - sceneStartTime, 0, playedSeconds) : undefined };
	}

	/** A cue that destroys an instance fails when it runs again. A failure in OnRun is a defect, because it aborts the scene. */
	private isCausedByRewind({ at, message }: ScriptError): boolean {
		const removedNames = [...(this.findScenePeriod(at)?.removedInstanceNames ?? new Set<string>())];
		return (
			!containsSubstring(message, "OnRun") &&
			removedNames.some((name) => containsSubstring(message, ` ${name} is not a valid member`))
		);
	}

	/** The place's scripts may depend on the scene that they requested, while the inspection plays a different one. */
	private isArtifact({ at, stack, side, message }: ScriptError, isWait: boolean): boolean {
		const period = this.findScenePeriod(at);
		if (
			period === undefined ||
			!period.hasInterceptedLoad ||
			stack.some((frame) => isSceneScript(frame, period.scene))
		)
			return false;
		const isSceneMissing =
			getErrorCode(message) === "NoScene" ||
			MISSING_SCENE_SUBSTRINGS.some((substring) => containsSubstring(message, substring));
		return isWait || (side === "server" && isSceneMissing);
	}
}
