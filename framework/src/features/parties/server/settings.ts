// The server-wide party settings, and the validation of options.
import { checkOptions, OptionRule, OptionRules } from "../../../core/options";
import { isFinite } from "../../../core/errors";
import { isShortLine } from "../../../core/text";
import { MAX_BATCH_SIZE } from "../../teleports/internal";
import { MAX_NAME_LENGTH } from "../arguments";
import type { PartyOptions, PartySettings } from "../types";

/** A party must fit in one `TeleportAsync` call, and its record in one MemoryStore item. */
export const MAX_PARTY_SIZE = MAX_BATCH_SIZE;
export const MAX_RANK_COUNT = 16;
export const MAX_BLACKLIST_SIZE = 100;
const MAX_DURATION_SECONDS = 86400;

export const settings: Required<PartySettings> = {
	maxSize: 4,
	isInviteOnly: true,
	ranks: ["Member"],
	largestSize: MAX_PARTY_SIZE,
	inviteTime: 20,
	arrivalTime: 120,
	ticketTime: 300,
	adoptRobloxParties: false,
};

export function isPartySize(value: unknown): value is number {
	return isFinite(value) && value % 1 === 0 && value >= 1 && value <= MAX_PARTY_SIZE;
}

function isRankArray(value: unknown): boolean {
	if (!typeIs(value, "table")) return false;
	const ranks = value as string[];
	const hasValidNames = ranks.every(
		(rank, index) => isShortLine(rank, MAX_NAME_LENGTH) && ranks.indexOf(rank) === index,
	);
	return hasValidNames && ranks.size() >= 1 && ranks.size() <= MAX_RANK_COUNT;
}

const SIZE_RULE: OptionRule = [isPartySize, `an integer from 1 to ${MAX_PARTY_SIZE}`];
const BOOLEAN_RULE: OptionRule = [(value) => typeIs(value, "boolean"), "true or false"];
const DURATION_RULE: OptionRule = [
	(value) => isFinite(value) && value > 0 && value <= MAX_DURATION_SECONDS,
	`a number of seconds, above 0 and at most ${MAX_DURATION_SECONDS}`,
];
const PARTY_OPTION_RULES: OptionRules<PartyOptions> = {
	maxSize: SIZE_RULE,
	isInviteOnly: BOOLEAN_RULE,
	ranks: [isRankArray, `an array of 1 to ${MAX_RANK_COUNT} different names`],
};
const SETTING_RULES: OptionRules<PartySettings> = {
	...PARTY_OPTION_RULES,
	largestSize: SIZE_RULE,
	inviteTime: DURATION_RULE,
	arrivalTime: DURATION_RULE,
	ticketTime: DURATION_RULE,
	adoptRobloxParties: BOOLEAN_RULE,
};

export function parsePartyOptions(options: PartyOptions = {}): Required<PartyOptions> {
	const checkedOptions = checkOptions(options, PARTY_OPTION_RULES, "Parties.create");
	const { maxSize = settings.maxSize, isInviteOnly = settings.isInviteOnly, ranks = settings.ranks } = checkedOptions;
	return { maxSize, isInviteOnly, ranks };
}

/** Validates `options`, merges them into `settings`, and returns them with normalized keys and values. */
export function applySettings(options: PartySettings, callName: string): PartySettings {
	const checkedOptions = checkOptions(options, SETTING_RULES, callName);
	for (const [key, value] of checkedOptions as Map<string, unknown>)
		(settings as unknown as Map<string, unknown>).set(key, typeIs(value, "table") ? table.clone(value) : value);
	return checkedOptions;
}
