// User account queries. Every simulated user is an unrestricted adult who owns nothing.
import { requireSide } from "../classes/core/data-model";
import { createPlayerState, getPlayers } from "../classes/players/players";
import { checkType } from "../datatypes/define";
import { toEnumItem } from "../datatypes/enums";
import { throwError } from "../host/errors";
import { registerBehaviour } from "../instances/behaviour";
import { toInstance, checkNodeArgument } from "../instances/proxy";
import { createNode } from "../instances/tree";
import { getUplink } from "../network/replicator";
import type { Node } from "../object-model";
import { buildRig } from "../players/rig";
import { callCloud, getCloud } from "./cloud";

export function callWebApi<T>({ world }: Node, operation: () => T): T {
	// The scenario's thread cannot yield, so it gets the result without latency.
	if (coroutine.running() === world.context.scenarioThread) return operation();
	return callCloud(world, "web", "HTTP 500 (Internal Server Error)", operation);
}

function createAwardedBadges(): Set<string> {
	return new Set();
}

const getUserDescription = (node: Node): Instance =>
	callWebApi(node, () => toInstance(createNode(node.world, "HumanoidDescription")));
const createUserModel = (node: Node): Instance => callWebApi(node, () => toInstance(buildRig(node.world)));
const createModelFromDescription = (node: Node, _: unknown, rigType: unknown): Instance =>
	callWebApi(node, () => toInstance(buildRig(node.world, toEnumItem("HumanoidRigType", rigType)?.Name === "R6")));
export const respondFalse = (node: Node): boolean => callWebApi(node, () => false);
function awardBadge(node: Node, userId: unknown, badgeId: number): boolean {
	requireSide(node.world, "server", "AwardBadge");
	return callWebApi(
		node,
		() => getCloud(node.world).getState(createAwardedBadges).add(`${userId} ${badgeId}`) !== undefined,
	);
}

function getNameFromUserId(players: Node, userId: unknown): string {
	const id = checkType(userId, "number", "GetNameFromUserIdAsync");
	const player = getPlayers(players.world).find((player) => player.readProperty("UserId") === id);
	return callWebApi(players, () => player?.name ?? `Player${id}`);
}

function getUserIdFromName(players: Node, name: string): number {
	const userId =
		players.findChild(name)?.readProperty<number>("UserId") ?? tonumber(name.match("^Player(%d+)$")[0] ?? "");
	return callWebApi(players, () => userId ?? throwError("Players:GetUserIdFromNameAsync() failed: Unknown user"));
}

registerBehaviour("SocialService", { methods: { CanSendGameInviteAsync: respondFalse } });

registerBehaviour("Players", {
	untypedMethods: { GetNameFromUserIdAsync: getNameFromUserId, GetUserIdFromNameAsync: getUserIdFromName },
	methods: {
		GetUserThumbnailAsync: (node, userId) =>
			$tuple(
				callWebApi(node, () => `rbxthumb://type=AvatarHeadShot&id=${userId}&w=150&h=150`),
				true,
			),
		GetHumanoidDescriptionFromUserId: getUserDescription,
		GetHumanoidDescriptionFromUserIdAsync: getUserDescription,
		CreateHumanoidModelFromUserId: createUserModel,
		CreateHumanoidModelFromUserIdAsync: createUserModel,
		CreateHumanoidModelFromDescription: createModelFromDescription,
		CreateHumanoidModelFromDescriptionAsync: createModelFromDescription,
	},
});

registerBehaviour("LocalizationService", {
	methods: {
		GetCountryRegionForPlayerAsync: (node, player) => {
			const { world } = node;
			const playerNode = checkNodeArgument(player, "Player");
			if (!playerNode.isInGame) throwError("GetCountryRegionForPlayerAsync: the player is not in the game");
			const serverPlayer = world.side === "server" ? playerNode : getUplink(world).link?.findOriginal(playerNode);
			return callWebApi(node, () => serverPlayer?.getState(createPlayerState).country ?? "US");
		},
	},
});

registerBehaviour("BadgeService", {
	methods: {
		AwardBadge: awardBadge,
		AwardBadgeAsync: awardBadge,
		UserHasBadgeAsync: (node, userId, badgeId) =>
			callWebApi(node, () => getCloud(node.world).getState(createAwardedBadges).has(`${userId} ${badgeId}`)),
		GetBadgeInfoAsync: (node, badgeId) =>
			callWebApi(node, () => ({ Name: `Badge ${badgeId}`, Description: "", IconImageId: 0, IsEnabled: true })),
		IsDisabled: respondFalse,
		IsLegal: (node) => callWebApi(node, () => true),
	},
	untypedMethods: {
		CheckUserBadgesAsync: (node, userId: number, badgeIds: number[]) =>
			callWebApi(node, () =>
				badgeIds.filter((id) => getCloud(node.world).getState(createAwardedBadges).has(`${userId} ${id}`)),
			),
	},
	aliases: { UserHasBadge: "UserHasBadgeAsync" },
});

registerBehaviour("PolicyService", {
	untypedMethods: {
		GetPolicyInfoForPlayerAsync: (node) =>
			callWebApi(node, () => ({
				AreAdsAllowed: true,
				ArePaidRandomItemsRestricted: false,
				AllowedExternalLinkReferences: [],
				IsContentSharingAllowed: true,
				IsEligibleToPurchaseSubscription: true,
				IsPaidItemTradingAllowed: true,
				IsSubjectToChinaPolicies: false,
			})),
	},
});

registerBehaviour("MarketplaceService", {
	methods: { PlayerOwnsAsset: respondFalse, PlayerOwnsAssetAsync: respondFalse, UserOwnsGamePassAsync: respondFalse },
	inert: ["PromptPurchase", "PromptProductPurchase", "PromptGamePassPurchase", "PromptBundlePurchase"],
	callbacks: ["ProcessReceipt"],
});
