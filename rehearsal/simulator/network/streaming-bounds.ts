// The axis-aligned boxes that streaming tests against its areas. As recorded in Studio, a body that can rotate freely
// occupies the cube around its bounding sphere.
import type { Node } from "../object-model";
import type { Mechanism } from "./mechanisms";

export const CELL_STUDS = 64;
/** A body whose cube would cover more cells than this keeps its own box. */
const MAX_CUBE_CELL_COUNT = 10_000;

type Triple = [x: number, y: number, z: number];

/** In studs. */
export interface Bounds {
	center: Triple;
	halfSize: Triple;
}

function getPartBox(part: Node): Bounds {
	const [x, y, z, r00, r01, r02, r10, r11, r12, r20, r21, r22] = part.readProperty<CFrame>("CFrame").GetComponents();
	const { X, Y, Z } = part.readProperty<Vector3>("Size");
	return {
		center: [x, y, z],
		halfSize: [
			(math.abs(r00) * X + math.abs(r01) * Y + math.abs(r02) * Z) / 2,
			(math.abs(r10) * X + math.abs(r11) * Y + math.abs(r12) * Z) / 2,
			(math.abs(r20) * X + math.abs(r21) * Y + math.abs(r22) * Z) / 2,
		],
	};
}

/** `boxes` must not be empty. */
export function mergeBounds(boxes: Bounds[]): Bounds {
	const merged: Bounds = { center: [0, 0, 0], halfSize: [0, 0, 0] };
	for (const axis of $range(0, 2)) {
		let [min, max] = [math.huge, -math.huge];
		for (const { center, halfSize } of boxes) {
			min = math.min(min, center[axis] - halfSize[axis]);
			max = math.max(max, center[axis] + halfSize[axis]);
		}
		merged.center[axis] = (min + max) / 2;
		merged.halfSize[axis] = (max - min) / 2;
	}
	return merged;
}

function getFreeBodyBounds(parts: Node[]): Bounds {
	const box = mergeBounds(parts.map(getPartBox));
	const [x, y, z] = box.halfSize;
	const radius =
		parts.size() === 1 ? parts[0].readProperty<Vector3>("Size").Magnitude / 2 : math.sqrt(x * x + y * y + z * z);
	let cellCount = 1;
	for (const position of box.center)
		cellCount *= (position + radius).idiv(CELL_STUDS) - (position - radius).idiv(CELL_STUDS) + 1;
	return cellCount > MAX_CUBE_CELL_COUNT ? box : { center: box.center, halfSize: [radius, radius, radius] };
}

/** `isConnected`: whether the part belongs to a mechanism, which has bounds of its own. */
export function getPartBounds(part: Node, isConnected: boolean): Bounds {
	return isConnected || part.readProperty<boolean>("Anchored") ? getPartBox(part) : getFreeBodyBounds([part]);
}

/** Returns a box for each part that is welded to an anchored one, and one box around all other parts. */
export function getMechanismBounds({ groundedParts, freeAssemblies }: Mechanism): Bounds[] {
	const boxes = groundedParts.map(getPartBox);
	if (!freeAssemblies.isEmpty()) boxes.push(mergeBounds(freeAssemblies.map(getFreeBodyBounds)));
	return boxes;
}
