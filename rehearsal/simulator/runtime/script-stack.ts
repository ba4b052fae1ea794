// The globals through which a script can observe its call stack. The simulator is written in Luau, so its own frames are on
// that stack, where the engine has one C function or nothing.
import { throwError } from "../host/errors";
import {
	createMappingPcall,
	createMappingXpcall,
	pack,
	PackedValues,
	unpackAll,
	withPackedArgs,
} from "../host/varargs";
import { C_SOURCE, isScriptChunk, removeSimulatorPositions, toEngineError } from "../problems/stack-frames";
import { BUILTINS, Globals } from "./compile";
import { LIBRARY_GLOBALS } from "./libraries";

interface VisibleFrame {
	source: string;
	line: number;
	name: string;
	callee: Callback;
}

type FrameInfo = LuaTuple<[string | undefined, number, string, Callback]>;

/** The name of the function in host/varargs.luau that calls an xpcall handler. The engine has no frame there. */
const HANDLER_ADAPTER_NAME = "callErrorHandler";

const createNativeFrame = (callee: Callback, name = ""): VisibleFrame => ({ source: C_SOURCE, line: -1, name, callee });

/**
 * Returns the frames of `thread` up to `maxLevel`, indexed by level. Consecutive frames outside scripts become one C function,
 * except below the outermost script, where they are omitted. Level 0 is the function that the script called.
 */
function getVisibleFrames(thread: thread, maxLevel = math.huge): VisibleFrame[] {
	const frames: VisibleFrame[] = [];
	let nativeFrame: VisibleFrame | undefined;
	for (let level = 0; frames.size() <= maxLevel; level++) {
		const [source, line, name, callee] = debug.info(thread, level, "slnf") as unknown as FrameInfo;
		if (source === undefined) break;
		if (isScriptChunk(source)) {
			if (nativeFrame !== undefined) frames.push(nativeFrame);
			frames.push({ source, line, name, callee });
			nativeFrame = undefined;
		} else if (name !== HANDLER_ADAPTER_NAME) {
			nativeFrame = createNativeFrame(callee, source === C_SOURCE ? name : nativeFrame?.name);
		}
	}
	return frames;
}

/** Splits off the optional thread argument, and returns the index of the next argument. */
function getThreadArgument(args: PackedValues): LuaTuple<[thread, number]> {
	const firstArgument = args[1];
	if (typeIs(firstArgument, "thread")) return $tuple(firstArgument, 2);
	return $tuple(coroutine.running(), 1);
}

function formatTraceback(args: PackedValues): string {
	const [thread, index] = getThreadArgument(args);
	const [message, firstLevel = thread === coroutine.running() ? 1 : 0] = [args[index], args[index + 1]];
	if (message !== undefined && !typeIs(message, "string") && !typeIs(message, "number"))
		throwError(`invalid argument #${index} to 'traceback' (string expected, got ${type(message)})`);
	if (!typeIs(firstLevel, "number"))
		throwError(`invalid argument #${index + 1} to 'traceback' (number expected, got ${type(firstLevel)})`);
	if (firstLevel < 0) throwError(`invalid argument #${index + 1} to 'traceback' (level can't be negative)`);
	let traceback = message === undefined ? "" : `${message}\n`;
	getVisibleFrames(thread).forEach(({ source, line, name }, level) => {
		if (level >= firstLevel && source !== C_SOURCE)
			traceback += `${source}:${line}${name === "" ? "" : ` function ${name}`}\n`;
	});
	return traceback;
}

function getFrameFields({ source, line, name, callee }: VisibleFrame, options: string): unknown {
	const results = pack();
	const append = (value: unknown): unknown => (results[++results.n] = value);
	for (const [option] of options.gmatch(".")) {
		if (option === "a") {
			const [parameterCount, isVariadic] = debug.info(callee, "a");
			append(source === C_SOURCE ? 0 : parameterCount);
			append(source === C_SOURCE || isVariadic);
		} else {
			append(option === "s" ? source : option === "l" ? line : option === "n" ? name : callee);
		}
	}
	return unpackAll(results);
}

