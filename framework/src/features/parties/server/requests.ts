// Authorizes and executes client requests. A request's shape is validated already; its values are untrusted.
import { Players } from "@rbxts/services";

import type { Party } from "../party";
import { createParty } from "./create-party";
import { settings } from "./settings";
import { partiesById, partiesByUserId, createRejection, createSuccess } from "./state";
import type { PartyOutcome } from "../types";
import type { PartyResponse, PartyRequest } from "../remotes";
import { isVisibleTo, listOpenParties } from "./views";

function handleLeaderRequest(party: Party, leader: Player, request: PartyRequest): PartyOutcome {
	switch (request.action) {
		case "disband":
			return party.disband();
		case "setLeader":
			return party.setLeader(request.userId);
		case "blacklist":
			return party.blacklist(request.userId);
		case "unblacklist":
			return party.unblacklist(request.userId);
		case "clearBlacklist":
			return party.clearBlacklist();
		case "setName":
			return party.setName(request.text, leader);
		case "setPermission":
			return party.setPermission(request.userId, request.permission, request.isGranted);
		case "setRank":
			return party.setRank(request.userId, request.text);
		case "setMaxSize":
			return request.maxSize > settings.largestSize
				? createRejection("BadSize")
				: party.setMaxSize(request.maxSize);
		case "setInviteOnly":
			return party.setInviteOnly(request.isInviteOnly);
		default:
			return createRejection("NotPermitted");
	}
}

function handleMemberRequest(party: Party, member: Player, request: PartyRequest): PartyOutcome {
	switch (request.action) {
		case "leave":
			return party.remove(member);
		case "kick":
			return party.kick(request.userId, member);
		case "inviteByName":
			return party.invite(request.text, member);
		case "invite":
		case "revoke": {
			if (!party.can(member, "CanInvite")) return createRejection("NotPermitted");
			const player = Players.GetPlayerByUserId(request.userId);
			if (player === undefined) return createRejection("NoSuchPlayer");
			return request.action === "invite" ? party.invite(player, member) : party.revoke(player);
		}
		default:
			return party.isLeader(member)
				? handleLeaderRequest(party, member, request)
				: createRejection("NotPermitted");
	}
}

export function handlePartyRequest(player: Player, request: PartyRequest): PartyOutcome<PartyResponse> {
	switch (request.action) {
		case "watch":
			return createSuccess();
		case "listOpen":
			return { ok: true, parties: listOpenParties(player) };
		case "create": {
			const outcome = createParty(player, { isInviteOnly: request.isInviteOnly });
			return outcome.ok ? createSuccess() : outcome;
		}
		case "accept":
		case "decline":
		case "join": {
			// A party that is hidden from the player gives the same response as one that does not exist.
			const party = partiesById.get(request.partyId);
			if (party === undefined || !isVisibleTo(party, player))
				return createRejection(request.action === "join" ? "NoSuchParty" : "NotInvited");
			if (request.action === "join") return party.handle.join(player);
			return request.action === "accept" ? party.handle.accept(player) : party.handle.decline(player);
		}
		default: {
			const party = partiesByUserId.get(player.UserId);
			return party === undefined
				? createRejection("NotInParty")
				: handleMemberRequest(party.handle, player, request);
		}
	}
}
