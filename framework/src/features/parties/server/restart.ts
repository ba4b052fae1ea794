// Carries parties across a restart. The old server issues a ticket for each, and its key is in the members' handoffs.
import { HttpService, RunService } from "@rbxts/services";

import { forEachConcurrently } from "../../../async/parallel";
import { registerHandoffProvider, shouldSaveHandoffs } from "../../../cloud/restart-handoff";
import { mayHaveLeftForRestart, RestartPhase, watchRestart } from "../../../cloud/restart-watcher";
import { getServerTime } from "../../../core/clock";
import { DATA_PROVIDER_NAME, partiesById, partiesByUserId, PartyState } from "./state";
import { issueTicket, serializeParty, StoredParty } from "./tickets";

const WRITE_TIMEOUT_SECONDS = 30;

/** Each party as it was before a member disconnected, oldest first. A restart disconnects the members one by one. */
let snapshots: Array<{ party: StoredParty; leftAt: number }> = [];
const ticketsByPartyId = new Map<string, { key: string; storedJson?: string }>();

function getSnapshots(): StoredParty[] {
	return snapshots.filter(({ leftAt }) => mayHaveLeftForRestart(leftAt)).map(({ party }) => party);
}

function getTicket(partyId: string): { key: string; storedJson?: string } {
	const ticket = ticketsByPartyId.get(partyId) ?? { key: HttpService.GenerateGUID(false) };
	ticketsByPartyId.set(partyId, ticket);
	return ticket;
}

function findTicketKey({ UserId }: Player): string | undefined {
	const party =
		partiesByUserId.get(UserId) ??
		getSnapshots().find(({ members }) => members.some(({ userId }) => userId === UserId));
	return party && getTicket(party.id).key;
}

function saveParties(phase: RestartPhase): void {
	if (phase === "Shutdown" || !shouldSaveHandoffs(phase)) return;
	const partyIds = new Set<string>();
	const parties = [...getSnapshots(), ...[...partiesById].map(([, party]) => serializeParty(party))].filter(
		({ id }) => {
			const isEarliest = !partyIds.has(id);
			partyIds.add(id);
			return isEarliest;
		},
	);
	forEachConcurrently(WRITE_TIMEOUT_SECONDS, parties, (party) => {
		const [ticket, json] = [getTicket(party.id), HttpService.JSONEncode(party)];
		// The last write makes `ticketTime` count from the restart.
		if ((phase === "Restart" || json !== ticket.storedJson) && issueTicket(ticket.key, party, game.PlaceId))
			ticket.storedJson = json;
	});
}

/** Call it before a member who is leaving the server is removed from `party`. */
export function recordDisconnect(party: PartyState): void {
	snapshots = snapshots.filter(({ leftAt }) => mayHaveLeftForRestart(leftAt));
	snapshots.push({ party: serializeParty(party), leftAt: getServerTime() });
}

export function savePartiesAtRestart(): void {
	if (RunService.IsStudio()) return;
	watchRestart(saveParties);
	registerHandoffProvider(DATA_PROVIDER_NAME, findTicketKey);
}
