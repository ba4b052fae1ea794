// Decodes the terrain blocks that rehearsal/report/terrain.ts encodes.
import { Color, Matrix4 } from "three";

import { TERRAIN_BLOCK_FIELD_COUNT } from "../../report/format";
import type { PartAppearance } from "./part-batch";
import { SURFACE_TYPES } from "./part-material";

const WATER_MATERIAL_ID = 1;
/** Approximate default colors, indexed by the material id in a place file. */
const MATERIAL_COLORS = [
	0x000000, 0x1f6f7d, 0x6a7f3f, 0x3f7f6b, 0x7f663f, 0x8a563e, 0x8f7e5f, 0x8b6d4f, 0x666c6f, 0x65b0ea, 0xc3c7da,
	0x895a47, 0x3a2e24, 0x1e1e25, 0x665c3b, 0xe89c4a, 0x737b6b, 0x847b5a, 0x81c2e0, 0x73844a, 0xc6bdb5, 0xcead94,
	0x94948c,
];

export function decodeTerrainBlocks(blockData: number[]): PartAppearance[] {
	const blocks: PartAppearance[] = [];
	for (let offset = 0; offset < blockData.length; offset += TERRAIN_BLOCK_FIELD_COUNT) {
		const [x, y, z, width, height, depth, material] = blockData.slice(offset, offset + TERRAIN_BLOCK_FIELD_COUNT);
		blocks.push({
			matrix: new Matrix4()
				.makeScale(width, height, depth)
				.setPosition(x + width / 2, y + height / 2, z + depth / 2),
			color: new Color(MATERIAL_COLORS[material] ?? 0x808080),
			opacity: 1,
			surfaceType: material === WATER_MATERIAL_ID ? SURFACE_TYPES.shiny : SURFACE_TYPES.rough,
		});
	}
	return blocks;
}
