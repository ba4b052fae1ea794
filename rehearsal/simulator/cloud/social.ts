// Friends and groups, as set by universe:setFriends, setGroupRank and setGroupRoles.
import { checkType } from "../datatypes/define";
import { throwError } from "../host/errors";
import { registerBehaviour } from "../instances/behaviour";
import { callCloud, getCloud } from "./cloud";
import type { Node } from "../object-model";
import { createPages } from "./pages";

const FRIENDS_PER_PAGE = 50;

/** A rank alone stands for a role with a generated id and name. */
export type GroupRole = number | { Id: number; Name?: string; Rank?: number };

/** Distinguishes a generated role id from its rank. */
const ROLE_ID_OFFSET = 1_000_000;

/** `ranks` maps "groupId userId" to that member's public roles. */
export function createSocialGraph(): { ranks: Map<string, GroupRole[]>; friends: Map<number, Set<number>> } {
	return { ranks: new Map(), friends: new Map() };
}

function querySocialGraph<T>({ world }: Node, query: (graph: ReturnType<typeof createSocialGraph>) => T): T {
	return callCloud(world, "web", "HTTP 500 (Internal Server Error)", () =>
		query(getCloud(world).getState(createSocialGraph)),
	);
}

function createQueryCache(): Map<string, { result: unknown }> {
	return new Map();
}

/** With `lookUps=cached`, each server and client caches its first result for `cacheKey` permanently. */
function queryWithCache<T>(node: Node, cacheKey: string, query: (graph: ReturnType<typeof createSocialGraph>) => T): T {
	const { world } = node;
	if (world.context.switches.lookUps === "fresh") return querySocialGraph(node, query);
	const cache = world.getState(createQueryCache);
	if (!cache.has(cacheKey)) cache.set(cacheKey, { result: querySocialGraph(node, query) });
	return cache.get(cacheKey)!.result as T;
}

export function expandRole(role: GroupRole): Required<Exclude<GroupRole, number>> {
	if (typeIs(role, "number")) return expandRole({ Id: ROLE_ID_OFFSET + role, Rank: role });
	const rank = role.Rank ?? 1;
	return { Id: role.Id, Name: role.Name ?? `Rank ${rank}`, Rank: rank };
}

/** Returns nil for a non-member. */
function queryRoles(node: Node, userId: unknown, groupId: unknown): Array<ReturnType<typeof expandRole>> | undefined {
	const key = `${checkType(groupId, "number", "group id")} ${checkType(userId, "number", "user id")}`;
	return queryWithCache(node, `group ${key}`, ({ ranks }) => ranks.get(key))?.map(expandRole);
}

function queryFriends(node: Node, userId: unknown): number[] {
	const id = checkType(userId, "number", "user id");
	const friendIds = querySocialGraph(node, ({ friends }) => [...(friends.get(id) ?? new Set<number>())].sort());
	// Test players in Studio have negative ids, which the web API rejects.
	return id > 0 ? node.world.shuffleIfEnabled(friendIds) : throwError("HTTP 400 (Bad Request)");
}

const getPlayerRanks = (player: Node, groupId: number): number[] | undefined =>
	queryRoles(player, player.readProperty("UserId"), groupId)?.map(({ Rank }) => Rank);
const getHighestRank = (player: Node, groupId: number): number =>
	math.max(0, ...(getPlayerRanks(player, groupId) ?? []));
const isMember = (player: Node, groupId: number): boolean => getPlayerRanks(player, groupId) !== undefined;

function isFriend(player: Node, userId: unknown): boolean {
	const [ownUserId, otherUserId] = [player.readProperty<number>("UserId"), checkType(userId, "number", "user id")];
	return queryWithCache(
		player,
		`friends ${ownUserId} ${otherUserId}`,
		({ friends }) => friends.get(ownUserId)?.has(otherUserId) === true,
	);
}

registerBehaviour("GroupService", {
	methods: {
		GetRolesInGroupAsync: (node, userId, groupId) => {
			const roles = queryRoles(node, userId, groupId);
			// Roblox orders roles by the group's hierarchy, which is independent of their ranks.
			return { IsMember: roles !== undefined, Roles: node.world.shuffleIfEnabled(roles ?? []) };
		},
	},
});

registerBehaviour("Player", {
	methods: {
		GetRankInGroup: getHighestRank,
		GetRankInGroupAsync: getHighestRank,
		IsInGroup: isMember,
		IsInGroupAsync: isMember,
		IsFriendsWith: isFriend,
		IsFriendsWithAsync: isFriend,
	},
});

registerBehaviour("Players", {
	methods: {
		GetFriendsAsync: (node, userId) => {
			const rows = queryFriends(node, userId).map((Id) => ({
				Id,
				Username: `Player${Id}`,
				DisplayName: `Player${Id}`,
			}));
			return createPages(node.world, "FriendPages", rows, FRIENDS_PER_PAGE, () =>
				querySocialGraph(node, () => {}),
			);
		},
	},
});
