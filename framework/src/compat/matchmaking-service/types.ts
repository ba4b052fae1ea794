// The tables that MatchmakingService accepts and returns.

export interface ServiceOptions {
	/** Only "v2", the default, is supported. */
	MajorVersion?: string;
	/** Ignores ratings, and stores none. Defaults to false. */
	DisableRatingSystem?: boolean;
	/** Matches only players with the same rounded rating, however long they wait. Defaults to false. */
	DisableExpansions?: boolean;
	/** Keeps queue events on the server where they happen. Defaults to false. */
	DisableGlobalEvents?: boolean;
}

export interface RoleRange {
	/** The minimum number of players with the role. */
	Min: number;
	/** The maximum number of players with the role. */
	Max: number;
}

/** It also has the fields that ApplyGeneralTeleportData returned. */
export interface GameData {
	/** Identifies the game in calls to this service. It is not the server's access code. */
	gameCode: string;
	/** The rating type that the players queued with. */
	ratingType?: string;
	/** The name of the map. */
	map?: string;
	/** The user ids of the players who have a seat. */
	players: number[];
	/** Whether `StartGame` has been called. */
	started: boolean;
	/** Whether the game accepts players into free seats. */
	joinable: boolean;
}

/** A game, as any server can read it. */
export interface RunningGame {
	/** The user ids of the players. On a map with roles, a table of them by role. */
	players: number[] | Map<string, number[]>;
	/** Whether every seat is taken. On a map with roles, a table by role. */
	full: boolean | Map<string, boolean>;
	/** The mean rating of the players, rounded to a multiple of 10. */
	skillLevel: number;
	/** Whether `StartGame` has been called. */
	started: boolean;
	/** Whether the game accepts players, and has a free seat. */
	joinable: boolean;
	/** The rating type that the players queued with. */
	ratingType: string;
	/** The name of the map. */
	map?: string;
	/** The creation time, in Unix milliseconds. */
	createTime?: number;
}

export interface ListedGame {
	/** The game code. */
	key: string;
	/** The game. */
	value: RunningGame;
}

export interface PlayerInfo {
	/** The code of the player's game. */
	curGame: string;
	/** Whether the player's teleport has started. */
	teleported: boolean;
	/** The rating type of the game. */
	ratingType: string;
	/** The user ids of the player's party. Empty for a player who queued alone. */
	party: number[];
	/** The map of the game. */
	map?: string;
	/** The earliest time of the teleport, in Unix milliseconds. */
	teleportAfter: number;
}

/** `queuedAt` is in Unix milliseconds. */
export type QueuedPlayer = [userId: number, queuedAt: number, partyMembersAfter?: number];

/** By rating type, then by rounded rating as a string, and on a map with roles then by role. */
export type MapQueue = Map<string, Map<string, QueuedPlayer[] | Map<string, QueuedPlayer[]>>>;

/** By map, then by rating type, and on a map with roles then by role. */
export type QueueCounts = Map<string, Map<string, number | Map<string, number>>>;

export type QueueEvent = [userId: number, map: string, ratingType: string, roundedRating?: number, role?: string];
