import type { Outcome } from "../../core/outcome";
import type { ReadonlySignal } from "../../core/signal";
import type { RecordRefusal } from "../ratings";
import type { MatchMember, Preferences, SkillWindow } from "./server/plan/rules";
import type { MatchState } from "./server/protocol/records";

export type { MatchMember, MatchState, SkillWindow };
export type MatchPreferences = Preferences;

/** The details of one player on a ticket. */
export interface PlayerDetails {
	/** Required in a queue with `roles`, and not allowed in any other. */
	role?: string;
	/** Overrides the stored rating. Defaults to its `mu`, or to 25 in a queue without a `ratingType`. */
	skill?: number;
	/** Higher goes first. A party has the highest priority of its members. Defaults to 0. */
	priority?: number;
	/** Plain data for the match rule and the match server, of up to 512 bytes of JSON. Defaults to nil. */
	data?: unknown;
	/** The region for `preferences`, of up to 16 bytes. Defaults to the region of the player's country. */
	region?: string;
	/** The language for `preferences`, of up to 16 bytes. Defaults to the language of the player's locale. */
	language?: string;
}

/** The options of `Matchmaking.defineQueue`. */
export interface MatchQueueOptions {
	/** The place in which matches are played. Defaults to this place. */
	placeId?: number;
	/** A place id for each map name, instead of `placeId`. Defaults to no maps. */
	maps?: Record<string, number>;
	/** The number of teams and their size. Exactly one of `teams` and `maxPlayers` is required. */
	teams?: { count: number; size: number };
	/** The size of a match without teams, at most 100. Exactly one of `teams` and `maxPlayers` is required. */
	maxPlayers?: number;
	/** The minimum number of players in a match. Defaults to a full match. */
	minPlayers?: number;
	/** The maximum difference between team sizes in a match that is not full. `math.huge` allows any. Defaults to 1. */
	maxTeamSizeGap?: number;
	/** Seconds for which a match that has its minimum waits for more players. A full match starts at once. Defaults to 0. */
	countdown?: number;
	/** The number of players of each role in a team. They add up to the team size. Defaults to no roles. */
	roles?: Record<string, number>;
	/** Whether a party that fits on no team may play on several teams of one match. Defaults to false. */
	splitParties?: boolean;
	/** The stored rating that gives a player's skill, and that `match:finish` updates. By default every skill is 25. */
	ratingType?: string;
	/** The skill difference that a ticket accepts. By default skill is ignored. */
	skillWindow?: SkillWindow;
	/** What a ticket requires of others for a time, and prefers after that. Defaults to none. */
	preferences?: MatchPreferences;
	/** Seconds within which every player must accept a match, from 3 to 60. Defaults to no ready check. */
	readyCheck?: number;
	/** The maximum skill difference within a party. Defaults to no limit. */
	maxPartySkillGap?: number;
	/** Seconds after which a ticket ends as "TimedOut". Defaults to no timeout. */
	timeout?: number;
	/** Seconds for which a seat is held for a player in transit, from 15 to 240. Defaults to 60. */
	arrivalTimeout?: number;
	/** Whether a match accepts players into free seats before it starts. Defaults to true. */
	backfill?: boolean;
	/** Seconds for which the seat of a player who drops out is held, from 10 to 3600. By default it is not held. */
	rejoinTime?: number;
	/** Returns whether these players may share a match. It is called each time a group grows, and must not yield. Defaults to none. */
	rule?: (members: readonly MatchMember[]) => boolean;
	/** Plain data for the match server, of up to 2,000 bytes of JSON, or a function that returns it. Defaults to nil. */
	matchData?: object | string | number | ((members: readonly MatchMember[], map?: string) => unknown);
	/** Returns the details of each player who joins, including through `requestJoin`. Defaults to none. */
	describePlayer?: (player: Player) => PlayerDetails | undefined;
	/** Whether players, or which players, may use `requestJoin`. Defaults to false. */
	clientsMayJoin?: boolean | ((player: Player) => boolean);
	/** Splits the hubs into this many groups that are never matched together. A busy queue scales without it. Defaults to 1. */
	shards?: number;
}

