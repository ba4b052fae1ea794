import { expectDeepEqual, expectContains } from "../../support/assertions";
import type { SimulatedPlayer } from "../../../rehearsal/simulator/api/types";
import { PartyPlace } from "../../support/parties";
import { SWITCH_SETS } from "../../support/scenes";
import type { TravelSetup } from "../../support/travel";

const TO_ARENA = "teleport({ placeId = 2, reserve = true })";
const PARTY_SNAPSHOT = `local party = Parties.getPartyOf(101)
	local members = party:getMembers()
	for _, member in members do member.player = member.player ~= nil end
	return { party.id, party.createdAt, party:getName(), party:getLeaderId(), party:getRanks(), party:getBlacklist(), party:getMaxSize(), party:isInviteOnly(), members }`;

export = () => {
	function createFixture(settings?: string, setup?: TravelSetup) {
		const place = new PartyPlace(settings, setup);
		const players = place.addPlayers(3);
		place.advance(0.1);
		place.createParty(101, 102, 103);
		return { place, players };
	}

	function getJoinData({ instance }: SimulatedPlayer) {
		return instance!.GetJoinData();
	}

	for (const switches of SWITCH_SETS) {
		it(`is unchanged after teleporting to a match and back, with the leader arriving last (${switches.signals})`, () => {
			const { place, players } = createFixture("", { switches });
			place.callMethods(101, [
				`setName("Owls")`,
				`addRank("Scout")`,
				`setRank(103, "Scout")`,
				`setPermission(102, "CanKick", true)`,
				"blacklist(900)",
				"setMaxSize(7)",
				"setInviteOnly(false)",
			]);
			const snapshot = place.server.get(PARTY_SNAPSHOT);
			place.server.takeLog();
			players[0].setTravelTime(10);
			expectDeepEqual(place.callMethods(101, [TO_ARENA]), ["ok"]);
			expectDeepEqual(place.server.log, ["onDisbanded Travelled"]);
			place.advance(4);
			const arena = place.getServerProbe(players[1].server);
			expect(place.formatParty(102, arena)).to.equal("(101*) 102 103");
			place.advance(8);
			expectDeepEqual(arena.get(PARTY_SNAPSHOT), snapshot);

			place.runUntilDone("Teleports.send(game.Players:GetPlayers(), { placeId = 1 })", arena);
			place.advance(12);
			expectDeepEqual(place.server.get(PARTY_SNAPSHOT), snapshot);
			place.expectNoErrorsOrWarnings();
		});
	}

	it("removes a leader who misses arrivalTime, and does not readmit them later", () => {
		const { place, players } = createFixture("arrivalTime = 20");
		players[0].setTravelTime(30);
		place.callMethods(101, [TO_ARENA]);
		place.advance(4);
		const arena = place.getServerProbe(players[1].server);
		arena.takeLog();
		place.advance(30);
		expectDeepEqual(arena.log, ["onMemberLeft 101 Lost", "onLeaderChanged 102 101"]);
		expectDeepEqual([place.formatParty(102, arena), place.formatParty(101, arena)], ["102* 103", "none"]);
	});

	it("is not restored by a late member after it was disbanded", () => {
		const { place, players } = createFixture();
		players[2].setTravelTime(10);
		place.callMethods(101, [TO_ARENA]);
		place.advance(4);
		const arena = place.getServerProbe(players[0].server);
		place.callMethods(101, ["disband()"], arena);
		place.advance(10);
		expectDeepEqual([players[2].server === arena.machine, place.formatParty(103, arena)], [true, "none"]);
	});

	it("rejects changes while teleporting, and is unchanged if every teleport fails", () => {
		const { place, players } = createFixture();
		place.addPlayers(1);
		place.server.start("Parties.getPartyOf(101):teleport({ placeId = 99 })");
		expectDeepEqual(place.callMethods(101, ["add(getPlayer(104))", "remove(102)", "disband()", TO_ARENA]), [
			"Travelling",
			"Travelling",
			"Travelling",
			"Travelling",
		]);
		place.advance(3);
		expectDeepEqual(
			[place.callMethods(101, ["add(getPlayer(104))"]), place.formatParty(101)],
			[["ok"], "101* 102 103 104"],
		);
		expect(players[0].server).to.equal(place.server.machine);
	});

	it("removes a member whose teleport fails", () => {
		const { place, players } = createFixture();
		players[1].failTeleports(["Unauthorized"]);
		place.callMethods(101, [TO_ARENA]);
		expectDeepEqual(place.server.log, ["onMemberLeft 102 LeftBehind", "onDisbanded Travelled"]);
		expect(place.server.get("return getReason(Parties.create(getPlayer(102)))")).to.equal("ok");
	});

	it("stays on the server if only some of its members are teleported", () => {
		const { place, players } = createFixture();
		place.runUntilDone("Teleports.send(getPlayer(101), { placeId = 2 })");
		place.advance(4);
		expectDeepEqual(
			[place.formatParty(102), place.formatParty(101, place.getServerProbe(players[0].server))],
			["102* 103", "none"],
		);
	});

	it("redirects a member who arrives on another public server", () => {
		const { place, players } = createFixture();
		const [targetServer, otherServer] = [place.universe.startServer(2), place.universe.startServer(2)];
		players[2].setTravelTime(10);
		place.callMethods(101, [
			`teleport({ placeId = 2, jobId = "${targetServer.jobId}", data = { map = "Dunes" } })`,
		]);
		place.advance(4);
		players[2].leave();
		const misroutedPlayer = otherServer.join(103, { client: false, joinData: getJoinData(players[0]) });
		place.advance(6);
		expectDeepEqual(
			[misroutedPlayer.server === targetServer, place.formatParty(101, place.getServerProbe(targetServer))],
			[true, "101* 102 103"],
		);
		expectDeepEqual(place.getServerProbe(targetServer).get("return Teleports.getArrival(getPlayer(103)).data"), {
			map: "Dunes",
		});
		expectDeepEqual(place.getServerProbe(otherServer).log, []);
	});

	it("is restored after a teleport to the same server", () => {
		const { place, players } = createFixture();
		players[2].failTeleports(["Flooded"]);
		place.callMethods(101, ["teleport({ jobId = game.JobId })"]);
		place.advance(5);
		expect(place.formatParty(101)).to.equal("101* 102 103");
		players[2].failTeleports(["Flooded", "Unauthorized"]);
		place.callMethods(101, ["teleport({ jobId = game.JobId })"]);
		expect(place.formatParty(101)).to.equal("101* 102 103");
		place.expectNoErrorsOrWarnings();
	});

	it("restores no party for forged, borrowed or replayed teleport data", () => {
		const { place, players } = createFixture();
		players[2].setTravelTime(100);
		place.callMethods(101, ["teleport({ placeId = 2 })"]);
		place.advance(4);
		const partyServer = players[0].server!;
		const genuineJoinData = getJoinData(players[1]);
		const ticketKey = place
			.getServerProbe(partyServer)
			.get<string>(`return getPlayer(102):GetJoinData().TeleportData.__showrunner.providedValues.party["102"]`);
		const createJoinOptions = (TeleportData: unknown) => ({
			client: false,
			joinData: { ...genuineJoinData, TeleportData },
		});
		const createJoinOptionsWithKey = (userId: number, value: unknown) =>
			createJoinOptions({ __showrunner: { v: 2, providedValues: { party: { [tostring(userId)]: value } } } });

		place.callMethods(101, ["kick(102)"], place.getServerProbe(partyServer));
		players[1].leave();
		const otherServer = place.universe.startServer(2);
		const unauthorizedPlayers = [
			partyServer.join(102, { client: false, joinData: genuineJoinData }),
			otherServer.join(101, { client: false, joinData: genuineJoinData }),
			place.server.machine.join(103, { client: false, joinData: genuineJoinData }),
			partyServer.join(200, createJoinOptionsWithKey(200, ticketKey)),
			partyServer.join(201, createJoinOptionsWithKey(201, "0".rep(36))),
			partyServer.join(202, createJoinOptionsWithKey(202, "k".rep(100000))),
			partyServer.join(203, createJoinOptionsWithKey(203, { id: ticketKey, leaderId: 203 })),
			partyServer.join(204, createJoinOptions({ __showrunner: 5 })),
			partyServer.join(205, createJoinOptions({ __showrunner: { v: 2, providedValues: { party: 7 } } })),
		];
		place.advance(5);
		for (const { userId, server } of unauthorizedPlayers) {
			expect(place.formatParty(userId, place.getServerProbe(server))).to.equal("none");
			expect(place.getServerProbe(server).get(`return getReason(Parties.create(getPlayer(${userId})))`)).to.equal(
				"ok",
			);
		}
		expectDeepEqual(
			[unauthorizedPlayers[1].server === otherServer, place.formatParty(101, place.getServerProbe(partyServer))],
			[true, "101* (103)"],
		);
		place.expectNoErrorsOrWarnings();
	});

	it("is not restored from an expired ticket", () => {
		const { place, players } = createFixture("ticketTime = 5");
		for (const player of players) player.setTravelTime(6);
		place.callMethods(101, [TO_ARENA]);
		place.advance(8);
		expect(place.formatParty(101, place.getServerProbe(players[0].server))).to.equal("none");
	});

	it("fires onPlayerReady only after the player's party has been looked up", () => {
		const { place, players } = createFixture();
		place.universe.onServerStarted((server) =>
			place.getServerProbe(server)
				.start(`game.Players.PlayerAdded:Connect(function(player) _G.early = _G.early or getReason(Parties.create(player)) end)
				_G.ready = {} Parties.onPlayerReady:Connect(function(player) table.insert(_G.ready, Parties.getPartyOf(player) ~= nil) end)`),
		);
		place.callMethods(101, [TO_ARENA]);
		place.advance(5);
		expectDeepEqual(place.getServerProbe(players[0].server).get("return { _G.early, _G.ready }"), [
			"Travelling",
			[true, true, true],
		]);
	});

	it("teleports its members during a MemoryStore outage", () => {
		const { place, players } = createFixture();
		place.universe.setFaults({ memoryStore: 1 });
		place.callMethods(101, [TO_ARENA]);
		place.advance(30);
		expect(players.every(({ server }) => server?.placeId === 2)).to.equal(true);
		expectContains(place.universe.warnings[0], "could not store a party");
		expect(
			place.getServerProbe(players[0].server).get("return getReason(Parties.create(getPlayer(101)))"),
		).to.equal("ok");
	});

	it("keeps each party intact when 60 players teleport to public servers under faults", () => {
		const place = new PartyPlace("", { arenaSize: 60, seed: 3 });
		const hub = place.getServerProbe(place.universe.startServer(2));
		const players = place.addPlayers(60, {}, hub.machine);
		hub.get(
			"for id = 101, 115 do local party = Parties.create(getPlayer(id)).party for step = 1, 3 do party:add(getPlayer(id + 15 * step)) end end",
		);
		place.universe.setFaults({ teleport: 0.1, memoryStore: 0.1 });
		place.runUntilDone("Teleports.send(game.Players:GetPlayers(), { placeId = 1 })", hub);
		place.advance(10);
		for (const id of $range(101, 115))
			expect(place.formatParty(id, place.getServerProbe(players[id - 101].server))).to.equal(
				`${id}* ${id + 15} ${id + 30} ${id + 45}`,
			);
		place.expectNoErrorsOrWarnings();
	});

	it("is unchanged by a local arrival in Studio", () => {
		const { place } = createFixture("", { studio: true });
		expectDeepEqual(
			[place.callMethods(101, [TO_ARENA, "setLeader(102)"]), place.formatParty(101)],
			[["ok", "ok"], "101 102* 103"],
		);
		place.expectNoErrorsOrWarnings();
	});
};
