// Runs the callbacks of `hostMatch`, and ends a match that an error has left without one.
import { RunService } from "@rbxts/services";

import { addTraceback, logError } from "../../../../core/logger";
import { spawnDetached } from "../../../../core/spawn-detached";
import { Teleports } from "../../../teleports";
import type { Match } from "../../types";
import { findTicket } from "../hub/ticket";
import type { HostedMatch } from "./hosted-match";
import { sendToHub, startEviction } from "./send-to-hub";

/** Yields. */
function abortMatch(match: HostedMatch): void {
	match.setJoinable(false);
	// Tickets in transit to a finished match are requeued, so an error in every match would teleport them endlessly.
	if (match.getState() !== "Finished") match.waitForPlayers();
	if (match.runningCallbackCount > 0) return;
	match.finish();
	if (RunService.IsStudio()) return;
	const { hubPlaceId } = match.attendance.record;
	const players = match.getPlayers().filter((player) => !Teleports.isTeleporting(player) && !findTicket(player));
	startEviction(players, "MatchOver", (remainingPlayers) => sendToHub(remainingPlayers, hubPlaceId, "MatchOver"));
}

/** Yields until `callback` returns or throws. */
export function runHostCallback(callback: (match: Match) => void, match: HostedMatch): void {
	match.runningCallbackCount++;
	const [succeeded, traceback] = xpcall(callback, addTraceback, match);
	match.runningCallbackCount--;
	if (succeeded) return;
	logError(`The callback of Matchmaking.hostMatch failed in a match of queue "${match.queue}". ${traceback}`);
	// Deferred, so that the match's other callbacks have started.
	spawnDetached(() => task.defer(() => match.runningCallbackCount === 0 && abortMatch(match)));
}
