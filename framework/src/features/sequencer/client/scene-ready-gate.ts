// Delays a scene's OnSetup until the local character is placed on a floor and the server's environment has streamed in.
import { Players, Workspace } from "@rbxts/services";

import { setCharacterFrozen } from "../../../net/character-placement/client";
import {
	findFloor,
	pivotCharacter,
	pendingPlacementField,
	getRootPart,
} from "../../../net/character-placement/pending-placement";
import { waitForCount, countDescendantsOverFrames } from "../../../net/replication-wait";
import { getSpawnParts } from "../../../scene/layout";
import type { LoadedScene } from "../playback/loaded-scene";
import { placementField, getSpawnAttributeName } from "../playback/placement";
import { findCharacter } from "./character-wait";

/** The maximum time that a due scene waits for the local player. */
const READY_TIMEOUT_SECONDS = 8;
/**
 * If no instance of the server's environment arrives for this long, streaming is assumed to be complete on this device.
 */
const STREAMING_IDLE_TIMEOUT_SECONDS = 3;

/** This client's last move for a scheduled change. It is undone if a hold arrives late and reverts the change. */
let lastClientMove: { character: Model; previousPivot: CFrame; previousLoadId?: number } | undefined;

export class SceneReadyGate {
	/** True once the character is placed (or none is expected), and the player's GUI scripts have started. */
	isPlayerReady = false;
	/** True once `step` no longer needs to be called. */
	isDone = false;
	private isPlacedByClient = false;
	/** True if this client has moved the character to a position whose floor has not replicated. */
	private needsFloor = false;
	private isPlacementFinal = false;
	private isUnfrozen = false;
	private streamingState: "unknown" | "streaming" | "complete" = "unknown";
	private dueSince?: number;
	private readonly isLateJoiner = Players.LocalPlayer.Character === undefined;
	private readonly hasSpawns: boolean;

	constructor(
		private readonly loadedScene: LoadedScene,
		private readonly previousScene: LoadedScene | undefined,
		/**
		 * Whether the server's environment had fully replicated before the change. Valid until the server reparents it.
		 */
		private isEnvironmentReplicated: boolean,
	) {
		this.hasSpawns = !loadedScene.isInline && !getSpawnParts(loadedScene.scene).isEmpty();
		const character = findCharacter();
		if (
			character !== undefined &&
			lastClientMove?.character === character &&
			lastClientMove.previousLoadId === loadedScene.id
		) {
			pivotCharacter(character, lastClientMove.previousPivot);
			lastClientMove = undefined;
			this.isPlacedByClient = true;
		}
		this.step(false);
	}

	/** Call it on every frame until `isDone`. `isDue`: the scene's start time has passed. */
	step(isDue: boolean): void {
		if (isDue) this.dueSince ??= os.clock();
		const character = findCharacter();
		if (character !== undefined && !this.isPlacedByClient) this.moveToAssignedSpawn(character);
		const placement = placementField.read(Players.LocalPlayer);
		const isConfirmedByServer = placement?.loadId === this.loadedScene.id;
		const needsNoMove = character === undefined ? placement?.hasCharacter === false : this.loadedScene.isInline;
		const wasPlacementFinal = this.isPlacementFinal;
		this.isPlacementFinal =
			this.isPlacedByClient ||
			needsNoMove ||
			(isConfirmedByServer && (character !== undefined || !placement.hasCharacter));
		// StarterGui scripts start with the character, and would miss an event that fired in the same frame.
		this.isPlayerReady ||=
			this.isPlacementFinal && (wasPlacementFinal || !this.isLateJoiner || character === undefined);
		this.isUnfrozen = character === undefined || pendingPlacementField.read(Players.LocalPlayer)?.isHeld !== true;
		// By the server's confirmation, streaming has removed distant parts. If the floor remains, nothing more will
		// arrive.
		this.isEnvironmentReplicated &&= !isConfirmedByServer || (this.isPlacedByClient && !this.needsFloor);
		if (isConfirmedByServer && this.streamingState === "unknown")
			this.startStreamingWait(placement.nearbyInstanceCount);

		const isTimedOut = this.dueSince !== undefined && os.clock() - this.dueSince > READY_TIMEOUT_SECONDS;
		this.isPlayerReady ||= isTimedOut;
		// The gate stays active until the scene is due, because a respawn invalidates the placement.
		this.isDone =
			isTimedOut ||
			(isDue && isConfirmedByServer && this.isCharacterReady() && this.streamingState === "complete");
		// This client removes the old floor before the server's placement has replicated.
		const mayFall = this.isPlacedByClient
			? this.needsFloor
			: this.previousScene !== undefined && !this.loadedScene.isInline;
		setCharacterFrozen("change", mayFall && !isConfirmedByServer && !this.isDone);
	}

	/** Returns whether OnSetup may run. A scene waits only for the conditions that can affect it. */
	isReady(): boolean {
		if (this.isDone) return true;
		const { module, serverEnvironment } = this.loadedScene;
		const isStreamed =
			Workspace.StreamingEnabled && serverEnvironment !== undefined && !this.isEnvironmentReplicated;
		if (isStreamed && this.streamingState !== "complete" && this.hasServerParts()) return false;
		const mayHaveOnSetup = !module.hasLoaded || module.schema?.OnSetup !== undefined;
		return !(mayHaveOnSetup || (this.isLateJoiner && this.hasSpawns)) || this.isCharacterReady();
	}

	close(): void {
		this.isDone = true;
		setCharacterFrozen("change", false);
	}

	private isCharacterReady(): boolean {
		return this.isPlayerReady && this.isPlacementFinal && this.isUnfrozen;
	}

	private hasServerParts(): boolean {
		const serverTemplate = this.loadedScene.scene.FindFirstChild("Environment")?.FindFirstChild("Server");
		return serverTemplate?.FindFirstChildWhichIsA("BasePart", true) !== undefined;
	}

	private moveToAssignedSpawn(character: Model): void {
		const spawnPivot = character.GetAttribute(getSpawnAttributeName(this.loadedScene.id));
		if (spawnPivot === undefined) return;
		this.isPlacedByClient = true;
		if (typeIs(spawnPivot, "CFrame")) {
			lastClientMove = { character, previousPivot: character.GetPivot(), previousLoadId: this.previousScene?.id };
			pivotCharacter(character, spawnPivot);
		}
		this.needsFloor = findFloor(getRootPart(character)!.Position) === undefined;
	}

	private startStreamingWait(expectedCount: number | undefined): void {
		const { serverEnvironment } = this.loadedScene;
		const isComplete = expectedCount === undefined || serverEnvironment === undefined;
		this.streamingState = isComplete ? "complete" : "streaming";
		if (isComplete) return;
		task.spawn(() => {
			const getExpectedCount = (): number => (this.isDone ? 0 : expectedCount);
			// A character that is still frozen has no floor yet, so more instances are expected despite the idle
			// timeout.
			while (
				!waitForCount(
					() => countDescendantsOverFrames(serverEnvironment),
					getExpectedCount,
					STREAMING_IDLE_TIMEOUT_SECONDS,
				) &&
				!this.isUnfrozen
			);
			this.streamingState = "complete";
		});
	}
}
