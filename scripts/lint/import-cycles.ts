// ESLint rule: no file imports itself through other files, whether statically, dynamically or for a type.
import fs from "node:fs";
import path from "node:path";

import ts from "typescript";

import { defineImportRule, resolveImport } from "./imports.ts";

const importCache = new Map<string, { mtimeMs: number; targets: string[] }>();

function getImportedFiles(file: string): string[] {
	const { mtimeMs } = fs.statSync(file);
	const cached = importCache.get(file);
	if (cached?.mtimeMs === mtimeMs) return cached.targets;
	const { importedFiles } = ts.preProcessFile(fs.readFileSync(file, "utf8"));
	const targets = importedFiles.flatMap(({ fileName }) => resolveImport(file, fileName) ?? []);
	importCache.set(file, { mtimeMs, targets });
	return targets;
}

/** Returns the shortest chain of imports from `start` to `end`, by breadth-first search. */
function findImportChain(start: string, end: string): string[] | undefined {
	const chains = new Map([[start, [start]]]);
	for (const [file, chain] of chains) {
		if (file === end) return chain;
		for (const next of getImportedFiles(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
	}
	return undefined;
}

export default defineImportRule((file, { specifier, report }) => {
	const target = resolveImport(file, specifier);
	const chain = target === undefined ? undefined : findImportChain(target, file);
	if (chain === undefined) return;
	const names = [file, ...chain].map((member) => path.relative(path.dirname(file), member));
	report(`Import cycle: ${names.join(" -> ")}. Move what they share into a file of its own.`);
});
