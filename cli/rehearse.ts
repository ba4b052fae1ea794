// The Node half of `showrunner rehearse`. It starts rehearsal/rehearse.ts on Lune, which writes only to pipes and to a temporary
// directory. This half alone writes to the terminal and to the user's files.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";

import { findBinary } from "./binaries.ts";
import { type CleanupScope, runWithCleanup } from "./cleanup.ts";
import { getLuneArguments } from "./lune.ts";
import { type RehearsalOutput, validateFiles } from "./rehearse-files.ts";
import { parseRehearseOptions, type RehearseOptions } from "./rehearse-options.ts";
import { escapeLine, escapeText, relayText, writeText } from "./terminal.ts";

/** The `format` field of the --json output. */
const JSON_FORMAT_VERSION = 1;

export interface RehearsalDirectories {
	/** Contains the compiled rehearsal: a checkout, or the extracted archive. */
	rootDirectory: string;
	/** The directory in which the user ran the command. Paths in the options are relative to it. */
	userDirectory: string;
	/** The working directory of the Lune process. */
	workingDirectory: string;
}

/** The result file, which rehearsal/rehearse.ts declares too. */
interface CommandResult {
	exitCode: number;
	/** Messages for standard error. */
	failures: string[];
	/** The --json output, without `format`. It has `error` if the rehearsal could not run. */
	json: { ok: boolean; status?: string; error?: string };
	/** Whether the report and the timeline are complete in their temporary paths. */
	hasOutputs: boolean;
	isPlace?: boolean;
}

function formatJson(fields: CommandResult["json"]): string {
	return `${JSON.stringify({ format: JSON_FORMAT_VERSION, ...fields })}\n`;
}

function createErrorResult(message: string, exitCode = 1): CommandResult {
	return { exitCode, failures: [message], json: { ok: exitCode === 0, error: message }, hasOutputs: false };
}

/** Parses `args`. If they are invalid and include --json, it prints the error as JSON before it throws. */
export function readRehearseOptions(args: string[]): RehearseOptions {
	try {
		return parseRehearseOptions(args);
	} catch (cause) {
		if (args.includes("--json"))
			process.stdout.write(escapeText(formatJson(createErrorResult((cause as Error).message).json)));
		throw cause;
	}
}

/** Runs Lune until it exits or `scope` is interrupted. `options` has the temporary paths of the outputs. */
async function runSimulator(
	{ rootDirectory, userDirectory, workingDirectory }: RehearsalDirectories,
	options: RehearseOptions,
	resultPath: string,
	scope: CleanupScope,
): Promise<CommandResult> {
	const args = [userDirectory, JSON.stringify(options), resultPath];
	const child = spawn(findBinary("lune"), getLuneArguments(rootDirectory, "rehearsal/rehearse", args), {
		cwd: workingDirectory,
		// The simulator runs NODE to decompress files. Lune's color codes would be escaped like a place's.
		env: { ...process.env, NODE: process.execPath, CLICOLOR_FORCE: "0" },
		stdio: ["inherit", "pipe", "pipe"],
	});
	scope.trackProcess(child);
	// With --json, standard output is reserved for the result.
	const relays = Promise.all([
		relayText(child.stdout, options.json ? process.stderr : process.stdout, scope.signal),
		relayText(child.stderr, process.stderr, scope.signal),
	]);
	await Promise.all([once(child, "exit", { signal: scope.signal }), relays]);
	scope.signal.throwIfAborted();
	if (child.signalCode === null && fs.existsSync(resultPath))
		return JSON.parse(fs.readFileSync(resultPath, "utf8")) as CommandResult;
	// A scenario can call process.exit.
	return child.exitCode === null
		? createErrorResult(`The simulator was terminated by ${child.signalCode}. It may have run out of memory.`)
		: createErrorResult(`The simulator exited with ${child.exitCode} before the rehearsal ended.`, child.exitCode);
}

/** Replaces no file unless all of them could be written. */
function publishOutputs(outputs: RehearsalOutput[], stagingDirectory: string, scope: CleanupScope): void {
	const commits = outputs.map(({ option, file }) =>
		file.stage(fs.readFileSync(path.join(stagingDirectory, option)), scope),
	);
	for (const commit of commits) commit();
}

/** Rehearses a place or a scenario on Lune. Resolves with the exit code. */
export function runRehearsal(directories: RehearsalDirectories, options: RehearseOptions): Promise<number> {
	return runWithCleanup(async (scope) => {
		let pendingOutputs: RehearsalOutput[] = [];
		let result: CommandResult | undefined;
		const stdoutLines: string[] = [];
		try {
			pendingOutputs = validateFiles(options, directories.userDirectory);
			const stagingDirectory = scope.createTemporaryDirectory();
			const stagedOptions = { ...options };
			for (const { option } of pendingOutputs) stagedOptions[option] = path.join(stagingDirectory, option);
			result = await runSimulator(directories, stagedOptions, path.join(stagingDirectory, "result"), scope);
			if (result.hasOutputs) {
				publishOutputs(pendingOutputs, stagingDirectory, scope);
				const report = pendingOutputs.find(({ option }) => option === "report");
				if (report && result.isPlace) stdoutLines.push(`${escapeLine(`The report: ${report.file.path}`)}\n`);
				pendingOutputs = [];
			}
		} catch (cause) {
			const errorResult = createErrorResult(scope.signal.aborted ? "" : (cause as Error).message);
			// If only the outputs failed, the findings are still valid.
			result = result && {
				...result,
				exitCode: 1,
				failures: [...result.failures, ...errorResult.failures],
				json: { ...result.json, ok: false, status: "failed" },
			};
			result ??= errorResult;
		}
		const staleWarnings = pendingOutputs
			.filter(({ hasEarlierOutput }) => hasEarlierOutput)
			.map(({ file }) => escapeLine(`${file.path} was not updated: it is from an earlier run.`));
		const stderrLines = [...(scope.signal.aborted ? [] : result.failures), ...staleWarnings];
		await writeText(process.stderr, stderrLines.map((line) => `${line}\n`).join(""), scope.signal);
		if (!scope.signal.aborted)
			await writeText(
				process.stdout,
				options.json ? formatJson(result.json) : stdoutLines.join(""),
				scope.signal,
			);
		return result.exitCode;
	});
}
