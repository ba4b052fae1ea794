// A teleporting party is stored in MemoryStore as a ticket. Teleport data has only its key, which each member can claim once.
import { HttpService } from "@rbxts/services";

import { getServerTime } from "../../../core/clock";
import { HASH_MAP_SHARD_COUNT, Store } from "../../../cloud/store";
import { FailureLogger } from "../../../core/logger";
import type { PartyMember } from "../types";
import { settings } from "./settings";
import type { PartyRecord, PartyState } from "./state";

/** A member's rank is an index into `ranks`, because a copy of the name for each member could exceed the item size limit. */
export interface StoredParty extends Omit<PartyRecord, "members"> {
	members: Array<Omit<PartyMember, "rank"> & { rank: number }>;
}

export interface PartyTicket {
	party: StoredParty;
	placeId: number;
	expiresAt: number;
	/** The server on which the first member arrived. */
	firstServer?: { jobId: string; privateServerId: string };
	/** The nonce distinguishes a retried write from a replayed key. A member is redirected from a wrong server only once. */
	claims: Array<{ userId: number; nonce: string; isWrongServer: boolean }>;
}

export type ClaimResult =
	| { kind: "Granted"; ticket: PartyTicket }
	| { kind: "WrongServer"; jobId: string }
	| { kind: "Rejected" }
	| { kind: "Unavailable"; message?: string };

const KEY_LENGTH = 36;
const NONCE_LENGTH = 8;

const ticketStore = new Store<PartyTicket>({
	kind: "HashMap",
	name: "Showrunner/PartyTickets",
	version: 1,
	shardCount: HASH_MAP_SHARD_COUNT,
});
const issueFailureLogger = new FailureLogger();
const discardFailureLogger = new FailureLogger();

export function isTicketKey(value: unknown): value is string {
	return typeIs(value, "string") && value.size() === KEY_LENGTH && value.find("[^%x%-]")[0] === undefined;
}

/** Returns a copy that later changes to `party` do not affect. */
export function serializeParty(party: PartyState): StoredParty {
	const { id, name, createdAt, renamedAt, leaderId, maxSize, isInviteOnly, ranks, blacklist, robloxPartyId } = party;
	return {
		id,
		name,
		createdAt,
		renamedAt,
		leaderId,
		maxSize,
		isInviteOnly,
		members: party.members.map((member) => ({ ...member, rank: ranks.indexOf(member.rank), player: undefined })),
		ranks: [...ranks],
		blacklist: [...blacklist],
		robloxPartyId,
	};
}

export function deserializeParty(party: StoredParty): PartyRecord {
	return { ...party, members: party.members.map((member) => ({ ...member, rank: party.ranks[member.rank] })) };
}

/** Yields. Returns whether the ticket was stored. */
export function issueTicket(key: string, party: StoredParty, placeId: number): boolean {
	const ticket: PartyTicket = { party, placeId, expiresAt: getServerTime() + settings.ticketTime, claims: [] };
	// Few retries, because the teleport waits for this write.
	const outcome = ticketStore.set(key, ticket, { expiration: settings.ticketTime, maxRetries: 4, priority: 1 });
	return issueFailureLogger.recordOutcome(
		outcome,
		`store a party before its teleport, so user ${party.leaderId} and the other members may arrive without it`,
	).ok;
}

export function discardTicket(key: string): void {
	discardFailureLogger.recordOutcome(
		ticketStore.remove(key),
		"remove a claimed party ticket, which uses MemoryStore quota until it expires",
	);
}

/** Returns the ticket with a claim by `userId` on this server, or nil if that claim is not allowed. */
function addClaim(ticket: PartyTicket, userId: number, nonce: string): PartyTicket | undefined {
	const {
		party,
		placeId,
		expiresAt,
		claims,
		firstServer = { jobId: game.JobId, privateServerId: game.PrivateServerId },
	} = ticket;
	if (placeId !== game.PlaceId || getServerTime() > expiresAt) return undefined;
	if (!party.members.some((member) => member.userId === userId)) return undefined;
	// A private server keeps its id across restarts. A ticket never admits a member to one, so only a public server redirects.
	if (firstServer.privateServerId !== game.PrivateServerId) return undefined;
	const isWrongServer = firstServer.privateServerId === "" && firstServer.jobId !== game.JobId;
	if (claims.some((claim) => claim.userId === userId && (isWrongServer || !claim.isWrongServer))) return undefined;
	return { ...ticket, firstServer, claims: [...claims, { userId, nonce, isWrongServer }] };
}

/** Yields. */
export function claimTicket(key: string, userId: number): ClaimResult {
	const nonce = HttpService.GenerateGUID(false).sub(1, NONCE_LENGTH);
	const outcome = ticketStore.update(key, (ticket) => ticket && addClaim(ticket, userId, nonce), {
		expiration: settings.ticketTime,
		maxRetries: 6,
		priority: 1,
	});
	if (!outcome.ok) return { kind: "Unavailable", message: outcome.message };
	const ticket = outcome.value;
	const claim = ticket?.claims.find((other) => other.userId === userId && other.nonce === nonce);
	if (ticket === undefined || claim === undefined) return { kind: "Rejected" };
	return claim.isWrongServer
		? { kind: "WrongServer", jobId: ticket.firstServer!.jobId }
		: { kind: "Granted", ticket };
}

export function isFullyClaimed({ party, claims }: PartyTicket): boolean {
	return claims.filter(({ isWrongServer }) => !isWrongServer).size() === party.members.size();
}
