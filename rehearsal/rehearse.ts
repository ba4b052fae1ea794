// The Lune half of `showrunner rehearse` and `npm run rehearse`. Its arguments are the user's directory, the options as JSON,
// and the path of the result file. cli/rehearse.ts escapes what it prints, and prints the result.
import type { RehearseOptions } from "./command/options";
import { isCausedByPlace } from "./command/result";
import { rehearsePlace } from "./command/place";
import { rehearseScenario } from "./command/scenario";
import { markContinuationLines } from "./command/terminal-output";
import { SAFE_JSON_FORMAT } from "./report/safe-json";
import { decodeJson, encodeJson } from "./simulator/host/json";
import { fs, host, process } from "./simulator/host/lune";
import { isAbsolutePath } from "./simulator/host/paths";
import { isValidUtf8 } from "./simulator/host/text";

/** The result file, which cli/rehearse.ts declares too. */
interface CommandResult {
	exitCode: number;
	failures: string[];
	json: object;
	hasOutputs: boolean;
	isPlace?: boolean;
}

/** Lune's npm launcher treats the exit code 2 as success. */
const EXIT_CODES = { passed: 0, failed: 1, "not-checked": 3 };

const [userDirectory, encodedOptions, resultPath] = host.args;
const options = decodeJson(encodedOptions) as RehearseOptions;

/** A scenario may have any file name, so a file with an unknown extension is classified by its contents. */
function isScenario(file: string): boolean {
	const lowercasePath = file.lower();
	if (lowercasePath.find("%.luau?$")[0] !== undefined) return true;
	if (lowercasePath.find("%.rbx[lm]x?$")[0] !== undefined) return false;
	const absolutePath = isAbsolutePath(file) ? file : `${userDirectory}/${file}`;
	const [isReadable, contents] = pcall(fs.readFile, absolutePath);
	return (
		isReadable &&
		contents.find("^%s*<")[0] === undefined &&
		isValidUtf8(contents) &&
		contents.find("return", 1, true)[0] !== undefined
	);
}

function runRehearsal(): CommandResult {
	const { file, strict } = options;
	const isPlace = !isScenario(file);
	const rehearseFile = isPlace ? rehearsePlace : rehearseScenario;
	const { hasFailed, failures, outputError, seed, findings, notes, scenes } = rehearseFile(options, userDirectory);
	const isChecked = !findings.some(({ stopsStartup }) => stopsStartup === true);
	const isFailure = hasFailed || outputError !== undefined || (strict && findings.some(isCausedByPlace));
	const status = isFailure ? "failed" : isChecked ? "passed" : "not-checked";
	const exitCode = status === "not-checked" && options.allowsUnchecked ? 0 : EXIT_CODES[status];
	return {
		exitCode,
		failures: outputError === undefined ? failures : [...failures, outputError],
		json: { ok: exitCode === 0, status, isChecked, file, seed, findings, notes, scenes },
		hasOutputs: outputError === undefined,
		isPlace,
	};
}

function createErrorResult(message: string): CommandResult {
	const failures = [markContinuationLines(message)];
	return { exitCode: EXIT_CODES.failed, failures, json: { ok: false, error: message }, hasOutputs: false };
}

const [hasCompleted, resultOrError] = pcall(runRehearsal);
const result = hasCompleted ? resultOrError : createErrorResult(tostring(resultOrError));
fs.writeFile(resultPath, encodeJson(result, SAFE_JSON_FORMAT));
// A scenario may have left threads of @lune/task running.
process.exit(0);
