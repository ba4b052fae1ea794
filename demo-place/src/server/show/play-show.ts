// Runs one show, from the first arrival to the result.
import { HttpService, Players } from "@rbxts/services";
import { Places, Sequencer, Show } from "@rbxts/showrunner";

import { HEADLINE_SCHEDULE, HEADLINE_CHANNEL, SCENES } from "../../shared/settings";
import { setRole } from "../role";
import { enableStaffDirection } from "../staff";
import { startTeams, recordContestResult } from "./contest";
import type { ShowKind } from "./restarts";

/** Time for the other players to arrive, and for a new server to receive the directors' state. */
const START_DELAY_SECONDS = 8;
const RESULT_DISPLAY_SECONDS = 6;

// The console replaces the seek bar, which would seek this server's scene but not the show's schedule.
Sequencer.setSeekBarEnabled(false);

function waitWhileInPhase(phase: "Waiting" | "Playing", timeoutSeconds = math.huge): void {
	let elapsedSeconds = 0;
	while (Show.getStatus()?.phase === phase && elapsedSeconds < timeoutSeconds) elapsedSeconds += task.wait(0.25);
}

/** Yields until the show ends. The headline show is synchronized across servers; a private show has its own clock. */
export function playShow(kind: ShowKind): void {
	const showId = HttpService.GenerateGUID(false);
	setRole("Show");
	// In Studio the plots are also on this server.
	for (const player of Players.GetPlayers()) if (Places.getCurrent(player)) Places.returnToLobby(player);
	startTeams();

	if (kind === "Headline") {
		enableStaffDirection(HEADLINE_CHANNEL, "Headline show");
		Show.schedule(HEADLINE_SCHEDULE);
		waitWhileInPhase("Waiting", START_DELAY_SECONDS);
	} else {
		// With a unique channel, staff on this server direct only this show.
		enableStaffDirection(showId, "Private show");
		Show.schedule({ scenes: SCENES, startsAt: os.time() + START_DELAY_SECONDS });
		waitWhileInPhase("Waiting");
	}
	waitWhileInPhase("Playing");

	recordContestResult(showId);
	task.wait(RESULT_DISPLAY_SECONDS);
	Show.cancel();
}
