// Builds the party data that each client is allowed to see.
import { partiesById, partiesByUserId, PartyState, readyPlayers } from "./state";
import type { PartyClientState, PartyInviteView, PartySummary, PartyView } from "../remotes";

const MAX_LISTED_PARTY_COUNT = 100;

function createSummary({ id, name, leaderId, members, maxSize, isInviteOnly }: PartyState): PartySummary {
	return { id, name, leaderId, size: members.size(), maxSize, isInviteOnly };
}

/** Returns whether the player is allowed to know that this party exists. */
export function isVisibleTo(party: PartyState, player: Player): boolean {
	if (party.handle.has(player) || party.invites.has(player)) return true;
	return !party.isInviteOnly && !party.blacklist.includes(player.UserId);
}

function createMemberView(party: PartyState, viewer: Player): PartyView {
	const { handle } = party;
	return {
		...createSummary(party),
		members: party.members.map(({ userId, name, rank, player }) => ({
			userId,
			name,
			rank,
			canInvite: handle.can(userId, "CanInvite"),
			canKick: handle.can(userId, "CanKick"),
			isHere: player !== undefined,
		})),
		ranks: handle.getRanks(),
		invited: handle.getInvited().map(({ UserId }) => UserId),
		blacklist: handle.isLeader(viewer) ? handle.getBlacklist() : undefined,
		isTravelling: party.isTravelling,
	};
}

export function createClientState(player: Player): PartyClientState {
	const party = partiesByUserId.get(player.UserId);
	const invites: PartyInviteView[] = [];
	for (const [, invitingParty] of partiesById) {
		const invite = invitingParty.invites.get(player);
		if (invite !== undefined)
			invites.push({
				party: createSummary(invitingParty),
				fromUserId: invite.sender?.UserId,
				expiresAt: invite.expiresAt,
			});
	}
	invites.sort((a, b) => a.expiresAt < b.expiresAt);
	return { isReady: readyPlayers.has(player), party: party && createMemberView(party, player), invites };
}

/** Returns the parties that the player can join without an invite, largest first. */
export function listOpenParties(player: Player): PartySummary[] {
	return [...partiesById]
		.filter(([, party]) => !party.isInviteOnly && !party.isTravelling && isVisibleTo(party, player))
		.map(([, party]) => createSummary(party))
		.filter(({ size, maxSize }) => size < maxSize)
		.sort((a, b) => (a.size === b.size ? a.id < b.id : a.size > b.size))
		.filter((_, index) => index < MAX_LISTED_PARTY_COUNT);
}
