// A spatial index that finds the parts near a line segment without scanning Workspace, because camera scripts cast a ray in
// every frame. Each part is a bounding sphere in one cell of a horizontal grid.
import { getNativePosition } from "../datatypes/cframe";
import { dot, magnitude, NativeVector, toNative } from "../datatypes/vectors";
import type { Node, WorldObserver, World } from "../object-model";
import type { BoundingSphere } from "../object-model";

const CELL_SIZE_STUDS = 32;
/** A part that is larger or farther from the origin is tested in every query. */
const MAX_INDEXED_RADIUS_STUDS = 2 * CELL_SIZE_STUDS;
const MAX_INDEXED_DISTANCE_STUDS = 1e6;
const CELL_KEY_STRIDE = 2 ** 17;
const OVERFLOW_CELL_KEY = math.huge;

const getCellIndex = (studs: number): number => math.floor(studs / CELL_SIZE_STUDS);

function isNearSegment(
	{ center, radius }: BoundingSphere,
	origin: NativeVector,
	direction: NativeVector,
	margin: number,
): boolean {
	const offset = center.sub(origin);
	const lengthSquared = dot(direction, direction);
	const fraction = lengthSquared > 0 ? math.clamp(dot(offset, direction) / lengthSquared, 0, 1) : 0;
	// The tolerance covers single-precision rounding.
	return magnitude(offset.sub(direction.mul(fraction))) <= (radius + margin) * 1.001 + 0.01;
}

class SpatialGrid implements WorldObserver {
	/** Parts that have been added, moved or resized since the last query. */
	readonly dirtyParts = new Set<Node>();
	private readonly spheresByCell = new Map<number, Set<BoundingSphere>>();
	private cellCount = 0;
	private readonly workspace: Node;

	constructor(world: World) {
		this.workspace = world.getService("Workspace");
		world.observers.push(this);
		for (const node of this.workspace.getDescendants()) if (node.isA("BasePart")) this.dirtyParts.add(node);
	}

	parentChanged(node: Node): void {
		const isInside = node.isDescendantOf(this.workspace);
		for (const member of node.getDescendants([node])) {
			if (isInside && member.isA("BasePart")) this.dirtyParts.add(member);
			else if (!isInside) this.removePart(member);
		}
	}

	findNearSegment(origin: NativeVector, direction: NativeVector, margin: number): Node[] {
		for (const part of this.dirtyParts) this.indexPart(part);
		this.dirtyParts.clear();
		const matches: Node[] = [];
		const searchCell = (spheres: Set<BoundingSphere> | undefined): void => {
			if (spheres !== undefined)
				for (const sphere of spheres)
					if (isNearSegment(sphere, origin, direction, margin)) matches.push(sphere.part);
		};
		const [endPoint, searchMargin] = [origin.add(direction), margin + MAX_INDEXED_RADIUS_STUDS];
		const [minX, maxX] = [
			getCellIndex(math.min(origin.X, endPoint.X) - searchMargin),
			getCellIndex(math.max(origin.X, endPoint.X) + searchMargin),
		];
		const [minZ, maxZ] = [
			getCellIndex(math.min(origin.Z, endPoint.Z) - searchMargin),
			getCellIndex(math.max(origin.Z, endPoint.Z) + searchMargin),
		];
		if ((maxX - minX + 1) * (maxZ - minZ + 1) < this.cellCount) {
			searchCell(this.spheresByCell.get(OVERFLOW_CELL_KEY));
			for (const x of $range(minX, maxX))
				for (const z of $range(minZ, maxZ)) searchCell(this.spheresByCell.get(x * CELL_KEY_STRIDE + z));
		} else {
			for (const [, spheres] of this.spheresByCell) searchCell(spheres);
		}
		return matches.sort((a, b) => a.id < b.id);
	}

	private removePart(part: Node): void {
		this.dirtyParts.delete(part);
		if (part.boundingSphere !== undefined)
			this.spheresByCell.get(part.boundingSphere.cellKey)!.delete(part.boundingSphere);
		part.boundingSphere = undefined;
	}

	private indexPart(part: Node): void {
		if (part.boundingSphere !== undefined)
			this.spheresByCell.get(part.boundingSphere.cellKey)!.delete(part.boundingSphere);
		const center = getNativePosition(part.readProperty("CFrame"));
		const radius = part.isA("Terrain") ? math.huge : magnitude(toNative(part.readProperty("Size"))) / 2;
		const isIndexed = radius <= MAX_INDEXED_RADIUS_STUDS && magnitude(center) < MAX_INDEXED_DISTANCE_STUDS;
		const cellKey = isIndexed
			? getCellIndex(center.X) * CELL_KEY_STRIDE + getCellIndex(center.Z)
			: OVERFLOW_CELL_KEY;
		part.boundingSphere = { part, center, radius, cellKey, grid: this };
		if (!this.spheresByCell.has(cellKey)) {
			this.spheresByCell.set(cellKey, new Set());
			this.cellCount++;
		}
		this.spheresByCell.get(cellKey)!.add(part.boundingSphere);
	}
}

function createSpatialGrid(world: World): SpatialGrid {
	return new SpatialGrid(world);
}

/** Call it when the CFrame or the Size of `part` changes. */
export function invalidateBounds(part: Node): void {
	part.boundingSphere?.grid.dirtyParts.add(part);
}

/** Returns the parts under `root`, including Terrain, that may be within `margin` of the segment, in order of creation. */
export function findPartsNearSegment(root: Node, origin: Vector3, direction: Vector3, margin: number): Node[] {
	if (!root.isA("Workspace")) return root.getDescendants().filter((node) => node.isA("BasePart"));
	return root.world.getState(createSpatialGrid).findNearSegment(toNative(origin), toNative(direction), margin);
}
