// Tracks the players who joined this server by teleport, and their teleport data.
import { Players } from "@rbxts/services";

import { spawnDetached } from "../../../core/spawn-detached";
import { requireServer } from "../../../core/errors";
import { sortByUserId, isPlayerPresent } from "../../../net/presence";
import { createReplaySignal } from "../../../core/replay-signal";
import { createSignal } from "../../../core/signal";
import { unwrapTeleportData } from "./envelope";
import type { ProvidedValues } from "./data-providers";
import type { TeleportArrival } from "../types";

type ArrivalRecord = TeleportArrival & { providedValues?: ProvidedValues };
type Arrived = [player: Player, data: unknown];

const playerArrived = createSignal<Arrived>();
const announcedArrivals = new Map<Player, ArrivalRecord>();
let isWatching = false;

function readArrival(player: Player): ArrivalRecord | undefined {
	if (announcedArrivals.has(player)) return announcedArrivals.get(player);
	const { SourceGameId, SourcePlaceId, TeleportData } = player.GetJoinData();
	// Data from another experience is untrusted.
	if (SourceGameId !== game.GameId || SourcePlaceId === undefined) return undefined;
	return { ...unwrapTeleportData(TeleportData), sourcePlaceId: SourcePlaceId, isLocal: false };
}

function announceArrival(player: Player, arrival: ArrivalRecord | undefined): void {
	if (arrival === undefined || !isPlayerPresent(player)) return;
	announcedArrivals.set(player, arrival);
	playerArrived.Fire(player, arrival.data);
}

function startWatchingArrivals(): void {
	requireServer("Teleports.onArrived");
	if (isWatching) return;
	isWatching = true;
	const handlePlayerAdded = (player: Player): void => {
		if (!announcedArrivals.has(player)) announceArrival(player, readArrival(player));
	};
	spawnDetached(() => {
		Players.PlayerAdded.Connect(handlePlayerAdded);
		Players.PlayerRemoving.Connect((player) => announcedArrivals.delete(player));
		for (const player of Players.GetPlayers()) handlePlayerAdded(player);
	});
}

/** Simulates an arrival on this server, which replaces a teleport in Studio. */
export function arriveLocally(player: Player, teleportData: unknown): void {
	startWatchingArrivals();
	announceArrival(player, { ...unwrapTeleportData(teleportData), sourcePlaceId: game.PlaceId, isLocal: true });
}

export function getArrival(player: Player): TeleportArrival | undefined {
	const arrival = readArrival(player);
	return arrival && { data: arrival.data, sourcePlaceId: arrival.sourcePlaceId, isLocal: arrival.isLocal };
}

/** Returns the value that a data provider attached to this player's teleport. A client can forge or replay it. */
export function readProvidedValue(player: Player, providerName: string): unknown {
	const valuesByUserId = readArrival(player)?.providedValues?.get(providerName);
	return typeIs(valuesByUserId, "table") ? valuesByUserId.get(tostring(player.UserId)) : undefined;
}

/** Replays earlier arrivals to a new handler, because the first player can join before any script has connected. */
export const onArrived = createReplaySignal<Arrived>(
	playerArrived,
	() => {
		startWatchingArrivals();
		return sortByUserId(announcedArrivals).map(([player, { data }]): Arrived => [player, data]);
	},
	(player) => announcedArrivals.has(player),
);
