// Teleports that timed out without a result. Roblox can still execute one minutes later, and preempt a newer teleport.
import { Trove } from "@rbxts/trove";

import { isPlayerPresent } from "../../../net/presence";
import { getServerKey } from "./routing";
import type { Destination } from "../types";

interface StalledTeleport {
	destination: Destination;
	/** An `os.clock` time, as is `startedAt`. */
	expiresAt: number;
	/** The most recent teleport that Roblox has started for the player since the stall. */
	lastStart?: { placeId: number; startedAt: number };
	trove: Trove;
}

const STALLED_TELEPORT_TTL_SECONDS = 300;
const stalledTeleports = new Map<Player, StalledTeleport>();

export function recordStalledTeleport(player: Player, destination: Destination): void {
	for (const [otherPlayer, { expiresAt, trove }] of stalledTeleports) {
		if (otherPlayer !== player && os.clock() <= expiresAt) continue;
		trove.clean();
		stalledTeleports.delete(otherPlayer);
	}
	if (!isPlayerPresent(player)) return;
	const stalledTeleport: StalledTeleport = {
		destination,
		expiresAt: os.clock() + STALLED_TELEPORT_TTL_SECONDS,
		trove: new Trove(),
	};
	stalledTeleport.trove.connect(player.OnTeleport, (state, placeId) => {
		if (state === Enum.TeleportState.Started) stalledTeleport.lastStart = { placeId, startedAt: os.clock() };
	});
	stalledTeleports.set(player, stalledTeleport);
}

export function hasStalledTeleportElsewhere(player: Player, destination: Destination): boolean {
	const stalledTeleport = stalledTeleports.get(player);
	if (stalledTeleport === undefined || os.clock() > stalledTeleport.expiresAt) return false;
	const stalledDestination = stalledTeleport.destination;
	return (
		stalledDestination.placeId !== destination.placeId ||
		getServerKey(stalledDestination) !== getServerKey(destination)
	);
}

/** For a player who has left: returns whether a stalled teleport moved them, instead of the one requested at `requestedAt`. */
export function wasPreempted(player: Player, destination: Destination, requestedAt: number): boolean {
	const lastStart = stalledTeleports.get(player)?.lastStart;
	if (lastStart === undefined || !hasStalledTeleportElsewhere(player, destination)) return false;
	return lastStart.placeId !== destination.placeId || lastStart.startedAt < requestedAt;
}
