// Servers without clients and at a low frame rate, for specs that compare shows over minutes of simulated time.
import type { Server, SimulatedPlayer } from "../../rehearsal/simulator/api/types";
import { START_TIMESTAMP } from "../../rehearsal/simulator/runtime/settings";
import { PlaceSetup, Probe, TestPlace } from "./probe";
import { openShow } from "./shows";

const PRELUDE = `local Showrunner = require(game.ReplicatedStorage:WaitForChild("Showrunner")) local Show, Sequencer, EPOCH = Showrunner.Show, Showrunner.Sequencer, ${START_TIMESTAMP}`;
const SCENE_SOURCE = `Schema.OnSetup = function() log("setup", script.Parent.Name) end Schema.OnRun = function() log("run", script.Parent.Name) end`;
const SCENE_LENGTHS = { A: 100, B: 100, C: 100, Short: 10, Long: 1000 };

/** The scenes A, B and C last 100 s, Short 10 s and Long 1,000 s. In sources, `EPOCH` is the start of the simulation. */
export class ShowServers {
	readonly place: TestPlace;
	private readonly probesByServer = new Map<Server, Probe<Server>>();
	private lastUserId = 100;

	/** `startupSource` runs on every server but the place's first, which stays unused. It may be changed, as by an update. */
	constructor(
		public startupSource = "",
		setup: PlaceSetup = {},
	) {
		const scenes: Record<string, { length: number; server: string }> = {};
		for (const [name, length] of pairs(SCENE_LENGTHS)) scenes[name] = { length, server: SCENE_SOURCE };
		this.place = openShow("", { frameRate: 2, ...setup }, scenes);
		this.place.server.machine.crash();
		this.place.universe.onServerStarted((server) => this.getProbe(server));
	}

	/** Starts a server with one player, and runs `source` after the startup source. */
	startServer(source = ""): Probe<Server> {
		const probe = this.getProbe(this.place.universe.startServer(1));
		this.addPlayer(probe);
		probe.start(source);
		return probe;
	}

	addPlayer({ machine }: Probe<Server>, userId = ++this.lastUserId): SimulatedPlayer {
		return machine.join(userId, { client: false });
	}

	/** Restarts the server, and returns its replacement once `seconds` have passed. */
	restartServer({ machine }: Probe<Server>, seconds = 10, noticeSeconds = 0): Probe<Server> {
		const [player] = machine.players;
		machine.restart(noticeSeconds);
		this.advance(seconds);
		return this.getProbe(player.server!);
	}

	/** Sends a command from a script, and advances by 5 s. */
	direct(probe: Probe<Server>, fields: string): void {
		probe.start(`assert(Show.direct({ action = ${fields} }).ok)`);
		this.advance(5);
	}

	advance(seconds: number): void {
		this.place.advance(seconds);
	}

	getProbe(server: Server): Probe<Server> {
		const existingProbe = this.probesByServer.get(server);
		if (existingProbe !== undefined) return existingProbe;
		const probe = new Probe(server, PRELUDE);
		this.probesByServer.set(server, probe);
		probe.start(this.startupSource);
		return probe;
	}
}

export function createScheduleSource(sceneNames: string, options = ""): string {
	return `Show.schedule({ scenes = string.split("${sceneNames}", " "), ${options} }) Show.enableDirection()`;
}

/** Returns the scene and its state, such as "A Paused", or "nothing". */
export function getSceneState(probe: Probe): string {
	return probe.get(
		`local status = Sequencer.getStatus() return status and status.scene .. " " .. status.state or "nothing"`,
	);
}

export function getSceneTime(probe: Probe): number {
	return probe.get("return Sequencer.getStatus().time");
}
