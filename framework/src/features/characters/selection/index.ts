// The public API of Characters.
import { RunService } from "@rbxts/services";

import {
	checkPlayer,
	rejectColonCall,
	requireClient,
	requireServer,
	requireServerCall,
	throwInvalidArgument,
} from "../../../core/errors";
import { lazyImport, createLazySignal } from "../../../core/lazy";
import type { Outcome } from "../../../core/outcome";
import type { RemoteRefusal } from "../../../net/remotes";
import type { ReadonlySignal } from "../../../core/signal";
import { readListings, selectionRemote, selectedNameField } from "./shared";
import type {
	CharacterDefinition,
	CharacterListing,
	CharacterRefusal,
	CharacterSettings,
	CharacterTiming,
} from "./types";

const getServerModule = lazyImport(() => import("./server"));

/** A roster of characters for players to choose from. */
export const Characters = {
	/**
	 * Server. Adds a character to the roster. Does not yield.
	 * @param name A unique name of 1 to 50 bytes.
	 * @param definition The character's stats, tools, appearance and permission rule.
	 * @example
	 * Showrunner.Characters.define("Scout", { health = 80, walkSpeed = 24 })
	 */
	define: (name: string, definition?: CharacterDefinition): void => {
		requireServerCall(name, Characters, "Characters.define");
		getServerModule().defineCharacter(name, definition);
	},

	/**
	 * Server. Changes the given settings, and keeps the others. Does not yield.
	 * @param options The settings to change.
	 * @example
	 * Showrunner.Characters.define("Fan")
	 * Showrunner.Characters.configure({ default = "Fan", apply = "NextSpawn" })
	 */
	configure: (options: CharacterSettings): void => {
		requireServerCall(options, Characters, "Characters.configure");
		getServerModule().configureSelection(options);
	},

	/**
	 * Server. Selects a character for a player, if its `canChoose` callback permits it. Yields only if that callback does.
	 * @param player The player to select for.
	 * @param name The character's name.
	 * @param options `apply` overrides the setting of the same name for this call.
	 * @returns `{ ok = true }`, or a failure reason.
	 * @example
	 * Showrunner.Characters.define("Scout", { walkSpeed = 24 })
	 * print(Showrunner.Characters.select(player, "Scout").ok)
	 */
	select: (player: Player, name: string, options?: { apply?: CharacterTiming }): Outcome<CharacterRefusal> => {
		requireServer("Characters.select");
		checkPlayer(player, "Characters.select");
		if (!typeIs(name, "string"))
			throwInvalidArgument("The name for Characters.select", "the name of a character", name);
		return getServerModule().selectWithOptions(player, name, options);
	},

	/**
	 * Client. Requests a character for the local player. Yields until the server responds.
	 * @param name The character's name.
	 * @returns `{ ok = true }`, or a failure reason.
	 * @example
	 * local outcome = Showrunner.Characters.request("Scout")
	 * print(outcome.ok, outcome.reason)
	 */
	request: (name: string): Outcome<CharacterRefusal | RemoteRefusal> => {
		rejectColonCall(name, Characters, "Characters.request");
		requireClient("Characters.request");
		return selectionRemote.call(name);
	},

	/**
	 * Both sides. Returns a player's selected character, as their `CharacterSelected` attribute does. Does not yield.
	 * @param player The player to look up.
	 * @returns The character's name, or nil if the player has none.
	 * @example
	 * print(Showrunner.Characters.getSelected(player))
	 */
	getSelected: (player: Player): string | undefined => {
		checkPlayer(player, "Characters.getSelected");
		if (RunService.IsServer()) getServerModule().selectionSessions.getSession(player);
		return selectedNameField.read(player);
	},

	/**
	 * Both sides. Returns the roster, for a selection menu. Does not yield.
	 * @returns An array in the order of definition. It is empty until the server has defined a character.
	 * @example
	 * for _, listing in Showrunner.Characters.list() do
	 *   print(listing.name, listing.isDefault)
	 * end
	 */
	list: (): CharacterListing[] => readListings(),

	/**
	 * Server. Fires for a player's first selection, and whenever it changes.
	 * @param player The player whose selection changed.
	 * @param name The selected character's name.
	 * @example
	 * Showrunner.Characters.onSelected:Connect(function(player, name)
	 *   print(player.Name, "selected", name)
	 * end)
	 */
	onSelected: createLazySignal(() => getServerModule().characterSelected) as ReadonlySignal<
		[player: Player, name: string]
	>,
	/**
	 * Server. Fires when a character's stats and tools have been applied: at each spawn, and at each change in between.
	 * @param player The player whose character model changed.
	 * @param name The applied character's name.
	 * @param character The player's character model.
	 * @example
	 * Showrunner.Characters.onApplied:Connect(function(player, name, character)
	 *   print(name, character.Humanoid.WalkSpeed)
	 * end)
	 */
	onApplied: createLazySignal(() => getServerModule().characterApplied) as ReadonlySignal<
		[player: Player, name: string, character: Model]
	>,
};
