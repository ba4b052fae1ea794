import { pressButton, findTextProblems, getVisibleTexts } from "../../../rehearsal/preview";
import { expectDeepEqual, expectContains } from "../../support/assertions";
import type { SimulatedPlayer } from "../../../rehearsal/simulator/api/types";
import type { PlaceSetup } from "../../support/probe";
import { openScenes, SWITCH_SETS } from "../../support/scenes";

export = () => {
	/** Pad n is at X = 100 * n studs, so pad number 0 is the spawn. User ids start at 101. */
	function createFixture(padAttributes: string[], playerCount: number, setup: PlaceSetup = {}, options = "") {
		const place = openScenes({}, setup);
		const { server } = place;
		server.get(`Showrunner.Pads.start(${options})
			for index, attributes in { ${padAttributes.map((padNumber) => `{ ${padNumber} }`).join(", ")} } do
				local pad = Instance.new("Part")
				pad.Name, pad.Size, pad.Position, pad.Anchored = "Pad" .. index, Vector3.new(10, 1, 10), Vector3.new(100 * index, 0, 0), true
				for name, value in attributes do pad:SetAttribute(name, value) end
				pad:AddTag("ShowrunnerPad")
				pad.Parent = workspace
			end
			for _, name in { "Left", "Refused" } do
				Showrunner.Pads["on" .. name]:Connect(function(player, _, reason) log(name, player.UserId, reason) end)
			end`);
		const players: SimulatedPlayer[] = [];
		for (const index of $range(1, playerCount))
			players.push(server.machine.join(100 + index, { client: index <= 2 }));
		place.advance(0.5);
		const getSign = (padNumber = 1) =>
			server.get<Instance>(`return workspace.Pad${padNumber}.PadSign.BillboardGui`);
		return {
			place,
			server,
			players,
			getSign,
			getSignText: (padNumber = 1) => getVisibleTexts(getSign(padNumber)).join(" | "),
			getPlayerGui: (index: number) =>
				players[index].game!.GetService("Players").LocalPlayer.FindFirstChild("PlayerGui")!,
			movePlayers: (padNumber: number, ...userIds: number[]) => {
				for (const id of userIds)
					server.get(`game.Players.Player${id}.Character:PivotTo(CFrame.new(${100 * padNumber}, 3.5, 0))`);
				place.advance(0.4);
			},
			getSeatedUserIds: (padNumber = 1) =>
				server
					.get<Player[]>(`return Showrunner.Pads.getStatus(workspace.Pad${padNumber}).players`)
					.map((player) => player.UserId),
			createParty: (leader: number, ...userIds: number[]) =>
				server.get(`local party = Showrunner.Parties.create(game.Players.Player${leader}).party
					for _, id in { ${userIds.join(", ")} } do party:add(game.Players:GetPlayerByUserId(id)) end`),
		};
	}

	for (const switches of SWITCH_SETS) {
		it(`starts the countdown with the first player, and resets it when the pad is empty (${switches.signals})`, () => {
			const { place, movePlayers, getSignText, server } = createFixture([`Title = "Camp", Capacity = 4`], 2, {
				switches,
			});
			place.advance(3);
			expect(getSignText()).to.equal("Camp | Step on to join | 0 / 4 players");
			movePlayers(1, 101);
			place.advance(4);
			movePlayers(1, 102);
			expect(getSignText()).to.equal("Camp | Leaves in 0:26 | 2 / 4 players");
			movePlayers(0, 101, 102);
			movePlayers(1, 102);
			expect(getSignText()).to.equal("Camp | Leaves in 0:30 | 1 / 4 players");
			expectDeepEqual(server.log.sort(), ["Left 101 WalkedOff", "Left 102 WalkedOff"]);
			place.expectNoErrorsOrWarnings();
		});

		it(`frees a seat by button, death and disconnect (${switches.signals})`, () => {
			const { place, movePlayers, getSeatedUserIds, server, players, getPlayerGui } = createFixture([""], 3, {
				switches,
			});
			movePlayers(1, 101, 102, 103);
			expectDeepEqual(getVisibleTexts(getPlayerGui(0)), ["Pad1", "Leaves in 0:30", "Leave"]);
			pressButton(getPlayerGui(0), "Leave");
			server.get("game.Players.Player102.Character.Humanoid.Health = 0");
			players[2].leave();
			place.advance(1);
			expectDeepEqual(server.log.sort(), ["Left 101 Button", "Left 102 Died", "Left 103 Disconnected"]);
			expectDeepEqual([getSeatedUserIds(), getVisibleTexts(getPlayerGui(0))], [[], []]);
			movePlayers(0, 101);
			movePlayers(1, 101);
			expectDeepEqual(getSeatedUserIds(), [101]);
			place.expectNoErrorsOrWarnings();
		});

		it(`teleports each departure of each pad to its own reserved server (${switches.signals})`, () => {
			const { place, movePlayers, players, server } = createFixture(
				["Capacity = 2, FinalCountdown = 1", "Countdown = 2"],
				6,
				{
					switches,
				},
			);
			movePlayers(1, 101, 102, 103, 104);
			movePlayers(2, 105, 106);
			place.advance(12);
			const servers = players.map((player) => player.server!);
			expectDeepEqual(
				servers.map((playerServer) => servers.indexOf(playerServer)),
				[0, 0, 2, 2, 4, 4],
			);
			for (const { game: destination } of servers) expect(destination.PrivateServerId).never.to.equal("");
			expectDeepEqual(server.log.sort(), ["Refused 103 Full", "Refused 104 Full"]);
			place.expectNoErrorsOrWarnings();
		});
	}

	it("waits for MinPlayers, then departs after the final countdown", () => {
		const { place, movePlayers, getSignText, players, server } = createFixture(
			["MinPlayers = 2, Countdown = 6"],
			2,
		);
		movePlayers(1, 101);
		place.advance(10);
		expect(getSignText()).to.equal("Pad1 | Waiting for 1 more | 1 / 12 players, needs 2");
		movePlayers(1, 102);
		expectContains(getSignText(), "Leaves in 0:05");
		place.advance(10);
		expectDeepEqual([players[0].server === players[1].server, server.machine.players.size()], [true, 0]);
	});

	it("seats all members of a party or none, when its leader steps on", () => {
		const { movePlayers, getSeatedUserIds, createParty, server, place, getPlayerGui } = createFixture(
			["Capacity = 3", "Capacity = 2"],
			4,
		);
		createParty(101, 102, 103);
		movePlayers(1, 102);
		expectContains(getVisibleTexts(getPlayerGui(1)).join(" "), "leader has to step on");
		movePlayers(2, 101);
		movePlayers(1, 104);
		movePlayers(1, 101);
		expectDeepEqual(server.takeLog(), ["Refused 102 NotLeader", "Refused 101 PartyTooLarge", "Refused 101 Full"]);
		movePlayers(0, 104);
		expectDeepEqual(getSeatedUserIds(), [101, 102, 103]);
		server.takeLog();
		server.get("Showrunner.Pads.leave(game.Players.Player103)");
		place.advance(1);
		expectDeepEqual(
			[getSeatedUserIds(), server.log],
			[[], ["Left 101 PartyLeft", "Left 102 PartyLeft", "Left 103 Button"]],
		);
	});

	it("keeps other players' seats when a seated party grows, and teleports members who are off the pad", () => {
		const { movePlayers, getSeatedUserIds, createParty, place, players } = createFixture(
			["Capacity = 3, Countdown = 4"],
			4,
		);
		movePlayers(1, 101, 104);
		createParty(101, 102, 103);
		place.advance(0.4);
		expectDeepEqual(getSeatedUserIds(), [104]);
		place.advance(16);
		const servers = players.map((player) => player.server!);
		expectDeepEqual(
			servers.map((playerServer) => servers.indexOf(playerServer)),
			[0, 0, 0, 3],
		);
		expect(servers[0]).never.to.equal(place.server.machine);
	});

	it("displays a teleport failure, and retries", () => {
		const { place, movePlayers, server, getPlayerGui } = createFixture(["Countdown = 1"], 1);
		const failure = server.start("return select(2, Showrunner.Pads.onDeparted:Wait())[game.Players.Player101].ok");
		place.universe.setFaults({ teleport: 1 });
		movePlayers(1, 101);
		for (const _ of $range(1, 120)) if (failure.isDone !== true) place.advance(1);
		place.universe.setFaults({});
		place.advance(1);
		expect(failure.value).to.equal(false);
		expectContains(getVisibleTexts(getPlayerGui(0)).join(" "), "The teleport failed");
		place.advance(12);
		expect(server.machine.players.size()).to.equal(0);
	});

	it("arrives once in Studio, with the pad's name in the data", () => {
		const { place, movePlayers, server } = createFixture(["Countdown = 1, PlaceId = 5"], 1, { studio: true });
		server.get("Showrunner.Teleports.onArrived:Connect(function(_, data) log(data.pad, data.userIds[1]) end)");
		movePlayers(1, 101);
		place.advance(6);
		expectDeepEqual([server.log, place.universe.errors], [["Pad1 101"], []]);
	});

	it("matches the shape of a rotated cylinder, and keeps a player's seat during a jump", () => {
		const { place, server, getSeatedUserIds } = createFixture([""], 1);
		server.get(`local pad = workspace.Pad1
			pad.Shape, pad.Size, pad.CFrame = "Cylinder", Vector3.new(1, 10, 10), CFrame.new(100, 0, 0) * CFrame.Angles(0, 0, math.pi / 2)`);
		const counts = ["104, 3.5, 4", "104, 3.5, 0", "104, 10.7, 0", "100, 20, 0", "100, -4, 0"].map((position) => {
			server.get(`game.Players.Player101.Character:PivotTo(CFrame.new(${position}))`);
			place.advance(0.3);
			return getSeatedUserIds().size();
		});
		expectDeepEqual(counts, [0, 1, 1, 0, 0]);
	});

	it("closes on an invalid attribute, reopens when it is fixed, and cleans up when untagged", () => {
		const { place, server, movePlayers, getSeatedUserIds, getSignText } = createFixture([`Capacity = "four"`], 1);
		movePlayers(1, 101);
		expectDeepEqual([place.universe.warnings.size(), getSeatedUserIds()], [1, []]);
		expectContains(place.universe.warnings[0], "Workspace.Pad1", 'Capacity is "four"');
		expectContains(getSignText(), "Closed");
		server.get(`workspace.Pad1:SetAttribute("Capacity", 4)`);
		place.advance(0.4);
		expectDeepEqual(getSeatedUserIds(), [101]);
		server.get(`workspace.Pad1:RemoveTag("ShowrunnerPad")`);
		place.advance(0.4);
		expectDeepEqual(server.log, ["Refused 101 Closed", "Left 101 Closed"]);
		expectDeepEqual(server.get("return { #workspace.Pad1:GetChildren(), workspace.Pad1:GetAttributes() }"), [
			0,
			{ Capacity: 4 },
		]);
	});

	it("applies canJoin, and moves a leaving player to the Exit", () => {
		const { server, movePlayers, getSeatedUserIds } = createFixture(
			[""],
			2,
			{},
			"{ canJoin = function(player) return player.UserId == 101 end }",
		);
		server.get(
			`local exit = Instance.new("Attachment", workspace.Pad1); exit.Name, exit.Position = "Exit", Vector3.new(20, 4, 0)`,
		);
		movePlayers(1, 101, 102);
		expectDeepEqual([getSeatedUserIds(), server.log], [[101], ["Refused 102 NotAllowed"]]);
		const leavePad = (id: number) => server.get(`return Showrunner.Pads.leave(game.Players.Player${id}).reason`);
		expectDeepEqual([leavePad(101) ?? "ok", leavePad(102)], ["ok", "NotOnPad"]);
		expect(server.get("return game.Players.Player101.Character:GetPivot().X")).to.equal(120);
	});

	it("fits its text on the sign and on a phone screen", () => {
		const { movePlayers, getSign, getPlayerGui } = createFixture(
			[`Title = "The Haunted Lighthouse", MinPlayers = 4`],
			1,
		);
		movePlayers(1, 101);
		expectDeepEqual([findTextProblems(getSign(), 440, 220), findTextProblems(getPlayerGui(0), 320, 568)], [[], []]);
	});

	it("shows its sign and panel without loading Roact", () => {
		const { place, server, movePlayers } = createFixture([""], 0);
		const client = place.join();
		place.advance(1);
		movePlayers(1, client.machine.userId);
		const hasLoadedRoact = `for module in _G do
				if typeof(module) == "Instance" and module:GetFullName():find("roact") then return true end
			end
			return false`;
		expect(client.get("return game.Players.LocalPlayer.PlayerGui.ShowrunnerPadPanel.Card.Leave.Visible")).to.equal(
			true,
		);
		expectDeepEqual([server.get(hasLoadedRoact), client.get(hasLoadedRoact)], [false, false]);
	});
};
