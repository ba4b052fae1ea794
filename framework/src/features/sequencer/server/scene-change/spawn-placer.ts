// Moves characters to the scene's spawn parts, at a scene change and at each spawn, and confirms that to their clients.
import { Players, Workspace } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { pollUntil } from "../../../../core/clock";
import {
	pivotCharacter,
	getRootPart,
	hasServerAuthority,
	unseatCharacter,
} from "../../../../net/character-placement/pending-placement";
import {
	freezeCharacter,
	holdUntilFloorReady,
	isClientResponsive,
	releaseCharacter,
	publishClientPlacement,
	requestStreaming,
} from "../../../../net/character-placement/server";
import { ReplicationFocus } from "../../../../net/character-placement/server/replication-focus";
import { isPlayerPresent, WAITING_ATTRIBUTE } from "../../../../net/presence";
import { findEnvironmentFolder, getSpawnParts, WITHOUT_CHARACTER_ATTRIBUTE } from "../../../../scene/layout";
import type { LoadedScene } from "../../playback/loaded-scene";
import { getSpawnAttributeName, placementField } from "../../playback/placement";
import { SpawnPredictor } from "./spawn-predictor";
import { pickSpawnPivot } from "./spawn-pivot";
import { StreamingEstimator } from "./streaming-estimator";

const CHARACTER_PARENT_TIMEOUT_SECONDS = 5;
/**
 * How long characters are frozen at the start of a grace period. They must be free when onSceneLoadedForClient fires.
 */
const GRACE_FREEZE_SECONDS = 0.7;

function hasContent(loadedScene: LoadedScene, folderName: "Client" | "Server" | "Terrain"): boolean {
	const folder = findEnvironmentFolder(loadedScene.scene, folderName);
	return folder !== undefined && !(folder.GetChildren().isEmpty() && folder.GetAttributes().isEmpty());
}

interface PlayerSpawnState {
	trove: Trove;
	/** The id of the scene in which this player's character was last placed. */
	placedLoadId?: number;
	nearbyInstanceCount?: number;
	/** A character that the engine is still spawning. */
	spawningCharacter?: Model;
	/** The last character that the engine has finished spawning. */
	spawnedCharacter?: Model;
	/** Streams in the area around the spawn parts until the player's character is there. */
	focus?: ReplicationFocus;
}

export class SpawnPlacer {
	private currentScene?: LoadedScene;
	/** The spawn parts of the last scene with an environment. An Inline scene does not change them. */
	private spawnParts: BasePart[] = [];
	private hasGeometry = false;
	private streamingEstimator?: StreamingEstimator;
	private readonly spawnPredictor = new SpawnPredictor();
	private readonly spawnStates = new Map<Player, PlayerSpawnState>();
	/** The players without a character whose placement has not been confirmed. */
	private readonly playersAwaitingCharacter = new Set<Player>();
	/** For each upcoming scene, the characters that have been assigned a spawn position in advance. */
	private readonly assignedCharactersByLoadId = new Map<number, Set<Model>>();

	constructor() {
		for (const player of Players.GetPlayers()) this.trackPlayer(player);
		Players.PlayerAdded.Connect((player) => {
			if (!isPlayerPresent(player) || this.spawnStates.has(player)) return;
			this.trackPlayer(player);
			if (player.Character !== undefined) this.onCharacterAdded(player, player.Character);
			else this.playersAwaitingCharacter.add(player);
		});
		Players.PlayerRemoving.Connect((player) => {
			this.spawnStates.get(player)?.trove.clean();
			this.setReplicationFocus(player, undefined);
			this.spawnStates.delete(player);
			this.spawnPredictor.removePlayer(player);
			this.playersAwaitingCharacter.delete(player);
		});
	}

