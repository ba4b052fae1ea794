// A snapshot of the place's voxels, material colors and water properties.
import { Workspace } from "@rbxts/services";

import { copyAllTerrain } from "../../../framework/src/scene/terrain";
import { applyTerrainAppearance, readTerrainAppearance } from "../../../framework/src/scene/terrain-appearance";
import { isApproximatelyEqual } from "../../../framework/src/scene/approximate-equality";

export interface TerrainSnapshot {
	region: TerrainRegion;
	cellCount: number;
	appearance: Map<string, AttributeValue>;
}

export function takeTerrainSnapshot(): TerrainSnapshot {
	return { region: copyAllTerrain(), cellCount: Workspace.Terrain.CountCells(), appearance: readTerrainAppearance() };
}

export function restoreTerrainSnapshot({ region, appearance }: TerrainSnapshot): void {
	Workspace.Terrain.PasteRegion(region, Workspace.Terrain.MaxExtents.Min, true);
	applyTerrainAppearance(appearance);
}

/** Yields. Serializes a region for comparison, because its voxels cannot be read. Returns nil on failure. */
export function serializeRegion(region: TerrainRegion): string | undefined {
	const [succeeded, bytes] = pcall(() => {
		const normalizedRegion = region.Clone();
		normalizedRegion.Name = "TerrainRegion";
		for (const [name] of normalizedRegion.GetAttributes()) normalizedRegion.SetAttribute(name, undefined);
		return buffer.tostring(game.GetService("SerializationService").SerializeInstancesAsync([normalizedRegion]));
	});
	return succeeded ? bytes : undefined;
}

/** Yields. Returns true only if the place's terrain provably differs from the snapshot. */
export function differsFromSnapshot(snapshot: TerrainSnapshot): boolean {
	const current = takeTerrainSnapshot();
	if (current.cellCount !== snapshot.cellCount) return true;
	if ([...current.appearance].some(([name, value]) => !isApproximatelyEqual(snapshot.appearance.get(name), value)))
		return true;
	return current.cellCount > 0 && serializeRegion(current.region) !== serializeRegion(snapshot.region);
}
