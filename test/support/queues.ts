// A fixture of hubs and match servers that log matchmaking events.
import type { Probe } from "./probe";
import type { Server, SimulatedPlayer } from "../../rehearsal/simulator/api/types";
import { TravelPlace, TravelSetup } from "./travel";

export const MATCHMAKING = "Showrunner.Matchmaking";

/** Every hub defines the queue "Q" and logs each ticket's outcome. A match server logs its match's events, and sets `_G.match`. */
function createBootSource(options: string): string {
	return `local M = ${MATCHMAKING}
		if game.PlaceId ~= 2 then M.defineQueue("Q", ${options}) end
		M.onTicketEnded:Connect(function(ticket, outcome) log(ticket.players[1].UserId, outcome) end)
		M.hostMatch(function(match)
			_G.match = match
			match.onPlayerArrived:Connect(function(player) log("arrived", player.UserId) end)
			match.onPlayerLeft:Connect(function(player) log("left", player.UserId) end)
			match.onNoShow:Connect(function(seat) log("no-show", seat.userId) end)
		end)`;
}

export class QueuePlace extends TravelPlace {
	/** `options` is the Luau table for `defineQueue`. */
	constructor(options: string, setup: TravelSetup = {}) {
		super({ ...setup, boot: `${createBootSource(options)}\n${setup.boot ?? ""}` });
	}

	addHub(): Server {
		return this.universe.startServer(1);
	}

	/** Adds a player or a party, and queues them with `options`, which is Luau source. */
	addQueuedPlayers(playerCount = 1, hub = this.server.machine, options = "nil"): SimulatedPlayer[] {
		const players = this.addPlayers(playerCount, undefined, hub);
		const result = this.joinQueue(players, options);
		if (result !== "ok") error(`Matchmaking.join failed: ${result}`, 2);
		return players;
	}

	/** Returns "ok", or the failure reason. */
	joinQueue(players: SimulatedPlayer[], options = "nil"): string {
		const playersSource = players.map(({ userId }) => `getPlayer(${userId})`).join(", ");
		return this.runUntilDone(
			`return getReason(${MATCHMAKING}.join("Q", { ${playersSource} }, ${options}))`,
			this.getServerProbe(players[0].server),
		);
	}

	cancelTicket({ userId, server }: SimulatedPlayer): string {
		return this.runUntilDone(
			`return getReason(${MATCHMAKING}.cancel(getPlayer(${userId})))`,
			this.getServerProbe(server),
		);
	}

	/** Returns the reserved server that all of `players` are on, or throws. */
	getMatchServer(...players: SimulatedPlayer[]): Probe<Server> {
		const { server } = players[0];
		for (const player of players) {
			if (player.server !== server || (server?.privateServerId ?? "") === "")
				error(
					`${player.name} is not on the reserved server of ${players[0].name}.\n${this.universe.errors.join("\n")}`,
					2,
				);
		}
		return this.getServerProbe(server);
	}

	/** Returns the user ids of each team of a match server's match, as sorted strings. */
	getTeamUserIds(matchServer: Probe<Server>): string[] {
		const teams = matchServer.get<Player[][]>("return _G.match:getTeams()");
		return teams.map((team) => team.map((player) => player.UserId).join(" ")).sort();
	}

	measureUnits(seconds: number): number {
		const unitsBefore = this.universe.usage().memoryStoreUnits;
		this.advance(seconds);
		return this.universe.usage().memoryStoreUnits - unitsBefore;
	}
}

/** Returns the seconds from the second player's join, `delaySeconds` after the first on another hub, until both have a match. */
export function measurePairingTime(seed: number, delaySeconds: number, messageLossRate = 0): number {
	const place = new QueuePlace("{ placeId = 2, maxPlayers = 2 }", {
		seed,
		boot: `${MATCHMAKING}.onMatchFound:Connect(function() _G.foundAt = workspace:GetServerTimeNow() end)`,
	});
	const hubs = [place.server.machine, place.addHub()];
	place.universe.setFaults({ messaging: messageLossRate });
	place.addQueuedPlayers(1, hubs[0]);
	place.advance(delaySeconds);
	const queuedAt = place.universe.now();
	place.addQueuedPlayers(1, hubs[1]);
	place.advance(8);
	return (
		math.max(...hubs.map((hub) => place.getServerProbe(hub).get<number>("return _G.foundAt or math.huge"))) -
		queuedAt
	);
}
