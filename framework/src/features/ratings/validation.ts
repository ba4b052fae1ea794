// Validates the arguments of the Ratings API.
import { t } from "@rbxts/t";

import { formatValue, isFinite, throwInvalidArgument, throwUsageError } from "../../core/errors";
import { normalizeKeys } from "../../core/options";
import { coerceNumber } from "../../core/parsing";
import type { Rating } from "./plackett-luce";
import type { StoredResult } from "./server/stores";

/** The argument of `Ratings.record`. */
export interface MatchResult {
	/** At most 50 bytes. Results with the same id and rating type are counted only once. */
	matchId: string;
	/** The name of the ladder, at most 30 bytes. Defaults to "default". */
	ratingType?: string;
	/** Two or more teams, each an array of Players or user ids. The players need not be on this server. */
	teams: ReadonlyArray<ReadonlyArray<Player | number>>;
	/** One number for each team. 1 is first, and equal numbers are a tie. */
	placements: readonly number[];
}

const MAX_MATCH_ID_BYTES = 50;
const MAX_RATING_TYPE_BYTES = 30;
const MAX_PLAYER_COUNT = 200;

const isArray = t.array(t.any);

function checkName(value: unknown, maxBytes: number, label: string): string {
	if (typeIs(value, "string") && value !== "" && value.size() <= maxBytes && typeIs(utf8.len(value)[0], "number"))
		return value;
	return throwInvalidArgument(label, `a string of 1 to ${maxBytes} bytes`, value);
}

export function checkRatingType(value: unknown, callName: string): string {
	return checkName(value ?? "default", MAX_RATING_TYPE_BYTES, `The rating type for ${callName}`);
}

export function checkUserId(user: unknown, callName: string): number {
	if (typeIs(user, "Instance") && user.IsA("Player")) return user.UserId;
	const userId = coerceNumber(user);
	if (isFinite(userId) && userId % 1 === 0 && math.abs(userId) <= 2 ** 53) return userId;
	return throwInvalidArgument(`A player for ${callName}`, "a Player or a user id", user);
}

export function checkRating(value: unknown, callName: string): Rating {
	if (!typeIs(value, "table"))
		throwInvalidArgument(`A rating for ${callName}`, "a table such as { mu = 25, sigma = 25 / 3 }", value);
	const { mu, sigma } = value as Partial<Rating>;
	if (isFinite(mu) && isFinite(sigma) && sigma >= 0) return { mu, sigma };
	return throwUsageError(
		"InvalidArgument",
		`A rating for ${callName}: expected two finite numbers with sigma 0 or more, got mu ${formatValue(mu)} and sigma ${formatValue(sigma)}.`,
	);
}

/** Validates `teams` and `placements`. Returns the teams with each member mapped by `checkMember`. */
export function checkTeams<T extends defined>(
	teams: unknown,
	placements: unknown,
	callName: string,
	checkMember: (member: unknown, callName: string) => T,
): T[][] {
	if (!isArray(teams) || teams.isEmpty())
		throwInvalidArgument(`The teams for ${callName}`, "an array of teams, each an array of members", teams);
	if (!isArray(placements) || placements.size() !== teams.size() || !placements.every(isFinite))
		throwInvalidArgument(
			`The placements for ${callName}`,
			`an array of ${teams.size()} placements, one number for each team (1 is first)`,
			placements,
		);
	return teams.map((team, index) => {
		if (!isArray(team) || team.isEmpty())
			throwInvalidArgument(`Team ${index + 1} for ${callName}`, "an array of one or more members", team);
		return team.map((member) => checkMember(member, callName));
	});
}

export function checkResult(input: MatchResult): StoredResult {
	const callName = "Ratings.record";
	if (!typeIs(input, "table"))
		throwInvalidArgument(`The result for ${callName}`, "a table with matchId, teams and placements", input);
	const result = normalizeKeys(input, ["matchId", "ratingType", "teams", "placements"], callName);
	const teams = checkTeams(result.teams, result.placements, callName, checkUserId);
	if (teams.size() < 2) throwUsageError("InvalidArgument", `${callName}: expected two or more teams, got one.`);
	const seenUserIds = new Set<number>();
	for (const team of teams) {
		for (const userId of team) {
			if (seenUserIds.has(userId))
				throwUsageError("InvalidArgument", `${callName} got user ${userId} twice. List each player once.`);
			seenUserIds.add(userId);
		}
	}
	if (seenUserIds.size() > MAX_PLAYER_COUNT)
		throwUsageError(
			"LimitExceeded",
			`${callName}: expected at most ${MAX_PLAYER_COUNT} players, got ${seenUserIds.size()}.`,
		);
	return {
		matchId: checkName(result.matchId, MAX_MATCH_ID_BYTES, `The matchId for ${callName}`),
		ratingType: checkRatingType(result.ratingType, callName),
		teams,
		placements: [...result.placements],
	};
}
