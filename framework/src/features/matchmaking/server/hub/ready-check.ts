// Asks a match's players whether they are ready. The hubs agree on the result through the match record.
import { onShutdown } from "../../../../cloud/shutdown";
import { getServerTime } from "../../../../core/clock";
import type { Outcome } from "../../../../core/outcome";
import { acceptReadyCheck, cancelReadyCheck, MatchOutcome, readMatch } from "../protocol/match-updates";
import { MAX_SEAT_HOLD_SECONDS, MatchRecord } from "../protocol/records";
import { retryStoreCall } from "../protocol/requests";
import { readyCheckStarted, Ticket, findTicket, ticketsChanged } from "./ticket";

const POLL_INTERVAL_SECONDS = 1;
/** Allows for acceptances that are still being written at the deadline, and for clock skew. */
const GRACE_SECONDS = 3;
/** A closing server has 30 seconds. */
const SHUTDOWN_TIMEOUT_SECONDS = 10;

function isReady({ readyCheck, players }: Ticket): boolean {
	return readyCheck !== undefined && players.every((player) => readyCheck.readyPlayers.has(player));
}

function hasEnded(ticket: Ticket): boolean {
	return ticket.isInPhase("Ended");
}

function startReadyCheck(tickets: readonly Ticket[], endsAt: number): void {
	for (const ticket of tickets) {
		if (ticket.pendingOutcome !== undefined) ticket.close(ticket.pendingOutcome);
		if (hasEnded(ticket)) continue;
		ticket.readyCheck = { endsAt, readyPlayers: new Set() };
		ticket.notifyChanged();
		readyCheckStarted.Fire(ticket.handle, endsAt);
	}
}

function closeUnreadyTickets(tickets: readonly Ticket[]): void {
	for (const ticket of tickets) if (!isReady(ticket)) ticket.close("NotReady");
}

/** Checks tickets for the free seats of an existing match, whose other players are not asked. */
export function runBackfillReadyCheck(tickets: readonly Ticket[], timeoutSeconds: number): void {
	startReadyCheck(tickets, getServerTime() + timeoutSeconds);
	ticketsChanged.waitUntil(timeoutSeconds, () => tickets.every((ticket) => hasEnded(ticket) || isReady(ticket)));
	closeUnreadyTickets(tickets);
}

function pollReadyCheck(match: MatchRecord, tickets: readonly Ticket[]): MatchOutcome {
	const endsAt = match.readyBy!;
	let unreadyEntryIds = match.unready!;
	const getUnrecordedAcceptances = (): string[] =>
		tickets.mapFiltered((ticket) =>
			isReady(ticket) && unreadyEntryIds.includes(ticket.entry.id) ? ticket.entry.id : undefined,
		);
	// If the check arrived too late to be answered, the match is voided and no ticket ends as "NotReady".
	if (endsAt - getServerTime() < POLL_INTERVAL_SECONDS)
		return retryStoreCall(MAX_SEAT_HOLD_SECONDS, () => cancelReadyCheck(match.id));
	startReadyCheck(tickets, endsAt);
	for (;;) {
		ticketsChanged.waitUntil(
			POLL_INTERVAL_SECONDS,
			() => tickets.some(hasEnded) || !getUnrecordedAcceptances().isEmpty(),
		);
		if (getServerTime() >= endsAt) closeUnreadyTickets(tickets);
		if (tickets.some(hasEnded) || getServerTime() >= endsAt + GRACE_SECONDS)
			return retryStoreCall(MAX_SEAT_HOLD_SECONDS, () => cancelReadyCheck(match.id));
		const acceptedEntryIds = getUnrecordedAcceptances();
		const outcome = acceptedEntryIds.isEmpty() ? readMatch(match.id) : acceptReadyCheck(match, acceptedEntryIds);
		if (!outcome.ok) task.wait(POLL_INTERVAL_SECONDS);
		else if (outcome.value?.unready !== undefined) unreadyEntryIds = outcome.value.unready;
		else {
			// Another hub reached the deadline first, and voided the match.
			if (outcome.value === undefined && getServerTime() >= endsAt - POLL_INTERVAL_SECONDS / 2)
				closeUnreadyTickets(tickets);
			return outcome;
		}
	}
}

/** Yields until every ticket of the match has accepted, or the match is void. */
export function runMatchReadyCheck(match: MatchRecord, tickets: readonly Ticket[]): MatchOutcome {
	// Without this, the other hubs would wait until the deadline, or send their players to an incomplete match.
	const removeShutdownHandler = onShutdown(() => {
		for (const ticket of tickets) ticket.close("Left");
		retryStoreCall(SHUTDOWN_TIMEOUT_SECONDS, () => cancelReadyCheck(match.id));
	});
	try {
		return pollReadyCheck(match, tickets);
	} finally {
		removeShutdownHandler();
	}
}

/** Declining ends the ticket, for the player's whole party. */
export function setReady(player: Player, hasAccepted: boolean): Outcome<"NoReadyCheck"> {
	const ticket = findTicket(player);
	if (ticket?.readyCheck === undefined) return { ok: false, reason: "NoReadyCheck" };
	if (!hasAccepted) ticket.close("Declined");
	else {
		ticket.readyCheck.readyPlayers.add(player);
		ticket.notifyChanged();
	}
	return { ok: true };
}
