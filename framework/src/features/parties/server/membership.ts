// Adds and removes members, changes the leader, and closes parties.
import { isTeleporting } from "../../teleports/internal";
import { events } from "../events";
import { commitChanges, queueEvent } from "./event-queue";
import { removeInvite, cancelInvites } from "./invites";
import { MAX_BLACKLIST_SIZE } from "./settings";
import {
	findMember,
	partiesById,
	partiesByUserId,
	PartyState,
	createRejection,
	createSuccess,
	getImmutableReason,
	getNotAdmittedReason,
	getUnavailableReason,
} from "./state";
import type { PartyEndReason, PartyLeaveReason, PartyMember, PartyOutcome } from "../types";

export function createMember(player: Player, rank: string): PartyMember {
	return { userId: player.UserId, name: player.DisplayName, rank, canInvite: false, canKick: false, player };
}

export function cancelArrivalTimer(party: PartyState): void {
	if (party.arrivalTimer !== undefined) task.cancel(party.arrivalTimer);
	party.arrivalTimer = undefined;
}

/** The caller must call `commitChanges`. */
export function closeParty(party: PartyState, reason: PartyEndReason): void {
	if (party.isDisbanded) return;
	party.isDisbanded = true;
	party.isTravelling = false;
	partiesById.delete(party.id);
	for (const { userId } of party.members) partiesByUserId.delete(userId);
	cancelArrivalTimer(party);
	cancelInvites(party);
	queueEvent(events.onDisbanded, party.handle, reason);
}

function changeLeader(party: PartyState, leader: PartyMember): void {
	queueEvent(events.onLeaderChanged, party.handle, { ...leader }, party.leaderId);
	party.leaderId = leader.userId;
}

/** The caller must call `commitChanges`. If the leader is removed, the earliest member on this server becomes the leader. */
export function removeMembers(
	party: PartyState,
	shouldRemove: (member: PartyMember) => boolean,
	reason: PartyLeaveReason,
): void {
	if (party.isDisbanded) return;
	const removedMembers = party.members.filter(shouldRemove);
	party.members = party.members.filter((member) => !removedMembers.includes(member));
	for (const member of removedMembers) {
		partiesByUserId.delete(member.userId);
		cancelInvites(party, (_, { sender }) => sender?.UserId === member.userId);
		queueEvent(events.onMemberLeft, party.handle, { ...member }, reason);
	}
	if (party.members.isEmpty()) closeParty(party, "Empty");
	else if (findMember(party, party.leaderId) === undefined)
		changeLeader(party, party.members.find(({ player }) => player !== undefined) ?? party.members[0]);
}

export function addMember(party: PartyState, player: Player, rank = party.ranks[0]): PartyOutcome {
	const rejectionReason =
		getImmutableReason(party) ?? getUnavailableReason(player) ?? getNotAdmittedReason(party, player);
	if (rejectionReason !== undefined) return createRejection(rejectionReason);
	if (!party.ranks.includes(rank)) return createRejection("NoSuchRank");
	const member = createMember(player, rank);
	party.members.push(member);
	partiesByUserId.set(member.userId, party);
	removeInvite(party, player, "Accepted");
	queueEvent(events.onMemberJoined, party.handle, { ...member });
	return commitChanges(party);
}

export function removeMember(party: PartyState, userId: number, reason: "Left" | "Kicked"): PartyOutcome {
	const member = findMember(party, userId);
	const rejectionReason = getImmutableReason(party);
	// A member whose own teleport has failed can be removed while the others are still teleporting.
	const hasTeleportFailed =
		rejectionReason === "Travelling" && member?.player !== undefined && !isTeleporting(member.player);
	if (rejectionReason !== undefined && !hasTeleportFailed) return createRejection(rejectionReason);
	if (member === undefined) return createRejection("NotAMember");
	if (reason === "Kicked" && userId === party.leaderId) return createRejection("IsLeader");
	removeMembers(party, (other) => other === member, reason);
	return commitChanges(party);
}

export function setLeader(party: PartyState, member: PartyMember): PartyOutcome {
	if (member.userId === party.leaderId) return createSuccess();
	changeLeader(party, member);
	return commitChanges(party);
}

export function addToBlacklist(party: PartyState, userId: number): PartyOutcome {
	if (userId === party.leaderId) return createRejection("IsLeader");
	if (party.blacklist.includes(userId)) return createRejection("Blacklisted");
	if (party.blacklist.size() >= MAX_BLACKLIST_SIZE) return createRejection("BlacklistFull");
	party.blacklist.push(userId);
	cancelInvites(party, (player) => player.UserId === userId);
	removeMembers(party, (member) => member.userId === userId, "Blacklisted");
	return commitChanges(party);
}

export function removeFromBlacklist(party: PartyState, userId: number): PartyOutcome {
	if (!party.blacklist.includes(userId)) return createRejection("NotBlacklisted");
	party.blacklist.remove(party.blacklist.indexOf(userId));
	return commitChanges(party);
}

export function disbandParty(party: PartyState): PartyOutcome {
	closeParty(party, "Disbanded");
	return commitChanges(party);
}
