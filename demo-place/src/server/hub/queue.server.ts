// One queue for all hubs. A full match starts immediately; after the countdown, a match starts with even one player.
import { RunService } from "@rbxts/services";
import { Matchmaking } from "@rbxts/showrunner";

import { QUEUE_NAME, RATING_TYPE } from "../../shared/settings";
import { getRole } from "../role";

Matchmaking.defineQueue(QUEUE_NAME, {
	maxPlayers: 8,
	minPlayers: 1,
	countdown: RunService.IsStudio() ? 5 : 20,
	rejoinTime: 120,
	ratingType: RATING_TYPE,
	clientsMayJoin: () => getRole() === "Hub",
});
