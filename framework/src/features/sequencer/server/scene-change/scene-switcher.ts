// The server's part of a scene change: swaps the environment and the terrain, and places characters.
import { Lighting } from "@rbxts/services";

import { getServerTime } from "../../../../core/clock";
import { logError } from "../../../../core/logger";
import { startCharacterPlacement } from "../../../../net/character-placement/server";
import { findEnvironmentFolder } from "../../../../scene/layout";
import { USE_CURRENT_LIGHTING_ATTRIBUTE } from "../../../../scene/lighting";
import type { LoadedScene } from "../../playback/loaded-scene";
import { getEnvironmentContainer, destroyEnvironment, enableEnvironmentScripts } from "../../playback/environments";
import { applySceneTerrain, restorePlaceTerrain } from "./terrain-backup";
import { LightingPublisher } from "./lighting-publisher";
import { SpawnPlacer } from "./spawn-placer";

/** How often to check for characters that have no spawn position in an upcoming scene. */
const SPAWN_ASSIGNMENT_INTERVAL_SECONDS = 0.25;

export class ServerSceneSwitcher {
	private readonly spawnPlacer = new SpawnPlacer();
	private readonly lighting: LightingPublisher;
	private environment?: Instance;
	private upcomingScenes: readonly LoadedScene[] = [];
	private nextAssignmentTime = math.huge;

	/** Construct it inside `spawnDetached`, so that its connections outlive the calling script. */
	constructor(stateRoot: Instance) {
		startCharacterPlacement();
		this.lighting = new LightingPublisher(stateRoot);
	}

	enter(loadedScene: LoadedScene, hasGracePeriod: boolean): void {
		this.upcomingScenes = this.upcomingScenes.filter((other) => other !== loadedScene);
		this.lighting.enter();
		if (!loadedScene.isInline) this.swapEnvironment(loadedScene);
		this.spawnPlacer.enter(loadedScene, hasGracePeriod);
	}

	leave(): void {
		this.spawnPlacer.leave();
		destroyEnvironment(this.environment);
		this.environment = undefined;
		this.swapTerrain(undefined);
		this.lighting.leave(getServerTime());
	}

	/** `upcomingScenes`: the scenes that are scheduled and not yet entered. */
	setUpcomingScenes(upcomingScenes: readonly LoadedScene[]): void {
		this.upcomingScenes = upcomingScenes;
		this.nextAssignmentTime = 0;
	}

	step(now: number): void {
		this.spawnPlacer.step();
		this.lighting.step(now);
		if (now < this.nextAssignmentTime) return;
		this.nextAssignmentTime = this.upcomingScenes.isEmpty() ? math.huge : now + SPAWN_ASSIGNMENT_INTERVAL_SECONDS;
		this.spawnPlacer.assignSpawns(this.upcomingScenes);
	}

	private swapEnvironment({ scene, name, serverEnvironment }: LoadedScene): void {
		if (Lighting.GetAttribute(USE_CURRENT_LIGHTING_ATTRIBUTE) === undefined)
			Lighting.SetAttribute(USE_CURRENT_LIGHTING_ATTRIBUTE, false);
		destroyEnvironment(this.environment);
		this.environment = serverEnvironment;
		if (serverEnvironment !== undefined) serverEnvironment.Parent = getEnvironmentContainer("Server");
		enableEnvironmentScripts();

		const [succeeded, errorMessage] = pcall(() => this.swapTerrain(findEnvironmentFolder(scene, "Terrain")));
		if (!succeeded)
			logError(`Scene "${name}": its terrain could not be pasted, and playback continues. ${errorMessage}`);
	}

	private swapTerrain(terrainFolder: Instance | undefined): void {
		restorePlaceTerrain();
		if (terrainFolder !== undefined) applySceneTerrain(terrainFolder);
	}
}
