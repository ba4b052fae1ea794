// Implements Show.getHouse. The server that holds a lease collects the statistics, and all others read its result from the
// store, so the cost of a collection does not depend on how many servers call.
import { SingleFlight } from "../../../../async/single-flight";
import { hasExpired, Lease, LeaseState } from "../../../../cloud/lease";
import { Store, StoreOutcome } from "../../../../cloud/store";
import { getServerTime } from "../../../../core/clock";
import { copyPlainData } from "../../../../core/plain-data";
import { spawnDetached } from "../../../../core/spawn-detached";
import { isMessagingOffline } from "../../../messaging/internal";
import type { ShowChannel } from "../../server/channel";
import { EMPTY_SAMPLE, isLargeFleet } from "../../server/channel/membership-sample";
import { REPLICA_COUNT } from "../../server/channel/state-poller";
import type { HouseOutcome } from "../types";
import { collectStats, COLLECTION_SECONDS } from "./collect-stats";

/** After a collection, its lease is extended for as long as the result is cached. */
interface CollectionRecord extends LeaseState {
	startedAt: number;
	/** Nil while the collection is in progress. */
	outcome?: HouseOutcome;
}

interface CachedStats {
	outcome: HouseOutcome;
	/** By `os.clock`. */
	expiresAt: number;
}

const RESULT_TTL_SECONDS = 10;
const FAILURE_TTL_SECONDS = 3;
/** The time allowed for the store calls before a collection, and again for those after it. */
const STORE_MARGIN_SECONDS = 1.5;
const TIMEOUT_SECONDS = 20;
/** In a very large fleet, each server caches its result for long enough to keep the total read rate at this value. */
const MAX_READS_PER_SECOND = 400;
/** Servers that call in the same frame delay their reads at random, by up to one second for each this many servers. */
const SERVERS_PER_JITTER_SECOND = 2000;
const MAX_JITTER_SECONDS = 3;
/** If all servers call at once, about this many try to acquire the lease without the delay. */
const CONTENDER_COUNT = 32;
const CONTENTION_DELAY_SECONDS = 1;
const TIMED_OUT = { ok: false, reason: "TimedOut", message: "The collection did not finish. Call again." } as const;

/** The lease is under the channel's name. A large fleet reads replicas, under `<channel>/<number>`. */
const collectionStore = new Store<CollectionRecord>({
	kind: "HashMap",
	name: "Showrunner/AudienceStats",
	version: 1,
	expiration: 60,
});
const cachedStatsByChannel = setmetatable(new Map<ShowChannel, CachedStats>(), { __mode: "k" });
const statsFetches = new SingleFlight<ShowChannel, HouseOutcome>();

function createStoreFailure(message: string | undefined): HouseOutcome {
	return { ok: false, reason: "StoreUnavailable", message };
}

function isLeaseAvailable(read: StoreOutcome<CollectionRecord | undefined>): boolean {
	return read.ok && (read.value === undefined || hasExpired(read.value));
}

function writeReplicas({ name, membership }: ShowChannel, record: CollectionRecord): void {
	if (!isLargeFleet(membership.estimate)) return;
	for (const index of $range(1, REPLICA_COUNT)) spawnDetached(() => collectionStore.set(`${name}/${index}`, record));
}

/** Yields. `record` is the one with which `lease` was acquired. */
function collectAndStore(channel: ShowChannel, lease: Lease<CollectionRecord>, record: CollectionRecord): HouseOutcome {
	const sample = channel.membership.readSample() ?? channel.membership.readSample();
	writeReplicas(channel, record);
	const outcome =
		sample === undefined
			? createStoreFailure("The channel's membership sample could not be read.")
			: collectStats(channel, sample);
	const expiresAt = record.startedAt + COLLECTION_SECONDS + (outcome.ok ? RESULT_TTL_SECONDS : FAILURE_TTL_SECONDS);
	const completedRecord = { ...record, expiresAt, outcome };
	writeReplicas(channel, completedRecord);
	spawnDetached(() => lease.renew(() => completedRecord));
	return outcome;
}

