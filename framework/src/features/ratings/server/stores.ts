// The stores of Ratings, and the types of their records. Every field name is part of the stored format.
import { CallOptions, Store, StoreOutcome } from "../../../cloud/store";
import { INITIAL_RATING, Rating } from "../plackett-luce";

export interface StoredResult {
	matchId: string;
	ratingType: string;
	teams: number[][];
	placements: number[];
}

export interface PlayerRecord extends Rating {
	games: number;
	/** The ids of the most recently applied matches, oldest first. */
	recent: string[];
}

/** The effect of a match on one player. It is relative, so that two concurrent matches both take effect. */
export interface RatingChange {
	userId: number;
	muShift: number;
	sigmaFactor: number;
	/** The player's game count when the change was computed. */
	games: number;
}

export interface ResultRecord {
	/** A GUID that distinguishes the call that wrote the record from a later call for the same match. */
	author: string;
	/** Emptied once every change has been applied. */
	changes: RatingChange[];
}

export interface PendingResult {
	result: StoredResult;
	/** Unix seconds from which any server may claim the result. */
	dueAt: number;
	/** The users whose change is known to be applied. It is only an optimization. */
	counted?: readonly number[];
}

interface RatingStores {
	players: Store<PlayerRecord>;
	matches: Store<ResultRecord>;
	/** By `<user id>/<page index>`: the ids of 100 consecutive matches of a player. */
	history: Store<string[]>;
}

/** The maximum that MemoryStore allows. Every claim renews it. */
const PENDING_RESULT_TTL_SECONDS = 45 * 86400;
const storesByType = new Map<string, RatingStores>();

export const NEW_PLAYER_RECORD: Readonly<PlayerRecord> = { ...INITIAL_RATING, games: 0, recent: [] };

/** In MemoryStore, so that a result survives both its server and a DataStore outage. */
export const pendingResultStore = new Store<PendingResult>({
	kind: "SortedMap",
	name: "ShowrunnerUnfinishedResults",
	version: 1,
	getSortKey: ({ dueAt }) => dueAt,
	expiration: PENDING_RESULT_TTL_SECONDS,
});

export function getRatingStores(ratingType: string): RatingStores {
	const stores = storesByType.get(ratingType) ?? {
		players: new Store({ kind: "DataStore", name: `ShowrunnerRatings/${ratingType}`, version: 1 }),
		matches: new Store({ kind: "DataStore", name: `ShowrunnerResults/${ratingType}`, version: 1 }),
		history: new Store({ kind: "DataStore", name: `ShowrunnerHistory/${ratingType}`, version: 1 }),
	};
	storesByType.set(ratingType, stores);
	return stores;
}

export function getPlayerKey(userId: number): string {
	return "%d".format(userId);
}

/** Yields. Returns the initial rating only if the read succeeds and finds no record. */
export function readPlayerRecord(
	userId: number,
	ratingType: string,
	options?: CallOptions,
): StoreOutcome<Readonly<PlayerRecord>> {
	const outcome = getRatingStores(ratingType).players.get(getPlayerKey(userId), options);
	return outcome.ok ? { ok: true, value: outcome.value ?? NEW_PLAYER_RECORD } : outcome;
}
