// MatchmakingService's methods for one player's game, and for adding players to a game manually.
import { HttpService, Players } from "@rbxts/services";

import { getServerTime } from "../../core/clock";
import { formatValue, isFinite, throwInvalidArgument, throwUsageError } from "../../core/errors";
import { formatFailure } from "../../core/logger";
import { spawnDetached } from "../../core/spawn-detached";
import { Match, Matchmaking } from "../../features/matchmaking";
import { readMatch, takeSeats } from "../../features/matchmaking/internal";
import type { Candidate, MatchRecord, MatchSummary, SummarySeat } from "../../features/matchmaking/internal";
import { Ratings } from "../../features/ratings";
import { checkUserId } from "../../features/ratings/internal";
import { Teleports } from "../../features/teleports";
import { ServiceGames } from "./games";
import { describeRecord, findWaitingParty, listRecords } from "./listings";
import { normalizeRole } from "./queueing";
import { parseMatchData, parseQueueName, UNRATED_TYPE } from "./conversions";
import { throwStoreError } from "./store-error";
import type { PlayerInfo } from "./types";
import { readUserData, sendUserData } from "./user-data";

function hasSeat({ seats }: MatchSummary, userId: number): boolean {
	return seats.some((seat) => seat.userId === userId);
}

/** Seats the users as one party, so all or none. Returns the match record if all of them then have a seat. */
function seatUsers(
	userIds: number[],
	gameCode: string,
	role: string | undefined,
	callName: string,
): MatchRecord | undefined {
	if (!typeIs(gameCode, "string")) throwInvalidArgument(`The argument gameCode of ${callName}`, "a string", gameCode);
	const read = readMatch(gameCode);
	const record = read.ok ? read.value : throwStoreError(callName, "read the game", read.message);
	if (record?.placeId === undefined || record.state === "Finished") return undefined;
	const unseatedUserIds = [...new Set(userIds)].filter((userId) => !hasSeat(record, userId));
	if (unseatedUserIds.isEmpty()) return record;
	const members = unseatedUserIds.map((userId) => ({
		userId,
		skill: Ratings.initial().mu,
		role: record.layout.roles && role,
	}));
	const id = HttpService.GenerateGUID(false).sub(-12);
	const candidate: Candidate = { id, members, queuedAt: getServerTime(), priority: 0 };
	const outcome = takeSeats(gameCode, () => [candidate]);
	const updatedRecord = outcome.ok ? outcome.value : undefined;
	return updatedRecord && userIds.every((userId) => hasSeat(updatedRecord, userId)) ? updatedRecord : undefined;
}

function createPlayerInfo(
	userId: number,
	match: Pick<Match, "id" | "queue" | "map" | "data">,
	seats: readonly SummarySeat[],
): PlayerInfo | undefined {
	const ownSeat = seats.find((seat) => seat.userId === userId);
	if (ownSeat === undefined) return undefined;
	const party = seats.mapFiltered((seat) =>
		ownSeat.group !== undefined && seat.group === ownSeat.group ? seat.userId : undefined,
	);
	return {
		curGame: match.id,
		teleported: true,
		ratingType: parseQueueName(match.queue)?.ratingType ?? UNRATED_TYPE,
		party: party.size() > 1 ? party : [],
		map: match.map,
		teleportAfter: (parseMatchData(match.data).at ?? 0) * 1000,
	};
}

export class Service extends ServiceGames {
	/** Set by SetPlayerInfo. */
	private readonly assignedInfo = new WeakMap<Player, PlayerInfo>();
	/** By user id: the code of the game that ClearPlayerInfo has cleared. */
	private readonly clearedGameCodes = new Map<number, string>();

	/**
	 * Returns a player's game. Yields. For a user who is not on this server, it lists every game.
	 * @param player The player.
	 * @returns The player's game and party, or nil if they have no game.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * local info = service:GetPlayerInfo(player)
	 * print(info and info.curGame)
	 */
	GetPlayerInfo(player: Player): PlayerInfo | undefined {
		return this.GetPlayerInfoId(checkUserId(player, "GetPlayerInfo"));
	}

