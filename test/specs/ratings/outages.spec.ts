// A result that `record` accepted is counted exactly once, through any outage and crash.
import { peekMemoryStoreValues } from "../../../rehearsal/simulator/cloud/memory-store";
import { expectDeepEqual } from "../../support/assertions";
import { QueuePlace } from "../../support/queues";

/** `recordDuel` logs the reason. */
const HELPERS = `local function recordDuel(id, winner, loser)
	log(getReason(Showrunner.Ratings.record({ matchId = id, teams = { { winner }, { loser } }, placements = { 1, 2 } })))
end`;
const LISTEN_SOURCE = "Showrunner.Ratings.onChanged:Connect(function() end)";

export = () => {
	function createPlace() {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 2 }");
		place.universe.setServerFrameRate(4);
		const startServer = (playerCount: number) => {
			const server = place.getServerProbe(place.addHub());
			place.addPlayers(playerCount, {}, server.machine);
			return server;
		};
		const countPendingResults = () =>
			peekMemoryStoreValues(place.universe.cloud, "MemoryStoreSortedMap", "ShowrunnerUnfinishedResults").size();
		const readGameCounts = (...userIds: number[]) =>
			userIds.map((userId) => place.runUntilDone<number>(`return Showrunner.Ratings.get(${userId}).games`));
		return { place, startServer, countPendingResults, readGameCounts };
	}
	const countReason = (log: string[], reason: string) => log.filter((entry) => entry === reason).size();

	it("keeps over 100 results of the same players through the crash of every server", () => {
		const { place, startServer, countPendingResults, readGameCounts } = createPlace();
		const [arena, lobby] = [startServer(40), startServer(40)];
		lobby.start(LISTEN_SOURCE);
		place.universe.setFaults({ dataStore: 1 });
		arena.start(`${HELPERS} for id = 1, 120 do task.spawn(recordDuel, "duel" .. id, 1, 2) end`);
		place.advance(30);
		expect(countReason(arena.log, "Pending")).to.equal(120);
		arena.machine.crash();
		place.advance(200);
		lobby.machine.crash();
		expect(countPendingResults()).to.equal(120);
		startServer(45).start(LISTEN_SOURCE);
		place.universe.setFaults({});
		place.advance(330);
		expectDeepEqual([countPendingResults(), readGameCounts(1, 2), place.universe.errors], [0, [120, 120], []]);
	});

	it("counts each of 130 concurrent results once, although a record lists only 100", () => {
		const { place, startServer, readGameCounts } = createPlace();
		const arena = startServer(45);
		arena.start(`${HELPERS} for id = 1, 130 do task.spawn(recordDuel, "duel" .. id, 1, 2) end`);
		place.advance(120);
		expectDeepEqual(readGameCounts(1, 2), [130, 130]);
		// As if a crash had left the changes of the first match stored, after they were applied to user 1 only.
		arena.start(`${HELPERS} local function createChange(userId) return { userId = userId, muShift = 1, sigmaFactor = 1, games = 0 } end
			local store = game:GetService("DataStoreService"):GetDataStore("ShowrunnerResults/default")
			store:SetAsync("duel1", { v = 1, d = { author = "crashed", changes = { createChange(1) } } })
			store:SetAsync("old", { v = 1, d = { author = "crashed", changes = { createChange(2) } } })
			recordDuel("duel1", 1, 2) recordDuel("old", 1, 2)`);
		place.advance(15);
		expectDeepEqual(readGameCounts(1, 2), [130, 131]);
	});

	it("returns NotStored before pending results fill the quota, and matchmaking continues", () => {
		const { place, startServer, countPendingResults } = createPlace();
		const arena = startServer(6);
		place.universe.setFaults({ dataStore: 1 });
		const recordSource = `${HELPERS} local count = ...
			for id = 1, count do task.spawn(recordDuel, game:GetService("HttpService"):GenerateGUID(false), id, -id) end`;
		arena.start(recordSource, 200);
		place.advance(28);
		const pendingCount = countReason(arena.log, "Pending");
		expectDeepEqual([pendingCount > 150, countReason(arena.log, "NotStored")], [true, 200 - pendingCount]);
		arena.machine.crash();
		const storedCount = countPendingResults();
		place.runUntilDone(
			`game:GetService("MemoryStoreService"):GetHashMap("Game"):SetAsync("item", string.rep("0", 15000), 600)`,
		);
		// A new server cannot know of the outage, so it stores its result first and then withdraws it.
		const matchServer = startServer(1);
		matchServer.start(recordSource, 1);
		place.advance(28);
		expectDeepEqual(
			[matchServer.log, countPendingResults(), storedCount >= pendingCount],
			[["NotStored"], storedCount, true],
		);
		const players = [...place.addQueuedPlayers(), ...place.addQueuedPlayers()];
		place.advance(10);
		place.getMatchServer(...players);
	});

	it("returns NotStored while both stores are down, and still counts the result once if its server survives", () => {
		const { place, startServer, readGameCounts } = createPlace();
		const arena = startServer(1);
		place.universe.setFaults({ dataStore: 1, memoryStore: 1 });
		arena.start(`${HELPERS} recordDuel("final", 1, 2) recordDuel("final", 1, 2)`);
		place.advance(55);
		expectDeepEqual(arena.log, ["NotStored", "NotStored"]);
		place.universe.setFaults({});
		place.advance(90);
		expectDeepEqual(readGameCounts(1, 2), [1, 1]);
	});

	it("returns Pending during shutdown only for a stored result", () => {
		for (const [memoryStore, expectedReason] of [
			[0, "Pending"],
			[1, "NotStored"],
		] as const) {
			const { place, startServer, countPendingResults } = createPlace();
			const arena = startServer(1);
			place.universe.setFaults({ dataStore: 1, memoryStore });
			arena.start(
				`${HELPERS} game:BindToClose(function() task.wait(11) for id = 1, 10 do recordDuel("duel" .. id, 1, 2) end end)`,
			);
			arena.machine.shutdown();
			place.advance(31);
			expectDeepEqual(
				[countReason(arena.log, expectedReason), countPendingResults()],
				[10, 10 * (1 - memoryStore)],
			);
		}
	});

	it("counts pending results while the game's own items fill the memory quota", () => {
		const { place, startServer, readGameCounts } = createPlace();
		const arena = startServer(1);
		place.universe.setFaults({ dataStore: 1 });
		arena.start(`${HELPERS} recordDuel("final", 1, 2)`);
		place.advance(26);
		arena.machine.shutdown();
		place.advance(30);
		place.runUntilDone(`local map, key = game:GetService("MemoryStoreService"):GetHashMap("Game"), 0
			for exponent = 14, 0, -1 do
				repeat key += 1 until not pcall(map.SetAsync, map, tostring(key), string.rep("0", 2 ^ exponent), 3600)
			end
			pcall(function() for size = 1, 40 do map:SetAsync("1", string.rep("0", 2 ^ 14 + size), 3600) end end)`);
		place.universe.setFaults({});
		place.server.start(LISTEN_SOURCE);
		place.advance(10);
		expectDeepEqual(readGameCounts(1, 2), [1, 1]);
	});
};
