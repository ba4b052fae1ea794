// Validates a request to join a queue, and creates the ticket's entry.
import { t } from "@rbxts/t";

import { forEachConcurrently } from "../../../../async/parallel";
import { getServerTime } from "../../../../core/clock";
import { isFinite, throwInvalidArgument } from "../../../../core/errors";
import { coerceValue, getKeys, normalizeKeys, OptionRule, OptionRules } from "../../../../core/options";
import type { Outcome } from "../../../../core/outcome";
import { findName } from "../../../../core/parsing";
import { copyPlainData, getJsonSize } from "../../../../core/plain-data";
import { Ratings } from "../../../ratings";
import { isValidName } from "../../names";
import type { MatchJoinOptions, MatchJoinRefusal, PlayerDetails } from "../../types";
import { SlotAllocator } from "../plan/slot-allocator";
import { Candidate, getCapacity, MatchMember, MatchRules } from "../plan/rules";
import { recordQueueOutcome } from "../protocol/step-failures";
import type { QueueSettings } from "../settings";
import { createProtectedRules } from "./game-callbacks";
import { getLanguage, getRegion } from "./player-locale";

export type EntryOutcome = Outcome<MatchJoinRefusal, { entry: Omit<Candidate, "id"> }>;

/** Longer than the DataStore queue's attempts and retry delays. */
const RATING_READ_TIMEOUT_SECONDS = 300;
/** Longer than the lookup queue's attempts and retry delays. */
const REGION_LOOKUP_TIMEOUT_SECONDS = 120;
/** The two timeouts above, plus time for a `describePlayer` that yields. */
export const JOIN_TIMEOUT_SECONDS = RATING_READ_TIMEOUT_SECONDS + REGION_LOOKUP_TIMEOUT_SECONDS + 30;
const MAX_TRAIT_BYTES = 16;
const TRAIT_RULE: OptionRule = [
	(value): boolean => isValidName(value, MAX_TRAIT_BYTES),
	`a string of 1 to ${MAX_TRAIT_BYTES} bytes`,
];
const DETAIL_RULES: OptionRules<PlayerDetails> = {
	role: [t.string, "a string"],
	skill: [t.numberConstrained(-1e9, 1e9), "a number from -1e9 to 1e9"],
	priority: [isFinite, "a number"],
	region: TRAIT_RULE,
	language: TRAIT_RULE,
	data: [t.any, "plain data"],
};
const JOIN_OPTION_NAMES = [...getKeys(DETAIL_RULES), "map", "describePlayer"];

function checkDetails(details: unknown, source: string): PlayerDetails {
	if (details === undefined) return {};
	if (!typeIs(details, "table"))
		throwInvalidArgument(`The result of ${source}`, `a table, such as { role = "Tank" }`, details);
	const checked = new Map<string, unknown>();
	for (const [key, value] of normalizeKeys(details, getKeys(DETAIL_RULES), source) as Map<
		keyof PlayerDetails,
		unknown
	>) {
		const rule = DETAIL_RULES[key];
		checked.set(key, coerceValue(value, rule) ?? throwInvalidArgument(`The ${key} from ${source}`, rule[1], value));
	}
	return checked as PlayerDetails;
}

/** Returns the queue's spelling of a map or role name that a player typed. An unknown name is returned unchanged. */
function resolveName(name: string | undefined, knownNames: readonly string[]): string | undefined {
	return typeIs(name, "string") ? (findName(name, knownNames) ?? name) : name;
}

function getPlayerDetails(player: Player, settings: QueueSettings, options: MatchJoinOptions): PlayerDetails {
	const details = {
		...checkDetails(settings.describePlayer?.(player), `describePlayer of queue "${settings.name}"`),
		...checkDetails({ ...options, map: undefined, describePlayer: undefined }, "Matchmaking.join"),
		...checkDetails(options.describePlayer?.(player), "describePlayer of Matchmaking.join"),
	};
	return { ...details, role: resolveName(details.role, getKeys(settings.roles ?? {})) };
}

