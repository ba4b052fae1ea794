import { expectNear, expectDeepEqual } from "../../support/assertions";
import {
	createBlock,
	createDistantScene,
	LAMP_COUNT,
	LOBBY_WORKSPACE,
	openDistantScenes,
	checkScenePlacement,
	LIFT_HEIGHT,
	getCharacterState,
} from "../../support/scene-spawns";
import { createFolder, openScenes, SWITCH_SETS } from "../../support/scenes";

const LOG_SIGNALS_SOURCE = `for _, name in { "Loaded", "Started" } do
	Sequencer["onScene" .. name .. "ForClient"]:Connect(function() log(name, math.round(workspace:GetServerTimeNow() - _G.from)) end)
end _G.from = workspace:GetServerTimeNow()`;
const AT_LIFT_HEIGHT = [`${LIFT_HEIGHT}`, `${LIFT_HEIGHT}`];

export = () => {
	for (const seed of [5, 12, 14]) {
		it(`places characters before OnSetup without a fall, for each way to load a scene (adverse seed ${seed})`, () =>
			expectDeepEqual(checkScenePlacement(seed), []));
	}

	it("fires the loaded event 4 s before the started event, and fires both again on a seek in a finished scene", () => {
		const place = openDistantScenes();
		const client = place.join();
		place.advance(1);
		client.get(LOG_SIGNALS_SOURCE);
		place.server.get(`Sequencer.onSceneStartedForServer:Connect(log) Sequencer.loadScene("One")`);
		place.advance(16);
		expectDeepEqual(client.takeLog().sort(), ["Loaded 1", `One spawn ${LAMP_COUNT}`, "Started 5"]);
		place.server.get(`Sequencer.seek(2)`);
		place.advance(1);
		expectDeepEqual(client.log.sort(), ["Loaded 16", `One spawn ${LAMP_COUNT}`, "Started 16"]);
		expectDeepEqual([place.server.log, getCharacterState(place, client)], [["One", "One"], AT_LIFT_HEIGHT]);
	});

	for (const switches of SWITCH_SETS) {
		it(`runs OnSetup on time at a scheduled change on a high-latency client (streaming ${switches.streaming})`, () => {
			const place = openDistantScenes({ switches });
			const client = place.join(0.3);
			place.server.get(`Showrunner.Show.schedule({ scenes = { "One", "Two" }, startsAt = os.time() + 4 })`);
			place.advance(17);
			expectDeepEqual(client.log, [`One spawn ${LAMP_COUNT}`, `Two spawn ${LAMP_COUNT}`]);
			expectNear(client.get("return _G.setUpAt"), 0, 0.02);
			expectDeepEqual([getCharacterState(place, client), place.universe.falls], [AT_LIFT_HEIGHT, []]);
		});
	}

	it("keeps the position that the server's OnSetup gives a character at a scheduled change", () => {
		const server = `Schema.OnSetup = function() workspace.Player101:PivotTo(CFrame.new(3000, 77, 0)) end`;
		const place = openScenes(
			{ One: createDistantScene(3000, { client: undefined, server }) },
			{ services: [LOBBY_WORKSPACE] },
		);
		const client = place.join(0.1);
		place.server.get(`Showrunner.Show.schedule({ scenes = { "One" }, startsAt = os.time() + 3 })`);
		place.advance(5);
		expectDeepEqual(getCharacterState(place, client), ["77", "77"]);
	});

	it("moves a character back if the cancellation of a scheduled change reaches its client late", () => {
		const place = openDistantScenes();
		const client = place.join(0.3);
		place.server.get(`local start = workspace:GetServerTimeNow() + 3
			Showrunner.Show.schedule({ scenes = { "One", "Two" }, startsAt = start })
			task.delay(3 + 10 - 0.1, function() Showrunner.Show.cancel() Sequencer.pause() end)`);
		place.advance(15);
		expect(client.log.includes(`Two spawn ${LAMP_COUNT}`)).to.equal(true);
		expect(client.get("return Sequencer.getStatus().scene")).to.equal("One");
		for (const side of [client, place.server])
			expectNear(side.get("return workspace.Player101:GetPivot().X"), 3000);
		expectDeepEqual([getCharacterState(place, client), place.universe.falls], [AT_LIFT_HEIGHT, []]);
	});

	it("starts a scene after 8 s and unfreezes the character after 20 s if the floor never replicates", () => {
		const place = openScenes(
			{ One: createDistantScene(3000, { length: 60 }) },
			{ services: [LOBBY_WORKSPACE], switches: { streaming: "on" } },
		);
		const client = place.join();
		place.advance(1);
		client.get(`workspace.DescendantAdded:Connect(function(item)
			if item.Name == "Stage" then task.defer(function() Instance.new("Part", item.Parent) item.Parent = nil end) end
		end)`);
		place.server.get(`Sequencer.loadScene("One", 0)`);
		place.advance(7.5);
		expectDeepEqual(client.log, []);
		place.advance(1);
		expectDeepEqual(client.log, [`One frozen ${LAMP_COUNT}`]);
		place.advance(12);
		expectDeepEqual(getCharacterState(place, client), AT_LIFT_HEIGHT);
	});

	for (const [floorDescription, streaming, height, hasClientFloor] of [
		["a floor in the client environment, far above the server's", "on", 300, true],
		["a floor outside a device's streaming radius", "on", 300, false],
		["a floor that a local script has removed", "off", 0, false],
	] as const) {
		it(`does not keep a character frozen for ${floorDescription}`, () => {
			const environment = [
				createFolder("Client", createBlock("Deck", hasClientFloor ? 0 : 90, height, 20)),
				createFolder("PlayerSpawns", createBlock("Pad", 0, height, 10)),
			];
			const place = openScenes(
				{ One: { length: 30, environment } },
				{ services: [LOBBY_WORKSPACE], switches: { streaming } },
			);
			const player = place.server.machine.join(7, { streamingRadius: 64 });
			place.advance(1);
			if (streaming === "off") player.run("workspace.Lobby.Parent = nil");
			place.server.get(`Sequencer.loadScene("One", 0)`);
			place.advance(1);
			expect(place.server.get("return workspace.Player7.HumanoidRootPart.Anchored")).to.equal(false);
		});
	}

	it("delays OnSetup for a character that respawns as the grace period ends", () => {
		const place = openDistantScenes({ switches: { avatars: "slow" } });
		const client = place.join();
		place.advance(1);
		place.server.get(
			`Sequencer.loadScene("One") task.delay(4.93, function() game.Players.Player101:LoadCharacterAsync() end)`,
		);
		place.advance(7);
		expectDeepEqual([client.log, getCharacterState(place, client)], [[`One spawn ${LAMP_COUNT}`], AT_LIFT_HEIGHT]);
	});

	it("runs OnSetup on time on a client with a small streaming radius and a slow clock", () => {
		const client = `Schema.OnSetup = function() game.Lighting:SetAttribute("At", Sequencer.getStatus().time) end`;
		const place = openScenes(
			{ One: createDistantScene(3000, { client }) },
			{ services: [LOBBY_WORKSPACE], switches: { streaming: "on" } },
		);
		const player = place.server.machine.join(7, { streamingRadius: 64, latency: 0.02, clockError: -0.06 });
		place.server.get(`Showrunner.Show.schedule({ scenes = { "One" }, startsAt = os.time() + 3 })`);
		place.advance(4);
		expectNear(player.game!.GetService("Lighting").GetAttribute("At") as number, 0, 0.05);
	});

	for (const removal of [":Destroy()", ".Parent = nil"]) {
		it(`does not wait for a character that the game has removed: ${removal}`, () => {
			const place = openDistantScenes({ switches: { streaming: "on" } });
			place.server.get(`Sequencer.setSceneWarningTime(3)`);
			const client = place.join();
			place.advance(1);
			client.get(`Sequencer.onSceneStartedForClient:Connect(function() _G.hasStarted = true end)`);
			place.server.get(`workspace.Player101${removal} Sequencer.loadScene("One", 0)`);
			place.advance(1);
			expect(client.get("return _G.hasStarted")).to.equal(true);
		});
	}

	for (const switches of SWITCH_SETS) {
		it(`keeps a character anchored if the game anchors it as it spawns (${switches.signals})`, () => {
			const place = openDistantScenes({ switches });
			place.server.get(`Sequencer.loadScene("One", 0)`);
			place.server.get(`game.Players.PlayerAdded:Connect(function(player)
				player.CharacterAdded:Connect(function(character) character.HumanoidRootPart.Anchored = true end)
			end)`);
			const client = place.join();
			place.advance(2);
			expect(getCharacterState(place, client)[1]).to.equal("4 frozen");
		});
	}

	it("unfreezes a character within 2.5 s if its client does not run the framework", () => {
		const place = openDistantScenes();
		place.server.machine.join(7, { client: false });
		place.advance(1);
		place.server.get(`Sequencer.loadScene("One", 0)`);
		place.advance(2.5);
		expect(place.server.get("return workspace.Player7.HumanoidRootPart.Anchored")).to.equal(false);
	});

	for (const startSource of [
		`Sequencer.loadScene("One", 0)`,
		`Showrunner.Show.schedule({ scenes = { "One" }, startsAt = os.time() + 2 })`,
	]) {
		it(`does not move the Seat of a seated character: ${startSource}`, () => {
			const services = [
				{ ...LOBBY_WORKSPACE, children: [...LOBBY_WORKSPACE.children!, createBlock("Bench", 5, 2, 2, "Seat")] },
			];
			const place = openScenes({ One: createDistantScene(3000) }, { services });
			const client = place.join();
			place.advance(1);
			place.server.get(
				`workspace.Bench:Sit(workspace.Player101.Humanoid) task.delay(0.5, function() ${startSource} end)`,
			);
			place.advance(4);
			for (const side of [place.server, client]) expectNear(side.get("return workspace.Bench.Position.X"), 5);
			expectDeepEqual(getCharacterState(place, client), AT_LIFT_HEIGHT);
		});
	}

	it("freezes a character at a pad's distant exit until the floor has streamed in", () => {
		const pad = {
			...createBlock("Pad", 15, 0, 10),
			tags: ["ShowrunnerPad"],
			children: [{ className: "Attachment", name: "Exit" }],
		};
		const services = [
			{
				...LOBBY_WORKSPACE,
				children: [...LOBBY_WORKSPACE.children!, pad, createFolder("Far", createBlock("Isle", 5015, 0, 20))],
			},
		];
		const place = openScenes({}, { services, switches: { streaming: "on", streamingSpeed: "slow" } });
		const client = place.join();
		place.advance(4);
		place.server.get(`workspace.Pad.Exit.Position = Vector3.new(5000, 4, 0) Showrunner.Pads.start()
			workspace.Player101:PivotTo(CFrame.new(15, 3, 0))
			task.delay(0.5, Showrunner.Pads.leave, game.Players.Player101)`);
		place.advance(6);
		expectNear(client.get("return workspace.Player101.HumanoidRootPart.Position.X"), 5015);
		expectDeepEqual([getCharacterState(place, client), place.universe.falls], [["4", "4"], []]);
	});
};
