// The server side of Characters: the selections of all players on this server.
import { t } from "@rbxts/t";

import { checkOptions } from "../../../../core/options";
import type { Outcome } from "../../../../core/outcome";
import { PlayerSessions } from "../../../../net/player-sessions";
import { TeleportValue } from "../../server/teleport-value";
import { isCharacterName, selectionRemote } from "../shared";
import type { CharacterDefinition, CharacterRefusal, CharacterSettings, CharacterTiming } from "../types";
import { preferredNamesByDepartedPlayer, SelectionSession, selectionSettings } from "./selection-session";
import { addDefinition, resolveCharacterName, setDefaultName } from "./roster";

export { characterApplied, characterSelected } from "./selection-session";

const TIMING_RULE = [t.literal("Now", "NextSpawn"), '"Now" or "NextSpawn"', ["Now", "NextSpawn"]] as const;

const teleportedName = new TeleportValue("character");
export const selectionSessions = new PlayerSessions((player) => {
	const preferredName = teleportedName.readValue(player);
	return new SelectionSession(player, isCharacterName(preferredName) ? preferredName : undefined);
});
let isStarted = false;

function selectCharacter(player: Player, name: string, timing = selectionSettings.apply): Outcome<CharacterRefusal> {
	if (!isStarted) return { ok: false, reason: "UnknownCharacter" };
	return (
		selectionSessions.getSession(player)?.selectCharacter(resolveCharacterName(name), timing) ?? {
			ok: false,
			reason: "Left",
		}
	);
}

function refreshSelections(): void {
	for (const session of selectionSessions.getSessions()) session.refreshSelection();
}

export function defineCharacter(name: string, definition: CharacterDefinition | undefined): void {
	addDefinition(name, definition);
	if (isStarted) return refreshSelections();
	isStarted = true;
	selectionRemote.serve(selectCharacter);
	teleportedName.registerProvider((player) => selectionSessions.getSession(player)?.preferredName);
	selectionSessions.start();
	teleportedName.carryAcrossRestarts(
		(player) => selectionSessions.getSession(player)?.preferredName ?? preferredNamesByDepartedPlayer.get(player),
		(player, restoredName) => {
			if (isCharacterName(restoredName)) selectionSessions.getSession(player)?.inheritPreference(restoredName);
		},
	);
}

export function configureSelection(options: CharacterSettings): void {
	const validatedOptions = checkOptions(
		options,
		{ default: [t.string, "the name of a character"], apply: TIMING_RULE, save: [t.boolean, "true or false"] },
		"Characters.configure",
	);
	if (validatedOptions.default !== undefined) setDefaultName(resolveCharacterName(validatedOptions.default));
	selectionSettings.apply = validatedOptions.apply ?? selectionSettings.apply;
	selectionSettings.save = validatedOptions.save ?? selectionSettings.save;
	refreshSelections();
}

export function selectWithOptions(
	player: Player,
	name: string,
	options?: { apply?: CharacterTiming },
): Outcome<CharacterRefusal> {
	return selectCharacter(player, name, checkOptions(options, { apply: TIMING_RULE }, "Characters.select").apply);
}
