// The request queues for the framework's own cloud calls. Each limit is slightly below Roblox's, which the game's own
// calls share.
import { Players } from "@rbxts/services";

import { RequestQueue } from "./request-queue";

/** Returns a function that computes a per-minute limit from this server's player count. */
export function createPlayerScaledLimit(baseLimit: number, limitPerPlayer: number): () => number {
	return () => baseLimit + limitPerPlayer * Players.GetPlayers().size();
}

/** The quota applies to the whole experience, so this limit protects only a single server. Features budget their own calls. */
export const memoryStoreQueue = new RequestQueue({
	name: "Showrunner's MemoryStore queue",
	limit: createPlayerScaledLimit(900, 110),
	concurrency: 64,
	maxBacklog: 5000,
	maxRetries: 2,
	retryDelay: 0.25,
	timeout: 20,
});

/** An update costs a read and a write, and the experience allows 20 writes a minute for each user. */
export const dataStoreQueue = new RequestQueue({
	name: "Showrunner's DataStore queue",
	limit: createPlayerScaledLimit(50, 18),
	concurrency: 16,
});

/** For friends, groups, product details and similar lookups, for which Roblox documents no limit. */
export const lookupQueue = new RequestQueue({
	name: "Showrunner's look-up queue",
	limit: createPlayerScaledLimit(90, 10),
	concurrency: 16,
	maxRetries: 2,
	timeout: 20,
});
