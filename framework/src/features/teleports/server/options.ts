// Validates the arguments of Teleports.send and Teleports.reserve.
import { t } from "@rbxts/t";

import { checkOptions, OptionRule, OptionRules } from "../../../core/options";
import { isFinite, throwInvalidArgument, throwUsageError } from "../../../core/errors";
import { copyPlainData } from "../../../core/plain-data";
import { coerceNumber } from "../../../core/parsing";
import { ACCESS_CODE_PREFIX } from "./routing";
import type { SendOptions } from "../types";

/** Roblox documents no limit. This one is enough for the keys and settings that teleport data is meant for. */
const MAX_DATA_BYTES = 16384;
/** The datatypes that reference no engine state. Roblox removes any other from teleport data. */
const VALUE_TYPE_NAMES = new Set<keyof CheckableTypes>([
	"Axes",
	"BrickColor",
	"CFrame",
	"Color3",
	"ColorSequence",
	"DateTime",
	"EnumItem",
	"Faces",
	"Font",
	"NumberRange",
	"NumberSequence",
	"PhysicalProperties",
	"Ray",
	"Rect",
	"Region3",
	"UDim",
	"UDim2",
	"Vector2",
	"Vector2int16",
	"Vector3",
	"Vector3int16",
]);
const NON_EMPTY_STRING_RULE: OptionRule = [
	(value): boolean => typeIs(value, "string") && value !== "",
	"a non-empty string or nil",
];
const SEND_OPTION_RULES: OptionRules<SendOptions> = {
	placeId: [t.number, "a number or nil"],
	accessCode: NON_EMPTY_STRING_RULE,
	jobId: NON_EMPTY_STRING_RULE,
	reserve: [t.boolean, "a boolean or nil"],
	reservedServerId: [
		(value): boolean =>
			typeIs(value, "string") && value !== "" && value.find(`^${ACCESS_CODE_PREFIX}`)[0] === undefined,
		"a server's privateServerId (not its accessCode) or nil",
	],
	vipServerId: NON_EMPTY_STRING_RULE,
	forcePublicServer: [t.boolean, "a boolean or nil"],
	data: [t.any, "plain data"],
};
const ROUTING_OPTION_NAMES = [
	"reserve",
	"reservedServerId",
	"accessCode",
	"vipServerId",
	"jobId",
	"forcePublicServer",
] as const;

export function checkPlaceId(input: unknown, callName: string): number {
	const placeId = coerceNumber(input);
	if (placeId === undefined) return game.PlaceId;
	if (isFinite(placeId) && placeId >= 0 && placeId % 1 === 0) return placeId;
	return throwInvalidArgument(
		`The place id of ${callName}`,
		"a non-negative integer, or nil for this place",
		placeId,
	);
}

/** Returns a Player or an array of Players as an array without duplicates, or throws. */
export function checkPlayers(players: unknown): Player[] {
	const candidates = typeIs(players, "table") ? (players as defined[]) : [players as defined];
	const uniquePlayers: Player[] = [];
	if (players === undefined || (candidates.isEmpty() && next(candidates)[0] !== undefined))
		throwInvalidArgument("The players of Teleports.send", "a Player or an array of Players", players);
	for (const player of candidates) {
		if (!typeIs(player, "Instance") || !player.IsA("Player"))
			throwInvalidArgument("An element of the players of Teleports.send", "a Player", player);
		if (!uniquePlayers.includes(player)) uniquePlayers.push(player);
	}
	return uniquePlayers;
}

export function checkSendOptions(input: SendOptions = {}): SendOptions & { placeId: number } {
	if (!typeIs(input, "table"))
		throwInvalidArgument("The options of Teleports.send", "a table, such as { placeId = 123 }", input);
	const options = checkOptions(input, SEND_OPTION_RULES, "Teleports.send");
	const routingNames = ROUTING_OPTION_NAMES.filter((name) => (options[name] ?? false) !== false);
	if (routingNames.size() > 1)
		throwUsageError(
			"InvalidArgument",
			`Teleports.send got more than one of ${routingNames.join(", ")}. Each selects a server, so pass only one.`,
		);
	// Copied, so that a retry sends the same data even if the caller mutates its table.
	const data = copyPlainData(options.data, "Teleport data", MAX_DATA_BYTES, VALUE_TYPE_NAMES);
	return { ...options, placeId: checkPlaceId(options.placeId, "Teleports.send"), data };
}
