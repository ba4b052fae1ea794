// Writes one hub's ticket batch for one queue, as rarely as possible, and synchronized with the matchmaker's rounds.
import { InterruptibleSleep } from "../../../../async/interruptible-sleep";
import { runProtected } from "../../../../async/parallel";
import { getServerTime } from "../../../../core/clock";
import { spawnDetached } from "../../../../core/spawn-detached";
import { getNextRoundTime, ROUND_INTERVAL_SECONDS } from "../protocol/stripe-layout";
import { getCopyKey, readRoundCopy } from "../protocol/match-copies";
import type { Claim, WaitingEntry, TicketBatch } from "../protocol/records";
import { publishEntries } from "../protocol/ticket-batches";
import { recordQueueOutcome } from "../protocol/step-failures";
import { subscribeToWakeMessages } from "../protocol/wake";
import type { Matchmaker } from "./matchmaker";

export interface TicketPublisherHost {
	queueName: string;
	pool: string;
	matchmaker: Matchmaker;
	/** Returns the longest wait of the waiting tickets, or nil if there are none. */
	getLongestWait: () => number | undefined;
	getSecondsUntilNextTimeout: () => number;
	collectEntries: () => WaitingEntry[];
	/** It may run inside a transform. `entryId` may belong to another hub. */
	onClaim: (entryId: string, claim: Claim) => void;
	/** Returns a function to call if the write succeeds. */
	prepareWrite: () => () => void;
	onIdle: () => void;
}

/** The write interval when no ticket has joined recently, or the queue is quiet. */
const SLOW_WRITE_INTERVAL_SECONDS = 6;
const SLOW_DOWN_AFTER_SECONDS = 9;
/** How late a write may be before the hub is presumed dead. */
const GRACE_SECONDS = 4;
const RETRY_DELAY_SECONDS = 1.5;
/** The minimum interval between writes for new tickets in a quiet queue. */
const MIN_WRITE_INTERVAL_SECONDS = 0.5;
/** Rounds are assumed to continue for this long after the cached lease expires. */
const ROUND_SYNC_SECONDS = 10;
const DEFAULT_ROUND_SECONDS = 0.35;
const MARGIN_SECONDS = 0.05;

export class TicketPublisher {
	private readonly writeSleep = new InterruptibleSleep();
	private isRunning = false;
	private isUrgent = false;
	/** A ticket has not been published yet. */
	private hasNewTicket = false;
	private wasWoken = false;
	private hasFailed = false;
	/** The stripe that may hold this hub's entries. They are published in no other until this one is known to be empty. */
	private stripe?: number;
	private publishedEntryIds = new Set<string>();
	private lastJoinAt = 0;
	/** Server time, like `renewAt`. */
	private writtenAt = 0;
	private renewAt = 0;
	private writeLatencySeconds = MARGIN_SECONDS;
	private unsubscribeFromWake?: () => void;

	constructor(private readonly host: TicketPublisherHost) {}

	onTicketAdded(): void {
		this.hasNewTicket = true;
		this.lastJoinAt = os.clock();
		if (this.isRunning) return this.writeSleep.interrupt();
		this.isRunning = true;
		spawnDetached(() => this.runWriteLoop());
	}

	writeNow(): void {
		this.isUrgent = this.isRunning;
		this.rescheduleWrite();
	}

	/** Call it when the time of the next write may have changed. */
	rescheduleWrite(): void {
		if (this.isRunning) this.writeSleep.interrupt();
	}

