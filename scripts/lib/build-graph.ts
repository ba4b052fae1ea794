// Runs build steps concurrently, in dependency order, and skips each step whose inputs are unchanged.
import { hash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

import { resolveFromRoot } from "./paths.ts";

export interface BuildStep {
	/** The file or directory that the step writes, relative to the checkout. */
	output: string;
	/** Files and directories, relative to the checkout. */
	inputs: string[];
	dependencies?: BuildStep[];
	run: () => Promise<void>;
}

const COMMON_INPUTS = ["package-lock.json", "tsconfig.json", "scripts/lib"];

const fingerprints = new Map<BuildStep, Promise<string>>();
const inputHashes = new Map<string, string>();

/** Hashes relative paths and contents only, so that a copied or moved checkout has the same hash. */
function hashInput(relativePath: string): string {
	return inputHashes.getOrInsertComputed(relativePath, () => {
		const absolutePath = resolveFromRoot(relativePath);
		if (!fs.statSync(absolutePath).isDirectory()) return hash("sha256", fs.readFileSync(absolutePath));
		const names = fs.readdirSync(absolutePath).sort();
		return hash("sha256", names.map((name) => `${name} ${hashInput(`${relativePath}/${name}`)}`).join("\n"));
	});
}

/** Resolves with the step's fingerprint, which covers its inputs and those of its dependencies. */
async function runIfStale(step: BuildStep): Promise<string> {
	const dependencyFingerprints = await Promise.all((step.dependencies ?? []).map(runOnce));
	const hashes = [...COMMON_INPUTS, ...step.inputs].map(hashInput);
	const fingerprint = hash("sha256", [...dependencyFingerprints, ...hashes].join("\n"));

	const stampFile = resolveFromRoot("out", "stamps", step.output.replaceAll("/", "-"));
	const isCurrent = fs.existsSync(stampFile) && fs.readFileSync(stampFile, "utf8") === fingerprint;
	if (isCurrent && fs.existsSync(resolveFromRoot(step.output))) return fingerprint;

	fs.rmSync(stampFile, { force: true });
	for (const file of [stampFile, resolveFromRoot(step.output)]) fs.mkdirSync(path.dirname(file), { recursive: true });
	await step.run();
	fs.writeFileSync(stampFile, fingerprint);
	return fingerprint;
}

function runOnce(step: BuildStep): Promise<string> {
	return fingerprints.getOrInsertComputed(step, runIfStale);
}

/** Brings the outputs of `steps` up to date. */
export async function build(steps: BuildStep[]): Promise<void> {
	await Promise.all(steps.map(runOnce));
}
