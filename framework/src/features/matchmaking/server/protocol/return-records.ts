// Records that a match server stores for a player who returns to a hub.
import { HASH_MAP_SHARD_COUNT, Store } from "../../../../cloud/store";
import type { Candidate } from "../plan/rules";
import { matchmakingRequests } from "./requests";

/** Restores the queue position of a ticket whose match was not played. */
export interface RequeueToken {
	queue: string;
	entry: Omit<Candidate, "id">;
}

/** A token is valid once: redeeming it replaces it with `usedBy`. */
export const requeueTokenStore = new Store<RequeueToken | { usedBy: string }>({
	kind: "HashMap",
	name: "Showrunner/RequeueTokens",
	shardCount: HASH_MAP_SHARD_COUNT,
	version: 1,
	expiration: 120,
	queue: matchmakingRequests,
});

/** The match that a player dropped out of, by user id. Only the match record says whether the seat is still held. */
export const dropoutStore = new Store<{ matchId: string }>({
	kind: "HashMap",
	name: "Showrunner/Dropouts",
	shardCount: HASH_MAP_SHARD_COUNT,
	version: 1,
	queue: matchmakingRequests,
});
