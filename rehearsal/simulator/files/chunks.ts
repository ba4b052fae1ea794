// The chunks of a binary place or model file, following the rbx-dom project's specification of the format.
import { decompressLz4, decompressWithNode, ZSTD_MAGIC } from "./decompression";
import { FileBudget, throwCorrupt, throwTruncated } from "./limits";

export const BINARY_MAGIC = "<roblox!\x89\xFF\r\n\x1A\n";

const HEADER_BYTES = 32;
const CHUNK_HEADER_BYTES = 16;
/** There is a chunk for each property of each class, so no real file comes near this. */
const MAX_CHUNK_COUNT = 100_000;

export interface FileChunk {
	name: string;
	bytes: string;
	/** Set if `bytes` is compressed. */
	decompressedSize?: number;
}

export interface FileHeader {
	version: number;
	classCount: number;
	instanceCount: number;
}

/** `contents` must be a file that `splitChunks` accepts. */
export function readFileHeader(contents: string): FileHeader {
	const [version, classCount, instanceCount] = string.unpack(
		"<I2I4I4",
		contents,
		BINARY_MAGIC.size() + 1,
	) as LuaTuple<[number, number, number]>;
	return { version, classCount, instanceCount };
}

/** Returns all chunks except the END chunk, as they are stored. Throws if `contents` is not a complete file. */
export function splitChunks(contents: string): FileChunk[] {
	const chunks: FileChunk[] = [];
	for (let position = HEADER_BYTES + 1; position + CHUNK_HEADER_BYTES - 1 <= contents.size();) {
		const [name, compressedSize, size, reserved] = string.unpack("<c4I4I4I4", contents, position) as LuaTuple<
			[string, number, number, number]
		>;
		if (name.find("^%u%u%u[%u%z]$")[0] === undefined || reserved !== 0)
			throwCorrupt(`the chunk header at byte ${position - 1} is invalid`);
		if (chunks.size() >= MAX_CHUNK_COUNT) throwCorrupt(`it has more than ${MAX_CHUNK_COUNT} chunks`);
		const dataStart = position + CHUNK_HEADER_BYTES;
		position = dataStart + (compressedSize > 0 ? compressedSize : size);
		if (position - 1 > contents.size()) break;
		if (name === "END\0") return chunks;
		chunks.push({
			name,
			bytes: contents.sub(dataStart, position - 1),
			decompressedSize: compressedSize > 0 ? size : undefined,
		});
	}
	return throwTruncated();
}

function isZstdChunk({ bytes, decompressedSize }: FileChunk): boolean {
	return decompressedSize !== undefined && bytes.sub(1, ZSTD_MAGIC.size()) === ZSTD_MAGIC;
}

/** Returns uncompressed chunks. Throws if they exceed `budget`, or one does not have its declared size. */
export function decompressChunks(chunks: FileChunk[], budget: FileBudget): FileChunk[] {
	for (const { bytes, decompressedSize } of chunks) budget.addBytes(decompressedSize ?? bytes.size());
	const zstdOutputs = decompressWithNode(
		"zstdDecompressSync",
		chunks.filter(isZstdChunk).map(({ bytes, decompressedSize }) => ({ bytes, maxSize: decompressedSize! })),
	);
	if (typeIs(zstdOutputs, "string")) throwCorrupt("a Zstandard chunk does not decompress to its declared size");
	let zstdIndex = 0;
	return chunks.map((chunk) => {
		const { name, bytes, decompressedSize } = chunk;
		if (decompressedSize === undefined) return chunk;
		const data = isZstdChunk(chunk) ? zstdOutputs[zstdIndex++] : decompressLz4(bytes, decompressedSize);
		return data?.size() === decompressedSize
			? { name, bytes: data }
			: throwCorrupt(`a chunk of the type ${name} does not decompress to its declared size`);
	});
}

/** The counts in the header are only capacity hints, and are left at 0. */
export function joinChunks(chunks: FileChunk[]): string {
	const segments = [BINARY_MAGIC, "\0".rep(HEADER_BYTES - BINARY_MAGIC.size())];
	for (const { name, bytes, decompressedSize } of [...chunks, { name: "END\0", bytes: "</roblox>" }]) {
		const compressedSize = decompressedSize === undefined ? 0 : bytes.size();
		segments.push(string.pack("<c4I4I4I4", name, compressedSize, decompressedSize ?? bytes.size(), 0), bytes);
	}
	return segments.join("");
}

/** Returns the header of a PROP chunk. */
export function encodePropertyHeader(classId: number, name: string, typeId: number): string {
	return string.pack("<I4s4B", classId, name, typeId);
}