	/**
	 * Like `GetPlayerInfo`, with user ids instead of players.
	 * @param userId The player's user id.
	 * @returns The player's game and party, or nil if they have no game.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * local info = service:GetPlayerInfoId(player.UserId)
	 * print(info and info.curGame)
	 */
	GetPlayerInfoId(userId: number): PlayerInfo | undefined {
		const info = this.findPlayerInfo(checkUserId(userId, "GetPlayerInfoId"));
		return info && info.curGame !== this.clearedGameCodes.get(userId)
			? { ...info, party: [...info.party] }
			: undefined;
	}

	/**
	 * Makes `GetPlayerInfo` on this server omit a player's current game. Throws between `FoundGame` and the teleport.
	 * @param player The player.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * service:ClearPlayerInfo(player)
	 */
	ClearPlayerInfo(player: Player): void {
		this.ClearPlayerInfoId(checkUserId(player, "ClearPlayerInfo"));
	}

	/**
	 * Like `ClearPlayerInfo`, with user ids instead of players.
	 * @param userId The player's user id.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * service:ClearPlayerInfoId(player.UserId)
	 */
	ClearPlayerInfoId(userId: number): void {
		const player = Players.GetPlayerByUserId(checkUserId(userId, "ClearPlayerInfoId"));
		if (player === undefined) return;
		this.assignedInfo.delete(player);
		const info = this.findPlayerInfo(userId);
		if (info?.teleported === false)
			throwUsageError(
				"InvalidState",
				`ClearPlayerInfo cannot remove ${player.Name} from a game that has been found. Use Matchmaking.defineQueue with a readyCheck.`,
			);
		if (info !== undefined) this.clearedGameCodes.set(userId, info.curGame);
	}

	/**
	 * Seats a player of this server in a game, and teleports them there. Yields, and throws if they cannot be seated.
	 * @param player The player.
	 * @param gameCode The code of a joinable game. Nil acts like `ClearPlayerInfo`.
	 * @param ratingType Ignored. The game's own is used.
	 * @param party The user ids that `GetPlayerInfo` returns as the party.
	 * @param map Ignored. The game's own is used.
	 * @param teleportAfter The earliest time of the teleport, in Unix milliseconds. Defaults to now.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * local listedGame = service:GetJoinableGames()[1]
	 * if listedGame then service:SetPlayerInfo(player, listedGame.key) end
	 */
	SetPlayerInfo(
		player: Player,
		gameCode?: string,
		ratingType?: string,
		party?: number[],
		map?: string,
		teleportAfter?: number,
	): void {
		this.SetPlayerInfoId(checkUserId(player, "SetPlayerInfo"), gameCode, ratingType, party, map, teleportAfter);
	}

