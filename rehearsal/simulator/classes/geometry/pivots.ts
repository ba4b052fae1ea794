// The pivots and bounding boxes of Models, as recorded in Studio.
import { IDENTITY } from "../../datatypes/cframe";
import { ZERO } from "../../datatypes/vectors";
import type { Node } from "../../object-model";
import { getHalfExtents, getPartBox } from "../../spatial/shapes";
import { getCFrame } from "./parts";

/** The property that stores a Model's WorldPivot. It is nil until the pivot is first set. */
export const STORED_PIVOT_NAME = "WorldPivotData";

export function getParts(model: Node): Node[] {
	return model.getDescendants().filter((node) => node.isA("BasePart") && !node.isA("Terrain"));
}

export function findPrimaryPart(model: Node): Node | undefined {
	const part = model.readProperty<Node | undefined>("PrimaryPart");
	return part?.isDescendantOf(model) === true ? part : undefined;
}

export function findStoredPivot(model: Node): CFrame | undefined {
	return model.readProperty<CFrame | undefined>(STORED_PIVOT_NAME);
}

export function getPartPivot(part: Node): CFrame {
	return getCFrame(part).mul(part.readProperty<CFrame>("PivotOffset"));
}

/** Returns the CFrame of the first part whose axis-aligned bounding box has the largest horizontal area. */
function getWidestPartCFrame(parts: Node[]): CFrame {
	let [widestCFrame, maxArea] = [IDENTITY, -1];
	for (const part of parts) {
		const { X, Z } = getHalfExtents(getPartBox(part));
		if (X * Z > maxArea) [widestCFrame, maxArea] = [getCFrame(part), X * Z];
	}
	return widestCFrame;
}

/** Returns the box around `parts` that has the rotation of `frame`. Without parts, it is an empty box at `frame`. */
function getOrientedBounds(parts: Node[], frame: CFrame): LuaTuple<[CFrame, Vector3]> {
	const { Rotation } = frame;
	let [minCorner, maxCorner] = [undefined, undefined] as [Vector3?, Vector3?];
	for (const part of parts) {
		const [cframe, size] = getPartBox(part);
		const localCFrame = Rotation.ToObjectSpace(cframe);
		const [center, halfExtents] = [localCFrame.Position, getHalfExtents([localCFrame, size])];
		minCorner = center.sub(halfExtents).Min(minCorner ?? center);
		maxCorner = center.add(halfExtents).Max(maxCorner ?? center);
	}
	if (minCorner === undefined || maxCorner === undefined) return $tuple(frame, ZERO);
	return $tuple(Rotation.add(Rotation.mul(minCorner.add(maxCorner).div(2))), maxCorner.sub(minCorner));
}

/** Until it is first set, the WorldPivot follows the center of the Model's parts, and has the rotation of one of them. */
export function getWorldPivot(model: Node): CFrame {
	const storedPivot = findStoredPivot(model);
	if (storedPivot !== undefined) return storedPivot;
	const [parts, primaryPart] = [getParts(model), findPrimaryPart(model)];
	return getOrientedBounds(parts, primaryPart === undefined ? getWidestPartCFrame(parts) : getCFrame(primaryPart))[0];
}

export function getPivot(node: Node): CFrame {
	if (node.isA("BasePart")) return getPartPivot(node);
	if (!node.isA("Model")) return getCFrame(node);
	const primaryPart = findPrimaryPart(node);
	return primaryPart !== undefined ? getPartPivot(primaryPart) : getWorldPivot(node);
}

export function getBoundingBox(model: Node): LuaTuple<[CFrame, Vector3]> {
	return getOrientedBounds(getParts(model), getPivot(model));
}
