// The state of a party, and the indexes over all parties on this server.
import type { Future } from "../../../async/future";
import { isPlayerPresent } from "../../../net/presence";
import { readProvidedValue } from "../../teleports/internal";
import type { Party } from "../party";
import type { PartyMember, PartyOutcome, PartyRefusal } from "../types";

/** The fields that are stored in a ticket when the party teleports. They must be JSON-serializable. */
export interface PartyRecord {
	id: string;
	name: string;
	createdAt: number;
	renamedAt?: number;
	leaderId: number;
	maxSize: number;
	isInviteOnly: boolean;
	/** In join order. */
	members: PartyMember[];
	ranks: string[];
	blacklist: number[];
	robloxPartyId?: string;
}

export interface PendingInvite {
	sender?: Player;
	expiresAt: number;
	expiryTimer?: thread;
}

export interface PartyState extends PartyRecord {
	/** The public object that scripts receive. */
	handle: Party;
	invites: Map<Player, PendingInvite>;
	isTravelling: boolean;
	isDisbanded: boolean;
	/** Removes the members who have not arrived after `settings.arrivalTime`. */
	arrivalTimer?: thread;
}

export const DATA_PROVIDER_NAME = "party";

export const partiesById = new Map<string, PartyState>();
export const partiesByUserId = new Map<number, PartyState>();
/** Players who arrived without a party, or whose party has been looked up. */
export const readyPlayers = new Set<Player>();
/** For each player who was in a party on the server that this one replaces. It settles when that has been looked up. */
export const restartRedemptions = new Map<Player, Future<true>>();
/** Needed because a player is still a child of Players while PlayerRemoving fires. */
export const leavingPlayers = new WeakSet<Player>();

export function createSuccess(): PartyOutcome {
	return { ok: true };
}

export function createRejection(reason: PartyRefusal): { ok: false; reason: PartyRefusal } {
	return { ok: false, reason };
}

/** Returns whether the player is on this server, and is not being removed. */
export function isActivePlayer(player: Player): boolean {
	return isPlayerPresent(player) && !leavingPlayers.has(player);
}

export function findMember(party: PartyState, userId: number): PartyMember | undefined {
	return party.members.find((member) => member.userId === userId);
}

export function getPresentPlayers(party: PartyState): Player[] {
	return party.members.mapFiltered(({ player }) => player);
}

/** Returns why the party cannot be modified, or nil if it can. */
export function getImmutableReason(party: PartyState): PartyRefusal | undefined {
	return party.isDisbanded ? "Disbanded" : party.isTravelling ? "Travelling" : undefined;
}

/** Returns why the player cannot join or create any party, or nil if they can. */
export function getUnavailableReason(player: Player): PartyRefusal | undefined {
	if (!isActivePlayer(player)) return "NoSuchPlayer";
	if (partiesByUserId.has(player.UserId)) return "AlreadyInParty";
	if (readyPlayers.has(player)) return undefined;
	return restartRedemptions.has(player) || readProvidedValue(player, DATA_PROVIDER_NAME) !== undefined
		? "Travelling"
		: undefined;
}

/** Returns why this party cannot admit the player, or nil if it can. */
export function getNotAdmittedReason(party: PartyState, player: Player): PartyRefusal | undefined {
	if (party.blacklist.includes(player.UserId)) return "Blacklisted";
	return party.members.size() >= party.maxSize ? "Full" : undefined;
}
