// An adapter's teleport continues after its call has returned, so its failures can only be logged.
import { FailureLogger } from "../core/logger";
import type { TeleportOutcome } from "../features/teleports/internal";

const TELEPORT_HINT = "Check the place's id, that it is published in this experience, and that the server has room.";
const failureLogger = new FailureLogger();

export function logTeleportFailures(
	callName: string,
	placeId: number,
	outcomes: ReadonlyMap<Player, TeleportOutcome>,
): void {
	for (const [player, outcome] of outcomes) {
		const isExpected = !outcome.ok && (outcome.reason === "Left" || outcome.reason === "AlreadyTeleporting");
		if (!isExpected)
			failureLogger.recordOutcome(
				outcome,
				`send ${player.Name} to place ${placeId} for ${callName}`,
				TELEPORT_HINT,
			);
	}
}
