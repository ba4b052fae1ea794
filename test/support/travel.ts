// A hub (place 1) and an arena (place 2) with the built model, for tests in which players move between servers.
import type { JoinOptions } from "../../rehearsal/simulator/api/join-options";
import type { Server, SimulatedPlayer } from "../../rehearsal/simulator/api/types";
import { PlaceSetup, Probe, TestPlace } from "./probe";

const MODELS = ["build/Showrunner.rbxm"];
/** `getPlayer(101)` returns a Player, and `getReason(outcome)` returns "ok" or the failure reason. */
const PRELUDE = `local Showrunner = require(game.ReplicatedStorage:WaitForChild("Showrunner")); local Teleports, Parties = Showrunner.Teleports, Showrunner.Parties; local function getPlayer(userId) return game.Players:GetPlayerByUserId(userId) end; local function getReason(outcome) return if outcome.ok then "ok" else outcome.reason end;`;

export interface TravelSetup extends PlaceSetup {
	/** Luau source that every server runs at startup. */
	boot?: string;
	arenaSize?: number;
}

export class TravelPlace extends TestPlace {
	private readonly probes = new Map<Server, Probe<Server>>();
	private lastAddedUserId = 100;

	constructor(setup: TravelSetup = {}) {
		super({ ...setup, models: MODELS, prelude: PRELUDE });
		const { boot = "", arenaSize = 50 } = setup;
		this.universe.addPlace(2, undefined, { models: MODELS, maxPlayers: arenaSize });
		const registerProbe = (probe: Probe<Server>): void => {
			this.probes.set(probe.machine, probe);
			probe.start(boot);
		};
		registerProbe(this.server);
		this.universe.onServerStarted((server) => registerProbe(new Probe(server, PRELUDE)));
	}

	/** Adds players with consecutive user ids from 101. They have no client unless `options.client` is true. */
	addPlayers(count: number, options?: Partial<JoinOptions>, server = this.server.machine): SimulatedPlayer[] {
		const players: SimulatedPlayer[] = [];
		for (const _ of $range(1, count))
			players.push(server.join(++this.lastAddedUserId, { client: false, ...options }));
		return players;
	}

	getServerProbe(server: Server | undefined): Probe<Server> {
		return this.probes.get(server!) ?? error("The server has no probe, or the player is not on a server.", 2);
	}

	createClientProbe(player: SimulatedPlayer): Probe<SimulatedPlayer> {
		return new Probe(player, PRELUDE);
	}

	/** Runs Luau source that may yield, and advances the simulation until it has returned. */
	runUntilDone<T = unknown>(source: string, probe: Probe = this.server, ...args: defined[]): T {
		const result = probe.start(source, ...args);
		for (let elapsedSeconds = 0; result.isDone !== true && elapsedSeconds < 200; elapsedSeconds += 0.1)
			this.advance(0.1);
		if (result.isDone !== true)
			error(`The source did not return within 200 s: ${source}\n${this.universe.errors.join("\n")}`, 2);
		return result.value as T;
	}
}
