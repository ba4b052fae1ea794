// MatchmakingService's methods for ratings.
import { HttpService } from "@rbxts/services";

import { forEachConcurrently } from "../../async/parallel";
import { throwInvalidArgument } from "../../core/errors";
import type { Outcome } from "../../core/outcome";
import { STORE_CALL_TIMEOUT_SECONDS } from "../../features/matchmaking/internal";
import { Rating, Ratings } from "../../features/ratings";
import {
	checkRating,
	checkRatingType,
	checkResult,
	checkUserId,
	NEW_PLAYER_RECORD,
	getPlayerKey,
	PlayerRecord,
	ratingChanged,
	getRatingStores,
} from "../../features/ratings/internal";
import { hasRatings, ServiceSettings } from "./settings";
import { throwStoreError } from "./store-error";

export type User = Player | number;

const RATING_BUCKET_SIZE = 10;

export function roundRating(ordinal: number): number {
	// Adding 0 turns -0, whose string form is "-0", into 0.
	return math.round(ordinal / RATING_BUCKET_SIZE) * RATING_BUCKET_SIZE + 0;
}

function updateRating(
	userId: number,
	ratingType: string,
	transform: (record?: PlayerRecord) => PlayerRecord | undefined,
): Outcome<string, { rating: Rating }> {
	const userIds = userId > 0 ? [userId] : [];
	const outcome = getRatingStores(ratingType).players.update(getPlayerKey(userId), transform, { userIds });
	return outcome.ok ? { ok: true, rating: { mu: outcome.value!.mu, sigma: outcome.value!.sigma } } : outcome;
}

function hasCustomStartingRating({ StartingMean, StartingStandardDeviation }: ServiceSettings): boolean {
	return (StartingMean ?? StartingStandardDeviation) !== undefined;
}

/** Stores the game's custom starting rating on the first read, because `Ratings` has a fixed one. */
export function readRating(
	settings: ServiceSettings,
	userId: number,
	ratingType: string,
): Outcome<string, { rating: Rating }> {
	const read = Ratings.get(userId, ratingType);
	if (!read.ok || read.games > 0 || !hasCustomStartingRating(settings)) return read;
	const mu = settings.StartingMean ?? NEW_PLAYER_RECORD.mu;
	const sigma = settings.StartingStandardDeviation ?? (mu > 0 ? mu / 3 : NEW_PLAYER_RECORD.sigma);
	return updateRating(userId, ratingType, (record) =>
		record === undefined ? { ...NEW_PLAYER_RECORD, mu, sigma } : undefined,
	);
}

/** The original's example script adds players twice if they arrive together. Malformed input is left for `checkResult` to reject. */
function removeDuplicatePlayers(teams: User[][]): User[][] {
	if (!typeIs(teams, "table")) return teams;
	return teams.map((team) =>
		typeIs(team, "table") ? team.filter((player, index) => team.indexOf(player) === index) : team,
	);
}

export abstract class ServiceRatings extends ServiceSettings {
	/**
	 * Converts a rating to one number, as `Ratings.ordinal` does.
	 * @param rating The rating to convert.
	 * @returns `mu - 3 * sigma`.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * print(service:ToRatingNumber({ mu = 30, sigma = 5 }))
	 */
	ToRatingNumber(rating: Rating): number {
		return Ratings.ordinal(rating);
	}

	/**
	 * Returns a player's stored rating. Yields, and throws if it cannot be read.
	 * @param player The player.
	 * @param ratingType The name of the rating, such as "ranked".
	 * @returns The rating, or nil if ratings are disabled.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * print(service:GetPlayerRating(player, "ranked").mu)
	 */
	GetPlayerRating(player: Player, ratingType: string): Rating | undefined {
		return this.GetPlayerRatingId(checkUserId(player, "GetPlayerRating"), ratingType);
	}

