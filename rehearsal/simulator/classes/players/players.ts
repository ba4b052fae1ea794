// Players and Player: joining, leaving and the Character property.
import { Enums } from "../../datatypes/enums";
import { throwError } from "../../host/errors";
import { pack } from "../../host/varargs";
import { registerBehaviour } from "../../instances/behaviour";
import { checkNodeArgument, findNode, toInstance, toInstances, toOptionalInstance } from "../../instances/proxy";
import { createNode, destroyNode, setParent } from "../../instances/tree";
import { getReplicator, getUplink } from "../../network/replicator";
import type { Node, World } from "../../object-model";
import { loadCharacter } from "../../players/character-loading";
import {
	createCharacterState,
	DESTROY_DELAY_SECONDS,
	findCharacterOwner,
	fireCharacterRemoving,
	getCharacter,
	getDestroyBehaviour,
	registerCharacter,
	replaceCharacter,
} from "../../players/characters";
import { clearGui } from "../../players/player-containers";
import { requireSide } from "../core/data-model";
import { getCFrame } from "../geometry/parts";
import { startDescendantScripts } from "../core/scripts";

interface PlayerState {
	wasKicked?: boolean;
	/** Removes the player from the server. */
	disconnect?: () => void;
	joinData?: object;
	/** Set if the player arrived by teleport. `data` is the teleport data that the client sees. */
	teleportArrival?: { data: unknown };
	country?: string;
}

export function createPlayerState(): PlayerState {
	return {};
}

/** The players for whom PlayerAdded has fired, and PlayerRemoving has not. */
const presentPlayers = setmetatable(new Set<Node>(), { __mode: "k" });
/** Each listener is called for a player just before PlayerAdded and PlayerRemoving. */
export const presenceListeners: Array<(player: Node) => void> = [];

export function isPlayerPresent(player: Node): boolean {
	return presentPlayers.has(player);
}

export function getPlayers(world: World): Node[] {
	return world.getService("Players").children.filter((child) => presentPlayers.has(child));
}

function setCameraSubject(character: Node): void {
	const camera = character.world.getService("Workspace").readProperty<Node | undefined>("CurrentCamera");
	const humanoid = character.findChildOfClass("Humanoid");
	if (humanoid !== undefined) camera?.writeProperty("CameraSubject", humanoid);
}

/** Fires the events of a changed Character that have not fired yet. */
function fireCharacterEvents(player: Node): void {
	const { addedCharacter, characterCount } = player.getState(createCharacterState);
	const character = getCharacter(player);
	if (addedCharacter !== undefined) {
		// Character still has its old value in CharacterRemoving.
		player.values.set("Character", addedCharacter);
		fireCharacterRemoving(player);
		player.values.set("Character", character);
	}
	if (character === undefined) return;
	registerCharacter(player, character);
	if (player === player.world.localPlayer) {
		// A respawn also removes the instances that the client itself added to PlayerGui.
		const gui = characterCount > 0 ? player.findChildOfClass("PlayerGui") : undefined;
		if (gui !== undefined) clearGui(gui, (item) => item.originId === undefined);
		setCameraSubject(character);
		startDescendantScripts(character);
	}
	player.fireEvent("CharacterAdded", pack(toInstance(character)));
}

function setCharacter(player: Node, character: Node | undefined): void {
	if (player.world.side === "client") player.writeProperty("Character", character);
	else if (isPlayerPresent(player)) replaceCharacter(player, character);
}

function onPlayerAdded(players: Node, player: Node): void {
	presentPlayers.add(player);
	for (const listener of presenceListeners) listener(player);
	players.fireEvent("PlayerAdded", pack(toInstance(player)));
}

/** The first step of leaving: the player loses its character and its PlayerGui. */
function startLeaving(player: Node): void {
	if (player.world.side === "client") return player.writeProperty("Character", undefined);
	player.getState(createPlayerState).disconnect?.();
	replaceCharacter(player, undefined);
	const gui = player.findChildOfClass("PlayerGui");
	if (gui !== undefined) destroyNode(gui);
}

/** In PlayerRemoving, the player still has its Parent and its Team, but is no longer listed. */
function onPlayerRemoving(players: Node, player: Node): void {
	if (!presentPlayers.delete(player)) return;
	for (const listener of presenceListeners) listener(player);
	const reason =
		Enums.PlayerExitReason[player.getState(createPlayerState).wasKicked === true ? "CreatorKick" : "Unknown"];
	players.fireEvent("PlayerRemoving", pack(toInstance(player), reason));
}

function destroyPlayer(player: Node): void {
	if (player.parent === undefined && !player.isDestroyed) player.isParentLocked = false;
	destroyNode(player);
}

function finishLeaving(player: Node): void {
	const { world } = player;
	if (world.side === "client") return;
	player.isParentLocked = true;
	if (getDestroyBehaviour(world) === "Enabled")
		world.scheduler.runAfter(DESTROY_DELAY_SECONDS, () => destroyPlayer(player));
}

function loadWithDescription(player: Node, description?: Instance): void {
	requireSide(player.world, "server", "LoadCharacter");
	loadCharacter(player, description && checkNodeArgument(description, "HumanoidDescription"));
}

function loadWithOwnAppearance(player: Node): void {
	loadWithDescription(player);
}

