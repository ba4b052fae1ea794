// Decompresses data without exceeding an expected size. Lune's own decoders have no limit, or panic on a wrong size.
import { process } from "../host/lune";

export const ZSTD_MAGIC = "\x28\xB5\x2F\xFD";
const LZ4_MIN_MATCH_BYTES = 4;

/**
 * Its input and output are sequences of length-prefixed strings. In the input, each follows its maximum decompressed size.
 * Lune cannot close a child's standard input, so the arguments include the input's length.
 */
const NODE_DECOMPRESSOR_SOURCE = `const [, functionName, inputLength] = process.argv;
const input = Buffer.alloc(Number(inputLength));
let receivedLength = 0;
process.stdin.on("data", (chunk) => {
	receivedLength += chunk.copy(input, receivedLength);
	if (receivedLength < input.length) return;
	process.stdin.destroy();
	for (let offset = 0, end; offset < input.length; offset = end) {
		end = offset + 8 + input.readUInt32LE(offset + 4);
		const options = { maxOutputLength: Math.max(1, input.readUInt32LE(offset)) };
		const output = require("node:zlib")[functionName](input.subarray(offset + 8, end), options);
		const length = Buffer.alloc(4);
		length.writeUInt32LE(output.length);
		process.stdout.write(length);
		process.stdout.write(output);
	}
})`;

export interface CompressedData {
	bytes: string;
	maxSize: number;
}

/** Decompresses all `inputs` in one Node process. `functionName` is a function of node:zlib. */
export function decompressWithNode(
	functionName: "gunzipSync" | "zstdDecompressSync",
	inputs: CompressedData[],
): string[] | "too-large" | "corrupt" {
	if (inputs.isEmpty()) return [];
	const input = inputs.map(({ bytes, maxSize }) => string.pack("<I4s4", maxSize, bytes)).join("");
	const args = ["--eval", NODE_DECOMPRESSOR_SOURCE, functionName, tostring(input.size())];
	const child = process.create(process.env.NODE ?? "node", args, { env: { NODE_OPTIONS: "" } });
	child.stdin.write(input);
	const [stdout, stderr] = [child.stdout.readToEnd(), child.stderr.readToEnd()];
	if (child.status().code !== 0)
		return stderr.find("ERR_BUFFER_TOO_LARGE", 1, true)[0] === undefined ? "corrupt" : "too-large";
	const outputs: string[] = [];
	for (let position = 1; position <= stdout.size();)
		[outputs[outputs.size()], position] = string.unpack("<s4", stdout, position) as LuaTuple<[string, number]>;
	return outputs;
}

/** Returns undefined unless `block` is an LZ4 block that decompresses to exactly `size` bytes. */
export function decompressLz4(block: string, size: number): string | undefined {
	const inputSize = block.size();
	// The padding ends a run length, and holds an offset, in a truncated block.
	const input = buffer.create(inputSize + 4);
	buffer.writestring(input, 0, block);
	const output = buffer.create(size);
	let [inputOffset, outputOffset] = [0, 0];
	while (inputOffset < inputSize) {
		const token = buffer.readu8(input, inputOffset++);
		let literalLength = token.idiv(16);
		for (let extraLength = literalLength === 15 ? 255 : 0; extraLength === 255; literalLength += extraLength)
			extraLength = buffer.readu8(input, inputOffset++);
		if (inputOffset + literalLength > inputSize || outputOffset + literalLength > size) return undefined;
		buffer.copy(output, outputOffset, input, inputOffset, literalLength);
		inputOffset += literalLength;
		outputOffset += literalLength;
		if (inputOffset === inputSize) return outputOffset === size ? buffer.tostring(output) : undefined;

		const matchOffset = outputOffset - buffer.readu16(input, inputOffset);
		inputOffset += 2;
		let matchEnd = outputOffset + (token % 16) + LZ4_MIN_MATCH_BYTES;
		for (let extraLength = token % 16 === 15 ? 255 : 0; extraLength === 255; matchEnd += extraLength)
			extraLength = buffer.readu8(input, inputOffset++);
		if (matchOffset < 0 || matchOffset === outputOffset || matchEnd > size) return undefined;
		// A match that overlaps its own output repeats, so each copy doubles the available length.
		while (outputOffset < matchEnd) {
			const length = math.min(outputOffset - matchOffset, matchEnd - outputOffset);
			buffer.copy(output, outputOffset, output, matchOffset, length);
			outputOffset += length;
		}
	}
	return undefined;
}