/** The options of `Matchmaking.join`. The details apply to every player on the ticket, unless `describePlayer` overrides them. */
export interface MatchJoinOptions extends PlayerDetails {
	/** One of the queue's maps. Defaults to any of them. */
	map?: string;
	/** Returns the details of each player, for details that differ within a party. Defaults to none. */
	describePlayer?: (player: Player) => PlayerDetails | undefined;
}

export type MatchJoinRefusal =
	/** One of the players has a ticket already. */
	| "AlreadyQueued"
	/** One of the players is in an unfinished match on this server. */
	| "InMatch"
	/** One of the players has left, is teleporting, or has not arrived yet. */
	| "NotHere"
	/** The player is in a party, and is not its leader. */
	| "NotLeader"
	/** The party is larger than a team, or than a match with `splitParties`. */
	| "PartyTooLarge"
	/** The skills within the party differ by more than `maxPartySkillGap`. */
	| "SkillGapTooWide"
	/** The queue has no map of this name. */
	| "UnknownMap"
	/** A player has a role that the queue does not have, or has no role in a queue with roles. */
	| "UnknownRole"
	/** The party has more players of a role than fit in a team. */
	| "RolesDoNotFit"
	/** The queue's `rule` rejects the party itself, so no match can contain it. */
	| "RejectedByRule"
	/** A player's `data` exceeds the queue's size limit. */
	| "DataTooLarge"
	/** A rating that the queue requires could not be read, or the join did not finish within 450 seconds. */
	| "RatingUnavailable"
	/** `cancel` was called while ratings were being read. */
	| "Cancelled";

export type MatchCancelRefusal =
	/** The player has no ticket. */
	| "NotQueued"
	/** The ticket has a match, and its teleport is starting. */
	| "AlreadyMatched";

/** Why a ticket ended. */
export type TicketOutcome =
	/** Its players have left for their match. */
	| "Matched"
	/** `cancel` or `requestCancel` ended it. */
	| "Cancelled"
	/** It reached the queue's `timeout`. */
	| "TimedOut"
	/** One of its players left the game, or the hub is closing. */
	| "Left"
	/** Its party gained or lost a member. */
	| "PartyChanged"
	/** The teleport stalled, five matches in a row could not be reached, or part of the party stayed behind. */
	| "TeleportFailed"
	/** The queue was defined again, and no longer has its map or room for its players. */
	| "QueueChanged"
	/** One of its players declined a ready check. */
	| "Declined"
	/** One of its players did not answer a ready check in time. */
	| "NotReady";

/** Why a match server sent a player back to a hub. */
export type ReturnReason =
	/** The match finished, or its server closed, crashed or restarted. */
	| "MatchOver"
	/** The player arrived too late, or never had a seat. */
	| "NoSeat"
	/** The match record could not be read. */
	| "Unavailable"
	/** The game called `match:requeue`. */
	| "Requeued";

export type RejoinRefusal =
	/** No running match holds a seat for the player. */
	| "NoMatch"
	/** The player has a ticket. */
	| "AlreadyQueued"
	/** The player is in an unfinished match on this server. */
	| "InMatch"
	/** The player has left, or is teleporting already. */
	| "NotHere"
	/** The teleport failed. */
	| "TeleportFailed"
	/** MemoryStore could not be read. */
	| "Unavailable";

/** A running match that holds a seat for a player who dropped out. */
export interface HeldMatch {
	/** The id of the match. */
	matchId: string;
	/** The name of the match's queue. */
	queue: string;
	/** The match's map. Nil in a queue without maps. */
	map?: string;
	/** When the seat expires, on the clock of `GetServerTimeNow`. */
	heldUntil: number;
}

/** The entry of a player or a party in a queue. */
export interface MatchTicket {
	/** A unique id. */
	readonly id: string;
	/** The name of the queue. */
	readonly queue: string;
	/** The players, who are matched together. */
	readonly players: readonly Player[];
	/** The start of its waiting time, on the clock of `GetServerTimeNow`. */
	readonly queuedAt: number;
	/** Why it ended. Nil until then. */
	readonly outcome?: TicketOutcome;
	/** The id of the match to which it is being sent, or was sent. */
	readonly matchId?: string;
}

