// The cost of a quiet queue, and the striping of a busy one. The benchmark covers larger loads.
import { peekMemoryStoreValues } from "../../../rehearsal/simulator/cloud/memory-store";
import { expectDeepEqual, expectContains } from "../../support/assertions";
import { playDuels } from "../../support/matchmaking-costs";
import { MATCHMAKING, QueuePlace } from "../../support/queues";
import { TravelPlace } from "../../support/travel";

export = () => {
	function getStripeCount({ universe }: QueuePlace) {
		const [lease] = peekMemoryStoreValues(universe.cloud, "MemoryStoreHashMap", "Showrunner/QueueLeases");
		return (lease as { d: { stripeLayout?: { stripeCount: number } } }).d.stripeLayout?.stripeCount;
	}

	it("adds stripes for many hubs, matches across them, removes them when the load drops, and still backfills", () => {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 2, skillWindow = { start = 0, growth = 0 } }");
		const firstHub = place.addHub();
		const [early] = place.addQueuedPlayers(1, firstHub, "{ skill = 1000 }");
		place.advance(1);
		const waitingPlayers = table
			.create(26, 0)
			.map((_, skill) => place.addQueuedPlayers(1, place.addHub(), `{ skill = ${skill} }`)[0]);
		place.advance(14);
		expectDeepEqual(
			[getStripeCount(place), place.runUntilDone(`return ${MATCHMAKING}.getQueueInfo("Q").size`)],
			[4, 27],
		);

		const partners = [0, 1, 2, 3].map((skill) => place.addQueuedPlayers(1, firstHub, `{ skill = ${skill} }`)[0]);
		const [late] = place.addQueuedPlayers(1, waitingPlayers[25].server, "{ skill = 1000 }");
		place.advance(12);
		partners.forEach((partner, index) => place.getMatchServer(partner, waitingPlayers[index]));
		place.getMatchServer(early, late);

		for (const index of $range(4, 22)) waitingPlayers[index].leave();
		place.advance(22);
		expect(getStripeCount(place)).to.equal(1);
		const [last] = place.addQueuedPlayers(1, undefined, "{ skill = 24 }");
		place.advance(10);
		place.getMatchServer(last, waitingPlayers[24]);

		// These matches were created in stripes that no longer exist.
		const replacements = partners.map((partner, skill) => {
			partner.leave();
			return place.addQueuedPlayers(1, firstHub, `{ skill = ${skill} }`)[0];
		});
		place.advance(10);
		replacements.forEach((replacement, index) => place.getMatchServer(replacement, waitingPlayers[index]));
		place.expectNoErrorsOrWarnings();
	});

	it("matches players in different stripe groups of a very large queue", () => {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 2, skillWindow = { start = 0, growth = 0 } }", {
			seed: 2,
		});
		place.universe.setQuotaScale(20);
		// Simulates the matchmaker of stripe group 0, which sees a thousand other hubs.
		place.server.start(`while true do
			local now = workspace:GetServerTimeNow()
			local lease = { holderId = "X", expiresAt = now + 7, queueSize = 0, countdowns = {}, stripeLayout = { stripeCount = 256, confirmedAt = now } }
			game:GetService("MemoryStoreService"):GetHashMap("Showrunner/QueueLeases"):SetAsync("Q/Default/0", { v = 1, d = lease }, 60)
			task.wait(3)
		end`);
		place.advance(1);
		const players = [0, 0, 1, 1, 2, 2].map(
			(skill) => place.addQueuedPlayers(1, place.addHub(), `{ skill = ${skill} }`)[0],
		);
		const isWaiting = () => players.some(({ server }) => server?.placeId !== 2);
		place.advance(12);
		const leases = peekMemoryStoreValues(place.universe.cloud, "MemoryStoreHashMap", "Showrunner/QueueLeases");
		expectDeepEqual([leases.size() > 2, isWaiting()], [true, true]);
		for (let waitedSeconds = 0; isWaiting() && waitedSeconds < 120; waitedSeconds += 5) place.advance(5);
		for (const index of [0, 2, 4]) place.getMatchServer(players[index], players[index + 1]);
		place.expectNoErrorsOrWarnings();
	});

	it("uses few request units for a player who waits alone, and still backfills them into a freed seat", () => {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 2 }");
		const pair = place.addQueuedPlayers(2);
		place.advance(6);
		const matchServer = place.getMatchServer(...pair);
		const [replacement] = place.addQueuedPlayers(1, place.addHub());
		place.advance(2);
		expect(place.measureUnits(30) <= 10).to.equal(true);
		matchServer.get("_G.match:removePlayer(getPlayer(102))");
		place.advance(8);
		place.getMatchServer(pair[0], replacement);
	});

	it("reads the sizes of many queues for about one read per hub, even after the measuring hub crashes", () => {
		const place = new QueuePlace("{ maxPlayers = 4 }", {
			boot: `for index = 1, 9 do ${MATCHMAKING}.defineQueue("Q" .. index, { maxPlayers = 4 }) end
				task.spawn(function()
					while task.wait(1) do
						for index = 1, 9 do ${MATCHMAKING}.getQueueInfo("Q" .. index) end
						_G.size = ${MATCHMAKING}.getQueueInfo("Q").size
					end
				end)`,
		});
		place.advance(6);
		const hubs = [1, 2, 3, 4].map(() => place.getServerProbe(place.addHub()));
		place.advance(10);
		expect(place.measureUnits(32) <= 4 * (10 + 2 + 4) + 8).to.equal(true);
		const getSizes = () => hubs.map((hub) => hub.get<number>("return _G.size"));
		const party = place.addQueuedPlayers(3, hubs[0].machine);
		place.advance(11);
		expectDeepEqual(getSizes(), [3, 3, 3, 3]);
		place.server.machine.crash();
		party[0].leave();
		place.advance(22);
		expectDeepEqual(getSizes(), [0, 0, 0, 0]);
	});

	it("warns of a busy queue whose place never hosts its matches", () => {
		const place = new TravelPlace();
		place.addPlayers(25);
		place.server.start(`${MATCHMAKING}.defineQueue("Q", { placeId = 2, maxPlayers = 1 })
			for _, player in game.Players:GetPlayers() do ${MATCHMAKING}.join("Q", player) end`);
		place.advance(6);
		for (const server of place.universe.servers) if (server.placeId === 2) server.crash();
		place.advance(120);
		expect(place.universe.warnings.size()).to.equal(1);
		expectContains(place.universe.warnings[0], 'queue "Q"', "hostMatch in place 2");
	});

	it("uses under 0.4 KB per user for duels that are never finished", () => {
		const { bytesPerPlayer, duelCount } = playDuels({
			playerCount: 12,
			hubCount: 2,
			durationSeconds: 90,
			finishSource: "",
		});
		expectDeepEqual([duelCount >= 18, bytesPerPlayer < 400], [true, true]);
	});
};
