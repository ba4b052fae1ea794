// Validates the input and output files of `showrunner rehearse`, before the run starts.
import fs from "node:fs";
import path from "node:path";

import { describeFileType, OutputFile, type OutputFormat } from "./output-file.ts";
import type { RehearseOptions } from "./rehearse-options.ts";
import { escapeLine } from "./terminal.ts";

export type OutputOption = "report" | "timeline";

/** It must equal the limit in rehearsal/simulator/files/limits.ts. Lune cannot get a file's size without reading it. */
const MAX_INPUT_MEGABYTES = 512;
/** No output gets one of these extensions, because `--report Place.rbxl` is a mistake even if the file does not exist. */
const SOURCE_EXTENSION_PATTERN = /\.(?:(?<script>luau?)|rbx[lm]x?)$/i;

function defineTextFormat(noun: string, prefix: string, markers: string[]): OutputFormat {
	return {
		noun,
		isOwnOutput: (contents) =>
			contents.toString("utf8", 0, prefix.length) === prefix &&
			markers.every((marker) => contents.includes(marker)),
	};
}

/** The markers occur in the output of every release. A new design must keep them, or add its own. */
const OUTPUT_FORMATS: Record<OutputOption, OutputFormat> = {
	report: defineTextFormat("report", "<!doctype html>", [
		"<title>Rehearsal</title>",
		'<script id="report" type="application/json">',
	]),
	timeline: defineTextFormat("timeline", "<svg ", [
		">Simulated. Minutes and seconds since the rehearsal began.</text>",
	]),
};

/** Returns undefined for a path that cannot be resolved. The code that opens it reports why. */
function findStats(filePath: string): fs.Stats | undefined {
	return fs.existsSync(filePath) ? fs.statSync(filePath) : undefined;
}

/** Throws if reading the file could block or exhaust memory. */
function validateInput(filePath: string): void {
	const stats = findStats(filePath);
	if (stats === undefined || stats.isDirectory()) return;
	if (!stats.isFile()) throw new Error(escapeLine(`${filePath} is ${describeFileType(stats)}, expected a file.`));
	if (stats.size > MAX_INPUT_MEGABYTES * 2 ** 20)
		throw new Error(escapeLine(`${filePath} is larger than ${MAX_INPUT_MEGABYTES} MB, the simulator's limit.`));
}

function isSameFile(firstPath: string, secondPath: string): boolean {
	if (!fs.existsSync(firstPath) || !fs.existsSync(secondPath)) return false;
	const [first, second] = [firstPath, secondPath].map((filePath) => fs.statSync(filePath, { bigint: true }));
	return first.dev === second.dev && first.ino === second.ino;
}

export interface RehearsalOutput {
	option: OutputOption;
	file: OutputFile;
	hasEarlierOutput: boolean;
}

/** Returns the outputs that `options` request. Throws if an input or an output is invalid. */
export function validateFiles(options: RehearseOptions, userDirectory: string): RehearsalOutput[] {
	const inputPaths = [options.file, options.setupFile ?? [], Object.values(options.assetFilesById)]
		.flat()
		.map((inputPath) => path.resolve(userDirectory, inputPath));
	inputPaths.forEach(validateInput);

	const outputs: RehearsalOutput[] = [];
	for (const option of ["report", "timeline"] as const) {
		const requestedPath = options[option];
		if (requestedPath === undefined) continue;
		const file = new OutputFile(`--${option}`, path.resolve(userDirectory, requestedPath), OUTPUT_FORMATS[option]);
		if (inputPaths.some((inputPath) => isSameFile(inputPath, file.path)))
			file.throwError("it is an input of the rehearsal");
		const sourceExtension = SOURCE_EXTENSION_PATTERN.exec(file.path);
		if (sourceExtension !== null)
			file.throwError(`it has the name of ${sourceExtension.groups!.script ? "a script" : "a place or a model"}`);
		if (["/", path.sep].includes(requestedPath.at(-1)!)) file.throwError("it ends with a directory separator");
		const hasEarlierOutput = file.validate();
		for (const output of outputs) file.assertDistinctFrom(output.file);
		outputs.push({ option, file, hasEarlierOutput });
	}
	return outputs;
}
