// Creates parties, and adds them to this server's indexes.
import { HttpService } from "@rbxts/services";

import { getServerTime } from "../../../core/clock";
import { events } from "../events";
import type { Party } from "../party";
import { commitChanges, queueEvent } from "./event-queue";
import { createMember } from "./membership";
import { PartyHandle } from "./party-handle";
import { parsePartyOptions } from "./settings";
import { partiesById, partiesByUserId, PartyRecord, PartyState, createRejection, getUnavailableReason } from "./state";
import type { PartyOptions, PartyOutcome } from "../types";

/** No member of `record` may be in another party. */
export function registerParty(record: PartyRecord): PartyState {
	const party = { ...record, invites: new Map(), isTravelling: false, isDisbanded: false } as PartyState;
	party.handle = new PartyHandle(party);
	partiesById.set(party.id, party);
	for (const { userId } of party.members) partiesByUserId.set(userId, party);
	return party;
}

export function createParty(
	leader: Player,
	options?: PartyOptions,
	robloxPartyId?: string,
): PartyOutcome<{ party: Party }> {
	const { maxSize, isInviteOnly, ranks } = parsePartyOptions(options);
	const rejectionReason = getUnavailableReason(leader);
	if (rejectionReason !== undefined) return createRejection(rejectionReason);
	const party = registerParty({
		id: HttpService.GenerateGUID(false),
		name: `${leader.DisplayName}'s party`,
		createdAt: math.floor(getServerTime()),
		leaderId: leader.UserId,
		maxSize,
		isInviteOnly,
		members: [createMember(leader, ranks[0])],
		ranks: [...ranks],
		blacklist: [],
		robloxPartyId,
	});
	queueEvent(events.onCreated, party.handle);
	commitChanges(party);
	return { ok: true, party: party.handle };
}