	private runWriteLoop(): void {
		// Waits a frame, so that tickets that are created together share the first write.
		task.wait();
		let idleSince = os.clock();
		let [writeAt, pollAt] = [math.huge, math.huge];
		for (;;) {
			if (this.host.getLongestWait() !== undefined) idleSince = os.clock();
			// A batch that could not be emptied becomes stale by itself.
			else if (this.stripe === undefined || os.clock() - idleSince > SLOW_WRITE_INTERVAL_SECONDS + GRACE_SECONDS)
				break;
			writeAt = math.min(writeAt, this.getNextWriteTime());
			pollAt = math.min(pollAt, this.getNextPollTime());
			const now = getServerTime();
			if (math.min(writeAt, pollAt) > now) {
				this.writeSleep.sleep(math.min(writeAt, pollAt) - now);
				continue;
			}
			if (writeAt > now && this.tryReadRoundCopy()) {
				if (!this.hasNewTicket) writeAt = math.huge;
			} else {
				writeAt = math.huge;
				this.hasFailed = true;
				runProtected(() => this.writeBatch());
				this.writtenAt = getServerTime();
			}
			pollAt = math.huge;
			// Studio's in-memory stores do not yield.
			task.wait();
		}
		this.isRunning = this.isUrgent = false;
		this.stripe = undefined;
		this.unsubscribeFromWake?.();
		this.unsubscribeFromWake = undefined;
		this.host.onIdle();
	}

	private isSyncedToRounds(): boolean {
		const { isQuiet, leaseCache } = this.host.matchmaker;
		return !isQuiet && leaseCache.lease.expiresAt + ROUND_SYNC_SECONDS > getServerTime();
	}

	private isInactive(): boolean {
		return os.clock() - this.lastJoinAt > SLOW_DOWN_AFTER_SECONDS;
	}

	private selectStripe(): number {
		return this.host.matchmaker.leaseCache.selectStripe(this.host.getLongestWait());
	}

	private getNextWriteTime(): number {
		const { pool, getSecondsUntilNextTimeout } = this.host;
		const now = getServerTime();
		if (this.isUrgent) return now;
		if (this.hasFailed) return this.writtenAt + RETRY_DELAY_SECONDS;
		if (this.stripe !== undefined && this.stripe !== this.selectStripe()) return now;
		const dueAt = math.min(
			this.stripe === undefined ? math.huge : this.renewAt,
			now + getSecondsUntilNextTimeout(),
		);
		const hasUnpublishedTickets = this.hasNewTicket || this.stripe === undefined;
		if (!this.isSyncedToRounds())
			return hasUnpublishedTickets ? math.min(dueAt, this.writtenAt + MIN_WRITE_INTERVAL_SECONDS) : dueAt;

		// New tickets are published just before a round.
		const leadSeconds = math.min(this.writeLatencySeconds + MARGIN_SECONDS, ROUND_INTERVAL_SECONDS / 2);
		return hasUnpublishedTickets ? math.min(dueAt, getNextRoundTime(pool, now, -leadSeconds)) : dueAt;
	}

	/** Returns when to read the claims of the next round, which is just after it. */
	private getNextPollTime(): number {
		const { pool, matchmaker, getLongestWait } = this.host;
		const hasPublishedTickets = this.stripe !== undefined && !this.hasFailed && getLongestWait() !== undefined;
		if (!hasPublishedTickets || !this.isSyncedToRounds() || this.isInactive()) return math.huge;
		const roundSeconds = math.min(
			matchmaker.leaseCache.lease.roundSeconds ?? DEFAULT_ROUND_SECONDS,
			0.75 * ROUND_INTERVAL_SECONDS,
		);
		const afterTime = math.max(getServerTime(), this.writtenAt + MARGIN_SECONDS);
		return getNextRoundTime(pool, afterTime, roundSeconds + MARGIN_SECONDS);
	}

