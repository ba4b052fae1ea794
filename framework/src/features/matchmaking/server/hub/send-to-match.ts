// Teleports a hub's tickets to their match, and handles failed teleports.
import { RunService } from "@rbxts/services";

import { forEachConcurrently, runProtected } from "../../../../async/parallel";
import { getServerTime } from "../../../../core/clock";
import { FailureLogger } from "../../../../core/logger";
import { isPlayerPresent } from "../../../../net/presence";
import { TeleportOutcome, Teleports } from "../../../teleports";
import type { FoundMatch } from "../../types";
import { toMatchSeat } from "../host/attendance";
import { arriveInStudio } from "../host/hosting";
import { isPlaceError } from "../host/send-to-hub";
import { createArrivalHint } from "../protocol/hints";
import { releaseSeats, recordHandOver } from "../protocol/match-updates";
import { MAX_SEAT_HOLD_SECONDS, MatchRecord } from "../protocol/records";
import { retryStoreCall } from "../protocol/requests";
import type { QueueSettings } from "../settings";
import { stepBudget } from "./step-budget";
import { Ticket, ticketMatched, ticketRequeued } from "./ticket";

/** Each attempt is a whole `Teleports.send`, with its own retries. */
const MAX_FAILED_TELEPORT_COUNT = 5;
const PARTY_RETRY_DELAY_SECONDS = 2;
/** Only bounds the wait of the calling thread. Each ticket's thread continues until its seats are used or released. */
const SEND_TIMEOUT_SECONDS = 2 * MAX_SEAT_HOLD_SECONDS;
const STEPS_PER_TELEPORT = 2500;
const PLACE_ERROR_HINT = "Check the place's id, and that it is published in this experience.";

const failureLogger = new FailureLogger();

function getSeatExpiry({ seats }: MatchRecord, ticket: Ticket): number {
	return seats.find((seat) => seat.group === ticket.entry.id)!.dueAt;
}

function isStall(outcome: TeleportOutcome): boolean {
	return !outcome.ok && outcome.reason === "Stalled";
}

/** Releases the seats first, so that no player waits for a second match while holding a seat in the first. */
export function releaseAndRequeue(ticket: Ticket, matchId: string): void {
	const entryId = ticket.entry.id;
	ticket.handle.matchId = undefined;
	ticket.setPhase("Releasing");
	retryStoreCall(MAX_SEAT_HOLD_SECONDS, () => releaseSeats(matchId, entryId));
	ticket.requeue();
}

function teleportPlayers(match: MatchRecord, ticket: Ticket, players: readonly Player[]): Map<Player, TeleportOutcome> {
	const data = createArrivalHint(match.id, ticket.entry.id);
	const outcomes = Teleports.send(players, { placeId: match.placeId, reservedServerId: match.id, data });
	if (RunService.IsStudio()) arriveInStudio(match, players.filter(isPlayerPresent));
	return outcomes;
}

/** Part of the party has left. Another match would split it, so the rest retry this one until their seats expire. */
function sendRestOfParty(match: MatchRecord, ticket: Ticket, unsentPlayers: Player[]): void {
	const dueAt = getSeatExpiry(match, ticket);
	while (unsentPlayers.some(isPlayerPresent) && getServerTime() + PARTY_RETRY_DELAY_SECONDS < dueAt) {
		task.wait(PARTY_RETRY_DELAY_SECONDS);
		const outcomes = teleportPlayers(match, ticket, unsentPlayers);
		unsentPlayers = unsentPlayers.filter((player) => !outcomes.get(player)!.ok);
	}
	ticket.close(unsentPlayers.some(isPlayerPresent) ? "TeleportFailed" : "Matched");
	const userIds = unsentPlayers.map((player) => player.UserId);
	if (!unsentPlayers.isEmpty())
		retryStoreCall(MAX_SEAT_HOLD_SECONDS, () => releaseSeats(match.id, ticket.entry.id, userIds));
}

/** Each ticket has its own teleport, so that a stalled one does not delay the outcome of the others. */
function sendTicket(match: MatchRecord, ticket: Ticket): void {
	const outcomes = teleportPlayers(match, ticket, ticket.players);
	const unsentPlayers = ticket.players.filter((player) => !outcomes.get(player)!.ok);
	if (unsentPlayers.size() < ticket.players.size()) return sendRestOfParty(match, ticket, unsentPlayers);
	ticket.handle.matchId = undefined;
	// Roblox stalls a teleport while the player's menu is open. Requeuing that player would stall later matches too.
	const isStalled =
		getServerTime() > getSeatExpiry(match, ticket) ||
		unsentPlayers.some((player) => isStall(outcomes.get(player)!));
	if (!unsentPlayers.every(isPlayerPresent)) ticket.close("Left");
	else if (isStalled) ticket.close("TeleportFailed");
	else {
		const outcome = outcomes.get(unsentPlayers[0])!;
		const isLastAttempt = ++ticket.failedTeleportCount >= MAX_FAILED_TELEPORT_COUNT;
		const hint = isPlaceError(outcome) ? PLACE_ERROR_HINT : undefined;
		const operation = `send players of queue "${match.queue}" to place ${match.placeId}`;
		if (isLastAttempt || hint !== undefined) failureLogger.recordFailure(operation, outcome, hint);
		if (isLastAttempt) ticket.close("TeleportFailed");
	}
	releaseAndRequeue(ticket, match.id);
	if (ticket.isInPhase("Waiting")) ticketRequeued.Fire(ticket.handle);
}

export function sendToMatch({ handOver, beforeSend }: QueueSettings, match: MatchRecord, tickets: Ticket[]): void {
	const { id, queue, map, data, ratingType } = match;
	const foundMatch: FoundMatch = { id, queue, map, data, ratingType, seats: match.seats.map(toMatchSeat) };
	const announceMatch = (ticket: Ticket): void => {
		ticket.notifyChanged();
		ticketMatched.Fire(ticket.handle, foundMatch);
	};
	if (match.placeId === undefined) {
		const players: Player[] = [];
		for (const ticket of tickets) for (const player of ticket.players) players.push(player);
		tickets.forEach(announceMatch);
		for (const ticket of tickets) ticket.close("Matched");
		task.spawn(
			recordHandOver,
			match,
			tickets.map(({ entry }) => entry.id),
		);
		return handOver?.(players, foundMatch);
	}
	forEachConcurrently(SEND_TIMEOUT_SECONDS, tickets, (ticket) => {
		stepBudget.yieldIfOverBudget(STEPS_PER_TELEPORT);
		announceMatch(ticket);
		runProtected(() => beforeSend?.(ticket.handle, foundMatch));
		sendTicket(match, ticket);
	});
}
