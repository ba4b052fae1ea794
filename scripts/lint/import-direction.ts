// ESLint rule: imports follow the diagram in docs/reference/architecture.md.
import path from "node:path";

import { ROOT } from "../lib/paths.ts";
import { defineImportRule, type ImportSite } from "./imports.ts";

interface ModuleLocation {
	/** The path from the repository's root, with forward slashes and without an extension or a final `/index`. */
	modulePath: string;
	/** The first directory of the path. */
	part: string;
	/** Within framework/src. */
	layer?: string;
	feature?: string;
	side?: string;
}

const PACKAGE_NAME = "@rbxts/showrunner";

/** The layers of framework/src, lowest first. Each may import those before it. */
const LAYERS = [
	"api-manifest",
	"core",
	"async",
	"cloud",
	"net",
	"media",
	"ui",
	"scene",
	"timeline",
	"features",
	"compat",
	"start",
	"index",
];

/** The other features that each feature may import. */
const FEATURE_DEPENDENCIES: Record<string, string[] | undefined> = {
	characters: ["sequencer", "teleports"],
	matchmaking: ["messaging", "parties", "ratings", "teams", "teleports"],
	pads: ["parties", "teleports"],
	parties: ["teleports"],
	places: ["teleports"],
	show: ["messaging", "sequencer"],
	teams: ["parties", "ratings"],
};

/** Features with no client code, whose public API is server code too. */
const SERVER_ONLY_FEATURES = ["messaging", "teleports", "teams"];

/** What each part may import from other parts, as path prefixes. */
const PART_DEPENDENCIES: Record<string, string[] | undefined> = {
	plugin: [...LAYERS.slice(1, LAYERS.indexOf("features")), "features/sequencer/cues"].map(
		(directory) => `framework/src/${directory}`,
	),
	rehearsal: ["core", "timeline/layer", "timeline/merge", "timeline/types"].map((name) => `framework/src/${name}`),
	cli: ["package.json"],
	scripts: ["cli", "package.json"],
	test: ["framework", "plugin", "rehearsal", "scripts", "cli", "demo-place"],
};

function locateModule(file: string): ModuleLocation {
	const modulePath = path
		.relative(ROOT, file)
		.replaceAll(path.sep, "/")
		.replace(/\.tsx?$/, "")
		.replace(/\/index$/, "");
	const [part, sourceDirectory, layer = "index", ...segments] = modulePath.split("/");
	if (part !== "framework" || sourceDirectory !== "src") return { modulePath, part };
	const feature = layer === "features" ? segments[0] : undefined;
	const isServerOnly =
		feature !== undefined && (SERVER_ONLY_FEATURES.includes(feature) || segments[1] === "internal");
	const side = isServerOnly ? "server" : segments.find((segment) => segment === "server" || segment === "client");
	return { modulePath, part, layer, feature, side };
}

function checkParts(from: ModuleLocation, to: ModuleLocation): string | undefined {
	const prefixes = PART_DEPENDENCIES[from.part] ?? [];
	if (prefixes.some((prefix) => `${to.modulePath}/`.startsWith(`${prefix}/`))) return undefined;
	return `${from.part}/ may not import ${to.modulePath}. It may import: ${prefixes.join(", ") || "only packages"}.`;
}

function checkLayers({ layer: fromLayer }: ModuleLocation, { layer: toLayer }: ModuleLocation): string | undefined {
	if (fromLayer === undefined || toLayer === undefined) return undefined;
	const unlisted = [fromLayer, toLayer].find((layer) => !LAYERS.includes(layer));
	if (unlisted !== undefined) return `Add "${unlisted}" to LAYERS, in scripts/lint/import-direction.ts.`;
	if (toLayer === "compat" && fromLayer !== "compat" && fromLayer !== "index")
		return "Only index.ts may import compat/.";
	if (LAYERS.indexOf(toLayer) <= LAYERS.indexOf(fromLayer)) return undefined;
	return `${fromLayer} may not import ${toLayer}, which is a higher layer. Move the shared code to a lower one.`;
}

/** The entry modules, index.ts and start.ts, load the parts of every feature. */
function checkFeatures(from: ModuleLocation, to: ModuleLocation): string | undefined {
	if (to.feature === undefined || to.feature === from.feature) return undefined;
	if (from.feature === undefined && from.layer !== "compat") return undefined;
	if (from.feature !== undefined && FEATURE_DEPENDENCIES[from.feature]?.includes(to.feature) !== true)
		return `The feature ${from.feature} may not depend on ${to.feature}.`;
	const directory = `framework/src/features/${to.feature}`;
	if (to.modulePath === directory || to.modulePath === `${directory}/internal`) return undefined;
	return `Import only index.ts or internal.ts from the feature ${to.feature}.`;
}

/** compat/ is exempt, because each module that it replaces was one module for both sides. */
function checkSides(from: ModuleLocation, to: ModuleLocation, kind: ImportSite["kind"]): string | undefined {
	if (kind !== "static" || from.layer === undefined || from.layer === "compat") return undefined;
	if (to.side === undefined || to.side === from.side) return undefined;
	return `This would run ${to.side} code on the other side. Import only its types, or load it with lazyImport().`;
}

function resolveTarget(file: string, specifier: string): string | undefined {
	if (specifier === PACKAGE_NAME) return path.join(ROOT, "framework", "src");
	if (specifier.startsWith(".")) return path.resolve(path.dirname(file), specifier);
	// The tsconfig's baseUrl also allows paths from the root.
	return /^(framework|plugin|demo-place|rehearsal|test)\//.test(specifier) ? path.join(ROOT, specifier) : undefined;
}

export default defineImportRule((file, { specifier, kind, report }) => {
	const [from, target] = [locateModule(file), resolveTarget(file, specifier)];
	if (target === undefined || (specifier === PACKAGE_NAME && from.part === "demo-place")) return;
	const to = locateModule(target);
	const message =
		from.part === to.part
			? (checkLayers(from, to) ?? checkFeatures(from, to) ?? checkSides(from, to, kind))
			: checkParts(from, to);
	if (message !== undefined) report(message);
});
