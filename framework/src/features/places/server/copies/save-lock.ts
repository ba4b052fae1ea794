// This server's lock on saving a copy. It is taken when the owner joins, and publishes each save to the other servers.
import { HttpService, ServerStorage, Workspace } from "@rbxts/services";

import { Condition } from "../../../../async/condition";
import { getRetryDelay, RetryPolicy } from "../../../../async/retry";
import { Lease, LeaseOptions, LeaseOutcome } from "../../../../cloud/lease";
import { isShuttingDown, runToCompletion } from "../../../../cloud/shutdown";
import { getServerTime } from "../../../../core/clock";
import { FailureLogger } from "../../../../core/logger";
import { createReservedServer } from "../../../teleports/internal";
import type { ReservedServer } from "../../../teleports/internal";
import { createUnavailableOutcome, saveLogStore, ServerRecord, serverStore } from "../records";
import { isPastShutdownRetryDeadline, sleepUnlessShuttingDown, waitUnlessShuttingDown } from "../shutdown-timing";
import type { OpenOutcome } from "../../types";
import {
	CandidateServer,
	createRedirectLog,
	createTakeoverLog,
	evaluateTakeover,
	findGuestRedirect,
	getSaveLog,
	SAVE_LOG_TTL_SECONDS,
	SaveLog,
	SavePhase,
	TakeoverDecision,
} from "./save-lock-rules";

/** An attribute of ServerStorage, so that each saved place contains the number of its save. */
const REVISION_ATTRIBUTE = "ShowrunnerSave";
const ACQUIRE_TIMEOUT_SECONDS = 105;
const ACQUIRE_POLL_INTERVAL_SECONDS = 2;
const SYNC_RETRY_POLICY: RetryPolicy = { initialDelaySeconds: 1, maxDelaySeconds: 16 };
/** A server downloads its place up to this long before DistributedGameTime starts. */
const STARTUP_MARGIN_SECONDS = 5;

/** What this server has seen of the log, in `os.clock` time. */
interface LogObservation {
	firstReadAt: number;
	/** When it first saw the current `logTimestamp`. */
	changedAt: number;
	logTimestamp?: number;
}

function observeLog(previous: LogObservation | undefined, log: SaveLog | undefined, now: number): LogObservation {
	if (previous !== undefined && previous.logTimestamp === log?.at) return previous;
	return { firstReadAt: previous?.firstReadAt ?? now, changedAt: now, logTimestamp: log?.at };
}

export class SaveLock {
	/** False until this server takes the lock, and from when it learns that another server has taken it. */
	isHeld = false;
	/** The error of the last write of the log, or nil if it succeeded. */
	syncErrorMessage?: string;
	private readonly holderId = HttpService.GenerateGUID(false);
	private readonly failureLogger = new FailureLogger();
	private saveProgress: Pick<SaveLog, "begun" | "confirmed" | "savedAt" | "doubtUntil">;
	private lastRequestedSyncId = 0;
	private lastCompletedSyncId = 0;
	private isSyncing = false;
	private readonly syncStateChanged = new Condition();

	constructor(
		private readonly ownerId: number,
		private readonly key: string,
		private readonly getPhase: () => SavePhase,
	) {
		const attributeValue = ServerStorage.GetAttribute(REVISION_ATTRIBUTE);
		const revision = typeIs(attributeValue, "number") ? attributeValue : 0;
		this.saveProgress = { begun: revision, confirmed: revision };
	}

	/** Yields. If this server's place is out of date, it passes the lock to a new reserved server and returns its access code. */
	acquire(shouldContinue: () => boolean): OpenOutcome {
		const deadline = os.clock() + ACQUIRE_TIMEOUT_SECONDS;
		let observation: LogObservation | undefined;
		let redirectTarget: ReservedServer | undefined;
		let lastFailure: OpenOutcome = { ok: false, reason: "Locked", message: "Another server is saving this place." };
		while (shouldContinue() && !isShuttingDown()) {
			if (os.clock() > deadline) return lastFailure;
			const requestedAt = os.clock();
			const { outcome, decision } = this.tryAcquire(
				(log) => observeLog(observation, log, requestedAt),
				redirectTarget,
			);
			if (outcome.ok) {
				const log = getSaveLog(outcome.value);
				observation = observeLog(observation, log, requestedAt);
				if (redirectTarget !== undefined && log?.writer === redirectTarget.privateServerId)
					return { ok: false, reason: "Locked", redirectAccessCode: redirectTarget.accessCode };
				if (decision === "Current") {
					// If this server already held the lock, its own progress may be newer than the log's.
					if (!this.isHeld && log !== undefined)
						this.saveProgress = { begun: log.begun, confirmed: log.confirmed };
					this.isHeld = true;
					return { ok: true };
				}
				if (decision === "Behind") {
					redirectTarget = createReservedServer(game.PlaceId);
					continue;
				}
			} else lastFailure = createUnavailableOutcome(outcome);
			sleepUnlessShuttingDown(ACQUIRE_POLL_INTERVAL_SECONDS);
		}
		return { ok: false, reason: "Left" };
	}

	/** Yields. Returns the access code of the server to which a guest must be redirected, if there is one. */
	findGuestAccessCode(): string | undefined {
		if (this.isHeld && this.getPhase() === "Open") return undefined;
		const outcome = serverStore.get(this.key, { maxRetries: 0 });
		const candidate = this.createCandidate(observeLog(undefined, undefined, os.clock()));
		return findGuestRedirect(outcome.ok ? getSaveLog(outcome.value) : undefined, candidate)?.accessCode;
	}

