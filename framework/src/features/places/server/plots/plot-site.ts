// A plot on this server: loads it, holds its lock while the owner is present, and saves it.
import { Mutex } from "../../../../async/mutex";
import {
	getShutdownElapsedSeconds,
	isShuttingDown,
	onShutdown,
	runToCompletion,
	setWorkPending,
} from "../../../../cloud/shutdown";
import { FailureLogger, formatFailure, warnOnce } from "../../../../core/logger";
import type { Outcome } from "../../../../core/outcome";
import { spawnDetached } from "../../../../core/spawn-detached";
import { createUnavailableOutcome } from "../records";
import { SAVE_TIMEOUT_SECONDS, SaveCoalescer } from "../save-coalescer";
import { sleepUnlessShuttingDown } from "../shutdown-timing";
import type { OpenRefusal, PersonalPlace, PlaceSite, PlaceSiteEvents, PlotUsage, SaveOutcome } from "../../types";
import type { Catalog } from "./catalog";
import { decodeRows, EncodedRows } from "./chunks";
import { MAX_INSTANCE_COUNT } from "./instance-counter";
import { formatSkippedMessage, PlotContents, TOO_LARGE_OUTCOME } from "./plot-contents";
import { LOCK_TTL_SECONDS, LOCKED_OUTCOME, PlotRecord, StoredPlot } from "./plot-record";

/** Each autosave also renews the lock, so two may fail before it expires. */
const AUTOSAVE_INTERVAL_SECONDS = LOCK_TTL_SECONDS / 3;
const MIN_SAVE_INTERVAL_SECONDS = 6;
/** It keeps a plot below the 20 writes a minute that each user adds to the experience's budget. */
const SECONDS_PER_WRITE = 3.5;
/** The lock must not expire between two saves. */
const MAX_SAVE_INTERVAL_SECONDS = 60;
const OPEN_TIMEOUT_SECONDS = LOCK_TTL_SECONDS + 15;
const OPEN_RETRY_DELAY_SECONDS = 4;
/** It exceeds the longest attempt to open: a save, followed by a load. */
const OPEN_MUTEX_TIMEOUT_SECONDS = SAVE_TIMEOUT_SECONDS + 300;
const MAX_SHUTDOWN_SECONDS = 30;

function hasSameChunks({ chunks }: EncodedRows, otherChunks: string[] | undefined): boolean {
	return chunks.size() === otherChunks?.size() && chunks.every((chunk, index) => chunk === otherChunks[index]);
}

export class PlotSite implements PlaceSite {
	readonly place: PersonalPlace;
	readonly spawn: CFrame;
	private readonly record: PlotRecord;
	private readonly contents: PlotContents;
	private readonly coalescer = new SaveCoalescer(
		() => this.performSave(),
		() =>
			math.clamp(
				this.record.lastWriteCount * SECONDS_PER_WRITE,
				MIN_SAVE_INTERVAL_SECONDS,
				MAX_SAVE_INTERVAL_SECONDS,
			),
	);
	private readonly openMutex = new Mutex();
	private readonly failureLogger = new FailureLogger();
	/** The revision at which the contents were loaded. Nil until then, and after the lock is lost. */
	private revision?: number;
	/** True only after the plot has loaded completely, and until another server takes the lock. */
	private isWritable = false;
	private isAutosaveStarted = false;
	private isOwnerPresent = false;
	/** The chunks that were stored when the lock was released. Writing them again would change nothing. */
	private releasedChunks?: string[];

	constructor(
		ownerId: number,
		origin: CFrame,
		spawnOffset: CFrame | undefined,
		catalog: Catalog,
		private readonly events: PlaceSiteEvents,
	) {
		const container = new Instance("Folder");
		container.Name = "Plot%d".format(ownerId);
		this.place = { ownerId, container, origin };
		this.spawn = origin.mul(spawnOffset ?? new CFrame(0, 5, 0));
		this.record = new PlotRecord(ownerId, origin);
		this.contents = new PlotContents(this.place, catalog, events.prepareToReplicate, (isOverLimit) => {
			if (isOverLimit) this.logSaveWarning(TOO_LARGE_OUTCOME.message);
			events.onLimitCrossed(this.place, isOverLimit);
		});
	}

