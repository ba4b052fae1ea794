// The public API of Entry.
import { RunService } from "@rbxts/services";

import { checkPlayer, requireClient, requireServer, requireServerCall } from "../../../core/errors";
import { lazyImport, createLazySignal } from "../../../core/lazy";
import type { Outcome } from "../../../core/outcome";
import type { RemoteRefusal } from "../../../net/remotes";
import type { ReadonlySignal } from "../../../core/signal";
import { EntryRefusal, entryRemote, waitingField } from "./shared";
import type { EntryOptions } from "./types";

export type { EntryOptions, EntryRefusal };

const getServerModule = lazyImport(() => import("./server"));

/** A start screen that delays each player's spawn until they press Play. */
export const Entry = {
	/**
	 * Server. Holds every current and future player at the start screen, and takes over respawning from the engine. Call
	 * it once. Does not yield.
	 * @param options The screen's contents, and the rules for skipping it.
	 * @example
	 * Showrunner.Entry.start({ title = "Tonight: the Finale" })
	 */
	start: (options?: EntryOptions): void => {
		requireServerCall(options, Entry, "Entry.start");
		getServerModule().startEntry(options);
	},

	/**
	 * Server. Admits a player who has not pressed Play. Requires `Entry.start`. Does not yield.
	 * @param player The player to admit.
	 * @returns `{ ok = true }`, or a failure reason.
	 * @example
	 * Showrunner.Entry.start()
	 * print(Showrunner.Entry.admit(player).ok)
	 */
	admit: (player: Player): Outcome<EntryRefusal> => {
		requireServer("Entry.admit");
		return getServerModule().admitPlayer(player);
	},

	/**
	 * Client. Sends the same request as the Play button. Yields until the server responds.
	 * @returns `{ ok = true }`, or a failure reason.
	 * @example
	 * local outcome = Showrunner.Entry.requestPlay()
	 * print(outcome.ok, outcome.reason)
	 */
	requestPlay: (): Outcome<EntryRefusal | RemoteRefusal> => {
		requireClient("Entry.requestPlay");
		return entryRemote.call(undefined);
	},

	/**
	 * Both sides. Returns whether a player is held at the start screen, as their `AwaitingEntry` attribute does. Does not
	 * yield.
	 * @param player The player to look up.
	 * @returns True until the player is admitted. False if `Entry.start` was not called.
	 * @example
	 * print(Showrunner.Entry.isWaiting(player))
	 */
	isWaiting: (player: Player): boolean => {
		checkPlayer(player, "Entry.isWaiting");
		const serverState = RunService.IsServer() ? getServerModule().isPlayerWaiting(player) : undefined;
		return serverState ?? waitingField.read(player) === true;
	},

	/**
	 * Server. Fires once for each player, when they are admitted.
	 * @param player The admitted player.
	 * @example
	 * Showrunner.Entry.onEntered:Connect(function(player)
	 *   print(player.Name, "has entered")
	 * end)
	 */
	onEntered: createLazySignal(() => getServerModule().playerEntered) as ReadonlySignal<[player: Player]>,
};
