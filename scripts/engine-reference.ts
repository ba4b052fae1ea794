// Regenerates the engine reference, and the property table of plots, from a checkout of Roblox/creator-docs.
import fs from "node:fs";
import path from "node:path";

import { format, resolveConfig } from "prettier";

import { runMain } from "../cli/process.ts";
import { readCreatorDocs } from "./engine/creator-docs.ts";
import { PLOT_PROPERTIES_FILE, renderPlotProperties } from "./engine/plot-properties.ts";
import { REFERENCE_FILE } from "./engine/reference.ts";
import { resolveFromRoot } from "./lib/paths.ts";

async function writeFormatted(file: string, text: string): Promise<void> {
	const filepath = resolveFromRoot(file);
	fs.writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
}

runMain(async () => {
	const [checkoutDirectory] = process.argv.slice(2);
	if (checkoutDirectory === undefined) throw new Error("Expected the path of a checkout of Roblox/creator-docs.");
	const reference = readCreatorDocs(path.resolve(process.env.INIT_CWD ?? ".", checkoutDirectory));
	await writeFormatted(REFERENCE_FILE, JSON.stringify(reference));
	await writeFormatted(PLOT_PROPERTIES_FILE, renderPlotProperties(reference));
	console.log(`Wrote ${Object.keys(reference.classes).length} classes to ${REFERENCE_FILE}`);
	return 0;
});
