// MatchmakingService's methods for games: the one that this server hosts, and those of other servers.
import { RunService } from "@rbxts/services";

import { formatValue, isFinite, throwInvalidArgument, throwUsageError } from "../../core/errors";
import { Match, Matchmaking } from "../../features/matchmaking";
import type { HostedMatch } from "../../features/matchmaking/internal";
import { describeRecord, listGames, readGame } from "./listings";
import { ServiceQueueing } from "./queueing";
import { parseMatchData, parseQueueName } from "./conversions";
import type { GameData, ListedGame, RunningGame } from "./types";
import { fetchUserData } from "./user-data";

type GameFilter = (gameData: RunningGame) => unknown;

function listFilteredGames(
	callName: string,
	maxCount: number,
	filter?: GameFilter,
	isJoinable?: boolean,
): ListedGame[] {
	if (!isFinite(maxCount) && maxCount !== math.huge)
		throwInvalidArgument(`The maximum game count of ${callName}`, "a number", maxCount);
	if (filter !== undefined && !typeIs(filter, "function"))
		throwInvalidArgument(`The filter of ${callName}`, "a function, or nil", filter);
	return listGames(
		callName,
		maxCount,
		(gameData) =>
			(isJoinable ?? gameData.joinable) === gameData.joinable && (filter === undefined || filter(gameData)),
	);
}

function toGameData(
	gameCode: string,
	{ queue, map, ratingType, data }: Pick<Match, "queue" | "map" | "ratingType" | "data">,
	state: Pick<GameData, "players" | "started" | "joinable">,
): GameData {
	return {
		gameCode,
		ratingType: parseQueueName(queue)?.ratingType ?? ratingType,
		map,
		...state,
		...parseMatchData(data).game,
	};
}

export abstract class ServiceGames extends ServiceQueueing {
	/** By game code. In Studio this server hosts every game. */
	protected readonly games = new Map<string, Match>();
	private latestGame?: Match;
	private isHosting = false;

	/**
	 * Sets whether this server hosts a game.
	 * @param isGameServer True starts admitting players to the game.
	 * @param updateJoinableOnLeave Whether the game becomes joinable when a player leaves. Defaults to false.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * service:SetIsGameServer(true)
	 */
	SetIsGameServer(isGameServer: boolean, updateJoinableOnLeave = false): void {
		this.IsGameServer = isGameServer;
		this.UpdateJoinableOnLeave = updateJoinableOnLeave;
		if (isGameServer) this.host();
	}

	/**
	 * Returns the code of this server's game. Yields until the game is loaded.
	 * @returns The code, or nil if this server has no game.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * print(service:GetCurrentGameCode())
	 */
	GetCurrentGameCode(): string | undefined {
		return this.getCurrentGame()?.id;
	}

	/**
	 * Returns a game's players and state, with the fields from `ApplyGeneralTeleportData`. Yields.
	 * @param gameCode The code of the game. Defaults to this server's game.
	 * @returns The game, or nil if it does not exist or was removed.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * local gameData = service:GetGameData()
	 * print(gameData and gameData.map)
	 */
	GetGameData(gameCode?: string): GameData | undefined {
		const code = typeIs(gameCode, "string") ? gameCode : undefined;
		const match = this.findGame(code);
		if (match !== undefined) {
			if (match.getState() === "Finished") return undefined;
			const players = match.getSeats().map((seat) => seat.userId);
			return toGameData(match.id, match, {
				players,
				started: match.getState() === "Started",
				joinable: match.isJoinable(),
			});
		}
		const record = code === undefined ? undefined : readGame(code, "GetGameData");
		if (record === undefined) return undefined;
		const players = record.seats.map((seat) => seat.userId).sort();
		return toGameData(record.id, record, {
			players,
			started: record.state === "Started",
			joinable: record.isJoinable,
		});
	}

	/**
	 * Returns a game in the format of the game lists. Yields.
	 * @param gameCode The code of the game. Defaults to this server's game.
	 * @returns The game, or nil if it does not exist or was removed.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * local runningGame = service:GetRunningGame()
	 * print(runningGame and runningGame.full)
	 */
	GetRunningGame(gameCode?: string): RunningGame | undefined {
		if (gameCode !== undefined && !typeIs(gameCode, "string"))
			throwInvalidArgument("The argument gameCode of GetRunningGame", "a string, or nil", gameCode);
		const match = this.findGame(gameCode) as HostedMatch | undefined;
		if (match !== undefined) {
			const { record, state, isJoinable } = match.attendance;
			return state === "Finished"
				? undefined
				: describeRecord({ ...record, state, isJoinable, seats: match.getSeats() });
		}
		const record = gameCode === undefined ? undefined : readGame(gameCode, "GetRunningGame");
		return record && describeRecord(record);
	}