/** Yields until another server's collection should have ended. It reads `readKey`, and then the lease's key as a fallback. */
function waitForOutcome(channelName: string, readKey: string, initialRecord: CollectionRecord): HouseOutcome {
	let record = initialRecord;
	for (const key of [readKey, channelName]) {
		if (record.outcome !== undefined) break;
		const remainingSeconds = record.startedAt + COLLECTION_SECONDS + STORE_MARGIN_SECONDS - getServerTime();
		task.wait(math.max(remainingSeconds, key === readKey ? 0 : STORE_MARGIN_SECONDS));
		const readOutcome = collectionStore.get(key);
		if (!readOutcome.ok) return createStoreFailure(readOutcome.message);
		// A replica may still hold an earlier collection.
		if (readOutcome.value !== undefined && readOutcome.value.startedAt >= record.startedAt - 1e-3)
			record = readOutcome.value;
	}
	return record.outcome ?? TIMED_OUT;
}

/** Yields. */
function fetchStats(channel: ShowChannel): [outcome: HouseOutcome, wasCollectedHere: boolean] {
	const { name, membership } = channel;
	if (isMessagingOffline()) return [collectStats(channel, EMPTY_SAMPLE), true];
	// A new server learns from its first poll whether the fleet is large.
	channel.poller.waitForFirstPoll(STORE_MARGIN_SECONDS);
	const usesReplicas = isLargeFleet(membership.estimate);
	const readKey = usesReplicas ? `${name}/${math.random(REPLICA_COUNT)}` : name;
	if (usesReplicas) {
		const jitterSeconds = math.min(
			MAX_JITTER_SECONDS,
			membership.estimate!.serverCount / SERVERS_PER_JITTER_SECOND,
		);
		task.wait(math.random() * jitterSeconds);
	}

	let stored: StoreOutcome<CollectionRecord | undefined> = collectionStore.get(readKey);
	// The lease's key allows few writes. Most callers give the others time to start a collection, and all read it first.
	if (
		usesReplicas &&
		isLeaseAvailable(stored) &&
		math.random() * membership.estimate!.serverCount > CONTENDER_COUNT
	) {
		task.wait(CONTENTION_DELAY_SECONDS);
		stored = collectionStore.get(readKey);
	}
	if (usesReplicas && isLeaseAvailable(stored)) stored = collectionStore.get(name);
	if (isLeaseAvailable(stored)) {
		// Each fetch is a new holder, so this server cannot take over its own cached result.
		const lease = new Lease({
			store: collectionStore,
			key: name,
			ttlSeconds: COLLECTION_SECONDS + 2 * STORE_MARGIN_SECONDS,
			getState: (record) => record,
		});
		const acquired = lease.acquire((_, state) => ({ ...state, startedAt: getServerTime() }));
		if (acquired.ok && acquired.isHeld) return [collectAndStore(channel, lease, acquired.value!), true];
		stored = acquired;
	}
	return [stored.ok ? waitForOutcome(name, readKey, stored.value!) : createStoreFailure(stored.message), false];
}

function fetchAndCacheStats(channel: ShowChannel): HouseOutcome {
	const [outcome, wasCollectedHere] = fetchStats(channel);
	const serverCount = channel.membership.estimate?.serverCount ?? 0;
	const minCacheSeconds = wasCollectedHere ? 0 : serverCount / MAX_READS_PER_SECOND;
	const remainingSeconds = outcome.ok
		? outcome.takenAt + COLLECTION_SECONDS + RESULT_TTL_SECONDS - getServerTime()
		: FAILURE_TTL_SECONDS;
	cachedStatsByChannel.set(channel, { outcome, expiresAt: os.clock() + math.max(remainingSeconds, minCacheSeconds) });
	return outcome;
}

/** Yields for at most `TIMEOUT_SECONDS`. Each caller gets its own copy of the result. */
export function getAudienceStats(channel: ShowChannel): HouseOutcome {
	const cached = cachedStatsByChannel.get(channel);
	const outcome =
		cached !== undefined && os.clock() < cached.expiresAt
			? cached.outcome
			: statsFetches.start(channel, () => fetchAndCacheStats(channel)).wait(TIMEOUT_SECONDS);
	return copyPlainData(outcome ?? TIMED_OUT, "The audience statistics") as HouseOutcome;
}
