// The queues that this server has defined, and joining and leaving them.
import { Players } from "@rbxts/services";

import { Condition } from "../../../../async/condition";
import { Future } from "../../../../async/future";
import { formatValue, throwUsageError } from "../../../../core/errors";
import { getKeys } from "../../../../core/options";
import type { Outcome } from "../../../../core/outcome";
import { findName, formatSuggestion } from "../../../../core/parsing";
import { spawnDetached } from "../../../../core/spawn-detached";
import { isPlayerPresent } from "../../../../net/presence";
import { Teleports } from "../../../teleports";
import type { MatchCancelRefusal, MatchJoinOptions, MatchJoinRefusal, MatchTicket, TicketOutcome } from "../../types";
import { findPlayerMatch } from "../host/hosting";
import type { Candidate } from "../plan/rules";
import type { QueueSettings } from "../settings";
import { createTicketEntry, JOIN_TIMEOUT_SECONDS } from "./create-ticket";
import { WITHDRAWAL_TIMEOUT_SECONDS, LocalQueue } from "./local-queue";
import { Ticket, findTicket, ticketsChanged } from "./ticket";

/** The result of `Matchmaking.join`. */
export type JoinOutcome = Outcome<
	MatchJoinRefusal,
	{
		/** The new ticket. */
		ticket: MatchTicket;
	}
>;

interface PendingJoin {
	players: readonly Player[];
	isCancelled: boolean;
}

/** `LocalQueue.withdrawTicket` has its own timeout. The margin covers a server that stalls. */
const WITHDRAWAL_WAIT_TIMEOUT_SECONDS = WITHDRAWAL_TIMEOUT_SECONDS + 60;

const queues = new Map<string, LocalQueue>();
/** The players whose `join` is reading ratings or regions. */
const pendingJoinsByPlayer = new Map<Player, PendingJoin>();
const pendingJoinRemoved = new Condition();

export function findQueue(name: string): LocalQueue | undefined {
	return queues.get(name);
}

/** Like `findQueue`, but also accepts a variant spelling that a player may have typed. */
export function findQueueFuzzy(name: string): LocalQueue | undefined {
	return (
		queues.get(name) ?? (typeIs(name, "string") ? queues.get(findName(name, getKeys(queues)) ?? name) : undefined)
	);
}

export function requireQueue(name: string, callName: string): LocalQueue {
	return (
		findQueueFuzzy(name) ??
		throwUsageError(
			"NotFound",
			`${callName}: the queue ${formatValue(name)} is not defined. Call Matchmaking.defineQueue for it first.${formatSuggestion(name, getKeys(queues))}`,
		)
	);
}

/** Defining a queue again changes its settings and keeps its tickets. */
export function defineQueue(settings: QueueSettings): void {
	if (queues.isEmpty()) {
		spawnDetached(() => Players.PlayerRemoving.Connect(onPlayerRemoving));
		// BindToClose throws if the server is closing already.
		spawnDetached(() => pcall(() => game.BindToClose(onServerClosing)));
	}
	const existingQueue = queues.get(settings.name);
	if (existingQueue === undefined) queues.set(settings.name, new LocalQueue(settings));
	else if (existingQueue.settings.shards === settings.shards) existingQueue.settings = settings;
	else
		throwUsageError(
			"InvalidState",
			`Queue "${settings.name}" is already defined with shards = ${existingQueue.settings.shards}, got ${settings.shards}. Use a new queue name instead.`,
		);
}

function onPlayerRemoving(player: Player): void {
	const ticket = findTicket(player);
	// A successful teleport also removes the player, so the outcome of a ticket that is being sent is left to the sender.
	if (ticket?.isInPhase("Sending") === false) ticket.close("Left");
}

/** Roblox may remove the players only after BindToClose, too late to remove their tickets from the store. */
function onServerClosing(): void {
	const tickets = Players.GetPlayers()
		.mapFiltered(findTicket)
		.filter((ticket) => ticket.isInPhase("Waiting"));
	for (const ticket of tickets) if (ticket.isInPhase("Waiting")) withdrawTicket(ticket, "Left");
	waitForWithdrawals(tickets);
}

/** A withdrawal ends with the ticket, or is cleared if the ticket turns out to have a match. */
function waitForWithdrawals(tickets: readonly Ticket[]): void {
	ticketsChanged.waitUntil(WITHDRAWAL_WAIT_TIMEOUT_SECONDS, () =>
		tickets.every((ticket) => ticket.isInPhase("Ended") || ticket.pendingOutcome === undefined),
	);
}

