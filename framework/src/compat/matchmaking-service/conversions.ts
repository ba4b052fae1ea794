// Converts Showrunner's queues and matches to MatchmakingService's tables.
import type { SummarySeat } from "../../features/matchmaking/internal";
import { isFinite } from "../../core/errors";
import { roundRating } from "./ratings";
import type { RunningGame } from "./types";

/** The original's rating type while ratings are disabled. */
export const UNRATED_TYPE = "MMS_RatingDisabled";

/** The adapter's match data. The keys are short, because every match record holds them. */
export interface AdapterMatchData {
	/** The creation time, in Unix seconds. */
	at?: number;
	/** From ApplyGeneralTeleportData. */
	game?: object;
	/** Whether its hubs have an ApplyCustomTeleportData. */
	users?: boolean;
}

export interface GameDescription {
	members: readonly SummarySeat[];
	ratingType?: string;
	map?: string;
	data?: unknown;
	isStarted: boolean;
	isJoinable: boolean;
	capacity: number;
	/** The maximum player count of each role. */
	roles?: ReadonlyMap<string, number>;
}

/** Each map has its own player range, so each pair of rating type and map is a separate queue. */
export function formatQueueName(ratingType: string, map: string): string {
	return `${ratingType.size()}:${ratingType}${map}`;
}

/** Returns nil for a queue that the adapter did not create. */
export function parseQueueName(name: string): { ratingType: string; map: string } | undefined {
	const [length, rest] = name.match("^(%d+):(.*)$") as LuaTuple<[string | undefined, string]>;
	const size = tonumber(length);
	return size === undefined || size >= rest.size()
		? undefined
		: { ratingType: rest.sub(1, size), map: rest.sub(size + 1) };
}

export function parseMatchData(data: unknown): AdapterMatchData {
	// A match of one of the game's own queues may use the same keys for other values.
	const { at: createdAt, game: generalData, users } = (typeIs(data, "table") ? data : {}) as Record<string, unknown>;
	return {
		at: isFinite(createdAt) ? createdAt : undefined,
		game: isFinite(createdAt) && typeIs(generalData, "table") ? generalData : undefined,
		users: users === true || undefined,
	};
}

/** A player's data is their party's rounded rating. It is omitted when it is 0. */
export function getRoundedRating({ data }: SummarySeat): number {
	return isFinite(data) ? data : 0;
}

export function toRunningGame(description: GameDescription): RunningGame {
	const { members, roles, map, ratingType = UNRATED_TYPE } = description;
	const getUserIds = (role?: string): number[] =>
		members.mapFiltered((member) => (role === undefined || member.role === role ? member.userId : undefined));
	const isFull = members.size() >= description.capacity;
	const { at: createdAt } = parseMatchData(description.data);
	const ratingSum = members.reduce((sum, member) => sum + getRoundedRating(member), 0);
	return {
		players: roles ? new Map([...roles].map(([role]) => [role, getUserIds(role)])) : getUserIds(),
		full: roles
			? new Map([...roles].map(([role, maxCount]) => [role, getUserIds(role).size() >= maxCount]))
			: isFull,
		skillLevel: roundRating(ratingSum / math.max(1, members.size())),
		started: description.isStarted,
		joinable: description.isJoinable && !isFull,
		ratingType,
		map,
		createTime: createdAt === undefined ? undefined : createdAt * 1000,
	};
}
