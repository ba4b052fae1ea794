// The copy that this server runs. It admits the owner only if the server has the latest save, and saves the place.
import { AssetService, Workspace } from "@rbxts/services";

import { RequestQueue } from "../../../../cloud/request-queue";
import { isShuttingDown, onShutdown, runToCompletion } from "../../../../cloud/shutdown";
import { FailureLogger, formatFailure, warnOnce } from "../../../../core/logger";
import { spawnDetached } from "../../../../core/spawn-detached";
import { SaveCoalescer } from "../save-coalescer";
import { sleepUnlessShuttingDown } from "../shutdown-timing";
import type { OpenOutcome, PersonalPlace, PlaceSite, PlaceSiteEvents, SaveOutcome } from "../../types";
import { SaveLock } from "./save-lock";
import { GRACE_PERIOD_SECONDS, HEARTBEAT_INTERVAL_SECONDS, SavePhase } from "./save-lock-rules";

/** Roblox allows 10 saves a minute. This interval leaves two of them for shutdown. */
const MIN_SAVE_INTERVAL_SECONDS = 8;
const AUTOSAVE_INTERVAL_SECONDS = 60;
/** How long a save waits for the log if it can proceed without it. */
const OPTIONAL_SYNC_TIMEOUT_SECONDS = 4;
/** How long a save waits for the log if another server may have taken the lock. */
const REQUIRED_SYNC_TIMEOUT_SECONDS = 15;
const SAVE_HINT =
	"If it keeps failing, open the place's settings on the Creator Dashboard and allow it to be updated through the " +
	"Save Place API. An open Team Create session also blocks every save.";
const LOCKED_OUTCOME = {
	ok: false,
	reason: "Locked",
	message: "The owner has since joined another server of this place.",
} as const;

const savePlaceQueue = new RequestQueue({
	name: "Showrunner's SavePlaceAsync queue",
	limit: 10,
	concurrency: 1,
	onError: "fail",
});

export class CopySite implements PlaceSite {
	readonly place: PersonalPlace;
	private readonly lock: SaveLock;
	private readonly coalescer = new SaveCoalescer(
		() => this.performSave(),
		() => MIN_SAVE_INTERVAL_SECONDS,
	);
	private readonly failureLogger = new FailureLogger();
	private isLoaded = false;
	private isAutosaveStarted = false;
	private isOwnerPresent = false;
	private ownerLeftAt = -math.huge;
	/** The saves that are in progress, or that the next server must wait for. */
	private pendingSaveCount = 0;
	private heartbeatThread?: thread;
	/** When the last save started or the owner joined, in `os.clock` time. */
	private autosaveTimerStart = 0;
	/** The error of the last save, or nil if it succeeded. */
	private saveErrorMessage?: string;

	constructor(
		ownerId: number,
		key: string,
		private readonly events: PlaceSiteEvents,
	) {
		this.place = { ownerId, container: Workspace, origin: new CFrame() };
		this.lock = new SaveLock(ownerId, key, () => this.getPhase());
	}

	open(isForOwner: boolean, shouldContinue: () => boolean): OpenOutcome {
		const outcome: OpenOutcome = isForOwner
			? this.lock.acquire(shouldContinue)
			: { ok: true, redirectAccessCode: this.lock.findGuestAccessCode() };
		if (!outcome.ok) return outcome;
		if (isForOwner) this.handleOwnerJoined();
		const wasLoaded = this.isLoaded;
		this.isLoaded = true;
		if (!wasLoaded) this.events.onLoaded(this.place);
		return outcome;
	}

	handleOwnerLeft(): void {
		this.isOwnerPresent = false;
		this.ownerLeftAt = os.clock();
		runToCompletion(() => this.performFinalSave());
	}

	save(): SaveOutcome {
		return this.coalescer.requestSave();
	}

	private getPhase(): SavePhase {
		return this.pendingSaveCount > 0 ? "Saving" : this.isOwnerPresent ? "Open" : "Done";
	}

	private handleOwnerJoined(): void {
		this.isOwnerPresent = true;
		this.autosaveTimerStart = os.clock();
		// The write for the owner's previous departure may be applied after the one that took the lock again.
		if (this.isAutosaveStarted) this.lock.requestSync();
		else this.startAutosave();
	}