	/** Takes the round's claims from its copy, which the hub would read anyway. Returns false if a write is needed too. */
	private tryReadRoundCopy(): boolean {
		const { pool, matchmaker, onClaim, getLongestWait } = this.host;
		const { hasRoundCopy, holderId } = matchmaker.leaseCache.lease;
		// A batch that was not written for this round has to be renewed soon.
		const isRenewalNear = this.renewAt - getServerTime() < ROUND_INTERVAL_SECONDS / 2;
		if (!hasRoundCopy || isRenewalNear) return false;
		const copyKey = getCopyKey(pool, holderId);
		const copy = readRoundCopy(copyKey);
		if (copy?.leaseSnapshot === undefined) return false;
		for (const { id, seats } of copy.matches)
			for (const { group } of seats) onClaim(group, { matchId: id, copyKey });
		matchmaker.leaseCache.applySnapshot(copy.leaseSnapshot);
		// The stored claims only take memory now, and the next ticket's write will probably clear them.
		if (getLongestWait() === undefined) this.renewAt = getServerTime() + SLOW_WRITE_INTERVAL_SECONDS;
		return true;
	}

	private processStoredBatch({ entries, leaseSnapshot }: TicketBatch): void {
		for (const { id, claim } of entries) if (claim !== undefined) this.host.onClaim(id, claim);
		if (leaseSnapshot === undefined) return;
		this.host.matchmaker.leaseCache.applySnapshot(leaseSnapshot);
		this.host.matchmaker.pollNow();
	}

	/** One update that publishes the waiting tickets and reads their claims. */
	private writeBatch(): void {
		const { queueName, pool, matchmaker, collectEntries, prepareWrite, getLongestWait } = this.host;
		const { wasWoken } = this;
		let { hasNewTicket } = this;
		this.isUrgent = this.hasNewTicket = this.wasWoken = false;
		const onWriteSucceeded = prepareWrite();
		const targetStripe = this.selectStripe();
		const stripe = (this.stripe ??= targetStripe);
		const isLeaderless = !this.isSyncedToRounds() && matchmaker.leaseCache.stripeLayout.stripeCount === 1;
		const isSlow = this.isInactive() || (isLeaderless && !hasNewTicket);
		if (isSlow || isLeaderless) {
			this.unsubscribeFromWake ??= subscribeToWakeMessages(pool, () => {
				this.wasWoken = true;
				this.writeNow();
			});
		}
		const intervalSeconds = isSlow ? SLOW_WRITE_INTERVAL_SECONDS : ROUND_INTERVAL_SECONDS + 0.5;
		const startedAt = getServerTime();
		const isPublishing = stripe === targetStripe && getLongestWait() !== undefined;
		const getEntriesToPublish = (): WaitingEntry[] => {
			// A write that is applied after its timeout must not add entries to a stripe that this hub has left.
			if (this.stripe !== stripe) return [];
			hasNewTicket ||= this.hasNewTicket;
			this.hasNewTicket = false;
			return collectEntries();
		};
		const outcome = publishEntries(pool, stripe, {
			getEntries: isPublishing ? getEntriesToPublish : undefined,
			onStoredBatch: (batch) => this.processStoredBatch(batch),
			freshSeconds: intervalSeconds + GRACE_SECONDS,
			wakeJobId: isSlow || isLeaderless ? game.JobId : undefined,
			isLeaderless: isLeaderless || undefined,
			averageWaitSeconds: isLeaderless ? matchmaker.leaseCache.lease.averageWaitSeconds : undefined,
		});
		recordQueueOutcome(queueName, outcome, "publish the waiting players of %s, so they are not matched");
		this.hasFailed = !outcome.ok;
		if (!outcome.ok || !isPublishing) this.hasNewTicket ||= hasNewTicket;
		if (!outcome.ok) return;

		this.writeLatencySeconds = getServerTime() - startedAt;
		this.renewAt = startedAt + intervalSeconds;
		onWriteSucceeded();
		const entryIds = outcome.value!.entries.map(({ id }) => id);
		const hasChanges = wasWoken || entryIds.some((id) => !this.publishedEntryIds.has(id));
		this.publishedEntryIds = new Set(entryIds);
		if (entryIds.isEmpty()) this.stripe = undefined;
		else matchmaker.ensureRunning(hasChanges);
		// A hub that has emptied its old stripe is absent from the queue until its next write.
		if (stripe !== targetStripe) this.isUrgent = true;
	}
}
