// OOP Party System's PartyRemoteFunction. Each call is translated to a Parties request, with the same checks and limits.
import { ReplicatedStorage } from "@rbxts/services";

import {
	handlePartyRequest,
	isPlayer,
	isVisibleTo,
	partiesByUserId,
	partyRemote,
	PartyRequest,
	createRejection,
} from "../../features/parties/internal";

type RequestTranslator = (
	first: unknown,
	second: unknown,
	third: unknown,
) => { action: PartyRequest["action"] } & Record<string, unknown>;

function getUserId(player: unknown): number | undefined {
	return isPlayer(player) ? player.UserId : undefined;
}

const TRANSLATORS_BY_METHOD = new Map<unknown, RequestTranslator>([
	["CreateParty", () => ({ action: "create", isInviteOnly: false })],
	["InvitePlayer", (player) => ({ action: "invite", userId: getUserId(player) })],
	["InvitePlayerByUsername", (text) => ({ action: "inviteByName", text })],
	["AcceptInvite", (partyId) => ({ action: "accept", partyId })],
	["RevokeInvite", (player) => ({ action: "revoke", userId: getUserId(player) })],
	["LeaveParty", () => ({ action: "leave" })],
	["KickMember", (member) => ({ action: "kick", userId: getUserId(member) })],
	["TransferOwnership", (member) => ({ action: "setLeader", userId: getUserId(member) })],
	["ToggleInviteOnly", (isInviteOnly) => ({ action: "setInviteOnly", isInviteOnly })],
	["SetMaxMembers", (maxSize) => ({ action: "setMaxSize", maxSize })],
	["DisbandParty", () => ({ action: "disband" })],
	[
		"SetPermission",
		(member, permission, isGranted) => ({
			action: "setPermission",
			userId: getUserId(member),
			permission,
			isGranted,
		}),
	],
	["SetPartyName", (text) => ({ action: "setName", text })],
	// "watch" changes nothing, but counts toward the rate limit.
	["GetParty", () => ({ action: "watch" })],
]);

function getVisiblePartyFields(viewer: Player, target: unknown): object | undefined {
	const party = isPlayer(target) ? partiesByUserId.get(target.UserId) : undefined;
	if (party === undefined || !isVisibleTo(party, viewer)) return undefined;
	const { id, name, maxSize, isInviteOnly, handle } = party;
	return {
		PartyId: id,
		PartyName: name,
		Leader: handle.getLeader(),
		Members: handle.getPlayers(),
		MaxMembers: maxSize,
		InviteOnly: isInviteOnly,
	};
}

export function servePartyRemoteFunction(): void {
	const handleRequest = partyRemote.guardHandler((player, request) => {
		// The original is stricter in two ways: a leader cannot leave, and only a leader can kick.
		const isLeader = partiesByUserId.get(player.UserId)?.leaderId === player.UserId;
		if (request.action === (isLeader ? "leave" : "kick")) return createRejection("NotPermitted");
		return handlePartyRequest(player, request);
	});
	const remote = new Instance("RemoteFunction");
	remote.Name = "PartyRemoteFunction";
	remote.Archivable = false;
	remote.OnServerInvoke = (player, method, first, second, third): LuaTuple<[boolean, object?]> => {
		const { ok } = handleRequest(player, TRANSLATORS_BY_METHOD.get(method)?.(first, second, third));
		if (!ok || method !== "GetParty") return $tuple(ok, undefined);
		const party = getVisiblePartyFields(player, first ?? player);
		return $tuple(party !== undefined, party);
	};
	remote.Parent = ReplicatedStorage;
}
