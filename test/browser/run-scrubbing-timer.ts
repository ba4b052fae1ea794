// Bundles and runs time-scrubbing.ts. Node cannot run the page's code directly, because its imports have no extensions.
import path from "node:path";
import { pathToFileURL } from "node:url";

import { build } from "esbuild";

import { resolveFromRoot } from "../../scripts/lib/paths.ts";

const bundlePath = resolveFromRoot("out/scratch/time-scrubbing.mjs");
await build({
	entryPoints: [path.join(import.meta.dirname, "time-scrubbing.ts")],
	outfile: bundlePath,
	bundle: true,
	platform: "node",
	format: "esm",
});
await import(pathToFileURL(bundlePath).href);
