// Bundles the HTML report into one file, with a placeholder for a rehearsal's data.
import { createHash } from "node:crypto";
import fs from "node:fs";

import { build } from "esbuild";

import { resolveFromRoot } from "./paths.ts";
import type { BuildStep } from "./build-graph.ts";

const SOURCE_DIRECTORY = "rehearsal/page";

async function bundleEntry(entry: string): Promise<string> {
	const { outputFiles } = await build({
		entryPoints: [resolveFromRoot(SOURCE_DIRECTORY, entry)],
		bundle: true,
		minify: true,
		write: false,
		target: ["chrome111", "firefox115", "safari16.4"],
	});
	return outputFiles[0].text;
}

async function writePage(): Promise<void> {
	const [code, style] = await Promise.all([bundleEntry("main.ts"), bundleEntry("styles/page.css")]);
	const licence = fs.readFileSync(resolveFromRoot("node_modules/three/LICENSE"), "utf8");
	const script = `${code}/* This page holds three.js.\n\n${licence.replaceAll("\r", "")}*/`;
	// The Content Security Policy holds this hash, so a browser runs no other script.
	const hash = createHash("sha256").update(script).digest("base64");
	const page = fs
		.readFileSync(resolveFromRoot(SOURCE_DIRECTORY, "page.html"), "utf8")
		.replace("SCRIPT_HASH", `sha256-${hash}`)
		.replace("<!--style-->", () => `<style>${style}</style>`)
		.replace("<!--script-->", () => `<script>${script}</script>`);
	fs.writeFileSync(resolveFromRoot(reportPage.output), page);
}

export const reportPage: BuildStep = {
	output: "out/page/page.html",
	inputs: [SOURCE_DIRECTORY, "rehearsal/report/format.ts", "rehearsal/inspection/finding.ts"],
	run: writePage,
};
