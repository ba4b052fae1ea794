import path from "node:path";

export const ROOT = path.resolve(import.meta.dirname, "..", "..");

/** Resolves a path that is relative to the checkout. */
export function resolveFromRoot(...parts: string[]): string {
	return path.join(ROOT, ...parts);
}
