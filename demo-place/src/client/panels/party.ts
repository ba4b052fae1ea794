// The "Party" panel. The server validates every request; this module only omits buttons that it would reject.
import { Players } from "@rbxts/services";
import { Parties, PartyInviteView, PartyRequestOutcome, PartyView } from "@rbxts/showrunner";

import type { State } from "../store";
import { createRequestHandler } from "../toasts";
import type { RowSpec } from "../ui/row";

const { Client } = Parties;
const localUserId = Players.LocalPlayer.UserId;

/** Invites a player, and first creates a party if the local player has none. */
function invitePlayer(otherPlayer: Player): PartyRequestOutcome {
	const createOutcome = Client.getState().party === undefined ? Client.create() : undefined;
	return createOutcome?.ok === false ? createOutcome : Client.invite(otherPlayer);
}

function acceptInvite(partyId: string): PartyRequestOutcome {
	if (Client.getState().party !== undefined) Client.leave();
	return Client.accept(partyId);
}

export function createInviteRow({ party }: PartyInviteView): RowSpec {
	return {
		key: `Invite${party.id}`,
		title: party.name,
		detail: "invites you",
		buttons: [
			{
				name: "Primary",
				text: "Accept",
				isAccented: true,
				onPress: createRequestHandler(() => acceptInvite(party.id)),
			},
			{ text: "Decline", onPress: createRequestHandler(() => Client.decline(party.id)) },
		],
	};
}

function getOwnPartyRows({ name, size, maxSize, leaderId, members }: PartyView): RowSpec[] {
	const leaveButton = { text: "Leave party", onPress: createRequestHandler(() => Client.leave()) };
	const rows: RowSpec[] = [
		{ key: "Party", title: name, detail: `${size} of ${maxSize} members`, buttons: [leaveButton] },
	];
	for (const { userId, name, isHere } of members) {
		const kickButton = { text: "Kick", onPress: createRequestHandler(() => Client.kick(userId)) };
		const detail = userId === leaderId ? "Leader" : isHere ? "Member" : "On their way";
		rows.push({
			key: `Player${userId}`,
			title: name,
			detail,
			buttons: leaderId === localUserId && userId !== localUserId ? [kickButton] : [],
		});
	}
	const renameParty = (text: string): void => createRequestHandler(() => Client.setName(text))();
	if (leaderId === localUserId)
		rows.push({ key: "PartyName", title: "Type a new name for the party", onEnter: renameParty });
	return rows;
}

export function getPartyRows({ party: { party, invites }, otherPlayers }: State): RowSpec[] {
	const hint = otherPlayers.isEmpty() ? "Nobody else is here to invite" : "Invite someone to start one";
	const ownPartyRows =
		party === undefined
			? [{ key: "Party", title: "You are not in a party", detail: hint }]
			: getOwnPartyRows(party);
	const rows = [...invites.map(createInviteRow), ...ownPartyRows];
	if (party !== undefined && party.leaderId !== localUserId) return rows;

	for (const otherPlayer of otherPlayers) {
		if (party?.members.some(({ userId }) => userId === otherPlayer.UserId) === true) continue;
		const inviteButton =
			party?.invited.includes(otherPlayer.UserId) === true
				? { name: "Invite", text: "Withdraw", onPress: createRequestHandler(() => Client.revoke(otherPlayer)) }
				: { text: "Invite", isAccented: true, onPress: createRequestHandler(() => invitePlayer(otherPlayer)) };
		rows.push({ key: `Player${otherPlayer.UserId}`, title: otherPlayer.DisplayName, buttons: [inviteButton] });
	}
	return rows;
}
