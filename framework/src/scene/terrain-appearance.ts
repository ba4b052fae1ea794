// Material colors and water properties. A TerrainRegion has only voxels, so these are attributes of the Terrain folder.
import { Workspace } from "@rbxts/services";

import { parseNumber } from "../core/parsing/values";

const WATER_PROPERTIES = [
	"WaterColor",
	"WaterReflectance",
	"WaterTransparency",
	"WaterWaveSize",
	"WaterWaveSpeed",
] as const;

/** All terrain materials except Air and Water, which have no color. */
const MATERIALS = [
	"Asphalt",
	"Basalt",
	"Brick",
	"Cobblestone",
	"Concrete",
	"CrackedLava",
	"Glacier",
	"Grass",
	"Ground",
	"Ice",
	"LeafyGrass",
	"Limestone",
	"Mud",
	"Pavement",
	"Rock",
	"Salt",
	"Sand",
	"Sandstone",
	"Slate",
	"Snow",
	"WoodPlanks",
] as const;

const COLOR_ATTRIBUTE_PREFIX = "MaterialColor_";

export const APPEARANCE_ATTRIBUTES = [...WATER_PROPERTIES, ...MATERIALS.map((name) => COLOR_ATTRIBUTE_PREFIX + name)];

/** Returns the current values of Workspace.Terrain, by attribute name. */
export function readTerrainAppearance(): Map<string, AttributeValue> {
	const terrain = Workspace.Terrain;
	const appearance = new Map<string, AttributeValue>();
	for (const name of WATER_PROPERTIES) appearance.set(name, terrain[name]);
	for (const name of MATERIALS)
		appearance.set(COLOR_ATTRIBUTE_PREFIX + name, terrain.GetMaterialColor(Enum.Material[name]));
	return appearance;
}

/** Applies the entries that have a known name and the correct type, and ignores the others. */
export function applyTerrainAppearance(appearance: ReadonlyMap<string, unknown>): void {
	const terrain = Workspace.Terrain;
	for (const name of WATER_PROPERTIES) {
		const input = appearance.get(name);
		const value = typeIs(input, "string") ? parseNumber(input) : input;
		if (typeOf(value) === typeOf(terrain[name])) (terrain as Record<typeof name, unknown>)[name] = value;
	}
	for (const name of MATERIALS) {
		const color = appearance.get(COLOR_ATTRIBUTE_PREFIX + name);
		if (typeIs(color, "Color3")) terrain.SetMaterialColor(Enum.Material[name], color);
	}
}
