// Finds the players who have come from a restarted server. A new server looks up its first player, and the others only if that
// one has a handoff or the place has a restart marker. Without a restart it therefore makes three reads at most.
import { Players, RunService, Workspace } from "@rbxts/services";

import { Condition } from "../async/condition";
import { Future } from "../async/future";
import { retryWithBackoff } from "../async/retry";
import { getServerTime } from "../core/clock";
import { spawnDetached } from "../core/spawn-detached";
import { getHandoffKey, Handoff, handoffStore } from "./restart-handoff";
import { readRestartMarker } from "./restart-marker";
import { RESTART_RECORD_TTL_SECONDS, RESTART_TOLERANCE_SECONDS } from "./restart-watcher";

type HandoffListener = (player: Player, handoff: Handoff) => void;

/** The marker is read again this long after the first join, in case the old server's writes were late. */
const SECOND_CHECK_DELAY_SECONDS = 10;
/** A public server that has had other players for longer is not a replacement, and keeps its own state. */
const MAX_ARRIVAL_DELAY_SECONDS = 60;
/** A server that started up to this long before the restart is a replacement if its first player has a handoff. */
const MAX_EARLY_START_SECONDS = 60;
const LOOKUP_TIMEOUT_SECONDS = 120;
/** During an outage, a player waits this long on a server that may not be a replacement at all. */
const DETECTION_TIMEOUT_SECONDS = 2;
const RETRY_POLICY = { initialDelaySeconds: 2, maxDelaySeconds: 20, jitter: 0.2 };

const listeners: HandoffListener[] = [];
const lookupsByPlayer = new Map<Player, Future<{ handoff?: Handoff }>>();
const readFinished = new Condition();
/** The join times of the players who may have come from a restarted server. */
const joinTimesByPlayer = new Map<Player, number>();
let firstJoin: { userId: number; joinedAt: number } | undefined;
let pendingReadCount = 0;
let hasCheckedMarker = false;
let shouldLookUpEveryPlayer = false;
let replacedJobId: string | undefined;

/** Returns the job id of the server that this one replaces, or nil if none is known. */
export function findReplacedJobId(): string | undefined {
	return replacedJobId;
}

/** A returning player may also join a server that is not the replacement. */
function isForThisServer({ jobId, privateServerId, restartAt }: Handoff, userId: number, joinedAt: number): boolean {
	if (jobId === game.JobId || privateServerId !== game.PrivateServerId) return false;
	if (privateServerId !== "" || jobId === replacedJobId) return true;
	const startedAt = getServerTime() - Workspace.DistributedGameTime;
	return (
		joinedAt >= restartAt - 1 &&
		joinedAt <= firstJoin!.joinedAt + MAX_ARRIVAL_DELAY_SECONDS &&
		startedAt >= restartAt - (userId === firstJoin!.userId ? MAX_EARLY_START_SECONDS : RESTART_TOLERANCE_SECONDS)
	);
}

function startRead(read: () => void): void {
	pendingReadCount++;
	spawnDetached(() => {
		read();
		pendingReadCount--;
		readFinished.notifyAll();
	});
}

/** Also repeats the lookups that found nothing. */
function lookUpEveryPlayer(): void {
	shouldLookUpEveryPlayer = true;
	for (const player of Players.GetPlayers()) {
		const lookup = lookupsByPlayer.get(player);
		const isDue = lookup === undefined || (lookup.isSettled() && lookup.peek()!.handoff === undefined);
		if (isDue && joinTimesByPlayer.has(player)) startLookup(player);
	}
}

function readHandoff(player: Player): Handoff | undefined {
	const [key, joinedAt] = [getHandoffKey(player.UserId), joinTimesByPlayer.get(player)!];
	const outcome = retryWithBackoff(
		RETRY_POLICY,
		LOOKUP_TIMEOUT_SECONDS,
		() => handoffStore.get(key),
		() => joinTimesByPlayer.has(player),
	);
	const handoff = outcome.ok ? outcome.value : undefined;
	if (handoff === undefined || !isForThisServer(handoff, player.UserId, joinedAt)) return undefined;
	// Otherwise the next new server that the player joins would count as the replacement too.
	spawnDetached(() => handoffStore.remove(key));
	if (replacedJobId === undefined) {
		replacedJobId = handoff.jobId;
		lookUpEveryPlayer();
	}
	for (const listener of listeners) spawnDetached(() => listener(player, handoff));
	return handoff;
}

function startLookup(player: Player): void {
	const lookup = new Future<{ handoff?: Handoff }>();
	lookupsByPlayer.set(player, lookup);
	startRead(() => lookup.resolve({ handoff: readHandoff(player) }));
}

function startMarkerCheck(): void {
	hasCheckedMarker = true;
	startRead(() => {
		const outcome =
			replacedJobId === undefined
				? retryWithBackoff(RETRY_POLICY, LOOKUP_TIMEOUT_SECONDS, readRestartMarker)
				: undefined;
		if (outcome === undefined || (outcome.ok && outcome.value !== undefined)) lookUpEveryPlayer();
	});
}

function handlePlayerAdded(player: Player): void {
	if (Workspace.DistributedGameTime > RESTART_RECORD_TTL_SECONDS || joinTimesByPlayer.has(player)) return;
	if (player.Parent !== Players || (player.GetJoinData().SourcePlaceId ?? game.PlaceId) !== game.PlaceId) return;
	joinTimesByPlayer.set(player, getServerTime());
	if (firstJoin === undefined) {
		firstJoin = { userId: player.UserId, joinedAt: getServerTime() };
		task.delay(SECOND_CHECK_DELAY_SECONDS, startMarkerCheck);
		startLookup(player);
	} else if (shouldLookUpEveryPlayer) startLookup(player);
	else if (!hasCheckedMarker) startMarkerCheck();
}

/** Calls `listener` for each player who has come from a restarted server, also for those who are here already. */
export function watchHandoffs(listener: HandoffListener): void {
	if (RunService.IsStudio()) return;
	listeners.push(listener);
	for (const player of Players.GetPlayers()) {
		const handoff = lookupsByPlayer.get(player)?.peek()?.handoff;
		if (handoff !== undefined) spawnDetached(() => listener(player, handoff));
	}
	if (listeners.size() > 1) return;
	spawnDetached(() => {
		Players.PlayerAdded.Connect(handlePlayerAdded);
		Players.PlayerRemoving.Connect((player) => {
			joinTimesByPlayer.delete(player);
			lookupsByPlayer.delete(player);
		});
		for (const player of Players.GetPlayers()) handlePlayerAdded(player);
	});
}

/** Yields while the player's handoff is being looked up, or may be next. Requires `watchHandoffs`. */
export function waitForHandoff(player: Player): Handoff | undefined {
	// The order in which PlayerAdded handlers run is not defined.
	if (!RunService.IsStudio()) spawnDetached(() => handlePlayerAdded(player));
	if (!joinTimesByPlayer.has(player)) return undefined;
	readFinished.waitUntil(DETECTION_TIMEOUT_SECONDS, () => replacedJobId !== undefined || pendingReadCount === 0);
	return replacedJobId === undefined ? undefined : lookupsByPlayer.get(player)?.wait(LOOKUP_TIMEOUT_SECONDS)?.handoff;
}
