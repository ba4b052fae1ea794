// `showrunner rehearse PLACE.rbxl`
import { inspectPlace, shouldRecordPlayer } from "../inspection";
import type { RehearseOptions } from "./options";
import { OutputFiles, registerAssetFiles } from "./output-files";
import { RehearsalResult, formatTitle } from "./result";
import { createProgressLogger } from "./progress";
import { runSetupFile } from "./scenario";
import { formatInspection } from "./terminal-output";

const PROGRESS_INTERVAL_SECONDS = 5;

export function rehearsePlace(options: RehearseOptions, userDirectory: string): RehearsalResult {
	const { file, seed = 1, harsh, switches, serverCount, playersPerServer, lengthSeconds, sceneNames } = options;
	const outputFiles = new OutputFiles(options);
	const inspection = inspectPlace({
		file,
		placeId: options.placeId,
		seed,
		harsh,
		switches,
		serverCount,
		playersPerServer,
		lengthSeconds,
		sceneNames,
		searchDirectories: [userDirectory],
		onUniverse: (universe, isFirst) => {
			registerAssetFiles(universe, options);
			if (options.scriptTimeoutSeconds !== undefined) universe.setScriptTimeout(options.scriptTimeoutSeconds);
			if (options.setupFile !== undefined) runSetupFile(universe, options.setupFile);
			universe.setExperience({ gameId: options.gameId, creatorId: options.creatorId });
			if (isFirst) outputFiles.attachRecorders(universe, shouldRecordPlayer);
		},
		onProgress: options.quiet ? undefined : createProgressLogger(PROGRESS_INTERVAL_SECONDS),
	});
	const title = formatTitle(file, seed);
	if (!options.json) print(formatInspection(title, inspection));
	const outputError = outputFiles.writeFiles(title, inspection);
	// An error that occurs only with adverse switches may never occur on Roblox, so it fails only a run with --harsh.
	const hasErrors = inspection.findings.some(
		({ kind, isHarshOnly }) => kind === "error" && (harsh || isHarshOnly !== true),
	);
	return { ...inspection, seed, hasFailed: hasErrors, failures: [], outputError };
}
