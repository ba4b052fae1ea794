// Implements Teleports.send: validates the call, splits the players into batches, and waits for every outcome.
import { RunService } from "@rbxts/services";

import { Condition } from "../../../async/condition";
import { runProtected } from "../../../async/parallel";
import { spawnDetached } from "../../../core/spawn-detached";
import { isPlayerPresent } from "../../../net/presence";
import { createSignal } from "../../../core/signal";
import { logFallback } from "../../../cloud/studio-fallback";
import { arriveLocally } from "./arrivals";
import { wrapTeleportData } from "./envelope";
import { checkPlayers, checkSendOptions } from "./options";
import { ProvidedData, collectProvidedData, registerDataProvider, selectProvidedValues } from "./data-providers";
import { splitIntoBatches, teleportBatch } from "./batches";
import { purchasedServerProvider } from "./purchased-servers";
import { createDestination } from "./routing";
import type { SendOptions, TeleportOutcome, TeleportRefusal } from "../types";

type OutcomesByPlayer = Map<Player, TeleportOutcome>;

interface SendOperation {
	players: Player[];
	options: SendOptions & { placeId: number };
	mayBeNewPlace: boolean;
	/** The outcomes so far, including those of players who were rejected at the start. */
	outcomes: OutcomesByPlayer;
	outcomeRecorded: Condition;
	providedDataByName?: Map<string, ProvidedData>;
}

/** Exceeds the worst case of the data providers and all attempts together. */
const SEND_TIMEOUT_SECONDS = 1200;

export const teleportFailed = createSignal<[player: Player, reason: TeleportRefusal, message: string | undefined]>();
const teleportingPlayers = new Set<Player>();

registerDataProvider(purchasedServerProvider);

export function isTeleporting(player: Player): boolean {
	return teleportingPlayers.has(player);
}

/** Only the first outcome of each player counts. */
function recordOutcome(operation: SendOperation, players: readonly Player[], outcome: TeleportOutcome): void {
	for (const player of players) {
		if (operation.outcomes.has(player)) continue;
		teleportingPlayers.delete(player);
		operation.outcomes.set(player, outcome);
		operation.providedDataByName?.forEach(({ onOutcome }) => onOutcome && task.spawn(onOutcome, player, outcome));
		if (!outcome.ok && outcome.reason !== "Left") teleportFailed.Fire(player, outcome.reason, outcome.message);
	}
	operation.outcomeRecorded.notifyAll();
}

/** Runs `callback` in a new thread. If it throws, each of `players` who has no outcome yet gets the reason "Failed". */
function spawnStep(operation: SendOperation, players: readonly Player[], callback: () => void): void {
	spawnDetached(() => {
		let hasCompleted = false;
		runProtected(() => {
			callback();
			hasCompleted = true;
		});
		if (!hasCompleted)
			recordOutcome(operation, players, {
				ok: false,
				reason: "Failed",
				message: "Showrunner had an internal error.",
			});
	});
}

function startTeleports(operation: SendOperation): void {
	const { players, options, mayBeNewPlace } = operation;
	const destination = createDestination(options);
	const providedData = collectProvidedData(players, destination);
	operation.providedDataByName = providedData;

	const onOutcome = (player: Player, outcome: TeleportOutcome): void => recordOutcome(operation, [player], outcome);
	for (const batch of splitIntoBatches(players, destination)) {
		const teleportData = wrapTeleportData(options.data, selectProvidedValues(providedData, batch.players));
		if (!RunService.IsStudio()) {
			spawnStep(operation, batch.players, () =>
				teleportBatch(batch, destination, teleportData, onOutcome, mayBeNewPlace),
			);
			continue;
		}
		// A playtest can teleport, but its servers have no usable PrivateServerId or JobId, and may have no stores.
		logFallback("In Studio, players arrive on this same server instead of teleporting.");
		recordOutcome(operation, batch.players, { ok: true, isLocal: true });
		for (const player of batch.players) arriveLocally(player, teleportData);
	}
}

/** Yields. With `mayBeNewPlace`, "GameNotFound" is retried, because a newly created place may not accept players yet. */
export function sendPlayers(
	players: Player | readonly Player[],
	options?: SendOptions,
	mayBeNewPlace = false,
): OutcomesByPlayer {
	const [requestedPlayers, checkedOptions] = [checkPlayers(players), checkSendOptions(options)];
	const outcomes: OutcomesByPlayer = new Map();
	const acceptedPlayers: Player[] = [];
	for (const player of requestedPlayers) {
		if (!isPlayerPresent(player)) outcomes.set(player, { ok: false, reason: "Left" });
		else if (teleportingPlayers.has(player)) outcomes.set(player, { ok: false, reason: "AlreadyTeleporting" });
		else acceptedPlayers.push(player);
	}
	if (acceptedPlayers.isEmpty()) return outcomes;

	for (const player of acceptedPlayers) teleportingPlayers.add(player);
	const outcomeRecorded = new Condition();
	const operation = { players: acceptedPlayers, options: checkedOptions, mayBeNewPlace, outcomes, outcomeRecorded };
	spawnStep(operation, acceptedPlayers, () => startTeleports(operation));
	if (!outcomeRecorded.waitUntil(SEND_TIMEOUT_SECONDS, () => outcomes.size() === requestedPlayers.size())) {
		const message = `The teleport had no result within ${SEND_TIMEOUT_SECONDS} s.`;
		recordOutcome(operation, acceptedPlayers, { ok: false, reason: "Stalled", message });
	}
	return outcomes;
}
