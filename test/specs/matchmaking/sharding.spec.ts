// The stores that are sharded at scale, and what a small or medium game pays for them.
import type { SimulatedPlayer } from "../../../rehearsal/simulator/api/types";
import { peekMemoryStoreValues } from "../../../rehearsal/simulator/cloud/memory-store";
import { expectDeepEqual } from "../../support/assertions";
import { MATCHMAKING, QueuePlace } from "../../support/queues";
import { TravelPlace } from "../../support/travel";

const HASH_MAP = "MemoryStoreHashMap";
const ROUND_COUNT = 5;

function getStructureNames({ universe }: TravelPlace, prefix: string): string[] {
	return [...universe.memoryByStructure()]
		.map(([name]) => name)
		.filter((name) => name.sub(1, prefix.size()) === prefix);
}

/** Queues a player on each of 8 hubs in every round, and checks their matches. Returns the request units of each round. */
function runRounds(failureRate: number): number[] {
	const place = new QueuePlace("{ placeId = 2, maxPlayers = 4 }");
	const hubs = table.create(8, 0).map(() => place.getServerProbe(place.addHub()));
	const players: SimulatedPlayer[] = [];
	let hasSeenCopy = false;
	place.universe.setFaults({ memoryStore: failureRate });
	const roundUnits = table.create(ROUND_COUNT, 0).map(() => {
		for (const hub of hubs) {
			const [player] = place.addPlayers(1, undefined, hub.machine);
			players.push(player);
			hub.start(`${MATCHMAKING}.join("Q", getPlayer(${player.userId}))`);
		}
		hasSeenCopy ||= !getStructureNames(place, "Showrunner/RoundCopies/").isEmpty();
		return place.measureUnits(2);
	});
	place.universe.setFaults({});
	const isInFullMatch = ({ server }: SimulatedPlayer): boolean =>
		server?.placeId === 2 && server.players.size() === 4;
	for (let waitedSeconds = 0; waitedSeconds < 30 && !players.every(isInFullMatch); waitedSeconds++) place.advance(1);
	const outcomeCounts = hubs.map(({ log }) => log.size());
	expectDeepEqual(
		[hasSeenCopy, players.every(isInFullMatch), outcomeCounts, place.universe.errors],
		[true, true, table.create(hubs.size(), ROUND_COUNT), []],
	);
	return roundUnits;
}

export = () => {
	it("spreads match records over many structures", () => {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 1 }");
		place.addPlayers(6);
		place.server.start(`for _, player in game.Players:GetPlayers() do ${MATCHMAKING}.join("Q", player) end`);
		place.advance(1);
		expect(getStructureNames(place, "Showrunner/Matches/").size()).to.equal(6);
	});

	it("lists the adapter's games from one shard, and from all shards after a busy round", () => {
		const getService = "Showrunner.Compat.MatchmakingService.GetSingleton()";
		const place = new TravelPlace({
			boot: `if game.PlaceId == 2 then return end
				local S = ${getService} S:AddGamePlace("Pit", 2) S:SetPlayerRange("Pit", NumberRange.new(1, 1))`,
		});
		const queueAndList = (playerCount: number): number[] => {
			const players = place.addPlayers(playerCount);
			for (const player of players) player.failTeleports(["Stall"]);
			place.server.start(`for id = ${players[0].userId}, ${players[playerCount - 1].userId} do
				task.spawn(function() ${getService}:QueuePlayerId(id, "ladder", "Pit") end) end`);
			// The outage makes all of the tickets enter the same round.
			place.universe.setFaults({ memoryStore: 1 });
			place.advance(3);
			place.universe.setFaults({});
			place.advance(5);
			const gameCount = place.runUntilDone<number>(`return #${getService}:GetAllRunningGames()`);
			return [gameCount, math.min(2, getStructureNames(place, "Showrunner/ListedMatches/").size())];
		};
		expectDeepEqual(queueAndList(2), [2, 1]);
		expectDeepEqual(queueAndList(40), [42, 2]);
	});

	it("gives hubs separate statistics caches once many servers read statistics", () => {
		const place = new QueuePlace("{ maxPlayers = 4 }");
		// Represents the registrations of about 10,000 other hubs.
		place.runUntilDone(`local sample = {}
			for index = 1, 100 do sample["hub" .. index] = workspace:GetServerTimeNow() + 300 end
			game:GetService("MemoryStoreService"):GetHashMap("Showrunner/QueueStatsReaders"):SetAsync("Default", { v = 1, d = sample }, 300)`);
		place.addQueuedPlayers(3);
		const hubs = [1, 2, 3].map(() => place.getServerProbe(place.addHub()));
		const readSizes = (): unknown[] =>
			hubs.mapFiltered((hub) => place.runUntilDone<number>(`return ${MATCHMAKING}.getQueueInfo("Q").size`, hub));
		for (const delaySeconds of [1, 6, 1]) {
			place.advance(delaySeconds);
			expectDeepEqual(readSizes(), [3, 3, 3]);
		}
		expect(peekMemoryStoreValues(place.universe.cloud, HASH_MAP, "Showrunner/QueueStats").size()).to.equal(3);
	});

	it("stops renewing the lease for a lone ticket that joined just after a busy period", () => {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 2, skillWindow = { start = 0, growth = 1 } }");
		for (const skill of [0, 4]) place.addQueuedPlayers(1, undefined, `{ skill = ${skill} }`);
		place.advance(16);
		place.addQueuedPlayers();
		place.advance(10);
		expect(place.measureUnits(30) <= 8).to.equal(true);
	});

	it("takes claims from the round's copy, with fewer calls than a batch write and a read", () => {
		// Each of 8 hubs costs a write, a row, a claim and a copy read. The rest is for two matches, the copy and the lease.
		expect(runRounds(0)[ROUND_COUNT - 1] <= 4 * 8 + 12).to.equal(true);
	});

	it("puts each player in one full match while calls fail in rounds with copies", () => {
		runRounds(0.1);
	});
};
