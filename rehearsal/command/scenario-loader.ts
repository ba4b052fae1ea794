// Loads a scenario and the modules that it requires with the same globals. Lune's own `require` would not pass them on.
import { DATATYPE_GLOBALS } from "../simulator/datatypes";
import { fs, luau } from "../simulator/host/lune";
import { compileScenario } from "../simulator/runtime/compile";

const MODULE_SUFFIXES = [".luau", ".lua", "/init.luau", "/init.lua"];

/** Returns a canonical path, so that a module is loaded once regardless of the path by which it is required. */
function normalizePath(path: string): string {
	const segments: string[] = [];
	for (const segment of path.gsub("\\", "/")[0].split("/")) {
		if (segment === "..") segments.pop();
		else if (segment !== ".") segments.push(segment);
	}
	return segments.join("/");
}

/** Returns a module path, which has no extension and is the directory for an init file. Undefined if `name` is not relative. */
function resolveModulePath(name: unknown, requiringModule: string): string | undefined {
	if (!typeIs(name, "string")) return undefined;
	if (name.sub(1, 6) === "@self/") return normalizePath(`${requiringModule}/${name.sub(7)}`);
	return name.find("^%.%.?/")[0] === undefined ? undefined : normalizePath(`${requiringModule}/../${name}`);
}

/** Runs the scenario file, and returns its result. */
export function loadScenario(path: string, printLine: Callback): unknown {
	const moduleCache = new Map<string, { result: unknown } | "loading">();

	function runModule(file: string, module: string): unknown {
		const chunkName = `@${module}`;
		// Handles @lune/*, aliases and missing modules. Lune resolves paths relative to the calling chunk's name.
		const luneRequire = luau.load("return (require(...))", { debugName: chunkName });
		const requireRelative = (name: unknown): unknown => {
			const modulePath = resolveModulePath(name, module);
			const suffix = MODULE_SUFFIXES.find(
				(candidate) => modulePath !== undefined && isFile(modulePath + candidate),
			);
			return suffix === undefined ? luneRequire(name) : loadModule(modulePath! + suffix, modulePath!);
		};
		const globals = { ...DATATYPE_GLOBALS, _G, warn, print: printLine, require: requireRelative };
		return compileScenario(fs.readFile(file), chunkName, globals)();
	}

	function loadModule(file: string, module: string): unknown {
		const cachedModule = moduleCache.get(module);
		if (cachedModule === "loading") error(`${file} requires itself, through the modules that it requires.`, 3);
		if (cachedModule !== undefined) return cachedModule.result;
		moduleCache.set(module, "loading");
		const [succeeded, result] = pcall(runModule, file, module);
		if (succeeded) moduleCache.set(module, { result });
		else moduleCache.delete(module);
		return succeeded ? result : error(result, 0);
	}

	return runModule(path, path.gsub("%.luau?$", "")[0]);
}

/** `fs.isFile` throws if a parent component of the path is a file. */
function isFile(path: string): boolean {
	return pcall(fs.isFile, path)[1] === true;
}
