// Stores the hub of a restarting match server in a DataStore. A restart moves players to a new server without teleport
// data. During a MemoryStore outage, this record lets that server return them without waiting for the match record.
import { Store } from "../../../../cloud/store";
import { FailureLogger } from "../../../../core/logger";
import { retryStoreCall } from "../protocol/requests";

/** A closing server has 30 seconds. */
const WRITE_TIMEOUT_SECONDS = 20;
/** The replaced server may still be writing its record for this long. */
const READ_WINDOW_SECONDS = 40;

/** By match id. */
const restartStore = new Store<{ hubPlaceId: number }>({ kind: "DataStore", name: "ShowrunnerRestarts", version: 1 });
const failureLogger = new FailureLogger();
let firstReadAt: number | undefined;
let isConfirmedMissing = false;

/** Stores the hub for the server that replaces this one. Yields. */
export function writeRestartRecord(hubPlaceId: number): void {
	const outcome = retryStoreCall(WRITE_TIMEOUT_SECONDS, () =>
		restartStore.set(game.PrivateServerId, { hubPlaceId }, { maxRetries: 0 }),
	);
	failureLogger.recordOutcome(
		outcome,
		`store the hub of match ${game.PrivateServerId} for the server that replaces this one`,
	);
}

/** Returns the hub's place id, if this server replaces a match server. Yields for one read. */
export function readRestartHubPlaceId(): number | undefined {
	if (isConfirmedMissing) return undefined;
	const isFinalRead = os.clock() - (firstReadAt ??= os.clock()) > READ_WINDOW_SECONDS;
	const read = restartStore.get(game.PrivateServerId, { maxRetries: 0 });
	isConfirmedMissing = isFinalRead && read.ok && read.value === undefined;
	return read.ok ? read.value?.hubPlaceId : undefined;
}
