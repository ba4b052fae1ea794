// A reward that each player collects once per session, until they request a reset.
import { Pads } from "@rbxts/showrunner";

import { HAS_STAR_ATTRIBUTE } from "../../shared/attributes";
import { handleRequest } from "../../shared/remotes";
import { forEachPlayer, setLeaderstat } from "../players";
import { attractions } from "./attractions";

function setStar(player: Player, hasStar: boolean): void {
	player.SetAttribute(HAS_STAR_ATTRIBUTE, hasStar);
	setLeaderstat(player, "Stars", hasStar ? 1 : 0);
}

forEachPlayer((player) => setStar(player, false));
Pads.onTouch(attractions.Star, (player) => setStar(player, true));
handleRequest("ResetStar", (player) => setStar(player, false));
