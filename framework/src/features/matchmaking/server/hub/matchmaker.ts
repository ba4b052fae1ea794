// Runs a queue's rounds. In a quiet queue the hub of each new ticket runs one, and a busier queue has a matchmaker that
// holds a lease. The lease only avoids duplicate work: the protocol is safe without it.
import { InterruptibleSleep } from "../../../../async/interruptible-sleep";
import { runProtected } from "../../../../async/parallel";
import { isShuttingDown } from "../../../../cloud/shutdown";
import { getServerTime } from "../../../../core/clock";
import { spawnDetached } from "../../../../core/spawn-detached";
import {
	getStripeGroupCount,
	doubleStripeCount,
	getNextRoundTime,
	ROUND_INTERVAL_SECONDS,
	chooseStripeCount,
	getGroupStripes,
} from "../protocol/stripe-layout";
import { MatchmakerLease, getServerId } from "../protocol/records";
import { peekQueue, LocatedBatch, MIN_BACKFILL_READ_COUNT, readStripes } from "../protocol/stripe-reads";
import { writeStripedMarker } from "../protocol/ticket-batches";
import { recordQueueOutcome } from "../protocol/step-failures";
import type { QueueSettings } from "../settings";
import { LEASE_TTL_SECONDS, LeaseCache } from "./lease-cache";
import { RoundContext, RoundResult, runRound } from "./round";

export interface MatchmakerHost {
	pool: string;
	getSettings: () => QueueSettings;
	/** Returns whether any ticket is waiting on this hub. */
	hasWaitingTickets: () => boolean;
	notifyHub: RoundContext["notifyHub"];
	onLeaseUpdated: () => void;
}

/** Staggers the hubs that find a lease expired. */
const JITTER_SECONDS_PER_STRIPE = 0.4;
const MAX_JITTER_SECONDS = 3;
/** The poll interval of a hub in a quiet queue, in case a wake message was lost. */
const QUIET_POLL_INTERVAL_SECONDS = 15;
/** A matchmaker without work for this many rounds lets its lease expire. */
const MAX_IDLE_ROUND_COUNT = 3;
/** A queue removes stripes after this many underloaded rounds, and the removed stripes are read for as many more. */
const SHRINK_ROUND_COUNT = 5;
/** The weight of each ticket's wait in the moving average. */
const WAIT_WEIGHT = 0.2;
const MAX_COUNTDOWN_COUNT = 200;
/** Throttled reads double the stripe count up to this. */
const MAX_THROTTLED_STRIPE_COUNT = 16;
/** MemoryStore's error codes for an overloaded partition or sorted map. */
const THROTTLE_ERROR_PATTERNS = ["PartitionRequests", "DataStructureRequests"];
const READ_OPERATION = "read %s, so no players are matched";

function applyRoundStats(
	lease: MatchmakerLease,
	{ queueSize, waitTimes, countdowns }: RoundResult,
	groupCount = 1,
): MatchmakerLease {
	let { averageWaitSeconds } = lease;
	for (const waitSeconds of waitTimes)
		averageWaitSeconds = (averageWaitSeconds ?? waitSeconds) * (1 - WAIT_WEIGHT) + waitSeconds * WAIT_WEIGHT;
	// Rounded, because every ticket batch with a claim stores a copy of it.
	if (averageWaitSeconds !== undefined) averageWaitSeconds = math.round(averageWaitSeconds * 100) / 100;
	const limitedCountdowns: Record<string, number> = {};
	[...countdowns].forEach(([id, endsAt], index) => index < MAX_COUNTDOWN_COUNT && (limitedCountdowns[id] = endsAt));
	return { ...lease, queueSize: queueSize * groupCount, averageWaitSeconds, countdowns: limitedCountdowns };
}