	open(isForOwner: boolean, shouldContinue: () => boolean): Outcome<OpenRefusal> {
		const deadline = os.clock() + OPEN_TIMEOUT_SECONDS;
		while (shouldContinue() && !isShuttingDown()) {
			const outcome =
				this.openMutex.runExclusive(OPEN_MUTEX_TIMEOUT_SECONDS, () => this.tryOpen(isForOwner)) ??
				createUnavailableOutcome({
					message: `Loading the plot timed out after ${OPEN_MUTEX_TIMEOUT_SECONDS} s.`,
				});
			const isRetryable = !outcome.ok && (outcome.reason === "Locked" || outcome.reason === "Unavailable");
			if (!isRetryable || os.clock() > deadline) return outcome;
			sleepUnlessShuttingDown(OPEN_RETRY_DELAY_SECONDS);
		}
		return { ok: false, reason: "Left" };
	}

	handleOwnerLeft(): void {
		this.isOwnerPresent = false;
		runToCompletion(() => (isShuttingDown() ? this.performFinalSave() : this.coalescer.requestSave(true)));
	}

	save(): SaveOutcome {
		return this.contents.isOverLimit() ? { ...TOO_LARGE_OUTCOME } : this.coalescer.requestSave();
	}

	getUsage(): PlotUsage {
		return { instanceCount: this.contents.counter.getCount(), maxInstanceCount: MAX_INSTANCE_COUNT };
	}

	private tryOpen(isForOwner: boolean): Outcome<OpenRefusal> {
		if (isForOwner ? this.isWritable && this.isOwnerPresent : this.revision !== undefined) return { ok: true };
		// A lock that is taken during shutdown must be released before the server stops.
		setWorkPending(this, true);
		try {
			return isForOwner && this.isWritable ? this.reacquireLock() : this.loadPlot(isForOwner);
		} finally {
			setWorkPending(this, false);
		}
	}

	/** For an owner who returns. The loaded contents may be newer than the stored ones, unless another server took the lock. */
	private reacquireLock(): Outcome<OpenRefusal> {
		this.isOwnerPresent = true;
		const outcome = this.coalescer.requestSave(true);
		if (!this.isWritable) {
			this.isOwnerPresent = false;
			return this.loadPlot(true);
		}
		this.isOwnerPresent = outcome.ok || outcome.reason !== "SaveFailed";
		return this.isOwnerPresent || outcome.ok ? { ok: true } : createUnavailableOutcome(outcome);
	}

	/** A guest does not take the lock, so that a server with only guests never keeps the owner out. */
	private loadPlot(isForOwner: boolean): Outcome<OpenRefusal> {
		const outcome = isForOwner ? this.record.acquireLock() : this.record.readPlot();
		if (!outcome.ok) {
			const { reason, message } = outcome;
			return {
				ok: false,
				message,
				reason: reason === "Locked" ? reason : reason === "UnknownFormat" ? "Unreadable" : "Unavailable",
			};
		}
		const storedPlot = outcome.value;
		if (storedPlot === undefined) return { ok: false, reason: "NoPlace" };
		const isStale = storedPlot.revision !== this.revision;
		const loadOutcome = isStale ? this.replaceContents(storedPlot, isForOwner) : ({ ok: true } as const);
		if (!loadOutcome.ok) {
			if (isForOwner) this.record.writePlot(undefined, () => 0);
			return loadOutcome;
		}
		if (isForOwner) {
			this.isWritable = this.isOwnerPresent = true;
			if (!this.isAutosaveStarted) this.startAutosave();
		}
		if (isStale) {
			this.events.onLoaded(this.place);
			this.contents.finishStartup();
		}
		return { ok: true };
	}

