// Placeholders for the documented globals and library members that the simulator lacks. Using one is
// reported as an unsupported feature, and not as an error in the place.
import { throwNotSimulated } from "../host/errors";
import { engineReference } from "../instances/engine-reference";
import { BUILTINS, Globals } from "./compile";

/** These are defined for each script, or are nil in a game. */
const SCRIPT_GLOBALS = ["script", "require", "plugin", "_G", "shared"];

function createPlaceholder(name: string): Callback {
	return () => throwNotSimulated(name);
}

/** Adds the placeholders to one world's `globals`, and returns them. */
export function addUnsupportedGlobals(globals: Globals): Globals {
	for (const name of engineReference.globals)
		if ((globals[name] ?? BUILTINS[name]) === undefined && !SCRIPT_GLOBALS.includes(name))
			globals[name] = createPlaceholder(`${name}()`);
	for (const [name, memberNames] of engineReference.libraries) {
		const library = (globals[name] ?? BUILTINS[name] ?? {}) as Globals;
		const missingNames = memberNames.filter((memberName) => rawget(library, memberName) === undefined);
		// A complete built-in library stays a global, whose calls Luau compiles to fast paths.
		if (missingNames.isEmpty()) continue;
		const copy = { ...library };
		for (const memberName of missingNames) copy[memberName] = createPlaceholder(`${name}.${memberName}`);
		globals[name] = table.freeze(copy);
	}
	return globals;
}