	/**
	 * Like `SetPlayerInfo`, with user ids instead of players.
	 * @param userId The player's user id.
	 * @param gameCode The code of a joinable game. Nil acts like `ClearPlayerInfo`.
	 * @param _ratingType Ignored. The game's own is used.
	 * @param party The user ids that `GetPlayerInfo` returns as the party.
	 * @param _map Ignored. The game's own is used.
	 * @param teleportAfter The earliest time of the teleport, in Unix milliseconds. Defaults to now.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * local listedGame = service:GetJoinableGames()[1]
	 * if listedGame then service:SetPlayerInfoId(player.UserId, listedGame.key) end
	 */
	SetPlayerInfoId(
		userId: number,
		gameCode?: string,
		_ratingType?: string,
		party: number[] = [],
		_map?: string,
		teleportAfter = 0,
	): void {
		const callName = "SetPlayerInfo";
		if (gameCode === undefined) return this.ClearPlayerInfoId(userId);
		if (!isFinite(teleportAfter))
			throwInvalidArgument(
				`The argument teleportAfter of ${callName}`,
				"a time in Unix milliseconds",
				teleportAfter,
			);
		const player =
			Players.GetPlayerByUserId(checkUserId(userId, callName)) ??
			throwUsageError(
				"NotFound",
				`${callName} cannot send user ${userId}, who is not on this server. Call it on their server, for example through Messaging.publish.`,
			);
		const cancelOutcome = Matchmaking.cancel(player);
		if (!cancelOutcome.ok && cancelOutcome.reason !== "NotQueued")
			throwUsageError("InvalidState", `${callName} cannot send ${player.Name}, who has a game already.`);
		const record =
			seatUsers([userId], gameCode, undefined, callName) ??
			throwUsageError(
				"InvalidState",
				`${callName} found no free seat in game ${formatValue(gameCode)}. Pass a game from GetJoinableGames(). On a map with roles, call AddPlayerToGame first.`,
			);
		const info = { ...createPlayerInfo(userId, record, record.seats)!, teleported: false, party, teleportAfter };
		this.assignedInfo.set(player, info);
		this.clearedGameCodes.delete(userId);
		spawnDetached(() => this.sendToGame(player, info, record));
	}

	/**
	 * Returns the party with which a player queued. Yields.
	 * @param player The player.
	 * @returns The party's user ids, or nil for a player who queued alone.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * print(service:GetPlayerParty(player))
	 */
	GetPlayerParty(player: Player): number[] | undefined {
		return this.GetPlayerPartyId(checkUserId(player, "GetPlayerParty"));
	}

	/**
	 * Like `GetPlayerParty`, with user ids instead of players.
	 * @param userId The player's user id.
	 * @returns The party's user ids, or nil for a player who queued alone.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * print(service:GetPlayerPartyId(player.UserId))
	 */
	GetPlayerPartyId(userId: number): number[] | undefined {
		const player = Players.GetPlayerByUserId(checkUserId(userId, "GetPlayerPartyId"));
		const ticketUserIds = player
			? Matchmaking.getTicket(player)?.players.map((member) => member.UserId)
			: findWaitingParty(userId);
		const party = ticketUserIds ?? this.findPlayerInfo(userId)?.party ?? [];
		return party.size() > 1 ? [...party] : undefined;
	}

	/**
	 * Returns what `ApplyCustomTeleportData` returned for a player. Yields, and throws if it cannot be read.
	 * @param player The player.
	 * @returns The data, or nil.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * print(service:GetUserData(player))
	 */
	GetUserData(player: Player): unknown {
		return this.GetUserDataId(checkUserId(player, "GetUserData"));
	}

	/**
	 * Like `GetUserData`, with user ids instead of players.
	 * @param userId The player's user id.
	 * @returns The data, or nil.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * print(service:GetUserDataId(player.UserId))
	 */
	GetUserDataId(userId: number): unknown {
		const player = Players.GetPlayerByUserId(checkUserId(userId, "GetUserDataId"));
		const localData = player && this.hub.playerStates.get(player)?.userData;
		if (localData !== undefined) return localData;
		const match = (player && Matchmaking.getMatchOf(player)) ?? this.getCurrentGame();
		return match && readUserData(match.id, userId);
	}

	/**
	 * Holds a seat for a player for a minute, without teleporting them. Yields.
	 * @param player The player.
	 * @param gameCode The code of a joinable game.
	 * @param updateJoinable Ignored. A full game is never joinable.
	 * @param role The role, on a map with roles.
	 * @returns Whether the player has a seat.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * local listedGame = service:GetJoinableGames()[1]
	 * if listedGame then service:AddPlayerToGame(player, listedGame.key) end
	 */
	AddPlayerToGame(player: Player, gameCode: string, updateJoinable?: boolean, role?: string): boolean {
		return this.AddPlayersToGame([player], gameCode, updateJoinable, role);
	}

