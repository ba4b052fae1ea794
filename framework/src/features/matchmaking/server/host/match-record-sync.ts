// Synchronizes the stored match record with the match server, and minimizes the record's size and TTL.
import { InterruptibleSleep } from "../../../../async/interruptible-sleep";
import { runProtected } from "../../../../async/parallel";
import { getServerTime } from "../../../../core/clock";
import { spawnDetached } from "../../../../core/spawn-detached";
import { getCapacity } from "../plan/rules";
import { getMatchStore } from "../protocol/match-stores";
import {
	syncBackfillEntry,
	toMatchRecord,
	updateMatch,
	FINISHED_TTL_SECONDS,
	acceptsBackfill,
	VOID_TTL_SECONDS,
} from "../protocol/match-updates";
import { HeldSeat, MATCH_TTL_SECONDS, MatchRecord, StoredMatch } from "../protocol/records";
import { retryStoreCall } from "../protocol/requests";
import { findActiveStripe } from "../protocol/stripe-reads";
import { createVoidRecord } from "../protocol/summaries";
import { recordQueueOutcome } from "../protocol/step-failures";
import type { Attendance } from "./attendance";
import { isNeededElsewhere, reconcileRecord } from "./reconcile";

/** The interval between updates while hubs may be changing the record. */
const POLL_INTERVAL_SECONDS = 8;
/** A queue can remove the stripe of a match with free seats. Every second update checks that. */
const STRIPE_CHECK_INTERVAL_SECONDS = 1.5 * POLL_INTERVAL_SECONDS;
const RETRY_DELAY_SECONDS = 2;
/** Players who leave within this interval share one write. */
const DEBOUNCE_SECONDS = 0.2;
/** How long a finished match retries its final write. */
const FINAL_WRITE_TIMEOUT_SECONDS = 120;
/** A closing server has 30 seconds. */
const SHUTDOWN_TIMEOUT_SECONDS = 20;
/** A sleep of 0 seconds would not yield. */
const MIN_SLEEP_SECONDS = 0.001;

export class MatchRecordSync {
	private readonly syncSleep = new InterruptibleSleep();
	private isDirty: boolean;
	private isClosing = false;
	private syncedAt = os.clock();
	private writtenAt = os.clock();
	/** The TTL of the void record that this server last wrote. Nil while the store holds the full record. */
	private voidTtlSeconds?: number;
	private mayHaveBackfillEntry: boolean;
	private stripe?: number;
	private stripeCheckedAt = os.clock();

	/** `stored` is the record as it was read. */
	constructor(
		private readonly attendance: Attendance,
		stored: MatchRecord,
	) {
		this.isDirty = attendance.state !== stored.state;
		this.mayHaveBackfillEntry = acceptsBackfill(stored, 0);
		this.stripe = stored.stripe;
		attendance.recordChanged.Connect(() => {
			this.isDirty = true;
			this.syncSleep.interrupt();
		});
	}

	/** Call it after the players who are already present have been admitted, so that they do not become no-shows. */
	start(): void {
		spawnDetached(() => {
			let deadline = math.huge;
			while (!this.isClosing) {
				if (this.isDirty) task.wait(DEBOUNCE_SECONDS);
				runProtected(() => this.syncIfDue());
				if (this.attendance.state === "Finished") {
					deadline = math.min(deadline, os.clock() + FINAL_WRITE_TIMEOUT_SECONDS);
					if (!this.isDirty || os.clock() > deadline) return;
				}
				this.syncSleep.sleep(this.getSleepSeconds());
			}
		});
	}

	/** Finishes the stored match on shutdown. The game's own scripts can still finish and rate it. */
	close(onFailure?: () => void): void {
		this.isClosing = true;
		const deadline = os.clock() + SHUTDOWN_TIMEOUT_SECONDS;
		if (this.writeRecord([]).ok) return;
		onFailure?.();
		retryStoreCall(deadline - os.clock(), () => this.writeRecord([]));
	}

	private getSyncInterval(): number {
		const { attendance } = this;
		return acceptsBackfill(attendance.record, 0) || !attendance.getExpectedSeats().isEmpty()
			? POLL_INTERVAL_SECONDS
			: MATCH_TTL_SECONDS / 3;
	}

	private getSleepSeconds(): number {
		let sleepSeconds = this.isDirty ? RETRY_DELAY_SECONDS : this.syncedAt + this.getSyncInterval() - os.clock();
		for (const { dueAt } of this.attendance.getExpectedSeats())
			sleepSeconds = math.min(sleepSeconds, dueAt - getServerTime());
		return math.max(MIN_SLEEP_SECONDS, sleepSeconds);
	}

