// Approximates terrain with vertical blocks: one for each contiguous run of solid or water cells in a column.
import { AIR, CHUNK_SIDE_CELLS, FULL_OCCUPANCY, Voxels } from "../simulator/terrain/voxels";

const STUDS_PER_CELL = 4;
const WATER_MATERIAL_ID = 1;
/** Larger terrain uses wider columns, up to a chunk's width, to stay below this count. */
const MAX_COLUMN_COUNT = 20_000;

/** The extent, in cells, of the chunks that share one x and z. */
interface ChunkStack {
	x: number;
	z: number;
	bottom: number;
	top: number;
}

function getChunkStacks(voxels: Voxels): ChunkStack[] {
	const stacks = new Map<string, ChunkStack>();
	for (const [x, y, z] of voxels.getChunkOrigins()) {
		const { bottom = y, top = y } = stacks.get(`${x} ${z}`) ?? {};
		stacks.set(`${x} ${z}`, { x, z, bottom: math.min(bottom, y), top: math.max(top, y + CHUNK_SIDE_CELLS) });
	}
	return [...stacks].map(([, stack]) => stack);
}

/** The cells at the column's center represent its whole width. A block has the material of its top cell. */
function addColumn(blocks: string[], voxels: Voxels, { x, z, bottom, top }: ChunkStack, width: number): void {
	let [runStartY, cellBelow] = [bottom, AIR];
	for (const y of $range(bottom, top)) {
		const cell = voxels.get(x + width.idiv(2), y, z + width.idiv(2));
		const [material, previousMaterial] = [cell % 256, cellBelow % 256];
		if (math.min(material, WATER_MATERIAL_ID + 1) !== math.min(previousMaterial, WATER_MATERIAL_ID + 1)) {
			const height = y - 1 - runStartY + cellBelow.idiv(256) / FULL_OCCUPANCY;
			const blockBounds = [x, runStartY, z, width, height, width].map((cells) =>
				math.round(cells * STUDS_PER_CELL),
			);
			if (previousMaterial !== AIR) blocks.push(`${blockBounds.join(",")},${previousMaterial}`);
			runStartY = y;
		}
		cellBelow = cell;
	}
}

export function encodeTerrain(voxels: Voxels): string {
	const stacks = getChunkStacks(voxels);
	let width = 1;
	while (width < CHUNK_SIDE_CELLS && stacks.size() * (CHUNK_SIDE_CELLS / width) ** 2 > MAX_COLUMN_COUNT) width *= 2;
	const blocks: string[] = [];
	for (const stack of stacks) {
		for (const x of $range(stack.x, stack.x + CHUNK_SIDE_CELLS - 1, width))
			for (const z of $range(stack.z, stack.z + CHUNK_SIDE_CELLS - 1, width))
				addColumn(blocks, voxels, { ...stack, x, z }, width);
	}
	return `[${blocks.join(",")}]`;
}