	/**
	 * Lists the games of all servers. Yields, and throws if MemoryStore cannot be read.
	 * @returns The games, ordered by code.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * print(#service:GetAllRunningGames())
	 */
	GetAllRunningGames(): ListedGame[] {
		return listGames("GetAllRunningGames");
	}

	/**
	 * Like `GetAllRunningGames`, with a limit and a filter.
	 * @param maxCount The maximum number of games to return.
	 * @param filter Returns true for a game to include. Defaults to all games.
	 * @returns The games, ordered by code.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * print(#service:GetRunningGames(10, function(gameData) return gameData.started end))
	 */
	GetRunningGames(maxCount: number, filter?: GameFilter): ListedGame[] {
		return listFilteredGames("GetRunningGames", maxCount, filter);
	}

	/**
	 * Like `GetAllRunningGames`, for the joinable games.
	 * @returns The games, ordered by code.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * print(#service:GetJoinableGames())
	 */
	GetJoinableGames(): ListedGame[] {
		return listFilteredGames("GetJoinableGames", math.huge, undefined, true);
	}

	/**
	 * Like `GetAllRunningGames`, for the games that are not joinable.
	 * @returns The games, ordered by code.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * print(#service:GetNonJoinableGames())
	 */
	GetNonJoinableGames(): ListedGame[] {
		return listFilteredGames("GetNonJoinableGames", math.huge, undefined, false);
	}

	/**
	 * Like `GetJoinableGames`, with a limit and a filter.
	 * @param maxCount The maximum number of games to return.
	 * @param filter Returns true for a game to include. Defaults to all games.
	 * @returns The games, ordered by code.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * print(#service:GetJoinableGamesFiltered(10, function(gameData) return gameData.map == "Pit" end))
	 */
	GetJoinableGamesFiltered(maxCount: number, filter?: GameFilter): ListedGame[] {
		return listFilteredGames("GetJoinableGamesFiltered", maxCount, filter, true);
	}

	/**
	 * Like `GetNonJoinableGames`, with a limit and a filter.
	 * @param maxCount The maximum number of games to return.
	 * @param filter Returns true for a game to include. Defaults to all games.
	 * @returns The games, ordered by code.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * print(#service:GetNonJoinableGamesFiltered(10, function(gameData) return gameData.map == "Pit" end))
	 */
	GetNonJoinableGamesFiltered(maxCount: number, filter?: GameFilter): ListedGame[] {
		return listFilteredGames("GetNonJoinableGamesFiltered", maxCount, filter, false);
	}

	/**
	 * Starts this server's game. Throws if this server does not host it.
	 * @param gameCode The code of the game. Defaults to this server's game.
	 * @param joinable Whether the game still accepts players. Defaults to false.
	 * @returns False if the game has been removed.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * local gameCode = service:GetCurrentGameCode()
	 * if gameCode then service:StartGame(gameCode, true) end
	 */
	StartGame(gameCode?: string, joinable = false): boolean {
		const match = this.requireGame(gameCode, "StartGame");
		match.start({ joinable: joinable && this.RunningGamesJoinable });
		return this.SetJoinable(match.id, joinable);
	}

	/**
	 * Sets whether this server's game accepts players. Throws if this server does not host it.
	 * @param gameCode The code of the game. Defaults to this server's game.
	 * @param joinable True to accept players.
	 * @returns False if the game has been removed.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * local gameCode = service:GetCurrentGameCode()
	 * if gameCode then service:SetJoinable(gameCode, false) end
	 */
	SetJoinable(gameCode: string | undefined, joinable: boolean): boolean {
		const match = this.requireGame(gameCode, "SetJoinable");
		match.setJoinable(joinable && this.RunningGamesJoinable);
		return match.getState() !== "Finished";
	}

	/**
	 * Finishes this server's game. Throws for the code of another server's game.
	 * @param gameCode The code of the game. Defaults to this server's game.
	 * @returns False if this server has no game.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * print(service:RemoveGame())
	 */
	RemoveGame(gameCode?: string): boolean {
		const match = gameCode === undefined ? this.getCurrentGame() : this.requireGame(gameCode, "RemoveGame");
		match?.finish();
		return match !== undefined;
	}

