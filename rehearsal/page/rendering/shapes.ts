// The geometry of each part shape, at unit size.
import { BoxGeometry, BufferGeometry, CylinderGeometry, SphereGeometry, Vector3 } from "three";
import { ConvexGeometry } from "three/addons/geometries/ConvexGeometry.js";
import { RoundedBoxGeometry } from "three/addons/geometries/RoundedBoxGeometry.js";

import { readVector3 } from "../replay/conversions";
import type { ReplayInstance } from "../replay/replay-instance";

/** Balls up to this diameter are often numerous, and use a low-polygon sphere. */
const MAX_LOW_POLY_BALL_STUDS = 1;

/** Returns the convex hull of a square base and the given top corners. */
function createConvexHull(...topCorners: Array<[x: number, z: number]>): BufferGeometry {
	const baseCorners = [-0.5, 0.5].flatMap((x) => [-0.5, 0.5].map((z) => new Vector3(x, -0.5, z)));
	return new ConvexGeometry([...baseCorners, ...topCorners.map(([x, z]) => new Vector3(x, 0.5, z))]);
}

export const GEOMETRY_FACTORIES = {
	Block: (): BufferGeometry => new BoxGeometry(),
	Ball: (): BufferGeometry => new SphereGeometry(0.5, 20, 12),
	LowPolyBall: (): BufferGeometry => new SphereGeometry(0.5, 8, 6),
	Cylinder: (): BufferGeometry => new CylinderGeometry(0.5, 0.5, 1, 48).rotateZ(Math.PI / 2),
	VerticalCylinder: (): BufferGeometry => new CylinderGeometry(0.5, 0.5, 1, 32),
	Wedge: (): BufferGeometry => createConvexHull([-0.5, 0.5], [0.5, 0.5]),
	CornerWedge: (): BufferGeometry => createConvexHull([0.5, -0.5]),
	Head: (): BufferGeometry => new RoundedBoxGeometry(1, 1, 1, 3, 0.3),
};

export type Shape = keyof typeof GEOMETRY_FACTORIES;

/** The shape for a part's Shape, a mesh's MeshType, or the class name of either. The default is a block. */
const SHAPES_BY_NAME: Record<string, Shape | undefined> = {
	Ball: "Ball",
	Sphere: "Ball",
	Cylinder: "Cylinder",
	CylinderMesh: "VerticalCylinder",
	Wedge: "Wedge",
	WedgePart: "Wedge",
	CornerWedge: "CornerWedge",
	CornerWedgePart: "CornerWedge",
	Head: "Head",
};

export function getPartGeometry(part: ReplayInstance): { shape: Shape; size: Vector3; offset?: Vector3 } {
	const size = readVector3(part, "Size");
	const mesh = part.findChildOfBaseClass("DataModelMesh");
	if (mesh !== undefined) {
		const name = mesh.getString("MeshType") || mesh.schema.className;
		// A FileMesh's Scale is relative to the size of the mesh asset, which is unknown.
		if (name !== "FileMesh" && mesh.schema.className !== "FileMesh") size.multiply(readVector3(mesh, "Scale"));
		if (name === "Head") size.x = size.z = Math.min(size.x, size.z);
		return { shape: SHAPES_BY_NAME[name] ?? "Block", size, offset: readVector3(mesh, "Offset") };
	}
	const shape = SHAPES_BY_NAME[part.getString("Shape") || part.schema.className] ?? "Block";
	if (shape === "Ball") size.setScalar(Math.min(size.x, size.y, size.z));
	if (shape === "Cylinder") size.y = size.z = Math.min(size.y, size.z);
	return { shape: shape === "Ball" && size.x <= MAX_LOW_POLY_BALL_STUDS ? "LowPolyBall" : shape, size };
}