	/** Assigns the next save its number. */
	beginSave(): void {
		ServerStorage.SetAttribute(REVISION_ATTRIBUTE, ++this.saveProgress.begun);
	}

	/** `isConfirmed` is false for a save that threw, which may still have been applied. */
	endSave(isConfirmed: boolean): void {
		const [{ saveProgress }, now] = [this, getServerTime()];
		this.saveProgress = isConfirmed
			? { ...saveProgress, confirmed: saveProgress.begun, savedAt: now }
			: { ...saveProgress, doubtUntil: now };
	}

	/** Writes the current phase and progress to the log in the background, with retries. Returns an id for `waitForSync`. */
	requestSync(): number {
		const syncId = ++this.lastRequestedSyncId;
		this.syncStateChanged.notifyAll();
		if (!this.isSyncing) runToCompletion(() => this.syncUntilCurrent());
		return syncId;
	}

	/** Yields until that write has completed. Returns false on timeout, or with "StopOnError" while writes are failing. */
	waitForSync(syncId: number, timeoutSeconds: number, errorPolicy: "StopOnError" | "WaitForRetries"): boolean {
		const isCompleted = (): boolean => this.lastCompletedSyncId >= syncId;
		const shouldStop = (): boolean =>
			!this.isSyncing || (errorPolicy === "StopOnError" && this.syncErrorMessage !== undefined);
		this.syncStateChanged.waitUntil(timeoutSeconds, () => isCompleted() || shouldStop());
		return isCompleted();
	}

	/** Yields for one DataStore update. With `redirectTarget`, the decision "Behind" passes the lock to that server. */
	private tryAcquire(
		getObservation: (log: SaveLog | undefined) => LogObservation,
		redirectTarget: ReservedServer | undefined,
	): { outcome: LeaseOutcome<ServerRecord>; decision: TakeoverDecision } {
		let decision: TakeoverDecision = "Current";
		const evaluateLog = (log: SaveLog | undefined): TakeoverDecision => {
			this.isHeld &&= log?.writer === this.holderId;
			decision = evaluateTakeover(log, this.createCandidate(getObservation(log)), getServerTime());
			return decision;
		};
		const lease = this.createLease(
			({ holderId }, record) =>
				holderId !== redirectTarget?.privateServerId && evaluateLog(getSaveLog(record)) !== "Wait",
		);
		const outcome = lease.acquire((record) => {
			// A record that was deleted is not created again.
			if (record === undefined) return undefined;
			const [log, now] = [getSaveLog(record), getServerTime()];
			if (evaluateLog(log) === "Current") {
				const saves = createTakeoverLog(log, this.createCandidate(getObservation(log)), now);
				return { ...record, ownerCameAt: now, saves };
			}
			if (decision !== "Behind" || redirectTarget === undefined) return undefined;
			return { ...record, saves: createRedirectLog(log!, redirectTarget, now) };
		});
		return { outcome, decision };
	}

	private syncUntilCurrent(): void {
		this.isSyncing = true;
		const lease = this.createLease();
		let failureCount = 0;
		while (this.lastCompletedSyncId < this.lastRequestedSyncId && this.isHeld) {
			if (failureCount > 0 && isPastShutdownRetryDeadline()) break;
			const syncId = this.lastRequestedSyncId;
			const outcome = lease.renew((record) => ({
				...record,
				saves: { ...getSaveLog(record)!, ...this.saveProgress, phase: this.getPhase(), at: getServerTime() },
			}));
			this.failureLogger.recordOutcome(outcome, `record the saves of place ${game.PlaceId}, and keeps trying`);
			this.syncErrorMessage = outcome.ok ? undefined : outcome.message;
			this.syncStateChanged.notifyAll();
			if (outcome.ok) {
				this.lastCompletedSyncId = syncId;
				this.isHeld = outcome.isHeld || getSaveLog(outcome.value) === undefined;
				failureCount = 0;
			} else this.waitBeforeRetry(++failureCount, syncId);
		}
		this.isSyncing = false;
		this.syncStateChanged.notifyAll();
	}

	/** A newer request or shutdown shortens the backoff to its initial delay, because a save must not wait for it. */
	private waitBeforeRetry(failureCount: number, failedSyncId: number): void {
		const remainingSeconds = getRetryDelay(SYNC_RETRY_POLICY, failureCount) - SYNC_RETRY_POLICY.initialDelaySeconds;
		task.wait(SYNC_RETRY_POLICY.initialDelaySeconds);
		waitUnlessShuttingDown(this.syncStateChanged, remainingSeconds, () => this.lastRequestedSyncId > failedSyncId);
	}

	private createLease(canTakeOver?: LeaseOptions<ServerRecord>["canTakeOver"]): Lease<ServerRecord> {
		return new Lease({
			store: saveLogStore,
			key: this.key,
			ttlSeconds: SAVE_LOG_TTL_SECONDS,
			holderId: this.holderId,
			getState: (record) => {
				const log = getSaveLog(record);
				return log && { holderId: log.writer, expiresAt: log.at + SAVE_LOG_TTL_SECONDS };
			},
			canTakeOver,
			callOptions: { userIds: [this.ownerId], maxRetries: 0 },
		});
	}

	private createCandidate({ firstReadAt, changedAt }: LogObservation): CandidateServer {
		const uptimeSeconds = Workspace.DistributedGameTime;
		return {
			holderId: this.holderId,
			privateServerId: game.PrivateServerId,
			revision: this.saveProgress.confirmed,
			startedAt: getServerTime() - uptimeSeconds - STARTUP_MARGIN_SECONDS,
			uptimeSeconds: uptimeSeconds - (os.clock() - firstReadAt),
			writerSilenceSeconds: os.clock() - changedAt,
		};
	}
}