	private syncIfDue(): void {
		const { attendance } = this;
		if (this.isClosing) return;
		attendance.applyRecord(attendance.record);
		if (!this.isDirty && os.clock() - this.syncedAt < this.getSyncInterval()) return;
		this.refreshStripe();
		if (this.isClosing) return;
		this.isDirty = false;
		const { pendingPlayers, restoredSeats } = attendance.preparePendingArrivals();
		const { ok } = this.writeRecord(restoredSeats, !pendingPlayers.isEmpty());
		if (ok) this.syncedAt = os.clock();
		else this.isDirty = true;
		attendance.resolvePendingArrivals(pendingPlayers, ok);
	}

	/** May yield. Stripe 0 always exists, so a small queue makes no call. */
	private refreshStripe(): void {
		const { record } = this.attendance;
		const isDue = os.clock() - this.stripeCheckedAt >= STRIPE_CHECK_INTERVAL_SECONDS;
		if (this.stripe === undefined || !isDue || !acceptsBackfill(record, 0)) return;
		this.stripeCheckedAt = os.clock();
		const stripe = findActiveStripe(record.pool, this.stripe);
		this.stripe = stripe === 0 ? undefined : stripe;
	}

	private mergeLocalState(stored: MatchRecord, restoredSeats: HeldSeat[]): MatchRecord {
		const localState = this.attendance.getLocalState(restoredSeats);
		const effectiveState = this.isClosing
			? { ...localState, state: "Finished" as const, isJoinable: false }
			: localState;
		return { ...reconcileRecord(stored, effectiveState, getServerTime()), stripe: this.stripe };
	}

	private isNeeded(record: MatchRecord): boolean {
		const { noShowUserIds, presentSeats } = this.attendance;
		return !noShowUserIds.isEmpty() || isNeededElsewhere(record, presentSeats.size());
	}

	private getRecordTtl(record: MatchRecord): number {
		if (record.state !== "Finished" && !record.seats.isEmpty()) return MATCH_TTL_SECONDS;
		// Roblox may be moving the present players to a new server, which needs the record to find their hub.
		const mayBeRestarting = this.isClosing && !this.attendance.presentSeats.isEmpty();
		return mayBeRestarting || this.isNeeded(record) ? FINISHED_TTL_SECONDS : VOID_TTL_SECONDS;
	}

	private writeRecord(restoredSeats: HeldSeat[], mustRead = false): { ok: boolean } {
		const { attendance } = this;
		const localRecord = this.mergeLocalState(attendance.record, restoredSeats);
		const { id, queue, layout } = localRecord;
		const expiration = this.getRecordTtl(localRecord);
		const voidRecord = createVoidRecord(localRecord);
		const operation = "update the record of a match of %s, so other servers see stale seats";

		// No hub can add to a void or full record, so a set is enough, at half the cost of an update.
		const hasSingleWriter =
			this.voidTtlSeconds !== undefined || attendance.presentSeats.size() === getCapacity(layout);
		if (hasSingleWriter && !mustRead && !this.isNeeded(localRecord)) {
			const isRenewalDue =
				expiration === MATCH_TTL_SECONDS && os.clock() - this.writtenAt >= MATCH_TTL_SECONDS / 4;
			if (this.voidTtlSeconds === expiration && !isRenewalDue && !localRecord.isListed) return { ok: true };
			const outcome = recordQueueOutcome(queue, getMatchStore(id).set(id, voidRecord, { expiration }), operation);
			if (!outcome.ok) return outcome;
			if (this.mayHaveBackfillEntry) task.spawn(syncBackfillEntry, localRecord, id, undefined);
			[this.voidTtlSeconds, this.mayHaveBackfillEntry, this.writtenAt] = [expiration, false, os.clock()];
			return outcome;
		}

		let mergedRecord = localRecord;
		this.voidTtlSeconds = undefined;
		// A record that is void, or that expired during a long outage, is restored from the cached one.
		const transform = (stored?: StoredMatch): StoredMatch => {
			mergedRecord = this.mergeLocalState(toMatchRecord(stored) ?? attendance.record, restoredSeats);
			return this.isNeeded(mergedRecord) ? mergedRecord : createVoidRecord(mergedRecord);
		};
		const backfillLocation = this.mayHaveBackfillEntry ? localRecord : undefined;
		const outcome = recordQueueOutcome(
			queue,
			updateMatch(id, transform, { expiration, backfillLocation }),
			operation,
		);
		if (!outcome.ok) return outcome;
		this.voidTtlSeconds = outcome.value === undefined ? expiration : undefined;
		[this.mayHaveBackfillEntry, this.writtenAt] = [acceptsBackfill(mergedRecord, 0), os.clock()];
		if (!this.isClosing) attendance.applyRecord(mergedRecord);
		return outcome;
	}
}
