// Records the events of each machine in a universe, for the timeline.
import type { Universe } from "../api/universe";
import { toInstance, checkNodeArgument } from "../instances/proxy";
import { findPackageModules, isLoadedFramework } from "./framework-module";
import type { Server, SimulatedPlayer } from "../api/types";
import type { Node, World } from "../object-model";
import type { Lane, LaneMarker, SceneSpan } from "./lanes";

interface WatchedMachine {
	lane: Lane;
	/** The machine's prefix in log messages. */
	label: string;
	isPresent: () => boolean;
	world: World;
	/** Runs a watcher script on the machine. */
	runScript: (source: string, ...args: defined[]) => void;
	/** The modules that may be the framework. Undefined until the place has loaded, and empty after one is found. */
	candidateModules?: Node[];
	sequencerState: { status?: () => { scene: string; state: string; time: number } | undefined };
	sceneTime?: number;
}

const SAMPLE_INTERVAL_SECONDS = 0.1;
/** A larger change of the scene time between two samples counts as a seek. */
const SEEK_THRESHOLD_SECONDS = 0.5;

// These run as ordinary scripts. In a place without Showrunner, the timeline has only joins, teleports and errors.
const TELEPORT_WATCHER = `
local addMarker = ...
game:GetService("TeleportService").TeleportInitFailed:Connect(function(_, result)
	addMarker("teleport", result.Name)
end)`;
const SCENE_WATCHER = `
local addMarker, sequencerState, module = ...
local Sequencer = require(module).Sequencer
sequencerState.status = Sequencer.getStatus
Sequencer.onCueStarted:Connect(function(_, cue)
	addMarker("cue", cue)
end)`;

export class TimelineRecorder {
	readonly servers: Lane[] = [];
	private machines: WatchedMachine[] = [];
	private readonly lanesByDataModel = new Map<DataModel, Lane>();
	private processedErrorCount = 0;

	constructor(private readonly universe: Universe) {
		const { context } = universe;
		const onTimer = (): void => {
			this.recordSample();
			context.timers.add(context.time + SAMPLE_INTERVAL_SECONDS, onTimer);
		};
		context.timers.add(0, onTimer);
	}

	recordSample(): void {
		const { universe } = this;
		for (const server of universe.servers.filter(({ state }) => state === "running")) {
			const lane =
				this.lanesByDataModel.get(server.game) ??
				this.watchMachine(server, this.servers, `Server ${server.number}`, () => server.state !== "stopped");
			for (const player of server.players) {
				if (player.game !== undefined && !this.lanesByDataModel.has(player.game))
					this.watchMachine(player, lane.clients, player.name, () => player.server === server);
			}
		}
		// A scenario may clear the array after checking the errors.
		this.processedErrorCount = math.min(this.processedErrorCount, universe.errors.size());
		for (; this.processedErrorCount < universe.errors.size(); this.processedErrorCount++) {
			const text = universe.errors[this.processedErrorCount];
			const sourceMachine = this.machines.find(({ label }) => text.sub(1, label.size()) === label);
			sourceMachine?.lane.markers.push({ kind: "error", time: universe.context.time, text });
		}
		this.machines = this.machines.filter((machine) => this.sampleMachine(machine));
	}

	private watchMachine(
		machine: Server | SimulatedPlayer,
		siblingLanes: Lane[],
		name: string,
		isPresent: () => boolean,
	): Lane {
		const { context } = this.universe;
		const isServer = siblingLanes === this.servers;
		const lane: Lane = {
			name,
			userId: isServer ? undefined : (machine as SimulatedPlayer).userId,
			isServer,
			isReserved: isServer && (machine as Server).privateServerId !== "",
			startTime: context.time,
			endTime: context.time,
			hasEnded: false,
			spans: [],
			markers: [],
			clients: [],
		};
		const label = isServer ? `[${name.lower()}]` : `[client ${(machine as SimulatedPlayer).userId}]`;
		const addMarker = (kind: LaneMarker["kind"], text: string): number =>
			lane.markers.push({ kind, time: context.time, text });
		const runScript: WatchedMachine["runScript"] = (source, ...args) =>
			(machine as Server).run(source, addMarker, ...args);
		siblingLanes.push(lane);
		this.lanesByDataModel.set(machine.game!, lane);
		this.machines.push({
			lane,
			label,
			isPresent,
			runScript,
			world: checkNodeArgument(machine.game).world,
			sequencerState: {},
		});
		if (!isServer) runScript(TELEPORT_WATCHER);
		return lane;
	}

	private watchScenes(machine: WatchedMachine): void {
		if (!machine.world.isLoaded) return;
		const frameworkModule = (machine.candidateModules ??= findPackageModules(machine.world)).find(
			isLoadedFramework,
		);
		if (frameworkModule === undefined) return;
		machine.candidateModules = [];
		machine.runScript(SCENE_WATCHER, machine.sequencerState, toInstance(frameworkModule));
	}

	/** Returns false after the server has stopped or the player has left. */
	private sampleMachine(machine: WatchedMachine): boolean {
		const { lane, sequencerState, sceneTime } = machine;
		const now = this.universe.context.time;
		lane.endTime = now;
		lane.hasEnded = !machine.isPresent();
		if (!lane.hasEnded) this.watchScenes(machine);
		const status = lane.hasEnded ? undefined : sequencerState.status?.();
		machine.sceneTime = status?.time;
		if (status === undefined) return !lane.hasEnded;

		const lastSpan: SceneSpan | undefined = lane.spans[lane.spans.size() - 1];
		const isSameScene = lastSpan?.scene === status.scene;
		if (lastSpan !== undefined) lastSpan.endTime = now;
		if (isSameScene && sceneTime !== undefined && math.abs(status.time - sceneTime) > SEEK_THRESHOLD_SECONDS)
			lane.markers.push({ kind: "seek", time: now, text: `to ${"%.1f".format(status.time)} s` });
		if (!isSameScene || lastSpan.state !== status.state)
			lane.spans.push({ scene: status.scene, state: status.state, startTime: now, endTime: now });
		return true;
	}
}
