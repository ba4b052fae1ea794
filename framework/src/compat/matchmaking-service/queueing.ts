// MatchmakingService's methods for joining and leaving queues.
import { Players } from "@rbxts/services";

import { forEachConcurrently } from "../../async/parallel";
import { checkPlayer, throwInvalidArgument } from "../../core/errors";
import { Matchmaking, PlayerDetails } from "../../features/matchmaking";
import { checkUserId } from "../../features/ratings/internal";
import { ServiceHub } from "./hub";
import { countQueuedPlayers, readMapQueue } from "./listings";
import { ServiceRatings } from "./ratings";
import { hasRatings, getPlayerRange } from "./settings";
import { UNRATED_TYPE } from "./conversions";
import type { MapQueue, QueueCounts } from "./types";

/** `Matchmaking.cancel` normally returns within 3 seconds. */
const CANCEL_TIMEOUT_SECONDS = 60;

type Queued = LuaTuple<[isQueued: boolean, reason?: string]>;

export function normalizeRole(role: string | undefined): string | undefined {
	return role === "MMS_NO_ROLE" ? undefined : role;
}

export abstract class ServiceQueueing extends ServiceRatings {
	protected readonly hub: ServiceHub = new ServiceHub(this);
	/**
	 * Fires when a player joins a queue: at once on their server, and within about 5 seconds on the others.
	 * @param userId The player's user id.
	 * @param map The name of the map.
	 * @param ratingType The name of the rating, such as "ranked".
	 * @param roundedRating The party's rating, rounded to a multiple of 10.
	 * @param role The role, on a map with roles.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * service.PlayerAddedToQueue:Connect(function(userId, map) print(userId, map) end)
	 */
	readonly PlayerAddedToQueue = this.hub.events.added;
	/**
	 * Fires when a player leaves a queue, with the same arguments and delay as `PlayerAddedToQueue`.
	 * @param userId The player's user id.
	 * @param map The name of the map.
	 * @param ratingType The name of the rating, such as "ranked".
	 * @param roundedRating The party's rating, rounded to a multiple of 10.
	 * @param role The role, on a map with roles.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * service.PlayerRemovedFromQueue:Connect(function(userId, map) print(userId, map) end)
	 */
	readonly PlayerRemovedFromQueue = this.hub.events.removed;
	/**
	 * Fires on a player's hub when they have a game, before `FoundGameDelay` and the teleport.
	 * @param userId The player's user id.
	 * @param gameCode The code of the game.
	 * @param gameData The game.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * service.FoundGame:Connect(function(userId, gameCode) print(userId, gameCode) end)
	 */
	readonly FoundGame = this.hub.foundGame;
	/**
	 * Fires on one of a new game's hubs.
	 * @param gameData The game.
	 * @param serverId The PrivateServerId of the game's server.
	 * @param gameCode The code of the game, which equals `serverId`.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * service.GameCreated:Connect(function(gameData) print(gameData.map) end)
	 */
	readonly GameCreated = this.hub.gameCreated;

	/**
	 * Queues a player of this server. Yields to read their rating.
	 * @param player The player.
	 * @param ratingType The name of the rating, such as "ranked".
	 * @param map The name of the map.
	 * @param role The role, on a map with roles.
	 * @returns True, or false and a failure reason of `Matchmaking.join`.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * service:AddGamePlace("Pit", 2)
	 * print(service:QueuePlayer(player, "ranked", "Pit"))
	 */
	QueuePlayer(player: Player, ratingType: string, map: string, role?: string): Queued {
		return this.QueueParty([player], ratingType, map, role);
	}

	/**
	 * Like `QueuePlayer`, with user ids instead of players.
	 * @param userId The player's user id.
	 * @param ratingType The name of the rating, such as "ranked".
	 * @param map The name of the map.
	 * @param role The role, on a map with roles.
	 * @returns True, or false and a failure reason of `Matchmaking.join`.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * service:AddGamePlace("Pit", 2)
	 * print(service:QueuePlayerId(player.UserId, "ranked", "Pit"))
	 */
	QueuePlayerId(userId: number, ratingType: string, map: string, role?: string): Queued {
		return this.QueuePartyId([userId], ratingType, map, role);
	}

	/**
	 * Like `QueueParty`, with user ids instead of players.
	 * @param userIds An array of user ids.
	 * @param ratingType The name of the rating, such as "ranked".
	 * @param map The name of the map.
	 * @param role The role, on a map with roles.
	 * @returns True, or false and a failure reason. If the ratings differ too much: false, the strongest player's user
	 * id, and a message.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * service:AddGamePlace("Pit", 2)
	 * print(service:QueuePartyId({ player.UserId, otherPlayer.UserId }, "ranked", "Pit"))
	 */
	QueuePartyId(userIds: number[], ratingType: string, map: string, role?: string): Queued {
		const players = this.findPlayers(userIds, "QueuePartyId");
		if (players.size() === userIds.size()) return this.QueueParty(players, ratingType, map, role);
		warn(`MatchmakingService did not queue user ${userIds[0]}: NotHere`);
		return $tuple(false, "NotHere");
	}