function getDebugInfo(args: PackedValues): unknown {
	// The built-in function validates the arguments.
	const [isValid, validationError] = pcall(() => (debug.info as (values: unknown) => unknown)(unpackAll(args)));
	if (!isValid) throwError(removeSimulatorPositions(validationError) as string);
	const [thread, index] = getThreadArgument(args);
	const [target, options] = [args[index], args[index + 1] as string];
	if (typeIs(target, "function")) {
		const [source, line, name = ""] = debug.info(target, "sln");
		const frame = isScriptChunk(source) ? { source, line, name, callee: target } : createNativeFrame(target, name);
		return getFrameFields(frame, options);
	}
	const level = math.floor(tonumber(target)!);
	const frame = getVisibleFrames(thread, level)[level] as VisibleFrame | undefined;
	if (frame === undefined) return unpackAll(pack());
	return getFrameFields(frame, options);
}

function throwAtLevel(cause: unknown, requestedLevel: unknown = 1): never {
	const level = math.floor(tonumber(requestedLevel) ?? 0);
	if (level <= 0 || !(typeIs(cause, "string") || typeIs(cause, "number"))) error(cause, 0);
	const frame = getVisibleFrames(coroutine.running(), level)[level] as VisibleFrame | undefined;
	error(frame === undefined || frame.source === C_SOURCE ? `${cause}` : `${frame.source}:${frame.line}: ${cause}`, 0);
}

type Environment = Record<string, unknown>;
const getRawEnvironment = BUILTINS.getfenv as (callee: Callback) => Environment;

/** Returns the script function that the argument of getfenv or setfenv refers to, or nil for a C function. */
function findTargetFunction(target: unknown, functionName: string): Callback | undefined {
	if (typeIs(target, "function")) return isScriptChunk(debug.info(target, "s")[0]) ? target : undefined;
	const frames = getVisibleFrames(coroutine.running());
	const level =
		tonumber(target) ??
		throwError(`invalid argument #1 to '${functionName}' (number expected, got ${type(target)})`);
	if (level < 0) throwError(`invalid argument #1 to '${functionName}' (level must be non-negative)`);
	// Level 0 is the script that started the thread.
	const frame = frames[level === 0 ? frames.size() - 1 : level] as VisibleFrame | undefined;
	if (frame === undefined) throwError(`invalid argument #1 to '${functionName}' (invalid level)`);
	return frame.source === C_SOURCE ? undefined : frame.callee;
}

/** Only a script that mentions getfenv or assigns a global has an environment: see compile.ts. Others get a substitute. */
function getEnvironment(target: unknown = 1): Environment {
	const callee = findTargetFunction(target, "getfenv");
	if (callee !== undefined && hasOwnEnvironment(getRawEnvironment(callee))) return getRawEnvironment(callee);
	const callerEnvironment = getVisibleFrames(coroutine.running())
		.mapFiltered(({ source, callee: caller }) => (source === C_SOURCE ? undefined : getRawEnvironment(caller)))
		.find(hasOwnEnvironment);
	let scriptInstance = callee && (callerEnvironment?.game as Instance | undefined);
	if (callee !== undefined)
		for (const name of debug.info(callee, "s")[0].split(".")) scriptInstance = scriptInstance?.FindFirstChild(name);
	return setmetatable<Environment>({ script: scriptInstance }, { __index: callerEnvironment as never });
}

/** Returns false for Lune's globals, which give access to the host. */
function hasOwnEnvironment(environment: Environment): boolean {
	return environment.require !== BUILTINS.require;
}

function setEnvironment(target: unknown, environment: unknown): unknown {
	const callee = findTargetFunction(target, "setfenv");
	return (BUILTINS.setfenv as Callback)(
		callee ?? throwError("'setfenv' cannot change environment of given object"),
		environment,
	);
}

const protectedCall = createMappingPcall(toEngineError);

export const STACK_GLOBALS: Globals = {
	error: throwAtLevel,
	getfenv: getEnvironment,
	setfenv: setEnvironment,
	pcall: protectedCall,
	ypcall: protectedCall,
	xpcall: createMappingXpcall(toEngineError),
	debug: table.freeze({
		...(LIBRARY_GLOBALS.debug as object),
		info: withPackedArgs(getDebugInfo),
		traceback: withPackedArgs(formatTraceback),
	}),
};
