// Receives players whom a match server has sent back, and redeems their requeue tokens.
import { HttpService, Players } from "@rbxts/services";

import { SingleFlight } from "../../../../async/single-flight";
import { pollUntil } from "../../../../core/clock";
import { createSignal } from "../../../../core/signal";
import { spawnDetached } from "../../../../core/spawn-detached";
import { Teleports } from "../../../teleports";
import { publishReturnReason } from "../../status";
import type { ReturnReason } from "../../types";
import { findPlayerMatch } from "../host/hosting";
import { parseReturnHint } from "../protocol/hints";
import { RequeueToken, requeueTokenStore } from "../protocol/return-records";
import { retryStoreCall, STORE_CALL_TIMEOUT_SECONDS } from "../protocol/requests";
import { StepFailureLogger } from "../protocol/step-failures";
import { JOIN_TIMEOUT_SECONDS } from "./create-ticket";
import { isPartyPresent, linkToParty } from "./party-link";
import { findQueue, requeuePlayers } from "./queues";

/** For the store to respond, and again for the rest of a party to arrive. */
const STEP_TIMEOUT_SECONDS = 20;
/** The sum of the waits of one redemption. */
const REDEMPTION_TIMEOUT_SECONDS = 2 * STEP_TIMEOUT_SECONDS + STORE_CALL_TIMEOUT_SECONDS + JOIN_TIMEOUT_SECONDS;

export const playerReturned = createSignal<[player: Player, reason: ReturnReason]>();
/** By token key. The members of a party carry the same key. */
const redemptions = new SingleFlight<string, true>();
const failureLogger = new StepFailureLogger();
let isWatching = false;

/** Marks a token as used, and returns it. Returns nil if it is used already, or does not include this player. */
function consumeToken(key: string, player: Player): RequeueToken | undefined {
	const usedBy = HttpService.GenerateGUID(false);
	let token: RequeueToken | undefined;
	const markUsed = (stored?: RequeueToken | { usedBy: string }): { usedBy: string } | undefined => {
		if (stored === undefined || "usedBy" in stored) return undefined;
		if (!stored.entry.members.some(({ userId }) => userId === player.UserId)) return undefined;
		token = stored;
		return { usedBy };
	};
	const outcome = retryStoreCall(STEP_TIMEOUT_SECONDS, () =>
		failureLogger.recordOutcome(
			requeueTokenStore.update(key, markUsed, { expiration: STEP_TIMEOUT_SECONDS }),
			"requeue returning players",
		),
	);
	const stored = outcome.ok ? outcome.value : undefined;
	return stored !== undefined && "usedBy" in stored && stored.usedBy === usedBy ? token : undefined;
}

function redeemToken({ queue: queueName, entry }: RequeueToken): void {
	const canQueue = (player: Player): boolean => isPartyPresent(player) && findPlayerMatch(player) === undefined;
	// Polled, because the condition depends on Players, parties, hosted matches and queue definitions.
	const players = pollUntil(STEP_TIMEOUT_SECONDS, () => {
		const presentPlayers = entry.members.mapFiltered(({ userId }) => Players.GetPlayerByUserId(userId));
		const isReady =
			presentPlayers.size() === entry.members.size() &&
			presentPlayers.every(canQueue) &&
			findQueue(queueName) !== undefined;
		return isReady ? presentPlayers : undefined;
	});
	const ticket = players && requeuePlayers(findQueue(queueName)!, players, entry);
	if (ticket !== undefined) linkToParty(ticket);
}

function onPlayerArrived(player: Player, teleportData: unknown): void {
	const hint = parseReturnHint(teleportData);
	if (hint === undefined) return;
	publishReturnReason(player, hint.reason);
	const { tokenKey } = hint;
	if (tokenKey !== undefined) {
		const redemption = redemptions.start(tokenKey, () => {
			const token = consumeToken(tokenKey, player);
			if (token !== undefined) redeemToken(token);
			return true;
		});
		redemption.wait(REDEMPTION_TIMEOUT_SECONDS);
	}
	playerReturned.Fire(player, hint.reason);
}

export function watchReturns(): void {
	if (isWatching) return;
	isWatching = true;
	// Delayed by a frame, so that the script which defines the first queue has connected its handlers.
	spawnDetached(() =>
		Teleports.onArrived.Connect((player, teleportData) => task.delay(0, onPlayerArrived, player, teleportData)),
	);
}
