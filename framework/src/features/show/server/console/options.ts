// Validates the options of Show.enableConsole.
import { t } from "@rbxts/t";

import { checkOptions, getKeys, OptionRules } from "../../../../core/options";
import { formatValue, throwUsageError } from "../../../../core/errors";
import { isCueName } from "../../commands";
import type { CueButton } from "../../console-protocol";
import { validateCue } from "../cue-validation";

/** A cue button of the console. */
export interface ConsoleCue {
	/** The name that Show.onCue is fired with. */
	name: string;
	/** The data that Show.onCue is fired with, up to 400 bytes of JSON. It is not filtered. Defaults to nil. */
	data?: unknown;
	/** The button's text, which must be unique. Defaults to `name`. */
	label?: string;
	/** Whether the console asks for confirmation before it fires the cue. Defaults to false. */
	confirm?: boolean;
}

/** The options of Show.enableConsole. */
export interface ConsoleOptions {
	/** Up to 40 cue buttons, in display order. A string is the name of a cue without data. Defaults to none. */
	cues?: ReadonlyArray<string | ConsoleCue>;
	/** Whether the console has a field that fires the cue "Announcement". Defaults to true. */
	announcements?: boolean;
	/** Identifies the show to its directors. Defaults to the channel's name. */
	title?: string;
}

export interface ConsoleConfig {
	cues: Array<CueButton & { name: string; data?: unknown }>;
	hasAnnouncements: boolean;
	title?: string;
}

const CALL_NAME = "Show.enableConsole";
const MAX_CUE_COUNT = 40;
const EXPECTED_NAME = "one line of 1 to 50 bytes of UTF-8";
const OPTION_RULES: OptionRules<ConsoleOptions> = {
	cues: [
		t.array(t.union(t.string, t.table)),
		`an array such as { "Confetti", { name = "Fireworks", confirm = true } }`,
	],
	announcements: [t.boolean, "true or false"],
	title: [isCueName, EXPECTED_NAME],
};
const CUE_RULES: OptionRules<ConsoleCue> = {
	name: [isCueName, EXPECTED_NAME],
	data: [t.any, "plain data"],
	label: [isCueName, EXPECTED_NAME],
	confirm: [t.boolean, "true or false"],
};

function parseCue(input: string | ConsoleCue, index: number): ConsoleConfig["cues"][number] {
	const cueLabel = `cue ${index + 1} of ${CALL_NAME}`;
	const cue = typeIs(input, "string") ? { name: input } : checkOptions(input, CUE_RULES, cueLabel);
	const { name, label, data, confirm = false } = cue as ConsoleCue;
	return { name, label: label ?? name, data: validateCue(name, data, cueLabel), confirm };
}

export function parseConsoleOptions(input: ConsoleOptions | undefined): ConsoleConfig {
	if (typeIs(input, "table") && getKeys(input).some((key) => typeIs(key, "number")))
		throwUsageError(
			"InvalidArgument",
			`${CALL_NAME}: expected a table of options, got an array. Pass it as { cues = { ... } }.`,
		);
	const { cues: cueInputs = [], announcements = true, title } = checkOptions(input, OPTION_RULES, CALL_NAME);
	if (cueInputs.size() > MAX_CUE_COUNT)
		throwUsageError(
			"LimitExceeded",
			`${CALL_NAME}: expected at most ${MAX_CUE_COUNT} cues, got ${cueInputs.size()}.`,
		);
	const cues = cueInputs.map(parseCue);
	cues.forEach(({ label }, index) => {
		if (cues.findIndex((other) => other.label === label) < index)
			throwUsageError(
				"InvalidArgument",
				`Two cues of ${CALL_NAME} have the label ${formatValue(label)}. Give each a unique label.`,
			);
	});
	return { cues, hasAnnouncements: announcements, title };
}
