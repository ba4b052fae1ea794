// When Roblox restarts a server, state that is based on its start time is lost. The old server therefore stores a checkpoint for
// its replacement. A reserved or private server shares its id with the replacement, and a public one is found by its players.
import { Players, RunService } from "@rbxts/services";

import { getServerTime } from "../core/clock";
import { FailureLogger } from "../core/logger";
import { spawnDetached } from "../core/spawn-detached";
import { findReplacedJobId, watchHandoffs } from "./restart-arrivals";
import { registerHandoffProvider } from "./restart-handoff";
import {
	findScheduledRestartTime,
	RESTART_RECORD_TTL_SECONDS,
	RESTART_WRITE_OPTIONS,
	RestartPhase,
	watchRestart,
} from "./restart-watcher";
import { HASH_MAP_SHARD_COUNT, Store } from "./store";

interface CheckpointMetadata {
	jobId: string;
	writtenAt: number;
	expiresAt: number;
}

export interface RestartCheckpointOptions<State> {
	/** Appended to the store key, so that each feature has its own checkpoint. */
	keySuffix: string;
	/** Returns the state to store, or nil if there is none. */
	getState: () => State | undefined;
	/** Must differ for two states that the replacement would treat differently. */
	getFingerprint: (checkpoint: State) => string;
}

/** The replacement may start before the checkpoint is written, but its players arrive after that. */
const SECOND_READ_DELAY_SECONDS = 1;
const RETRY_DELAY_SECONDS = 2;
const MAX_READ_COUNT = 40;

const checkpointStore = new Store<CheckpointMetadata>({
	kind: "HashMap",
	name: "Showrunner/RestartCheckpoints",
	shardCount: HASH_MAP_SHARD_COUNT,
	version: 1,
});
const failureLogger = new FailureLogger();

function isPublicServer(): boolean {
	return game.PrivateServerId === "";
}

/** Loads the previous server's checkpoint, and saves one for the next. A server may do both. In Studio it does neither. */
export class RestartCheckpoint<State extends object> {
	/** The checkpoint of the server that this one replaces. */
	checkpoint?: State & CheckpointMetadata;
	/** True until the first read has succeeded or failed. A public server cannot read before a player has joined. */
	isLoading = false;
	private isWatching = false;
	private onLoaded?: () => void;
	private hasSaved = false;
	private savedFingerprint?: string;

	constructor(private readonly options: RestartCheckpointOptions<State>) {}

	/** Reads the checkpoint as soon as its key is known, and again after a player has joined. Later calls do nothing. */
	startLoading(onLoaded: () => void): void {
		if (this.onLoaded !== undefined || RunService.IsStudio()) return;
		this.onLoaded = onLoaded;
		if (!isPublicServer()) {
			this.isLoading = true;
			return spawnDetached(() => this.loadCheckpoint(this.getKey(game.JobId)));
		}
		let hasKey = false;
		watchHandoffs(() => {
			if (hasKey) return;
			hasKey = true;
			this.loadCheckpoint(this.getKey(findReplacedJobId()!));
		});
	}

	/** Saves a checkpoint if this server is restarted. Later calls do nothing. */
	watchForRestart(onNotice?: (restartTime: number) => void): void {
		if (this.isWatching) return;
		this.isWatching = true;
		watchRestart((phase) => this.saveCheckpoint(phase), onNotice);
		// The handoff's job id is enough, so all checkpoints share one value.
		if (isPublicServer()) registerHandoffProvider("checkpoint", () => true);
	}

	/** Several places can share a PrivateServerId. */
	private getKey(jobId: string): string {
		const serverId = isPublicServer() ? jobId : `${game.PrivateServerId}/${game.MatchmakingType.Name}`;
		return `${game.PlaceId}/${serverId}${this.options.keySuffix}`;
	}

	private loadCheckpoint(key: string): void {
		this.readCheckpoint(key);
		this.isLoading = false;
		if (Players.GetPlayers().isEmpty()) Players.PlayerAdded.Wait();
		task.wait(SECOND_READ_DELAY_SECONDS);
		for (let readCount = 2; !this.readCheckpoint(key) && readCount < MAX_READ_COUNT; readCount++)
			task.wait(RETRY_DELAY_SECONDS);
	}

	private readCheckpoint(key: string): boolean {
		const read = checkpointStore.get(key);
		if (!read.ok) return false;
		const checkpoint = read.value as (State & CheckpointMetadata) | undefined;
		if (
			checkpoint !== undefined &&
			checkpoint.jobId !== game.JobId &&
			checkpoint.writtenAt > (this.checkpoint?.writtenAt ?? 0)
		) {
			this.checkpoint = checkpoint;
			this.onLoaded?.();
		}
		return true;
	}

	private saveCheckpoint(phase: RestartPhase): void {
		if (RunService.IsStudio()) return;
		const { getState, getFingerprint } = this.options;
		const state = phase === "Shutdown" ? undefined : getState();
		// A stale checkpoint must be removed, or the next show on this access code would load it.
		const mayBeStored = this.hasSaved || (this.checkpoint !== undefined && !isPublicServer());
		if (state === undefined && !mayBeStored) return;
		const [now, restartAt] = [getServerTime(), findScheduledRestartTime()];
		const fingerprint = state === undefined ? "" : `${restartAt} ${getFingerprint(state)}`;
		if (phase === "Notice" && fingerprint === this.savedFingerprint) return;
		this.hasSaved = true;
		const key = this.getKey(game.JobId);
		const expiresAt = math.max(now, restartAt ?? now) + RESTART_RECORD_TTL_SECONDS;
		const outcome =
			state === undefined
				? checkpointStore.remove(key)
				: checkpointStore.set(
						key,
						{ ...state, jobId: game.JobId, writtenAt: now, expiresAt },
						{ ...RESTART_WRITE_OPTIONS, expiration: expiresAt - now },
					);
		failureLogger.recordOutcome(outcome, "store the show's time for the restart, so it may begin again");
		if (outcome.ok) this.savedFingerprint = fingerprint;
	}
}
