// Sends, expires and cancels invites.
import { Players } from "@rbxts/services";

import { getServerTime } from "../../../core/clock";
import { textFolding } from "../../../core/parsing";
import { spawnDetached } from "../../../core/spawn-detached";
import { events } from "../events";
import { commitChanges, queueEvent } from "./event-queue";
import { settings } from "./settings";
import {
	findMember,
	PendingInvite,
	isActivePlayer,
	PartyState,
	createRejection,
	getImmutableReason,
	getNotAdmittedReason,
} from "./state";
import type { PartyInviteEndReason, PartyOutcome } from "../types";

/** Stops a player from flooding another with prompts by alternately inviting and revoking. */
const INVITE_COOLDOWN_SECONDS = 10;

/** The time of the last invite, by sender and then by invitee. */
const lastInviteTimes = new Map<Player, Map<Player, number>>();

export function clearInviteCooldowns(player: Player): void {
	lastInviteTimes.delete(player);
	for (const [, timesByInvitee] of lastInviteTimes) timesByInvitee.delete(player);
}

function tryStartCooldown(sender: Player, player: Player): boolean {
	const timesByInvitee = lastInviteTimes.get(sender) ?? new Map<Player, number>();
	if (getServerTime() < (timesByInvitee.get(player) ?? 0) + INVITE_COOLDOWN_SECONDS) return false;
	lastInviteTimes.set(sender, timesByInvitee.set(player, getServerTime()));
	return true;
}

/** Display names are not unique, so only usernames are matched. */
export function findPlayerByUsername(username: string): Player | undefined {
	const normalizedUsername = textFolding().foldUsername(username);
	return Players.GetPlayers().find((player) => player.Name.lower() === normalizedUsername);
}

/** The caller must call `commitChanges`. */
export function removeInvite(party: PartyState, player: Player, reason: PartyInviteEndReason): void {
	const invite = party.invites.get(player);
	if (invite === undefined) return;
	party.invites.delete(player);
	if (invite.expiryTimer !== undefined) task.cancel(invite.expiryTimer);
	queueEvent(events.onInviteEnded, party.handle, player, reason);
}

export function cancelInvites(
	party: PartyState,
	shouldCancel?: (player: Player, invite: PendingInvite) => boolean,
): void {
	for (const [player, invite] of [...party.invites])
		if (shouldCancel?.(player, invite) ?? true) removeInvite(party, player, "Cancelled");
}

export function endInvite(party: PartyState, player: Player, reason: PartyInviteEndReason): PartyOutcome {
	if (!party.invites.has(player)) return createRejection("NotInvited");
	removeInvite(party, player, reason);
	return commitChanges(party);
}

/** A member of another party can be invited, but must leave that party before accepting. */
export function sendInvite(party: PartyState, player: Player | undefined, sender?: Player): PartyOutcome {
	if (player === undefined || !isActivePlayer(player)) return createRejection("NoSuchPlayer");
	if (findMember(party, player.UserId) !== undefined) return createRejection("AlreadyInParty");
	if (party.invites.has(player)) return createRejection("AlreadyInvited");
	if (sender !== undefined && !(isActivePlayer(sender) && party.handle.can(sender, "CanInvite")))
		return createRejection("NotPermitted");
	const rejectionReason = getImmutableReason(party) ?? getNotAdmittedReason(party, player);
	if (rejectionReason !== undefined) return createRejection(rejectionReason);
	if (sender !== undefined && !tryStartCooldown(sender, player)) return createRejection("TooSoon");

	const pendingInvite: PendingInvite = { sender, expiresAt: getServerTime() + settings.inviteTime };
	party.invites.set(player, pendingInvite);
	spawnDetached(() => {
		pendingInvite.expiryTimer = task.delay(settings.inviteTime, () => {
			pendingInvite.expiryTimer = undefined;
			endInvite(party, player, "Expired");
		});
	});
	queueEvent(events.onInvited, party.handle, player, sender);
	return commitChanges(party);
}
