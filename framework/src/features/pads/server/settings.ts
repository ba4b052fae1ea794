// Reads a pad's settings from its attributes.
import { CollectionService } from "@rbxts/services";
import { t } from "@rbxts/t";

import { getKeys, OptionRule, pickKnownKeys } from "../../../core/options";
import { formatValue, isFinite } from "../../../core/errors";
import { warnOnce } from "../../../core/logger";
import { findNearest, findTypos } from "../../../core/parsing/fuzzy-match";
import { isUtf8 } from "../../../core/text";

export interface PadSettings {
	Title: string;
	/** 0 means the current place. */
	PlaceId: number;
	MinPlayers: number;
	Capacity: number;
	Countdown: number;
	/** The maximum remaining seconds once the pad is full, or once an overdue pad reaches `MinPlayers`. */
	FinalCountdown: number;
	Enabled: boolean;
	ShowSign: boolean;
}

export const PAD_TAG = "ShowrunnerPad";
const MAX_CAPACITY = 200;
const MAX_TITLE_BYTES = 100;
export const EXIT_NAME = "Exit";

const SEAT_COUNT_RULE: OptionRule = [
	t.intersection(t.integer, t.numberConstrained(1, MAX_CAPACITY)),
	`an integer from 1 to ${MAX_CAPACITY}`,
];
const SECONDS_RULE: OptionRule = [
	(value): boolean => isFinite(value) && value >= 0,
	"a number of seconds, 0 or more",
	"seconds",
];
const BOOLEAN_RULE: OptionRule = [t.boolean, "true or false"];

const ATTRIBUTE_RULES: Record<keyof PadSettings, OptionRule> = {
	Title: [
		(value) => isUtf8(value) && value.size() <= MAX_TITLE_BYTES,
		`a UTF-8 string of at most ${MAX_TITLE_BYTES} bytes`,
	],
	PlaceId: [(value) => t.integer(value) && value >= 0 && value < 2 ** 53, "a place id, as a number"],
	MinPlayers: SEAT_COUNT_RULE,
	Capacity: SEAT_COUNT_RULE,
	Countdown: SECONDS_RULE,
	FinalCountdown: SECONDS_RULE,
	Enabled: BOOLEAN_RULE,
	ShowSign: BOOLEAN_RULE,
};

const SETTING_NAMES = getKeys(ATTRIBUTE_RULES);
/** Cached, because a pad's own attribute writes cause many lookups per second. */
const isSettingCache = new Map<string, boolean>();

/** Returns whether `name` is the name of a setting, or a likely typo of one. */
export function isSettingAttribute(name: string): boolean {
	if (!isSettingCache.has(name)) isSettingCache.set(name, findNearest(name, SETTING_NAMES) !== undefined);
	return isSettingCache.get(name)!;
}

/** A part with a misspelled pad tag would otherwise be ignored silently. */
export function warnAboutMisspelledTags(): void {
	const otherTags = CollectionService.GetAllTags().filter((other) => other !== PAD_TAG);
	for (const { actual: misspelledTag } of findTypos(otherTags, [PAD_TAG])) {
		const part = CollectionService.GetTagged(misspelledTag).find((tagged) => !tagged.HasTag(PAD_TAG));
		if (part !== undefined)
			warnOnce(
				`${part.GetFullName()} has the tag "${misspelledTag}", so it is not a pad. Did you mean "${PAD_TAG}"?`,
			);
	}
}

function warnAboutInvalidExit(part: BasePart, padLabel: string): void {
	if (part.FindFirstChild(EXIT_NAME)?.IsA("Attachment") === true) return;
	const exit = part.GetChildren().find(({ Name }) => findNearest(Name, [EXIT_NAME]) !== undefined);
	if (exit !== undefined)
		warnOnce(`${padLabel} ignores ${formatValue(exit)}. The exit must be an Attachment named "${EXIT_NAME}".`);
}

/** If an attribute is invalid, the result has an `errorMessage`, and `settings.Enabled` is false. */
export function readPadSettings(part: BasePart): { settings: PadSettings; errorMessage?: string } {
	const settings: PadSettings = {
		Title: part.Name,
		PlaceId: 0,
		MinPlayers: 1,
		Capacity: 12,
		Countdown: 30,
		FinalCountdown: 5,
		Enabled: true,
		ShowSign: true,
	};
	const padLabel = `The pad ${part.GetFullName()}`;
	const attributes = pickKnownKeys<PadSettings>(part.GetAttributes(), ATTRIBUTE_RULES, padLabel, "Ignore");
	warnAboutInvalidExit(part, padLabel);
	let errorMessage: string | undefined;
	for (const [name, [isValid, expected]] of pairs(ATTRIBUTE_RULES)) {
		const value = attributes[name];
		if (value === undefined) continue;
		if (isValid(value)) settings[name] = value as never;
		else errorMessage = `its ${name} is ${formatValue(value)}, expected ${expected}.`;
	}
	if (settings.MinPlayers > settings.Capacity)
		errorMessage ??= `its MinPlayers of ${settings.MinPlayers} exceeds its Capacity of ${settings.Capacity}. Change one of them.`;
	settings.Enabled &&= errorMessage === undefined;
	return { settings, errorMessage };
}
