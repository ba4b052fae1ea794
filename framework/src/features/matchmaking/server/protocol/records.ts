// Matchmaking's MemoryStore records. docs/reference/matchmaking-protocol.md explains how they work together.
import { HttpService, RunService } from "@rbxts/services";

import { LeaseState } from "../../../../cloud/lease";
import { Store } from "../../../../cloud/store";
import { Candidate, MatchLayout, toMatchMember, Seat } from "../plan/rules";
import type { StripeLayout } from "./stripe-layout";
import { matchmakingRequests } from "./requests";

/** A matchmaker's reservation of an entry for a match. It takes effect only once the match record is committed. */
export interface Claim {
	matchId: string;
	/** The match exists already, and the hub has to take the seats itself. */
	isBackfill?: boolean;
	/** For a backfill: the match's `stripe`. */
	stripe?: number;
	/** The key of the round's copy, which the hub reads instead of the match record. */
	copyKey?: string;
}

/** An unclaimed ticket. A requeued ticket gets a new id, so that a delayed claim cannot apply to it. */
export interface WaitingEntry extends Candidate {
	claim?: undefined;
}

/** `members` is emptied to save memory, because the match record holds them. */
export interface ClaimedEntry extends Pick<Candidate, "id" | "members"> {
	claim: Claim;
}

/** All of one hub's entries in one queue, so that reading or writing all of them costs one request unit. */
export interface TicketBatch {
	entries: Array<WaitingEntry | ClaimedEntry>;
	/** Server time after which the hub is presumed dead, and the batch is no longer read. */
	freshUntil: number;
	/** The hub's JobId, while it polls slowly and needs a wake message for a claim. */
	wakeJobId?: string;
	/** The hub knows of no matchmaker, so the next hub with a ticket has to run the round. */
	isLeaderless?: boolean;
	/** That hub's moving average of ticket waits. */
	averageWaitSeconds?: number;
	/** Written by the matchmaker along with its claims. */
	leaseSnapshot?: LeaseSnapshot;
}

/** Its field names are short, and defaults are omitted, because seats take most of the MemoryStore memory. */
export interface HeldSeat extends Seat {
	/** Server time at which the player becomes a no-show. */
	dueAt: number;
	/** Seconds from the ticket's `queuedAt` until `dueAt - arrivalTimeout`. */
	waited?: number;
	priority?: number;
	/** Whether the ticket accepted any map. */
	anyMap?: boolean;
	/** The player has dropped out, and may rejoin until `dueAt`. */
	isAway?: boolean;
}

/** The state of a match. */
export type MatchState =
	/** The match has not started. */
	| "Waiting"
	/** `match:start` was called. */
	| "Started"
	/** The match is over, as after `match:finish`. */
	| "Finished";

/** Everything that a match server needs. Its `id` is its key, and that server's ReservedServerId and PrivateServerId. */
export interface MatchRecord {
	id: string;
	state: MatchState;
	queue: string;
	pool: string;
	/** The stripe for its backfill entry. Nil for stripe 0. */
	stripe?: number;
	map?: string;
	data?: unknown;
	ratingType?: string;
	layout: MatchLayout;
	seats: HeldSeat[];
	isJoinable: boolean;
	/** Server time at which backfill stops, unless the match server extends it. */
	openUntil: number;
	arrivalTimeout: number;
	/** The match server's place. Nil for a match whose players the game teleports itself. */
	placeId?: number;
	hubPlaceId: number;
	/** Seconds for which the seat of a player who drops out is held. */
	rejoinTime?: number;
	/** Whether the void record keeps a summary, so that other servers can list the match. */
	isListed?: boolean;
	/** Of a finished match: the seats of tickets that were still in transit. */
	missed?: HeldSeat[];
	/** The ids of the tickets that have yet to accept the ready check. No player is sent while there are any. */
	unready?: string[];
	/** Server time at which the ready check ends. */
	readyBy?: number;
	/** Of a match without a `placeId`: the ids of the tickets that their hubs have handed over. */
	handedOver?: string[];
}

/**
 * A tombstone, which grants no seat: the match was never committed, or all of its players have arrived. `hubPlaceId` tells
 * a server that replaces the match server where to send its players.
 */
export interface VoidRecord {
	state: "Void";
	hubPlaceId?: number;
}

/** The first write under a match's key decides permanently whether the match exists. */
export type StoredMatch = MatchRecord | VoidRecord;

/** The matchmaker's lease, with the queue statistics of its last round. */
export interface MatchmakerLease extends LeaseState {
	/** The number of waiting players. */
	queueSize: number;
	/** The moving average of ticket waits. */
	averageWaitSeconds?: number;
	/** Server time at which the countdown ends, by entry id. */
	countdowns: Record<string, number>;
	stripeLayout?: StripeLayout;
	/** Seconds from the start of a round until its matches are committed. */
	roundSeconds?: number;
}