/** Returns a string that sorts batches by the `queuedAt` of their newest unclaimed entry. */
function getNewestEntryKey({ entries }: LocatedBatch): string {
	return entries.reduce((newest, entry) => {
		const sortKey = entry.claim === undefined ? `${"%.3f".format(entry.queuedAt)} ${entry.id}` : "";
		return sortKey > newest ? sortKey : newest;
	}, "");
}

export class Matchmaker {
	readonly leaseCache: LeaseCache;
	/** As last observed, the queue has no matchmaker and needs none. */
	isQuiet = false;
	private isRunning = false;
	private resumeIndex = 0;
	/** The batches of the last round, and a backfill entry for each of their tickets. */
	private expectedRowCount = 0;
	private roundsSinceMatch = 0;
	private roundsSinceWork = 0;
	private underloadedRoundCount = 0;
	private drainingLayout = { stripeCount: 1, remainingRoundCount: 0 };
	private readonly quietSleep = new InterruptibleSleep();
	private readonly random = new Random();

	constructor(private readonly host: MatchmakerHost) {
		this.leaseCache = new LeaseCache(host.getSettings().name, host.pool);
	}

	/** Call it after each write of a batch that has tickets. `hasChanges`: the tickets or the queue have changed. */
	ensureRunning(hasChanges: boolean): void {
		if (this.isRunning) return hasChanges ? this.pollNow() : undefined;
		this.isRunning = true;
		spawnDetached(() => {
			// In a striped queue the next claim brings a lease snapshot, which saves a read of the lease by every hub.
			if (this.leaseCache.stripeLayout.stripeCount > 1 && this.leaseCache.isAvailable())
				task.wait(1.5 * ROUND_INTERVAL_SECONDS);
			while (!isShuttingDown() && (this.leaseCache.isLeader() || this.host.hasWaitingTickets())) {
				let delaySeconds = ROUND_INTERVAL_SECONDS;
				runProtected(() => (delaySeconds = this.runStep()));
				this.host.onLeaseUpdated();
				if (this.isQuiet && delaySeconds > ROUND_INTERVAL_SECONDS)
					this.quietSleep.sleep(this.host.hasWaitingTickets() ? delaySeconds : 0);
				else task.wait(delaySeconds);
			}
			this.isRunning = false;
		});
	}

	/** Makes a hub in a quiet queue poll now. */
	pollNow(): void {
		if (this.isRunning && this.isQuiet) this.quietSleep.interrupt();
	}

	/** Returns the seconds until the next step. */
	private runStep(): number {
		const { leaseCache } = this;
		if (leaseCache.isAvailable()) this.handleAvailableLease();
		else this.isQuiet = false;
		if (this.isQuiet) return QUIET_POLL_INTERVAL_SECONDS;
		if (leaseCache.isLeader()) {
			const startedAt = getServerTime();
			this.runLeaderRound();
			return math.max(0, getNextRoundTime(this.host.pool, startedAt + 0.1) - getServerTime());
		}
		if (leaseCache.isAvailable()) return ROUND_INTERVAL_SECONDS;
		const jitterSeconds = math.min(
			JITTER_SECONDS_PER_STRIPE * leaseCache.stripeLayout.stripeCount,
			MAX_JITTER_SECONDS,
		);
		return (
			math.min(leaseCache.lease.expiresAt - getServerTime(), LEASE_TTL_SECONDS) +
			this.random.NextNumber(0, jitterSeconds)
		);
	}

	private handleAvailableLease(): void {
		const { leaseCache } = this;
		const wasQuiet = this.isQuiet;
		if (!wasQuiet) leaseCache.refreshLease();
		const { stripeGroup } = leaseCache;
		this.host.onLeaseUpdated();
		// The hub has switched stripe groups, and has not read the new group's lease.
		if (leaseCache.stripeGroup !== stripeGroup) leaseCache.refreshLease();
		this.isQuiet = leaseCache.isAvailable() && leaseCache.stripeLayout.stripeCount === 1;
		if (this.isQuiet) this.isQuiet = this.runLeaderlessRound();
		if (this.isQuiet || !leaseCache.isAvailable()) return;
		if (wasQuiet) leaseCache.refreshLease();
		if (leaseCache.isAvailable()) leaseCache.acquireLease();
		this.roundsSinceWork = 0;
		this.roundsSinceMatch = MAX_IDLE_ROUND_COUNT;
	}

