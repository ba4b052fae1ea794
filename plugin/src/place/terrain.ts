// Copies terrain between the place and a scene.
import { Workspace } from "@rbxts/services";

import { findEnvironmentFolder, listScenes } from "../../../framework/src/scene/layout";
import { copyAllTerrain, pasteTerrain, getTerrainRegions } from "../../../framework/src/scene/terrain";
import { readTerrainAppearance } from "../../../framework/src/scene/terrain-appearance";
import { findOriginScene, setOriginScene } from "./origin-scene";
import { ensureEnvironmentFolder } from "./scenes";
import { serializeRegion } from "./terrain-snapshot";
import { hasAttributeValues, getOverwrittenValues } from "./compare-values";

/** An attribute of a saved region. A different count makes the byte comparison unnecessary. */
const CELL_COUNT_ATTRIBUTE = "CellCount";

/** The result of the last load. If the scene has several regions, it equals none of them individually. */
let lastLoad: { regions: TerrainRegion[]; result: TerrainRegion } | undefined;

export function saveTerrain(scene: Instance): void {
	const folder = ensureEnvironmentFolder(scene, "Terrain");
	const region = copyAllTerrain();
	region.SetAttribute(CELL_COUNT_ATTRIBUTE, Workspace.Terrain.CountCells());
	for (const previousRegion of getTerrainRegions(folder)) previousRegion.Parent = undefined;
	region.Parent = folder;
	for (const [name, value] of readTerrainAppearance()) folder.SetAttribute(name, value);
	setOriginScene(Workspace.Terrain, scene);
}

/** Applies the scene's terrain. Returns an empty array, because every terrain property can be applied. */
export function loadTerrain(scene: Instance): string[] {
	const folder = findEnvironmentFolder(scene, "Terrain")!;
	pasteTerrain(folder);
	setOriginScene(Workspace.Terrain, scene);
	lastLoad = { regions: getTerrainRegions(folder), result: copyAllTerrain() };
	return [];
}

function areVoxelsSaved(folders: Instance[], cellCount: number): boolean {
	const currentRegion = copyAllTerrain();
	const candidates =
		lastLoad?.regions.every((region) => region.IsDescendantOf(game)) === true ? [lastLoad.result] : [];
	for (const folder of folders) {
		for (const region of getTerrainRegions(folder)) {
			const isCandidate =
				region.SizeInCells === currentRegion.SizeInCells &&
				(region.GetAttribute(CELL_COUNT_ATTRIBUTE) ?? cellCount) === cellCount;
			if (isCandidate) candidates.push(region);
		}
	}
	const bytes = candidates.isEmpty() ? undefined : serializeRegion(currentRegion);
	return bytes !== undefined && candidates.some((region) => serializeRegion(region) === bytes);
}

/** Yields. Returns whether loading the scene's terrain may overwrite unsaved changes. Returns true if unsure. */
export function wouldLoseTerrain(scene: Instance): boolean {
	const cellCount = Workspace.Terrain.CountCells();
	// A place that never had terrain has no changes to its terrain colors.
	if (cellCount === 0 && findOriginScene(Workspace.Terrain) === undefined) return false;
	const savedFolders = listScenes().mapFiltered((otherScene) => findEnvironmentFolder(otherScene, "Terrain"));
	const overwrittenValues = getOverwrittenValues(readTerrainAppearance(), findEnvironmentFolder(scene, "Terrain")!);
	if (!savedFolders.some((folder) => hasAttributeValues(folder, overwrittenValues))) return true;
	return cellCount > 0 && !areVoxelsSaved(savedFolders, cellCount);
}
