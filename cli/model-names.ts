// Reads the instance names in a binary model that Rojo built, following the rbx-dom project's specification of the format.

const FILE_MAGIC = "<roblox!";
const FILE_HEADER_BYTES = 32;
const CHUNK_HEADER_BYTES = 16;
/** Larger chunks hold script sources. */
const MAX_NAME_CHUNK_BYTES = 256 * 1024;
/** In a PROP chunk, this follows the class id: the property name with its length, and the type id of a string. */
const NAME_PROPERTY_HEADER = "\x04\0\0\0Name\x01";

/** Decompresses an LZ4 block, for which Node has no decoder. A corrupt block gives arbitrary bytes. */
function decompressBlock(block: Buffer, size: number): Buffer {
	const output = Buffer.alloc(size);
	let [inputOffset, outputOffset] = [0, 0];
	const readRunLength = (initialLength: number): number => {
		let runLength = initialLength;
		for (let extraLength = initialLength === 15 ? 255 : 0; extraLength === 255; runLength += extraLength)
			extraLength = block[inputOffset++] ?? 0;
		return Math.min(runLength, size);
	};
	while (inputOffset < block.length && outputOffset < size) {
		const token = block[inputOffset++];
		for (let count = readRunLength(token >> 4); count > 0; count--) output[outputOffset++] = block[inputOffset++];
		const distance = block[inputOffset++] + 256 * block[inputOffset++];
		for (let count = readRunLength(token % 16) + 4; count > 0; count--, outputOffset++)
			output[outputOffset] = output[outputOffset - distance];
	}
	return output;
}

/** Returns an empty set for a file in any other format. */
export function readInstanceNames(model: Buffer): Set<string> {
	const names = new Set<string>();
	if (model.toString("latin1", 0, FILE_MAGIC.length) !== FILE_MAGIC) return names;
	for (let offset = FILE_HEADER_BYTES; offset + CHUNK_HEADER_BYTES <= model.length;) {
		const [compressedSize, size] = [model.readUInt32LE(offset + 4), model.readUInt32LE(offset + 8)];
		const storedBytes = model.subarray(offset + CHUNK_HEADER_BYTES).subarray(0, compressedSize || size);
		offset += CHUNK_HEADER_BYTES + storedBytes.length;
		if (size > MAX_NAME_CHUNK_BYTES) continue;
		const chunk = compressedSize === 0 ? storedBytes : decompressBlock(storedBytes, size);
		let nameOffset = 4 + NAME_PROPERTY_HEADER.length;
		if (chunk.toString("latin1", 4, nameOffset) !== NAME_PROPERTY_HEADER) continue;
		while (nameOffset + 4 <= chunk.length) {
			const nameEnd = nameOffset + 4 + chunk.readUInt32LE(nameOffset);
			names.add(chunk.toString("utf8", nameOffset + 4, nameEnd));
			nameOffset = nameEnd;
		}
	}
	return names;
}