/** A copy of the lease, with the countdowns of only one hub. */
export interface LeaseSnapshot extends MatchmakerLease {
	/** The round wrote a copy of its matches, so the next one probably will. */
	hasRoundCopy?: boolean;
}

/** A ticket batch under its hub's id, or a backfill entry: the record of a match with free seats, under the match's id. */
export type StripeItem = TicketBatch | MatchRecord;

type SeatContext = Pick<MatchRecord, "arrivalTimeout" | "map">;

const FORMAT_VERSION = 1;
/** The value of `HeldSeat.waited` when it is omitted. */
const DEFAULT_WAIT_SECONDS = 4;
/** The maximum time for which a seat is held, including a ready check. */
export const MAX_SEAT_HOLD_SECONDS = 310;
/** A claim must not expire while its seats may still be held. */
const CLAIMED_BATCH_TTL_SECONDS = MAX_SEAT_HOLD_SECONDS + 20;
/** A match server renews its record before this expires. */
export const MATCH_TTL_SECONDS = 600;
/** Added to the sort key of a backfill entry. It exceeds any server time, so batches are sorted first. */
export const BACKFILL_SORT_OFFSET = 1e11;

export const leaseStore = new Store<MatchmakerLease>({
	kind: "HashMap",
	name: "Showrunner/QueueLeases",
	version: FORMAT_VERSION,
	expiration: 60,
	queue: matchmakingRequests,
});

const stripeStores = new Map<string, Store<StripeItem>>();
let cachedServerId: string | undefined;

/** Stores enough of the ticket in a seat to requeue it later. */
export function createHeldSeat(seat: Seat, ticket: Candidate, dueAt: number, context: SeatContext): HeldSeat {
	const waitSeconds = math.ceil(dueAt - context.arrivalTimeout - ticket.queuedAt);
	return {
		...seat,
		dueAt,
		waited: waitSeconds > DEFAULT_WAIT_SECONDS ? waitSeconds : undefined,
		priority: ticket.priority === 0 ? undefined : ticket.priority,
		anyMap: (context.map !== undefined && ticket.map === undefined) || undefined,
	};
}

export function extendSeatHold(seat: HeldSeat, dueAt: number): HeldSeat {
	return { ...seat, dueAt, waited: (seat.waited ?? DEFAULT_WAIT_SECONDS) + dueAt - seat.dueAt };
}

export function getSeatQueuedAt(
	{ arrivalTimeout }: SeatContext,
	{ dueAt, waited: waitSeconds = DEFAULT_WAIT_SECONDS }: HeldSeat,
): number {
	return dueAt - arrivalTimeout - waitSeconds;
}

/** Reconstructs the ticket from seats of one group. */
export function reconstructCandidate(match: MatchRecord, seats: readonly HeldSeat[]): Candidate {
	const [firstSeat] = seats;
	return {
		id: firstSeat.group,
		members: seats.map(toMatchMember),
		queuedAt: getSeatQueuedAt(match, firstSeat),
		priority: firstSeat.priority ?? 0,
		map: firstSeat.anyMap ? undefined : match.map,
	};
}

export function isTicketBatch(item: StripeItem): item is TicketBatch {
	return "freshUntil" in item;
}

export function getStripeStore(pool: string, stripe = 0): Store<StripeItem> {
	const key = stripe === 0 ? pool : `${pool}#${stripe}`;
	const store =
		stripeStores.get(key) ??
		new Store<StripeItem>({
			kind: "SortedMap",
			name: `Showrunner/Stripes/${key}`,
			version: FORMAT_VERSION,
			expiration: CLAIMED_BATCH_TTL_SECONDS,
			getSortKey: (item) => (isTicketBatch(item) ? item.freshUntil : BACKFILL_SORT_OFFSET + item.openUntil),
			queue: matchmakingRequests,
		});
	stripeStores.set(key, store);
	return store;
}

/** Returns a random id for this server. A JobId is longer, and is empty in Studio. */
export function getServerId(): string {
	return (cachedServerId ??= HttpService.GenerateGUID(false).gsub("%-", "")[0].sub(-12));
}

/** A pool is the set of tickets that can be matched together. Consoles without cross-play, and Studio sessions, are separate. */
export function getPoolName(
	queueName: string,
	shardCount: number,
	shard = tonumber(getServerId().sub(-6), 16)! % shardCount,
): string {
	return `${queueName}/${RunService.IsStudio() ? getServerId() : game.MatchmakingType.Name}/${shard}`;
}
