// The shapes of parts, and oriented boxes. A mesh or a union is treated as a block.
import type { Node } from "../object-model";
import { createVector3 } from "../datatypes/vectors";

export type OrientedBox = [frame: CFrame, size: Vector3];

/** Returns the name of an Enum.PartType item. */
export function getShapeName(part: Node): string {
	if (part.isA("Part")) return part.readProperty<EnumItem>("Shape").Name;
	return part.isA("WedgePart") ? "Wedge" : part.isA("CornerWedgePart") ? "CornerWedge" : "Block";
}

/** Returns the size of the shape itself: the diameter of a ball or a cylinder is the smallest dimension that can hold it. */
export function getShapeSize(part: Node): Vector3 {
	const size = part.readProperty<Vector3>("Size");
	const shapeName = getShapeName(part);
	if (shapeName !== "Ball" && shapeName !== "Cylinder") return size;
	const diameter = math.min(size.Y, size.Z, shapeName === "Ball" ? size.X : math.huge);
	return createVector3(shapeName === "Ball" ? diameter : size.X, diameter, diameter);
}

export function getPartBox(part: Node): OrientedBox {
	return [part.readProperty<CFrame>("CFrame"), getShapeSize(part)];
}

/** Returns half the size of the smallest axis-aligned box that contains the oriented box. */
export function getHalfExtents([{ XVector, YVector, ZVector }, { X, Y, Z }]: OrientedBox): Vector3 {
	return XVector.Abs().mul(X).add(YVector.Abs().mul(Y)).add(ZVector.Abs().mul(Z)).div(2);
}

/** Applies the separating axis test. */
export function doBoxesOverlap(a: OrientedBox, b: OrientedBox): boolean {
	const offset = b[0].Position.sub(a[0].Position);
	if (!(offset.Magnitude <= (a[1].Magnitude + b[1].Magnitude) / 2)) return false;
	const getAxes = ([{ XVector, YVector, ZVector }]: OrientedBox): Vector3[] => [XVector, YVector, ZVector];
	const getExtent = ([cframe, size]: OrientedBox, axis: Vector3): number =>
		cframe.VectorToObjectSpace(axis).Abs().Dot(size) / 2;
	const axes = [...getAxes(a), ...getAxes(b)];
	for (const first of getAxes(a)) for (const second of getAxes(b)) axes.push(first.Cross(second));
	return axes.every(
		(axis) => axis.Magnitude < 1e-6 || math.abs(offset.Dot(axis)) < getExtent(a, axis) + getExtent(b, axis),
	);
}
