// Issues a ticket for each party whose present members are all in one teleport, and ends the party on this server.
import { HttpService, RunService } from "@rbxts/services";

import { forEachConcurrently } from "../../../async/parallel";
import type { ProvidedData, Destination, TeleportDataProvider, TeleportOutcome } from "../../teleports/internal";
import { commitChanges } from "./event-queue";
import { cancelInvites } from "./invites";
import { cancelArrivalTimer, closeParty, removeMembers } from "./membership";
import { partiesByUserId, PartyState, getPresentPlayers, DATA_PROVIDER_NAME } from "./state";
import { discardTicket, issueTicket, serializeParty } from "./tickets";

interface PartyDeparture {
	party: PartyState;
	ticketKey: string;
	/** The number of members without a teleport outcome. */
	pendingMemberCount: number;
	hasAnyMemberTeleported: boolean;
	/** Whether a teleport stalled. Roblox can still execute it minutes later, so the ticket must be kept. */
	mayTeleportLate?: boolean;
}

/** Exceeds the worst case of `issueTicket`: five attempts of up to 20 s, their backoff, and the time in the queue. */
const TICKET_WRITE_TIMEOUT_SECONDS = 180;

/** The ticket keys of members who arrived on the wrong server, while they are being redirected. */
export const redirectTicketKeys = new Map<Player, string>();

function completeDeparture({ party, ticketKey, hasAnyMemberTeleported, mayTeleportLate }: PartyDeparture): void {
	if (party.isDisbanded) return;
	if (hasAnyMemberTeleported) {
		if (party.members.some(({ player }) => player === undefined))
			removeMembers(party, ({ player }) => player !== undefined, "LeftBehind");
		closeParty(party, "Travelled");
	} else {
		party.isTravelling = false;
		removeMembers(party, ({ player }) => player === undefined, "Disconnected");
	}
	commitChanges(party);
	if (!hasAnyMemberTeleported && mayTeleportLate !== true) discardTicket(ticketKey);
}

function startDepartures(players: readonly Player[], { placeId }: Destination): ProvidedData {
	const ticketKeys = new Map<Player, string>();
	// In Studio no player leaves the server, so the party stays as it is.
	if (RunService.IsStudio()) return { values: ticketKeys };

	const teleportingPlayers = new Set(players);
	const departuresByPlayer = new Map<Player, PartyDeparture>();
	const departures: PartyDeparture[] = [];
	for (const player of players) {
		if (redirectTicketKeys.has(player)) ticketKeys.set(player, redirectTicketKeys.get(player)!);
		const party = partiesByUserId.get(player.UserId);
		if (party === undefined || party.isTravelling) continue;
		const members = getPresentPlayers(party);
		if (!members.includes(player) || !members.every((member) => teleportingPlayers.has(member))) continue;
		const departure = {
			party,
			ticketKey: HttpService.GenerateGUID(false),
			pendingMemberCount: members.size(),
			hasAnyMemberTeleported: false,
		};
		party.isTravelling = true;
		departures.push(departure);
		for (const member of members) {
			departuresByPlayer.set(member, departure);
			ticketKeys.set(member, departure.ticketKey);
		}
	}

	for (const { party } of departures) {
		// Members who are still in transit to this server would arrive after the party has left.
		removeMembers(party, ({ player }) => player === undefined, "Lost");
		cancelArrivalTimer(party);
		cancelInvites(party);
		commitChanges(party);
	}
	// After an error or a timeout, the players teleport without their party.
	forEachConcurrently(TICKET_WRITE_TIMEOUT_SECONDS, departures, ({ party, ticketKey }) =>
		issueTicket(ticketKey, serializeParty(party), placeId),
	);

	const handleOutcome = (player: Player, outcome: TeleportOutcome): void => {
		const departure = departuresByPlayer.get(player);
		if (departure === undefined) return;
		departure.hasAnyMemberTeleported ||= outcome.ok;
		departure.mayTeleportLate ||= !outcome.ok && outcome.reason === "Stalled";
		if (--departure.pendingMemberCount === 0) completeDeparture(departure);
	};
	return { values: ticketKeys, onOutcome: handleOutcome };
}

export const partyDataProvider: TeleportDataProvider = {
	name: DATA_PROVIDER_NAME,
	provideData: startDepartures,
	getGroupKey: (player) => partiesByUserId.get(player.UserId),
};
