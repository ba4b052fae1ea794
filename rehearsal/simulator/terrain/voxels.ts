// A sparse grid of terrain cells, stored in copy-on-write chunks.

/** The materials, indexed by their id in a place file. */
export const MATERIALS =
	`Air Water Grass Slate Concrete Brick Sand WoodPlanks Rock Glacier Snow Sandstone Mud Basalt Ground CrackedLava Asphalt Cobblestone Ice LeafyGrass Salt Limestone Pavement`.split(
		" ",
	);

export const CHUNK_SIDE_CELLS = 32;
export const CELLS_PER_CHUNK = CHUNK_SIDE_CELLS ** 3;
export const FULL_OCCUPANCY = 255;
export const AIR = 0;

export type Cell = [x: number, y: number, z: number];

interface VoxelChunk {
	origin: Cell;
	/** Two bytes per cell, ordered by y, then z, then x. */
	cells: buffer;
	owner?: Voxels;
}

/** Encodes a cell as its material id plus 256 times its occupancy (0 to 255). Air is 0. */
export function encodeCell(material: number, occupancy: number): number {
	return material === AIR ? AIR : material + 256 * occupancy;
}

/** The slots of custom terrain materials are not simulated, so a cell that uses one is Grass. */
export function getMaterialName(materialId: number): Enum.Material["Name"] {
	return (MATERIALS[materialId] ?? "Grass") as Enum.Material["Name"];
}

function getChunkKey(x: number, y: number, z: number): number {
	return (x.idiv(CHUNK_SIDE_CELLS) * 8192 + y.idiv(CHUNK_SIDE_CELLS)) * 8192 + z.idiv(CHUNK_SIDE_CELLS);
}

function getCellOffset(x: number, y: number, z: number): number {
	return (
		(((y % CHUNK_SIDE_CELLS) * CHUNK_SIDE_CELLS + (z % CHUNK_SIDE_CELLS)) * CHUNK_SIDE_CELLS +
			(x % CHUNK_SIDE_CELLS)) *
		2
	);
}

function isChunkInside({ origin }: VoxelChunk, min: Cell, max: Cell): boolean {
	return origin.every((start, axis) => start >= min[axis] && start + CHUNK_SIDE_CELLS - 1 <= max[axis]);
}

/** Visits the solid cells of a chunk between `min` and `max`, inclusive. */
function visitSolidCells(
	{ origin, cells }: VoxelChunk,
	min: Cell,
	max: Cell,
	visit: (x: number, y: number, z: number, value: number) => void,
): void {
	const from = origin.map((start, axis) => math.max(start, min[axis]));
	const to = origin.map((start, axis) => math.min(start + CHUNK_SIDE_CELLS - 1, max[axis]));
	for (const y of $range(from[1], to[1])) {
		for (const z of $range(from[2], to[2])) {
			for (const x of $range(from[0], to[0])) {
				const value = buffer.readu16(cells, getCellOffset(x, y, z));
				if (value !== AIR) visit(x, y, z, value);
			}
		}
	}
}

export const INFINITE_BOUNDS: [Cell, Cell] = [
	[-math.huge, -math.huge, -math.huge],
	[math.huge, math.huge, math.huge],
];

export class Voxels {
	private readonly chunks = new Map<number, VoxelChunk>();

	isEmpty(): boolean {
		return this.chunks.isEmpty();
	}

	/** Returns the minimum corner of each chunk. */
	getChunkOrigins(): Cell[] {
		return [...this.chunks].map(([, { origin }]) => origin);
	}

	get(x: number, y: number, z: number): number {
		const chunk = this.chunks.get(getChunkKey(x, y, z));
		return chunk === undefined ? AIR : buffer.readu16(chunk.cells, getCellOffset(x, y, z));
	}

	set(x: number, y: number, z: number, value: number): void {
		let chunk = this.chunks.get(getChunkKey(x, y, z));
		if (chunk?.owner !== this) {
			if (chunk === undefined && value === AIR) return;
			const cells = buffer.create(CELLS_PER_CHUNK * 2);
			if (chunk !== undefined) buffer.copy(cells, 0, chunk.cells);
			chunk = {
				origin: [x - (x % CHUNK_SIDE_CELLS), y - (y % CHUNK_SIDE_CELLS), z - (z % CHUNK_SIDE_CELLS)],
				cells,
				owner: this,
			};
			this.chunks.set(getChunkKey(x, y, z), chunk);
		}
		buffer.writeu16(chunk.cells, getCellOffset(x, y, z), value);
	}

	/** Sets a whole chunk. `cells` is not copied, and can be shared with other grids. */
	setChunk(origin: Cell, cells: buffer): void {
		this.chunks.set(getChunkKey(origin[0], origin[1], origin[2]), { origin, cells });
	}

	forEachSolid(min: Cell, max: Cell, visit: (x: number, y: number, z: number, value: number) => void): void {
		for (const [, chunk] of table.clone(this.chunks)) visitSolidCells(chunk, min, max, visit);
	}

	erase(min: Cell, max: Cell): void {
		for (const [key, chunk] of table.clone(this.chunks)) {
			if (isChunkInside(chunk, min, max)) this.chunks.delete(key);
			else visitSolidCells(chunk, min, max, (x, y, z) => this.set(x, y, z, AIR));
		}
	}

	/** Copies the solid cells of `source` between `min` and `max`, translated by `offset`. */
	copyFrom(source: Voxels, min: Cell, max: Cell, offset: Cell): void {
		const isAligned = offset.every((distance) => distance % CHUNK_SIDE_CELLS === 0);
		for (const [, chunk] of source.chunks) {
			const origin = chunk.origin.map((start, axis) => start + offset[axis]) as Cell;
			if (
				isAligned &&
				isChunkInside(chunk, min, max) &&
				!this.chunks.has(getChunkKey(origin[0], origin[1], origin[2]))
			) {
				chunk.owner = undefined;
				this.setChunk(origin, chunk.cells);
			} else {
				visitSolidCells(chunk, min, max, (x, y, z, value) =>
					this.set(x + offset[0], y + offset[1], z + offset[2], value),
				);
			}
		}
	}

	clone(): Voxels {
		const copy = new Voxels();
		copy.copyFrom(this, INFINITE_BOUNDS[0], INFINITE_BOUNDS[1], [0, 0, 0]);
		return copy;
	}
}
