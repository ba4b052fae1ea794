// Access rules for privileged controls.
import { RunService } from "@rbxts/services";
import { t } from "@rbxts/t";

import { getKeys, OptionRule, OptionRules, coerceValue, pickKnownKeys } from "../core/options";
import { throwInvalidArgument } from "../core/errors";
import { lazyImport } from "../core/lazy";
import { warnOnce } from "../core/logger";
import { fuzzyMatch } from "../core/parsing";

/** In Studio everyone is permitted. On a live server the place must be listed, and the player must match another rule. */
export interface Permissions {
	/** The places in which the rules apply. Nobody is permitted in any other place. */
	placeIDs?: readonly number[];
	/** Permitted users. */
	userIDs?: readonly number[];
	/** Permitted groups. A member needs one of the roles in `RoleIDs`, or a rank of at least `MinimumRankID`. */
	groups?: ReadonlyArray<{ GroupID: number; RoleIDs?: readonly number[]; MinimumRankID?: number }>;
	/** Permits further players, in the listed places. It is called again at intervals, and may yield. */
	allow?: (player: Player) => boolean;
}

const groupMembership = lazyImport(() => import("./group-membership"));

const GROUP_KEYS = ["GroupID", "RoleIDs", "MinimumRankID"];
const GROUP_RULE: OptionRule = [
	t.union(
		t.interface({ GroupID: t.integer, RoleIDs: t.array(t.integer), MinimumRankID: t.optional(t.number) }),
		t.interface({ GroupID: t.integer, RoleIDs: t.none, MinimumRankID: t.number }),
	),
	"{ GroupID = 123, RoleIDs = { 456 } } or { GroupID = 123, MinimumRankID = 200 }",
];
const RULES: OptionRules<Permissions> = {
	placeIDs: [t.array(t.integer), "an array of place ids, such as { game.PlaceId }"],
	userIDs: [t.array(t.integer), "an array of user ids, such as { 123 }"],
	groups: [(value): boolean => normalizeGroups(value) !== undefined, `an array of tables such as ${GROUP_RULE[1]}`],
	allow: [t.callback, "a function that takes a Player"],
};

/** Returns `groups` with canonical keys, such as `GroupID` for `GroupId`, or nil if it is not valid. */
function normalizeGroups(groups: unknown): Permissions["groups"] {
	if (t.array(GROUP_RULE[0] as t.check<unknown>)(groups)) return groups as Permissions["groups"];
	if (!t.array(t.table)(groups)) return undefined;
	const normalized = groups.mapFiltered((group) => {
		const entries = new Map<string, unknown>();
		for (const [key, value] of group as Map<string, unknown>) {
			const name = fuzzyMatch().findNormalizedMatch(key, GROUP_KEYS);
			if (name !== undefined && (name === key || !entries.has(name))) entries.set(name, value);
		}
		return coerceValue(entries, GROUP_RULE) as defined | undefined;
	});
	return normalized.size() === groups.size() ? (normalized as unknown as Permissions["groups"]) : undefined;
}

function resemblesPlaceIdsKey(key: string): boolean {
	return !(key in RULES) && fuzzyMatch().findNearest(key, ["placeIDs"]) !== undefined;
}

/** Warns of rules that work in Studio, where everyone is permitted, but deny everyone on a live server. */
function warnOnPlaceMismatch({ placeIDs = [], userIDs = [], groups = [], allow }: Permissions, callName: string): void {
	if (placeIDs.isEmpty() && !(userIDs.isEmpty() && groups.isEmpty() && allow === undefined))
		warnOnce(`${callName} lists no place, and so permits nobody outside Studio. Add placeIDs = { game.PlaceId }.`);
	else if (game.GameId !== 0 && placeIDs.includes(game.GameId) && !placeIDs.includes(game.PlaceId))
		warnOnce(`placeIDs in ${callName} holds ${game.GameId}, which is the id of the experience. Use game.PlaceId.`);
}

/** Returns a copy of `rules` with canonical keys and coerced values, or throws. */
export function checkPermissions(rules: unknown, callName: string): Permissions {
	if (!typeIs(rules, "table")) throwInvalidArgument(callName, "a table with placeIDs, and userIDs or groups", rules);
	const permissions = pickKnownKeys<Permissions>(rules, RULES, callName, "Warn");
	for (const [name, [isValid, expected]] of pairs(RULES)) {
		if (permissions[name] !== undefined && !isValid(permissions[name]))
			throwInvalidArgument(`${name} in ${callName}`, expected, permissions[name]);
	}
	permissions.groups &&= normalizeGroups(permissions.groups);
	// A typo of placeIDs has its own warning.
	const hasReportedTypo = permissions.placeIDs === undefined && getKeys(rules).some(resemblesPlaceIdsKey);
	if (!hasReportedTypo) warnOnPlaceMismatch(permissions, callName);
	return permissions;
}

/** Returns whether any player could satisfy these rules on this server. */
export function permitsAnyone({ placeIDs = [], userIDs = [], groups = [], allow }: Permissions): boolean {
	const hasPlayerRules = !userIDs.isEmpty() || !groups.isEmpty() || allow !== undefined;
	return RunService.IsStudio() || (hasPlayerRules && placeIDs.includes(game.PlaceId));
}

/** Yields if a group membership has to be looked up. */
export function isPermitted(player: Player, { placeIDs = [], userIDs = [], groups = [], allow }: Permissions): boolean {
	if (RunService.IsStudio()) return true;
	if (!placeIDs.includes(game.PlaceId)) return false;
	if (userIDs.includes(player.UserId) || allow?.(player) === true) return true;
	return groups.some(({ GroupID, RoleIDs = [], MinimumRankID = math.huge }) => {
		const { rank, roleIds } = groupMembership().getGroupMembership(player, GroupID);
		return rank >= MinimumRankID || roleIds.some((id) => RoleIDs.includes(id));
	});
}

/** Like `isPermitted`. If `getRules` returns other rules after the check has yielded, the check is repeated with those. */
export function isPermittedByCurrentRules(player: Player, getRules: () => Permissions): boolean {
	while (true) {
		const rules = getRules();
		const result = isPermitted(player, rules);
		if (rules === getRules()) return result;
	}
}
