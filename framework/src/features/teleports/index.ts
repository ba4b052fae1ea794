// Teleports that keep a group together, retry failed attempts, and report a reason for each final failure.
import { requireServerCall } from "../../core/errors";
import type { Outcome } from "../../core/outcome";
import type { ReadonlySignal } from "../../core/signal";
import { getArrival, onArrived } from "./server/arrivals";
import { checkPlaceId } from "./server/options";
import { teleportFailed, isTeleporting, sendPlayers } from "./server/send";
import { createReservedServer } from "./server/routing";
import type { ReservedServer, SendOptions, TeleportArrival, TeleportOutcome, TeleportRefusal } from "./types";

export type { ReservedServer, SendOptions, TeleportArrival, TeleportOutcome, TeleportRefusal } from "./types";

function checkCall(functionName: string, firstArgument: unknown): void {
	requireServerCall(firstArgument, Teleports, `Teleports.${functionName}`);
}

/** Sends players to other servers. Server only. */
export const Teleports = {
	/**
	 * Server. Teleports any number of players to one server. Yields until each player has left or has failed all attempts.
	 * @param players A Player or an array of Players.
	 * @param options The destination and the teleport data. Defaults to a public server of the current place, or the
	 * purchased server that a player came from.
	 * @returns A table that maps each Player to their outcome.
	 * @example
	 * local outcomes = Showrunner.Teleports.send(player, { placeId = 2, reserve = true, data = { map = "Dunes" } })
	 * print(outcomes[player].ok)
	 */
	send: (players: Player | readonly Player[], options?: SendOptions): Map<Player, TeleportOutcome> => {
		checkCall("send", players);
		return sendPlayers(players, options);
	},

	/**
	 * Server. Reserves a server, which starts at the first teleport to it. Does not yield.
	 * @param placeId The place of the server. Defaults to the current place.
	 * @returns The server's `accessCode` and `privateServerId`. `ok` is always true.
	 * @example
	 * local server = Showrunner.Teleports.reserve(2)
	 * if server.ok then Showrunner.Teleports.send(player, { placeId = 2, accessCode = server.accessCode }) end
	 */
	reserve: (placeId?: number): Outcome<"ReserveFailed", ReservedServer> => {
		checkCall("reserve", placeId);
		return { ok: true, ...createReservedServer(checkPlaceId(placeId, "Teleports.reserve")) };
	},

	/**
	 * Server. Returns whether a `send` call is in progress for a player. Does not yield.
	 * @param player The player to look up.
	 * @returns True until the player has an outcome.
	 * @example
	 * print(Showrunner.Teleports.isTeleporting(player))
	 */
	isTeleporting: (player: Player): boolean => {
		checkCall("isTeleporting", player);
		return isTeleporting(player);
	},

	/**
	 * Server. Returns the source place and the teleport data of a player's arrival. Does not yield.
	 * @param player The player to look up.
	 * @returns The arrival, or nil unless a server of this experience teleported the player here.
	 * @example
	 * local arrival = Showrunner.Teleports.getArrival(player)
	 * print(arrival and arrival.sourcePlaceId)
	 */
	getArrival: (player: Player): TeleportArrival | undefined => {
		checkCall("getArrival", player);
		return getArrival(player);
	},

	/**
	 * Server. Fires when a player arrives by teleport from this experience. A new handler is also called for each such
	 * player who is on the server already.
	 * @example
	 * Showrunner.Teleports.onArrived:Connect(function(arrivedPlayer, data) print(arrivedPlayer.Name, data) end)
	 */
	onArrived,

	/**
	 * Server. Fires when a teleport has finally failed. The player is still on this server, and can be sent again.
	 * It does not fire for "Left" or "AlreadyTeleporting".
	 * @example
	 * Showrunner.Teleports.onFailed:Connect(function(failedPlayer, reason) print(failedPlayer.Name, reason) end)
	 */
	onFailed: teleportFailed as ReadonlySignal<[player: Player, reason: TeleportRefusal, message: string | undefined]>,
};