/** Sets each member's skill to their stored rating. Returns false if a read fails and the queue requires ratings. */
function loadSkills(
	{ name, ratingType, skillWindow, maxPartySkillGap }: QueueSettings,
	members: MatchMember[],
): boolean {
	if (ratingType === undefined) return true;
	let loadedCount = 0;
	forEachConcurrently(RATING_READ_TIMEOUT_SECONDS, members, (member) => {
		const read = Ratings.get(member.userId, ratingType);
		recordQueueOutcome(name, read, "read the ratings of players who join %s");
		if (!read.ok) return;
		member.skill = math.round(read.rating.mu * 100) / 100;
		loadedCount++;
	});
	return loadedCount === members.size() || (skillWindow === undefined && maxPartySkillGap === undefined);
}

/** Sets each member's language and region, if the queue prefers them. Yields to look up countries. */
function loadRegionsAndLanguages(
	{ preferences }: QueueSettings,
	players: readonly Player[],
	members: MatchMember[],
): void {
	if (preferences === undefined) return;
	forEachConcurrently(REGION_LOOKUP_TIMEOUT_SECONDS, players, (player) => {
		const member = members[players.indexOf(player)];
		if (preferences.language !== undefined) member.language ??= getLanguage(player);
		if (preferences.region !== undefined) member.region ??= getRegion(player);
	});
}

/** Returns whether a match of the queue has the entry's map, and seats for its players. */
export function canBeSeated({ layout, maps }: MatchRules, entry: Omit<Candidate, "id">): boolean {
	return (
		(entry.map === undefined || maps.includes(entry.map)) &&
		new SlotAllocator(layout).tryAddTicket({ ...entry, id: "" })
	);
}

/** A rule accepts every subset of a group that it accepts. It is not called for one player, or a party that is a whole match. */
function isRejectedByRule(settings: QueueSettings, members: MatchMember[]): boolean {
	const { layout, minPlayers } = settings.rules;
	const isWholeMatch = members.size() >= minPlayers && (layout.teams === 1 || layout.splitParties === true);
	return members.size() > 1 && !isWholeMatch && createProtectedRules(settings).customRule?.([...members]) === false;
}

/** Yields to read ratings and countries, after the checks that need neither. */
export function createTicketEntry(
	settings: QueueSettings,
	players: readonly Player[],
	rawOptions: MatchJoinOptions,
): EntryOutcome {
	const { layout, maps } = settings.rules;
	const options = normalizeKeys(rawOptions, JOIN_OPTION_NAMES, "Matchmaking.join");
	const map = resolveName(options.map, maps);
	const details = players.map((player) => getPlayerDetails(player, settings, options));
	const members = details.map(
		({ role, skill = Ratings.initial().mu, data, region, language }, index): MatchMember => {
			const dataCopy = copyPlainData(data, "A player's data");
			return {
				userId: players[index].UserId,
				skill,
				role: layout.roles && role,
				data: dataCopy,
				...(settings.preferences && { region, language }),
			};
		},
	);
	const priority = math.max(...details.map((playerDetails) => playerDetails.priority ?? 0));
	const entry = { members, map, priority, queuedAt: getServerTime() };

	if (map !== undefined && !maps.includes(map)) return { ok: false, reason: "UnknownMap" };
	if (players.size() > (layout.splitParties ? getCapacity(layout) : layout.teamSize))
		return { ok: false, reason: "PartyTooLarge" };
	if (
		details.some(({ role }) =>
			role === undefined ? layout.roles !== undefined : layout.roles?.[role] === undefined,
		)
	)
		return { ok: false, reason: "UnknownRole" };
	if (!canBeSeated(settings.rules, entry)) return { ok: false, reason: "RolesDoNotFit" };
	if (members.some(({ data }) => getJsonSize(data) > settings.maxPlayerDataBytes)) {
		const message = `A player's data is limited to ${settings.maxPlayerDataBytes} bytes of JSON in this queue.`;
		return { ok: false, reason: "DataTooLarge", message };
	}

	const membersWithoutSkill = members.filter((_, index) => details[index].skill === undefined);
	if (!loadSkills(settings, membersWithoutSkill)) return { ok: false, reason: "RatingUnavailable" };
	const skills = members.map((member) => member.skill);
	if (math.max(...skills) - math.min(...skills) > (settings.maxPartySkillGap ?? math.huge))
		return { ok: false, reason: "SkillGapTooWide" };
	loadRegionsAndLanguages(settings, players, members);
	return isRejectedByRule(settings, members) ? { ok: false, reason: "RejectedByRule" } : { ok: true, entry };
}
