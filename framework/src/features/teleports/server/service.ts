// The calls to Roblox's TeleportService.
import { TeleportService } from "@rbxts/services";

import { lookupQueue, createPlayerScaledLimit } from "../../../cloud/service-queues";
import { RequestQueue } from "../../../cloud/request-queue";
import { createTeleportOptions } from "./routing";
import type { Destination } from "../types";

/** Roblox documents no rate limit. This one allows every player's attempts within one minute. */
export const teleportQueue = new RequestQueue({
	name: "Showrunner's teleport queue",
	limit: createPlayerScaledLimit(120, 10),
	concurrency: 32,
	maxRetries: 0,
	timeout: 30,
});

export function requestTeleport(players: Player[], destination: Destination, data: unknown): void {
	const options = createTeleportOptions(destination);
	if (data !== undefined) options.SetTeleportData(data);
	TeleportService.TeleportAsync(destination.placeId, players, options);
}

/** Yields. Returns the job id of the other server of `placeId` that the user is on, or nil if the lookup finds none. */
export function findUserJobId(userId: number, placeId: number): string | undefined {
	const outcome = lookupQueue.call(() => {
		const [, , foundPlaceId, jobId] = TeleportService.GetPlayerPlaceInstanceAsync(userId);
		return foundPlaceId === placeId && jobId !== game.JobId ? jobId : undefined;
	});
	return outcome.ok ? outcome.value : undefined;
}
