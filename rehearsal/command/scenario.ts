// `showrunner rehearse SCENARIO.luau`
import { FindingCollector } from "../inspection/finding-collector";
import { ProblemMonitor } from "../inspection/problem-monitor";
import { formatSwitches } from "../simulator/api/switches";
import { Universe } from "../simulator/api/universe";
import { throwError } from "../simulator/host/errors";
import { stdio } from "../simulator/host/lune";
import { withPackedArgs } from "../simulator/host/varargs";
import { SIMULATOR_CHUNK_PATTERN } from "../simulator/problems/stack-frames";
import type { RehearseOptions } from "./options";
import { OutputFiles, registerAssetFiles } from "./output-files";
import { loadScenario } from "./scenario-loader";
import { isCausedByPlace, RehearsalResult, formatTitle } from "./result";
import { createProgressLogger } from "./progress";
import { formatFindings, markContinuationLines } from "./terminal-output";

const MAX_PRINTED_LINE_COUNT = 20;
/** In wall-clock time. A scenario prints its own output, so progress only shows that it is still running. */
const PROGRESS_INTERVAL_SECONDS = 15;

interface ScenarioError {
	message: string;
	/** The scenario's stack frames, without the simulator's, each on a new line. */
	traceback: string;
}

function captureScenarioError(cause: unknown): ScenarioError {
	const frames = debug
		.traceback()
		.split("\n")
		.filter(
			(frame) =>
				frame.find(":%d+")[0] !== undefined &&
				frame.find(SIMULATOR_CHUNK_PATTERN)[0] === undefined &&
				frame.find("rehearsal[/\\]boot:")[0] === undefined,
		);
	return { message: tostring(cause), traceback: frames.map((frame) => `\n  at ${frame}`).join("") };
}

function truncateLines(lines: string[], pluralNoun: string): string[] {
	const printedLines = lines.filter((_, index) => index < MAX_PRINTED_LINE_COUNT);
	if (lines.size() > MAX_PRINTED_LINE_COUNT)
		printedLines.push(`...and ${lines.size() - MAX_PRINTED_LINE_COUNT} more ${pluralNoun}.`);
	return printedLines;
}

/** Replaces `print` in a --setup file, so that standard output has only the findings. */
const printToStderr = withPackedArgs((values) => {
	const formattedValues: string[] = [];
	for (const index of $range(1, values.n)) formattedValues.push(tostring(values[index]));
	stdio.ewrite(`${formattedValues.join(" ")}\n`);
});

function startProgressTimer({ context }: Universe): void {
	const logProgress = createProgressLogger(PROGRESS_INTERVAL_SECONDS);
	const onTimer = (): void => {
		logProgress(`${math.floor(context.time)} simulated seconds`);
		context.timers.add(context.time + 1, onTimer);
	};
	context.timers.add(1, onTimer);
}

/** Returns the error that the scenario threw, if any. */
function runScenario(universe: Universe, file: string, path: string, printLine: Callback): ScenarioError | undefined {
	const [succeeded, scenarioError] = xpcall(() => {
		const scenario = loadScenario(path, printLine);
		if (!typeIs(scenario, "function")) throwError(`${file} must return a function that takes the universe.`);
		scenario(universe);
	}, captureScenarioError);
	return succeeded ? undefined : (scenarioError as ScenarioError);
}

/** Runs the function of a --setup file. It has the form of a scenario, but only configures the universe. */
export function runSetupFile(universe: Universe, file: string): void {
	const setupError = runScenario(universe, file, universe.findFile(file), printToStderr);
	if (setupError !== undefined) throwError(`--setup failed: ${setupError.message}${setupError.traceback}`);
	if (!universe.servers.isEmpty() || universe.context.time > 0)
		throwError(`--setup: ${file} must not start a server or advance the clock. Use universe:onServerStarted.`);
}

export function rehearseScenario(options: RehearseOptions, userDirectory: string): RehearsalResult {
	const { file, seed, harsh, switches, quiet, json, placeOnlyFlags } = options;
	if (!placeOnlyFlags.isEmpty())
		throwError(`${placeOnlyFlags[0]} is only valid for a place. A scenario starts its own servers and players.`);
	const printPlaceText = (text: string): void => print(markContinuationLines(text));
	const searchDirectories = [userDirectory];
	const universe = new Universe({
		seed,
		harsh,
		switches,
		searchDirectories,
		onPrint: quiet ? undefined : printPlaceText,
	});
	const path = universe.findFile(file);
	searchDirectories.push(path.match("^(.*)[/\\]")[0] as string);
	const outputFiles = new OutputFiles(options);
	const problemMonitor =
		json || options.strict || options.report !== undefined ? new ProblemMonitor(universe) : undefined;
	outputFiles.attachRecorders(universe);
	registerAssetFiles(universe, options);
	const switchesSummary = `Harsh switches of seed ${universe.seed}: ${formatSwitches(universe.getSwitches())}`;
	if (harsh && !quiet) print(switchesSummary);
	if (!quiet) startProgressTimer(universe);

	const scenarioError = runScenario(universe, file, path, print);
	const collector = new FindingCollector();
	if (scenarioError !== undefined)
		collector.add("scenario", {
			kind: "error",
			text: scenarioError.message + scenarioError.traceback,
			count: 1,
			time: universe.context.time,
		});
	// A scenario that expects errors or warnings clears the corresponding array.
	problemMonitor?.reportFindings(
		{
			locateInScene: () => ({}),
			isArtifact: (_, isWait) => (isWait ? universe.warnings : universe.errors).isEmpty(),
		},
		collector,
	);
	const inspection = { findings: collector.getSorted(), notes: collector.notes, scenes: [] };
	// The outputs are also written after a failure, when they are most useful.
	const outputError = outputFiles.writeFiles(formatTitle(file, universe.seed), inspection);

	const failures = universe.errors.map((message) => markContinuationLines(tostring(message)));
	if (scenarioError !== undefined)
		failures.unshift(markContinuationLines(scenarioError.message) + scenarioError.traceback);
	if (!quiet) for (const line of truncateLines(universe.falls, "falls")) printPlaceText(line);
	if (harsh && quiet && !failures.isEmpty()) print(switchesSummary);
	if (options.strict && !json)
		for (const section of formatFindings(
			inspection.findings.filter((finding) => isCausedByPlace(finding) && finding.kind !== "error"),
		))
			print(section);
	return {
		...inspection,
		seed: universe.seed,
		hasFailed: !failures.isEmpty(),
		failures: truncateLines(failures, "errors"),
		outputError,
	};
}
