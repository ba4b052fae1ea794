import { expectContains, expectError, expectDeepEqual } from "../../support/assertions";
import { MATCHMAKING, QueuePlace } from "../../support/queues";

const PAIR_OPTIONS = "{ placeId = 2, maxPlayers = 2 }";

export = () => {
	it("either cancels or matches at any timing of the cancel, and leaves no player alone in a match", () => {
		const results = new Set<string>();
		for (const delaySeconds of [0, 0.05, 0.1, 0.2, 0.25, 0.3, 0.4, 0.6]) {
			const place = new QueuePlace(PAIR_OPTIONS);
			const [other] = place.addQueuedPlayers();
			place.advance(1);
			const [player] = place.addQueuedPlayers(1, place.addHub());
			const hub = place.getServerProbe(player.server);
			place.advance(delaySeconds);
			const result = place.cancelTicket(player);
			results.add(result);
			place.advance(8);
			if (result !== "ok") place.getMatchServer(player, other);
			else expectDeepEqual([player.server === hub.machine, other.server === place.server.machine], [true, true]);
			expectDeepEqual(hub.log, [result === "ok" ? "102 Cancelled" : "102 Matched"]);
		}
		expectDeepEqual([...results].sort(), ["AlreadyMatched", "ok"]);
	});

	it("warns once of a match place that does not exist, and ends the ticket after a few matches", () => {
		const place = new QueuePlace("{ placeId = 77, maxPlayers = 1 }");
		place.addQueuedPlayers();
		place.advance(6);
		expectContains(place.universe.warnings[0], 'queue "Q"', "place 77", "Check the place's id");
		place.advance(30);
		expectDeepEqual([place.server.log, place.universe.warnings.size()], [["101 TeleportFailed"], 1]);
	});

	it("cancels during an outage, and no teleport follows it", () => {
		const place = new QueuePlace(PAIR_OPTIONS);
		const [player] = place.addQueuedPlayers();
		place.advance(1);
		place.universe.setFaults({ memoryStore: 1 });
		const cancelledAt = place.universe.now();
		expectDeepEqual([place.cancelTicket(player), place.universe.now() - cancelledAt < 3.3], ["ok", true]);
		expect(place.cancelTicket(player)).to.equal("NotQueued");
		place.universe.setFaults({});
		place.addQueuedPlayers(1, place.addHub());
		place.advance(15);
		expectDeepEqual([player.server === place.server.machine, place.server.log], [true, ["101 Cancelled"]]);
	});

	it("ends a ticket at its timeout, and a party's ticket when a member leaves", () => {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 8, timeout = 12 }");
		place.addQueuedPlayers();
		place.addQueuedPlayers(2)[1].leave();
		place.advance(11);
		expectDeepEqual(place.server.takeLog(), ["102 Left"]);
		place.advance(1.5);
		expectDeepEqual(place.server.log, ["101 TimedOut"]);
	});

	it("returns RatingUnavailable and frees the player when describePlayer never returns", () => {
		const place = new QueuePlace(PAIR_OPTIONS);
		const [player] = place.addPlayers(1);
		place.server.start(
			`log(getReason(${MATCHMAKING}.join("Q", getPlayer(101), { describePlayer = coroutine.yield })))`,
		);
		place.advance(440);
		expectDeepEqual([place.server.log, place.joinQueue([player])], [[], "AlreadyQueued"]);
		place.advance(15);
		expectDeepEqual([place.server.log, place.joinQueue([player])], [["RatingUnavailable"], "ok"]);
		place.expectNoErrorsOrWarnings();
	});

	it("keeps matching after the matchmaker's hub crashes", () => {
		const place = new QueuePlace(PAIR_OPTIONS);
		place.addQueuedPlayers();
		place.advance(1);
		place.server.machine.crash();
		place.advance(6);
		const players = [...place.addQueuedPlayers(1, place.addHub()), ...place.addQueuedPlayers(1, place.addHub())];
		place.advance(12);
		place.getMatchServer(...players);
	});

	it("removes the tickets of a closing hub from the queue at once", () => {
		const place = new QueuePlace(PAIR_OPTIONS);
		const closingHub = place.addHub();
		place.addQueuedPlayers(1, closingHub);
		place.advance(4);
		closingHub.shutdown();
		place.advance(0.5);
		const [player] = place.addQueuedPlayers();
		place.advance(6);
		expectDeepEqual(
			[place.getServerProbe(closingHub).log, player.server === place.server.machine],
			[["101 Left"], true],
		);
	});

	it("requeues a player whose teleport fails, with their waiting time", () => {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 2, backfill = false }", {
			boot: `${MATCHMAKING}.onRequeued:Connect(function(ticket) log("again", ${MATCHMAKING}.getStatus(ticket.players[1]).queuedAt == ticket.queuedAt) end)`,
		});
		const [failingPlayer, sentPlayer] = [...place.addQueuedPlayers(), ...place.addQueuedPlayers()];
		failingPlayer.failTeleports(["GameFull"]);
		place.advance(18);
		expectDeepEqual([...place.server.takeLog()].sort(), ["102 Matched", "again true"]);
		expectDeepEqual(place.getMatchServer(sentPlayer).get("return #_G.match:getSeats()"), 1);
		const [third] = place.addQueuedPlayers();
		place.advance(10);
		place.getMatchServer(failingPlayer, third);
	});

	it("does not requeue a player who is in transit after a long server stall", () => {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 1 }");
		const [player] = place.addQueuedPlayers();
		player.failTeleports(["GameFull"]);
		while (!player.teleportFaults.isEmpty()) place.advance(0.1);
		place.server.machine.stall(22);
		place.advance(30);
		place.getMatchServer(player);
		expectDeepEqual(place.server.log, ["101 Matched"]);
	});

	it("retries the teleport of a party member to the party's match, and never to another", () => {
		const place = new QueuePlace(PAIR_OPTIONS);
		const party = place.addQueuedPlayers(2);
		party[1].failTeleports(["GameFull", "GameFull"]);
		place.addQueuedPlayers();
		place.advance(18);
		place.getMatchServer(...party);
		expectDeepEqual(place.server.log, ["101 Matched"]);
	});

	it("ends the ticket as TeleportFailed when every teleport fails", () => {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 1 }");
		place.addQueuedPlayers()[0].failTeleports(table.create(9, "Unauthorized"));
		place.advance(40);
		expectDeepEqual(place.server.log, ["101 TeleportFailed"]);
	});

	it("queues a leader's party, and ends the ticket when the party changes", () => {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 4 }");
		place.addPlayers(3);
		place.advance(1);
		place.server.get("_G.party = Parties.create(getPlayer(101)).party; _G.party:add(getPlayer(102))");
		expect(place.runUntilDone(`return getReason(${MATCHMAKING}.join("Q", getPlayer(102)))`)).to.equal("NotLeader");
		expect(place.runUntilDone(`return #${MATCHMAKING}.join("Q", getPlayer(101)).ticket.players`)).to.equal(2);
		place.advance(1);
		place.server.get("_G.party:add(getPlayer(103))");
		place.advance(1);
		expectDeepEqual(place.server.log, ["101 PartyChanged"]);
	});

	it("returns the reason for each rejected join", () => {
		const place = new QueuePlace(
			`{ maps = { Cave = 2 }, teams = { count = 2, size = 2 }, roles = { Tank = 1, Scout = 1 }, maxPartySkillGap = 5, ratingType = "ranked" }`,
		);
		const [firstPlayer, secondPlayer] = place.addPlayers(2);
		const describePlayerSource = `describePlayer = function(player) return { role = player.UserId == 101 and "Tank" or "Scout", skill = player.UserId * 9 } end`;
		expect(place.joinQueue([firstPlayer], `{ role = "Tank", map = "Moon" }`)).to.equal("UnknownMap");
		expect(place.joinQueue([firstPlayer])).to.equal("UnknownRole");
		expect(place.joinQueue([firstPlayer], `{ role = "Cook" }`)).to.equal("UnknownRole");
		expect(place.joinQueue([firstPlayer, secondPlayer], `{ role = "Tank" }`)).to.equal("RolesDoNotFit");
		expect(place.joinQueue([firstPlayer, secondPlayer], `{ ${describePlayerSource} }`)).to.equal("SkillGapTooWide");
		expect(place.joinQueue([firstPlayer], `{ role = "Tank", data = string.rep("x", 600) }`)).to.equal(
			"DataTooLarge",
		);
		place.universe.setFaults({ dataStore: 1 });
		expect(place.joinQueue([firstPlayer], `{ role = "Tank" }`)).to.equal("RatingUnavailable");
		place.universe.setFaults({});
		const cancelSource = `task.defer(${MATCHMAKING}.cancel, getPlayer(101)) return getReason(${MATCHMAKING}.join("Q", getPlayer(101), { role = "Tank" }))`;
		expect(place.runUntilDone(cancelSource)).to.equal("Cancelled");
		expect(place.joinQueue([firstPlayer], `{ Role = "tank", map = "cave" }`)).to.equal("ok");
		expect(place.joinQueue([firstPlayer], `{ role = "Tank" }`)).to.equal("AlreadyQueued");
		secondPlayer.leave();
		expect(
			place.runUntilDone(
				`return getReason(${MATCHMAKING}.join("Q", ..., { role = "Tank" }))`,
				place.server,
				secondPlayer.instance!,
			),
		).to.equal("NotHere");
	});

	it("throws with the cause and the fix for each invalid call", () => {
		const place = new QueuePlace(PAIR_OPTIONS);
		place.addPlayers(1);
		for (const [call, expectedText] of [
			[`:join("Q", getPlayer(101))`, "colon"],
			[`.join("Nope", getPlayer(101))`, "defineQueue"],
			[`.join("Q", 101)`, "Pass a Player"],
			[`.join("Q", { getPlayer(101), getPlayer(101) })`, "twice"],
			[
				`.join("Q", getPlayer(101), { skill = 0/0 })`,
				"The skill from Matchmaking.join: expected a number from -1e9 to 1e9, got NaN",
			],
			[`.join("Q", getPlayer(101), { prio = 1 })`, "prio"],
			[`.join("Q", getPlayer(101), { data = { at = workspace } })`, "Workspace"],
			[`.join("Q", getPlayer(101), { data = { [5] = true } })`, "key 5"],
			[`.defineQueue("X", {})`, "maxPlayers"],
			[`.defineQueue("X", { maxPlayers = 4, minPlayers = 5 })`, "from 1 to 4"],
			[`.defineQueue("X", { maxPlayers = 4, roles = { Tank = 1 } })`, "add up to 1"],
			[`.defineQueue("X", { teams = { count = 20, size = 20 } })`, "at most 100"],
			[`.defineQueue("X", { maxPlayers = 4, countdwn = 1 })`, "countdwn"],
			[`.defineQueue("X", { maxPlayers = 4, matchData = string.rep("x", 3000) })`, "2000"],
			[`.requestCancel()`, "LocalScript"],
		])
			expectError(() => place.server.get(MATCHMAKING + call), expectedText);
		expect(place.runUntilDone(`return getReason(${MATCHMAKING}.join("Q", getPlayer(101)))`)).to.equal("ok");
	});
};