function throwIdentityError(description: string): never {
	return throwError(`The current thread cannot set 'Player's ${description}' (lacking capability WritePlayer)`);
}

/** A script can destroy a Player or a PlayerGui, but not move it. */
function rejectNewParent(node: Node, parent: Node | undefined): void {
	if (node.isParentLocked || parent === node.parent) setParent(node, parent);
	else throwError(`Parent of ${node.classInfo.name} can not be changed`);
}

function findPlayerByUserId({ world }: Node, userId: unknown): Instance | undefined {
	const id = tonumber(userId) ?? throwError(`Unable to cast ${typeOf(userId)} to User`);
	return toOptionalInstance(getPlayers(world).find((player) => player.readProperty("UserId") === id));
}

function createPlayerMouse(player: Node): Node {
	return createNode(player.world, "PlayerMouse");
}

function getLatency(player: Node): number {
	const { world } = player;
	return (
		(world.side === "server" ? getReplicator(world).findLink(player) : getUplink(world).link)?.toClientChannel
			.latency ?? 0
	);
}

registerBehaviour("Players", {
	properties: {
		LocalPlayer: { get: (node) => node.world.localPlayer },
		CharacterAutoLoads: { isNotReplicated: true },
		PreferredPlayers: { default: 1 },
		ClassicChat: { default: true },
		NumPlayers: { get: (node) => getPlayers(node.world).size() },
	},
	methods: {
		GetPlayers: (node) => toInstances(getPlayers(node.world)),
		GetPlayerByUserId: findPlayerByUserId,
		GetPlayerFromCharacter: (_, character) => toOptionalInstance(findCharacterOwner(findNode(character))),
	},
	onDescendantRemoving: (players, node) => {
		if (node.parent === players && isPlayerPresent(node)) startLeaving(node);
	},
	onChildRemoving: onPlayerRemoving,
	onChildRemoved: (_, child) => {
		if (child.isA("Player")) finishLeaving(child);
	},
	events: ["PlayerAdded", "PlayerRemoving"],
	hasInertEvents: true,
	aliases: {
		localPlayer: "LocalPlayer",
		getPlayers: "GetPlayers",
		players: "GetPlayers",
		playerFromCharacter: "GetPlayerFromCharacter",
	},
});

registerBehaviour("Player", {
	properties: {
		Character: { set: setCharacter, onChanged: fireCharacterEvents },
		Parent: { set: rejectNewParent },
		Name: { set: () => throwIdentityError("name") },
		DisplayName: { set: () => throwIdentityError("display name") },
		UserId: { set: () => throwIdentityError("ID") },
		CanLoadCharacterAppearance: { default: true },
		AccountAge: { default: 365 },
		CameraMaxZoomDistance: { default: 128 },
		CameraMinZoomDistance: { default: 0.5 },
		FollowUserId: { default: 0 },
		GameplayPaused: { default: false },
		LocaleId: { default: "en-us" },
		MembershipType: { default: Enums.MembershipType.None },
		Presence: { isReadOnly: true },
		PartyId: { default: "", isLocal: true },
	},
	onAncestryChanged: (player) => {
		if (player.isInGame && !isPlayerPresent(player)) onPlayerAdded(player.world.getService("Players"), player);
	},
	methods: {
		Clone: () => undefined!,
		Destroy: destroyPlayer,
		LoadCharacter: loadWithOwnAppearance,
		LoadCharacterAsync: loadWithOwnAppearance,
		LoadCharacterWithHumanoidDescription: loadWithDescription,
		LoadCharacterWithHumanoidDescriptionAsync: loadWithDescription,
		HasAppearanceLoaded: (player) => {
			const { hasAppearanceLoaded, characterCount } = player.getState(createCharacterState);
			return player.world.side === "client" ? characterCount > 0 : hasAppearanceLoaded;
		},
		Kick: (player, message) => {
			player.world.context.problems.recordKick(player.world, message);
			player.getState(createPlayerState).wasKicked = true;
			player.getState(createPlayerState).disconnect?.();
		},
		GetJoinData: (player) =>
			table.clone(player.getState(createPlayerState).joinData ?? {}) as ReturnType<Player["GetJoinData"]>,
		GetMouse: (player) =>
			toOptionalInstance(player === player.world.localPlayer ? player.getState(createPlayerMouse) : undefined)!,
		GetNetworkPing: getLatency,
		DistanceFromCharacter: (player, point) => {
			const head = getCharacter(player)?.findChild("Head");
			return head === undefined ? 0 : getCFrame(head).Position.sub(point).Magnitude;
		},
	},
	inert: ["Move", "ClearCharacterAppearance"],
	events: ["CharacterAdded", "CharacterAppearanceLoaded", "CharacterRemoving"],
	hasInertEvents: true,
	aliases: { userId: "UserId" },
});

registerBehaviour("PlayerGui", { properties: { Parent: { set: rejectNewParent } } });

registerBehaviour("Humanoid", {
	// The Humanoid can replicate to a client later than its character.
	onAncestryChanged: (humanoid, root) => {
		const { localPlayer } = humanoid.world;
		if (root !== humanoid || localPlayer === undefined || humanoid.parent === undefined) return;
		if (humanoid.parent === getCharacter(localPlayer)) setCameraSubject(humanoid.parent);
	},
});
