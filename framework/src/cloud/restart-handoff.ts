// A restart sends a server's players to its replacement without teleport data. The old server therefore stores a handoff under
// each player's user id. Only servers write it, so a client can neither forge nor replay it.
import { Players, RunService } from "@rbxts/services";

import { forEachConcurrently } from "../async/parallel";
import { getServerTime } from "../core/clock";
import { FailureLogger } from "../core/logger";
import { spawnDetached } from "../core/spawn-detached";
import { refreshRestartMarker } from "./restart-marker";
import {
	getRestartTime,
	mayHaveLeftForRestart,
	RESTART_RECORD_TTL_SECONDS,
	RESTART_WRITE_OPTIONS,
	RestartPhase,
	watchRestart,
} from "./restart-watcher";
import { runToCompletion } from "./shutdown";
import { HASH_MAP_SHARD_COUNT, Store } from "./store";

export interface Handoff {
	/** The ids of the server that was restarted. */
	jobId: string;
	privateServerId: string;
	restartAt: number;
	/** By provider name. */
	values: Map<string, unknown>;
}

/** Returns a feature's small, JSON-serializable value for a player, who may have left. It must not yield. */
export type HandoffProvider = (player: Player) => unknown;

/** Handoffs are written from this long before the restart. Until then, players may leave by themselves. */
const HANDOFF_LEAD_SECONDS = 60;
/** An unchanged handoff is written again after this long, in case the restart is late. */
const REWRITE_INTERVAL_SECONDS = 120;
const WRITE_TIMEOUT_SECONDS = 30;

export const handoffStore = new Store<Handoff>({
	kind: "HashMap",
	name: "Showrunner/RestartHandoffs",
	shardCount: HASH_MAP_SHARD_COUNT,
	version: 1,
	expiration: HANDOFF_LEAD_SECONDS + RESTART_RECORD_TTL_SECONDS,
});

const providersByName = new Map<string, HandoffProvider>();
const departureTimesByPlayer = new Map<Player, number>();
const writesByUserId = new Map<number, { handoff: Handoff; writtenAt: number }>();
const failureLogger = new FailureLogger();

export function getHandoffKey(userId: number): string {
	return `${game.PlaceId}/${userId}`;
}

function dropOldDepartures(): void {
	for (const [player, leftAt] of departureTimesByPlayer)
		if (!mayHaveLeftForRestart(leftAt)) departureTimesByPlayer.delete(player);
}

function createHandoff(player: Player): Handoff | undefined {
	const values = new Map<string, unknown>();
	for (const [name, getValue] of providersByName) values.set(name, getValue(player));
	if (values.isEmpty()) return undefined;
	return { jobId: game.JobId, privateServerId: game.PrivateServerId, restartAt: getRestartTime(), values };
}

function isWritten(userId: number, { restartAt, values }: Handoff): boolean {
	const write = writesByUserId.get(userId);
	return (
		write !== undefined &&
		getServerTime() - write.writtenAt < REWRITE_INTERVAL_SECONDS &&
		math.abs(write.handoff.restartAt - restartAt) < 1 &&
		[...providersByName].every(([name]) => write.handoff.values.get(name) === values.get(name))
	);
}

function saveHandoff(userId: number, handoff: Handoff | undefined): void {
	const key = getHandoffKey(userId);
	if (handoff === undefined) {
		if (writesByUserId.has(userId) && handoffStore.remove(key).ok) writesByUserId.delete(userId);
	} else if (!isWritten(userId, handoff)) {
		const outcome = handoffStore.set(key, handoff, RESTART_WRITE_OPTIONS);
		failureLogger.recordOutcome(
			outcome,
			"store its players for the restart, so their show and parties may be lost",
		);
		if (outcome.ok) writesByUserId.set(userId, { handoff, writtenAt: getServerTime() });
	}
}

export function shouldSaveHandoffs(phase: RestartPhase): boolean {
	return phase !== "Notice" || getRestartTime() - getServerTime() <= HANDOFF_LEAD_SECONDS;
}

function saveHandoffs(phase: RestartPhase): void {
	if (!shouldSaveHandoffs(phase)) return;
	dropOldDepartures();
	const players =
		phase === "Shutdown" ? [] : [...[...departureTimesByPlayer].map(([player]) => player), ...Players.GetPlayers()];
	const playersByUserId = new Map(players.map((player) => [player.UserId, player]));
	const userIds = new Set([...playersByUserId, ...writesByUserId].map(([userId]) => userId));
	if (players.some((player) => createHandoff(player) !== undefined)) runToCompletion(refreshRestartMarker);
	forEachConcurrently(WRITE_TIMEOUT_SECONDS, [...userIds].sort(), (userId) => {
		const player = playersByUserId.get(userId);
		saveHandoff(userId, player && createHandoff(player));
	});
}

/** Adds a value to the handoffs of this server's players. A table must be the same table while its contents are unchanged. */
export function registerHandoffProvider(name: string, getValue: HandoffProvider): void {
	if (RunService.IsStudio()) return;
	if (providersByName.isEmpty()) {
		watchRestart(saveHandoffs);
		spawnDetached(() =>
			Players.PlayerRemoving.Connect((player) => {
				dropOldDepartures();
				departureTimesByPlayer.set(player, getServerTime());
			}),
		);
	}
	providersByName.set(name, getValue);
}
