// Creates a player's character from the contents and the settings of StarterPlayer.
import { cloneNode, createNode, destroyNode, setParent } from "../instances/tree";
import type { Node } from "../object-model";
import { addHealthScript } from "./health-regeneration";
import { copyStarterScripts } from "./player-containers";
import { addAnimateScript, buildRig, usesR6 } from "./rig";

/** Each row is a property of the default Humanoid, and the StarterPlayer property that sets it. */
const HUMANOID_SETTINGS = [
	["WalkSpeed", "CharacterWalkSpeed"],
	["JumpPower", "CharacterJumpPower"],
	["JumpHeight", "CharacterJumpHeight"],
	["UseJumpPower", "CharacterUseJumpPower"],
	["MaxSlopeAngle", "CharacterMaxSlopeAngle"],
	["AutoJumpEnabled", "AutoJumpEnabled"],
	["NameDisplayDistance", "NameDisplayDistance"],
	["HealthDisplayDistance", "HealthDisplayDistance"],
];

function destroyChild(child: Node | undefined): void {
	if (child !== undefined) destroyNode(child);
}

/** Returns nil unless StarterCharacter is an Archivable Model with a part. */
function cloneStarterCharacter(starterPlayer: Node): Node | undefined {
	const template = starterPlayer.findChild("StarterCharacter");
	const isUsable = template?.isA("Model") === true && template.getDescendants().some((node) => node.isA("BasePart"));
	return isUsable ? cloneNode(template) : undefined;
}

/** The engine accepts a Humanoid of any name as the StarterHumanoid. */
function cloneStarterHumanoid(starterPlayer: Node): Node | undefined {
	const template = starterPlayer.findChildOfClass("Humanoid");
	const humanoid = template && cloneNode(template);
	if (humanoid !== undefined) humanoid.name = "Humanoid";
	return humanoid;
}

function createDefaultHumanoid(starterPlayer: Node): Node {
	const humanoid = createNode(starterPlayer.world, "Humanoid");
	for (const [name, settingName] of HUMANOID_SETTINGS)
		humanoid.values.set(name, starterPlayer.readProperty(settingName));
	return humanoid;
}

/** Adds the StarterCharacterScripts, and Roblox's own scripts unless they are overridden by name. */
function addScripts(character: Node, starterPlayer: Node): void {
	const starterScripts = starterPlayer.findChildOfClass("StarterCharacterScripts");
	for (const name of ["Animate", "Health"])
		if (starterScripts?.findChild(name) !== undefined) destroyChild(character.findChild(name));
	copyStarterScripts(starterScripts, character);
	if (character.findChild("Animate") === undefined) addAnimateScript(character, "R15");
	if (character.findChild("Health") === undefined) addHealthScript(character);
}

/** `needsAppearance` is false for a StarterCharacter, and if the place or the player has disabled appearances. */
export function createCharacter(player: Node): { character: Node; needsAppearance: boolean } {
	const { world } = player;
	const starterPlayer = world.getService("StarterPlayer");
	const [customCharacter, customHumanoid] = [
		cloneStarterCharacter(starterPlayer),
		cloneStarterHumanoid(starterPlayer),
	];
	const character =
		customCharacter ?? buildRig(world, usesR6(world), customHumanoid ?? createDefaultHumanoid(starterPlayer));
	const needsAppearance =
		customCharacter === undefined &&
		starterPlayer.readProperty<boolean>("LoadCharacterAppearance") &&
		player.readProperty("CanLoadCharacterAppearance") !== false;
	if (customCharacter === undefined) {
		if (!needsAppearance) destroyChild(character.findChildOfClass("BodyColors"));
	} else if (customHumanoid !== undefined) {
		destroyChild(character.findChildOfClass("Humanoid"));
		setParent(customHumanoid, character);
	}
	character.name = player.name;
	character.values.set("Archivable", false);
	const humanoid = character.findChildOfClass("Humanoid");
	if (humanoid?.readProperty("DisplayName") === "")
		humanoid.values.set("DisplayName", player.readProperty("DisplayName"));
	addScripts(character, starterPlayer);
	return { character, needsAppearance };
}
