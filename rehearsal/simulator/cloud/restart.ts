// "Restart Servers". The replacement starts while the old server is still closing, and players arrive without teleport data.
import { createDateTimeLibrary } from "../datatypes/date-time";
import type { Server } from "../api/types";
import { Enums } from "../datatypes/enums";
import { pack } from "../host/varargs";
import { getFleet } from "./fleet";
import { startTransit } from "./teleport-transit";

function replaceServer(oldServer: Server): void {
	const reason = Enums.CloseReason.DeveloperUpdate;
	if (oldServer.state !== "running" || oldServer.players.isEmpty()) return oldServer.close(reason);
	const fleet = getFleet(oldServer.world);
	const slot = fleet.startReplacement(oldServer);
	oldServer.close(reason, (player) => {
		slot.incomingCount++;
		startTransit(fleet, player, slot);
	});
}

export function scheduleRestart(server: Server, noticeSeconds: number): void {
	const { world } = server;
	const restartClock = createDateTimeLibrary(() => world.getTime() + noticeSeconds) as { now: () => DateTime };
	getFleet(world).startDraining(server);
	world.root.fireEvent("ServerRestartScheduled", pack(restartClock.now(), Enums.CloseReason.DeveloperUpdate, {}));
	world.scheduler.runDeferred();
	if (noticeSeconds === 0) replaceServer(server);
	else world.context.timers.add(world.context.time + noticeSeconds, () => replaceServer(server));
}
