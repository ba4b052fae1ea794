// MatchmakingService's settings. They are fields, as in the original, and are read each time a player queues.
import { checkSeconds, isFinite, throwInvalidArgument } from "../../core/errors";
import { coerceNumber } from "../../core/parsing";
import type { RoleRange, RunningGame, ServiceOptions } from "./types";

export const MAX_FOUND_GAME_DELAY_SECONDS = 180;
const DEFAULT_RANGE = new NumberRange(6, 10);

function checkNonNegative(value: unknown, callName: string): number {
	return isFinite(value) && value >= 0
		? value
		: throwInvalidArgument(`The argument of ${callName}`, "a number, 0 or more", value);
}

function isRoleRange(value: unknown): boolean {
	if (!typeIs(value, "table") && !typeIs(value, "NumberRange")) return false;
	const { Min, Max } = value as RoleRange;
	return isFinite(Min) && isFinite(Max) && Min % 1 === 0 && Max % 1 === 0 && Min >= 0 && Max >= math.max(1, Min);
}

export abstract class ServiceSettings {
	/** The place id of each map, from `AddGamePlace`. */
	readonly GamePlaceIds = new Map<string, number>();
	/** The player range or the role ranges of each map. A map's range defaults to 6 to 10 players. */
	readonly PlayerRanges = new Map<string, NumberRange | Record<string, RoleRange>>();
	/** Whether this server hosts a game. Defaults to false. */
	IsGameServer = false;
	/** Whether the game becomes joinable when a player leaves. Defaults to false. */
	UpdateJoinableOnLeave = false;
	/** Seconds for which a game that has its minimum waits for more players. Defaults to 0. */
	MatchmakingInterval = 0;
	/** The maximum skill difference within a party. Defaults to 50. */
	MaxPartySkillGap = 50;
	/** Seconds in which the skill window grows by 10. Defaults to 10. */
	SecondsPerExpansion = 10;
	/** Seconds between `FoundGame` and the teleport. Defaults to 0. */
	FoundGameDelay = 0;
	/** Whether games accept players into free seats. Defaults to true. */
	RunningGamesJoinable = true;
	/** The `mu` of a new player. Defaults to 25. */
	StartingMean?: number;
	/** The `sigma` of a new player. Defaults to a third of the starting mean. */
	StartingStandardDeviation?: number;
	/** Runs on the player's hub when they have a game. `GetUserData` returns its result. Defaults to none. */
	ApplyCustomTeleportData?: (player: Player, gameData: RunningGame) => unknown;
	/** Runs on the hub that creates the game. `GetGameData` includes the fields of its result. Defaults to none. */
	ApplyGeneralTeleportData?: (gameData: RunningGame) => object | undefined;

	constructor(
		/** The options of the first `GetSingleton`. */
		readonly Options: ServiceOptions,
	) {}

	/**
	 * Sets the place in which a map is played.
	 * @param map The name of the map.
	 * @param placeId The id of a place in this experience.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * service:AddGamePlace("Pit", 2)
	 */
	AddGamePlace(map: string, placeId: number): void {
		placeId = coerceNumber(placeId);
		if (!typeIs(map, "string")) throwInvalidArgument("The argument map of AddGamePlace", "a map name", map);
		if (!isFinite(placeId)) throwInvalidArgument("The argument placeId of AddGamePlace", "a place id", placeId);
		this.GamePlaceIds.set(map, placeId);
		if (!this.PlayerRanges.has(map)) this.PlayerRanges.set(map, DEFAULT_RANGE);
		this.redefineQueues(map);
	}

	/**
	 * Sets the minimum and maximum number of players in a game of a map.
	 * @param map The name of the map.
	 * @param range The player counts.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * service:SetPlayerRange("Pit", NumberRange.new(2, 4))
	 */
	SetPlayerRange(map: string, range: NumberRange): void {
		if (!typeIs(map, "string")) throwInvalidArgument("The argument map of SetPlayerRange", "a map name", map);
		if (!typeIs(range, "NumberRange"))
			throwInvalidArgument("The argument range of SetPlayerRange", "a NumberRange", range);
		this.PlayerRanges.set(map, range);
		this.redefineQueues(map);
	}

