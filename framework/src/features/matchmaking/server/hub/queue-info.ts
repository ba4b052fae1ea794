// A queue's size and estimated wait, for players who have not joined it.
import { Future } from "../../../../async/future";
import { runProtected } from "../../../../async/parallel";
import { getServerTime } from "../../../../core/clock";
import type { Outcome } from "../../../../core/outcome";
import type { MatchQueueInfo } from "../../types";
import type { Candidate } from "../plan/rules";
import { getPoolName } from "../protocol/records";
import { readAllBatches } from "../protocol/stripe-reads";
import {
	QueueStats,
	getCachedStats,
	isCacheOwner,
	measureQueue,
	MEASURE_INTERVAL_SECONDS,
	refreshStatsCache,
} from "./queue-stats-cache";
import type { LocalQueue } from "./local-queue";
import { findQueue } from "./queues";
import { hasManyReaders, refreshReaderEstimate } from "./stats-readers";

export type QueueInfoOutcome = Outcome<"Unavailable", MatchQueueInfo>;

/** How long a hub caches its own measurement, and the approximate minimum interval between reads of the shared cache. */
const LOCAL_CACHE_SECONDS = 5;
/** The shared cache is cheaper than direct measurements from this many queues up. */
const MIN_SHARED_CACHE_POOL_COUNT = 3;
/** A pool counts as watched for this long after a request for it. */
const WATCH_SECONDS = 30;
/** Shared statistics that are older than this are not returned. */
const MAX_STATS_AGE_SECONDS = 20;
/** The time allowed for the owner of a cache entry to write it. */
const OWNER_WRITE_SECONDS = 1;
/** Longer than the store calls of a measurement take with their retries. */
const READ_TIMEOUT_SECONDS = 120;

interface Measurement {
	startedAt: number;
	/** The latest statistics. They are those of the previous measurement until this one succeeds. */
	stats?: QueueStats;
	result: Future<QueueInfoOutcome>;
}

interface CacheRefresh {
	startedAt: number;
	pools: string[];
	finished: Future<true>;
}

const requestTimesByPool = new Map<string, number>();
const measurementsByPool = new Map<string, Measurement>();
let lastRefresh: CacheRefresh | undefined;

function toQueueInfo({ queueSize, waitSeconds }: QueueStats): QueueInfoOutcome {
	return { ok: true, size: queueSize, estimatedWait: waitSeconds };
}

function startMeasurement(pool: string, previousStats?: QueueStats): Measurement {
	const measurement: Measurement = { startedAt: os.clock(), stats: previousStats, result: new Future() };
	measurementsByPool.set(pool, measurement);
	measurement.result.start(() => {
		const read = measureQueue(pool, previousStats);
		if (!read.ok) return { ok: false, reason: "Unavailable", message: read.message };
		measurement.stats = read.value;
		return toQueueInfo(read.value);
	});
	return measurement;
}

/** Measures a pool without the shared cache. Concurrent callers share one measurement. */
function readDirectly(pool: string): QueueInfoOutcome {
	const previous = measurementsByPool.get(pool);
	const isFresh = previous !== undefined && os.clock() - previous.startedAt <= LOCAL_CACHE_SECONDS;
	const outcome = (isFresh ? previous : startMeasurement(pool, previous?.stats)).result.wait(READ_TIMEOUT_SECONDS);
	return outcome === undefined ? { ok: false, reason: "Unavailable" } : { ...outcome };
}

function getWatchedPools(): string[] {
	for (const [pool, requestedAt] of requestTimesByPool)
		if (os.clock() - requestedAt > WATCH_SECONDS) requestTimesByPool.delete(pool);
	return [...requestTimesByPool].map(([pool]) => pool).sort();
}

function getStatsAge(pool: string): number {
	return math.abs(getServerTime() - (getCachedStats(pool)?.measuredAt ?? 0));
}

function isRefreshDue(pool: string): boolean {
	// The owner refreshes earlier than the other hubs, so that they read its new statistics.
	if (
		getStatsAge(pool) <
		MEASURE_INTERVAL_SECONDS + (isCacheOwner(pool) ? -OWNER_WRITE_SECONDS / 2 : OWNER_WRITE_SECONDS)
	)
		return false;
	return (
		lastRefresh === undefined ||
		os.clock() - lastRefresh.startedAt > LOCAL_CACHE_SECONDS - OWNER_WRITE_SECONDS ||
		!lastRefresh.pools.includes(pool)
	);
}

function startCacheRefresh(): void {
	const refresh: CacheRefresh = { startedAt: os.clock(), pools: [], finished: new Future() };
	lastRefresh = refresh;
	refresh.finished.start(() => {
		// Waits a frame, so that pools that are requested together share the refresh.
		task.wait();
		refresh.pools = getWatchedPools();
		runProtected(() => {
			refreshStatsCache(refresh.pools);
			if (refresh.pools.every((pool) => getStatsAge(pool) < MAX_STATS_AGE_SECONDS || isCacheOwner(pool))) return;
			task.wait(OWNER_WRITE_SECONDS);
			refreshStatsCache(refresh.pools);
		});
		return true;
	});
}

/** Costs a hub about one read in five seconds, for any number of callers and queues. */
export function readQueueInfo({ pool, matchmaker }: LocalQueue): QueueInfoOutcome {
	const { queueSize, averageWaitSeconds, expiresAt } = matchmaker.leaseCache.lease;
	if (expiresAt > getServerTime())
		return toQueueInfo({
			queueSize,
			waitSeconds: averageWaitSeconds === undefined ? undefined : math.ceil(averageWaitSeconds),
			measuredAt: 0,
		});
	requestTimesByPool.set(pool, os.clock());
	refreshReaderEstimate();
	if (getWatchedPools().size() < MIN_SHARED_CACHE_POOL_COUNT && !hasManyReaders()) return readDirectly(pool);
	const pendingRefresh = lastRefresh;
	pendingRefresh?.finished.wait(READ_TIMEOUT_SECONDS);
	// Another caller may have started a refresh meanwhile, which will include this pool.
	if (lastRefresh === pendingRefresh && isRefreshDue(pool)) startCacheRefresh();
	lastRefresh?.finished.wait(READ_TIMEOUT_SECONDS);
	return getStatsAge(pool) < MAX_STATS_AGE_SECONDS ? toQueueInfo(getCachedStats(pool)!) : readDirectly(pool);
}

/** Returns the waiting tickets of a queue on all hubs, or nil if a read fails. Costs one request unit for each hub. */
export function readWaitingTickets(queueName: string): Candidate[] | undefined {
	const shardCount = findQueue(queueName)?.settings.shards ?? 1;
	const waitingTickets: Candidate[] = [];
	for (const shard of $range(0, shardCount - 1)) {
		const batches = readAllBatches(getPoolName(queueName, shardCount, shard));
		if (batches === undefined) return undefined;
		for (const [, { entries }] of batches)
			for (const entry of entries) if (entry.claim === undefined) waitingTickets.push(entry);
	}
	return waitingTickets;
}
