// Determines whether a claimed match was committed, and then sends or requeues its tickets.
import { getServerTime } from "../../../../core/clock";
import { Candidate, getCapacity } from "../plan/rules";
import { findLocalCommit, readRoundCopy } from "../protocol/match-copies";
import { getMatchStore } from "../protocol/match-stores";
import { toMatchRecord, releaseSeats, MatchOutcome, takeSeats, voidMatch } from "../protocol/match-updates";
import { Claim, MAX_SEAT_HOLD_SECONDS, MatchRecord } from "../protocol/records";
import { retryStoreCall } from "../protocol/requests";
import { recordQueueOutcome } from "../protocol/step-failures";
import type { QueueSettings } from "../settings";
import { runBackfillReadyCheck, runMatchReadyCheck } from "./ready-check";
import { releaseAndRequeue, sendToMatch } from "./send-to-match";
import { stepBudget } from "./step-budget";
import { Ticket, ticketRequeued } from "./ticket";

/** How long a matchmaker has to commit a match after a hub has read its claim. */
const COMMIT_WAIT_SECONDS = 4;
const POLL_INTERVAL_SECONDS = 0.5;
const MAX_COPY_READ_COUNT = 2;
const STEPS_PER_SEAT = 60;
const RESOLVE_OPERATION = "read whether players of %s have a match, so they keep waiting";
/** A seat that expires sooner than this would expire during the teleport. */
const MIN_TELEPORT_SECONDS = 5;

function isStillClaimed(ticket: Ticket): boolean {
	return ticket.isInPhase("Claimed") && ticket.pendingOutcome === undefined;
}

function waitForCommit({ name, rules }: QueueSettings, { matchId, copyKey }: Claim, tickets: Ticket[]): MatchOutcome {
	const deadline = os.clock() + COMMIT_WAIT_SECONDS;
	let remainingCopyReads = copyKey === undefined ? 0 : MAX_COPY_READ_COUNT;
	while (os.clock() < deadline && tickets.every(isStillClaimed)) {
		stepBudget.yieldIfOverBudget(STEPS_PER_SEAT * getCapacity(rules.layout));
		const localCommit = findLocalCommit(matchId);
		const copiedMatches =
			localCommit === undefined && remainingCopyReads-- > 0 ? readRoundCopy(copyKey!)?.matches : undefined;
		const match = localCommit ?? copiedMatches?.find(({ id }) => id === matchId);
		if (match !== undefined) return { ok: true, value: match };
		if (copiedMatches !== undefined) remainingCopyReads = 0;
		const read = remainingCopyReads > 0 ? undefined : getMatchStore(matchId).get(matchId);
		if (read?.ok && read.value !== undefined) return { ok: true, value: toMatchRecord(read.value) };
		task.wait(POLL_INTERVAL_SECONDS);
	}
	return retryStoreCall(MAX_SEAT_HOLD_SECONDS, () => recordQueueOutcome(name, voidMatch(matchId), RESOLVE_OPERATION));
}

function hasSeats({ seats, state }: MatchRecord, { entry }: Ticket): boolean {
	const usableSeats = seats.filter(
		(seat) => seat.group === entry.id && seat.dueAt > getServerTime() + MIN_TELEPORT_SECONDS,
	);
	return state !== "Finished" && usableSeats.size() === entry.members.size();
}

function joinExistingMatch(
	{ name, readyCheck }: QueueSettings,
	pool: string,
	{ matchId, stripe }: Claim,
	tickets: Ticket[],
): MatchOutcome {
	if (readyCheck !== undefined) runBackfillReadyCheck(tickets, readyCheck);
	const getCandidates = (): Candidate[] => tickets.filter(isStillClaimed).map(({ entry }) => entry);
	return retryStoreCall(MAX_SEAT_HOLD_SECONDS, () =>
		recordQueueOutcome(name, takeSeats(matchId, getCandidates, { pool, stripe }), RESOLVE_OPERATION),
	);
}

function joinNewMatch(settings: QueueSettings, claim: Claim, tickets: Ticket[]): MatchOutcome {
	const outcome = waitForCommit(settings, claim, tickets);
	const match = outcome.ok ? outcome.value : undefined;
	return match?.unready === undefined ? outcome : runMatchReadyCheck(match, tickets);
}

/** `tickets` are all of this hub's tickets that have the claim. */
export function resolveClaim(settings: QueueSettings, pool: string, claim: Claim, tickets: Ticket[]): void {
	const { matchId } = claim;
	const outcome = claim.isBackfill
		? joinExistingMatch(settings, pool, claim, tickets)
		: joinNewMatch(settings, claim, tickets);
	// The store call fails only after the maximum seat hold, so any seat has expired.
	const match = outcome.ok ? outcome.value : undefined;

	const seatedTickets = tickets.filter(
		(ticket) => match !== undefined && ticket.isInPhase("Claimed") && hasSeats(match, ticket),
	);
	for (const ticket of seatedTickets) {
		ticket.pendingOutcome = undefined;
		ticket.handle.matchId = matchId;
		ticket.setPhase("Sending");
	}
	for (const ticket of tickets) {
		if (seatedTickets.includes(ticket)) continue;
		if (match?.seats.some((seat) => seat.group === ticket.entry.id)) task.spawn(releaseAndRequeue, ticket, matchId);
		else {
			const hadReadyCheck = ticket.readyCheck !== undefined;
			ticket.requeue();
			if (hadReadyCheck && ticket.isInPhase("Waiting")) ticketRequeued.Fire(ticket.handle);
		}
	}
	if (!seatedTickets.isEmpty()) sendToMatch(settings, match!, seatedTickets);
}

/** Releases the seats of a claimed entry whose ticket has ended. */
export function releaseAbandonedClaim(entryId: string, { matchId, isBackfill }: Claim): void {
	if (!isBackfill) retryStoreCall(MAX_SEAT_HOLD_SECONDS, () => releaseSeats(matchId, entryId));
}