	/**
	 * Frees a present player's seat in this server's game. Throws if this server does not host it.
	 * @param player The player.
	 * @param gameCode The code of the game. Defaults to this server's game.
	 * @param updateJoinable True makes the game joinable.
	 * @returns Always true.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * local gameCode = service:GetCurrentGameCode()
	 * if gameCode then service:RemovePlayerFromGame(player, gameCode) end
	 */
	RemovePlayerFromGame(player: Player, gameCode?: string, updateJoinable?: boolean): boolean {
		return this.RemovePlayersFromGame([player], gameCode, updateJoinable);
	}

	/**
	 * Like `RemovePlayerFromGame`, with user ids instead of players.
	 * @param userId The player's user id.
	 * @param gameCode The code of the game. Defaults to this server's game.
	 * @param updateJoinable True makes the game joinable.
	 * @returns False if the player is still in transit, and so keeps their seat.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * local gameCode = service:GetCurrentGameCode()
	 * if gameCode then service:RemovePlayerFromGameId(player.UserId, gameCode) end
	 */
	RemovePlayerFromGameId(userId: number, gameCode?: string, updateJoinable?: boolean): boolean {
		return this.RemovePlayersFromGameId([userId], gameCode, updateJoinable);
	}

	/**
	 * Frees the seats of present players in this server's game. Throws if this server does not host it.
	 * @param players An array of players.
	 * @param gameCode The code of the game. Defaults to this server's game.
	 * @param updateJoinable True makes the game joinable.
	 * @returns Always true.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * local gameCode = service:GetCurrentGameCode()
	 * if gameCode then service:RemovePlayersFromGame({ player, otherPlayer }, gameCode) end
	 */
	RemovePlayersFromGame(players: Player[], gameCode?: string, updateJoinable?: boolean): boolean {
		const match = this.requireGame(gameCode, "RemovePlayerFromGame");
		for (const player of players) match.removePlayer(player);
		if (updateJoinable === true) this.SetJoinable(match.id, true);
		return true;
	}

	/**
	 * Like `RemovePlayersFromGame`, with user ids instead of players.
	 * @param userIds An array of user ids.
	 * @param gameCode The code of the game. Defaults to this server's game.
	 * @param updateJoinable True makes the game joinable.
	 * @returns False if one of them is still in transit, and so keeps their seat.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * local gameCode = service:GetCurrentGameCode()
	 * if gameCode then service:RemovePlayersFromGameId({ player.UserId, otherPlayer.UserId }, gameCode) end
	 */
	RemovePlayersFromGameId(userIds: number[], gameCode?: string, updateJoinable?: boolean): boolean {
		const match = this.requireGame(gameCode, "RemovePlayerFromGameId");
		this.RemovePlayersFromGame(this.findPlayers(userIds, "RemovePlayerFromGameId"), match.id, updateJoinable);
		return match.getSeats().every((seat) => !userIds.includes(seat.userId));
	}

	/**
	 * Starts admitting this server's players to its game, if it has one. `SetIsGameServer(true)` calls it.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * service:host()
	 */
	host(): void {
		if (this.isHosting) return;
		this.isHosting = true;
		Matchmaking.hostMatch((match) => {
			this.games.set(match.id, match);
			this.latestGame = match;
			match.onPlayerLeft.Connect(() => this.UpdateJoinableOnLeave && this.SetJoinable(match.id, true));
			if (parseMatchData(match.data).users !== true) return;
			match.onPlayerArrived.Connect((player) => fetchUserData(match.id, player.UserId, true));
			for (const player of match.getPlayers()) fetchUserData(match.id, player.UserId, true);
		});
	}

	/** Yields until this server has loaded its game, if it has one. In Studio it returns the latest game. */
	protected getCurrentGame(): Match | undefined {
		this.host();
		const lookup = Matchmaking.getMatch();
		return lookup.ok ? lookup.match : this.latestGame;
	}

	private findGame(gameCode?: string): Match | undefined {
		if (gameCode === undefined) return this.getCurrentGame();
		if (gameCode === game.PrivateServerId || RunService.IsStudio()) this.getCurrentGame();
		return this.games.get(gameCode);
	}

	private requireGame(gameCode: string | undefined, callName: string): Match {
		return (
			this.findGame(gameCode) ??
			throwUsageError(
				"NotFound",
				`${callName}: this server does not host the game ${formatValue(gameCode)}. Call it on the game's own server, with the gameCode from GetGameData().`,
			)
		);
	}
}