	/** Runs a round without a lease. Returns whether the queue is idle afterwards, and so needs no matchmaker. */
	private runLeaderlessRound(): boolean {
		const { pool, getSettings, notifyHub } = this.host;
		const peek = recordQueueOutcome(getSettings().name, peekQueue(pool, getServerId()), READ_OPERATION);
		if (!peek.ok || !peek.value.isQuiet) return false;
		const { batches, backfills } = peek.value;
		const ownBatch = batches.find(({ hubId }) => hubId === getServerId());
		// If two hubs add tickets at once, only the one with the newer ticket runs the round, to avoid conflicting claims.
		if (batches.some((batch) => ownBatch === undefined || getNewestEntryKey(batch) > getNewestEntryKey(ownBatch)))
			return false;
		const result = runRound({ pool, settings: getSettings(), batches, backfills, resumeIndex: 0, notifyHub });
		const averageWaitSeconds =
			batches.mapFiltered((batch) => batch.averageWaitSeconds)[0] ?? this.leaseCache.lease.averageWaitSeconds;
		this.leaseCache.lease = applyRoundStats({ ...this.leaseCache.lease, averageWaitSeconds }, result);
		return result.isIdle;
	}

	private runLeaderRound(): void {
		const { leaseCache } = this;
		const { pool, getSettings, notifyHub } = this.host;
		const { stripeGroup } = leaseCache;
		const startedAt = os.clock();
		// Slow calls can make a round outlast the lease, so a second thread renews it.
		const renewalSleep = new InterruptibleSleep();
		let isWorking = true;
		task.spawn(() => {
			for (renewalSleep.sleep(ROUND_INTERVAL_SECONDS); isWorking; renewalSleep.sleep(ROUND_INTERVAL_SECONDS / 2))
				this.renewLeaseIfDue();
		});

		const { stripeCount } = leaseCache.stripeLayout;
		const readStripeCount =
			this.drainingLayout.remainingRoundCount-- > 0
				? math.max(stripeCount, this.drainingLayout.stripeCount)
				: stripeCount;
		const stripes = getGroupStripes(readStripeCount, stripeGroup);
		const { batches, backfills, outcome } = readStripes(pool, stripes, {
			rowCount: math.ceil(this.expectedRowCount / stripes.size()) + MIN_BACKFILL_READ_COUNT,
			includesBackfills: true,
		});
		this.expectedRowCount = batches.reduce((count, { entries }) => count + 1 + entries.size(), 0);
		recordQueueOutcome(getSettings().name, outcome, READ_OPERATION);
		if (stripeGroup === 0) this.resizeLayout(batches, outcome.ok ? undefined : (outcome.message ?? ""));

		const leaseSnapshot: MatchmakerLease = { ...leaseCache.lease, stripeLayout: leaseCache.stripeLayout };
		let result: RoundResult | undefined;
		const context: RoundContext = {
			pool,
			settings: getSettings(),
			batches,
			backfills,
			resumeIndex: this.resumeIndex,
			lease: leaseSnapshot,
			notifyHub,
		};
		if (outcome.ok || !batches.isEmpty()) runProtected(() => (result = runRound(context)));
		isWorking = false;
		renewalSleep.interrupt();

		const { queueSize } = leaseCache.lease;
		if (result !== undefined) this.recordRound(result, os.clock() - startedAt);
		this.renewLeaseIfDue(
			leaseCache.stripeLayout.stripeCount !== stripeCount ||
				(leaseCache.lease.queueSize !== queueSize && this.roundsSinceMatch > 0),
		);
	}

