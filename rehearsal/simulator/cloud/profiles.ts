// User profile and group queries. No user is verified, banned or in a call, and every user may chat.
import { getPlayers } from "../classes/players/players";
import { checkType } from "../datatypes/define";
import { registerBehaviour } from "../instances/behaviour";
import { toInstance } from "../instances/proxy";
import { createNode } from "../instances/tree";
import type { Node } from "../object-model";
import { callWebApi, respondFalse } from "./accounts";
import { getCloud } from "./cloud";
import { createPages } from "./pages";
import { createSocialGraph, expandRole } from "./social";

const respondTrue = (node: Node): boolean => callWebApi(node, () => true);
const respondEmptyArray = (node: Node): unknown[] => callWebApi(node, () => []);
const getOutfitDescription = (node: Node): Instance =>
	callWebApi(node, () => toInstance(createNode(node.world, "HumanoidDescription")));

function getUserInfo({ world }: Node, Id: number): object {
	const player = getPlayers(world).find((player) => player.readProperty("UserId") === Id);
	const Username = player?.name ?? `Player${Id}`;
	return { Id, Username, DisplayName: player?.readProperty("DisplayName") ?? Username, HasVerifiedBadge: false };
}

function getUserGroups(node: Node, userId: number): object[] {
	const groups: Array<{ Id: number; [field: string]: unknown }> = [];
	for (const [key, ranks] of getCloud(node.world).getState(createSocialGraph).ranks) {
		const [Id, memberId] = key.split(" ").mapFiltered((part) => tonumber(part));
		const Rank = math.max(0, ...ranks.map((role) => expandRole(role).Rank));
		if (memberId === userId)
			groups.push({
				Id,
				Name: `Group ${Id}`,
				EmblemUrl: "",
				Rank,
				Role: `Rank ${Rank}`,
				IsPrimary: false,
				IsInClan: false,
			});
	}
	return groups.sort((a, b) => a.Id < b.Id);
}

registerBehaviour("UserService", {
	untypedMethods: {
		GetUserInfosByUserIdsAsync: (node, ids: number[]) =>
			callWebApi(node, () => ids.map((id) => getUserInfo(node, id))),
	},
});

registerBehaviour("GroupService", {
	untypedMethods: {
		GetGroupsAsync: (node, userId: number) =>
			callWebApi(node, () => getUserGroups(node, checkType(userId, "number", "user id"))),
		GetGroupInfoAsync: (node, Id: number) =>
			callWebApi(node, () => ({
				Id,
				Name: `Group ${Id}`,
				Description: "",
				EmblemUrl: "",
				Owner: { Name: "Roblox", Id: 1 },
				Roles: [],
			})),
		GetAlliesAsync: (node) => callWebApi(node, () => createPages(node.world, "StandardPages", [], 1)),
	},
	aliases: { GetEnemiesAsync: "GetAlliesAsync" },
});

registerBehaviour("Player", {
	untypedMethods: {
		GetFriendsOnline: respondEmptyArray,
		GetFriendsOnlineAsync: respondEmptyArray,
		IsVerified: () => false,
	},
	inert: ["LoadCharacterAppearance", "ClearCachedAvatarAppearance"],
	aliases: { IsBestFriendsWith: "IsFriendsWith" },
});

registerBehaviour("Players", {
	methods: {
		GetHumanoidDescriptionFromOutfitId: getOutfitDescription,
		GetHumanoidDescriptionFromOutfitIdAsync: getOutfitDescription,
		GetCharacterAppearanceAsync: (node) => callWebApi(node, () => toInstance(createNode(node.world, "Model"))),
	},
	untypedMethods: {
		GetCharacterAppearanceInfoAsync: (node) =>
			callWebApi(node, () => ({
				assets: [],
				emotes: [],
				bodyColors: {},
				playerAvatarType: "R15",
				scales: { bodyType: 0, depth: 1, head: 1, height: 1, proportion: 0, width: 1 },
			})),
	},
});

registerBehaviour("TextChatService", { methods: { CanUserChatAsync: respondTrue, CanUsersChatAsync: respondTrue } });
registerBehaviour("VoiceChatService", { methods: { IsVoiceEnabledForUserIdAsync: respondFalse } });
registerBehaviour("ExperienceNotificationService", {
	methods: { CanPromptOptInAsync: respondFalse },
	inert: ["PromptOptIn"],
	hasInertEvents: true,
});
registerBehaviour("SocialService", {
	methods: { CanSendCallInviteAsync: respondFalse },
	inert: ["HideSelfView", "ShowSelfView", "PromptPhoneBook"],
	callbacks: ["OnCallInviteInvoked"],
	hasInertEvents: true,
});

function filterText({ world }: Node, text: string, sender: Player): string {
	const service = toInstance<TextService>(world.getService("TextService"));
	return service.FilterStringAsync(text, sender.UserId).GetNonChatStringForBroadcastAsync();
}

registerBehaviour("Chat", {
	methods: {
		CanUserChatAsync: respondTrue,
		CanUsersChatAsync: respondTrue,
		FilterStringAsync: filterText,
		FilterStringForBroadcast: filterText,
	},
	inert: ["RegisterChatCallback"],
});