	/**
	 * Queues players of this server as one party. Yields to read their ratings.
	 * @param players An array of players.
	 * @param ratingType The name of the rating, such as "ranked".
	 * @param map The name of the map.
	 * @param role The role, on a map with roles.
	 * @returns True, or false and a failure reason. If the ratings differ too much: false, the strongest player's user
	 * id, and a message.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * service:AddGamePlace("Pit", 2)
	 * print(service:QueueParty({ player, otherPlayer }, "ranked", "Pit"))
	 */
	QueueParty(players: Player[], ratingType: string, map: string, role?: string): Queued {
		const queueName = this.hub.defineQueue(hasRatings(this) ? ratingType : UNRATED_TYPE, map);
		const ownRole = getPlayerRange(this, map).roles && normalizeRole(role);
		const party = typeIs(players, "table") ? players : undefined;
		let details: Map<Player, PlayerDetails> | undefined;
		// Ratings are read inside the join, so that a cancel during the read applies to it.
		const describePlayer = (player: Player): PlayerDetails | undefined =>
			(details ??= this.hub.describeParty(party ?? [player], queueName, ownRole)).get(player) ?? {
				role: ownRole,
			};
		const outcome = Matchmaking.join(queueName, players, { describePlayer });
		if (outcome.ok) return $tuple(true, undefined);
		// The scripts in the original's manual ignore the result, and its example queues a player twice.
		if (outcome.reason !== "AlreadyQueued")
			warn(`MatchmakingService did not queue ${players[0]}: ${outcome.reason}`);
		if (outcome.reason !== "SkillGapTooWide") return $tuple(false, outcome.reason);
		const [strongest] = [...details!].sort((a, b) => (a[1].skill ?? 0) > (b[1].skill ?? 0))[0];
		// The original returns these three values. The declared type is kept, because programs compile against it.
		return [false, strongest.UserId, "Rating disparity too high"] as unknown as Queued;
	}

	/**
	 * Removes a player of this server, with their party, from the queue. Yields for up to 3 seconds.
	 * @param player The player.
	 * @returns False if they are not queued, or have a game already.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * print(service:RemovePlayerFromQueue(player))
	 */
	RemovePlayerFromQueue(player: Player): boolean {
		return Matchmaking.cancel(player).ok;
	}

	/**
	 * Like `RemovePlayerFromQueue`, with user ids instead of players.
	 * @param userId The player's user id.
	 * @returns False if they are not queued, or have a game already.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * print(service:RemovePlayerFromQueueId(player.UserId))
	 */
	RemovePlayerFromQueueId(userId: number): boolean {
		return this.findPlayers([userId], "RemovePlayerFromQueueId").some((player) => Matchmaking.cancel(player).ok);
	}

	/**
	 * Removes players of this server, with their parties, from the queue. Yields for up to 3 seconds.
	 * @param players An array of players.
	 * @returns False if one of them has a game already.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * print(service:RemovePlayersFromQueue({ player, otherPlayer }))
	 */
	RemovePlayersFromQueue(players: Player[]): boolean {
		const checkedPlayers = players.map((player) =>
			checkPlayer(player, "MatchmakingService:RemovePlayersFromQueue"),
		);
		let removedCount = 0;
		forEachConcurrently(CANCEL_TIMEOUT_SECONDS, checkedPlayers, (player) => {
			const outcome = Matchmaking.cancel(player);
			if (outcome.ok || outcome.reason === "NotQueued") removedCount++;
		});
		return removedCount === checkedPlayers.size();
	}

	/**
	 * Like `RemovePlayersFromQueue`, with user ids instead of players.
	 * @param userIds An array of user ids.
	 * @returns False if one of them has a game already.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * print(service:RemovePlayersFromQueueId({ player.UserId, otherPlayer.UserId }))
	 */
	RemovePlayersFromQueueId(userIds: number[]): boolean {
		return this.RemovePlayersFromQueue(this.findPlayers(userIds, "RemovePlayersFromQueueId"));
	}

	/**
	 * Removes this server's players from every queue. The tickets of a crashed server expire by themselves. Yields for
	 * up to 3 seconds.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * service:Clear()
	 */
	Clear(): void {
		this.RemovePlayersFromQueue(this.hub.getWaitingPlayers());
	}

	/**
	 * Returns the players who are waiting for a map on all servers. Yields, and throws if MemoryStore cannot be read.
	 * @param map The name of the map.
	 * @returns The players by rating type and rounded rating, or nil if there are none.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * print(service:GetQueue("Pit"))
	 */
	GetQueue(map: string): MapQueue | undefined {
		if (!typeIs(map, "string")) throwInvalidArgument("The argument map of GetQueue", "a map name", map);
		return readMapQueue(map);
	}

	/**
	 * Counts the waiting players on all servers. Yields, and throws if MemoryStore cannot be read.
	 * @returns The counts by map and rating type, and their total.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * local counts, total = service:GetQueueCounts()
	 * print(counts.Pit, total)
	 */
	GetQueueCounts(): LuaTuple<[counts: QueueCounts, total: number]> {
		return countQueuedPlayers();
	}

	/** Returns the players of those `userIds` that are on this server. */
	protected findPlayers(userIds: number[], callName: string): Player[] {
		if (!typeIs(userIds, "table"))
			throwInvalidArgument(`The argument userIds of ${callName}`, "an array of user ids", userIds);
		return userIds.mapFiltered((userId) => Players.GetPlayerByUserId(checkUserId(userId, callName)));
	}

	protected redefineQueues(map?: string): void {
		this.hub.redefineQueues(map);
	}
}
