// Players return to a hub when their match ends early, and a finished match frees its memory.
import { expectDeepEqual, expectContains } from "../../support/assertions";
import { MATCHMAKING, QueuePlace } from "../../support/queues";

const LOG_RETURNS_SOURCE = `${MATCHMAKING}.onReturned:Connect(function(player, reason)
	local ticket = ${MATCHMAKING}.getTicket(player)
	log(player.UserId, reason, ${MATCHMAKING}.getReturnReason(player) == reason, ticket and ticket.queue or "-")
end)`;

export = () => {
	function startMatch(options: string, playerCount = 2, lastTravelTime = 1) {
		const place = new QueuePlace(`{ placeId = 2, ${options} }`, { boot: LOG_RETURNS_SOURCE });
		const players = table.create(playerCount, 0).map(() => place.addQueuedPlayers()[0]);
		for (const player of players) player.setTravelTime(1);
		players[playerCount - 1].setTravelTime(lastTravelTime);
		place.advance(8);
		players[playerCount - 1].setTravelTime(1);
		place.server.takeLog();
		return { place, players, matchServer: place.getMatchServer(players[0]) };
	}

	it("stops backfilling a match when its server closes, and still lets the game rate it", () => {
		const { place, matchServer } = startMatch(
			`minPlayers = 2, teams = { count = 2, size = 2 }, ratingType = "duel"`,
		);
		matchServer.get(`_G.match:start({ joinable = true })
			game:BindToClose(function() task.wait(1) log(getReason(_G.match:finish({ placements = { 1, 2 } }))) end)`);
		place.advance(1);
		matchServer.machine.shutdown();
		place.advance(1);
		const [latePlayer] = place.addQueuedPlayers();
		place.advance(10);
		expectDeepEqual(
			[latePlayer.server === place.server.machine, place.server.log, matchServer.log.includes("ok")],
			[true, [], true],
		);
	});

	for (const ending of ["shutdown", "crash", "finish"] as const) {
		it(`requeues a player who was in transit to a match that ended by ${ending}`, () => {
			const { place, players, matchServer } = startMatch("maxPlayers = 2", 2, 15);
			const matchedBefore = place.universe.now();
			matchServer.get("_G.match:start()");
			place.advance(1);
			if (ending === "finish") matchServer.get("_G.match:finish()");
			else if (ending === "crash") matchServer.machine.crash();
			else matchServer.machine.shutdown();
			place.advance(20);
			expectDeepEqual(place.server.log, ["102 MatchOver true Q"]);
			expect(
				place.server.get<number>(`return ${MATCHMAKING}.getTicket(getPlayer(102)).queuedAt`) <
					matchedBefore - 7,
			).to.equal(true);
			const [other] = place.addQueuedPlayers();
			place.advance(8);
			place.getMatchServer(players[1], other);
		});
	}

	it("sends players to the hub after a restart has moved them to a new server", () => {
		const { place, matchServer } = startMatch("maxPlayers = 2");
		matchServer.get("_G.match:start()");
		place.advance(30);
		matchServer.machine.restart();
		place.advance(20);
		expectDeepEqual(place.server.log.sort(), ["101 MatchOver true -", "102 MatchOver true -"]);
	});

	it("sends players to the hub before a restart during an outage, whether or not it has read its match", () => {
		const { place, matchServer } = startMatch("maxPlayers = 2");
		place.addQueuedPlayers(2);
		while (place.server.machine.players.size() === 2) place.advance(0.1);
		place.universe.setFaults({ memoryStore: 1 });
		place.advance(15);
		place.server.takeLog();
		const matchServers = place.universe.servers.filter(({ placeId }) => placeId === 2);
		expectDeepEqual([matchServers.size(), matchServers[0] === matchServer.machine], [2, true]);
		for (const server of matchServers) server.restart();
		place.advance(25);
		expectDeepEqual(place.server.log.sort(), [
			"101 MatchOver true -",
			"102 MatchOver true -",
			"103 Unavailable true -",
			"104 Unavailable true -",
		]);
	});

	it("sends players to the hub during an outage when a restart moves them before BindToClose", () => {
		const { place, matchServer } = startMatch("maxPlayers = 2");
		place.universe.setSwitches({ playersLeave: "before" });
		place.addQueuedPlayers(2);
		while (place.server.machine.players.size() === 2) place.advance(0.1);
		place.universe.setFaults({ memoryStore: 1 });
		matchServer.get("_G.match:start()");
		place.advance(15);
		place.server.takeLog();
		for (const server of place.universe.servers) if (server.placeId === 2) server.restart();
		place.advance(30);
		expectDeepEqual(
			place.server.log.sort(),
			[101, 102, 103, 104].map((id) => `${id} MatchOver true -`),
		);
	});

	it("leaves players on a reserved server that is not a match, even through a restart during an outage", () => {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 2 }");
		const [player] = place.addPlayers(1);
		place.runUntilDone("Showrunner.Teleports.send(getPlayer(101), { placeId = 2, reserve = true })");
		place.advance(5);
		place.universe.setFaults({ memoryStore: 1 });
		player.server!.restart();
		place.advance(60);
		const requestCount = place.universe.usage().dataStoreRequests;
		place.advance(20);
		expectDeepEqual([player.server!.placeId, place.universe.usage().dataStoreRequests], [2, requestCount]);
	});

	it("frees a dropout's seat when the game removes them", () => {
		const { place, players, matchServer } = startMatch("maxPlayers = 2, rejoinTime = 60");
		matchServer.get(`_G.match:start({ joinable = true })
			_G.match.onPlayerLeft:Connect(function(player) log(getReason(_G.match:removePlayer(player))) end)`);
		players[1].leave();
		const [replacement] = place.addQueuedPlayers();
		place.advance(10);
		place.getMatchServer(players[0], replacement);
		place.server.machine.join(102, { client: false });
		expectDeepEqual(
			[
				matchServer.log.includes("ok"),
				place.runUntilDone(`return getReason(${MATCHMAKING}.rejoin(getPlayer(102)))`),
			],
			[true, "NoMatch"],
		);
	});

	it("sends players back from a match that cannot be read, and warns once", () => {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 2 }", { boot: LOG_RETURNS_SOURCE });
		place.addQueuedPlayers(2);
		place.advance(1.2);
		place.universe.setFaults({ memoryStore: 1 });
		place.advance(135);
		expectDeepEqual(place.server.log.sort(), ["101 Matched", "101 Unavailable true -", "102 Unavailable true -"]);
		expect(place.universe.warnings.size()).to.equal(1);
		expectContains(place.universe.warnings[0], "read the match of this server", "InternalError");
	});

	it("sends a player back who arrives after every record of their match has expired", () => {
		const { place, players, matchServer } = startMatch("maxPlayers = 2, arrivalTimeout = 15", 2, 170);
		matchServer.machine.shutdown();
		place.advance(175);
		expectDeepEqual([place.server.log, players[1].server!.placeId], [["102 MatchOver true -"], 1]);
	});

	it("requeues the players of an incomplete match ahead of later tickets, as the same party", () => {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 3, backfill = false }", { boot: LOG_RETURNS_SOURCE });
		const [party, [leaver]] = [place.addQueuedPlayers(2, undefined, `{ data = "red" }`), place.addQueuedPlayers()];
		place.advance(9);
		const matchServer = place.getMatchServer(leaver, ...party);
		leaver.leave();
		const laterParty = place.addQueuedPlayers(2);
		place.server.takeLog();
		expectDeepEqual(
			[
				place.runUntilDone("return _G.match:requeue()", matchServer),
				matchServer.get("return _G.match:getState()"),
			],
			[[], "Finished"],
		);
		place.advance(5);
		expectDeepEqual(place.server.log.sort(), ["101 Requeued true Q", "102 Requeued true Q"]);
		const [third] = place.addQueuedPlayers();
		place.advance(10);
		expect(place.getMatchServer(third, ...party).get("return _G.match:getSeat(getPlayer(102)).data")).to.equal(
			"red",
		);
		expect(laterParty[0].server).to.equal(place.server.machine);
	});

	it("does not requeue a player for a forged or reused token key", () => {
		const { place, players, matchServer } = startMatch("maxPlayers = 2, backfill = false");
		place.runUntilDone("_G.match:requeue({ getPlayer(101) })", matchServer);
		place.advance(3);
		const joinData = place.server.get<{ TeleportData: object }>("return getPlayer(101):GetJoinData()");
		expect(place.cancelTicket(players[0])).to.equal("ok");
		players[0].leave();
		place.server.machine.join(101, { client: false, joinData });
		place.addPlayers(1, {
			joinData: { ...joinData, TeleportData: { ...joinData.TeleportData, tokenKey: "forged" } },
		});
		place.advance(3);
		expect(
			place.server.get(
				`return ${MATCHMAKING}.getTicket(getPlayer(101)) or ${MATCHMAKING}.getTicket(getPlayer(103))`,
			),
		).to.equal(undefined);
	});

	it("ends the ticket of a player whose teleport stalls, after one match", () => {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 1 }");
		place.addQueuedPlayers()[0].failTeleports(table.create(20, "Stall"));
		place.advance(110);
		expectDeepEqual(place.server.log, ["101 TeleportFailed"]);
	});

	it("holds the seat of a player who drops out, who finds it from another hub", () => {
		const { place, players, matchServer } = startMatch("teams = { count = 2, size = 1 }, rejoinTime = 30");
		const team = matchServer.get(
			"_G.match:start({ joinable = true }) return _G.match:getSeat(getPlayer(102)).team",
		);
		players[1].leave();
		const [replacement] = place.addQueuedPlayers();
		place.advance(10);
		const rejoiner = place.addHub().join(102);
		place.advance(1);
		const client = place.createClientProbe(rejoiner);
		expect(place.runUntilDone(`return ${MATCHMAKING}.getHeldMatch().matchId`, client)).to.equal(
			matchServer.machine.privateServerId,
		);
		client.start(`${MATCHMAKING}.requestRejoin()`);
		place.advance(6);
		expect(place.getMatchServer(players[0], rejoiner).get("return _G.match:getSeat(getPlayer(102)).team")).to.equal(
			team,
		);
		expect(replacement.server).to.equal(place.server.machine);

		rejoiner.leave();
		place.advance(45);
		place.server.machine.join(102, { client: false });
		expect(place.runUntilDone(`return getReason(${MATCHMAKING}.rejoin(getPlayer(102)))`)).to.equal("NoMatch");
		const events = matchServer.log.filter((_, index) => index >= 2);
		expectDeepEqual(events, ["left 102", "arrived 102", "left 102", "no-show 102", "arrived 103"]);
		place.expectNoErrorsOrWarnings();
	});

	it("holds no seat for a player who was sent to the hub, or after the match has finished", () => {
		const { place, players, matchServer } = startMatch("maxPlayers = 3, rejoinTime = 60", 3);
		place.runUntilDone("_G.match:start() _G.match:returnToHub({ getPlayer(101) })", matchServer);
		players[1].leave();
		place.advance(3);
		place.server.machine.join(102, { client: false });
		const getHeldMatch = (id: number) =>
			place.runUntilDone(`return getReason(${MATCHMAKING}.getHeldMatch(getPlayer(${id})))`);
		expectDeepEqual([getHeldMatch(101), getHeldMatch(102)], ["NoMatch", "ok"]);
		place.runUntilDone("_G.match:finish() task.wait(1)", matchServer);
		expect(getHeldMatch(102)).to.equal("NoMatch");
	});

	it("keeps no ticket batch in memory for a hub that has sent its players or has crashed", () => {
		const { place } = startMatch("maxPlayers = 2");
		const closingHub = place.addHub();
		place.addQueuedPlayers(1, closingHub);
		place.advance(2);
		const getBatchBytes = () => place.universe.memoryByStructure().get("Showrunner/Stripes/Q/Default/0") ?? 0;
		expect(getBatchBytes() > 0).to.equal(true);
		closingHub.crash();
		place.advance(20);
		expect(getBatchBytes()).to.equal(0);
	});

	for (const playersLeave of ["after", "before"] as const) {
		it(`cancels the ready check of a hub that closes, when its players leave ${playersLeave} BindToClose`, () => {
			const place = new QueuePlace("{ placeId = 2, maxPlayers = 2, readyCheck = 30 }");
			place.universe.setSwitches({ playersLeave });
			const closingHub = place.addHub();
			place.addQueuedPlayers();
			place.addQueuedPlayers(1, closingHub);
			place.advance(4);
			const getState = () => place.server.get(`return ${MATCHMAKING}.getStatus(getPlayer(101)).state`);
			expect(getState()).to.equal("ReadyCheck");
			place.getServerProbe(closingHub).get(`${MATCHMAKING}.setReady(getPlayer(102))`);
			place.advance(1);
			closingHub.shutdown();
			place.advance(3);
			expect(getState()).to.equal("Searching");
		});
	}

	it("warns once of an outage, with the queue name and Roblox's error message", () => {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 4 }");
		place.addQueuedPlayers();
		place.addQueuedPlayers();
		place.advance(3);
		place.universe.setFaults({ memoryStore: 1 });
		place.advance(70);
		expect(place.universe.warnings.size()).to.equal(1);
		expectContains(place.universe.warnings[0], 'queue "Q"', "InternalError");
	});
};
