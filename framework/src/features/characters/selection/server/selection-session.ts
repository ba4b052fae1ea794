// One player's character selection: restores it, changes it, and applies it at each spawn.
import { Workspace } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { pollUntil } from "../../../../core/clock";
import { spawnDetached } from "../../../../core/spawn-detached";
import type { Outcome } from "../../../../core/outcome";
import { createSignal } from "../../../../core/signal";
import type { PlayerSession } from "../../../../net/player-sessions";
import { SELECTED_ATTRIBUTE, selectedNameField } from "../shared";
import type { CharacterRefusal, CharacterTiming } from "../types";
import { CharacterApplier } from "./character-applier";
import { getDefaultName, findDefinition, canPlayerChoose } from "./roster";
import { loadSelection, saveSelection } from "./selection-store";

const SPAWN_TIMEOUT_SECONDS = 30;

export const selectionSettings = { apply: "Now" as CharacterTiming, save: false };
export const characterSelected = createSignal<[player: Player, name: string]>();
export const characterApplied = createSignal<[player: Player, name: string, character: Model]>();
/** A restart may disconnect a player before their selection is stored. */
export const preferredNamesByDepartedPlayer = new WeakMap<Player, string | undefined>();

export class SelectionSession implements PlayerSession {
	/** The player's last choice, on this server or an earlier one. It is sent with teleports even if this roster does not have it. */
	preferredName?: string;
	private selectedName?: string;
	/** Whether `selectedName` is the player's choice rather than the default. */
	private isPlayerChoice = false;
	private lastCheckedName?: string;
	private hasReadStore = false;
	private lastRequestNumber = 0;
	private lastGrantedNumber = 0;
	private applier?: CharacterApplier;
	private readonly trove = new Trove();
	private hasLeft = false;

	constructor(
		private readonly player: Player,
		nameFromTeleport: string | undefined,
	) {
		this.preferredName = nameFromTeleport;
	}

	begin(): void {
		const { player } = this;
		this.trove.connect(player.CharacterAdded, (character) => this.handleCharacterAdded(character));
		this.refreshSelection();
		if (player.Character !== undefined) this.handleCharacterAdded(player.Character);
	}

	finish(): void {
		this.hasLeft = true;
		preferredNamesByDepartedPlayer.set(this.player, this.preferredName);
		this.trove.clean();
		this.applier?.removeTools();
	}

	/** Re-evaluates `preferredName` and the default, because the roster and the settings may change after the player joins. */
	refreshSelection(): void {
		if (this.isPlayerChoice) return;
		spawnDetached(() => this.restorePreference());
		const defaultCharacterName = getDefaultName();
		if (!this.isPlayerChoice && defaultCharacterName !== undefined)
			this.setSelectedName(defaultCharacterName, "Now");
	}

	/** Restores the choice from a restarted server. It replaces a saved one, but not one that was made on this server. */
	inheritPreference(name: string): void {
		if (this.lastGrantedNumber > 0 || name === this.preferredName) return;
		[this.preferredName, this.isPlayerChoice] = [name, false];
		this.refreshSelection();
	}

	/** Yields if the character's `canChoose` callback does. */
	selectCharacter(name: string, timing: CharacterTiming): Outcome<CharacterRefusal> {
		if (findDefinition(name) === undefined) return { ok: false, reason: "UnknownCharacter" };
		const requestNumber = ++this.lastRequestNumber;
		if (!canPlayerChoose(this.player, name)) return { ok: false, reason: "NotAllowed" };
		if (this.hasLeft) return { ok: false, reason: "Left" };
		if (requestNumber < this.lastGrantedNumber) return { ok: false, reason: "Superseded" };
		this.lastGrantedNumber = requestNumber;
		this.isPlayerChoice = true;
		if (selectionSettings.save && name !== this.preferredName) saveSelection(this.player, name);
		this.preferredName = name;
		this.setSelectedName(name, timing);
		return { ok: true };
	}

	/** A name from teleport data or the DataStore is untrusted, so it must pass `canChoose` like any other. */
	private restorePreference(): void {
		if (this.preferredName === undefined && selectionSettings.save && !this.hasReadStore) {
			this.hasReadStore = true;
			const savedName = loadSelection(this.player);
			this.preferredName ??= savedName;
		}
		const { preferredName } = this;
		if (
			this.isPlayerChoice ||
			preferredName === undefined ||
			preferredName === this.lastCheckedName ||
			findDefinition(preferredName) === undefined
		)
			return;
		this.lastCheckedName = preferredName;
		if (!canPlayerChoose(this.player, preferredName) || this.isPlayerChoice || this.hasLeft) return;
		if (preferredName !== this.preferredName) return;
		this.isPlayerChoice = true;
		this.setSelectedName(preferredName, "Now");
	}

	private setSelectedName(name: string, timing: CharacterTiming): void {
		const hasChanged = name !== this.selectedName;
		this.selectedName = name;
		selectedNameField.write(this.player, name);
		this.player.SetAttribute(SELECTED_ATTRIBUTE, name);
		if (timing === "Now") this.applySelection();
		if (hasChanged && name === this.selectedName) characterSelected.Fire(this.player, name);
	}

	private handleCharacterAdded(character: Model): void {
		// CharacterAdded fires before the engine has parented the character and loaded its appearance.
		const isCurrent = (): boolean => !this.hasLeft && this.player.Character === character;
		const findHumanoid = (): Humanoid | undefined =>
			character.IsDescendantOf(Workspace) ? character.FindFirstChildOfClass("Humanoid") : undefined;
		pollUntil(SPAWN_TIMEOUT_SECONDS, () => (isCurrent() ? findHumanoid() : false));
		const humanoid = findHumanoid();
		if (!isCurrent() || humanoid === undefined) return;
		// The engine also resets the Backpack when a script assigns the same character again.
		if (humanoid === this.applier?.humanoid) {
			this.applier.restoreTools();
			return this.applySelection();
		}
		this.applier?.removeTools();
		this.applier = new CharacterApplier(this.player, humanoid);
		this.applySelection();
	}

	private applySelection(): void {
		const { applier, selectedName: name, player } = this;
		const character = player.Character;
		if (applier === undefined || name === undefined || character === undefined) return;
		const definition = findDefinition(name)!;
		if (applier.humanoid.Parent !== character || applier.humanoid.Health <= 0 || applier.definition === definition)
			return;
		applier.applyDefinition(definition);
		characterApplied.Fire(player, name, character);
	}
}
