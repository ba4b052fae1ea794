// Remembers the purchased server that each player left, because Roblox returns only a lone player to it by itself.
import { Players } from "@rbxts/services";
import { t } from "@rbxts/t";

import { watchHandoffs } from "../../../cloud/restart-arrivals";
import { registerHandoffProvider } from "../../../cloud/restart-handoff";
import { RESTART_RECORD_TTL_SECONDS } from "../../../cloud/restart-watcher";
import { spawnDetached } from "../../../core/spawn-detached";
import { isPlayerPresent } from "../../../net/presence";
import { readProvidedValue } from "./arrivals";
import type { TeleportDataProvider } from "./data-providers";

interface PurchasedServer {
	id: string;
	placeId: number;
}

const PROVIDER_NAME = "purchasedServer";
const MAX_ID_LENGTH = 128;

const isPurchasedServerValue = t.interface({ id: t.string, placeId: t.integer });
/** Filled only by `keepOriginsAcrossRestarts`. An entry outlives its player, whose join data is then unavailable. */
const savedOrigins = new Map<Player, PurchasedServer>();

function isPurchasedServer(): boolean {
	return game.PrivateServerOwnerId !== 0;
}

/** A forged value grants nothing, because Roblox checks each player's access to a purchased server. */
function findOrigin(player: Player): PurchasedServer | undefined {
	if (isPurchasedServer()) return { id: game.PrivateServerId, placeId: game.PlaceId };
	const origin = savedOrigins.get(player) ?? readProvidedValue(player, PROVIDER_NAME);
	if (!isPurchasedServerValue(origin) || origin.id === "" || origin.id.size() > MAX_ID_LENGTH) return undefined;
	// The player has chosen a public server of that place instead.
	if (origin.placeId === game.PlaceId && game.PrivateServerId === "") return undefined;
	return { id: origin.id, placeId: origin.placeId };
}

/** Returns the id of the purchased server of `placeId` that all of `players` came from, if there is one. */
export function findCommonOriginId(players: readonly Player[], placeId: number): string | undefined {
	const origin = isPurchasedServer() ? undefined : findOrigin(players[0]);
	const isCommon = origin?.placeId === placeId && players.every((player) => findOrigin(player)?.id === origin.id);
	return isCommon ? origin.id : undefined;
}

/** Call it once. It passes each player's purchased server to this server's replacement, and reads those of its predecessor. */
export function keepOriginsAcrossRestarts(): void {
	if (isPurchasedServer()) return;
	registerHandoffProvider(PROVIDER_NAME, (player) => savedOrigins.get(player));
	const saveOrigin = (player: Player, origin: unknown = findOrigin(player)): void => {
		if (isPurchasedServerValue(origin) && isPlayerPresent(player)) savedOrigins.set(player, origin);
	};
	watchHandoffs((player, { values }) => saveOrigin(player, values.get(PROVIDER_NAME)));
	spawnDetached(() => {
		Players.PlayerAdded.Connect(saveOrigin);
		Players.PlayerRemoving.Connect((player) => {
			if (savedOrigins.has(player)) task.delay(RESTART_RECORD_TTL_SECONDS, () => savedOrigins.delete(player));
		});
		for (const player of Players.GetPlayers()) saveOrigin(player);
	});
}

export const purchasedServerProvider: TeleportDataProvider = {
	name: PROVIDER_NAME,
	provideData: (players) => {
		const values = new Map<Player, PurchasedServer>();
		for (const player of players) {
			const origin = findOrigin(player);
			if (origin !== undefined) values.set(player, origin);
		}
		return { values };
	},
};
