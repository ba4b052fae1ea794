// The simulator traverses instances and tables recursively, and so does Lune's XML parser, on a stack of 2 MB.
import { throwNotSimulated } from "./errors";

export const MAX_NESTING_DEPTH = 1000;

/** Throws if a script nests instances or tables deeper than the limit. Roblox documents no limit, so it is not the place's error. */
export function checkNestingDepth(depth: number, kind: "instances" | "tables"): void {
	if (depth > MAX_NESTING_DEPTH) throwNotSimulated(`${kind} nested more than ${MAX_NESTING_DEPTH} levels deep`);
}