function removePendingJoin(pendingJoin: PendingJoin): void {
	for (const player of pendingJoin.players)
		if (pendingJoinsByPlayer.get(player) === pendingJoin) pendingJoinsByPlayer.delete(player);
	pendingJoinRemoved.notifyAll();
}

function cancelPendingJoin(pendingJoin: PendingJoin): void {
	pendingJoin.isCancelled = true;
	removePendingJoin(pendingJoin);
}

export function isQueued(player: Player): boolean {
	return findTicket(player) !== undefined || pendingJoinsByPlayer.has(player);
}

function isAbsent(player: Player): boolean {
	return !isPlayerPresent(player) || Teleports.isTeleporting(player);
}

/** Requeues players with their original entry. If the game has queued them already, that ticket gets its `queuedAt` instead. */
export function requeuePlayers(
	queue: LocalQueue,
	players: readonly Player[],
	entry: Omit<Candidate, "id">,
): Ticket | undefined {
	const hasNoPendingJoin = (): boolean => !players.some((player) => pendingJoinsByPlayer.has(player));
	if (!pendingJoinRemoved.waitUntil(JOIN_TIMEOUT_SECONDS, hasNoPendingJoin) || players.some(isAbsent))
		return undefined;
	const tickets = players.mapFiltered(findTicket);
	if (tickets.isEmpty()) return queue.addTicket(players, entry);
	for (const ticket of tickets)
		if (ticket.handle.queue === queue.settings.name) queue.backdateTicket(ticket, entry.queuedAt);
	return undefined;
}

export function joinQueue(queue: LocalQueue, players: readonly Player[], options: MatchJoinOptions): JoinOutcome {
	if (players.some(isQueued)) return { ok: false, reason: "AlreadyQueued" };
	if (players.some(isAbsent)) return { ok: false, reason: "NotHere" };
	if (players.some((player) => findPlayerMatch(player) !== undefined)) return { ok: false, reason: "InMatch" };

	const pendingJoin: PendingJoin = { isCancelled: false, players };
	for (const player of players) pendingJoinsByPlayer.set(player, pendingJoin);
	// A detached thread does the work, so that the pending join is removed even if the caller's script is destroyed.
	const result = new Future<JoinOutcome>().start(() => {
		const [succeeded, entryOutcome] = pcall(createTicketEntry, queue.settings, players, options);
		removePendingJoin(pendingJoin);
		if (!succeeded) error(entryOutcome, 0);
		if (!entryOutcome.ok) return entryOutcome;
		if (pendingJoin.isCancelled) return { ok: false, reason: "Cancelled" };
		if (players.some(isAbsent)) return { ok: false, reason: "NotHere" };
		return { ok: true, ticket: queue.addTicket(players, entryOutcome.entry).handle };
	});
	const outcome = result.wait(JOIN_TIMEOUT_SECONDS);
	if (outcome !== undefined) return outcome;
	cancelPendingJoin(pendingJoin);
	const message = `describePlayer or a rating read did not return within ${JOIN_TIMEOUT_SECONDS} seconds.`;
	return { ok: false, reason: "RatingUnavailable", message };
}

export function withdrawTicket(ticket: Ticket, outcome: TicketOutcome): void {
	queues.get(ticket.handle.queue)!.withdrawTicket(ticket, outcome);
}

/** Yields for at most the withdrawal timeout, also during a store outage. */
export function cancelTicket(player: Player): Outcome<MatchCancelRefusal> {
	const pendingJoin = pendingJoinsByPlayer.get(player);
	if (pendingJoin !== undefined) {
		cancelPendingJoin(pendingJoin);
		return { ok: true };
	}
	const ticket = findTicket(player);
	if (ticket === undefined) return { ok: false, reason: "NotQueued" };
	if (ticket.isInPhase("Sending")) return { ok: false, reason: "AlreadyMatched" };
	withdrawTicket(ticket, "Cancelled");
	waitForWithdrawals([ticket]);
	const wasCancelled = ticket.isInPhase("Ended") && ticket.handle.matchId === undefined;
	return wasCancelled ? { ok: true } : { ok: false, reason: "AlreadyMatched" };
}
