import type { Outcome } from "../../../core/outcome";

/** The audience of one scene. */
export interface HouseScene {
	/** The scene's name. Nil for the servers that have no scene loaded. */
	name?: string;
	/** The number of servers that are playing the scene. */
	servers: number;
	/** The number of players on those servers. */
	players: number;
}

/** A failing asset or an error, and how often it occurs. */
export interface HouseFault {
	/** An asset's URI, or the first line of an error. Text from a client has been filtered. Display it as plain text. */
	text: string;
	/** The number of clients and servers that reported it. */
	count: number;
}

/** Audience statistics over all servers of a channel. */
export interface House {
	/** The server time at which the statistics were collected. */
	takenAt: number;
	/** The number of servers. */
	servers: number;
	/** The number of players. */
	players: number;
	/** Whether only a sample of the servers was queried. Every count is then extrapolated from the sample. */
	isSampled: boolean;
	/** The number of servers that responded. */
	answers: number;
	/** The estimated number of servers that are running or just crashed, and did not respond. No other field includes them. */
	silentServers: number;
	/** Up to 8 scenes, in descending order of players. */
	scenes: HouseScene[];
	/** The number of players whose client responded within 1.5 s. */
	clients: number;
	/** Of the clients that should be playing a sound, the fraction (0 to 1) that has loaded it. Nil if there are none. */
	soundLoaded?: number;
	/** Of the same clients, the fraction that has loaded it and is within 0.2 s of the show. Nil if there are none. */
	soundInStep?: number;
	/** Up to 5 assets that failed to load, most frequent first. */
	failingAssets: HouseFault[];
	/** Up to 5 errors in scene code from the last 10 minutes, most frequent first. */
	cueErrors: HouseFault[];
}

/** Why Show.getHouse failed. */
export type HouseRefusal =
	/** A MemoryStore call failed. */
	| "StoreUnavailable"
	/** The request to the other servers could not be published. */
	| "MessagingUnavailable"
	/** No result arrived in time, usually because the collecting server crashed. Call again. */
	| "TimedOut";

/** The result of Show.getHouse. */
export type HouseOutcome = Outcome<HouseRefusal, House>;
