// Cross-server queues, and the matches that they create.
import { Players, RunService } from "@rbxts/services";

import {
	checkPlayer,
	rejectColonCall,
	requireClient,
	requireServer,
	throwInvalidArgument,
	throwUsageError,
} from "../../core/errors";
import { createLazySignal, lazyImport } from "../../core/lazy";
import { keepValue, normalizeRequest } from "../../core/options";
import type { Outcome } from "../../core/outcome";
import type { ReadonlySignal } from "../../core/signal";
import type { RemoteRefusal } from "../../net/remotes";
import {
	cancelRemote,
	ClientJoinRefusal,
	heldMatchRemote,
	queueInfoRemote,
	joinRemote,
	readyRemote,
	rejoinRemote,
} from "./remotes";
import type { JoinOutcome } from "./server/hub/queues";
import type { MatchLookup } from "./server/host/hosting";
import { readReturnReason, readStatus, statusChanged } from "./status";
import type {
	FoundMatch,
	HeldMatch,
	Match,
	MatchCancelRefusal,
	MatchJoinOptions,
	MatchQueueInfo,
	MatchQueueOptions,
	MatchQueueStatus,
	MatchTicket,
	RejoinRefusal,
	ReturnReason,
	TicketOutcome,
} from "./types";

export type * from "./types";

const loadServer = lazyImport(() => import("./server"));

function checkCall(name: string, firstArgument: unknown, requireSide = requireServer): string {
	const callName = `Matchmaking.${name}`;
	rejectColonCall(firstArgument, Matchmaking, callName);
	requireSide(callName);
	return callName;
}

function checkOptionsTable(options: unknown, callName: string): void {
	if (!typeIs(options, "table")) throwInvalidArgument(`The options of ${callName}`, "a table, or nil", options);
}

function checkIsReady(isReady: unknown, callName: string): boolean {
	return typeIs(isReady, "boolean")
		? isReady
		: throwInvalidArgument(`The argument isReady of ${callName}`, "true or false", isReady);
}

