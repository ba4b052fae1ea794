// The waiting players and running games of all servers, in MatchmakingService's formats. Each call reads MemoryStore.
import { forEachConcurrently } from "../../async/parallel";
import { Store } from "../../cloud/store";
import { spawnDetached } from "../../core/spawn-detached";
import {
	Candidate,
	getCapacity,
	MatchSummary,
	readWaitingTickets,
	STORE_CALL_TIMEOUT_SECONDS,
	getMatchSummary,
	StoredMatch,
	getMatchStore,
	listMatches,
} from "../../features/matchmaking/internal";
import { parseQueueName, getRoundedRating, toRunningGame } from "./conversions";
import { throwStoreError } from "./store-error";
import type { ListedGame, MapQueue, QueueCounts, QueuedPlayer, RunningGame } from "./types";

const MAX_QUEUE_COUNT = 200;
const RENEW_INTERVAL_SECONDS = 3600;

/** Queues are created on demand for any rating type, so servers list the queues that they use here. */
const queueNameStore = new Store<true>({ kind: "SortedMap", name: "Showrunner/AdapterQueues", version: 1 });
const registrationTimes = new Map<string, number>();

/** Does not yield. A failed write is repeated when the next player queues. */
export function registerQueue(name: string): void {
	if (os.clock() - (registrationTimes.get(name) ?? -math.huge) < RENEW_INTERVAL_SECONDS) return;
	registrationTimes.set(name, os.clock());
	spawnDetached(() => queueNameStore.set(name, true).ok || registrationTimes.set(name, -math.huge));
}

function throwReadError(callName: string, message?: string): never {
	throwStoreError(callName, "read MemoryStore", message);
}

interface QueueContents {
	map: string;
	ratingType: string;
	tickets: Candidate[];
}

function readQueues(callName: string, onlyMap?: string): QueueContents[] {
	const listOutcome = queueNameStore.range({ count: MAX_QUEUE_COUNT });
	if (!listOutcome.ok) throwReadError(callName, listOutcome.message);
	const names = new Set([
		...listOutcome.value.map(({ key }) => key),
		...[...registrationTimes].map(([name]) => name),
	]);
	const queues: QueueContents[] = [];
	let isComplete = true;
	const hasFinished = forEachConcurrently(STORE_CALL_TIMEOUT_SECONDS, [...names], (name) => {
		const queue = parseQueueName(name);
		if (queue === undefined || (onlyMap ?? queue.map) !== queue.map) return;
		const tickets = readWaitingTickets(name)?.sort((a, b) => a.queuedAt < b.queuedAt);
		if (tickets === undefined) isComplete = false;
		else if (!tickets.isEmpty()) queues.push({ ...queue, tickets });
	});
	return hasFinished && isComplete ? queues : throwReadError(callName);
}

function getOrInsert<K, V>(map: Map<K, V>, key: K, initialValue: V): V {
	if (!map.has(key)) map.set(key, initialValue);
	return map.get(key)!;
}

/** Returns nil if no player is waiting. */
export function readMapQueue(map: string): MapQueue | undefined {
	const queue: MapQueue = new Map();
	for (const { ratingType, tickets } of readQueues("GetQueue", map)) {
		const playersByRating = getOrInsert(queue, ratingType, new Map());
		for (const { members, queuedAt } of tickets) {
			members.forEach((member, index) => {
				const ratingGroup = getOrInsert(playersByRating, tostring(getRoundedRating(member)), []);
				const queuedPlayers =
					member.role === undefined
						? ratingGroup
						: getOrInsert(ratingGroup as Map<string, unknown>, member.role, []);
				const partyMembersAfter = members.size() > 1 ? members.size() - index - 1 : undefined;
				(queuedPlayers as QueuedPlayer[]).push([member.userId, math.floor(queuedAt * 1000), partyMembersAfter]);
			});
		}
	}
	return queue.isEmpty() ? undefined : queue;
}

export function countQueuedPlayers(): LuaTuple<[counts: QueueCounts, total: number]> {
	const counts: QueueCounts = new Map();
	let total = 0;
	for (const { map, ratingType, tickets } of readQueues("GetQueueCounts")) {
		const countsByRole = new Map<string, number>();
		let count = 0;
		for (const { members } of tickets) {
			count += members.size();
			for (const { role } of members)
				if (role !== undefined) countsByRole.set(role, (countsByRole.get(role) ?? 0) + 1);
		}
		getOrInsert(counts, map, new Map()).set(ratingType, countsByRole.isEmpty() ? count : countsByRole);
		total += count;
	}
	return $tuple(counts, total);
}

/** Returns the user ids of the ticket with which a player is waiting on any server. */
export function findWaitingParty(userId: number): number[] | undefined {
	for (const { tickets } of readQueues("GetPlayerParty")) {
		const ticket = tickets.find(({ members }) => members.some((member) => member.userId === userId));
		if (ticket !== undefined) return ticket.members.map((member) => member.userId);
	}
	return undefined;
}

export function describeRecord(record: MatchSummary): RunningGame {
	return toRunningGame({
		...record,
		ratingType: parseQueueName(record.queue)?.ratingType,
		members: record.seats,
		isStarted: record.state === "Started",
		capacity: getCapacity(record.layout),
		roles: record.layout.roles as unknown as Map<string, number> | undefined,
	});
}

type StoredGame = MatchSummary & { id: string };

function toStoredGame(id: string, storedMatch: StoredMatch | undefined): StoredGame | undefined {
	const summary = getMatchSummary(storedMatch);
	return summary && parseQueueName(summary.queue) && { ...summary, id };
}

export function readGame(gameCode: string, callName: string): StoredGame | undefined {
	const read = getMatchStore(gameCode).get(gameCode);
	return read.ok ? toStoredGame(gameCode, read.value) : throwReadError(callName, read.message);
}

export function listRecords(callName: string): StoredGame[] {
	const listOutcome = listMatches();
	if (!listOutcome.ok) throwReadError(callName, listOutcome.message);
	return [...listOutcome.value]
		.mapFiltered(([id, storedMatch]) => toStoredGame(id, storedMatch))
		.sort((a, b) => a.id < b.id);
}

export function listGames(
	callName: string,
	maxCount = math.huge,
	filter?: (gameData: RunningGame) => unknown,
): ListedGame[] {
	const games: ListedGame[] = [];
	for (const record of listRecords(callName)) {
		if (games.size() >= maxCount) break;
		const value = describeRecord(record);
		const filterResult = filter === undefined || filter(value);
		if (filterResult !== false && filterResult !== undefined) games.push({ key: record.id, value });
	}
	return games;
}
