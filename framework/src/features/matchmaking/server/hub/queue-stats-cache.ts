// Caches the statistics of many queues in one MemoryStore item, so that a hub which shows them all needs one read. A hub
// that finds an entry overdue becomes its owner, and measures it for all hubs, so an unread cache costs nothing.
// A large experience has one such cache for every few hundred hubs.
import { forEachConcurrently } from "../../../../async/parallel";
import { HASH_MAP_SHARD_COUNT, Store, StoreOutcome } from "../../../../cloud/store";
import { getServerTime } from "../../../../core/clock";
import { getMembers } from "../plan/rules";
import { leaseStore, getServerId } from "../protocol/records";
import { matchmakingRequests, STORE_CALL_TIMEOUT_SECONDS } from "../protocol/requests";
import { peekQueue } from "../protocol/stripe-reads";
import { getStatsShard } from "./stats-readers";

export interface QueueStats {
	/** The number of waiting players. */
	queueSize: number;
	waitSeconds?: number;
	/** Whether the queue has a matchmaker, whose lease is then the cheapest source of statistics. */
	hasLease?: boolean;
	/** Server time of the measurement. */
	measuredAt: number;
}

interface CacheEntry {
	/** The server that measures this pool. Ownership only avoids duplicate reads, so concurrent owners are harmless. */
	ownerId: string;
	updatedAt: number;
	/** Nil until the owner has measured the pool. */
	stats?: QueueStats;
}

/** By pool. */
type StatsCache = Record<string, CacheEntry | undefined>;

export const MEASURE_INTERVAL_SECONDS = 8;
const OVERDUE_SECONDS = MEASURE_INTERVAL_SECONDS + 6;
const ENTRY_TTL_SECONDS = 60;
/** This many entries with the longest queue names fit in an item of 32 KB. */
const MAX_POOL_COUNT = 120;
/** A lease that expired less than this long ago is about to be taken over, so its statistics are still used. */
const LEASE_TAKEOVER_SECONDS = 2;

const cacheStore = new Store<StatsCache>({
	kind: "HashMap",
	name: "Showrunner/QueueStats",
	shardCount: HASH_MAP_SHARD_COUNT,
	version: 1,
	expiration: ENTRY_TTL_SECONDS,
	queue: matchmakingRequests,
});
/** The cache as this server last read or wrote it. */
let localCache: StatsCache = {};

function getCacheKey(): string {
	return `${game.MatchmakingType.Name}/${getStatsShard()}`;
}

/** Costs one request unit if the queue is empty, has one hub waiting, or had a matchmaker at the previous measurement too. */
export function measureQueue(pool: string, previousStats?: QueueStats): StoreOutcome<QueueStats> {
	const now = getServerTime();
	let waitSeconds = previousStats?.waitSeconds;
	const readLeaseStats = (): QueueStats | undefined => {
		const read = leaseStore.get(pool);
		const lease = read.ok ? read.value : undefined;
		waitSeconds = lease?.averageWaitSeconds === undefined ? waitSeconds : math.ceil(lease.averageWaitSeconds);
		return lease && lease.expiresAt + LEASE_TAKEOVER_SECONDS > now
			? { queueSize: lease.queueSize, waitSeconds, hasLease: true, measuredAt: now }
			: undefined;
	};
	let stats = previousStats?.hasLease ? readLeaseStats() : undefined;
	if (stats !== undefined) return { ok: true, value: stats };
	const peek = peekQueue(pool);
	if (!peek.ok) return peek;
	let queueSize = 0;
	for (const { entries, averageWaitSeconds } of peek.value.batches) {
		queueSize += getMembers(entries.filter(({ claim }) => claim === undefined)).size();
		if (averageWaitSeconds !== undefined) waitSeconds = math.ceil(averageWaitSeconds);
	}
	if (!peek.value.isQuiet && !previousStats?.hasLease) stats = readLeaseStats();
	return { ok: true, value: stats ?? { queueSize, waitSeconds, measuredAt: now } };
}

export function getCachedStats(pool: string): QueueStats | undefined {
	return localCache[pool]?.stats;
}

export function isCacheOwner(pool: string): boolean {
	return localCache[pool]?.ownerId === getServerId();
}

function isOverdue(cache: StatsCache, pool: string): boolean {
	return math.abs(getServerTime() - (cache[pool]?.updatedAt ?? 0)) > OVERDUE_SECONDS;
}

function updateCache(editCache: (cache: StatsCache, freeEntryCount: number) => boolean): void {
	const outcome = cacheStore.update(getCacheKey(), (stored) => {
		const cache: StatsCache = {};
		let freeEntryCount = MAX_POOL_COUNT;
		for (const [pool, entry] of pairs(stored ?? {})) {
			if (math.abs(getServerTime() - entry.updatedAt) > ENTRY_TTL_SECONDS) continue;
			cache[pool] = entry;
			freeEntryCount--;
		}
		return editCache(cache, freeEntryCount) ? cache : undefined;
	});
	if (outcome.ok) localCache = outcome.value ?? {};
}

/** Refreshes the local copy of the cache, and measures those of `pools` that this server owns or takes over. */
export function refreshStatsCache(pools: readonly string[]): void {
	const ownerId = getServerId();
	if (!pools.every((pool) => isCacheOwner(pool) && !isOverdue(localCache, pool))) {
		const read = cacheStore.get(getCacheKey());
		if (!read.ok) return;
		localCache = read.value ?? {};
	}
	if (pools.some((pool) => isOverdue(localCache, pool))) {
		updateCache((cache, freeEntryCount) => {
			const acquiredPools = pools.filter(
				(pool) => isOverdue(cache, pool) && (cache[pool] !== undefined || freeEntryCount-- > 0),
			);
			for (const pool of acquiredPools)
				cache[pool] = { ownerId, updatedAt: getServerTime(), stats: cache[pool]?.stats };
			return !acquiredPools.isEmpty();
		});
	}
	const isDue = (pool: string): boolean =>
		getServerTime() - (getCachedStats(pool)?.measuredAt ?? 0) > MEASURE_INTERVAL_SECONDS / 2;
	const statsByPool = new Map<string, QueueStats>();
	forEachConcurrently(STORE_CALL_TIMEOUT_SECONDS, pools.filter(isCacheOwner).filter(isDue), (pool) => {
		const measured = measureQueue(pool, getCachedStats(pool));
		if (measured.ok) statsByPool.set(pool, measured.value);
	});
	if (statsByPool.isEmpty()) return;
	updateCache((cache) => {
		for (const [pool, stats] of statsByPool)
			if (cache[pool] !== undefined) cache[pool] = { ownerId, updatedAt: stats.measuredAt, stats };
		return true;
	});
}