	/** Call it after the scene's environment has been parented to Workspace. */
	enter(loadedScene: LoadedScene, hasGracePeriod: boolean): void {
		const mayLoseFloor = !loadedScene.isInline && (this.hasGeometry || hasContent(loadedScene, "Terrain"));
		this.currentScene = loadedScene;
		if (!loadedScene.isInline) {
			this.spawnParts = getSpawnParts(loadedScene.scene);
			this.hasGeometry =
				hasContent(loadedScene, "Client") ||
				hasContent(loadedScene, "Server") ||
				hasContent(loadedScene, "Terrain");
			this.streamingEstimator = Workspace.StreamingEnabled
				? loadedScene.serverEnvironment && new StreamingEstimator(loadedScene.serverEnvironment)
				: undefined;
		}
		for (const [player, spawnState] of this.spawnStates) {
			const { Character: character } = player;
			if (character === undefined) this.playersAwaitingCharacter.add(player);
			else if (character === spawnState.spawningCharacter) continue;
			else if (!character.IsDescendantOf(Workspace)) this.placeUnparentedCharacter(player, character);
			else if (loadedScene.isInline) this.confirmPlacement(player, getRootPart(character)?.Position);
			else if (this.assignedCharactersByLoadId.get(loadedScene.id)?.has(character) === true)
				this.delegateToClient(player, character, loadedScene);
			else
				this.placeCharacter(
					player,
					character,
					mayLoseFloor || !this.spawnParts.isEmpty(),
					hasGracePeriod ? GRACE_FREEZE_SECONDS : 0,
				);
		}
	}

	/** Unfreezes all characters, and returns respawning to the place's own SpawnLocations. */
	leave(): void {
		this.currentScene = this.streamingEstimator = undefined;
		this.spawnParts = [];
		this.hasGeometry = false;
		for (const [player] of this.spawnStates) {
			placementField.write(player, undefined);
			this.setReplicationFocus(player, undefined);
			if (player.Character !== undefined) releaseCharacter(player.Character);
		}
	}

	/** Assigns spawn positions for `upcomingScenes`, and clears those of scenes that are no longer scheduled. */
	assignSpawns(upcomingScenes: readonly LoadedScene[]): void {
		for (const [loadId, characters] of this.assignedCharactersByLoadId) {
			if (loadId === this.currentScene?.id || upcomingScenes.some((loadedScene) => loadedScene.id === loadId))
				continue;
			this.assignedCharactersByLoadId.delete(loadId);
			for (const character of characters) character.SetAttribute(getSpawnAttributeName(loadId), undefined);
		}
		// A client cannot move its own character under server authority, so the server moves it at the change.
		if (upcomingScenes.isEmpty() || hasServerAuthority()) return;
		for (const loadedScene of upcomingScenes) if (!loadedScene.isInline) this.assignSceneSpawns(loadedScene);
	}

	step(): void {
		if (this.currentScene === undefined || next(this.playersAwaitingCharacter)[0] === undefined) return;
		const needsCharacters =
			!this.spawnParts.isEmpty() && this.currentScene.scene.GetAttribute(WITHOUT_CHARACTER_ATTRIBUTE) !== true;
		for (const player of this.playersAwaitingCharacter) {
			if (player.Character === undefined && this.spawnPredictor.isCharacterExpected(player, needsCharacters))
				continue;
			this.playersAwaitingCharacter.delete(player);
			if (player.Character === undefined) this.confirmPlacement(player, undefined);
		}
	}

	private trackPlayer(player: Player): void {
		const spawnState: PlayerSpawnState = { trove: new Trove() };
		this.spawnPredictor.addPlayer(player);
		if (player.Character?.IsDescendantOf(Workspace) === true) spawnState.spawnedCharacter = player.Character;
		this.spawnStates.set(player, spawnState);
		spawnState.trove.add(player.CharacterAdded.Connect((character) => this.onCharacterAdded(player, character)));
		spawnState.trove.add(
			player.CharacterRemoving.Connect(
				() => this.spawnStates.has(player) && this.playersAwaitingCharacter.add(player),
			),
		);
	}

	private assignSceneSpawns(loadedScene: LoadedScene): void {
		const characters = this.assignedCharactersByLoadId.get(loadedScene.id) ?? new Set();
		this.assignedCharactersByLoadId.set(loadedScene.id, characters);
		let sceneSpawnParts: BasePart[] | undefined;
		for (const [player, { spawningCharacter }] of this.spawnStates) {
			const { Character: character } = player;
			if (character === undefined || character === spawningCharacter || characters.has(character)) continue;
			if (!isClientResponsive(player) || getRootPart(character) === undefined) continue;
			const spawnPivot = pickSpawnPivot((sceneSpawnParts ??= getSpawnParts(loadedScene.scene)), character);
			characters.add(character);
			character.SetAttribute(getSpawnAttributeName(loadedScene.id), spawnPivot ?? true);
			if (spawnPivot !== undefined) requestStreaming(player, spawnPivot.Position);
		}
	}

