// Regenerates the files that derive from the public API: its snapshot, the API manifest, the model's Luau types and the
// reference pages. With --check it only reports differences.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

import { format, resolveConfig } from "prettier";

import { generateLuauEntry } from "./api/luau-entry.ts";
import { generateManifest } from "./api/manifest.ts";
import { readPublicApi } from "./api/public-api.ts";
import { generateReference } from "./api/reference.ts";
import { generateSnapshot } from "./api/snapshot.ts";
import { resolveFromRoot, ROOT } from "./lib/paths.ts";
import { runMain } from "../cli/process.ts";

const ENTRY_FILE = resolveFromRoot("framework", "model", "entry.luau");
const MANIFEST_FILE = resolveFromRoot("framework", "src", "api-manifest.ts");
const REFERENCE_DIRECTORY = resolveFromRoot("docs", "reference", "api");

/** StyLua may break a long union differently on a second pass, so it runs until the output is stable. */
function formatLuau(source: string, remainingPassCount = 5): string {
	const stylua = resolveFromRoot("node_modules", "@johnnymorganz", "stylua-bin", "run.js");
	const { status, stdout, stderr } = spawnSync(process.execPath, [stylua, "-"], {
		cwd: ROOT,
		input: source,
		encoding: "utf8",
	});
	if (status !== 0) throw new Error(`The generated Luau types do not parse:\n${stderr}`);
	return stdout === source || remainingPassCount === 1 ? stdout : formatLuau(stdout, remainingPassCount - 1);
}

async function formatFile(file: string, source: string): Promise<string> {
	return format(source, { ...(await resolveConfig(file)), filepath: file });
}

runMain(async () => {
	const args = process.argv.slice(2);
	const snapshotFile =
		args.find((arg) => !arg.startsWith("--")) ?? resolveFromRoot("test", "compatibility", "api.txt");
	const api = readPublicApi();
	const lines = generateSnapshot(api);

	const removedLines = fs
		.readFileSync(snapshotFile, "utf8")
		.split("\n")
		.filter((line) => line !== "" && !lines.includes(line));
	const files = [
		[snapshotFile, `${lines.join("\n")}\n`],
		[ENTRY_FILE, formatLuau(generateLuauEntry(api))],
		[MANIFEST_FILE, await formatFile(MANIFEST_FILE, generateManifest(api))],
	];
	for (const [name, markdown] of generateReference(api)) {
		const file = path.join(REFERENCE_DIRECTORY, name);
		files.push([file, await formatFile(file, markdown)]);
	}
	const hint =
		"Games depend on these. Restore them or, if every call that worked still works, delete these lines from";
	const errorMessages =
		removedLines.length > 0
			? [`Removed from the public API:\n  ${removedLines.join("\n  ")}\n${hint} ${snapshotFile}.`]
			: [];
	if (args.includes("--check")) {
		const omitRemovedLines = (text: string): string =>
			removedLines.reduce((rest, line) => rest.replace(`${line}\n`, ""), text);
		for (const [file, contents] of files) {
			if (contents !== omitRemovedLines(fs.readFileSync(file, "utf8")))
				errorMessages.push(`${file} is out of date. Run \`npm run api\`, and commit what it writes.`);
		}
	} else if (errorMessages.length === 0) {
		for (const [file, contents] of files) fs.writeFileSync(file, contents);
	}
	if (errorMessages.length > 0) throw new Error(errorMessages.join("\n"));
	return 0;
});
