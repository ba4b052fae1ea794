// Each hub of a match runs the MatchCallback, and requests a reserved server. This module gives all of them the same one.
import { Players } from "@rbxts/services";

import { Future } from "../../async/future";
import { spawnDetached } from "../../core/spawn-detached";
import { throwUsageError } from "../../core/errors";
import type { Outcome } from "../../core/outcome";
import { HASH_MAP_SHARD_COUNT, Store } from "../../cloud/store";

interface MatchReservation {
	reservedServerId: string;
	/** The players whose hubs have read this record. The hub that adds the last player removes the record. */
	informedUserIds?: number[];
}

type ReservationOutcome = Outcome<string, { reservedServerId: string }>;

/** The part of a match that is on this hub. */
interface LocalMatch {
	matchId: string;
	userIds: number[];
	seatCount: number;
	reservationsByPlaceId: Map<number, Future<ReservationOutcome>>;
}

/** For this long after a MatchCallback, a teleport of its players uses the match's reserved server. */
const LOCAL_MATCH_TTL_SECONDS = 60;
/** Exceeds the worst case of `agreeOnServer`: seven store attempts of 20 s, and queue time. */
const RESERVATION_TIMEOUT_SECONDS = 300;

const localMatchesByPlayer = new Map<Player, LocalMatch>();
const reservationStore = new Store<MatchReservation>({
	kind: "HashMap",
	name: "Showrunner/MatchServers",
	version: 1,
	shardCount: HASH_MAP_SHARD_COUNT,
	expiration: 300,
});

export function registerMatch(matchId: string, players: readonly Player[], seatCount: number): void {
	const localMatch: LocalMatch = {
		matchId,
		userIds: players.map((player) => player.UserId),
		seatCount,
		reservationsByPlaceId: new Map(),
	};
	for (const player of players) localMatchesByPlayer.set(player, localMatch);
	spawnDetached(() => {
		task.wait(LOCAL_MATCH_TTL_SECONDS);
		for (const player of players)
			if (localMatchesByPlayer.get(player) === localMatch) localMatchesByPlayer.delete(player);
	});
}

function agreeOnServer(
	{ matchId, userIds, seatCount }: LocalMatch,
	placeId: number,
	proposedId: string,
): ReservationOutcome {
	const key = `${matchId}/${placeId}`;
	let chosenServer: MatchReservation = { reservedServerId: proposedId };
	const addLocalPlayers = (stored?: MatchReservation): MatchReservation => {
		// If a failed write was applied, the other hubs may have read and removed the record. A retry must keep its server.
		chosenServer = stored ?? chosenServer;
		return {
			...chosenServer,
			informedUserIds: [...new Set([...(chosenServer.informedUserIds ?? []), ...userIds])],
		};
	};
	const updateOutcome = reservationStore.update(key, addLocalPlayers, { maxRetries: 6 });
	if (!updateOutcome.ok) return updateOutcome;
	if (updateOutcome.value!.informedUserIds!.size() >= seatCount) spawnDetached(() => reservationStore.remove(key));
	return { ok: true, reservedServerId: chosenServer.reservedServerId };
}

function findLocalMatch(players: readonly Player[]): LocalMatch | undefined {
	const localMatch = localMatchesByPlayer.get(players[0]);
	const isCommon = players.every((player) => localMatchesByPlayer.get(player)?.matchId === localMatch?.matchId);
	return isCommon ? localMatch : undefined;
}

/** Returns whether `players` are all of this hub's players of a recent match that also has players on other hubs. */
export function isPartOfSplitMatch(players: readonly Player[]): boolean {
	const localMatch = findLocalMatch(players);
	if (localMatch === undefined || localMatch.userIds.size() >= localMatch.seatCount) return false;
	return Players.GetPlayers().every(
		(player) => localMatchesByPlayer.get(player) !== localMatch || players.includes(player),
	);
}

/**
 * Yields. If all `players` are from the same recent match, returns the id that the first of its hubs proposed, and otherwise
 * `proposedId`. Throws if the store is unavailable.
 */
export function resolveReservedServerId(players: readonly Player[], placeId: number, proposedId: string): string {
	const localMatch = findLocalMatch(players);
	if (localMatch === undefined) return proposedId;
	let future = localMatch.reservationsByPlaceId.get(placeId);
	if (future === undefined || (future.isSettled() && future.peek()?.ok !== true)) {
		future = new Future<ReservationOutcome>().start(() => agreeOnServer(localMatch, placeId, proposedId));
		localMatch.reservationsByPlaceId.set(placeId, future);
	}
	const outcome = future.wait(RESERVATION_TIMEOUT_SECONDS);
	const failurePrefix = `No server of place ${placeId} could be reserved for a match`;
	if (outcome === undefined) throwUsageError("TimedOut", `${failurePrefix} within ${RESERVATION_TIMEOUT_SECONDS} s.`);
	return outcome.ok
		? outcome.reservedServerId
		: throwUsageError("ServiceFailed", `${failurePrefix}: ${outcome.message}`);
}