	private onCharacterAdded(player: Player, character: Model): void {
		const spawnState = this.spawnStates.get(player);
		if (spawnState === undefined) return;
		this.spawnPredictor.recordSpawn(player);
		spawnState.spawningCharacter = character;
		// A pending OnSetup must also wait for this character.
		placementField.write(player, undefined);
		const needsFreeze = (): boolean =>
			(this.hasGeometry || !this.spawnParts.isEmpty()) &&
			(Workspace.StreamingEnabled || spawnState.placedLoadId !== this.currentScene?.id);
		const isFrozen = needsFreeze();
		// Deferred, so that a game that anchors characters as they spawn does so first, and its anchoring is preserved.
		const deferFreeze = (): thread =>
			task.defer(() => spawnState.spawningCharacter === character && freezeCharacter(player, character));
		if (isFrozen && character.IsDescendantOf(Workspace)) deferFreeze();
		else if (isFrozen) character.AncestryChanged.Once(deferFreeze);
		// CharacterAdded fires before the engine has parented the character and moved it to a SpawnLocation.
		pollUntil(CHARACTER_PARENT_TIMEOUT_SECONDS, () => (character.IsDescendantOf(Workspace) ? true : undefined));
		task.wait();
		if (spawnState.spawningCharacter === character)
			[spawnState.spawningCharacter, spawnState.spawnedCharacter] = [undefined, character];
		if (player.Character === character && isPlayerPresent(player) && this.currentScene !== undefined)
			this.placeCharacter(player, character, isFrozen || needsFreeze());
		else if (isFrozen) releaseCharacter(character);
	}

	/** A character outside Workspace is still spawning, unless the game has unparented or destroyed it. */
	private placeUnparentedCharacter(player: Player, character: Model): void {
		const isRemovedByGame =
			character === this.spawnStates.get(player)!.spawnedCharacter || character.GetChildren().isEmpty();
		if (isRemovedByGame) this.placeCharacter(player, character, false);
		else task.spawn(() => this.onCharacterAdded(player, character));
	}

	private placeCharacter(player: Player, character: Model, needsFreeze: boolean, minFreezeSeconds = 0): void {
		const spawnPivot = pickSpawnPivot(this.spawnParts, character);
		if (spawnPivot !== undefined) pivotCharacter(character, spawnPivot);
		if (needsFreeze) holdUntilFloorReady(player, character, this.currentScene!.id, minFreezeSeconds);
		this.confirmPlacement(
			player,
			character.IsDescendantOf(Workspace) ? getRootPart(character)?.Position : undefined,
		);
	}

	private delegateToClient(player: Player, character: Model, loadedScene: LoadedScene): void {
		const spawnPivot = character.GetAttribute(getSpawnAttributeName(loadedScene.id));
		const position = typeIs(spawnPivot, "CFrame") ? spawnPivot.Position : character.GetPivot().Position;
		if (typeIs(spawnPivot, "CFrame")) unseatCharacter(character);
		publishClientPlacement(player, character, position, loadedScene.id);
		this.confirmPlacement(player, position);
	}

	private setReplicationFocus(player: Player, position: Vector3 | undefined): void {
		const spawnState = this.spawnStates.get(player);
		if (spawnState === undefined) return;
		spawnState.focus?.destroy();
		const needsFocus =
			position !== undefined &&
			this.streamingEstimator !== undefined &&
			spawnState.placedLoadId !== this.currentScene?.id;
		spawnState.focus = needsFocus ? new ReplicationFocus(player, position) : undefined;
	}

	/** `characterPosition` is nil if the player has no character. */
	private confirmPlacement(player: Player, characterPosition: Vector3 | undefined): void {
		const loadId = this.currentScene!.id;
		// For a player on the start screen, the area around the spawn parts is streamed, so that OnSetup finds it.
		const position = characterPosition ?? this.spawnParts[0]?.Position;
		const spawnState = this.spawnStates.get(player)!;
		// OnSetup does not run again for a respawn.
		if (spawnState.placedLoadId !== loadId)
			spawnState.nearbyInstanceCount = position && this.streamingEstimator?.estimateInstanceCount(position);
		if (characterPosition !== undefined) spawnState.placedLoadId = loadId;
		this.setReplicationFocus(player, characterPosition === undefined ? position : undefined);
		placementField.write(player, {
			loadId,
			hasCharacter: characterPosition !== undefined,
			isOnStartScreen: player.GetAttribute(WAITING_ATTRIBUTE) === true,
			rootPartName: getRootPart(player.Character)?.Name,
			nearbyInstanceCount: spawnState.nearbyInstanceCount,
		});
	}
}
