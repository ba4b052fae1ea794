// Ranks and permissions. A rank is only a label for the game's own use, and grants no permission.
import { isShortLine } from "../../../core/text";
import { findName } from "../../../core/parsing";
import { MAX_NAME_LENGTH } from "../arguments";
import { events } from "../events";
import { commitChanges, queueEvent } from "./event-queue";
import { MAX_RANK_COUNT } from "./settings";
import { PartyState, createRejection, createSuccess } from "./state";
import type { PartyMember, PartyOutcome, PartyPermission } from "../types";

export const PERMISSION_FIELDS = { CanInvite: "canInvite", CanKick: "canKick" } as const;

function changeRank(party: PartyState, member: PartyMember, rank: string): void {
	queueEvent(events.onRankChanged, party.handle, { ...member, rank }, member.rank);
	member.rank = rank;
}

export function setRank(party: PartyState, member: PartyMember, requestedRank: string): PartyOutcome {
	const rank = typeIs(requestedRank, "string") ? findName(requestedRank, party.ranks) : undefined;
	if (rank === undefined) return createRejection("NoSuchRank");
	if (member.rank === rank) return createSuccess();
	changeRank(party, member, rank);
	return commitChanges(party);
}

export function addRank(party: PartyState, rank: string): PartyOutcome {
	if (!isShortLine(rank, MAX_NAME_LENGTH)) return createRejection("BadName");
	if (party.ranks.includes(rank)) return createRejection("RankExists");
	if (party.ranks.size() >= MAX_RANK_COUNT) return createRejection("TooManyRanks");
	party.ranks.push(rank);
	return commitChanges(party);
}

export function removeRank(party: PartyState, rank: string): PartyOutcome {
	const rankIndex = party.ranks.indexOf(rank);
	if (rankIndex <= 0) return createRejection(rankIndex === 0 ? "RankIsDefault" : "NoSuchRank");
	party.ranks.remove(rankIndex);
	for (const member of party.members) if (member.rank === rank) changeRank(party, member, party.ranks[0]);
	return commitChanges(party);
}

export function setPermission(
	party: PartyState,
	member: PartyMember,
	permission: PartyPermission,
	isGranted: boolean,
): PartyOutcome {
	const field = PERMISSION_FIELDS[permission];
	if (member[field] === isGranted) return createSuccess();
	member[field] = isGranted;
	queueEvent(events.onPermissionChanged, party.handle, { ...member }, permission, isGranted);
	return commitChanges(party);
}
