// Restores a party on the destination server as its members arrive, in any order.
import { Players } from "@rbxts/services";

import { getServerTime } from "../../../core/clock";
import { FailureLogger } from "../../../core/logger";
import { getArrival, isTeleporting, sendPlayers } from "../../teleports/internal";
import { events } from "../events";
import { waitForClaim } from "./claims";
import { commitChanges, queueEvent } from "./event-queue";
import { redirectTicketKeys } from "./departure";
import { registerParty } from "./create-party";
import { cancelArrivalTimer, closeParty, removeMembers } from "./membership";
import { settings } from "./settings";
import { findMember, isActivePlayer, partiesById, partiesByUserId, PartyRecord, PartyState } from "./state";
import { deserializeParty, PartyTicket } from "./tickets";

const REDIRECT_HINT = "Teleport parties to reserved servers, or keep player slots free on public servers.";

/** The tickets whose party was restored here, so that a late member does not restore a party that has since ended. */
const restoredTicketExpiryTimes = new Map<string, number>();
const claimFailureLogger = new FailureLogger();
const redirectFailureLogger = new FailureLogger();

/** The caller must call `commitChanges`. */
function markArrived(party: PartyState, player: Player): void {
	const member = findMember(party, player.UserId)!;
	member.player = player;
	if (party.members.every((other) => other.player !== undefined)) cancelArrivalTimer(party);
	queueEvent(events.onMemberArrived, party.handle, { ...member });
}

/** Marks the player as arrived if a party on this server is waiting for their user id. Returns whether they are now in it. */
export function admitAwaitedMember(player: Player): boolean {
	const party = partiesByUserId.get(player.UserId);
	if (party === undefined || findMember(party, player.UserId)!.player !== undefined) return false;
	// The player has rejoined while the rest of the party is still leaving.
	if (party.isTravelling) removeMembers(party, ({ userId }) => userId === player.UserId, "Disconnected");
	else markArrived(party, player);
	commitChanges(party);
	return partiesByUserId.has(player.UserId);
}

function restoreParty(record: PartyRecord, departedUserId?: number): void {
	const previousParty = partiesById.get(record.id);
	if (previousParty !== undefined) {
		if (!previousParty.isTravelling) return;
		closeParty(previousParty, "Travelled");
		commitChanges(previousParty);
	}
	const members = record.members.filter(({ userId }) => userId !== departedUserId && !partiesByUserId.has(userId));
	if (members.isEmpty()) return;
	const leader = members.find(({ userId }) => userId === record.leaderId) ?? members[0];
	const party = registerParty({ ...record, members, leaderId: leader.userId });
	party.arrivalTimer = task.delay(settings.arrivalTime, () => {
		party.arrivalTimer = undefined;
		removeMembers(party, ({ player }) => player === undefined, "Lost");
		commitChanges(party);
	});
	queueEvent(events.onArrived, party.handle);
	for (const { userId } of members) {
		const player = Players.GetPlayerByUserId(userId);
		if (player === undefined || !isActivePlayer(player)) continue;
		// If a party teleports to the server that it is on, some members may not have left yet.
		if (previousParty === undefined || !isTeleporting(player)) markArrived(party, player);
	}
	commitChanges(party);
}

function restorePartyOnce(ticketKey: string, ticket: PartyTicket, player: Player): void {
	for (const [otherKey, expiresAt] of restoredTicketExpiryTimes)
		if (expiresAt + settings.ticketTime < getServerTime()) restoredTicketExpiryTimes.delete(otherKey);
	if (restoredTicketExpiryTimes.has(ticketKey)) return;
	restoredTicketExpiryTimes.set(ticketKey, ticket.expiresAt);
	restoreParty(deserializeParty(ticket.party), isActivePlayer(player) ? undefined : player.UserId);
}

/** Yields until the player's party is restored, the player is redirected to its server, or the claim fails. */
export function redeemTicket(player: Player, ticketKey: string): void {
	const claim = waitForClaim(player, ticketKey);
	if (claim.kind !== "Unavailable") claimFailureLogger.recordSuccess();
	if (claim.kind === "Granted") {
		restorePartyOnce(ticketKey, claim.ticket, player);
	} else if (claim.kind === "WrongServer") {
		redirectTicketKeys.set(player, ticketKey);
		// The data has passed through a client, so it may fail validation.
		const [succeeded, outcomes] = pcall(sendPlayers, player, {
			jobId: claim.jobId,
			data: getArrival(player)?.data,
		});
		const outcome = succeeded ? outcomes.get(player)! : { ok: false, message: tostring(outcomes) };
		if (isActivePlayer(player))
			redirectFailureLogger.recordOutcome(
				outcome,
				`redirect ${player.Name} to their party's server`,
				REDIRECT_HINT,
			);
		redirectTicketKeys.delete(player);
	} else if (claim.kind === "Unavailable" && !partiesByUserId.has(player.UserId)) {
		claimFailureLogger.recordFailure(`read the party of ${player.Name}, who continues without it`, claim);
	}
}
