import type { Switches } from "../../../rehearsal/simulator/runtime/settings";
import type { Server } from "../../../rehearsal/simulator/api/types";
import { expectDeepEqual } from "../../support/assertions";
import { Probe, TestPlace } from "../../support/probe";

export = () => {
	const PRELUDE = `local Players, Teleports = game.Players, game.TeleportService;`;
	const RESERVE = `local options = Instance.new("TeleportOptions")
		_G.code = _G.code or Teleports:ReserveServerAsync(1) options.ReservedServerAccessCode = _G.code
		Teleports:TeleportAsync(1, { Players:GetPlayerByUserId(...) }, options)`;

	function createPlace(switches: Partial<Switches> = {}) {
		const place = new TestPlace({ switches, prelude: PRELUDE });
		const player = place.server.machine.join(1, { client: false });
		return { place, server: place.server, player };
	}

	for (const signals of ["immediate", "deferred"] as const) {
		for (const [playersLeave, expected] of [
			["after", ["closing with 1", "done", "left", "saved"]],
			["before", ["left", "closing with 0", "done", "saved"]],
		] as const) {
			it(`disconnects players ${playersLeave} BindToClose, and waits for callbacks bound in PlayerRemoving (${signals})`, () => {
				const { place, server } = createPlace({ playersLeave, signals });
				server.get(`game:BindToClose(function() log("closing with", #Players:GetPlayers()) task.wait(1) log("done") end)
					Players.PlayerRemoving:Connect(function()
						log("left") game:BindToClose(function() task.wait(2) log("saved") task.wait() task.delay(1, log, "too late") end)
					end)`);
				server.machine.shutdown();
				place.advance(10);
				expectDeepEqual([server.log, server.machine.state], [expected, "stopped"]);
			});
		}
	}

	it("does not wait for a PlayerRemoving handler that yields", () => {
		const { place, server } = createPlace();
		server.get(`Players.PlayerRemoving:Connect(function(_, reason) log(reason.Name) task.wait() log("saved") end)`);
		server.machine.shutdown();
		place.advance(1);
		expectDeepEqual(server.log, ["Unknown"]);
	});

	for (const [emptyServers, lifetime] of [
		["linger", 31],
		["close", 0],
	] as const) {
		it(`closes a teleport-started server ${lifetime} s after it empties, and keeps the scenario's server open`, () => {
			const { place, server, player } = createPlace({ emptyServers });
			server.start(RESERVE, 1);
			place.advance(6);
			const reserved = new Probe(player.server!);
			reserved.get(
				`local from = os.clock() game:BindToClose(function(reason) log(reason.Name, math.round(os.clock() - from)) end)`,
			);
			player.leave();
			place.advance(40);
			const [reason, seconds] = reserved.log[0].split(" ");
			expectDeepEqual([reason, server.machine.state], ["ServerEmpty", "running"]);
			expect(tonumber(seconds)).to.be.near(lifetime, 1);
		});
	}

	it("fires ServerRestartScheduled, and starts the replacement while the old server is closing", () => {
		const { place, server, player } = createPlace();
		server.start(RESERVE, 1);
		place.advance(6);
		const oldServer = new Probe(player.server!);
		oldServer.get(`game.ServerRestartScheduled:Connect(function(at, reason) log(at.UnixTimestamp - os.time(), reason.Name) end)
			game:BindToClose(function(reason) log(reason.Name) task.wait(3) end)`);
		const started: Array<[Server, string]> = [];
		place.universe.onServerStarted((newServer) => started.push([newServer, oldServer.machine.state]));
		oldServer.machine.restart(10);
		place.advance(11);
		expectDeepEqual(
			[oldServer.log, started.size(), oldServer.machine.state],
			[["10 DeveloperUpdate", "DeveloperUpdate"], 1, "closing"],
		);
		place.advance(6);
		const [[replacement]] = started;
		expect(player.server).to.equal(replacement);
		expect(replacement.privateServerId).to.equal(oldServer.machine.privateServerId);
		expect(replacement.jobId).never.to.equal(oldServer.machine.jobId);

		const secondPlayer = server.machine.join(2, { client: false });
		server.start(RESERVE, 2);
		place.advance(6);
		expect(secondPlayer.server).to.equal(replacement);
	});

	it("starts each server with the currently published models", () => {
		const RELEASED_MODEL = "test/compatibility/Showrunner-ddb571b.rbxm";
		const { place, server, player } = createPlace();
		place.universe.setModels(1, () => [RELEASED_MODEL]);
		server.start(RESERVE, 1);
		place.advance(6);
		const serverWithoutModels = place.universe.startServer(1, { models: [] });
		const hasModel = (machine: Server) =>
			machine.game.GetService("ReplicatedStorage").FindFirstChild("Showrunner") !== undefined;
		expectDeepEqual([server.machine, player.server!, serverWithoutModels].map(hasModel), [false, true, false]);
		expectDeepEqual(player.server!.models, [RELEASED_MODEL]);
	});

	for (const stalledTeleports of ["lost", "late"] as const) {
		it(`handles a stalled teleport according to the switch (${stalledTeleports})`, () => {
			const { place, server, player } = createPlace({ stalledTeleports });
			player.failTeleports(["Stall"]);
			server.start(RESERVE, 1);
			place.advance(59);
			expect(player.server).to.equal(server.machine);
			let hasArrived = false;
			place.universe.onPlayerJoined(() => (hasArrived = true));
			place.advance(250);
			expect(hasArrived).to.equal(stalledTeleports === "late");
		});
	}

	it("routes a held teleport to the server that its access code has at departure", () => {
		const { place, server, player } = createPlace();
		const friend = server.machine.join(2, { client: false });
		player.failTeleports(["Held"]);
		server.start(RESERVE, 1);
		place.advance(1);
		server.start(RESERVE, 2);
		place.advance(310);
		expect(player.server).to.equal(friend.server);
	});

	it("routes players without cross-play to a separate server of the same reservation", () => {
		const { place, server, player } = createPlace();
		const consolePlayer = server.machine.join(2, { client: false, matchmakingType: "XboxOnly" });
		server.start(RESERVE, 1);
		place.advance(1);
		server.start(RESERVE, 2);
		place.advance(6);
		expect(consolePlayer.server).never.to.equal(player.server);
		expectDeepEqual(
			[consolePlayer.server!.privateServerId, consolePlayer.server!.game.MatchmakingType.Name],
			[player.server!.privateServerId, "XboxOnly"],
		);
	});

	it("supports the deprecated teleports, with join data only for those that a server starts", () => {
		const { place, server, player } = createPlace();
		const secondPlayer = server.machine.join(2, { client: false });
		const client = place.join();
		place.advance(1);
		const ids = server.start(`local code, id = Teleports:ReserveServer(1)
			Teleports:TeleportToPrivateServer(1, code, { Players.Player1 }, nil, "private")
			return { id, Teleports:TeleportPartyAsync(1, { Players.Player2 }, "party") }`);
		client.get(`Teleports:Teleport(1, nil, "forged")`);
		place.advance(7);
		expectDeepEqual(ids.value, [player.server!.privateServerId, secondPlayer.server!.jobId]);
		expectDeepEqual(
			[player, secondPlayer, client.machine].map(
				({ instance }) => instance!.GetJoinData().TeleportData ?? "none",
			),
			["private", "party", "none"],
		);
		expect(client.get(`return Teleports:GetLocalPlayerTeleportData()`)).to.equal("forged");
	});
};
