// Finds and resolves the imports of a source file, for the architecture rules.
import fs from "node:fs";
import path from "node:path";

import type { Rule } from "eslint";

export interface ImportSite {
	specifier: string;
	/** "static" runs the module with its importer, "dynamic" runs it later, and "type" never runs it. */
	kind: "static" | "dynamic" | "type";
	report: (message: string) => void;
}

interface ImportNode {
	type: string;
	source?: (Rule.Node & { value?: unknown }) | null;
	importKind?: string;
	exportKind?: string;
}

const EXTENSIONS = ["", ".ts", ".tsx", ".d.ts", "/index.ts", "/index.tsx"];

/** Returns the file that a relative `specifier` names, or undefined for a package or a missing file. */
export function resolveImport(importer: string, specifier: string): string | undefined {
	if (!specifier.startsWith(".")) return undefined;
	const basePath = path.resolve(path.dirname(importer), specifier);
	return EXTENSIONS.map((extension) => path.normalize(basePath + extension)).find((file) =>
		fs.statSync(file, { throwIfNoEntry: false })?.isFile(),
	);
}

/** Defines a rule that calls `check` for each import, re-export, dynamic import and import type of a file. */
export function defineImportRule(check: (file: string, site: ImportSite) => void): Rule.RuleModule {
	return {
		meta: { type: "problem", schema: [] },
		create(context): Rule.RuleListener {
			const visit = (node: unknown): void => {
				const { type, source, importKind, exportKind } = node as ImportNode;
				if (typeof source?.value !== "string") return;
				const isType = type === "TSImportType" || (importKind ?? exportKind) === "type";
				check(context.filename, {
					specifier: source.value,
					kind: isType ? "type" : type === "ImportExpression" ? "dynamic" : "static",
					report: (message) => context.report({ node: source, message }),
				});
			};
			return {
				"ImportDeclaration, ImportExpression, TSImportType, ExportAllDeclaration, ExportNamedDeclaration":
					visit,
			};
		},
	};
}
