import { expectError, expectDeepEqual, expectContains } from "../../support/assertions";
import type { SimulatedPlayer } from "../../../rehearsal/simulator/api/types";
import { SWITCH_SETS } from "../../support/scenes";
import { TravelPlace, TravelSetup } from "../../support/travel";

const BOOT = `Teleports.onArrived:Connect(function(player, data) log("arrived", player.UserId, if type(data) == "table" then data.map else tostring(data)) end)
	Teleports.onFailed:Connect(function(player, reason) log("failed", player.UserId, reason) end)`;

export = () => {
	function createFixture(playerCount: number, setup?: TravelSetup) {
		const place = new TravelPlace({ boot: BOOT, ...setup });
		const sendAllPlayers = (options: string) => {
			const reasons = place.runUntilDone<string[]>(`local players, reasons = game.Players:GetPlayers(), {}
				local outcomes = Teleports.send(players, ${options})
				for index, player in players do reasons[index] = getReason(outcomes[player]) end
				return reasons`);
			place.advance(4);
			return reasons;
		};
		return { place, sendAllPlayers, players: place.addPlayers(playerCount) };
	}

	function expectOnSameServer(players: SimulatedPlayer[]) {
		expect(players[0].server!.placeId).to.equal(2);
		expect(players.every(({ server }) => server === players[0].server)).to.equal(true);
	}

	for (const switches of SWITCH_SETS) {
		it(`teleports a group and its data to a new reserved server (${switches.signals})`, () => {
			const { place, sendAllPlayers, players } = createFixture(2, { switches });
			expectDeepEqual(sendAllPlayers(`{ placeId = 2, reserve = true, data = { map = "Dunes" } }`), ["ok", "ok"]);
			expectOnSameServer(players);
			expect(players[0].server!.privateServerId).never.to.equal("");
			expectDeepEqual(place.getServerProbe(players[0].server).log.sort(), [
				"arrived 101 Dunes",
				"arrived 102 Dunes",
			]);
			place.expectNoErrorsOrWarnings();
		});

		for (const target of ["reserve = true", "data = 1"]) {
			it(`retries failures and stalls into the group's server (${target}, ${switches.signals})`, () => {
				const { place, sendAllPlayers, players } = createFixture(4, { switches });
				players[1].failTeleports(["Failure", "Failure"]);
				players[2].failTeleports(["Stall"]);
				players[3].failTeleports(["Flooded"]);
				expectDeepEqual(sendAllPlayers(`{ placeId = 2, ${target} }`), ["ok", "ok", "ok", "ok"]);
				expectOnSameServer(players);
				place.expectNoErrorsOrWarnings();
			});
		}
	}

	for (const fault of ["Stall", "Failure"] as const) {
		it(`retries into the group's server after a ${fault}, although another public server has room`, () => {
			const { place, sendAllPlayers, players } = createFixture(2, { arenaSize: 3 });
			place.addPlayers(2, {}, place.universe.startServer(2));
			players[1].failTeleports([fault]);
			sendAllPlayers("{ placeId = 2 }");
			expectOnSameServer(players);
		});
	}

	it("reports success for a slow teleport that completes after its retry has thrown", () => {
		const { place, players } = createFixture(1);
		players[0].failTeleports(["Stall"]);
		const call = place.server.start(
			"local player = getPlayer(101) return getReason(Teleports.send(player)[player])",
		);
		place.advance(5);
		place.universe.setFaults({ teleport: 1 });
		place.advance(15.9);
		players[0].leave();
		place.advance(2);
		expect(call.value).to.equal("ok");
	});

	for (const [description, target, seconds] of [
		["to another place, during an attempt", "{ placeId = 1, reserve = true }", 0.3],
		["to another server, just before an attempt", "{ placeId = 2, reserve = true }", -0.1],
	] as const) {
		it(`does not mistake a stalled teleport for a later one (${description})`, () => {
			// The simulation is deterministic, so the first run gives the time at which the stalled teleport starts in the second.
			const runScenario = (sendAt?: number) => {
				const { place, sendAllPlayers, players } = createFixture(1);
				players[0].failTeleports(["Held"]);
				const start = place.server.start(
					"repeat until getPlayer(101).OnTeleport:Wait() == Enum.TeleportState.Started return workspace:GetServerTimeNow()",
				);
				expectDeepEqual(sendAllPlayers("{ placeId = 2 }"), ["Stalled"]);
				const laterSendSource = `task.wait(${sendAt ?? "1e10"} - workspace:GetServerTimeNow()) local player = getPlayer(101)
					return getReason(Teleports.send(player, ${target})[player])`;
				const call = place.server.start(laterSendSource);
				while (players[0].server?.placeId !== 2) place.advance(1);
				return [start.value as number, call.value] as const;
			};
			expect(runScenario(runScenario()[0] - seconds)[1]).to.equal("Left");
		});
	}

	it("reports success for a teleport that follows a stalled one that never executes", () => {
		const { sendAllPlayers, players } = createFixture(1);
		players[0].failTeleports(["Stall", "Stall", "Stall", "Stall", "Stall"]);
		expectDeepEqual(
			[sendAllPlayers("{ placeId = 2 }"), sendAllPlayers("{ reserve = true }")],
			[["Stalled"], ["ok"]],
		);
	});

	it("teleports to a specific server by job id or by access code", () => {
		const { place, sendAllPlayers, players } = createFixture(1);
		place.universe.startServer(2);
		const targetServer = place.universe.startServer(2);
		sendAllPlayers(`{ placeId = 2, jobId = "${targetServer.jobId}" }`);
		expect(players[0].server).to.equal(targetServer);

		const reserved = place.runUntilDone<{ accessCode: string; privateServerId: string }>(
			"return Teleports.reserve()",
		);
		const [second] = place.addPlayers(1);
		sendAllPlayers(`{ accessCode = "${reserved.accessCode}" }`);
		expectDeepEqual([second.server!.placeId, second.server!.privateServerId], [1, reserved.privateServerId]);
	});

	it("teleports more than one batch of players to one server, under faults", () => {
		const { place } = createFixture(0, { arenaSize: 200 });
		const sourceServer = place.universe.startServer(2);
		const players = place.addPlayers(120, {}, sourceServer);
		place.universe.setFaults({ teleport: 0.1 });
		place.runUntilDone(
			"Teleports.send(game.Players:GetPlayers(), { reserve = true })",
			place.getServerProbe(sourceServer),
		);
		place.advance(4);
		expectOnSameServer(players);
		expect(sourceServer.players.size()).to.equal(0);
	});

	it("reports a reason for a final failure, and can send the player again", () => {
		const { place, sendAllPlayers, players } = createFixture(2);
		players[0].failTeleports(["Failure", "Failure", "Failure", "Failure", "Failure", "Unauthorized"]);
		players[1].failTeleports(["GameFull"]);
		expectDeepEqual(sendAllPlayers("{ placeId = 2 }"), ["Failed", "GameFull"]);
		expectDeepEqual(place.server.log, ["failed 102 GameFull", "failed 101 Failed"]);
		expect(place.server.get("return Teleports.isTeleporting(getPlayer(101))")).to.equal(false);
		expectDeepEqual(sendAllPlayers("{ placeId = 2 }"), ["Unauthorized", "ok"]);
		expectDeepEqual(sendAllPlayers("{ placeId = 99 }"), ["GameNotFound"]);
		players[0].failTeleports(["Stall", "Stall", "Stall", "Stall", "Stall"]);
		expectDeepEqual(sendAllPlayers("{ placeId = 2 }"), ["Stalled"]);
	});

	it("returns during an outage, and leaves no connection or thread", () => {
		const { place, sendAllPlayers } = createFixture(1);
		place.universe.setFaults({ teleport: 1 });
		// A signal pools the thread of its first handler.
		sendAllPlayers("{}");
		const censusBefore = place.server.machine.census();
		expectDeepEqual(
			[sendAllPlayers("{ placeId = 2 }"), sendAllPlayers("{ reserve = true }")],
			[["Failed"], ["Failed"]],
		);
		const censusAfter = place.server.machine.census();
		expectDeepEqual(
			[censusAfter.connections, censusAfter.threads],
			[censusBefore.connections, censusBefore.threads],
		);
	});

	it("rejects a concurrent teleport, and reports a player who quit between attempts", () => {
		const { place, sendAllPlayers, players } = createFixture(1);
		players[0].failTeleports(["Flooded"]);
		const first = place.server.start(
			"local player = getPlayer(101) return getReason(Teleports.send(player)[player])",
		);
		expectDeepEqual(sendAllPlayers("{ placeId = 2 }"), ["AlreadyTeleporting"]);
		players[0].leave();
		place.advance(1);
		expect(first.value).to.equal("Left");
	});

	for (const [description, attemptBody, expectedReason, expectedErrorCount] of [
		["throws", `error("injected fault")`, "Failed", 1],
		["never finishes", "task.wait(1e6)", "Stalled", 0],
	] as const) {
		it(`returns ${expectedReason} and releases the player if a batch ${description}`, () => {
			const { place } = createFixture(1);
			const result = place.server
				.start(`local modules = game.ReplicatedStorage.Showrunner.framework.features.teleports.server
		Teleports.isTeleporting(getPlayer(101))
		require(modules["group-teleport"]).GroupTeleport.run = function() ${attemptBody} end
		return { getReason(Teleports.send(getPlayer(101))[getPlayer(101)]), Teleports.isTeleporting(getPlayer(101)) }`);
			place.advance(expectedReason === "Stalled" ? 1201 : 1);
			expectDeepEqual(result.value, [expectedReason, false]);
			expectDeepEqual(
				[place.server.log, place.universe.errors.size()],
				[[`failed 101 ${expectedReason}`], expectedErrorCount],
			);
		});
	}

	it("replays earlier arrivals to a late handler, and ignores data from another experience", () => {
		const { place } = createFixture(0, { boot: "" });
		place.addPlayers(1, { joinData: { SourceGameId: 1, SourcePlaceId: 2, TeleportData: "ours" } });
		place.addPlayers(1, { joinData: { SourceGameId: 7, SourcePlaceId: 70, TeleportData: "theirs" } });
		place.addPlayers(1);
		place.server.start(BOOT);
		place.advance(1);
		expectDeepEqual(place.server.log, ["arrived 101 ours"]);
		expectDeepEqual(
			place.server.get("return { Teleports.getArrival(getPlayer(101)), Teleports.getArrival(getPlayer(102)) }"),
			[{ data: "ours", sourcePlaceId: 2, isLocal: false }],
		);
	});

	it("arrives locally in Studio, and logs the fallback once", () => {
		const printed: string[] = [];
		const { place, sendAllPlayers } = createFixture(1, {
			studio: true,
			onPrint: (line) => printed.push(line),
		});
		expectDeepEqual(
			[sendAllPlayers(`{ reserve = true, data = "a" }`), sendAllPlayers(`{ data = "b" }`)],
			[["ok"], ["ok"]],
		);
		expectDeepEqual([place.server.log, printed.size()], [["arrived 101 a", "arrived 101 b"], 1]);
		expectContains(printed[0], "In Studio, players arrive on this same server");
		place.expectNoErrorsOrWarnings();
	});

	it("throws for misuse, and names the fix", () => {
		const { place } = createFixture(1);
		for (const [call, expectedMessage] of [
			["Teleports:send(getPlayer(101))", "Use a dot"],
			["Teleports.send({ 101 })", "expected a Player"],
			["Teleports.send()", "expected a Player"],
			["Teleports.send(getPlayer(101), 2)", "expected a table"],
			["Teleports.send(getPlayer(101), { place = 2 })", "no option"],
			["Teleports.send(getPlayer(101), { placeId = 0 / 0 })", "NaN"],
			[`Teleports.send(getPlayer(101), { reserve = true, jobId = "a" })`, "only one"],
			["Teleports.send(getPlayer(101), { data = { at = workspace } })", "data.at"],
			["Teleports.send(getPlayer(101), { data = { [101] = true } })", "string keys"],
			["Teleports.send(getPlayer(101), { data = { 1, a = 2 } })", "string keys"],
			[
				`Teleports.send(getPlayer(101), { data = { name = "\\255" } })`,
				"data.name contains a string that is not UTF-8",
			],
			["local loop = {} loop.next = loop Teleports.send(getPlayer(101), { data = loop })", "circular reference"],
			[`Teleports.send(getPlayer(101), { data = string.rep("a", 20000) })`, "send its key"],
		])
			expectError(() => place.server.get(call), expectedMessage);
		expect(place.server.get("return Teleports.isTeleporting(getPlayer(101))")).to.equal(false);
	});
};
