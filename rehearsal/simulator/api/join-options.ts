// The options of server:join, which describe a player and their device.
import { throwError } from "../host/errors";
import { checkNonNegative, checkOptions } from "./options";

export const MATCHMAKING_TYPES = ["Default", "XboxOnly", "PlayStationOnly"] as const;
export type MatchmakingTypeName = (typeof MATCHMAKING_TYPES)[number];

export interface JoinOptions {
	/** One-way network latency, in seconds. */
	latency: number;
	/** False creates no client for the player, which makes load tests cheaper. */
	client: boolean;
	/** How far the client's GetServerTimeNow is ahead of the server's, in seconds. */
	clockError: number;
	/** The client's frames per second. */
	frameRate: number;
	/** How long the client takes to load a place, in seconds. */
	loadTime: number;
	/** How long the client's sounds and videos stall after a start or a seek, in seconds. */
	seekDelay: number;
	/** The streaming radius in studs. A value below the place's target radius simulates a low-memory device. */
	streamingRadius: number;
	name: string;
	/** A two-letter uppercase country code, such as "BR". */
	country: string;
	/** A locale id, such as "pt-br". */
	locale: string;
	/** Any type but "Default" disables cross-play: teleports then lead to servers of the same type. */
	matchmakingType: MatchmakingTypeName;
	/** The id of the player's Roblox party. */
	partyId: string;
	/** The result of GetJoinData on the first server. Use it to simulate a forged or replayed teleport. */
	joinData: object;
}

const OPTION_TYPES = {
	latency: "number",
	client: "boolean",
	clockError: "number",
	frameRate: "number",
	loadTime: "number",
	seekDelay: "number",
	streamingRadius: "number",
	name: "string",
	country: "string",
	locale: "string",
	matchmakingType: "string",
	partyId: "string",
	joinData: "table",
} as const;
const MAX_FRAME_RATE = 1000;

export function checkJoinOptions(input: Partial<JoinOptions> | undefined): Partial<JoinOptions> {
	const options = checkOptions(input, OPTION_TYPES, "join");
	const { frameRate = 1, country = "US", matchmakingType = "Default" } = options;
	for (const name of ["latency", "loadTime", "seekDelay", "streamingRadius"] as const)
		checkNonNegative(options[name] ?? 0, `The ${name}`);
	if (!(frameRate >= 1 && frameRate <= MAX_FRAME_RATE))
		throwError(`frameRate: expected 1 to ${MAX_FRAME_RATE} frames per second, got ${frameRate}.`);
	if (country.find("^%u%u$")[0] === undefined)
		throwError(`country: expected two uppercase letters, such as "BR", got "${country}".`);
	if (!MATCHMAKING_TYPES.includes(matchmakingType))
		throwError(`matchmakingType: expected one of ${MATCHMAKING_TYPES.join(", ")}, got "${matchmakingType}".`);
	return options;
}
