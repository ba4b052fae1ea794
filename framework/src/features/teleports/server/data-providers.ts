// Lets other features attach a small per-player value to every teleport, and read it on the destination server.
import { logError } from "../../../core/logger";
import type { Destination, TeleportOutcome } from "../types";

export interface ProvidedData {
	/** Plain data. It passes through clients, so the reader must validate it. */
	values: ReadonlyMap<Player, defined>;
	/** Called with each player's outcome, before `Teleports.onFailed` fires and before `Teleports.send` returns. */
	onOutcome?: (player: Player, outcome: TeleportOutcome) => void;
}

export interface TeleportDataProvider {
	/** The name to pass to `readProvidedValue` on the destination server. */
	name: string;
	/** Called once when a teleport starts. It may yield. */
	provideData: (players: readonly Player[], destination: Destination) => ProvidedData;
	/** Players with the same group key are never split across two `TeleportAsync` calls. */
	getGroupKey?: (player: Player) => defined | undefined;
}

/** Keyed by provider name, then by user id as a string. */
export type ProvidedValues = Map<string, Map<string, unknown>>;

const providers: TeleportDataProvider[] = [];

export function registerDataProvider(provider: TeleportDataProvider): void {
	providers.push(provider);
}

/** A player for whom no provider returns a key is a group of one. */
export function getGroupKey(player: Player): defined {
	return providers.mapFiltered((provider) => provider.getGroupKey?.(player))[0] ?? player;
}

/** Yields. An error in one provider is logged, and affects neither the other providers nor the teleport. */
export function collectProvidedData(players: readonly Player[], destination: Destination): Map<string, ProvidedData> {
	const providedDataByName = new Map<string, ProvidedData>();
	for (const { name, provideData } of providers) {
		const [succeeded, providedData] = pcall(provideData, players, destination);
		if (succeeded) providedDataByName.set(name, providedData);
		else logError(`The teleport data provider "${name}" had an internal error. Please report it: ${providedData}`);
	}
	return providedDataByName;
}

export function selectProvidedValues(
	providedDataByName: Map<string, ProvidedData>,
	players: readonly Player[],
): ProvidedValues {
	const selectedValues: ProvidedValues = new Map();
	for (const [name, { values }] of providedDataByName) {
		const valuesByUserId = new Map<string, unknown>();
		for (const player of players) valuesByUserId.set(tostring(player.UserId), values.get(player));
		if (!valuesByUserId.isEmpty()) selectedValues.set(name, valuesByUserId);
	}
	return selectedValues;
}
