// Measures matchmaking's frame time, its MemoryStore memory, and the cost of showing queue sizes.
import { Universe } from "../../rehearsal/simulator/api/universe";
import { FRAME_SECONDS } from "../../rehearsal/simulator/runtime/settings";
import { writeEmptyPlace } from "./matchmaking-load";

const PRELUDE = `local Showrunner = require(game.ReplicatedStorage:WaitForChild("Showrunner")); local Matchmaking = Showrunner.Matchmaking;`;

function createUniverse(): Universe {
	const universe = new Universe();
	const file = writeEmptyPlace();
	for (const id of [1, 2]) universe.addPlace(id, file, { models: ["build/Showrunner.rbxm"], maxPlayers: 100 });
	return universe;
}

/** Returns the frame times, in seconds, of 20 hubs that create ten matches of 50 duos. The frame of the joins is excluded. */
export function measureFrameTimes(): { frames: number[]; sentCount: number } {
	const universe = createUniverse();
	const counters = { sentCount: 0 };
	const hubs = table.create(20, 0).map(() => universe.startServer(1));
	for (const hub of hubs) {
		hub.run(
			`${PRELUDE} local counters = ...
			Matchmaking.defineQueue("Duos", { placeId = 2, teams = { count = 50, size = 2 } })
			game.Players.PlayerAdded:Connect(function(player)
				player.OnTeleport:Once(function() counters.sentCount += 1 end)
				Matchmaking.join("Duos", player, { skill = Random.new(player.UserId):NextNumber(10, 40) })
			end)`,
			counters,
		);
	}
	universe.advance(1);
	for (const userId of $range(1, 1000)) hubs[userId % 20].join(userId, { client: false });
	universe.advance(FRAME_SECONDS);
	for (const hub of hubs) hub.profile();
	const frames: number[] = [];
	for (let waitedSeconds = 0; counters.sentCount < 1000 && waitedSeconds < 40; waitedSeconds += FRAME_SECONDS) {
		universe.advance(FRAME_SECONDS);
		for (const hub of hubs) frames.push(hub.profile().longestFrame);
	}
	return { frames, sentCount: counters.sentCount };
}

/** Returns the request units per minute of 12 hubs that each read the sizes of 20 queues every `intervalSeconds`. */
export function measureQueueInfoCost(intervalSeconds: number, staggerSeconds: number): number {
	const universe = createUniverse();
	for (const userId of $range(1, 12)) {
		const hub = universe.startServer(1);
		hub.join(userId, { client: false });
		hub.run(`${PRELUDE}
			for index = 1, 20 do Matchmaking.defineQueue("Q" .. index, { maxPlayers = 2 }) end
			while task.wait(${intervalSeconds}) do
				for index = 1, 20 do task.spawn(function() assert(Matchmaking.getQueueInfo("Q" .. index).ok) end) end
			end`);
		universe.advance(staggerSeconds);
	}
	universe.advance(20);
	const unitsBefore = universe.usage().memoryStoreUnits;
	universe.advance(120);
	assert(universe.errors.isEmpty(), universe.errors[0]);
	return (universe.usage().memoryStoreUnits - unitsBefore) / 2;
}

export interface DuelOptions {
	playerCount: number;
	hubCount: number;
	durationSeconds: number;
	/** Luau that ends a duel, before its players return to the hub. */
	finishSource: string;
}

/** Runs players who continuously queue for duels of 20 s. */
export function playDuels({ playerCount, hubCount, durationSeconds, finishSource }: DuelOptions): {
	bytesPerPlayer: number;
	duelCount: number;
} {
	const universe = createUniverse();
	const counters = { duelCount: 0 };
	const hubSource = `${PRELUDE} Matchmaking.defineQueue("Duel", { placeId = 2, teams = { count = 2, size = 1 } })
		game.Players.PlayerAdded:Connect(function(player) Matchmaking.join("Duel", player) end)`;
	const playSource = `local match = Matchmaking.getMatch().match
		match:waitForPlayers() match:start() task.wait(20) ${finishSource} match:returnToHub()`;
	const matchServerSource = `${PRELUDE} local counters = ... counters.duelCount += 1 ${playSource}`;
	universe.onServerStarted((server) => server.run(server.placeId === 1 ? hubSource : matchServerSource, counters));
	const servers = table.create(hubCount, 0).map(() => universe.startServer(1));
	universe.advance(1);
	for (const index of $range(1, playerCount))
		servers[index % hubCount].join(5_000_000_000 + index, { client: false });
	universe.advance(durationSeconds);
	assert(universe.errors.isEmpty(), universe.errors[0]);
	return { bytesPerPlayer: universe.usage().peakMemoryStoreBytes / playerCount, duelCount: counters.duelCount };
}
