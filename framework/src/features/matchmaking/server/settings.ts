// Validates a queue's options, and applies their defaults.
import { t } from "@rbxts/t";

import { isFinite, throwInvalidArgument, throwUsageError } from "../../../core/errors";
import { checkOptions, getKeys, normalizeKeys, OptionRule } from "../../../core/options";
import { copyPlainData, getJsonSize } from "../../../core/plain-data";
import { checkRatingType } from "../../ratings/internal";
import { isValidName, MAX_NAME_BYTES } from "../names";
import type { FoundMatch, MatchQueueOptions, MatchTicket } from "../types";
import { getCapacity, MatchLayout, MatchRules } from "./plan/rules";

export interface QueueSettings extends MatchQueueOptions {
	name: string;
	rules: MatchRules;
	arrivalTimeout: number;
	shards: number;
	/** In bytes of JSON. */
	maxPlayerDataBytes: number;
	/** Receives this hub's players of a match, instead of a reserved server and a teleport. */
	handOver?: (players: Player[], match: FoundMatch) => void;
	/** Called in a ticket's own thread before its teleport. It may yield. */
	beforeSend?: (ticket: MatchTicket, match: FoundMatch) => void;
	/** Keeps a summary of each running match, for other servers to list. */
	isListed?: boolean;
}

const MAX_PLAYER_COUNT = 100;
const MAX_ROLE_NAME_BYTES = 20;
const MAX_MATCH_DATA_BYTES = 2000;
const MAX_PLAYER_DATA_BYTES = 512;
/** The space for seats in a record of 32 KB, and the maximum size of a seat without its data. */
const MAX_TOTAL_SEAT_BYTES = 28_000;
const SEAT_BYTES = 170;
const REGION_AND_LANGUAGE_BYTES = 58;
const READY_CHECK_ENTRY_BYTES = 22;

function createIntegerCheck(min: number, max: number): t.check<number> {
	return (value): value is number => t.integer(value) && value >= min && value <= max;
}

function createNameMapCheck(maxNameBytes: number, isValid: t.check<number>): (value: unknown) => boolean {
	const isMap = t.map((key): key is string => isValidName(key, maxNameBytes), isValid);
	return (value) => isMap(value) && !value.isEmpty();
}

const isNonNegative = (value: unknown): value is number => isFinite(value) && value >= 0;
const isPreferenceDuration = t.numberMin(0);
const isPlaceId = createIntegerCheck(0, 2 ** 53);
const isPlayerCount = createIntegerCheck(1, MAX_PLAYER_COUNT);
const PLAYER_COUNT_RULE: OptionRule = [isPlayerCount, `a whole number from 1 to ${MAX_PLAYER_COUNT}`];
const SECONDS_RULE: OptionRule = [isNonNegative, "a number of seconds, 0 or more", "seconds"];
const BOOLEAN_RULE: OptionRule = [t.boolean, "true or false"];
const FUNCTION_RULE: OptionRule = [t.callback, "a function"];

const OPTION_RULES: Record<keyof MatchQueueOptions, OptionRule> = {
	placeId: [isPlaceId, "a place id"],
	maps: [
		createNameMapCheck(MAX_NAME_BYTES, isPlaceId),
		`a table from names of up to ${MAX_NAME_BYTES} bytes to place ids, such as { Arena = 123 }`,
	],
	teams: [
		t.strictInterface({ count: isPlayerCount, size: isPlayerCount }),
		"{ count = 2, size = 4 }, with whole numbers",
	],
	maxPlayers: PLAYER_COUNT_RULE,
	minPlayers: PLAYER_COUNT_RULE,
	maxTeamSizeGap: [
		(value): boolean => value === math.huge || (t.integer(value) && value >= 0),
		"a whole number of 0 or more, or math.huge",
	],
	countdown: SECONDS_RULE,
	roles: [
		createNameMapCheck(MAX_ROLE_NAME_BYTES, isPlayerCount),
		`a table from names of up to ${MAX_ROLE_NAME_BYTES} bytes to counts, such as { Tank = 1, Scout = 3 }`,
	],
	splitParties: BOOLEAN_RULE,
	ratingType: [t.string, "a string"],
	skillWindow: [
		t.strictInterface({
			start: isNonNegative,
			growth: isNonNegative,
			max: t.optional(isNonNegative),
			mutual: t.optional(t.boolean),
		}),
		"{ start = 2, growth = 0.5, max = 20 }, with numbers of 0 or more; max and mutual = true are optional",
	],
	preferences: [
		t.strictInterface({
			region: t.optional(isPreferenceDuration),
			language: t.optional(isPreferenceDuration),
			score: t.optional(t.callback),
		}),
		"{ region = 20, language = 10, score = function(own, others, waited) }, each optional; the numbers are seconds",
	],
	readyCheck: [t.numberConstrained(3, 60), "a number of seconds from 3 to 60", "seconds"],
	maxPartySkillGap: [isNonNegative, "a number, 0 or more"],
	timeout: SECONDS_RULE,
	arrivalTimeout: [t.numberConstrained(15, 240), "a number of seconds from 15 to 240", "seconds"],
	backfill: BOOLEAN_RULE,
	rejoinTime: [t.numberConstrained(10, 3600), "a number of seconds from 10 to 3600", "seconds"],
	rule: FUNCTION_RULE,
	matchData: [t.any, "plain data"],
	describePlayer: FUNCTION_RULE,
	clientsMayJoin: [t.union(t.boolean, t.callback), "true, false or a function"],
	shards: [createIntegerCheck(1, 1000), "a whole number from 1 to 1000"],
};

