/** The options of `showrunner rehearse`. cli/rehearse-options.ts defines and validates them, and passes them as JSON. */
export interface RehearseOptions {
	/** The path of the place or the scenario. */
	file: string;
	/** The output path of the HTML report. */
	report?: string;
	strict: boolean;
	json: boolean;
	seed?: number;
	harsh: boolean;
	switches: Record<string, string>;
	assetFilesById: Record<string, string>;
	/** The output path of the SVG timeline. */
	timeline?: string;
	quiet: boolean;
	sceneNames: string[];
	serverCount?: number;
	playersPerServer?: number;
	lengthSeconds?: number;
	scriptTimeoutSeconds?: number;
	placeId?: number;
	gameId?: number;
	creatorId?: number;
	/** The path of a Luau file that configures each universe. */
	setupFile?: string;
	allowsUnchecked: boolean;
	/** The flags on the command line that are invalid for a scenario. */
	placeOnlyFlags: string[];
}
