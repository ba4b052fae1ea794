// Sends players from a match server to a hub with a return reason, and with a requeue token if they qualify for one.
import { HttpService, Players } from "@rbxts/services";

import { Condition } from "../../../../async/condition";
import { getServerTime } from "../../../../core/clock";
import { FailureLogger } from "../../../../core/logger";
import { spawnDetached } from "../../../../core/spawn-detached";
import { isPlayerPresent, sortByUserId } from "../../../../net/presence";
import { TeleportOutcome, Teleports } from "../../../teleports";
import type { ReturnReason } from "../../types";
import { findTicket } from "../hub/ticket";
import { createReturnHint } from "../protocol/hints";
import { RequeueToken, requeueTokenStore } from "../protocol/return-records";
import { reconstructCandidate, HeldSeat, MatchRecord } from "../protocol/records";
import { retryStoreCall } from "../protocol/requests";

/** How long players wait for their requeue token to be stored. */
const TOKEN_WRITE_TIMEOUT_SECONDS = 8;
/** How long the first member of a party waits for the others, so that all of them reach the same hub. */
const PARTY_ARRIVAL_TIMEOUT_SECONDS = 8;
/** How long the teleports out of a server without a running match are retried, before the players are kicked. */
const EVICTION_TIMEOUT_SECONDS = 3600;
const EVICTION_RETRY_DELAY_SECONDS = 15;
const KICK_MESSAGES: Record<ReturnReason, string> = {
	NoSeat: "This match has no seat for you.",
	MatchOver: "This match is over.",
	Unavailable: "This match could not be loaded.",
	Requeued: "This match was cancelled.",
};

const tokenFailureLogger = new FailureLogger();
const teleportFailureLogger = new FailureLogger();
/** By ticket id, for parties that are waiting for their members. Notified on each arrival. */
const arrivingParties = new Map<string, Condition>();
const evictedPlayers = new Set<Player>();

/** Returns the token's key, or nil if it could not be stored. `seats` belong to one ticket. */
export function issueRequeueToken(record: MatchRecord, seats: readonly HeldSeat[]): string | undefined {
	const key = HttpService.GenerateGUID(false);
	const entry = { ...reconstructCandidate(record, seats), id: undefined };
	const token: RequeueToken = { queue: record.queue, entry };
	const outcome = retryStoreCall(TOKEN_WRITE_TIMEOUT_SECONDS, () => requeueTokenStore.set(key, token));
	tokenFailureLogger.recordOutcome(
		outcome,
		`store the position in queue "${record.queue}" of players who are sent back`,
	);
	return outcome.ok ? key : undefined;
}

/** Teleports players to a hub once, and returns the outcomes of those who stayed. */
export type HubSender = (players: readonly Player[]) => Map<Player, TeleportOutcome>;

/** Without a `reason`, the hub does not fire `onReturned`. */
export function sendToHub(
	players: readonly Player[],
	placeId: number,
	reason?: ReturnReason,
	tokenKey?: string,
): ReturnType<HubSender> {
	const outcomes = Teleports.send(players, { placeId, data: reason && createReturnHint(reason, tokenKey) });
	for (const [player, outcome] of sortByUserId(outcomes)) {
		if (outcome.ok || (outcome.reason !== "Left" && outcome.reason !== "AlreadyTeleporting"))
			teleportFailureLogger.recordOutcome(outcome, `send players back to the hub, place ${placeId}`);
		if (outcome.ok || outcome.reason === "Left") outcomes.delete(player);
	}
	return outcomes;
}

export function isBeingEvicted(player: Player): boolean {
	return evictedPlayers.has(player);
}

export function isPlaceError(outcome: TeleportOutcome): boolean {
	return !outcome.ok && (outcome.reason === "GameNotFound" || outcome.reason === "Unauthorized");
}

/**
 * Calls `send` in a new thread until the players have left, or have queued on this server. Kicks those who remain after
 * `timeoutSeconds`, or who cannot enter the hub's place.
 */
export function startEviction(
	players: readonly Player[],
	reason: ReturnReason,
	send: HubSender,
	{ delaysFirstAttempt = false, timeoutSeconds = EVICTION_TIMEOUT_SECONDS } = {},
): void {
	const ownPlayers = players.filter((player) => !evictedPlayers.has(player));
	for (const player of ownPlayers) evictedPlayers.add(player);
	spawnDetached(() => {
		const deadline = os.clock() + timeoutSeconds;
		let remainingPlayers = ownPlayers;
		for (let isRetry = delaysFirstAttempt; !remainingPlayers.isEmpty(); isRetry = true) {
			if (isRetry) {
				task.wait(EVICTION_RETRY_DELAY_SECONDS);
				remainingPlayers = remainingPlayers.filter((player) => isPlayerPresent(player) && !findTicket(player));
				if (remainingPlayers.isEmpty()) break;
			}
			const failures = sortByUserId(send(remainingPlayers));
			remainingPlayers = [];
			for (const [player, outcome] of failures) {
				if (os.clock() < deadline && !isPlaceError(outcome)) remainingPlayers.push(player);
				else player.Kick(`${KICK_MESSAGES[reason]} Please join again.`);
			}
		}
		for (const player of ownPlayers) evictedPlayers.delete(player);
	});
}

/** A player without a seat must not stay in a running match, so a failed teleport is retried only once it has finished. */
function evictFromMatch(
	record: MatchRecord,
	players: readonly Player[],
	reason: ReturnReason,
	tokenKey?: string,
): void {
	const send: HubSender = (remainingPlayers) => sendToHub(remainingPlayers, record.hubPlaceId, reason, tokenKey);
	startEviction(players, reason, send, { timeoutSeconds: record.state === "Finished" ? undefined : 0 });
}

/** Sends back a player who cannot be admitted. If the match finished while their whole ticket was in transit, it is requeued. */
export function rejectArrival(record: MatchRecord, player: Player, reason: ReturnReason): void {
	const missedSeat = record.missed?.find(({ userId, dueAt }) => userId === player.UserId && dueAt > getServerTime());
	if (missedSeat === undefined) return evictFromMatch(record, [player], reason);
	if (arrivingParties.has(missedSeat.group)) return arrivingParties.get(missedSeat.group)!.notifyAll();
	const memberArrived = new Condition();
	arrivingParties.set(missedSeat.group, memberArrived);
	const seats = record.missed!.filter(({ group }) => group === missedSeat.group);
	const getArrivedMembers = (): Player[] => seats.mapFiltered(({ userId }) => Players.GetPlayerByUserId(userId));
	const hasWholePartyArrived = memberArrived.waitUntil(
		PARTY_ARRIVAL_TIMEOUT_SECONDS,
		() => getArrivedMembers().size() === seats.size(),
	);
	const tokenKey = hasWholePartyArrived ? issueRequeueToken(record, seats) : undefined;
	arrivingParties.delete(missedSeat.group);
	evictFromMatch(record, getArrivedMembers().filter(isPlayerPresent), reason, tokenKey);
}