export const Matchmaking = {
	/**
	 * Server. Defines a queue, or changes its settings and keeps its tickets. Define it identically on every hub; a
	 * match server does not need it. Does not yield, and makes no store call.
	 * @param name The queue's name, of 1 to 80 bytes.
	 * @param options The match size and the other settings.
	 * @example
	 * Showrunner.Matchmaking.defineQueue("Duel", { placeId = 2, teams = { count = 2, size = 1 }, clientsMayJoin = true })
	 */
	defineQueue: (name: string, options: MatchQueueOptions): void => {
		checkCall("defineQueue", name);
		loadServer().defineQueue(loadServer().parseQueueSettings(name, options));
		loadServer().serveClients();
		loadServer().watchReturns();
	},

	/**
	 * Server. Queues a player with the party that they lead, or an array of players as one party. Yields to read
	 * ratings and regions.
	 * @param queueName The name of a defined queue.
	 * @param playerOrPlayers A player, or an array of different players.
	 * @param options The map, and details that apply to each player.
	 * @returns The ticket, or a failure reason.
	 * @example
	 * Showrunner.Matchmaking.defineQueue("Duel", { placeId = 2, maxPlayers = 2 })
	 * local outcome = Showrunner.Matchmaking.join("Duel", player, { priority = 1 })
	 * print(if outcome.ok then outcome.ticket.id else outcome.reason)
	 */
	join: (
		queueName: string,
		playerOrPlayers: Player | readonly Player[],
		options: MatchJoinOptions = {},
	): JoinOutcome => {
		const callName = checkCall("join", queueName);
		const queue = loadServer().requireQueue(queueName, callName);
		checkOptionsTable(options, callName);
		if (!typeIs(playerOrPlayers, "table"))
			return loadServer().joinWithParty(queue, checkPlayer(playerOrPlayers, callName), options);
		const players = (playerOrPlayers as readonly Player[]).map((player) => checkPlayer(player, callName));
		if (players.isEmpty() || new Set(players).size() < players.size())
			throwUsageError(
				"InvalidArgument",
				`${callName} got an array that is empty or contains a player twice. Pass each player once.`,
			);
		return loadServer().joinQueue(queue, players, options);
	},

	/**
	 * Server. Ends a player's ticket, for their whole party. No teleport follows a success. Yields for up to 3
	 * seconds.
	 * @param player A player on the ticket.
	 * @returns Success, or a failure reason.
	 * @example
	 * local outcome = Showrunner.Matchmaking.cancel(player)
	 * print(outcome.ok, outcome.reason)
	 */
	cancel: (player: Player): Outcome<MatchCancelRefusal> =>
		loadServer().cancelTicket(checkPlayer(player, checkCall("cancel", player))),

	/**
	 * Server. Returns a player's ticket. Does not yield.
	 * @param player The player to look up.
	 * @returns The ticket, or nil if they have none or it has ended.
	 * @example
	 * local ticket = Showrunner.Matchmaking.getTicket(player)
	 * print(ticket and ticket.queue)
	 */
	getTicket: (player: Player): MatchTicket | undefined =>
		loadServer().findTicket(checkPlayer(player, checkCall("getTicket", player)))?.handle,

	/**
	 * Both sides. Returns a player's queue status. Does not yield.
	 * @param player The player to look up. On a client it defaults to the local player.
	 * @returns The status, or nil if they are not queued.
	 * @example
	 * local status = Showrunner.Matchmaking.getStatus(player)
	 * print(status and status.state)
	 */
	getStatus: (player?: Player): MatchQueueStatus | undefined => {
		rejectColonCall(player, Matchmaking, "Matchmaking.getStatus");
		return readStatus(checkPlayer(player ?? Players.LocalPlayer, "Matchmaking.getStatus")).status;
	},

	/**
	 * Both sides. Returns a queue's size and estimated wait, without joining it. Yields.
	 * @param queueName The name of a defined queue. The server throws for any other, and a client gets "UnknownQueue".
	 * @returns The size and the estimated wait, or a failure reason.
	 * @example
	 * Showrunner.Matchmaking.defineQueue("Duel", { placeId = 2, maxPlayers = 2 })
	 * local info = Showrunner.Matchmaking.getQueueInfo("Duel")
	 * print(info.ok and info.size)
	 */
	getQueueInfo: (queueName: string): Outcome<"UnknownQueue" | RemoteRefusal, MatchQueueInfo> => {
		const callName = "Matchmaking.getQueueInfo";
		rejectColonCall(queueName, Matchmaking, callName);
		return RunService.IsServer()
			? loadServer().readQueueInfo(loadServer().requireQueue(queueName, callName))
			: queueInfoRemote.call(queueName);
	},

	/**
	 * Client. Asks to join a queue that has `clientsMayJoin`, with the party that the local player leads. Yields.
	 * @param queueName The name of the queue.
	 * @param options `map` defaults to any map. `role` applies only to the local player.
	 * @returns Success, or a failure reason.
	 * @example
	 * local outcome = Showrunner.Matchmaking.requestJoin("Duel")
	 * print(outcome.ok, outcome.reason)
	 */
	requestJoin: (
		queueName: string,
		options: { map?: string; role?: string } = {},
	): Outcome<ClientJoinRefusal | RemoteRefusal> => {
		checkOptionsTable(options, checkCall("requestJoin", queueName, requireClient));
		const requestOptions = { ...options, queue: undefined };
		return joinRemote.call({
			...normalizeRequest(requestOptions, { map: keepValue, role: keepValue }, "Matchmaking.requestJoin"),
			queue: queueName,
		});
	},

	/**
	 * Client. Asks to end the local player's ticket, for their whole party. Yields.
	 * @returns Success, or a failure reason.
	 * @example
	 * print(Showrunner.Matchmaking.requestCancel().ok)
	 */
	requestCancel: (): Outcome<MatchCancelRefusal | RemoteRefusal> => {
		requireClient("Matchmaking.requestCancel");
		return cancelRemote.call(undefined);
	},

	/**
	 * Server. Answers a ready check for a player. Declining ends the ticket, for their whole party. Does not yield.
	 * @param player The player who answers.
	 * @param isReady False declines. Defaults to true.
	 * @returns Success, or "NoReadyCheck" if the player is not in one.
	 * @example
	 * Showrunner.Matchmaking.onReadyCheck:Connect(function(ticket)
	 * 	Showrunner.Matchmaking.setReady(ticket.players[1], true)
	 * end)
	 */
	setReady: (
		player: Player,
		isReady: boolean = true,
	): Outcome<
		/** The player has no pending ready check. */
		"NoReadyCheck"
	> => {
		const callName = checkCall("setReady", player);
		return loadServer().setReady(checkPlayer(player, callName), checkIsReady(isReady, callName));
	},

	/**
	 * Client. Answers a ready check for the local player. Yields.
	 * @param isReady False declines. Defaults to true.
	 * @returns Success, "NoReadyCheck" if the player is not in one, or another failure reason.
	 * @example
	 * print(Showrunner.Matchmaking.requestReady(true).ok)
	 */
	requestReady: (isReady: boolean = true): Outcome<"NoReadyCheck" | RemoteRefusal> =>
		readyRemote.call(checkIsReady(isReady, checkCall("requestReady", isReady, requireClient))),

	/**
	 * Both sides. Returns the running match that holds a seat for a player who dropped out. Yields.
	 * @param player The player to look up. A client always looks up the local player.
	 * @returns The match, "NoMatch" if no seat is held, or another failure reason.
	 * @example
	 * local held = Showrunner.Matchmaking.getHeldMatch(player)
	 * print(held.ok and held.queue)
	 */
	getHeldMatch: (player?: Player): Outcome<"NoMatch" | RemoteRefusal, HeldMatch> => {
		const callName = "Matchmaking.getHeldMatch";
		rejectColonCall(player, Matchmaking, callName);
		return RunService.IsServer()
			? loadServer().findHeldMatch(checkPlayer(player, callName))
			: heldMatchRemote.call(undefined);
	},

	/**
	 * Server. Teleports a player who dropped out back to their held seat. Yields until the teleport has succeeded or
	 * failed.
	 * @param player The player to send.
	 * @returns Success, or a failure reason.
	 * @example
	 * local outcome = Showrunner.Matchmaking.rejoin(player)
	 * print(outcome.ok, outcome.reason)
	 */
	rejoin: (player: Player): Outcome<RejoinRefusal> =>
		loadServer().rejoinMatch(checkPlayer(player, checkCall("rejoin", player))),

	/**
	 * Client. Asks to be teleported back to the match that the local player dropped out of. Yields.
	 * @returns Success, or a failure reason.
	 * @example
	 * print(Showrunner.Matchmaking.requestRejoin().ok)
	 */
	requestRejoin: (): Outcome<RejoinRefusal | RemoteRefusal> => {
		requireClient("Matchmaking.requestRejoin");
		return rejoinRemote.call(undefined);
	},

	/**
	 * Both sides. Returns why a match server sent a player back to this hub. Does not yield.
	 * @param player The player to look up. On a client it defaults to the local player.
	 * @returns The reason, or nil if no match server sent them back.
	 * @example
	 * print(Showrunner.Matchmaking.getReturnReason(player))
	 */
	getReturnReason: (player?: Player): ReturnReason | undefined => {
		rejectColonCall(player, Matchmaking, "Matchmaking.getReturnReason");
		return readReturnReason(checkPlayer(player ?? Players.LocalPlayer, "Matchmaking.getReturnReason"));
	},

	/**
	 * Server. Calls `callback` with the match that this server was reserved for, and does nothing on any other server.
	 * In Studio it is called for every match. Does not yield.
	 * @param callback Runs in its own thread, before any player is admitted. If it throws and no other callback is running,
	 * the match is finished without a result, and its players return to the hub.
	 * @returns A function that removes the callback.
	 * @example
	 * Showrunner.Matchmaking.hostMatch(function(match)
	 * 	match:waitForPlayers()
	 * 	match:start()
	 * end)
	 */
	hostMatch: (callback: (match: Match) => void): (() => void) => {
		const callName = checkCall("hostMatch", callback);
		if (!typeIs(callback, "function"))
			throwInvalidArgument(`The callback of ${callName}`, "a function that takes the match", callback);
		return loadServer().addMatchListener(callback);
	},

	/**
	 * Server. Returns the match that this server was reserved for, or in Studio the latest match. Yields for up to 30
	 * seconds.
	 * @returns The match, or a failure reason.
	 * @example
	 * local lookup = Showrunner.Matchmaking.getMatch()
	 * print(if lookup.ok then lookup.match.id else lookup.reason)
	 */
	getMatch: (): MatchLookup => {
		requireServer("Matchmaking.getMatch");
		return loadServer().getMatch();
	},

	/**
	 * Server. Returns the unfinished match that a player is in on this server. Does not yield.
	 * @param player The player to look up.
	 * @returns The match, or nil.
	 * @example
	 * local match = Showrunner.Matchmaking.getMatchOf(player)
	 * print(match and match.queue)
	 */
	getMatchOf: (player: Player): Match | undefined =>
		loadServer().findPlayerMatch(checkPlayer(player, checkCall("getMatchOf", player))),

	/**
	 * Server. Fires when a ticket joins a queue.
	 * @param ticket The new ticket.
	 * @example
	 * Showrunner.Matchmaking.onQueued:Connect(function(ticket)
	 * 	print(#ticket.players, "queued for", ticket.queue)
	 * end)
	 */
	onQueued: createLazySignal(() => loadServer().ticketCreated) as ReadonlySignal<[ticket: MatchTicket]>,
	/**
	 * Server. Fires when a ticket has a match, before its teleport. It can fire again after `onRequeued`.
	 * @param ticket The matched ticket.
	 * @param match The match, with all of its seats.
	 * @example
	 * Showrunner.Matchmaking.onMatchFound:Connect(function(ticket, match)
	 * 	print(ticket.id, "plays in", match.id)
	 * end)
	 */
	onMatchFound: createLazySignal(() => loadServer().ticketMatched) as ReadonlySignal<
		[ticket: MatchTicket, match: FoundMatch]
	>,
	/**
	 * Server. Fires when a ticket's players are asked to accept a match.
	 * @param ticket The ticket whose players are asked.
	 * @param endsAt The deadline, on the clock of `GetServerTimeNow`.
	 * @example
	 * Showrunner.Matchmaking.onReadyCheck:Connect(function(ticket, endsAt)
	 * 	print(ticket.id, "has", endsAt - workspace:GetServerTimeNow(), "seconds")
	 * end)
	 */
	onReadyCheck: createLazySignal(() => loadServer().readyCheckStarted) as ReadonlySignal<
		[ticket: MatchTicket, endsAt: number]
	>,
	/**
	 * Server. Fires when a ticket returns to its queue with its waiting time, after a failed teleport or ready check.
	 * @param ticket The requeued ticket.
	 * @example
	 * Showrunner.Matchmaking.onRequeued:Connect(function(ticket)
	 * 	print(ticket.id, "is waiting again")
	 * end)
	 */
	onRequeued: createLazySignal(() => loadServer().ticketRequeued) as ReadonlySignal<[ticket: MatchTicket]>,
	/**
	 * Server. Fires exactly once for each ticket, when it ends.
	 * @param ticket The ticket that ended.
	 * @param outcome Why it ended.
	 * @example
	 * Showrunner.Matchmaking.onTicketEnded:Connect(function(ticket, outcome)
	 * 	print(ticket.id, outcome)
	 * end)
	 */
	onTicketEnded: createLazySignal(() => loadServer().ticketEnded) as ReadonlySignal<
		[ticket: MatchTicket, outcome: TicketOutcome]
	>,
	/**
	 * Server. Fires when a player arrives whom a match server sent back. A requeued player already has their new
	 * ticket.
	 * @param player The player who returned.
	 * @param reason Why they were sent back.
	 * @example
	 * Showrunner.Matchmaking.onReturned:Connect(function(returnedPlayer, reason)
	 * 	print(returnedPlayer.Name, reason)
	 * end)
	 */
	onReturned: createLazySignal(() => loadServer().playerReturned) as ReadonlySignal<
		[player: Player, reason: ReturnReason]
	>,
	/**
	 * Client. Fires with the local player's queue status: on connecting if they are queued, and on each change.
	 * @param status The status, or nil once the ticket has ended.
	 * @param outcome Why the ticket ended, or nil while it has not.
	 * @example
	 * Showrunner.Matchmaking.onStatusChanged:Connect(function(status, outcome)
	 * 	print(if status then status.state else outcome)
	 * end)
	 */
	onStatusChanged: statusChanged,
};
