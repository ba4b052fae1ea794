// Threads that preserve their error values. Lune's coroutine.resume converts every error to a string with a traceback, so
// these threads catch their own errors and return them.
import { pack, PackedValues, unpackAll, withErrorHandler } from "../host/varargs";
import { captureStack, StackFrame, toEngineError } from "../problems/stack-frames";

/** The error that ended a thread. */
export class ThreadFailure {
	readonly cause: unknown;

	/** `frames` is the script stack at the time of the error. */
	constructor(
		cause: unknown,
		readonly frames: StackFrame[] = captureStack(),
	) {
		this.cause = toEngineError(cause);
	}

	/** Returns the message, prefixed with the script's path and line. */
	formatMessage(): string {
		const message = tostring(this.cause);
		const topFrame = this.frames[0] as StackFrame | undefined;
		const hasPosition = message.find("^[^\n]-:%d+: ")[0] !== undefined;
		return hasPosition || topFrame === undefined ? message : `${topFrame.chunk}:${topFrame.line}: ${message}`;
	}

	/** Returns the result of `formatMessage`, followed by the stack. */
	formatWithStack(): string {
		const stack = this.frames.size() > 1 ? this.frames.map(({ chunk, line }) => `  at ${chunk}:${line}`) : [];
		return [this.formatMessage(), ...stack].join("\n");
	}
}

// Retyped, because roblox-ts truncates the last argument of an engine call to one value.
const resume = coroutine.resume as (thread: thread, values: unknown) => LuaTuple<[boolean, unknown]>;

function toFailure(cause: unknown): ThreadFailure {
	return new ThreadFailure(cause);
}

function asFailure(result: unknown): ThreadFailure | undefined {
	return typeIs(result, "table") && getmetatable(result) === ThreadFailure ? (result as ThreadFailure) : undefined;
}

export function createCatchingThread(body: Callback): thread {
	return coroutine.create(withErrorHandler(body, toFailure));
}

/** Runs `thread` until it yields or ends. Returns its failure, if any. */
export function runThread(thread: thread, values: PackedValues): ThreadFailure | undefined {
	const [succeeded, result] = resume(thread, unpackAll(values));
	return succeeded ? asFailure(result) : new ThreadFailure(result);
}

/** Returns the results of the engine's `coroutine.resume`. After an error, the `failure` field is also set. */
export function resumeForScript(thread: thread, values: PackedValues): PackedValues & { failure?: ThreadFailure } {
	const status = coroutine.status(thread);
	if (status !== "suspended")
		return pack(false, `cannot resume ${status === "dead" ? "dead" : "non-suspended"} coroutine`);
	const results = pack((resume as (thread: thread, values: unknown) => unknown)(thread, unpackAll(values)));
	const failure = asFailure(results[2]);
	return failure === undefined ? results : { ...pack(false, failure.cause), failure };
}
