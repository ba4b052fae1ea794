// Returns players to a hub after a show.
import { Players, RunService } from "@rbxts/services";
import { Sequencer, Teleports } from "@rbxts/showrunner";

import { setRole } from "../role";
import { removeTeams } from "./contest";

const RETRY_INTERVAL_SECONDS = 5;

/** In Studio, Showrunner keeps players on one server, so it becomes the hub again. */
function becomeHub(): void {
	Sequencer.unloadScene();
	removeTeams();
	setRole("Hub");
	for (const player of Players.GetPlayers()) task.spawn(() => player.LoadCharacterAsync());
}

/** Teleports all players in one call, which keeps parties together. Retries until Roblox closes the empty server. */
export function returnPlayersToHub(): void {
	if (RunService.IsStudio()) return becomeHub();
	while (true) {
		const players = Players.GetPlayers();
		if (!players.isEmpty()) Teleports.send(players);
		task.wait(RETRY_INTERVAL_SECONDS);
	}
}