	private recordRound(result: RoundResult, durationSeconds: number): void {
		const { leaseCache } = this;
		const { stripeCount } = leaseCache.stripeLayout;
		const hasMatched = !result.waitTimes.isEmpty();
		this.resumeIndex = result.resumeIndex;
		this.roundsSinceMatch = hasMatched ? 0 : this.roundsSinceMatch + 1;
		this.roundsSinceWork = hasMatched || !result.isIdle || stripeCount > 1 ? 0 : this.roundsSinceWork + 1;
		leaseCache.lease = applyRoundStats(leaseCache.lease, result, getStripeGroupCount(stripeCount));
		// The estimate rises at once and decays slowly, because a hub that polls too early has to wait a whole round.
		if (hasMatched)
			leaseCache.lease.roundSeconds =
				math.ceil(100 * math.max(durationSeconds, 0.8 * (leaseCache.lease.roundSeconds ?? 0))) / 100;
	}

	/** An unneeded lease is left to expire instead of being released, because the other hubs sleep until its expiry. */
	private renewLeaseIfDue(hasChanges = false): void {
		const { leaseCache } = this;
		const isLeaseNeeded =
			this.roundsSinceWork < MAX_IDLE_ROUND_COUNT &&
			(this.host.hasWaitingTickets() || this.roundsSinceMatch < MAX_IDLE_ROUND_COUNT);
		if (!hasChanges && leaseCache.lease.expiresAt - getServerTime() >= 2 * ROUND_INTERVAL_SECONDS) return;
		if (leaseCache.stripeGroup > 0) leaseCache.refreshLayout();
		if (
			!isLeaseNeeded ||
			leaseCache.shouldStepDown ||
			leaseCache.lease.holderId !== getServerId() ||
			leaseCache.stripeGroup >= getStripeGroupCount(leaseCache.stripeLayout.stripeCount)
		)
			return;
		if (leaseCache.stripeGroup === 0 && leaseCache.stripeLayout.stripeCount > 1)
			task.spawn(writeStripedMarker, this.host.pool, LEASE_TTL_SECONDS);
		leaseCache.acquireLease();
	}

	/** Group 0 reads a proportional share of the batches, plus those of all hubs that have not received the layout, in stripe 0. */
	private resizeLayout(batches: readonly LocatedBatch[], readErrorMessage: string | undefined): void {
		const { stripeCount } = this.leaseCache.stripeLayout;
		const firstStripeBatchCount = batches.filter(({ stripe }) => stripe === 0).size();
		const estimatedBatchCount =
			firstStripeBatchCount + (batches.size() - firstStripeBatchCount) * getStripeGroupCount(stripeCount);
		let targetStripeCount = chooseStripeCount(estimatedBatchCount, stripeCount);
		if (readErrorMessage !== undefined) {
			const isThrottled = THROTTLE_ERROR_PATTERNS.some(
				(pattern) => readErrorMessage.find(pattern)[0] !== undefined,
			);
			const shouldGrow = isThrottled && stripeCount < MAX_THROTTLED_STRIPE_COUNT;
			// A failed read undercounts the batches, so it never shrinks the layout.
			targetStripeCount = math.max(targetStripeCount, shouldGrow ? doubleStripeCount(stripeCount) : stripeCount);
		}
		this.underloadedRoundCount = targetStripeCount < stripeCount ? this.underloadedRoundCount + 1 : 0;
		if (
			targetStripeCount === stripeCount ||
			(targetStripeCount < stripeCount && this.underloadedRoundCount < SHRINK_ROUND_COUNT)
		)
			return;
		if (targetStripeCount < stripeCount && getStripeGroupCount(stripeCount) === 1)
			this.drainingLayout = { stripeCount, remainingRoundCount: SHRINK_ROUND_COUNT };
		this.leaseCache.stripeLayout = { stripeCount: targetStripeCount, confirmedAt: getServerTime() };
	}
}