export interface MatchQueueInfo {
	/** The number of waiting players on all servers. It can be about ten seconds old. */
	size: number;
	/** The total wait of recent tickets, in seconds. Nil until this hub knows of a match. */
	estimatedWait?: number;
}

export interface MatchQueueStatus extends MatchQueueInfo {
	/** The name of the queue. */
	queue: string;
	/** Whether the ticket is waiting, is in a ready check, or is being sent to its match. */
	state: "Searching" | "ReadyCheck" | "Matched";
	/** The start of the waiting time. Like the other times, on the clock of `GetServerTimeNow`. */
	queuedAt: number;
	/** The requested map. Nil for any map. */
	map?: string;
	/** The end of the countdown. Nil while there is none. */
	startsAt?: number;
	/** The deadline of the ready check. Nil while there is none. */
	readyBy?: number;
	/** Whether this player has accepted the ready check. Nil while there is none. */
	isReady?: boolean;
}

export interface MatchSeat extends MatchMember {
	/** The 1-based index of the team. */
	team: number;
	/** An id that the players who queued together share. */
	group: string;
}

export interface MatchInfo {
	/** The id of the match, which is the PrivateServerId of its server. */
	readonly id: string;
	/** The name of the queue that created it. */
	readonly queue: string;
	/** Its map. Nil in a queue without maps. */
	readonly map?: string;
	/** The queue's `matchData`. */
	readonly data?: unknown;
	/** The queue's `ratingType`. */
	readonly ratingType?: string;
}

export interface FoundMatch extends MatchInfo {
	/** The seats of all players, including those on other hubs. */
	readonly seats: readonly MatchSeat[];
}

export interface MatchFinishOptions {
	/** One for each team. 1 is first, and equal numbers are a tie. By default nothing is rated. */
	placements?: readonly number[];
	/** The teams to rate, as for a free-for-all. Defaults to the match's own teams. */
	teams?: ReadonlyArray<ReadonlyArray<Player | number>>;
}