	/**
	 * Sets the roles of a map, instead of a player range.
	 * @param map The name of the map.
	 * @param roles The minimum and maximum number of players of each role.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * service:SetMapRoles("Pit", { Hunter = { Min = 1, Max = 1 }, Prey = { Min = 2, Max = 3 } })
	 */
	SetMapRoles(map: string, roles: Record<string, RoleRange>): void {
		const entries = typeIs(roles, "table") ? [...(roles as unknown as Map<unknown, unknown>)] : [];
		const areRangesValid = entries.every(([role, range]) => typeIs(role, "string") && isRoleRange(range));
		if (!typeIs(map, "string")) throwInvalidArgument("The argument map of SetMapRoles", "a map name", map);
		if (entries.isEmpty() || !areRangesValid)
			throwInvalidArgument(
				"The argument roles of SetMapRoles",
				"integer ranges by role, such as { Hunter = { Min = 1, Max = 2 } }",
				roles,
			);
		this.PlayerRanges.set(map, roles);
		this.redefineQueues(map);
	}

	/**
	 * Sets how long a game that has its minimum waits for more players.
	 * @param seconds 0 or more.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * service:SetMatchmakingInterval(3)
	 */
	SetMatchmakingInterval(seconds: number): void {
		this.MatchmakingInterval = checkSeconds(seconds, "The argument of SetMatchmakingInterval");
		this.redefineQueues();
	}

	/**
	 * Sets the maximum skill difference within a party.
	 * @param gap 0 or more, or `math.huge`.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * service:SetMaxPartySkillGap(20)
	 */
	SetMaxPartySkillGap(gap: number): void {
		this.MaxPartySkillGap = gap === math.huge ? gap : checkNonNegative(gap, "SetMaxPartySkillGap");
		this.redefineQueues();
	}

	/**
	 * Sets the time in which the skill window grows by 10.
	 * @param seconds 0 or more.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * service:SetSecondsBetweenExpansion(5)
	 */
	SetSecondsBetweenExpansion(seconds: number): void {
		this.SecondsPerExpansion = checkSeconds(seconds, "The argument of SetSecondsBetweenExpansion");
		this.redefineQueues();
	}

	/**
	 * Sets the delay between `FoundGame` and the teleport.
	 * @param seconds From 0 to 180.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * service:SetFoundGameDelay(5)
	 */
	SetFoundGameDelay(seconds: number): void {
		const delay = checkSeconds(seconds, "The argument of SetFoundGameDelay");
		if (delay > MAX_FOUND_GAME_DELAY_SECONDS)
			throwInvalidArgument(
				"The argument of SetFoundGameDelay",
				`at most ${MAX_FOUND_GAME_DELAY_SECONDS} seconds, because seats are not held longer`,
				delay,
			);
		this.FoundGameDelay = delay;
		this.redefineQueues();
	}

	/**
	 * Sets whether games accept players into free seats.
	 * @param isJoinable False disables backfill.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * service:SetRunningGamesJoinable(false)
	 */
	SetRunningGamesJoinable(isJoinable: boolean): void {
		if (!typeIs(isJoinable, "boolean"))
			throwInvalidArgument("The argument of SetRunningGamesJoinable", "true or false", isJoinable);
		this.RunningGamesJoinable = isJoinable;
		this.redefineQueues();
	}

	/**
	 * Sets the `mu` of a new player.
	 * @param mean A finite number.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * service:SetStartingMean(30)
	 */
	SetStartingMean(mean: number): void {
		this.StartingMean = isFinite(mean)
			? mean
			: throwInvalidArgument("The argument of SetStartingMean", "a number", mean);
	}

	/**
	 * Sets the `sigma` of a new player.
	 * @param deviation A number above 0.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * service:SetStartingStandardDeviation(5)
	 */
	SetStartingStandardDeviation(deviation: number): void {
		if (!isFinite(deviation) || deviation <= 0)
			throwInvalidArgument("The argument of SetStartingStandardDeviation", "a number above 0", deviation);
		this.StartingStandardDeviation = deviation;
	}

	/** Applies the current settings to the queues of `map`, or of all maps. */
	protected abstract redefineQueues(map?: string): void;
}

export function hasRatings({ Options }: ServiceSettings): boolean {
	return Options.DisableRatingSystem !== true;
}

/** Returns the player range of a whole game, and the ranges of its roles if the map has any. */
export function getPlayerRange(
	{ PlayerRanges }: ServiceSettings,
	map: string,
): RoleRange & { roles?: Map<string, RoleRange> } {
	const range = PlayerRanges.get(map) ?? DEFAULT_RANGE;
	if (typeIs(range, "NumberRange")) return { Min: range.Min, Max: range.Max };
	const total = { Min: 0, Max: 0, roles: range as unknown as Map<string, RoleRange> };
	for (const [, { Min, Max }] of total.roles) {
		total.Min += Min;
		total.Max += Max;
	}
	return { ...total, Min: math.max(1, total.Min) };
}
