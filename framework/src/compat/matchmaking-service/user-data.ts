// Transfers the result of ApplyCustomTeleportData to a player's game through MemoryStore, because teleport data can be forged.
import { Future } from "../../async/future";
import { HASH_MAP_SHARD_COUNT, Store, StoreOutcome } from "../../cloud/store";
import { FailureLogger, logError } from "../../core/logger";
import { copyPlainData } from "../../core/plain-data";
import { throwStoreError } from "./store-error";

interface UserDataRecord {
	data?: unknown;
}

type UserDataRead = StoreOutcome<UserDataRecord | undefined>;

const MAX_DATA_BYTES = 16_000;
/** Longer than the MemoryStore queue's attempts and retry delays. */
const READ_TIMEOUT_SECONDS = 120;

/** A game server removes each record when its player arrives, so only players in transit use memory. */
const userDataStore = new Store<UserDataRecord>({
	kind: "HashMap",
	name: "Showrunner/UserData",
	shardCount: HASH_MAP_SHARD_COUNT,
	version: 1,
	expiration: 300,
});
const failureLogger = new FailureLogger();
const fetchesByKey = new Map<string, Future<UserDataRead>>();

function getStoreKey(gameCode: string, userId: number): string {
	return "%s/%d".format(gameCode, userId);
}

/** Yields, and returns the data. If it cannot be created or stored, the player is teleported without it. */
export function sendUserData(gameCode: string, player: Player, createData: () => unknown): unknown {
	const [succeeded, data] = pcall(() =>
		copyPlainData(createData(), "The result of ApplyCustomTeleportData", MAX_DATA_BYTES),
	);
	if (!succeeded) logError(`${player.Name} is teleported to their game without custom data: ${data}`);
	if (!succeeded || data === undefined) return undefined;
	const outcome = userDataStore.set(getStoreKey(gameCode, player.UserId), { data });
	failureLogger.recordOutcome(outcome, `store the custom data of ${player.Name}, who is teleported without it`);
	return data;
}

/** Starts a read unless one is running or has succeeded. `hasJustArrived` reads again, since the player may have new data. */
export function fetchUserData(gameCode: string, userId: number, hasJustArrived = false): Future<UserDataRead> {
	const key = getStoreKey(gameCode, userId);
	const previousFetch = fetchesByKey.get(key);
	const previousRead = previousFetch?.peek();
	const isReusable = previousRead?.ok === true && !hasJustArrived;
	if (previousFetch !== undefined && (!previousFetch.isSettled() || isReusable)) return previousFetch;
	const fetch = new Future<UserDataRead>();
	fetchesByKey.set(key, fetch);
	return fetch.start(() => {
		const read = userDataStore.get(key);
		const isFound = read.ok && read.value !== undefined;
		if (isFound) task.spawn(() => userDataStore.remove(key));
		return isFound || previousRead?.ok !== true ? read : previousRead;
	});
}

/** Yields. Throws if the read fails. */
export function readUserData(gameCode: string, userId: number): unknown {
	const read = fetchUserData(gameCode, userId).wait(READ_TIMEOUT_SECONDS);
	return read?.ok
		? read.value?.data
		: throwStoreError("GetUserData", `read the data of user ${userId}`, read?.message);
}
