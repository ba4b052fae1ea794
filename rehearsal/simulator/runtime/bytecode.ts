// Scans Luau bytecode for assignments to globals.

const SUPPORTED_BYTECODE_VERSION = 6;
const SUPPORTED_TYPES_VERSION = 3;
const SET_GLOBAL_OPCODE = 8;
/** Opcodes that are followed by an auxiliary word. */
const TWO_WORD_OPCODES = new Set([
	7, 8, 12, 15, 16, 20, 27, 28, 29, 30, 31, 32, 53, 55, 58, 60, 66, 74, 75, 77, 78, 79, 80,
]);
const CONSTANT_TAGS = { string: 3, shape: 5, closure: 6 };
const FIXED_CONSTANT_BYTES = new Map([
	[0, 0],
	[1, 1],
	[2, 8],
	[4, 4],
	[7, 16],
]);

/** `bytecode` must be compiled without debug information. Returns true for an unknown bytecode format. */
export function assignsGlobals(bytecode: string): boolean {
	const bytes = buffer.fromstring(bytecode);
	let offset = 0;
	const readByte = (): number => buffer.readu8(bytes, offset++);
	const skipBytes = (count: number): void => {
		offset += count;
	};
	const readVarint = (): number => {
		const lowByte = readByte();
		return lowByte < 128 ? lowByte : lowByte - 128 + 128 * readVarint();
	};
	const skipVarints = (count: number): void => {
		for (const _ of $range(1, count)) readVarint();
	};

	if (readByte() !== SUPPORTED_BYTECODE_VERSION || readByte() !== SUPPORTED_TYPES_VERSION) return true;
	for (const _ of $range(1, readVarint())) skipBytes(readVarint());
	while (readByte() !== 0) readVarint();

	for (const _ of $range(1, readVarint())) {
		// Skips the function's header and its type information.
		skipBytes(5);
		skipBytes(readVarint());
		const wordCount = readVarint();
		const codeEnd = offset + wordCount * 4;
		while (offset < codeEnd) {
			const opcode = buffer.readu8(bytes, offset);
			if (opcode === SET_GLOBAL_OPCODE) return true;
			skipBytes(TWO_WORD_OPCODES.has(opcode) ? 8 : 4);
		}
		for (const _ of $range(1, readVarint())) {
			const constantTag = readByte();
			if (constantTag === CONSTANT_TAGS.string || constantTag === CONSTANT_TAGS.closure) readVarint();
			else if (constantTag === CONSTANT_TAGS.shape) skipVarints(readVarint());
			else if (FIXED_CONSTANT_BYTES.has(constantTag)) skipBytes(FIXED_CONSTANT_BYTES.get(constantTag)!);
			else return true;
		}
		// Skips the child functions, the line and the name, and two debug information flags.
		skipVarints(readVarint());
		skipVarints(2);
		skipBytes(2);
	}
	return false;
}
