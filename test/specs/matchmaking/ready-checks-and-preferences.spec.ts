// Ready checks and preferences.
import { expectError, expectDeepEqual, expectContains } from "../../support/assertions";
import { MATCHMAKING, QueuePlace } from "../../support/queues";

export = () => {
	function startReadyCheck(options = "maxPlayers = 2") {
		const place = new QueuePlace(`{ placeId = 2, readyCheck = 8, ${options} }`, {
			boot: `${MATCHMAKING}.onReadyCheck:Connect(function(ticket) log("asked", ticket.players[1].UserId) end)
				${MATCHMAKING}.onRequeued:Connect(function(ticket) log("again", ${MATCHMAKING}.getStatus(ticket.players[1]).queuedAt == ticket.queuedAt) end)`,
		});
		const hub = place.getServerProbe(place.addHub());
		const [first] = place.addQueuedPlayers();
		place.advance(1);
		const [second] = place.addPlayers(1, { client: true }, hub.machine);
		place.joinQueue([second]);
		place.advance(3);
		expectDeepEqual([place.server.takeLog(), hub.takeLog()], [["asked 101"], ["asked 102"]]);
		return { place, hub, first, second };
	}

	it("sends no player until the players on every hub have accepted", () => {
		const { place, hub, first, second } = startReadyCheck();
		const client = place.createClientProbe(second);
		expect(place.runUntilDone(`return getReason(${MATCHMAKING}.requestReady())`, client)).to.equal("ok");
		place.advance(3);
		const status = client.get<{ state: string; isReady: boolean; readyBy: number }>(
			`return ${MATCHMAKING}.getStatus()`,
		);
		expectDeepEqual(
			[status.state, status.isReady, status.readyBy > place.universe.now()],
			["ReadyCheck", true, true],
		);
		expect(second.server).to.equal(hub.machine);
		place.server.get(`${MATCHMAKING}.setReady(getPlayer(101), true)`);
		place.advance(7);
		place.getMatchServer(first, second);
		place.expectNoErrorsOrWarnings();
	});

	for (const [outcome, actionSource] of [
		["Declined", `${MATCHMAKING}.setReady(getPlayer(102), false)`],
		["Cancelled", `${MATCHMAKING}.cancel(getPlayer(102))`],
		["NotReady", ""],
	]) {
		it(`requeues the others with their waiting time when one ticket ends as ${outcome}`, () => {
			const { place, hub, first } = startReadyCheck();
			place.server.get(`${MATCHMAKING}.setReady(getPlayer(101))`);
			hub.start(actionSource);
			place.advance(actionSource === "" ? 10 : 3);
			expectDeepEqual([place.server.log, hub.log], [["again true"], [`102 ${outcome}`]]);
			expect(place.server.get(`return getReason(${MATCHMAKING}.setReady(getPlayer(101)))`)).to.equal(
				"NoReadyCheck",
			);
			expect(first.server).to.equal(place.server.machine);
		});
	}

	it("requeues the others when a hub crashes during the ready check", () => {
		const { place, hub } = startReadyCheck();
		place.server.get(`${MATCHMAKING}.setReady(getPlayer(101))`);
		hub.machine.crash();
		place.advance(13);
		expectDeepEqual(place.server.log, ["again true"]);
	});

	it("asks every member of a party before it backfills a running match", () => {
		const { place, hub, first } = startReadyCheck("minPlayers = 2, maxPlayers = 4");
		place.server.get(`${MATCHMAKING}.setReady(getPlayer(101))`);
		hub.get(`${MATCHMAKING}.setReady(getPlayer(102))`);
		place.advance(7);
		const party = place.addQueuedPlayers(2);
		place.advance(3);
		place.server.get(`${MATCHMAKING}.setReady(getPlayer(103))`);
		place.advance(3);
		expect(place.getMatchServer(first).get("return #_G.match:getSeats()")).to.equal(2);
		place.server.get(`${MATCHMAKING}.setReady(getPlayer(104))`);
		place.advance(6);
		place.getMatchServer(first, ...party);
	});

	function queueFromCountry(place: QueuePlace, country: string, locale = "en-us") {
		const players = place.addPlayers(1, { country, locale });
		expect(place.joinQueue(players)).to.equal("ok");
		return players[0];
	}

	it("requires the same region for the configured time, and then accepts any", () => {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 2, preferences = { region = 15 } }");
		const [brazil, germany, france, japan] = ["BR", "DE", "FR", "JP"].map((country) =>
			queueFromCountry(place, country),
		);
		place.advance(12);
		expect(place.getMatchServer(germany, france).get("return _G.match:getSeats()[1].region")).to.equal("Europe");
		expect(brazil.server).to.equal(place.server.machine);
		place.advance(11);
		place.getMatchServer(brazil, japan);
	});

	it("still prefers the same language after it is no longer required", () => {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 2, preferences = { language = 0 } }");
		const players = ["pt-br", "en-us", "pt-pt"].map((locale) => place.addPlayers(1, { locale })[0]);
		place.server.start(`for id = 101, 103 do ${MATCHMAKING}.join("Q", getPlayer(id)) end`);
		place.advance(7);
		place.getMatchServer(players[0], players[2]);
	});

	it("matches a player whose country cannot be looked up with any region", () => {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 2, preferences = { region = math.huge } }");
		const known = queueFromCountry(place, "BR");
		place.universe.setFaults({ web: 1 });
		const unknown = queueFromCountry(place, "JP");
		place.advance(8);
		place.getMatchServer(known, unknown);
		expectContains(place.universe.warnings[0], "country");
	});

	it("matches a player whose country is unknown with any region", () => {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 2, preferences = { region = math.huge } }");
		const players = ["BR", "XX"].map((country) => queueFromCountry(place, country));
		place.advance(8);
		place.getMatchServer(...players);
	});

	it("chooses the ticket with the highest custom score, which receives the waiting time", () => {
		const place = new QueuePlace(`{ placeId = 2, maxPlayers = 2, preferences = {
			score = function(own, others, waited) return waited - math.abs(own[1].data - others[1].data) end } }`);
		const players = place.addPlayers(3);
		place.server.start(
			`for index, level in { 50, 39, 60.9 } do ${MATCHMAKING}.join("Q", getPlayer(100 + index), { data = level }) end`,
		);
		place.advance(10);
		expectDeepEqual(place.server.log, []);
		place.advance(9);
		place.getMatchServer(players[0], players[2]);
	});

	it("logs a score function that throws once", () => {
		const place = new QueuePlace(`{ maxPlayers = 2, preferences = { score = function() error("oops") end } }`);
		place.addQueuedPlayers();
		place.addQueuedPlayers();
		place.advance(6);
		expect(place.universe.errors.size()).to.equal(1);
		expectContains(place.universe.errors[0], 'score of queue "Q"', "oops");
	});

	it("throws for invalid preferences, readyCheck and rejoinTime options", () => {
		const place = new QueuePlace("{ maxPlayers = 2 }");
		for (const [options, expectedText] of [
			["preferences = { country = 5 }", "language, region, score"],
			["readyCheck = true", "3 to 60"],
			["rejoinTime = 1", "10 to 3600"],
		])
			expectError(
				() => place.server.get(`${MATCHMAKING}.defineQueue("X", { maxPlayers = 2, ${options} })`),
				expectedText,
			);
	});
};
