// Compiles a script's source to a function that has the engine's globals.
// Luau runs several times slower with a custom environment, so most scripts get the globals as locals, declared in a prefix on
// their first line. Only a script that assigns a global or uses getfenv or setfenv gets a custom environment.
import { throwError, getFirstLine } from "../host/errors";
import { luau } from "../host/lune";
import { stepMeter } from "../host/step-meter";
import { assignsGlobals } from "./bytecode";
import { instrumentLoops } from "./loop-instrumentation";
import { createWatchdogCheck } from "./watchdog";

export type Globals = Record<string, unknown>;
type ScriptFactory = (chunkName: string, globals: Globals, scriptInstance: Instance | undefined) => Callback;

const BUILTIN_NAMES = `assert bit32 buffer coroutine debug error gcinfo getfenv getmetatable ipairs math newproxy next os pairs pcall
	print rawequal rawget rawlen rawset require select setfenv setmetatable string table tonumber tostring unpack utf8 vector xpcall`;

/** Luau's built-in globals. */
export const BUILTINS = luau.load(`return { ${BUILTIN_NAMES.gsub("%w+", "%0 = %0,")[0]} }`, {
	debugName: "builtins",
})() as Globals;

/** Directives such as --!nocheck can precede the header. */
const COMPILER_HEADER_PATTERN = "^[-!%w \n]-%-%- Compiled with roblox%-ts";
const factoryBySource = new Map<string, ScriptFactory>();

function tryCompile(source: string, debugLevel: number): string | undefined {
	const [succeeded, bytecode] = pcall(luau.compile, source, { optimizationLevel: 1, debugLevel });
	return succeeded ? bytecode : undefined;
}

function wrapSource(source: string, locals = ""): string {
	return `local __steps, __checkWatchdog, __globals, __script = ...; ${locals}return function(...) ${source}\nend`;
}

/** Includes the names that `globals` inherits through its metatable. */
function getGlobalNames(globals: Globals): string[] {
	const inherited = (getmetatable(globals) as { __index: Globals } | undefined)?.__index;
	const names = inherited === undefined ? [] : getGlobalNames(inherited);
	for (const [name] of pairs(globals)) names.push(name);
	return names;
}

function compileWithLocals(source: string, globals: Globals, isFromTypeScript: boolean): ScriptFactory | undefined {
	if (source.find("etfenv", 1, true)[0] !== undefined) return undefined;
	const locals = getGlobalNames(globals).filter((name) => source.find(name, 1, true)[0] !== undefined);
	const wrapped = wrapSource(
		source,
		`local script = __script; ${locals.map((name) => `local ${name} = __globals.${name}; `).join("")}`,
	);
	// TypeScript declares every variable, so its output needs no bytecode scan.
	if (!isFromTypeScript) {
		const strippedBytecode = tryCompile(wrapped, 0);
		if (strippedBytecode === undefined || assignsGlobals(strippedBytecode)) return undefined;
	}
	const bytecode = tryCompile(wrapped, 1);
	if (bytecode === undefined) return undefined;
	const checkWatchdog = createWatchdogCheck();
	const chunkByName = new Map<string, Callback>();
	return (chunkName, scriptGlobals, scriptInstance) => {
		if (!chunkByName.has(chunkName)) chunkByName.set(chunkName, luau.load(bytecode, { debugName: chunkName }));
		return chunkByName.get(chunkName)!(stepMeter, checkWatchdog, scriptGlobals, scriptInstance) as Callback;
	};
}

function compileWithEnvironment(source: string): ScriptFactory | undefined {
	const bytecode = tryCompile(wrapSource(source), 1);
	if (bytecode === undefined) return undefined;
	const checkWatchdog = createWatchdogCheck();
	return (chunkName, globals, scriptInstance) => {
		const environment = setmetatable(
			{ script: scriptInstance },
			{ __index: (_, key) => globals[key as string] ?? BUILTINS[key as string] },
		);
		const chunk = luau.load(bytecode, { debugName: chunkName });
		return ((BUILTINS.setfenv as Callback)(chunk, environment) as Callback)(stepMeter, checkWatchdog) as Callback;
	};
}

/** Removes `const` and `f<<T>>()`, which the engine's Luau has and Lune's older Luau lacks. */
function downgradeSyntax(source: string): string {
	return `\n${source}`.gsub("(\n%s*)const(%s+[%a_])", "%1local%2")[0].gsub("<%b<>>(%s*[({\"'])", "%1")[0].sub(2);
}

function createScriptFactory(source: string, chunkName: string, globals: Globals, hasTimeout: boolean): ScriptFactory {
	// Editors on Windows add a byte-order mark, which Luau does not parse.
	const text = source.sub(1, 3) === "\xEF\xBB\xBF" ? source.sub(4) : source;
	const isFromTypeScript = text.find(COMPILER_HEADER_PATTERN)[0] !== undefined;
	const instrumented = hasTimeout ? instrumentLoops(text, isFromTypeScript) : text;
	const factory =
		compileWithLocals(instrumented, globals, isFromTypeScript) ??
		compileWithEnvironment(instrumented) ??
		compileWithEnvironment(text);
	if (factory !== undefined) return factory;
	const downgraded = downgradeSyntax(text);
	if (downgraded !== text && tryCompile(downgraded, 0) !== undefined)
		return createScriptFactory(downgraded, chunkName, globals, hasTimeout);
	// Luau's parser stops at a NUL, so its own error would be misleading or absent.
	const [nulPosition] = text.find("\0", 1, true);
	if (nulPosition !== undefined) {
		const line = text.sub(1, nulPosition).split("\n").size();
		throwError(
			`${chunkName.sub(2)}:${line}: The source contains a NUL byte. Remove it, or save the file as UTF-8.`,
		);
	}
	const [, syntaxError] = pcall(luau.load, text, { debugName: chunkName });
	return throwError(getFirstLine(syntaxError).gsub("^syntax error: ", "")[0]);
}

/** Compiles without a script timeout. `chunkName` is in Luau's format. Throws on a syntax error. */
export function compileScenario(source: string, chunkName: string, globals: Globals): Callback {
	return createScriptFactory(source, chunkName, globals, false)(chunkName, globals, undefined);
}

/** Compiles with the script timeout. Each distinct `source` is compiled once for all worlds. */
export function compileScript(source: string, chunkName: string, globals: Globals, scriptInstance: Instance): Callback {
	if (!factoryBySource.has(source))
		factoryBySource.set(source, createScriptFactory(source, chunkName, globals, true));
	return factoryBySource.get(source)!(chunkName, globals, scriptInstance);
}
