import { expectError, expectDeepEqual } from "../../support/assertions";
import { MATCHMAKING, QueuePlace } from "../../support/queues";
import { SWITCH_SETS } from "../../support/scenes";
import type { TravelSetup } from "../../support/travel";

export = () => {
	function startDuel(options = "", setup?: TravelSetup, travelTime = 1) {
		const place = new QueuePlace(`{ placeId = 2, teams = { count = 2, size = 1 }, ${options} }`, setup);
		const players = [...place.addQueuedPlayers(), ...place.addQueuedPlayers(1, place.addHub())];
		players[1].setTravelTime(travelTime);
		place.advance(10);
		players[1].setTravelTime(1);
		return { place, players, matchServer: place.getMatchServer(players[0]) };
	}

	for (const switches of SWITCH_SETS) {
		it(`reports a no-show, backfills the seat, and rejects the late arrival (${switches.signals})`, () => {
			const { place, players, matchServer } = startDuel("arrivalTimeout = 15", { switches }, 40);
			matchServer.start(`log("ready", #_G.match:waitForPlayers())`);
			const [replacement] = place.addQueuedPlayers();
			place.advance(25);
			expectDeepEqual(matchServer.log, ["arrived 101", "no-show 102", "ready 1", "arrived 103"]);
			place.advance(25);
			expectDeepEqual(
				[place.getTeamUserIds(place.getMatchServer(players[0], replacement)), players[1].server!.placeId],
				[["101", "103"], 1],
			);
			place.expectNoErrorsOrWarnings();
		});
	}

	it("admits a late arrival while their seat is still free", () => {
		const { place, players, matchServer } = startDuel("arrivalTimeout = 15", undefined, 25);
		place.advance(25);
		place.getMatchServer(...players);
		expectDeepEqual(matchServer.log, ["arrived 101", "no-show 102", "arrived 102"]);
	});

	it("seats a player by their teleport data during a MemoryStore outage", () => {
		const { place, players, matchServer } = startDuel("", undefined, 15);
		expectDeepEqual(matchServer.log, ["arrived 101"]);
		place.universe.setFaults({ memoryStore: 1 });
		place.advance(10);
		expectDeepEqual(place.getMatchServer(...players).log, ["arrived 101", "arrived 102"]);
	});

	it("gives a player who arrives on a new ticket that ticket's seat", () => {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 2 }", {
			boot: `${MATCHMAKING}.onRequeued:Connect(function(ticket)
				${MATCHMAKING}.cancel(ticket.players[1]) ${MATCHMAKING}.join("Q", ticket.players, { data = "new" }) end)`,
		});
		const players = [...place.addQueuedPlayers(), ...place.addQueuedPlayers(1, undefined, `{ data = "old" }`)];
		for (const player of players) player.setTravelTime(0.1);
		players[1].failTeleports(["Failure", "GameFull"]);
		place.advance(15);
		expect(place.getMatchServer(...players).get("return _G.match:getSeat(getPlayer(102)).data")).to.equal("new");
	});

	it("fills a freed seat of a started match only while it is joinable", () => {
		const { place, players, matchServer } = startDuel();
		expectDeepEqual(matchServer.get("return { getReason(_G.match:start()), getReason(_G.match:start()) }"), [
			"ok",
			"AlreadyStarted",
		]);
		players[1].leave();
		const replacements = [...place.addQueuedPlayers()];
		place.advance(12);
		expect(replacements[0].server).to.equal(place.server.machine);
		matchServer.get("_G.match:setJoinable(true)");
		place.advance(14);
		expectDeepEqual(place.getTeamUserIds(place.getMatchServer(players[0], replacements[0])), ["101", "103"]);
	});

	it("renews the record of a match that outlasts its TTL, for few request units", () => {
		const { place, players, matchServer } = startDuel();
		matchServer.get("_G.match:start({ joinable = true })");
		place.server.machine.shutdown();
		expect(place.measureUnits(650) <= 12).to.equal(true);
		players[1].leave();
		const [replacement] = place.addQueuedPlayers(1, place.addHub());
		place.advance(12);
		place.getMatchServer(players[0], replacement);
	});

	it("rates a finished match once, including a player who left, and returns players to the hub", () => {
		const { place, players, matchServer } = startDuel(`ratingType = "duel"`);
		const winningTeam = matchServer.get<number>("_G.match:start() return _G.match:getSeat(getPlayer(101)).team");
		players[1].leave();
		expectError(() => matchServer.get("_G.match:finish({ placements = { 1 } })"), "each of the 2 teams");
		expectError(() => matchServer.get(`_G.match:finish({ Placements = { "1" } })`), "each of the 2 teams");
		expectError(() => matchServer.get("_G.match:finish({ placement = { 1, 2 } })"), `Did you mean "placements"?`);
		expectError(() => matchServer.get("_G.match:start({ joinabel = true })"), `Did you mean "joinable"?`);
		const finishSource = `return getReason(_G.match:finish({ placements = { ${winningTeam}, ${3 - winningTeam} } }))`;
		expectDeepEqual(
			[place.runUntilDone(finishSource, matchServer), place.runUntilDone(finishSource, matchServer)],
			["ok", "AlreadyFinished"],
		);
		const getRating = (userId: number) =>
			place.runUntilDone<{ games: number; rating: { mu: number } }>(
				`return Showrunner.Ratings.get(${userId}, "duel")`,
			);
		expectDeepEqual(
			[getRating(101).rating.mu > 25, getRating(102).rating.mu < 25, getRating(102).games],
			[true, true, 1],
		);
		expectDeepEqual(place.runUntilDone("return _G.match:returnToHub()", matchServer), []);
		place.advance(4);
		expectDeepEqual([players[0].server!.placeId, players[0].server!.privateServerId], [1, ""]);
	});

	it("retries reading its record through an outage, and reports no present player as a no-show", () => {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 2, arrivalTimeout = 15 }");
		const players = place.addQueuedPlayers(2);
		place.advance(1);
		place.universe.setFaults({ memoryStore: 1 });
		place.advance(30);
		place.universe.setFaults({});
		place.advance(6);
		expectDeepEqual(place.getMatchServer(...players).log.sort(), ["arrived 101", "arrived 102"]);
	});

	it("sends a player to the hub who arrives after the match server has crashed", () => {
		const { place, players, matchServer } = startDuel("", undefined, 15);
		matchServer.get("_G.match:start()");
		place.advance(1);
		matchServer.machine.crash();
		place.advance(30);
		expect(players[1].server!.placeId).to.equal(1);
	});

	it("returns NotAMatch on a hub, and on a server that was not reserved for a match", () => {
		const place = new QueuePlace("{ maxPlayers = 2 }");
		const [player] = place.addPlayers(1);
		const getMatchSource = `return getReason(${MATCHMAKING}.getMatch())`;
		expect(place.runUntilDone(getMatchSource)).to.equal("NotAMatch");
		place.runUntilDone("Teleports.send(getPlayer(101), { reserve = true })");
		place.advance(5);
		expect(place.runUntilDone(getMatchSource, place.getMatchServer(player))).to.equal("NotAMatch");
	});

	it("hosts consecutive matches on the one server in Studio", () => {
		const place = new QueuePlace("{ maxPlayers = 2 }", { studio: true });
		const players = [...place.addQueuedPlayers(), ...place.addQueuedPlayers()];
		place.advance(5);
		expectDeepEqual(place.server.takeLog().sort(), ["101 Matched", "102 Matched", "arrived 101", "arrived 102"]);
		expect(place.joinQueue([players[0]])).to.equal("InMatch");
		const firstMatchId = place.runUntilDone<string>(`_G.match:finish() _G.match:returnToHub() return _G.match.id`);
		expect(place.joinQueue(players)).to.equal("ok");
		place.advance(5);
		expectDeepEqual(
			place.server.get(
				`return { ${MATCHMAKING}.getMatchOf(getPlayer(101)).id ~= ..., #_G.match:getPlayers() }`,
				firstMatchId,
			),
			[true, 2],
		);
		place.expectNoErrorsOrWarnings();
	});
};
