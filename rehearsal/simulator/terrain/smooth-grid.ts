// Decodes the SmoothGrid property, in which a place file stores terrain. Roblox does not document the format; this follows
// the rbx-dom project's description.
import { throwError } from "../host/errors";
import { Cell, CELLS_PER_CHUNK, CHUNK_SIDE_CELLS, encodeCell, FULL_OCCUPANCY, Voxels } from "./voxels";

const HEADER = "\x01\x05";
const OCCUPANCY_FLAG = 64;
const COUNT_FLAG = 128;

/** Each chunk takes 64 KB, and a few hundred bytes of a file can describe one. */
const MAX_CHUNK_COUNT = 10_000;
const LIMIT_MESSAGE = `terrain with more than ${MAX_CHUNK_COUNT} chunks`;

const resultByGrid = new Map<string, Voxels | string>();

function decodeGrid(grid: string): Voxels {
	const voxels = new Voxels();
	if (grid === "") return voxels;
	if (grid.sub(1, 2) !== HEADER) throwError("The terrain is saved in an unknown format.");
	const bytes = buffer.fromstring(grid);
	let offset = HEADER.size();
	const readByte = (): number => buffer.readu8(bytes, offset++);

	let origin: Cell = [0, 0, 0];
	for (let chunkCount = 1; offset < grid.size(); chunkCount++) {
		if (chunkCount > MAX_CHUNK_COUNT) throwError(LIMIT_MESSAGE);
		// The offset from the previous chunk: three big-endian 32-bit integers with interleaved bytes.
		const chunkDelta = [0, 0, 0];
		for (const index of $range(0, 11)) chunkDelta[index % 3] = chunkDelta[index % 3] * 256 + readByte();
		origin = origin.map(
			(start, axis) =>
				start +
				(chunkDelta[axis] >= 2 ** 31 ? chunkDelta[axis] - 2 ** 32 : chunkDelta[axis]) * CHUNK_SIDE_CELLS,
		) as Cell;

		const cells = buffer.create(CELLS_PER_CHUNK * 2);
		for (let filledCount = 0; filledCount < CELLS_PER_CHUNK;) {
			const flags = readByte();
			const value = encodeCell(
				flags % OCCUPANCY_FLAG,
				bit32.btest(flags, OCCUPANCY_FLAG) ? readByte() : FULL_OCCUPANCY,
			);
			const repeatCount = bit32.btest(flags, COUNT_FLAG) ? readByte() : 0;
			// A count of 0 is followed by the water occupancy of a shoreline cell, which is skipped.
			if (bit32.btest(flags, COUNT_FLAG) && repeatCount === 0) readByte();
			if (value !== 0)
				for (const index of $range(filledCount, filledCount + repeatCount))
					buffer.writeu16(cells, index * 2, value);
			filledCount += repeatCount + 1;
		}
		voxels.setChunk(origin, cells);
	}
	return voxels;
}

/** Returns the voxels of a saved grid, or the name of the unsupported feature. The result is cached, so clone it before modifying it. */
export function readSmoothGrid(grid: string): Voxels | string {
	if (!resultByGrid.has(grid)) {
		const [isDecoded, result] = pcall(decodeGrid, grid);
		resultByGrid.set(
			grid,
			isDecoded || result === LIMIT_MESSAGE ? (result as Voxels | string) : "terrain saved in this format",
		);
	}
	return resultByGrid.get(grid)!;
}
