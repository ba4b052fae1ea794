// During a DataStore outage, pending results would fill the MemoryStore quota, which matchmaking also needs. No API reports
// the free part of the quota, so a server measures it with a temporary item before it adds to a large backlog.
import { Mutex } from "../../../async/mutex";
import { Store } from "../../../cloud/store";
import { pendingResultStore } from "./stores";

/** The size of the temporary item, which is close to the limit of one item. */
const PROBE_BYTES = 31_000;
const PROBE_TTL_SECONDS = 2;
/** Servers share a key, so that concurrent probes do not add up. A larger backlog has more servers, and so more keys. */
const RESULTS_PER_PROBE_KEY = 1000;
/** A backlog below this size is not worth a probe. */
const MIN_PROBED_BACKLOG_BYTES = 12_000;
/** What this server may store after one successful measurement. */
const ALLOWANCE_BYTES = 6000;
const MEASUREMENT_TTL_SECONDS = 5;
/** It exceeds three MemoryStore calls with their time in the queue. */
const MEASUREMENT_TIMEOUT_SECONDS = 180;
/** Part of MemoryStore's error codes for the quota of the experience, and for the size limit of one structure. */
const MEMORY_ERROR_PATTERN = "MemoryOverLimit";

const probeStore = new Store<string>({
	kind: "HashMap",
	name: "Showrunner/QuotaProbes",
	version: 1,
	expiration: PROBE_TTL_SECONDS,
});
const measurementMutex = new Mutex();
let measurement = { hasHeadroom: false, remainingBytes: 0, expiresAt: -math.huge };

/** Yields. Returns false only if MemoryStore reports that the probe does not fit. Other failures prove nothing. */
function measureHeadroom(resultBytes: number): boolean {
	const sizeOutcome = pendingResultStore.size({ priority: 1 });
	const resultCount = sizeOutcome.ok ? sizeOutcome.value : undefined;
	if (resultCount !== undefined && resultCount * resultBytes < MIN_PROBED_BACKLOG_BYTES) return true;
	const key = tostring(new Random().NextInteger(0, (resultCount ?? 0).idiv(RESULTS_PER_PROBE_KEY)));
	const outcome = probeStore.set(key, "0".rep(PROBE_BYTES), { priority: 1, maxRetries: 0 });
	if (!outcome.ok) return outcome.message?.find(MEMORY_ERROR_PATTERN)[0] === undefined;
	probeStore.remove(key, { priority: 1 });
	return true;
}

/** May yield. Returns whether a pending result of `byteCount` bytes leaves enough of the quota to other features. */
export function reserveMemory(byteCount: number): boolean {
	const isReserved = measurementMutex.runExclusive(MEASUREMENT_TIMEOUT_SECONDS, () => {
		if (os.clock() >= measurement.expiresAt || (measurement.hasHeadroom && measurement.remainingBytes <= 0)) {
			const hasHeadroom = measureHeadroom(byteCount);
			const expiresAt = os.clock() + MEASUREMENT_TTL_SECONDS;
			measurement = { hasHeadroom, remainingBytes: ALLOWANCE_BYTES, expiresAt };
		}
		measurement.remainingBytes -= byteCount;
		return measurement.hasHeadroom;
	});
	return isReserved === true;
}
