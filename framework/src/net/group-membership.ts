// Looks up a player's current rank and roles in a group. The engine caches GetRolesInGroupAsync for an unstated time, and the
// Player methods for the whole session. Only GetGroupsAsync has no documented cache, so it corrects the cached roles.
import { GroupService } from "@rbxts/services";

import { SingleFlight } from "../async/single-flight";
import { lookupQueue } from "../cloud/service-queues";
import { FailureLogger } from "../core/logger";

export interface GroupMembership {
	/** The highest rank, or 0 for a non-member. */
	rank: number;
	roleIds: readonly number[];
}

interface GroupRole {
	Id: number;
	Rank: number;
}

interface CachedMembership extends GroupMembership {
	/** When the lookup returned, by `os.clock`. */
	fetchedAt: number;
	/** The ids that GetRolesInGroupAsync returned. */
	rolesKey?: string;
	/** The rank that GetGroupsAsync reported when `rolesKey` last changed. */
	rankAtRolesChange?: number;
}

interface PlayerCache {
	/** Every group that a rule has asked for. One lookup refreshes all of them. */
	groupIds: Set<number>;
	memberships: Map<number, CachedMembership>;
	/** When the latest lookup failed, by `os.clock`. Nil after a success. */
	failedAt?: number;
}

const CACHE_TTL_SECONDS = 30;
/** While lookups fail, the last result stays valid until it has this age. The player then counts as a non-member. */
const MAX_STALE_SECONDS = 300;
const RETRY_DELAY_SECONDS = 5;
/** How long a check waits for a lookup if it can use an earlier result instead. */
const REFRESH_TIMEOUT_SECONDS = 3;
const LOOKUP_TIMEOUT_SECONDS = 30;
const NON_MEMBER: GroupMembership = { rank: 0, roleIds: [] };

const cachesByPlayer = new Map<Player, PlayerCache>();
const lookups = new SingleFlight<Player, boolean>();
const failureLogger = new FailureLogger();

/** `roles` may be outdated, and has the highest role first. `currentRank` is the rank of the member's current highest role. */
function reconcileRoles(
	roles: readonly GroupRole[],
	currentRank: number | undefined,
	previous: CachedMembership | undefined,
): CachedMembership {
	const rolesKey = roles
		.map(({ Id }) => Id)
		.sort()
		.join();
	const rankAtRolesChange = previous?.rolesKey === rolesKey ? previous.rankAtRolesChange : currentRank;
	// A role's rank is independent of its position in the hierarchy, so a higher rank alone does not show that it was lost.
	const isOutdated =
		currentRank !== undefined && (currentRank !== rankAtRolesChange || currentRank !== roles[0]?.Rank);
	const currentRoles = isOutdated ? roles.filter(({ Rank }) => Rank <= currentRank) : roles;
	return {
		// Only public roles are listed, so a member may have none.
		rank: math.max(1, currentRank ?? 0, ...currentRoles.map(({ Rank }) => Rank)),
		roleIds: currentRoles.map(({ Id }) => Id),
		fetchedAt: os.clock(),
		rolesKey,
		rankAtRolesChange,
	};
}

/** Yields, and throws if a request fails. */
function fetchMemberships(player: Player, { groupIds, memberships }: PlayerCache): void {
	// The types require a User, but the engine still accepts an id.
	const user = player.UserId as unknown as User;
	const groups = GroupService.GetGroupsAsync(player.UserId) as Array<{ Id: number; Rank?: number }>;
	// Other checks can add groups while this one yields.
	const fetchedGroupIds = new Set<number>();
	const findNextGroupId = (): number | undefined => [...groupIds].find((id) => !fetchedGroupIds.has(id));
	for (let groupId = findNextGroupId(); groupId !== undefined; groupId = findNextGroupId()) {
		fetchedGroupIds.add(groupId);
		const group = groups.find(({ Id }) => Id === groupId);
		if (group === undefined) {
			memberships.set(groupId, { ...NON_MEMBER, fetchedAt: os.clock() });
			continue;
		}
		const { Roles } = GroupService.GetRolesInGroupAsync(user, groupId) as { Roles: GroupRole[] };
		memberships.set(groupId, reconcileRoles(Roles, group.Rank, memberships.get(groupId)));
	}
}

/** Yields. Returns whether the lookup succeeded. */
function refreshCache(player: Player, cache: PlayerCache): boolean {
	// The text filter shares the queue, and a player waits for its result.
	const outcome = lookupQueue.call(() => fetchMemberships(player, cache), { priority: -1 });
	cache.failedAt = outcome.ok ? undefined : os.clock();
	failureLogger.recordOutcome(
		outcome,
		`read the groups of ${player.Name}, and uses their last known roles for up to ${MAX_STALE_SECONDS} s`,
	);
	return outcome.ok;
}

function getPlayerCache(player: Player): PlayerCache {
	const existingCache = cachesByPlayer.get(player);
	if (existingCache !== undefined) return existingCache;
	for (const [other] of cachesByPlayer) if (other.Parent === undefined) cachesByPlayer.delete(other);
	const cache: PlayerCache = { groupIds: new Set(), memberships: new Map() };
	cachesByPlayer.set(player, cache);
	return cache;
}

/** Yields if the cached result has expired. */
export function getGroupMembership(player: Player, groupId: number): GroupMembership {
	const cache = getPlayerCache(player);
	const getAgeSeconds = (): number => os.clock() - (cache.memberships.get(groupId)?.fetchedAt ?? -math.huge);
	const { failedAt } = cache;
	cache.groupIds.add(groupId);
	if (getAgeSeconds() >= CACHE_TTL_SECONDS && os.clock() >= (failedAt ?? -math.huge) + RETRY_DELAY_SECONDS) {
		const lookup = lookups.start(player, () => refreshCache(player, cache));
		if (getAgeSeconds() >= MAX_STALE_SECONDS) lookup.wait(LOOKUP_TIMEOUT_SECONDS);
		// During an outage that is already known, a command does not wait.
		else if (failedAt === undefined) lookup.wait(REFRESH_TIMEOUT_SECONDS);
	}
	return getAgeSeconds() < MAX_STALE_SECONDS ? cache.memberships.get(groupId)! : NON_MEMBER;
}
