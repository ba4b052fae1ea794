// Loads a player's character on the server, firing events in the order that was recorded in Studio.
import { throwError } from "../host/errors";
import { pack } from "../host/varargs";
import { toInstance } from "../instances/proxy";
import { cloneNode, createNode, destroyNode, setParent } from "../instances/tree";
import type { Node, World } from "../object-model";
import { createCharacterState, findCharacterOwner, replaceCharacter } from "./characters";
import { resetGui } from "./player-containers";
import { moveToSpawnLocation } from "./spawn-locations";
import { createCharacter } from "./starter-character";

const MAX_APPEARANCE_LOAD_SECONDS = 0.6;
/** The engine respawns a player this much later than RespawnTime. */
const RESPAWN_LAG_SECONDS = 0.25;

interface LoadRequest {
	player: Node;
	description?: Node;
	resumeCaller: (errorMessage?: string) => void;
}

interface LoadResult {
	/** The time until the character is at its spawn. */
	delaySeconds: number;
	errorMessage?: string;
}

/** Replaces the HumanoidDescription of `humanoid` with a copy of `description`. It does not change the rig. */
export function storeDescription(humanoid: Node, description: Node): void {
	const [previous, copy] = [humanoid.findChildOfClass("HumanoidDescription"), cloneNode(description)];
	if (copy === undefined) return;
	if (previous !== undefined) destroyNode(previous);
	setParent(copy, humanoid);
}

function loadAppearance(player: Node, character: Node): void {
	for (const className of character.isDestroyed ? [] : ["Shirt", "Pants"])
		createNode(player.world, className, className, character);
	player.getState(createCharacterState).hasAppearanceLoaded = true;
	player.fireEvent("CharacterAppearanceLoaded", pack(toInstance(character)));
}

function finishSpawn(player: Node, character: Node, needsAppearance: boolean): void {
	const isCurrent = (): boolean => findCharacterOwner(character) === player;
	if (needsAppearance && isCurrent()) loadAppearance(player, character);
	if (isCurrent()) resetGui(player);
	if (!isCurrent() || character.isDestroyed) return;
	setParent(character, player.world.getService("Workspace"));
	moveToSpawnLocation(player, character);
}

function spawnCharacter(player: Node, description?: Node): LoadResult {
	const { world } = player;
	if (!player.isInGame) return { delaySeconds: 0 };
	const { character, needsAppearance } = createCharacter(player);
	if (description !== undefined && needsAppearance)
		storeDescription(character.findChildOfClass("Humanoid")!, description);
	const state = player.getState(createCharacterState);
	replaceCharacter(player, character, () => (state.hasAppearanceLoaded = !needsAppearance));
	if (world.context.switches.avatars === "slow") {
		const delaySeconds = world.random.NextNumber(0, MAX_APPEARANCE_LOAD_SECONDS);
		world.scheduler.runAfter(delaySeconds, () => finishSpawn(player, character, needsAppearance));
		return { delaySeconds };
	}
	finishSpawn(player, character, needsAppearance);
	const hasFailed = character.isDestroyed && needsAppearance;
	return {
		delaySeconds: 0,
		errorMessage: hasFailed ? "Humanoid::ApplyDescription() Humanoid has no HumanoidRootPart" : undefined,
	};
}

function createLoadQueue(): { requests: LoadRequest[] } {
	return { requests: [] };
}

/** Loads all requested characters, and then resumes their callers, last first and before any deferred handler. */
function runLoadRequests(world: World): void {
	const queue = world.getState(createLoadQueue);
	const { requests } = queue;
	queue.requests = [];
	const results = requests.map(({ player, description }) => spawnCharacter(player, description));
	for (const index of $range(requests.size() - 1, 0, -1)) {
		const [{ resumeCaller }, { delaySeconds, errorMessage }] = [requests[index], results[index]];
		if (delaySeconds > 0) world.scheduler.runAfter(delaySeconds, resumeCaller);
		else resumeCaller(errorMessage);
	}
}

/** Implements LoadCharacterAsync. It yields before anything changes, except in the scenario's thread. */
export function loadCharacter(player: Node, description?: Node): void {
	const { world } = player;
	if (!player.isInGame) throwError("LoadCharacter can only be called when Player is in the world");
	if (coroutine.running() === world.context.scenarioThread) {
		spawnCharacter(player, description);
		return;
	}
	const errorMessage = world.scheduler.suspend((wake) => {
		const resumeCaller = (message?: string): void => wake(pack(message));
		if (world.getState(createLoadQueue).requests.push({ player, description, resumeCaller }) === 1)
			world.scheduler.runAfter(0, () => runLoadRequests(world));
	});
	if (typeIs(errorMessage, "string")) throwError(errorMessage);
}

/** Spawns the player after `seconds`, unless CharacterAutoLoads is off or the player has got another character by then. */
export function scheduleSpawn(player: Node, seconds: number): void {
	const state = player.getState(createCharacterState);
	const { characterCount } = state;
	player.world.scheduler.runAfter(seconds, () => {
		const isAutomatic = player.world.getService("Players").readProperty<boolean>("CharacterAutoLoads");
		if (isAutomatic && state.characterCount === characterCount) spawnCharacter(player);
	});
}

export function scheduleRespawn(player: Node): void {
	const respawnSeconds = player.world.getService("Players").readProperty<number>("RespawnTime");
	scheduleSpawn(player, math.max(respawnSeconds, 0) + RESPAWN_LAG_SECONDS);
}