/** A match, on the server that hosts it. */
export interface Match extends MatchInfo {
	/**
	 * Fires when a player takes their seat. Connect before the `hostMatch` callback yields to receive every arrival.
	 * @param player The player who arrived.
	 * @param seat Their seat.
	 * @example
	 * Showrunner.Matchmaking.hostMatch(function(match)
	 * 	match.onPlayerArrived:Connect(function(arrivedPlayer, seat) print(arrivedPlayer.Name, seat.team) end)
	 * end)
	 */
	readonly onPlayerArrived: ReadonlySignal<[player: Player, seat: MatchSeat]>;
	/**
	 * Fires when a player leaves the server, or is removed from the match.
	 * @param player The player who left.
	 * @param seat The seat that they had.
	 * @example
	 * Showrunner.Matchmaking.hostMatch(function(match)
	 * 	match.onPlayerLeft:Connect(function(leavingPlayer, seat) print(leavingPlayer.Name, seat.team) end)
	 * end)
	 */
	readonly onPlayerLeft: ReadonlySignal<[player: Player, seat: MatchSeat]>;
	/**
	 * Fires when a seat is freed because its player did not arrive or rejoin in time, or could not be teleported.
	 * @param seat The freed seat.
	 * @example
	 * Showrunner.Matchmaking.hostMatch(function(match)
	 * 	match.onNoShow:Connect(function(seat) print(seat.userId) end)
	 * end)
	 */
	readonly onNoShow: ReadonlySignal<[seat: MatchSeat]>;
	/**
	 * Returns the state of the match.
	 * @returns "Waiting", "Started" or "Finished".
	 * @example
	 * Showrunner.Matchmaking.hostMatch(function(match)
	 * 	print(match:getState())
	 * end)
	 */
	getState(): MatchState;
	/**
	 * Returns whether queued players may fill free seats.
	 * @returns True if the match is joinable.
	 * @example
	 * Showrunner.Matchmaking.hostMatch(function(match)
	 * 	print(match:isJoinable())
	 * end)
	 */
	isJoinable(): boolean;
	/**
	 * Returns the seats of the present players, and of those who are in transit or may rejoin.
	 * @returns The seats, ordered by team and then by user id.
	 * @example
	 * Showrunner.Matchmaking.hostMatch(function(match)
	 * 	print(#match:getSeats())
	 * end)
	 */
	getSeats(): MatchSeat[];
	/**
	 * Returns the seat of a present player.
	 * @param player The player to look up.
	 * @returns The seat, or nil.
	 * @example
	 * Showrunner.Matchmaking.hostMatch(function(match)
	 * 	local seat = match:getSeat(player)
	 * 	print(seat and seat.team)
	 * end)
	 */
	getSeat(player: Player): MatchSeat | undefined;
	/**
	 * Returns the present players.
	 * @returns The players, ordered by user id.
	 * @example
	 * Showrunner.Matchmaking.hostMatch(function(match)
	 * 	print(#match:getPlayers())
	 * end)
	 */
	getPlayers(): Player[];
	/**
	 * Returns the present players by team.
	 * @returns An array of players for each team.
	 * @example
	 * Showrunner.Matchmaking.hostMatch(function(match)
	 * 	print(#match:getTeams()[1])
	 * end)
	 */
	getTeams(): Player[][];
	/**
	 * Yields until every player has arrived or is a no-show, for at most 30 minutes.
	 * @returns The present players, who may be fewer than the match needs.
	 * @example
	 * Showrunner.Matchmaking.hostMatch(function(match)
	 * 	if #match:waitForPlayers() < 2 then match:requeue() end
	 * end)
	 */
	waitForPlayers(): Player[];
	/**
	 * Starts the match.
	 * @param options `joinable`: whether queued players may still fill free seats. Defaults to false.
	 * @returns Success, or "AlreadyStarted" or "AlreadyFinished" if the match is in that state.
	 * @example
	 * Showrunner.Matchmaking.hostMatch(function(match)
	 * 	match:waitForPlayers()
	 * 	match:start({ joinable = true })
	 * end)
	 */
	start(options?: { joinable?: boolean }): Outcome<
		/** The match has started already. */
		"AlreadyStarted" | "AlreadyFinished"
	>;
	/**
	 * Sets whether queued players may fill free seats. It does nothing in a finished match.
	 * @param isJoinable True to accept players.
	 * @example
	 * Showrunner.Matchmaking.hostMatch(function(match)
	 * 	match:setJoinable(false)
	 * end)
	 */
	setJoinable(isJoinable: boolean): void;
	/**
	 * Frees a player's seat, even one that is held for a dropout. The player stays on the server. Without
	 * `rejoinTime`, leaving frees a seat automatically.
	 * @param player The player whose seat is freed.
	 * @returns Success, or "NotInMatch" if they have no seat.
	 * @example
	 * Showrunner.Matchmaking.hostMatch(function(match)
	 * 	match:removePlayer(player)
	 * end)
	 */
	removePlayer(player: Player): Outcome<
		/** The player has no seat in this match. */
		"NotInMatch"
	>;
	/**
	 * Finishes the match. With placements it yields to record ratings, and the match stays finished if that fails.
	 * @param options The placements to rate.
	 * @returns Success, "AlreadyFinished", or a failure reason of `Ratings.record`.
	 * @example
	 * Showrunner.Matchmaking.hostMatch(function(match)
	 * 	match:finish(if match.ratingType then { placements = { 1, 2 } } else nil)
	 * end)
	 */
	finish(options?: MatchFinishOptions): Outcome<"AlreadyFinished" | RecordRefusal>;
	/**
	 * Teleports players back to the hub. Yields.
	 * @param players Defaults to all present players.
	 * @returns The players who could not be sent. They are retried if `players` is omitted or the match has finished.
	 * @example
	 * Showrunner.Matchmaking.hostMatch(function(match)
	 * 	match:finish()
	 * 	match:returnToHub()
	 * end)
	 */
	returnToHub(players?: readonly Player[]): Player[];
	/**
	 * Teleports players back to the hub, which requeues them with their waiting time. Yields.
	 * @param players If omitted, the match is finished and all present players are sent.
	 * @returns The players who could not be sent. They are retried if the match has finished.
	 * @example
	 * Showrunner.Matchmaking.hostMatch(function(match)
	 * 	if #match:waitForPlayers() < 2 then match:requeue() end
	 * end)
	 */
	requeue(players?: readonly Player[]): Player[];
}