	private startAutosave(): void {
		this.isAutosaveStarted = true;
		onShutdown(() => this.performFinalSave());
		spawnDetached(() => {
			while (!isShuttingDown()) {
				const remainingSeconds = this.autosaveTimerStart + AUTOSAVE_INTERVAL_SECONDS - os.clock();
				const needsSave = this.lock.isHeld && (this.isOwnerPresent || this.saveErrorMessage !== undefined);
				if (remainingSeconds <= 0 && needsSave) this.save();
				else sleepUnlessShuttingDown(remainingSeconds > 0 ? remainingSeconds : AUTOSAVE_INTERVAL_SECONDS);
			}
		});
	}

	/** Updates the log periodically during `save`, so that the next server can distinguish a slow save from a crash. */
	private runWithHeartbeat(save: () => SaveOutcome): SaveOutcome {
		const sendHeartbeats = (): void => {
			for (;;) {
				task.wait(HEARTBEAT_INTERVAL_SECONDS);
				this.lock.requestSync();
			}
		};
		if (this.pendingSaveCount++ === 0) this.heartbeatThread = task.spawn(sendHeartbeats);
		try {
			return save();
		} finally {
			if (--this.pendingSaveCount === 0) task.cancel(this.heartbeatThread!);
		}
	}

	/** Runs when the owner leaves, and again at shutdown. */
	private performFinalSave(): void {
		if (!this.lock.isHeld) return;
		const outcome = this.runWithHeartbeat(() => this.coalescer.saveWithRetry());
		const isPermanentFailure = !outcome.ok && (isShuttingDown() || outcome.reason === "Locked");
		if (isPermanentFailure && this.saveErrorMessage !== undefined) {
			const operation = `save place ${game.PlaceId} before the server closed or its owner joined another, so the last changes are lost`;
			warnOnce(formatFailure(operation, this.saveErrorMessage, SAVE_HINT));
		}
		// The next server grants no grace period once the log's phase is "Done".
		if (this.getPhase() === "Done") this.ownerLeftAt = -math.huge;
		this.lock.requestSync();
	}

	private performSave(): SaveOutcome {
		const { lock } = this;
		if (!lock.isHeld) return LOCKED_OUTCOME;
		this.autosaveTimerStart = os.clock();
		const outcome = this.runWithHeartbeat(() => this.savePlaceIfLockHeld());
		if (lock.isHeld) lock.waitForSync(lock.requestSync(), OPTIONAL_SYNC_TIMEOUT_SECONDS, "StopOnError");
		else if (this.isOwnerPresent) this.events.onLockLost();
		return outcome;
	}

	/** Returns whether no other server can have taken the lock yet. A save may then proceed during a DataStore outage. */
	private isTakeoverImpossible(): boolean {
		return this.isOwnerPresent || os.clock() - this.ownerLeftAt < GRACE_PERIOD_SECONDS;
	}

	/** Yields. Writes the number of the next save to the log. Returns false if the save must not proceed without that write. */
	private logSaveStart(): boolean {
		const { lock } = this;
		const deadline = os.clock() + REQUIRED_SYNC_TIMEOUT_SECONDS;
		lock.beginSave();
		const syncId = lock.requestSync();
		if (this.isTakeoverImpossible()) lock.waitForSync(syncId, OPTIONAL_SYNC_TIMEOUT_SECONDS, "StopOnError");
		// The grace period can end during the first wait, and the owner can return during the second.
		if (this.isTakeoverImpossible()) return true;
		return lock.waitForSync(syncId, deadline - os.clock(), "WaitForRetries") || this.isTakeoverImpossible();
	}

	private savePlaceIfLockHeld(): SaveOutcome {
		const { lock } = this;
		const canProceed = this.logSaveStart();
		if (!lock.isHeld) return LOCKED_OUTCOME;
		if (!canProceed) {
			this.saveErrorMessage = lock.syncErrorMessage ?? "The DataStore did not respond";
			return { ok: false, reason: "SaveFailed", message: this.saveErrorMessage };
		}
		const outcome = savePlaceQueue.call(() => AssetService.SavePlaceAsync());
		lock.endSave(outcome.ok);
		this.failureLogger.recordOutcome(
			outcome,
			`save place ${game.PlaceId} of user ${this.place.ownerId}`,
			SAVE_HINT,
		);
		this.saveErrorMessage = outcome.ok ? undefined : outcome.message;
		if (outcome.ok) return { ok: true };
		return {
			ok: false,
			reason: "SaveFailed",
			message: `Roblox did not save this place: ${outcome.message}. ${SAVE_HINT}`,
		};
	}
}
