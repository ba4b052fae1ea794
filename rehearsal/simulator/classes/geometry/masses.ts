// The physical properties and masses of parts and assemblies.
import { DEFAULT_PHYSICAL_PROPERTIES, getMaterialProperties } from "../../datatypes/physical-properties";
import { createVector3, ZERO } from "../../datatypes/vectors";
import { registerBehaviour } from "../../instances/behaviour";
import type { Node } from "../../object-model";
import { selectRootPart, traverseJoints } from "../../spatial/assemblies";
import { findWorldRoot } from "../../spatial/joint-graph";
import { getShapeName, getShapeSize } from "../../spatial/shapes";
import { getCFrame } from "./parts";

/** The volume of each shape, as a fraction of its bounding box. */
const VOLUME_FRACTIONS: Record<string, number | undefined> = {
	Ball: math.pi / 6,
	Cylinder: math.pi / 4,
	Wedge: 1 / 2,
	CornerWedge: 1 / 3,
};
/** The centroid of each asymmetric shape, as a fraction of its size. */
const CENTROIDS: Record<string, Vector3 | undefined> = {
	Wedge: createVector3(0, -1 / 6, 1 / 6),
	CornerWedge: createVector3(1 / 8, -1 / 4, -1 / 8),
};
const ASSEMBLY_SIGNAL_NAMES = ["AssemblyMass", "AssemblyCenterOfMass"];

function getPhysicalProperties(part: Node): PhysicalProperties {
	return (
		part.readProperty<PhysicalProperties | undefined>("CustomPhysicalProperties") ??
		getMaterialProperties(part.readProperty<EnumItem>("Material").Name)
	);
}

function getMass(part: Node): number {
	const { X, Y, Z } = getShapeSize(part);
	return X * Y * Z * (VOLUME_FRACTIONS[getShapeName(part)] ?? 1) * getPhysicalProperties(part).Density;
}

function getCenterOfMass(part: Node): Vector3 {
	return part.readProperty<Vector3>("Size").mul(CENTROIDS[getShapeName(part)] ?? ZERO);
}

/** Returns the parts that contribute to the mass of the assembly of `part`. Its root part always does. */
function getMassiveParts(part: Node): Node[] {
	const parts = traverseJoints([part]);
	const rootPart = selectRootPart(parts);
	if (rootPart.readProperty<boolean>("Anchored")) return [rootPart];
	return parts.filter((member) => member === rootPart || !member.readProperty<boolean>("Massless"));
}

function sumMasses(parts: Node[]): number {
	return parts.reduce((sum, part) => sum + getMass(part), 0);
}

function getAssemblyMass(part: Node): number {
	const parts = getMassiveParts(part);
	return parts[0].readProperty<boolean>("Anchored") && findWorldRoot(part) !== undefined
		? math.huge
		: sumMasses(parts);
}

function getAssemblyCenterOfMass(part: Node): Vector3 {
	const parts = getMassiveParts(part);
	const totalMass = sumMasses(parts);
	return parts.reduce(
		(sum, member) =>
			sum.add(
				getCFrame(member)
					.mul(getCenterOfMass(member))
					.mul(getMass(member) / totalMass),
			),
		ZERO,
	);
}

registerBehaviour("BasePart", {
	properties: {
		AssemblyCenterOfMass: { get: getAssemblyCenterOfMass },
		AssemblyMass: { get: getAssemblyMass },
		CenterOfMass: { get: getCenterOfMass },
		CurrentPhysicalProperties: { get: getPhysicalProperties },
		CustomPhysicalProperties: {
			constrain: (value) => (value === DEFAULT_PHYSICAL_PROPERTIES ? undefined : value),
			derivedProperties: ["CurrentPhysicalProperties", "CustomPhysicalProperties", ...ASSEMBLY_SIGNAL_NAMES],
		},
		Mass: { get: getMass },
		Massless: { derivedProperties: ["AssemblyMass"] },
		Material: {
			onSignalsFired: (part) => {
				if (part.signals !== undefined && part.readProperty("CustomPhysicalProperties") === undefined)
					part.firePropertyChanged("CurrentPhysicalProperties");
			},
		},
		MaterialVariant: { derivedProperties: ["CurrentPhysicalProperties"] },
		SpecificGravity: { get: (part) => getPhysicalProperties(part).Density },
	},
	methods: { GetMass: getMass },
	aliases: { getMass: "GetMass" },
});

registerBehaviour("Part", {
	properties: { Shape: { derivedProperties: [...ASSEMBLY_SIGNAL_NAMES, "Shape", ...ASSEMBLY_SIGNAL_NAMES] } },
});
