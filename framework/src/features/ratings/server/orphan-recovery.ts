// Finishes the results of servers that have stopped. Every server that uses stored ratings scans for them.
import { Condition } from "../../../async/condition";
import { runProtected } from "../../../async/parallel";
import { createPlayerScaledLimit } from "../../../cloud/service-queues";
import { isShuttingDown } from "../../../cloud/shutdown";
import type { RangeBound } from "../../../cloud/store-backends";
import { getServerTime } from "../../../core/clock";
import { FailureLogger } from "../../../core/logger";
import { spawnDetached } from "../../../core/spawn-detached";
import { claimPendingResult } from "./pending-result";
import { hasActiveJob, isDataStoreFailing, ResultJob } from "./result-job";
import { PendingResult, pendingResultStore } from "./stores";

/** The interval between scans is random, so that servers which started together do not keep colliding. */
const MIN_SCAN_INTERVAL_SECONDS = 50;
const MAX_SCAN_INTERVAL_SECONDS = 70;
const PAGE_SIZE = 5;
const MAX_CONCURRENT_RECOVERY_COUNT = 20;
/** A scan ends if no recovery finishes within this time, which is the timeout of one attempt. The next scan starts over. */
const CAPACITY_TIMEOUT_SECONDS = 900;
/** The DataStore budget for recovery. The rest of the queue's rate is left to the server's own players. */
const getRequestsPerMinute = createPlayerScaledLimit(50, 12);

// A single failed scan is not logged, because the next one makes up for it.
const failureLogger = new FailureLogger(MIN_SCAN_INTERVAL_SECONDS);
const recoveryEnded = new Condition();
let isStarted = false;
let activeRecoveryCount = 0;
let hasScanFailed = false;

/** Returns the most budget that a result can take: a read and an update for each player, and three requests for the match. */
function getBudgetSeconds({ result, counted }: PendingResult): number {
	const playerCount = result.teams.reduce((sum, team) => sum + team.size(), 0);
	const playerRequestCount = counted === undefined ? 2 * playerCount : playerCount - counted.size();
	return (60 * (playerRequestCount + 3)) / getRequestsPerMinute();
}

function recoverResult(key: string, scannedResult: PendingResult): void {
	const pendingResult = claimPendingResult(key, scannedResult);
	if (pendingResult === undefined || new ResultJob(pendingResult.result, pendingResult).run()) return;
	// One record of an unknown format must not stop the scan.
	hasScanFailed ||= isDataStoreFailing();
}

/** Starts recovering a result, and yields for its share of the budget. Returns whether the scan should continue. */
function startRecovery(key: string, pendingResult: PendingResult): boolean {
	if (hasActiveJob(key)) return true;
	const hasCapacity = (): boolean => activeRecoveryCount < MAX_CONCURRENT_RECOVERY_COUNT;
	if (!recoveryEnded.waitUntil(CAPACITY_TIMEOUT_SECONDS, hasCapacity) || hasScanFailed || isShuttingDown())
		return false;
	activeRecoveryCount++;
	spawnDetached(() => {
		runProtected(() => recoverResult(key, pendingResult));
		activeRecoveryCount--;
		recoveryEnded.notifyAll();
	});
	task.wait(getBudgetSeconds(pendingResult));
	return true;
}

/** Recovers the claimable results, oldest first. Stops at a store failure. */
function scanForOrphans(): void {
	hasScanFailed = false;
	const before = { sortKey: getServerTime() };
	let after: RangeBound | undefined;
	for (;;) {
		const page = pendingResultStore.range({ count: PAGE_SIZE, after, before });
		failureLogger.recordOutcome(
			page,
			"scan for match results that other servers left unfinished, and keeps trying",
		);
		if (!page.ok) return;
		for (const { key, sortKey, value } of page.value) {
			after = { key, sortKey };
			if (!startRecovery(key, value)) return;
		}
		if (page.value.size() < PAGE_SIZE) return;
	}
}

export function startOrphanRecovery(): void {
	if (isStarted) return;
	isStarted = true;
	spawnDetached(() => {
		const random = new Random();
		while (!isShuttingDown()) {
			const nextScanTime = os.clock() + random.NextNumber(MIN_SCAN_INTERVAL_SECONDS, MAX_SCAN_INTERVAL_SECONDS);
			scanForOrphans();
			task.wait(math.max(0, nextScanTime - os.clock()));
		}
	});
}
