// A player queues with their party, and their ticket ends if that party changes.
import { Parties, Party } from "../../../parties";
import { isAwaitingParty } from "../../../parties/internal";
import type { MatchJoinOptions } from "../../types";
import type { LocalQueue } from "./local-queue";
import { joinQueue, JoinOutcome, withdrawTicket } from "./queues";
import { Ticket, findTicket } from "./ticket";

/** Tickets that end when their party changes. A ticket made from an array of players is not linked to a party. */
const linkedTickets = new WeakSet<Ticket>();
let isWatching = false;

function withdrawLinkedTickets(players: readonly Player[]): void {
	for (const player of players) {
		const ticket = findTicket(player);
		if (ticket !== undefined && linkedTickets.has(ticket)) withdrawTicket(ticket, "PartyChanged");
	}
}

function watchParties(): void {
	if (isWatching) return;
	isWatching = true;
	const onPartyChanged = (party: Party): void => withdrawLinkedTickets(party.getPlayers());
	Parties.onMemberJoined.Connect(onPartyChanged);
	// A player whose party lookup failed has queued alone, and rejoins the party when the next member arrives.
	Parties.onMemberArrived.Connect(onPartyChanged);
	// A disconnection already ends the ticket, with the outcome "Left".
	Parties.onMemberLeft.Connect((party, _, reason) => reason !== "Disconnected" && onPartyChanged(party));
	Parties.onDisbanded.Connect((party) => party.getPlayers().size() > 1 && onPartyChanged(party));
}

function getPartyPlayers(player: Player): Player[] {
	return Parties.getPartyOf(player)?.getPlayers() ?? [player];
}

export function isPartyPresent(player: Player): boolean {
	const members = Parties.getPartyOf(player)?.getMembers() ?? [];
	return !isAwaitingParty(player) && members.every((member) => member.player !== undefined);
}

function isWholeParty(players: readonly Player[]): boolean {
	const partyPlayers = getPartyPlayers(players[0]);
	return partyPlayers.size() === players.size() && partyPlayers.every((other) => players.includes(other));
}

/** For a requeued ticket: if its players are exactly one party, it ends when that party changes. */
export function linkToParty(ticket: Ticket): void {
	if (!isWholeParty(ticket.players)) return;
	watchParties();
	linkedTickets.add(ticket);
}

export function joinWithParty(queue: LocalQueue, player: Player, options: MatchJoinOptions): JoinOutcome {
	const party = Parties.getPartyOf(player);
	const players = getPartyPlayers(player);
	if (party?.isLeader(player) === false) return { ok: false, reason: "NotLeader" };
	if (!isPartyPresent(player))
		return { ok: false, reason: "NotHere", message: "A member of the party has not arrived on this server yet." };

	watchParties();
	const outcome = joinQueue(queue, players, options);
	const ticket = outcome.ok ? findTicket(player) : undefined;
	if (ticket === undefined) return outcome;
	linkedTickets.add(ticket);
	// The party may have changed while its ratings were read.
	const currentPlayers = getPartyPlayers(player);
	if (
		!isPartyPresent(player) ||
		currentPlayers.size() !== players.size() ||
		currentPlayers.some((other) => !players.includes(other))
	)
		withdrawTicket(ticket, "PartyChanged");
	return outcome;
}
