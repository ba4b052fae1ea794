// Extracts script stack frames from a thread or from an error message.

/** The simulator's own frames have the path of their compiled file as their chunk name. */
export const SIMULATOR_CHUNK_PATTERN = "^out/lune/";
const SIMULATOR_CHUNK_PREFIX = "out/lune/";
/** The chunk name of a C function. */
export const C_SOURCE = "[C]";
const MAX_FRAME_COUNT = 30;

export interface StackFrame {
	/** The script's full name at the time that it started. */
	chunk: string;
	line: number;
}

export function isScriptChunk(chunk: string): boolean {
	return chunk !== C_SOURCE && chunk.sub(1, SIMULATOR_CHUNK_PREFIX.size()) !== SIMULATOR_CHUNK_PREFIX;
}

/** Luau prefixes a runtime error inside the simulator with its position. The engine's errors have none. */
export function removeSimulatorPositions(cause: unknown): unknown {
	if (!typeIs(cause, "string") || cause.find(SIMULATOR_CHUNK_PREFIX, 1, true)[0] === undefined) return cause;
	return cause.gsub("out/lune/[%w/.-]+:%d+: ", "")[0];
}

/** Also names an instance in Luau's type errors as the engine does. Luau knows the proxies only as userdata. */
export function toEngineError(cause: unknown): unknown {
	const message = removeSimulatorPositions(cause);
	if (!typeIs(message, "string") || message.find("userdata", 1, true)[0] === undefined) return message;
	return message
		.gsub("attempt to [^\n]*", (description) => description.gsub("userdata", "Instance")[0])[0]
		.gsub("got userdata%)", "got Instance)")[0];
}

/** Returns the script frames of `thread`, innermost first. Recursive frames appear once. */
export function captureStack(thread = coroutine.running()): StackFrame[] {
	const frames: StackFrame[] = [];
	for (let level = 0; frames.size() < MAX_FRAME_COUNT; level++) {
		const [chunk, line] = debug.info(thread, level, "sl") as LuaTuple<[string?, number?]>;
		if (chunk === undefined) break;
		if (!isScriptChunk(chunk)) continue;
		if (!frames.some((frame) => frame.chunk === chunk && frame.line === line)) frames.push({ chunk, line: line! });
	}
	return frames;
}

/** Returns the number of script frames above the innermost pcall or xpcall of a script, or nil if there is none. */
export function countFramesAboveCatch(): number | undefined {
	let frameCount = 0;
	let distanceFromCatch = math.huge;
	for (let level = 1; ; level++) {
		const [chunk, name] = debug.info(level, "sn") as LuaTuple<[string?, string?]>;
		if (chunk === undefined) return undefined;
		distanceFromCatch = chunk === C_SOURCE && (name === "pcall" || name === "xpcall") ? 0 : distanceFromCatch + 1;
		if (!isScriptChunk(chunk)) continue;
		// A script calls these functions through one wrapper: see runtime/script-stack.ts.
		if (distanceFromCatch <= 2) return frameCount;
		frameCount++;
	}
}

/** Returns the longest suffix of `text` that is a script's chunk name. */
function findChunkSuffix(text: string, isChunk: (name: string) => boolean): string | undefined {
	for (const [startPosition] of ` ${text}`.gmatch("()[%s(\"']")) {
		if (isChunk(text.sub(startPosition as number))) return text.sub(startPosition as number);
	}
	return undefined;
}

/**
 * Splits an error string into its message and the frames in its positions and traceback. For a rethrown error, the origin
 * is only in the string, not on the stack.
 */
export function parseError(
	text: string,
	isChunk: (name: string) => boolean,
): { message: string; frames: StackFrame[] } {
	const frames: StackFrame[] = [];
	const traceback: StackFrame[] = [];
	const messageLines: string[] = [];
	for (const textLine of text.split("\n")) {
		const [name, lineNumber, tail] = textLine.match("^%s*(.-):(%d+)(.*)$") as LuaTuple<[string?, string?, string?]>;
		if (
			name !== undefined &&
			!messageLines.isEmpty() &&
			(tail === "" || tail!.find("^ function ")[0] !== undefined)
		) {
			if (isChunk(name)) traceback.push({ chunk: name, line: tonumber(lineNumber)! });
			if (isChunk(name) || name.find(SIMULATOR_CHUNK_PATTERN)[0] !== undefined) continue;
		}
		const withoutSimulatorPositions = removeSimulatorPositions(textLine) as string;
		const [withoutPositions] = withoutSimulatorPositions.gsub("(.-):(%d+): ", (prefix: string, line?: string) => {
			const chunk = findChunkSuffix(prefix, isChunk);
			if (chunk === undefined) return undefined;
			frames.unshift({ chunk, line: tonumber(line)! });
			return prefix.sub(1, -chunk.size() - 1);
		});
		messageLines.push(withoutPositions);
	}
	return { message: messageLines.join("\n").gsub("%s+$", "")[0], frames: [...frames, ...traceback] };
}