	/**
	 * Like `AddPlayerToGame`, with user ids instead of players.
	 * @param userId The player's user id.
	 * @param gameCode The code of a joinable game.
	 * @param updateJoinable Ignored. A full game is never joinable.
	 * @param role The role, on a map with roles.
	 * @returns Whether the player has a seat.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * local listedGame = service:GetJoinableGames()[1]
	 * if listedGame then service:AddPlayerToGameId(player.UserId, listedGame.key) end
	 */
	AddPlayerToGameId(userId: number, gameCode: string, updateJoinable?: boolean, role?: string): boolean {
		return this.AddPlayersToGameId([userId], gameCode, updateJoinable, role);
	}

	/**
	 * Holds seats for all of the players or none for a minute, without teleporting them. Yields.
	 * @param players An array of players.
	 * @param gameCode The code of a joinable game.
	 * @param updateJoinable Ignored. A full game is never joinable.
	 * @param role The role, on a map with roles.
	 * @returns Whether all of them have a seat.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * local listedGame = service:GetJoinableGames()[1]
	 * if listedGame then service:AddPlayersToGame({ player, otherPlayer }, listedGame.key) end
	 */
	AddPlayersToGame(players: Player[], gameCode: string, updateJoinable?: boolean, role?: string): boolean {
		const userIds = players.map((player) => checkUserId(player, "AddPlayerToGame"));
		return this.AddPlayersToGameId(userIds, gameCode, updateJoinable, role);
	}

	/**
	 * Like `AddPlayersToGame`, with user ids instead of players.
	 * @param userIds An array of user ids.
	 * @param gameCode The code of a joinable game.
	 * @param _updateJoinable Ignored. A full game is never joinable.
	 * @param role The role, on a map with roles.
	 * @returns Whether all of them have a seat.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * local listedGame = service:GetJoinableGames()[1]
	 * if listedGame then service:AddPlayersToGameId({ player.UserId, otherPlayer.UserId }, listedGame.key) end
	 */
	AddPlayersToGameId(userIds: number[], gameCode: string, _updateJoinable?: boolean, role?: string): boolean {
		const callName = "AddPlayerToGame";
		return (
			seatUsers(
				userIds.map((userId) => checkUserId(userId, callName)),
				gameCode,
				normalizeRole(role),
				callName,
			) !== undefined
		);
	}

	private findPlayerInfo(userId: number): PlayerInfo | undefined {
		const player = Players.GetPlayerByUserId(userId);
		const localInfo = player && (this.assignedInfo.get(player) ?? this.hub.playerStates.get(player)?.info);
		if (localInfo !== undefined) return localInfo;
		const match = (player && Matchmaking.getMatchOf(player)) ?? this.getCurrentGame();
		const hostedInfo = match && createPlayerInfo(userId, match, match.getSeats());
		if (hostedInfo !== undefined || player !== undefined) return hostedInfo;
		const record = listRecords("GetPlayerInfoId").find((storedGame) => hasSeat(storedGame, userId));
		return record && createPlayerInfo(userId, record, record.seats);
	}

	private sendToGame(player: Player, info: PlayerInfo, record: MatchRecord): void {
		task.wait(math.max(0, info.teleportAfter / 1000 - getServerTime()));
		if (this.assignedInfo.get(player) !== info) return;
		const gameData = describeRecord(record);
		const createUserData = this.ApplyCustomTeleportData;
		this.FoundGame.Fire(player.UserId, record.id, gameData);
		if (createUserData !== undefined) sendUserData(record.id, player, () => createUserData(player, gameData));
		info.teleported = true;
		const outcome = Teleports.send([player], { placeId: record.placeId, reservedServerId: record.id }).get(player)!;
		if (outcome.ok || outcome.reason === "Left") return;
		this.assignedInfo.delete(player);
		warn(formatFailure(`send ${player.Name} to the game that SetPlayerInfo assigned`, outcome));
	}
}
