import path from "node:path";

/** Returns the Lune arguments that run a compiled module. `module` is its path under `root`, without the extension. */
export function getLuneArguments(root: string, module: string, args: string[]): string[] {
	return ["run", path.join(root, "rehearsal", "boot.luau"), root, module, ...args];
}
