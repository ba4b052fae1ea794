import { throwError } from "../host/errors";
import { withPackedArgs } from "../host/varargs";
import { compareByFields, defineDatatype, formatNumbers, getTypeName, toComponent, toFloat32 } from "./define";
import { toEnumItem } from "./enums";

const FIELD_RANGES: Array<[name: string, min: number, max: number]> = [
	["Density", 0.0001, 100],
	["Friction", 0, 2],
	["Elasticity", 0, 1],
	["FrictionWeight", 0, 100],
	["ElasticityWeight", 0, 100],
	["AcousticAbsorption", 0, 1],
];
const FIELD_NAMES = FIELD_RANGES.map(([name]) => name);

/** The values are in the order of `FIELD_RANGES`. */
const MATERIAL_VALUES: Record<string, number[] | undefined> = {
	Air: [0.01, 0.01, 0.01, 1, 1, 0.01],
	Asphalt: [2.36, 0.8, 0.2, 0.3, 1, 0.4],
	Basalt: [2.691, 0.7, 0.15, 0.3, 1, 0.2],
	Brick: [1.922, 0.8, 0.15, 0.3, 1, 0.35],
	Cardboard: [0.7, 0.5, 0.05, 1, 2, 0.55],
	Carpet: [1.1, 0.4, 0.25, 1, 2, 0.65],
	CeramicTiles: [2.4, 0.51, 0.2, 1, 1, 0.04],
	ClayRoofTiles: [2, 0.51, 0.2, 1, 1, 0.3],
	Cobblestone: [2.691, 0.5, 0.17, 1, 1, 0.45],
	Concrete: [2.403, 0.7, 0.2, 0.3, 1, 0.05],
	CorrodedMetal: [7.85, 0.7, 0.2, 1, 1, 0.15],
	CrackedLava: [2.691, 0.65, 0.15, 1, 1, 0.35],
	DiamondPlate: [7.85, 0.35, 0.25, 1, 1, 0.05],
	Fabric: [0.7, 0.35, 0.05, 1, 1, 0.65],
	Foil: [2.7, 0.4, 0.25, 1, 1, 0.1],
	ForceField: [2.403, 0.25, 0.2, 1, 1, 0],
	Glacier: [0.919, 0.05, 0.15, 2, 1, 0.7],
	Glass: [2.403, 0.25, 0.2, 1, 1, 0.1],
	Granite: [2.691, 0.4, 0.2, 1, 1, 0.2],
	Grass: [0.9, 0.4, 0.1, 1, 1.5, 0.7],
	Ground: [0.9, 0.45, 0.1, 1, 1, 0.6],
	Ice: [0.919, 0.02, 0.15, 3, 1, 0.2],
	LeafyGrass: [0.9, 0.4, 0.1, 2, 2, 0.75],
	Leather: [0.86, 0.35, 0.25, 1, 1, 0.65],
	Limestone: [2.691, 0.5, 0.15, 1, 1, 0.15],
	Marble: [2.563, 0.2, 0.17, 1, 1, 0.01],
	Metal: [7.85, 0.4, 0.25, 1, 1, 0.1],
	Mud: [0.9, 0.3, 0.07, 3, 4, 0.65],
	Neon: [0.7, 0.3, 0.2, 1, 1, 0.3],
	Pavement: [2.691, 0.5, 0.17, 0.3, 1, 0.6],
	Pebble: [2.403, 0.4, 0.17, 1, 1.5, 0.4],
	Plaster: [0.75, 0.6, 0.2, 0.3, 1, 0.3],
	Plastic: [0.7, 0.3, 0.5, 1, 1, 0.3],
	Rock: [2.691, 0.5, 0.17, 1, 1, 0.15],
	RoofShingles: [2.36, 0.8, 0.2, 0.3, 1, 0.3],
	Rubber: [1.3, 1.5, 0.95, 3, 2, 0.5],
	Salt: [2.165, 0.5, 0.05, 1, 1, 0.15],
	Sand: [1.602, 0.5, 0.05, 5, 2.5, 0.55],
	Sandstone: [2.691, 0.5, 0.15, 5, 1, 0.2],
	Slate: [2.691, 0.4, 0.2, 1, 1, 0.03],
	SmoothPlastic: [0.7, 0.2, 0.5, 1, 1, 0.2],
	Snow: [0.9, 0.3, 0.03, 3, 4, 0.8],
	Water: [1, 0.005, 0.01, 1, 1, 0.01],
	Wood: [0.35, 0.48, 0.2, 1, 1, 0.25],
	WoodPlanks: [0.35, 0.48, 0.2, 1, 1, 0.25],
};

const wrapPhysicalProperties = defineDatatype<Record<string, number>>("PhysicalProperties", {
	equals: compareByFields(...FIELD_NAMES),
	format: (value) => formatNumbers(...FIELD_NAMES.map((name) => value[name])),
});

/** A field that `values` omits is 1. */
export function createPhysicalProperties(values: number[]): PhysicalProperties {
	const fields: Record<string, number> = {};
	FIELD_RANGES.forEach(
		([name, min, max], index) => (fields[name] = toFloat32(math.clamp(values[index] ?? 1, min, max))),
	);
	return wrapPhysicalProperties(fields) as unknown as PhysicalProperties;
}

const ZERO_FIELDS: Record<string, number> = {};
for (const name of FIELD_NAMES) ZERO_FIELDS[name] = 0;

/** What the constructor returns for a single argument that is not an EnumItem. Assigning it is like assigning nil. */
export const DEFAULT_PHYSICAL_PROPERTIES: unknown = wrapPhysicalProperties(ZERO_FIELDS);

export function getMaterialProperties(materialName: string): PhysicalProperties {
	return createPhysicalProperties(MATERIAL_VALUES[materialName] ?? MATERIAL_VALUES.Plastic!);
}

export const physicalPropertiesLibrary = {
	new: withPackedArgs((args) => {
		if (args.n === 1) {
			if (getTypeName(args[1]) !== "EnumItem") return DEFAULT_PHYSICAL_PROPERTIES;
			const material = toEnumItem("Material", args[1]);
			return material === undefined
				? throwError("PhysicalProperties.new with 1 argument expects Enum.Material inputs")
				: getMaterialProperties(material.Name);
		}
		if (args.n !== 3 && args.n !== 5 && args.n !== 6)
			throwError(`Invalid number of arguments: ${args.n}. PhysicalProperties.new expects 1, 3, 5 or 6.`);
		return createPhysicalProperties(table.create(args.n, 0).map((_, index) => toComponent(args[index + 1])));
	}),
};
