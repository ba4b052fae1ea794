import { expectNear, expectDeepEqual, expectContains } from "../../support/assertions";
import { MATCHMAKING, QueuePlace, measurePairingTime } from "../../support/queues";
import { SWITCH_SETS } from "../../support/scenes";

const DUEL = "{ placeId = 2, teams = { count = 2, size = 1 } }";
const DUOS = "placeId = 2, teams = { count = 2, size = 2 }";

export = () => {
	for (const switches of SWITCH_SETS) {
		it(`sends a party and two players from three hubs to one server (${switches.signals})`, () => {
			const place = new QueuePlace(`{ ${DUOS} }`, { switches });
			const players = [
				...place.addQueuedPlayers(2),
				...place.addQueuedPlayers(1, place.addHub()),
				...place.addQueuedPlayers(1, place.addHub()),
			];
			place.advance(12);
			expectDeepEqual(place.getTeamUserIds(place.getMatchServer(...players)), ["101 102", "103 104"]);
			expectDeepEqual(place.server.log, ["101 Matched"]);
			place.expectNoErrorsOrWarnings();
		});
	}

	it("pairs two hubs within 5 seconds, however long the first has waited", () => {
		for (const delaySeconds of [0, 3.1, 13.3, 16]) expect(measurePairingTime(1, delaySeconds) <= 5).to.equal(true);
	});

	it("wakes a slow-polling hub with a message when its ticket is claimed", () => {
		// The first hub polls every 6 seconds by then, and the second player joins just after a poll.
		expectDeepEqual([measurePairingTime(1, 9) < 3, measurePairingTime(1, 9, 1) > 4], [true, true]);
	});

	it("pairs two hubs when every message is lost", () => {
		expect(measurePairingTime(1, 13.3, 1) <= 8).to.equal(true);
	});

	it("uses no request units and keeps no thread while no player is queued", () => {
		const place = new QueuePlace(DUEL);
		place.addPlayers(3);
		expect(place.measureUnits(10)).to.equal(0);
		// A signal keeps one idle handler thread after it first fires.
		place.server.get(`${MATCHMAKING}.join("Q", getPlayer(101)) ${MATCHMAKING}.cancel(getPlayer(101))`);
		place.advance(2);
		const { threads } = place.server.machine.census();
		const [player] = place.addQueuedPlayers();
		place.advance(12);
		expect(place.cancelTicket(player)).to.equal("ok");
		place.advance(9);
		expectDeepEqual([place.measureUnits(60), place.server.machine.census().threads], [0, threads]);
	});

	it("orders tickets by priority, and then by waiting time", () => {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 2 }");
		const players = place.addPlayers(3);
		place.server.start(
			`${MATCHMAKING}.join("Q", getPlayer(101)) ${MATCHMAKING}.join("Q", getPlayer(102)) ${MATCHMAKING}.join("Q", getPlayer(103), { priority = 1 })`,
		);
		place.advance(8);
		place.getMatchServer(players[0], players[2]);
		expect(players[1].server).to.equal(place.server.machine);
	});

	it("widens the skill window with waiting, up to its limit", () => {
		const place = new QueuePlace(
			"{ placeId = 2, maxPlayers = 2, skillWindow = { start = 2, growth = 1, max = 15 } }",
		);
		const [low, high, far] = [10, 22, 40].map(
			(skill) => place.addQueuedPlayers(1, undefined, `{ skill = ${skill} }`)[0],
		);
		place.advance(9);
		expectDeepEqual(
			[place.server.log, place.server.get(`return ${MATCHMAKING}.getStatus(getPlayer(101)).state`)],
			[[], "Searching"],
		);
		place.advance(9);
		place.getMatchServer(low, high);
		place.addQueuedPlayers(1, undefined, "{ skill = 60 }");
		place.advance(40);
		expect(far.server).to.equal(place.server.machine);
	});

	it("counts down from the minimum, resets below it, and starts at once when full", () => {
		const place = new QueuePlace(
			"{ placeId = 2, minPlayers = 2, maxPlayers = 3, countdown = 20, backfill = false }",
		);
		const getStartsAt = () =>
			place.server.get<number | undefined>(`return ${MATCHMAKING}.getStatus(getPlayer(101)).startsAt`);
		const [first] = place.addQueuedPlayers();
		place.advance(25);
		const [second] = place.addQueuedPlayers();
		place.advance(10);
		expectNear(getStartsAt(), place.universe.now() + 10, 0.2);
		place.cancelTicket(second);
		place.advance(4);
		expect(getStartsAt()).to.equal(undefined);
		const [third] = place.addQueuedPlayers();
		place.advance(18);
		expect(first.server).to.equal(place.server.machine);
		place.advance(10);
		place.getMatchServer(first, third);

		const fullMatchPlayers = [1, 2, 3].map(() => place.addQueuedPlayers()[0]);
		place.advance(9);
		place.getMatchServer(...fullMatchPlayers);
	});

	it("balances the teams' skill", () => {
		const place = new QueuePlace(`{ ${DUOS} }`);
		const players = [40, 10, 30, 20].map(
			(skill) => place.addQueuedPlayers(1, undefined, `{ skill = ${skill} }`)[0],
		);
		place.advance(10);
		expectDeepEqual(place.getTeamUserIds(place.getMatchServer(...players)), ["101 102", "103 104"]);
	});

	it("gives each team its roles, even where other teams would be closer in skill", () => {
		const place = new QueuePlace(`{ ${DUOS}, roles = { Tank = 1, Scout = 1 } }`);
		const queueWithRole = (role: string, skill: number) =>
			place.addQueuedPlayers(1, undefined, `{ role = "${role}", skill = ${skill} }`)[0];
		const players = [
			queueWithRole("Tank", 40),
			queueWithRole("Tank", 10),
			queueWithRole("Tank", 25),
			queueWithRole("Scout", 26),
			queueWithRole("Scout", 24),
		];
		place.advance(10);
		expectDeepEqual(place.getTeamUserIds(place.getMatchServer(players[0], players[1])), ["101 105", "102 104"]);
		expect(players[2].server).to.equal(place.server.machine);
	});

	it("splits a party across teams only with splitParties", () => {
		const unsplitPlace = new QueuePlace(`{ ${DUOS} }`);
		expect(unsplitPlace.joinQueue(unsplitPlace.addPlayers(3))).to.equal("PartyTooLarge");
		const place = new QueuePlace(`{ ${DUOS}, splitParties = true }`);
		const players = [...place.addQueuedPlayers(3), ...place.addQueuedPlayers()];
		place.advance(10);
		expectDeepEqual(place.getTeamUserIds(place.getMatchServer(...players)), ["101 102", "103 104"]);
	});

	it("separates maps and queues, and matches a ticket without a map on any map", () => {
		const place = new QueuePlace("{ maps = { Town = 1, Cave = 2 }, maxPlayers = 2 }", {
			boot: `${MATCHMAKING}.defineQueue("Other", { maxPlayers = 2 })`,
		});
		const [cave, town] = ["Cave", "Town"].map(
			(map) => place.addQueuedPlayers(1, undefined, `{ map = "${map}" }`)[0],
		);
		const [other] = place.addPlayers(1);
		place.runUntilDone(`${MATCHMAKING}.join("Other", getPlayer(103))`);
		place.advance(6);
		const [anyMapPlayer] = place.addQueuedPlayers();
		place.advance(10);
		expectDeepEqual(
			[place.getMatchServer(cave, anyMapPlayer).get("return _G.match.map"), cave.server!.placeId],
			["Cave", 2],
		);
		expectDeepEqual([town.server === place.server.machine, other.server === place.server.machine], [true, true]);
	});

	it("applies a custom rule, and passes player and match data to the match", () => {
		const place = new QueuePlace(`{ placeId = 2, maxPlayers = 2,
			rule = function(members) return members[1].data.language == members[2].data.language end,
			matchData = function(members) return { language = members[1].data.language } end }`);
		const [first, , third] = ["fi", "en", "fi"].map(
			(language) => place.addQueuedPlayers(1, undefined, `{ data = { language = "${language}" } }`)[0],
		);
		place.advance(10);
		const actual = place
			.getMatchServer(first, third)
			.get("return { _G.match.data, _G.match:getSeat(getPlayer(103)).data }");
		expectDeepEqual(actual, [{ language: "fi" }, { language: "fi" }]);
	});

	for (const [body, expectedText] of [
		[`error("oops")`, "oops"],
		["task.wait() return true", "yielded"],
	]) {
		it(`reports a rule that ${expectedText === "oops" ? "throws" : "yields"} once, and matches the others`, () => {
			const place = new QueuePlace(`{ placeId = 2, maxPlayers = 2,
				rule = function(members) if members[1].userId == 101 or members[2].userId == 101 then ${body} end return true end }`);
			const players = [1, 2, 3].map(() => place.addQueuedPlayers()[0]);
			place.advance(12);
			place.getMatchServer(players[1], players[2]);
			expect(place.universe.errors.size()).to.equal(1);
			expectContains(place.universe.errors[0], 'queue "Q"', expectedText);
		});
	}

	it("drains more tickets than one store item holds", () => {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 10 }");
		place.addPlayers(50);
		place.server.start(
			`for id = 101, 150 do ${MATCHMAKING}.join("Q", getPlayer(id), { data = string.rep("x", 510) }) end`,
		);
		place.advance(12);
		expect(place.server.log.size()).to.equal(50);
		place.expectNoErrorsOrWarnings();
	});

	it("matches each shard of a queue separately", () => {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 2, shards = 1000 }");
		const [otherShardPlayer] = place.addQueuedPlayers(1, place.addHub());
		const pair = [...place.addQueuedPlayers(), ...place.addQueuedPlayers()];
		place.advance(10);
		place.getMatchServer(...pair);
		expect(otherShardPlayer.server!.placeId).to.equal(1);
	});
};
