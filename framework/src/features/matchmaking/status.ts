// A player's queue status replicates as one field, so that its properties change atomically.
import { Players } from "@rbxts/services";

import { spawnDetached } from "../../core/spawn-detached";
import { requireClient } from "../../core/errors";
import { createReplaySignal } from "../../core/replay-signal";
import { createSignal } from "../../core/signal";
import { ReplicatedField } from "../../net/replicated-field";
import type { MatchQueueStatus, ReturnReason, TicketOutcome } from "./types";

type StatusChange = [status: MatchQueueStatus | undefined, outcome: TicketOutcome | undefined];

interface PublishedStatus {
	status?: MatchQueueStatus;
	outcome?: TicketOutcome;
}

const statusField = new ReplicatedField<PublishedStatus>("ShowrunnerQueue");
const returnReasonField = new ReplicatedField<ReturnReason>("ShowrunnerReturn");
const localStatusChanged = createSignal<StatusChange>();
let isWatching = false;

export function publishStatus(players: readonly Player[], status: MatchQueueStatus | TicketOutcome): void {
	for (const player of players)
		statusField.write(player, typeIs(status, "string") ? { outcome: status } : { status });
}

export function readStatus(player: Player): PublishedStatus {
	return statusField.read(player) ?? {};
}

export function publishReturnReason(player: Player, reason: ReturnReason): void {
	returnReasonField.write(player, reason);
}

export function readReturnReason(player: Player): ReturnReason | undefined {
	return returnReasonField.read(player);
}

/** Starts watching the field, and returns the current status for a new listener. */
function watchLocalStatus(): StatusChange[] {
	requireClient("Matchmaking.onStatusChanged");
	const player = Players.LocalPlayer;
	const fireStatusChanged = (): void => {
		const { status, outcome } = readStatus(player);
		localStatusChanged.Fire(status, outcome);
	};
	if (!isWatching) spawnDetached(() => statusField.watch(player, fireStatusChanged));
	isWatching = true;
	const { status } = readStatus(player);
	return status === undefined ? [] : [[status, undefined]];
}

/** Watches the field only when it gets its first listener. */
export const statusChanged = createReplaySignal<StatusChange>(
	localStatusChanged,
	watchLocalStatus,
	(status) => readStatus(Players.LocalPlayer).status?.state === status?.state,
);