const NESTED_OPTION_KEYS = {
	teams: ["count", "size"],
	skillWindow: ["start", "growth", "max", "mutual"],
	preferences: ["region", "language", "score"],
};

/** Returns a copy of `data`. Throws unless it is plain data within the size limit. */
export function checkMatchData(data: unknown, queueName: string): unknown {
	const label = `The matchData of queue "${queueName}"`;
	const copy = copyPlainData(data, label);
	if (getJsonSize(copy) > MAX_MATCH_DATA_BYTES)
		throwUsageError(
			"LimitExceeded",
			`${label} is ${getJsonSize(copy)} bytes of JSON. The limit is ${MAX_MATCH_DATA_BYTES}.`,
		);
	return copy;
}

function parseLayout(name: string, options: MatchQueueOptions): MatchLayout {
	const { teams, maxPlayers, roles, splitParties = false, maxTeamSizeGap } = options;
	if ((teams === undefined) === (maxPlayers === undefined))
		throwUsageError(
			"InvalidArgument",
			`Queue "${name}" needs exactly one size option: teams = { count = 2, size = 4 } or maxPlayers = 8.`,
		);
	const layout: MatchLayout = {
		teams: teams?.count ?? 1,
		teamSize: teams?.size ?? maxPlayers!,
		roles: roles && table.clone(roles),
		splitParties,
		maxSizeGap: maxTeamSizeGap === undefined ? undefined : math.min(maxTeamSizeGap, MAX_PLAYER_COUNT),
	};
	if (getCapacity(layout) > MAX_PLAYER_COUNT)
		throwUsageError(
			"LimitExceeded",
			`A match of queue "${name}" has ${getCapacity(layout)} players. It may have at most ${MAX_PLAYER_COUNT}.`,
		);
	let roleSeatCount = 0;
	for (const [, count] of pairs(roles ?? { all: layout.teamSize })) roleSeatCount += count;
	if (roleSeatCount !== layout.teamSize)
		throwUsageError(
			"InvalidArgument",
			`The roles of queue "${name}" add up to ${roleSeatCount}. They must add up to the team size, ${layout.teamSize}.`,
		);
	return layout;
}

/** Normalizes the keys of the options and of their nested tables. Throws for an unknown key. */
function normalizeNestedKeys(rawOptions: MatchQueueOptions, owner: string): MatchQueueOptions {
	const options = { ...normalizeKeys(rawOptions, getKeys(OPTION_RULES), owner) };
	for (const [key, knownKeys] of pairs(NESTED_OPTION_KEYS)) {
		const nestedOptions = options[key];
		if (typeIs(nestedOptions, "table"))
			options[key] = normalizeKeys(nestedOptions, knownKeys, `${key} of ${owner}`) as never;
	}
	return options;
}

export function parseQueueSettings(name: string, rawOptions: MatchQueueOptions): QueueSettings {
	if (!isValidName(name))
		throwInvalidArgument("The name of a queue", `a string of 1 to ${MAX_NAME_BYTES} bytes`, name);
	if (!typeIs(rawOptions, "table"))
		throwInvalidArgument(`The options of queue "${name}"`, "a table, such as { maxPlayers = 8 }", rawOptions);
	const options = checkOptions(normalizeNestedKeys(rawOptions, `queue "${name}"`), OPTION_RULES, `queue "${name}"`);
	const { maps, placeId, ratingType, matchData, countdown = 0, skillWindow, preferences, rule } = options;
	if (maps !== undefined && placeId !== undefined)
		throwUsageError(
			"InvalidArgument",
			`Queue "${name}" has both maps and a placeId. Each map has its own place id, so remove placeId.`,
		);
	if (ratingType !== undefined) checkRatingType(ratingType, `queue "${name}"`);
	if (!typeIs(matchData, "function")) checkMatchData(matchData, name);

	const layout = parseLayout(name, options);
	const capacity = getCapacity(layout);
	const { minPlayers = capacity } = options;
	if (minPlayers < layout.teams || minPlayers > capacity)
		throwInvalidArgument(
			`The option minPlayers of queue "${name}"`,
			`a number from ${layout.teams} to ${capacity}`,
			minPlayers,
		);
	const seatBytes =
		SEAT_BYTES +
		(preferences ? REGION_AND_LANGUAGE_BYTES : 0) +
		(options.readyCheck !== undefined ? READY_CHECK_ENTRY_BYTES : 0);
	const mapNames = [...((maps ?? {}) as unknown as Map<string, number>)].map(([map]) => map).sort();
	return {
		arrivalTimeout: 60,
		shards: 1,
		...options,
		name,
		maps: maps && table.clone(maps),
		rules: {
			layout,
			minPlayers,
			countdownSeconds: countdown,
			maps: mapNames,
			skillWindow,
			preferences,
			customRule: rule,
		},
		maxPlayerDataBytes: math.min(MAX_PLAYER_DATA_BYTES, MAX_TOTAL_SEAT_BYTES.idiv(capacity) - seatBytes),
	};
}
