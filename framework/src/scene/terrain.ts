// A scene's terrain: any number of TerrainRegions, each with a paste position, and the terrain's appearance.
import { Workspace } from "@rbxts/services";

import { parseBoolean, parseNumber } from "../core/parsing/values";
import { applyTerrainAppearance, APPEARANCE_ATTRIBUTES, readTerrainAppearance } from "./terrain-appearance";

const CORNER_ATTRIBUTE = "CornerLocation";
const PASTE_EMPTY_ATTRIBUTE = "PasteEmptyCells";
const CLEAR_ATTRIBUTE = "ClearTerrainOnStart";
const KEEP_ATTRIBUTE = "KeepTerrainOnEnd";
export const TERRAIN_FOLDER_ATTRIBUTES = [CLEAR_ATTRIBUTE, KEEP_ATTRIBUTE, ...APPEARANCE_ATTRIBUTES];
export const REGION_ATTRIBUTES = [CORNER_ATTRIBUTE, PASTE_EMPTY_ATTRIBUTE];

function readBooleanAttribute(instance: Instance, attribute: string): unknown {
	const value = instance.GetAttribute(attribute);
	return typeIs(value, "string") ? parseBoolean(value) : value;
}

/** Returns the expected type of a terrain attribute if `value` does not have it, or nil if `value` is valid. */
export function findExpectedType(attribute: string, value: unknown): string | undefined {
	let expectedType = "boolean";
	if (attribute === CORNER_ATTRIBUTE) expectedType = "Vector3";
	else if (APPEARANCE_ATTRIBUTES.includes(attribute))
		expectedType = attribute.find("Color")[0] === undefined ? "number" : "Color3";
	const parsedValue = typeIs(value, "string") ? (parseBoolean(value) ?? parseNumber(value)) : value;
	return typeOf(parsedValue) === expectedType ? undefined : expectedType;
}

/** Returns whether the folder's terrain remains after its scene has ended. */
export function isTerrainKept(folder: Instance): boolean {
	return readBooleanAttribute(folder, KEEP_ATTRIBUTE) === true;
}

function clampToCell({ X, Y, Z }: Vector3): Vector3int16 {
	const { Min, Max } = Workspace.Terrain.MaxExtents;
	return new Vector3int16(math.clamp(X, Min.X, Max.X), math.clamp(Y, Min.Y, Max.Y), math.clamp(Z, Min.Z, Max.Z));
}

export function getTerrainRegions(folder: Instance): TerrainRegion[] {
	return folder.GetChildren().filter((child): child is TerrainRegion => child.IsA("TerrainRegion"));
}

/** Returns whether a scene's Terrain folder has any effect. Terrain that was saved empty does, because it clears. */
export function isTerrainSaved(folder: Instance | undefined): folder is Instance {
	return (
		folder !== undefined &&
		(!getTerrainRegions(folder).isEmpty() || readBooleanAttribute(folder, CLEAR_ATTRIBUTE) === true)
	);
}

function copyArea(area: Region3int16): TerrainRegion {
	const region = Workspace.Terrain.CopyRegion(area);
	region.Name = "TerrainRegion";
	region.SetAttribute(CORNER_ATTRIBUTE, new Vector3(area.Min.X, area.Min.Y, area.Min.Z));
	return region;
}

/** Copies all terrain into one region, with the name and attribute that Roblox's own plugin uses. */
export function copyAllTerrain(): TerrainRegion {
	return copyArea(Workspace.Terrain.MaxExtents);
}

/** A region without CornerLocation is centered on the origin. */
function getCornerCell(region: TerrainRegion): Vector3 {
	const corner = region.GetAttribute(CORNER_ATTRIBUTE);
	return typeIs(corner, "Vector3") ? corner.Floor() : region.SizeInCells.div(2).Floor().mul(-1);
}

/** Pastes a scene's Terrain folder into Workspace. */
export function pasteTerrain(folder: Instance): void {
	const terrain = Workspace.Terrain;
	if (readBooleanAttribute(folder, CLEAR_ATTRIBUTE) === true) terrain.Clear();
	for (const region of getTerrainRegions(folder)) {
		terrain.PasteRegion(
			region,
			clampToCell(getCornerCell(region)),
			readBooleanAttribute(region, PASTE_EMPTY_ATTRIBUTE) !== false,
		);
	}
	applyTerrainAppearance(folder.GetAttributes());
}

/** Copies the terrain that pasting `folder` would overwrite. Pass the result to `pasteTerrain` to restore it. */
export function backUpTerrain(folder: Instance): Folder {
	const terrain = Workspace.Terrain;
	const areas =
		readBooleanAttribute(folder, CLEAR_ATTRIBUTE) === true
			? [terrain.MaxExtents]
			: // One extra cell on each axis, because Roblox does not document whether a region includes its maximum corner.
				getTerrainRegions(folder).map(
					(region) =>
						new Region3int16(
							clampToCell(getCornerCell(region)),
							clampToCell(getCornerCell(region).add(region.SizeInCells)),
						),
				);
	const backup = new Instance("Folder");
	for (const area of areas) copyArea(area).Parent = backup;
	// Only the values that the scene sets are backed up, so the game may change the others meanwhile.
	for (const [name, value] of readTerrainAppearance())
		if (folder.GetAttribute(name) !== undefined) backup.SetAttribute(name, value);
	return backup;
}
