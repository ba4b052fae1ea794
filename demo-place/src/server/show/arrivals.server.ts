// Starts a show for players who arrive from the queue, the show pad or the gate.
import { Matchmaking, PadArrival, Teleports } from "@rbxts/showrunner";

import { getRole } from "../role";
import { returnPlayersToHub } from "./return-to-hub";
import { saveShowKind, loadShowKind, ShowKind } from "./restarts";
import { playShow } from "./play-show";

Matchmaking.hostMatch((match) => {
	// This happens only in Studio, where all players are already in the running show.
	if (getRole() === "Show") return match.finish();
	// After `start`, no new player is admitted. Matched players who arrive late keep their seats and join in progress.
	match.start();
	playShow("Private");
	match.finish();
	returnPlayersToHub();
});

function hostShow(kind: ShowKind | undefined): void {
	if (kind === undefined || getRole() === "Show") return;
	saveShowKind(kind);
	playShow(kind);
	returnPlayersToHub();
}

Teleports.onArrived.Connect((_, data) => {
	const pad = typeIs(data, "table") ? (data as Partial<PadArrival>).pad : undefined;
	if (pad !== undefined) hostShow(pad === "Gate" ? "Headline" : "Private");
});

if (getRole() === "Foyer") hostShow(loadShowKind());
