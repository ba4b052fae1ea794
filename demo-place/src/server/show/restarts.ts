// After "Restart Servers", players reach the new server without teleport data. That server has the same
// PrivateServerId, which is the key of the stored show kind. The framework then restores the playback position.
import { MemoryStoreService } from "@rbxts/services";

import { isReservedServer } from "../role";

export type ShowKind = "Headline" | "Private";

const SHOW_KIND_TTL_SECONDS = 3600;
const MAX_ATTEMPT_COUNT = 4;

/** Yields. Returns nil if every attempt fails, or if this server is not reserved. */
function callStoreWithRetry<T>(operation: (hashMap: MemoryStoreHashMap, key: string) => T): T | undefined {
	if (!isReservedServer()) return undefined;
	for (const attempt of $range(1, MAX_ATTEMPT_COUNT)) {
		const [succeeded, result] = pcall(() =>
			operation(MemoryStoreService.GetHashMap("DemoShows"), game.PrivateServerId),
		);
		if (succeeded) return result;
		task.wait(attempt);
	}
	return undefined;
}

export function saveShowKind(kind: ShowKind): void {
	task.spawn(() => callStoreWithRetry((hashMap, key) => hashMap.SetAsync(key, kind, SHOW_KIND_TTL_SECONDS)));
}

/** Yields. Returns the show kind of the server that this one replaces, or nil if it replaces none. */
export function loadShowKind(): ShowKind | undefined {
	return callStoreWithRetry((hashMap, key) => hashMap.GetAsync(key) as ShowKind | undefined);
}