	/**
	 * Like `GetPlayerRating`, with user ids instead of players.
	 * @param userId The player's user id.
	 * @param ratingType The name of the rating, such as "ranked".
	 * @returns The rating, or nil if ratings are disabled.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * print(service:GetPlayerRatingId(player.UserId, "ranked").mu)
	 */
	GetPlayerRatingId(userId: number, ratingType: string): Rating | undefined {
		if (!hasRatings(this)) return undefined;
		const callName = "GetPlayerRating";
		const read = readRating(this, checkUserId(userId, callName), checkRatingType(ratingType, callName));
		return read.ok ? read.rating : throwStoreError(callName, `read the rating of user ${userId}`, read.message);
	}

	/**
	 * Overwrites a player's stored rating, unless ratings are disabled. Yields, and throws if it cannot be stored.
	 * @param player The player.
	 * @param ratingType The name of the rating, such as "ranked".
	 * @param rating The new rating. Its `sigma` must be above 0.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * service:SetPlayerRating(player, "ranked", { mu = 30, sigma = 5 })
	 */
	SetPlayerRating(player: Player, ratingType: string, rating: Rating): void {
		this.SetPlayerRatingId(checkUserId(player, "SetPlayerRating"), ratingType, rating);
	}

	/**
	 * Like `SetPlayerRating`, with user ids instead of players.
	 * @param userId The player's user id.
	 * @param ratingType The name of the rating, such as "ranked".
	 * @param rating The new rating. Its `sigma` must be above 0.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * service:SetPlayerRatingId(player.UserId, "ranked", { mu = 30, sigma = 5 })
	 */
	SetPlayerRatingId(userId: number, ratingType: string, rating: Rating): void {
		if (!hasRatings(this)) return;
		const callName = "SetPlayerRating";
		const [id, checkedRatingType, { mu, sigma }] = [
			checkUserId(userId, callName),
			checkRatingType(ratingType, callName),
			checkRating(rating, callName),
		];
		if (sigma === 0)
			throwInvalidArgument(`The sigma of ${callName}`, "a number above 0, which a game can change", sigma);
		const outcome = updateRating(id, checkedRatingType, (record) => ({
			...(record ?? NEW_PLAYER_RECORD),
			mu,
			sigma,
		}));
		if (!outcome.ok) throwStoreError(callName, `store the rating of user ${id}`, outcome.message);
		ratingChanged.Fire(id, { mu, sigma }, checkedRatingType);
	}

	/**
	 * Rates one result. Each call counts as a separate game, so a server can rate several rounds. Yields.
	 * @param ratingType The name of the rating, such as "ranked".
	 * @param placements One for each team. 1 is first, and equal numbers are a tie.
	 * @param teams An array of members for each team.
	 * @returns Whether the result was counted, or stored to be counted later.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * service:UpdateRatings("ranked", { 1, 2 }, { { player }, { otherPlayer } })
	 */
	UpdateRatings(ratingType: string, placements: number[], teams: Player[][]): boolean {
		return this.recordResult(ratingType, placements, teams);
	}

	/**
	 * Like `UpdateRatings`, with user ids instead of players.
	 * @param ratingType The name of the rating, such as "ranked".
	 * @param placements One for each team. 1 is first, and equal numbers are a tie.
	 * @param teams An array of members for each team.
	 * @returns Whether the result was counted, or stored to be counted later.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton()
	 * service:UpdateRatingsId("ranked", { 1, 2 }, { { player.UserId }, { otherPlayer.UserId } })
	 */
	UpdateRatingsId(ratingType: string, placements: number[], teams: number[][]): boolean {
		return this.recordResult(ratingType, placements, teams);
	}

	private recordResult(ratingType: string, placements: number[], teams: User[][]): boolean {
		if (!hasRatings(this)) return false;
		const matchId = HttpService.GenerateGUID(false);
		const result = checkResult({ matchId, ratingType, teams: removeDuplicatePlayers(teams), placements });
		if (hasCustomStartingRating(this))
			forEachConcurrently(STORE_CALL_TIMEOUT_SECONDS, result.teams, (team) =>
				forEachConcurrently(STORE_CALL_TIMEOUT_SECONDS, team, (id) => readRating(this, id, result.ratingType)),
			);
		const outcome = Ratings.record(result);
		// Each call has a new match id, so a caller that repeated an accepted result would count it twice.
		return outcome.ok || outcome.reason === "Pending";
	}
}
