// Processes one result on this server: retries it, and maintains its pending record in case the server stops first.
import { HttpService } from "@rbxts/services";

import { Future } from "../../../async/future";
import { RequestQueue } from "../../../cloud/request-queue";
import { getShutdownElapsedSeconds, onShutdown } from "../../../cloud/shutdown";
import { FailureLogger, formatFailure } from "../../../core/logger";
import { spawnDetached } from "../../../core/spawn-detached";
import { getPendingResultKey, PendingResultWriter } from "./pending-result";
import { ApplyStatus, ResultApplier } from "./result-applier";
import type { PendingResult, StoredResult } from "./stores";

export const MAX_JOB_COUNT = 500;
/** With more unfinished results than this, a server checks the MemoryStore quota before it stores another. */
const MAX_UNCHECKED_JOB_COUNT = 20;
/** The pending record is written first, but a slow MemoryStore delays the ratings by at most this. */
const PENDING_WRITE_TIMEOUT_SECONDS = 3;
/** The time into shutdown at which an unfinished result is released to other servers. */
const SHUTDOWN_RELEASE_SECONDS = 22;
const SHUTDOWN_DEADLINE_SECONDS = 28;
const SHUTDOWN_RETRY_DELAY_SECONDS = 0.5;
const MAX_OWN_RETRY_COUNT = 20;
const MAX_CLAIMED_RETRY_COUNT = 2;
/** A record of a newer release stays unreadable on this server, so its result is claimed again only after this delay. */
const UNKNOWN_FORMAT_DELAY_SECONDS = 600;

const attemptQueue = new RequestQueue({
	name: "Showrunner's ratings queue",
	concurrency: MAX_JOB_COUNT,
	retryDelay: 2,
	maxRetryDelay: 60,
	timeout: 900,
});
const failureLogger = new FailureLogger();
const activeJobKeys = new Set<string>();
let didLastAttemptFail = false;

/** Returns whether this server's last attempt at any result failed on a DataStore call. */
export function isDataStoreFailing(): boolean {
	return didLastAttemptFail;
}

export function hasActiveJob(key: string): boolean {
	return activeJobKeys.has(key);
}

export function getJobCount(): number {
	return attemptQueue.size();
}

export class ResultJob {
	/** Resolved when the first attempt ends. */
	readonly firstStatus = new Future<ApplyStatus>();
	lastStatus: ApplyStatus = "Unfinished";
	readonly pendingWriter: PendingResultWriter;
	private isDelayed = false;
	/** Why the last completed attempt failed. */
	private lastFailure: ResultApplier["lastFailure"];
	private readonly finished = new Future<true>();
	private readonly applier: ResultApplier;

	/** `claimedResult` is the pending record of a result that another server started. */
	constructor(
		private readonly result: StoredResult,
		private readonly claimedResult?: PendingResult,
	) {
		this.pendingWriter = new PendingResultWriter(result, claimedResult !== undefined);
		this.applier = new ResultApplier(result, HttpService.GenerateGUID(false), claimedResult);
	}

	/** Yields until the result is applied, or is left to its pending record. Returns whether it was applied. */
	run(): boolean {
		const { pendingWriter, applier } = this;
		const key = getPendingResultKey(this.result);
		activeJobKeys.add(key);
		const cancelShutdownHandler = onShutdown(() => this.handleShutdown());
		const maxRetries = this.claimedResult === undefined ? MAX_OWN_RETRY_COUNT : MAX_CLAIMED_RETRY_COUNT;
		let isApplied: boolean;
		// Without a pending record no other server can finish the result, so the retries continue.
		do isApplied = attemptQueue.call(() => this.runAttempt(), { maxRetries }).ok;
		while (!isApplied && !pendingWriter.isStored);
		if (applier.lastFailure?.reason === "UnknownFormat")
			pendingWriter.releaseRecord(applier.countedUserIds, UNKNOWN_FORMAT_DELAY_SECONDS);
		this.finished.resolve(true);
		activeJobKeys.delete(key);
		cancelShutdownHandler();
		return isApplied;
	}

	/** Yields. Call it when the first attempt has failed or is slow. Afterwards the pending record is stored only if it may stay. */
	confirmPendingRecord(): void {
		this.isDelayed = true;
		this.pendingWriter.waitForWrite();
		if (this.lastStatus !== "Unfinished") return;
		if (!this.applier.hasStoredChanges()) this.pendingWriter.withdrawIfOverQuota();
		this.storePendingRecord();
	}

	/** Yields. Returns whether the record is stored. A partly applied result skips the quota check, or a crash would leave it so. */
	private storePendingRecord(): boolean {
		const isBacklogLikely = this.isDelayed || didLastAttemptFail || getJobCount() > MAX_UNCHECKED_JOB_COUNT;
		this.pendingWriter.ensureStored(isBacklogLikely && !this.applier.hasStoredChanges());
		return this.pendingWriter.isStored;
	}

	/** Throws if the result remains unfinished, so that `attemptQueue` retries it. */
	private runAttempt(): void {
		const { pendingWriter, applier } = this;
		new Future<boolean>().start(() => this.storePendingRecord()).wait(PENDING_WRITE_TIMEOUT_SECONDS);
		this.lastStatus = applier.tryApply();
		this.lastFailure = applier.lastFailure;
		this.firstStatus.resolve(this.lastStatus);
		didLastAttemptFail = this.lastStatus === "Unfinished" && applier.lastFailure?.reason !== "UnknownFormat";
		if (this.lastStatus === "Unfinished") {
			failureLogger.recordFailure(`${this.formatOperation()} yet, and keeps trying`, applier.lastFailure);
			error("A rating could not be read or written.", 0);
		}
		failureLogger.recordSuccess();
		pendingWriter.removeRecord();
	}

	private handleShutdown(): void {
		const { pendingWriter, applier, finished } = this;
		const releaseSeconds = math.clamp(
			getShutdownElapsedSeconds() + PENDING_WRITE_TIMEOUT_SECONDS,
			SHUTDOWN_RELEASE_SECONDS,
			SHUTDOWN_DEADLINE_SECONDS,
		);
		const getDeadlineSeconds = (): number => (pendingWriter.isStored ? releaseSeconds : SHUTDOWN_DEADLINE_SECONDS);
		while (!finished.isSettled() && getShutdownElapsedSeconds() < getDeadlineSeconds()) {
			spawnDetached(() => this.storePendingRecord());
			finished.wait(SHUTDOWN_RETRY_DELAY_SECONDS);
		}
		if (finished.isSettled() || this.lastStatus !== "Unfinished") return;
		if (pendingWriter.isStored) return pendingWriter.releaseRecord(applier.countedUserIds);
		const operation = `${this.formatOperation()} or store it for other servers before the server closed, so it may be lost`;
		warn(formatFailure(operation, applier.lastFailure ?? this.lastFailure ?? "The stores did not respond"));
	}

	private formatOperation(): string {
		return `count match "${this.result.matchId}" in the ratings "${this.result.ratingType}"`;
	}
}
