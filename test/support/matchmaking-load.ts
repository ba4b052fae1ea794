// A load test: many players on many hubs queue for two teams, with quotas enforced, 50 ms for each call and match servers running.
import { Universe } from "../../rehearsal/simulator/api/universe";
import type { Server } from "../../rehearsal/simulator/api/types";
import type { CloudUsage } from "../../rehearsal/simulator/cloud/cloud";
import type { RequestPeaks } from "../../rehearsal/simulator/cloud/memory-requests";
import { createSeededRandom } from "../../rehearsal/simulator/datatypes/random";
import { writePlace } from "./place-builder";

export interface LoadOptions {
	playerCount: number;
	hubCount: number;
	/** Seconds over which the players arrive, at a constant rate. */
	durationSeconds: number;
	teamSize?: number;
	isEquallyRated?: boolean;
	/** Scales the quotas down, for a load that represents a larger one. */
	quotaScale?: number;
	partitionCount?: number;
	/** Varies the skills, the hubs that players join, and the simulator's random values. */
	seed?: number;
}

export interface LoadResult {
	/** From joining the queue to the teleport request, in ascending order. */
	waitTimes: number[];
	/** Like `waitTimes`, for the last player to join of each match. */
	lastWaitTimes: number[];
	/** The highest skill of each match minus its lowest. */
	spreads: number[];
	/** The number of players in matches that started full. */
	startedPlayerCount: number;
	usage: CloudUsage;
	peaks: RequestPeaks;
	problems: string[];
}

const DRAIN_TIMEOUT_SECONDS = 90;
const TICK_SECONDS = 0.05;

const HUB_SOURCE = `
	local metrics, skills, teamSize = ...
	local Matchmaking = require(game.ReplicatedStorage:WaitForChild("Showrunner")).Matchmaking
	Matchmaking.defineQueue("Ranked", { placeId = 2, teams = { count = 2, size = teamSize }, skillWindow = { start = 3, growth = 1 } })
	game.Players.PlayerAdded:Connect(function(player)
		local queuedAt = workspace:GetServerTimeNow()
		player.OnTeleport:Once(function() metrics.waitByUserId[player.UserId] = workspace:GetServerTimeNow() - queuedAt end)
		assert(Matchmaking.join("Ranked", player, { skill = skills[player.UserId % #skills + 1] }).ok)
	end)`;

const MATCH_SERVER_SOURCE = `
	local metrics, teamSize, onFinished = ...
	require(game.ReplicatedStorage:WaitForChild("Showrunner")).Matchmaking.hostMatch(function(match)
		local players = match:waitForPlayers()
		match:start()
		if #players == 2 * teamSize then metrics.startedPlayerCount += #players end
		local low, high, last = math.huge, -math.huge, 0
		for _, seat in match:getSeats() do
			low, high, last = math.min(low, seat.skill), math.max(high, seat.skill), math.max(last, seat.userId)
		end
		table.insert(metrics.spreads, high - low)
		table.insert(metrics.lastWaitTimes, metrics.waitByUserId[last])
		task.wait(5)
		match:finish()
		task.wait(1)
		onFinished()
	end)`;

export function writeEmptyPlace(): string {
	return writePlace([{ className: "Players", properties: { CharacterAutoLoads: false } }]);
}

export function runLoad({
	playerCount,
	hubCount,
	durationSeconds,
	teamSize = 4,
	isEquallyRated,
	quotaScale = 1,
	partitionCount,
	seed = 1,
}: LoadOptions): LoadResult {
	const universe = new Universe({ seed });
	const random = createSeededRandom(6 + seed);
	const file = writeEmptyPlace();
	universe.setQuotaScale(quotaScale);
	if (partitionCount !== undefined) universe.setPartitionCount(partitionCount);
	for (const id of [1, 2]) universe.addPlace(id, file, { models: ["build/Showrunner.rbxm"], maxPlayers: 700 });
	const metrics = {
		waitByUserId: new Map<number, number>(),
		lastWaitTimes: [] as number[],
		spreads: [] as number[],
		startedPlayerCount: 0,
	};
	// Approximates a normal distribution with the mean and the deviation of new ratings.
	const sampleSkill = (): number =>
		random.NextNumber(0, 50 / 3) + random.NextNumber(0, 50 / 3) + random.NextNumber(0, 50 / 3);
	const skills = isEquallyRated ? [25] : table.create(9973, 0).map(() => math.round(sampleSkill() * 100) / 100);

	const servers: Server[] = [];
	while (servers.size() < hubCount) servers.push(universe.startServer(1));
	for (const server of servers) server.run(HUB_SOURCE, metrics, skills, teamSize);
	// A match server is stopped after its match, so that the simulation holds only the running ones.
	const finishedServers: Server[] = [];
	universe.onServerStarted((server) =>
		server.run(MATCH_SERVER_SOURCE, metrics, teamSize, () => finishedServers.push(server)),
	);
	universe.advance(1);

	let joinedCount = 0;
	for (
		let elapsedSeconds = TICK_SECONDS;
		metrics.startedPlayerCount < playerCount && elapsedSeconds < durationSeconds + DRAIN_TIMEOUT_SECONDS;
		elapsedSeconds += TICK_SECONDS
	) {
		while (joinedCount < playerCount * math.min(1, elapsedSeconds / durationSeconds))
			servers[random.NextInteger(0, hubCount - 1)].join(5_000_000_000 + ++joinedCount, { client: false });
		universe.advance(TICK_SECONDS);
		while (!finishedServers.isEmpty()) {
			const server = finishedServers.pop()!;
			// Its players stay in the experience, and so in its quotas.
			for (const _ of server.players) universe.cloud.adjustUserCount(1);
			server.crash();
		}
	}
	// Lets the last matches finish, so that their writes are counted.
	universe.advance(10);
	const waitTimes = [...metrics.waitByUserId].map(([, waitSeconds]) => waitSeconds).sort();
	const problems = [...universe.errors, ...universe.warnings];
	return {
		waitTimes,
		lastWaitTimes: metrics.lastWaitTimes.sort(),
		spreads: metrics.spreads,
		startedPlayerCount: metrics.startedPlayerCount,
		usage: universe.usage(),
		peaks: universe.getRequestPeaks(),
		problems,
	};
}

export function getPercentile(sortedValues: number[], fraction: number): number {
	return sortedValues[math.ceil(sortedValues.size() * fraction) - 1];
}
