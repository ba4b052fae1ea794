// The MemoryStore record of an unfinished result, from which another server can finish it.
import { Mutex } from "../../../async/mutex";
import { Lease } from "../../../cloud/lease";
import { getServerTime } from "../../../core/clock";
import { FailureLogger } from "../../../core/logger";
import { getJsonSize } from "../../../core/plain-data";
import { reserveMemory } from "./headroom";
import { PendingResult, pendingResultStore, StoredResult } from "./stores";

/** How long a result is reserved for the server that stored or claimed it. */
const LEASE_TTL_SECONDS = 120;
/** The `dueAt` of a lease has a random fraction of a second, in this many steps. */
const DUE_TIME_STEPS_PER_SECOND = 1024;
/** It exceeds a MemoryStore write with its retries and its time in the queue. */
const WRITE_TIMEOUT_SECONDS = 180;
/** MemoryStore has no conditional removal, so a record is withdrawn by an update with this TTL. */
const WITHDRAWN_TTL_SECONDS = 1;
/** The size of a record besides its key and its result. */
const RECORD_OVERHEAD_BYTES = 60;

const failureLogger = new FailureLogger();

export function getPendingResultKey({ ratingType, matchId }: StoredResult): string {
	return `${ratingType.size()}:${ratingType}${matchId}`;
}

/** The record has no field for its holder, so the exact `dueAt` identifies a lease. The rounding undoes that of JSON. */
function getHolderId(dueAt: number): string {
	return tostring(math.round(dueAt * DUE_TIME_STEPS_PER_SECOND));
}

function createDueTime(): number {
	const fraction = new Random().NextInteger(1, DUE_TIME_STEPS_PER_SECOND - 1) / DUE_TIME_STEPS_PER_SECOND;
	return math.floor(getServerTime()) + LEASE_TTL_SECONDS + fraction;
}

/**
 * Yields. Returns nil if the record is gone, or another server holds its lease. The lease only avoids duplicate work, so
 * `scannedRecord` is returned if it cannot be written, as when the memory quota is exhausted.
 */
export function claimPendingResult(key: string, scannedRecord: PendingResult): PendingResult | undefined {
	const dueAt = createDueTime();
	const lease = new Lease({
		store: pendingResultStore,
		key,
		ttlSeconds: LEASE_TTL_SECONDS,
		holderId: getHolderId(dueAt),
		getState: (record) => ({ holderId: getHolderId(record.dueAt), expiresAt: record.dueAt }),
	});
	const outcome = lease.acquire((record) => record && { ...record, dueAt });
	if (!outcome.ok) return scannedRecord;
	return outcome.isHeld ? outcome.value : undefined;
}

export class PendingResultWriter {
	private readonly key: string;
	private readonly writeMutex = new Mutex();
	private isRemoved = false;
	/** The game was told that the record is stored, so it stays until the result is counted. */
	private isAccepted = false;
	private hasReservedMemory = false;
	/** Identifies the lease of a record that this writer created. Every other writer and claim replaces that lease. */
	private creatorId?: string;

	constructor(
		private readonly result: StoredResult,
		public isStored: boolean,
	) {
		this.key = getPendingResultKey(result);
	}

	/** Yields, unless the record is already stored or is being written. `checksQuota`: a backlog is likely. */
	ensureStored(checksQuota: boolean): void {
		if (this.isStored || this.writeMutex.isLocked()) return;
		this.writeMutex.runExclusive(WRITE_TIMEOUT_SECONDS, () => {
			this.hasReservedMemory = false;
			if (checksQuota && !this.tryReserveMemory()) return false;
			const dueAt = createDueTime();
			return (this.isStored = this.updateRecord((record) => {
				const isCreator = record === undefined || getHolderId(record.dueAt) === this.creatorId;
				this.creatorId = isCreator ? getHolderId(dueAt) : undefined;
				return { ...(record ?? { result: this.result }), dueAt };
			}));
		});
	}

	/** Yields until a write in progress has ended. */
	waitForWrite(): void {
		this.writeMutex.waitUntilUnlocked(WRITE_TIMEOUT_SECONDS);
	}

	/** Yields. Withdraws a record that was written without a quota check and fails one, unless any call relies on it. */
	withdrawIfOverQuota(): void {
		this.writeMutex.runExclusive(WRITE_TIMEOUT_SECONDS, () => {
			if (!this.isStored || this.hasReservedMemory || this.tryReserveMemory() || this.isAccepted) return false;
			this.isStored = false;
			return this.updateRecord(
				(record) => (record && getHolderId(record.dueAt) === this.creatorId ? record : undefined),
				WITHDRAWN_TTL_SECONDS,
			);
		});
	}

	/** Returns whether the record is stored. If so, it is never withdrawn. */
	acceptRecord(): boolean {
		return (this.isAccepted = this.isStored);
	}

	/** Yields. Lets any server claim the result after `delaySeconds`, and stores whose change is already applied. */
	releaseRecord(countedUserIds: readonly number[], delaySeconds = 0): void {
		const dueAt = math.floor(getServerTime()) + delaySeconds;
		const counted = countedUserIds.isEmpty() ? undefined : countedUserIds;
		// A withdrawn record must not get its TTL back.
		const release = (): boolean =>
			this.isStored && this.updateRecord((record) => record && { ...record, dueAt, counted });
		this.writeMutex.runExclusive(WRITE_TIMEOUT_SECONDS, release);
	}

	/** Yields. If the removal fails, the server that claims the record finds no remaining change, and removes it. */
	removeRecord(): void {
		this.isRemoved = true;
		this.waitForWrite();
		pendingResultStore.remove(this.key);
	}

	private tryReserveMemory(): boolean {
		this.hasReservedMemory = reserveMemory(this.key.size() + getJsonSize(this.result) + RECORD_OVERHEAD_BYTES);
		if (!this.hasReservedMemory)
			failureLogger.recordFailure(
				this.formatOperation(),
				"The rest of the MemoryStore quota is reserved for other features",
				"Pending results leave MemoryStore once the DataStore has recovered.",
			);
		return this.hasReservedMemory;
	}

	/** Call it while holding `writeMutex`. Returns whether the write succeeded. */
	private updateRecord(
		transform: (record?: PendingResult) => PendingResult | undefined,
		expiration?: number,
	): boolean {
		if (this.isRemoved) return false;
		const outcome = pendingResultStore.update(this.key, transform, { priority: 1, expiration });
		return failureLogger.recordOutcome(outcome, this.formatOperation()).ok;
	}

	private formatOperation(): string {
		return `store the result of match "${this.result.matchId}" for other servers, so only this one can finish it`;
	}
}
