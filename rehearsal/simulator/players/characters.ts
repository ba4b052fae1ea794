// Player.Character: which player owns a character, and what happens when a player's character is replaced.
import { pack } from "../host/varargs";
import { toInstance } from "../instances/proxy";
import { destroyNode, setParent } from "../instances/tree";
import type { Node, World } from "../object-model";
import { FRAME_SECONDS } from "../runtime/settings";
import { resetBackpack } from "./player-containers";

/** How long after its removal the engine destroys a character, or a player who has left. */
export const DESTROY_DELAY_SECONDS = 1 + FRAME_SECONDS;

interface CharacterState {
	/** The character for which CharacterAdded has fired, and CharacterRemoving has not. */
	addedCharacter?: Node;
	/** The number of characters that the player has had. */
	characterCount: number;
	hasAppearanceLoaded: boolean;
}

const ownerByCharacter = setmetatable(new Map<Node, Node>(), { __mode: "kv" });

export function createCharacterState(): CharacterState {
	return { characterCount: 0, hasAppearanceLoaded: false };
}

export function getCharacter(player: Node): Node | undefined {
	return player.readProperty<Node | undefined>("Character");
}

/** Returns the player whose Character is `character`. */
export function findCharacterOwner(character: Node | undefined): Node | undefined {
	const player = character && ownerByCharacter.get(character);
	return player?.isInGame === true && getCharacter(player) === character ? player : undefined;
}

/** Returns the name of the place's PlayerCharacterDestroyBehavior. */
export function getDestroyBehaviour(world: World): string {
	const savedValue = world.getService("Workspace").savedProperties.get("PlayerCharacterDestroyBehavior");
	return (savedValue as EnumItem | undefined)?.Name ?? "Default";
}

/** Fires CharacterRemoving for the player's last character, unless it has already fired. */
export function fireCharacterRemoving(player: Node): void {
	const state = player.getState(createCharacterState);
	const character = state.addedCharacter;
	state.addedCharacter = undefined;
	if (character !== undefined) player.fireEvent("CharacterRemoving", pack(toInstance(character)));
}

/** Records `character` as the player's, before CharacterAdded fires. */
export function registerCharacter(player: Node, character: Node): void {
	const state = player.getState(createCharacterState);
	state.addedCharacter = character;
	state.characterCount++;
	ownerByCharacter.set(character, player);
}

/** Unparents the player's character, which stays the value of `Character` until the caller replaces it. */
function removeCharacter(player: Node): void {
	const character = getCharacter(player);
	if (character === undefined) return;
	fireCharacterRemoving(player);
	setParent(character, undefined);
	if (getDestroyBehaviour(player.world) === "Disabled") return;
	player.world.scheduler.runAfter(DESTROY_DELAY_SECONDS, () => {
		if (findCharacterOwner(character) === undefined) destroyNode(character);
	});
}

/** Assigns `Character` on the server. `onRemoved` is called between the old character's removal and the assignment. */
export function replaceCharacter(player: Node, character: Node | undefined, onRemoved?: () => void): void {
	if (getCharacter(player) === character) return;
	removeCharacter(player);
	if (character !== undefined) resetBackpack(player);
	onRemoved?.();
	player.writeProperty("Character", character);
}
