// The options of `showrunner rehearse`. The parser and the help text are both derived from `OPTIONS`.
import { parseArgs } from "node:util";

import { escapeLine } from "./terminal.ts";

/** The validated arguments. They are passed to Lune as JSON, where rehearsal/command/options.ts declares the same fields. */
export interface RehearseOptions {
	file: string;
	report?: string;
	strict: boolean;
	json: boolean;
	seed?: number;
	harsh: boolean;
	switches: Record<string, string>;
	assetFilesById: Record<string, string>;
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

interface ValueType {
	/** Follows the flag in the help text. */
	placeholder: string;
	/** Describes the valid values in an error message. */
	expected: string;
	isValid?: (text: string) => boolean;
}

interface OptionDefinition {
	description: string;
	/** Undefined for a boolean flag. */
	valueType?: ValueType;
	isPlaceOnly?: boolean;
}

const USAGE = "Usage: showrunner rehearse PLACE.rbxl [options], or SCENARIO.luau. See showrunner --help.";
const MAX_SERVER_COUNT = 20;
const MAX_PLAYERS_PER_SERVER = 100;
const MAX_DURATION_SECONDS = 86_400;
const HELP_COLUMN_WIDTH = 22;

function defineNumberType(placeholder: string, expected: string, isInRange: (value: number) => boolean): ValueType {
	return { placeholder, expected, isValid: (text) => text.trim() !== "" && isInRange(Number(text)) };
}

function defineCountType(maxCount: number): ValueType {
	const isInRange = (value: number): boolean => Number.isInteger(value) && value >= 1 && value <= maxCount;
	return defineNumberType("N", `an integer from 1 to ${maxCount}`, isInRange);
}

function defineSecondsType(placeholder: string): ValueType {
	const isInRange = (value: number): boolean => value >= 1 && value <= MAX_DURATION_SECONDS;
	return defineNumberType(placeholder, `a number of seconds from 1 to ${MAX_DURATION_SECONDS}`, isInRange);
}

function defineKeyValueType(placeholder: string): ValueType {
	return { placeholder, expected: placeholder, isValid: (text) => /^[^=]+=./s.test(text) };
}

const ID_TYPE = defineNumberType("N", "a positive integer", (value) => Number.isSafeInteger(value) && value >= 1);

const OPTIONS = {
	report: {
		valueType: { placeholder: "FILE.html", expected: "a file name" },
		description: "Writes an HTML page with the findings, a timeline and a 3D replay",
	},
	strict: { description: "Exits with 1 on any finding, not only on errors" },
	json: { description: "Prints the result as JSON, and nothing else on standard output" },
	seed: { valueType: defineNumberType("N", "a number", Number.isFinite), description: "Random seed (default 1)" },
	harsh: { description: "Selects every simulator switch at random, from the seed" },
	switch: { valueType: defineKeyValueType("NAME=VALUE"), description: "Sets one simulator switch. Repeatable" },
	asset: {
		valueType: defineKeyValueType("ID=FILE"),
		description: "Supplies a model or a module for an asset id. Repeatable",
	},
	timeline: {
		valueType: { placeholder: "FILE.svg", expected: "a file name" },
		description: "Writes an image with a lane for each server and client",
	},
	quiet: { description: "Hides progress, and the output of a scenario's scripts" },
	scene: {
		valueType: { placeholder: "NAME", expected: "a scene name" },
		description: "Plays only this scene. Repeatable",
		isPlaceOnly: true,
	},
	servers: {
		valueType: defineCountType(MAX_SERVER_COUNT),
		description: "Number of servers that play each scene (default 1)",
		isPlaceOnly: true,
	},
	players: {
		valueType: defineCountType(MAX_PLAYERS_PER_SERVER),
		description: "Number of players per server, excluding late joiners (default 1)",
		isPlaceOnly: true,
	},
	length: {
		valueType: defineSecondsType("SECONDS"),
		description: "Duration of the place's own run (default 30), and the maximum for each scene",
		isPlaceOnly: true,
	},
	"script-timeout": {
		valueType: defineSecondsType("N"),
		description: "Seconds for which a script may run without yielding (default 10)",
		isPlaceOnly: true,
	},
	"place-id": { valueType: ID_TYPE, description: "Sets game.PlaceId (default: a placeholder)", isPlaceOnly: true },
	"game-id": { valueType: ID_TYPE, description: "Sets game.GameId (default: a placeholder)", isPlaceOnly: true },
	"creator-id": {
		valueType: ID_TYPE,
		description: "Sets game.CreatorId (default: a placeholder)",
		isPlaceOnly: true,
	},
	setup: {
		valueType: { placeholder: "FILE.luau", expected: "a file name" },
		description: "Runs a function on the universe first, to supply stored data and web results",
		isPlaceOnly: true,
	},
	"allow-unchecked": { description: "Exits with 0, not 3, if the place was not checked", isPlaceOnly: true },
} satisfies Record<string, OptionDefinition>;

type OptionName = keyof typeof OPTIONS;

const DEFINITIONS = new Map<string, OptionDefinition>(Object.entries(OPTIONS));

function throwArgumentError(message: string): never {
	throw new Error(`${escapeLine(message)}\n${USAGE}`);
}

function validateOption(name: string, value: string | undefined, { valueType }: OptionDefinition): void {
	if (valueType === undefined) {
		if (value !== undefined) throwArgumentError(`--${name} takes no value.`);
	} else if (!value || value.startsWith("--")) {
		throwArgumentError(`--${name}: expected ${valueType.expected}, got no value.`);
	} else if (valueType.isValid?.(value) === false) {
		throwArgumentError(`--${name}: expected ${valueType.expected}, got "${value}".`);
	}
}

function parseKeyValuePairs(pairs: string[]): Record<string, string> {
	return Object.fromEntries(pairs.map((pair) => /^([^=]+)=(.+)$/s.exec(pair)!.slice(1)));
}

/** Returns the help lines of the options that only a place accepts, or of all the other options. */
export function formatOptionsHelp(forPlaceOnly: boolean): string {
	return [...DEFINITIONS]
		.filter(([, { isPlaceOnly = false }]) => isPlaceOnly === forPlaceOnly)
		.map(([name, { valueType, description }]) => {
			const synopsis = `--${name} ${valueType?.placeholder ?? ""}`;
			return `  ${synopsis.padEnd(HELP_COLUMN_WIDTH)}${description}`;
		})
		.join("\n");
}

/** Parses the arguments that follow `showrunner rehearse`. Throws if one is invalid. */
export function parseRehearseOptions(commandArguments: string[]): RehearseOptions {
	// Users insert "--" for npm and npx, which may pass it on. It does not end the options.
	const args = commandArguments.filter((argument) => argument !== "--");
	const { tokens, positionals } = parseArgs({
		args,
		options: Object.fromEntries(
			DEFINITIONS.entries().map(([name, { valueType }]) => [name, { type: valueType ? "string" : "boolean" }]),
		),
		// Strict mode rejects a negative seed, and its messages do not name the expected value.
		strict: false,
		tokens: true,
	});
	const optionTokens = tokens.filter((token) => token.kind === "option");
	for (const { name, value, index } of optionTokens) {
		const definition = DEFINITIONS.get(name);
		if (definition === undefined) {
			const flags = [...DEFINITIONS.keys()].map((optionName) => `--${optionName}`);
			throwArgumentError(`Unknown option "${args[index]}". The options are ${flags.join(", ")}.`);
		}
		validateOption(name, value, definition);
	}
	if (positionals.length === 0) throwArgumentError("Expected the place file or scenario file to rehearse.");
	if (positionals.length > 1)
		throwArgumentError(`Unexpected argument "${positionals[1]}". Pass one file, in quotes if its path has spaces.`);

	const getValues = (name: OptionName): string[] =>
		optionTokens.filter((token) => token.name === name).map(({ value = "" }) => value);
	const hasFlag = (name: OptionName): boolean => getValues(name).length > 0;
	const getNumber = (name: OptionName): number | undefined => getValues(name).map(Number).at(-1);
	return {
		file: positionals[0],
		report: getValues("report").at(-1),
		strict: hasFlag("strict"),
		json: hasFlag("json"),
		seed: getNumber("seed"),
		harsh: hasFlag("harsh"),
		switches: parseKeyValuePairs(getValues("switch")),
		assetFilesById: parseKeyValuePairs(getValues("asset")),
		timeline: getValues("timeline").at(-1),
		quiet: hasFlag("quiet"),
		sceneNames: [...new Set(getValues("scene"))],
		serverCount: getNumber("servers"),
		playersPerServer: getNumber("players"),
		lengthSeconds: getNumber("length"),
		scriptTimeoutSeconds: getNumber("script-timeout"),
		placeId: getNumber("place-id"),
		gameId: getNumber("game-id"),
		creatorId: getNumber("creator-id"),
		setupFile: getValues("setup").at(-1),
		allowsUnchecked: hasFlag("allow-unchecked"),
		placeOnlyFlags: optionTokens
			.filter(({ name }) => DEFINITIONS.get(name)?.isPlaceOnly)
			.map(({ rawName }) => rawName),
	};
}
