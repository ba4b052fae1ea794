// The two records of a personal place: its address by owner, and its owner by server. Every field name is part of the stored format.
import { createPlayerScaledLimit } from "../../../cloud/service-queues";
import { RequestQueue } from "../../../cloud/request-queue";
import { Store } from "../../../cloud/store";
import type { SaveLog } from "./copies/save-lock-rules";
import type { PlaceAddress, PlaceBackend, PlaceAccess } from "../types";

export interface OwnerRecord {
	address?: PlaceAddress;
	access?: PlaceAccess;
	/** The creation lease: the holder id of the server that is creating the place, and when it took the lease. */
	claim?: { by: string; at: number };
}

export interface ServerRecord {
	ownerId: number;
	lobbyPlaceId: number;
	/** For a copy: when the owner last joined any of its servers, in Unix seconds. */
	ownerCameAt?: number;
	/** For a copy that its owner has entered: the save lock. */
	saves?: SaveLog;
}

/** For the requests that a save depends on. During shutdown they cannot wait behind other requests in the shared queue. */
export const saveRequestQueue = new RequestQueue({
	name: "Showrunner's queue for saving places",
	limit: createPlayerScaledLimit(45, 5),
});

export const ownerStore = new Store<OwnerRecord>({ kind: "DataStore", name: "ShowrunnerPlaceOwners", version: 1 });
/** By `PlaceAddress.serverKey`. */
export const serverStore = new Store<ServerRecord>({ kind: "DataStore", name: "ShowrunnerPlaceServers", version: 1 });
/** The records of `serverStore`, accessed through `saveRequestQueue`. */
export const saveLogStore = new Store<ServerRecord>({
	kind: "DataStore",
	name: "ShowrunnerPlaceServers",
	version: 1,
	queue: saveRequestQueue,
});

export function getOwnerKey(backend: PlaceBackend, ownerId: number): string {
	return "%s/%d".format(backend.name, ownerId);
}

export function createUnavailableOutcome({ message }: { message?: string }): {
	ok: false;
	reason: "Unavailable";
	message?: string;
} {
	return { ok: false, reason: "Unavailable", message };
}