	private replaceContents(
		{ rows, chunkKeys, origin, revision }: StoredPlot,
		holdsLock: boolean,
	): Outcome<OpenRefusal> {
		const readOutcome = this.record.chunkStore.readChunks(chunkKeys ?? []);
		if (!readOutcome.ok && readOutcome.reason !== "UnknownFormat") return createUnavailableOutcome(readOutcome);
		const chunks = readOutcome.ok ? readOutcome.value : undefined;
		// The lock's holder removes the chunks of a save after the next one.
		if (chunks === undefined && !holdsLock)
			return createUnavailableOutcome({ message: "A chunk of the plot is missing." });
		const [succeeded, errorMessage] = pcall(() =>
			this.contents.loadRows(
				chunkKeys === undefined ? rows : decodeRows(chunks ?? error("a chunk is missing", 0)),
				origin,
			),
		);
		if (!succeeded)
			return { ok: false, reason: "Unreadable", message: `The stored plot is left unchanged: ${errorMessage}.` };
		this.revision = revision;
		return { ok: true };
	}

	private startAutosave(): void {
		this.isAutosaveStarted = true;
		onShutdown(() => this.performFinalSave());
		spawnDetached(() => {
			for (;;) {
				sleepUnlessShuttingDown(AUTOSAVE_INTERVAL_SECONDS);
				if (isShuttingDown()) return;
				if (this.isWritable) task.spawn(() => this.coalescer.requestSave());
			}
		});
	}

	/** Runs at shutdown, and again if the owner leaves during it. */
	private performFinalSave(): void {
		if (!this.isWritable) return;
		const outcome = this.coalescer.saveWithRetry();
		if (outcome.ok || outcome.reason !== "SaveFailed") return;
		warnOnce(
			formatFailure(`save ${this.getLabel()} before the server closed, so the last changes are lost`, outcome),
		);
	}

	private getLabel(): string {
		return "the plot of user %d".format(this.place.ownerId);
	}

	/** An autosave has no caller to receive its outcome, and would repeat the same message each time. */
	private logSaveWarning(message: string | undefined): void {
		if (message !== undefined) warnOnce(`Showrunner, ${this.getLabel()}: ${message}`);
	}

	/** The lock is released while the owner is absent, so that they can open the plot on another server. */
	private getLockSeconds(isLastWrite: boolean): number {
		if (!this.isOwnerPresent && isLastWrite) return 0;
		return isShuttingDown() ? MAX_SHUTDOWN_SECONDS - getShutdownElapsedSeconds() : LOCK_TTL_SECONDS;
	}

	private performSave(): SaveOutcome {
		if (!this.isWritable) return LOCKED_OUTCOME;
		// The record is written even if the snapshot fails, to renew or release the lock.
		const { contents, outcome } = this.contents.createSnapshot();
		if (!this.isOwnerPresent && contents !== undefined && hasSameChunks(contents, this.releasedChunks))
			return outcome;
		this.releasedChunks = undefined;
		const writeOutcome = this.record.writePlot(contents, (isLastWrite) => this.getLockSeconds(isLastWrite));
		if (writeOutcome.ok) {
			this.failureLogger.recordSuccess();
			if (writeOutcome.value!.lockedUntil === 0) this.releasedChunks = contents?.chunks;
			this.logSaveWarning(outcome.ok ? formatSkippedMessage(outcome.skipped!) : outcome.message);
			return outcome;
		}
		if (writeOutcome.reason !== "Locked" && writeOutcome.reason !== "UnknownFormat") {
			this.failureLogger.recordFailure(`save ${this.getLabel()}, and keeps trying`, writeOutcome);
			return { ok: false, reason: "SaveFailed", message: writeOutcome.message };
		}
		this.isWritable = false;
		this.revision = undefined;
		if (!this.openMutex.isLocked()) {
			this.logSaveWarning(`It was not saved. ${writeOutcome.message}`);
			this.events.onLockLost();
		}
		return { ...LOCKED_OUTCOME, message: writeOutcome.message };
	}
}
