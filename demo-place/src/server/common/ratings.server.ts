// Displays each player's rating. show/contest.ts records the results that change it.
import { Players } from "@rbxts/services";
import { Rating, Ratings } from "@rbxts/showrunner";

import { RATING_ATTRIBUTE } from "../../shared/attributes";
import { RATING_TYPE } from "../../shared/settings";
import { forEachPlayer, setLeaderstat } from "../players";

/** A new player has a `mu` of 25, which is displayed as 1000 points. */
const POINTS_PER_MU = 40;

function showRating(player: Player, { mu }: Rating): void {
	const points = math.round(mu * POINTS_PER_MU);
	player.SetAttribute(RATING_ATTRIBUTE, points);
	setLeaderstat(player, "Rating", points);
}

forEachPlayer((player) => {
	const outcome = Ratings.get(player, RATING_TYPE);
	if (outcome.ok) showRating(player, outcome.rating);
});

Ratings.onChanged.Connect((userId, rating) => {
	const player = Players.GetPlayerByUserId(userId);
	if (player !== undefined) showRating(player, rating);
});
