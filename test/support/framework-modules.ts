// Gives specs the internal modules of the built framework.
import { TestPlace } from "./probe";

/** Opens a place whose probes have `import("async/future")`, which returns that module of the built model. */
export function openWithInternalModules(): TestPlace {
	const prelude = `local function import(path)
		local root = game.ReplicatedStorage.Showrunner
		return require(root.include.RuntimeLib).import(root, root.framework, table.unpack(string.split(path, "/")))
	end`;
	return new TestPlace({ models: ["build/Showrunner.rbxm"], prelude: prelude.gsub("%s+", " ")[0] });
}
