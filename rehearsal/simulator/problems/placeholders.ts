// The values that the simulator generates because a place file does not contain them. Their uses are found in source text,
// so a read costs nothing at run time. The catalog and the data stores record their own uses: see `recordStubUse`.
import type { WorldView } from "./views";

export interface Placeholder {
	name: string;
	/** How to supply the real value. */
	advice: string;
	/** The properties or methods that return the placeholder. */
	memberNames: string[];
	/** The pattern that precedes a member name. */
	receiverPattern?: string;
	/** Scripts compare the value or use it as a key, to select a configuration or the code to run. */
	isIdentifier?: boolean;
	/** Matches a message that only this placeholder causes. */
	messagePattern?: string;
	/** Match a statement that yields for as long as the value says. */
	waitPatterns?: string[];
	/** Returns whether the scenario has supplied the value by other means than `suppliedMembers`. */
	isSupplied?: (world: WorldView) => boolean;
}

export const PLACEHOLDER_PLACE_ID = 1;
export const PLACEHOLDER_PLAYERS_FEATURE = "the players";
export const PLACEHOLDER_PLAYERS_ADVICE =
	"The players have placeholder ids and names, and no groups, purchases or teleport data. Set their groups with universe:setGroupRank, or join real ones in a scenario.";
export const GROUP_MEMBERSHIP_METHODS =
	"GetRankInGroup GetRoleInGroup IsInGroup GetRolesInGroupAsync GetGroupsAsync".split(" ");

const DEFAULT_ASSET_SECONDS = 180;
const GAME_RECEIVER_PATTERN = "[Gg]ame%.";

function defineIdentifier(memberName: string, advice: string, isSupplied?: Placeholder["isSupplied"]): Placeholder {
	const memberNames = [memberName];
	return {
		name: `game.${memberName}`,
		advice,
		memberNames,
		receiverPattern: GAME_RECEIVER_PATTERN,
		isIdentifier: true,
		isSupplied,
	};
}

function defineWebResult(name: string, className: string, memberNames: string[]): Placeholder {
	const advice = `Supply the real result with universe:stubMethod("${className}.${memberNames[0]}", function(...) end).`;
	return { name, advice, memberNames };
}

export const PLACEHOLDERS: Placeholder[] = [
	defineIdentifier(
		"PlaceId",
		"Pass the real id with --place-id N, or to universe:addPlace in a scenario.",
		({ root }) => root.readProperty("PlaceId") !== PLACEHOLDER_PLACE_ID,
	),
	defineIdentifier("GameId", "Pass the real id with --game-id N, or universe:setExperience({ gameId = N })."),
	defineIdentifier(
		"CreatorId",
		"Pass the real id with --creator-id N, or universe:setExperience({ creatorId = N }).",
		({ root }) => root.readProperty("CreatorId") !== 0,
	),
	defineIdentifier("CreatorType", 'Set the real type with universe:setExperience({ creatorType = "Group" }).'),
	defineIdentifier("PlaceVersion", "Set the real version with universe:setExperience({ placeVersion = N })."),
	{
		name: "group membership",
		advice: "No player is in a group. Set a rank with universe:setGroupRank(userId, groupId, rank).",
		memberNames: GROUP_MEMBERSHIP_METHODS,
	},
	defineWebResult("group information", "GroupService", ["GetGroupInfoAsync", "GetAlliesAsync", "GetEnemiesAsync"]),
	defineWebResult("user names", "Players", ["GetNameFromUserIdAsync", "GetUserInfosByUserIdsAsync"]),
	{
		...defineWebResult("user ids", "Players", ["GetUserIdFromNameAsync"]),
		messagePattern: "GetUserIdFromNameAsync%(%) failed: Unknown user",
	},
	defineWebResult("badge information", "BadgeService", ["GetBadgeInfoAsync"]),
	defineWebResult("avatars", "Players", [
		"GetHumanoidDescriptionFromUserId",
		"GetHumanoidDescriptionFromOutfitId",
		"GetCharacterAppearanceAsync",
		"GetCharacterAppearanceInfoAsync",
		"CreateHumanoidModelFromUserId",
	]),
	{
		name: "asset lengths",
		advice: "Every sound, video and animation has the same length. Set the real one with universe:setAsset(id, { length = N }).",
		memberNames: ["TimeLength", "[Tt]rack%.Length", "[Aa]nim%w*%.Length"],
		receiverPattern: "",
		waitPatterns: ["%.Ended:[Ww]ait%(", "%.Stopped:[Ww]ait%(", "wait%(.*Length"],
		isSupplied: ({ context }) => [...context.assets].some(([, { length }]) => length !== DEFAULT_ASSET_SECONDS),
	},
	{
		name: "teleport data",
		advice: "The players join a public server directly. In a scenario, pass joinData to server:join, or teleport them.",
		memberNames: ["GetJoinData", "GetLocalPlayerTeleportData"],
		isSupplied: ({ context }) => !context.problems.hasPlaceholderPlayers,
	},
	{
		name: "the experience's other places",
		advice: "Only this place exists. Add a teleport's destination with universe:addPlace(id, file).",
		memberNames: ["TeleportInitFailed", "TeleportAsync", "ReserveServer"],
		messagePattern: "GameNotFound",
		isSupplied: ({ context }) => !context.problems.hasPlaceholderPlayers,
	},
];
