// Mirrors Roblox's built-in parties (`Player.PartyId`) as Showrunner parties.
import { SocialService } from "@rbxts/services";

import { lookupQueue } from "../../../cloud/service-queues";
import { FailureLogger } from "../../../core/logger";
import type { Party } from "../party";
import { createParty } from "./create-party";
import { addMember, removeMember } from "./membership";
import { settings } from "./settings";
import {
	partiesById,
	partiesByUserId,
	PartyState,
	createRejection,
	getImmutableReason,
	getNotAdmittedReason,
	getUnavailableReason,
} from "./state";
import type { PartyOutcome } from "../types";

const lookupFailureLogger = new FailureLogger();

function findAdoptedParty(robloxPartyId: string): PartyState | undefined {
	for (const [, party] of partiesById) if (party.robloxPartyId === robloxPartyId) return party;
	return undefined;
}

function getAvailablePlayers(robloxPartyId: string): Player[] {
	return (SocialService.GetPlayersByPartyId(robloxPartyId) as Player[]).filter(
		(player) => getUnavailableReason(player) === undefined,
	);
}

function addMemberWithResize(party: PartyState, player: Player): PartyOutcome {
	const isFull =
		(getImmutableReason(party) ?? getUnavailableReason(player) ?? getNotAdmittedReason(party, player)) === "Full";
	if (isFull && party.maxSize < settings.largestSize) party.maxSize++;
	return addMember(party, player);
}

/** Yields. The leader is the earliest member of the Roblox party, or `player` if the lookup fails. */
export function adoptRobloxParty(player: Player): PartyOutcome<{ party: Party }> {
	const robloxPartyId = player.PartyId;
	if (robloxPartyId === "") return createRejection("NoRobloxParty");
	let userIdsInJoinOrder: number[] = [];
	if (findAdoptedParty(robloxPartyId) === undefined) {
		const lookup = lookupQueue.call(() => SocialService.GetPartyAsync(robloxPartyId) as Array<{ UserId: number }>);
		lookupFailureLogger.recordOutcome(
			lookup,
			`look up the Roblox party of ${player.Name}, so another member may lead it`,
		);
		if (lookup.ok) userIdsInJoinOrder = lookup.value.map(({ UserId }) => UserId);
	}
	if (player.PartyId !== robloxPartyId) return createRejection("NoRobloxParty");

	let party = findAdoptedParty(robloxPartyId);
	if (party === undefined) {
		const rejectionReason = getUnavailableReason(player);
		if (rejectionReason !== undefined) return createRejection(rejectionReason);
		const availablePlayers = getAvailablePlayers(robloxPartyId);
		const leader =
			userIdsInJoinOrder
				.mapFiltered((userId) => availablePlayers.find(({ UserId }) => UserId === userId))
				.shift() ?? player;
		const creation = createParty(leader, undefined, robloxPartyId);
		party = findAdoptedParty(robloxPartyId);
		if (party === undefined) return creation.ok ? createRejection("Disbanded") : creation;
		for (const member of availablePlayers) addMemberWithResize(party, member);
	}
	const outcome = partiesByUserId.get(player.UserId) === party ? undefined : addMemberWithResize(party, player);
	return outcome?.ok === false ? outcome : { ok: true, party: party.handle };
}

/** Moves a player into or out of the party that mirrors their Roblox party. No party is created for a single player. */
export function syncRobloxParty(player: Player, previousRobloxPartyId = ""): void {
	if (!settings.adoptRobloxParties) return;
	const [robloxPartyId, party] = [player.PartyId, partiesByUserId.get(player.UserId)];
	if (party !== undefined && party.robloxPartyId === previousRobloxPartyId && robloxPartyId !== previousRobloxPartyId)
		removeMember(party, player.UserId, "Left");
	if (robloxPartyId === "" || getUnavailableReason(player) !== undefined) return;
	if (findAdoptedParty(robloxPartyId) !== undefined || getAvailablePlayers(robloxPartyId).size() > 1)
		adoptRobloxParty(player);
}
