// The public API of Ratings: the rating update, and each player's stored rating for each rating type.
import { RunService } from "@rbxts/services";

import { rejectColonCall, requireServerCall } from "../../core/errors";
import { lazyImport, createLazySignal } from "../../core/lazy";
import type { Outcome } from "../../core/outcome";
import type { ReadonlySignal } from "../../core/signal";
import type { StoreRefusal } from "../../cloud/store";
import { checkTeams, checkRating, checkRatingType, checkResult, checkUserId, MatchResult } from "./validation";
import { INITIAL_RATING, Rating, updateRatings } from "./plackett-luce";
import type { RecordRefusal } from "./server/record";

export type { Rating, MatchResult as RatedResult, RecordRefusal };

const importServerModule = lazyImport(() => import("./server"));

/** Any use of stored ratings also starts the recovery of results that other servers left unfinished. */
function getServerModule(): ReturnType<typeof importServerModule> {
	if (RunService.IsServer()) importServerModule().startOrphanRecovery();
	return importServerModule();
}

/** OpenSkill ratings (Plackett-Luce), for any number of teams of any size. */
export const Ratings = {
	/**
	 * Both sides. Returns the rating of a new player. Does not yield.
	 * @returns `{ mu = 25, sigma = 25 / 3 }`.
	 * @example
	 * print(Showrunner.Ratings.initial().mu)
	 */
	initial: (): Rating => ({ ...INITIAL_RATING }),

	/**
	 * Both sides. Computes the ratings after a game, without storing them. Does not yield.
	 * @param teams An array of teams, each an array of ratings.
	 * @param placements One number for each team. 1 is first, and equal numbers are a tie.
	 * @returns The new ratings, in the shape of `teams`.
	 * @example
	 * local Ratings = Showrunner.Ratings
	 * local teams = Ratings.rate({ { Ratings.initial() }, { Ratings.initial() } }, { 1, 2 })
	 * print(teams[1][1].mu, teams[2][1].mu)
	 */
	rate: (teams: ReadonlyArray<readonly Rating[]>, placements: readonly number[]): Rating[][] => {
		rejectColonCall(teams, Ratings, "Ratings.rate");
		return updateRatings(checkTeams(teams, placements, "Ratings.rate", checkRating), placements);
	},

	/**
	 * Both sides. Converts a rating to a conservative skill estimate, for leaderboards. Does not yield.
	 * @param rating The rating to convert.
	 * @returns `mu - 3 * sigma`, which is 0 for a new player.
	 * @example
	 * print(Showrunner.Ratings.ordinal({ mu = 30, sigma = 4 }))
	 */
	ordinal: (rating: Rating): number => {
		rejectColonCall(rating, Ratings, "Ratings.ordinal");
		const { mu, sigma } = checkRating(rating, "Ratings.ordinal");
		return mu - 3 * sigma;
	},

	/**
	 * Server. Reads a player's stored rating. Yields.
	 * @param player A Player or a user id.
	 * @param ratingType The name of the ladder. Defaults to "default".
	 * @returns The `rating` and the number of `games`. A failed read returns a failure reason, never the initial rating.
	 * @example
	 * local outcome = Showrunner.Ratings.get(player, "duel")
	 * if outcome.ok then
	 *   print(outcome.rating.mu, outcome.games)
	 * end
	 */
	get: (
		player: Player | number,
		ratingType?: string,
	): Outcome<
		StoreRefusal,
		{
			/** The stored rating, or the initial rating for a player who has none. */
			rating: Rating;
			/** The number of recorded matches. */
			games: number;
		}
	> => {
		const callName = "Ratings.get";
		requireServerCall(player, Ratings, callName);
		const outcome = getServerModule().readPlayerRecord(
			checkUserId(player, callName),
			checkRatingType(ratingType, callName),
		);
		if (!outcome.ok) return outcome;
		const { mu, sigma, games } = outcome.value;
		return { ok: true, rating: { mu, sigma }, games };
	},

	/**
	 * Server. Applies a match result to its players' stored ratings, exactly once for each `matchId`. Yields for up to 25 s.
	 * @param result The match's id, teams and placements.
	 * @returns `{ ok = true }` once every rating is stored, or a reason. With "Pending" the result is accepted, and is counted later.
	 * @example
	 * local teams = { { player }, { otherPlayer } }
	 * local outcome = Showrunner.Ratings.record({ matchId = "final", teams = teams, placements = { 1, 2 } })
	 * print(outcome.ok, outcome.reason)
	 */
	record: (result: MatchResult): Outcome<RecordRefusal> => {
		requireServerCall(result, Ratings, "Ratings.record");
		return getServerModule().recordResult(checkResult(result));
	},

	/**
	 * Server. Fires on the server that stored a player's new rating.
	 * @param userId The player's user id.
	 * @param rating The new rating.
	 * @param ratingType The name of the ladder.
	 * @example
	 * Showrunner.Ratings.onChanged:Connect(function(userId, rating, ratingType)
	 *   print(userId, rating.mu, ratingType)
	 * end)
	 */
	onChanged: createLazySignal(() => getServerModule().ratingChanged) as ReadonlySignal<
		[userId: number, rating: Rating, ratingType: string]
	>,
};
