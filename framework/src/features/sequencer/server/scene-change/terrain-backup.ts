// Backs up the terrain that a scene overwrites. The backup is in ServerStorage, so that a place saved meanwhile keeps
// it.
import { ServerStorage } from "@rbxts/services";

import { backUpTerrain, isTerrainKept, pasteTerrain } from "../../../../scene/terrain";
import { TERRAIN_BACKUP_NAME } from "../../names";

/** Pastes a scene's Terrain folder. */
export function applySceneTerrain(terrainFolder: Instance): void {
	if (!isTerrainKept(terrainFolder)) {
		const backup = backUpTerrain(terrainFolder);
		backup.Name = TERRAIN_BACKUP_NAME;
		if (!backup.GetChildren().isEmpty() || !backup.GetAttributes().isEmpty()) backup.Parent = ServerStorage;
	}
	pasteTerrain(terrainFolder);
}

/** Restores the backup, which may come from this server or from the session that saved the place. */
export function restorePlaceTerrain(): void {
	const backup = ServerStorage.FindFirstChild(TERRAIN_BACKUP_NAME);
	if (backup === undefined) return;
	backup.Parent = undefined;
	pasteTerrain(backup);
	backup.Destroy();
}
