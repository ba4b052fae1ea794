import { pressButton, getVisibleTexts } from "../../../rehearsal/simulator/input/buttons";
import type { SimulatedPlayer } from "../../../rehearsal/simulator/api/types";
import { expectError, expectDeepEqual, expectContains } from "../../support/assertions";
import type { Probe } from "../../support/probe";
import { openScenes, SWITCH_SETS } from "../../support/scenes";

const LOG_SPAWNS = `local function logSpawns(player) player.CharacterAdded:Connect(function() log("spawn") end) end
	game.Players.PlayerAdded:Connect(logSpawns) for _, player in game.Players:GetPlayers() do logSpawns(player) end`;

export = () => {
	const getPlayerGui = (client: Probe) => client.get<Instance>("return game.Players.LocalPlayer.PlayerGui");
	const isSpawned = ({ machine }: Probe<SimulatedPlayer>) => machine.instance!.Character?.Parent !== undefined;

	for (const switches of SWITCH_SETS) {
		it(`holds players who join before or after Entry.start until each presses Play (${switches.signals})`, () => {
			const place = openScenes({}, { switches });
			const spawnedClient = place.join();
			place.advance(1);
			const loadingClient = place.join();
			place.server.get(`Showrunner.Entry.start({ title = "Tonight" }) Showrunner.Entry.onEntered:Connect(log)`);
			const clients = [spawnedClient, loadingClient, place.join()];
			place.advance(7);
			expectDeepEqual(clients.map(isSpawned), [false, false, false]);
			for (const client of clients) expectDeepEqual(getVisibleTexts(getPlayerGui(client)), ["Tonight", "Play"]);

			pressButton(getPlayerGui(spawnedClient), "Play");
			pressButton(getPlayerGui(spawnedClient), "Play");
			pressButton(getPlayerGui(clients[2]), "Play");
			place.advance(1);
			expectDeepEqual(clients.map(isSpawned), [true, false, true]);
			expectDeepEqual(
				[getVisibleTexts(getPlayerGui(spawnedClient)), place.server.log],
				[[], ["Player101", "Player103"]],
			);
			place.expectNoErrorsOrWarnings();
		});

		it(`respawns once after a death or a destroyed character, unless the game respawns first (${switches.signals})`, () => {
			const place = openScenes({}, { switches });
			place.server.get(
				`game.Players.RespawnTime = 2 ${LOG_SPAWNS} Showrunner.Entry.start({ skip = function() return true end })`,
			);
			const client = place.join();
			place.advance(1);
			expectDeepEqual(place.server.takeLog(), ["spawn"]);
			for (const [removalSource, earlySpawnCount] of [
				["player.Character.Humanoid.Health = 0", 0],
				["player.Character:Destroy()", 0],
				["player.Character.Humanoid.Health = 0 task.wait(1) player:LoadCharacterAsync()", 1],
				["player:LoadCharacterAsync()", 1],
			] as const) {
				place.server.start(`local player = game.Players.Player101 ${removalSource}`);
				place.advance(1.9);
				expect(place.server.log.size()).to.equal(earlySpawnCount);
				place.advance(3);
				expectDeepEqual(
					[place.server.takeLog(), isSpawned(client), getVisibleTexts(getPlayerGui(client))],
					[["spawn"], true, []],
				);
			}
			place.server.get("game.Players.Player101.Character.Humanoid.Health = 0");
			client.machine.leave();
			place.advance(3);
			expectDeepEqual(place.server.log, []);
			place.expectNoErrorsOrWarnings();
		});
	}

	it("shows a custom screen, and rejects one without a Play button", () => {
		const place = openScenes({});
		const startWithButton = (name: string) =>
			place.server
				.get(`local screen = Instance.new("ScreenGui", game.ServerStorage) local button = Instance.new("TextButton", Instance.new("Frame", screen))
				button.Name = "${name}" button.Text = "Go" Showrunner.Entry.start({ screen = screen })`);
		expectError(() => startWithButton("Button"), "named Play");
		startWithButton("Play");
		expectError(() => startWithButton("Play"), "called twice");
		const client = place.join();
		place.advance(1);
		pressButton(getPlayerGui(client), "Go");
		place.advance(1);
		expect(isSpawned(client)).to.equal(true);
	});

	it("admits without a screen, through requestPlay or admit", () => {
		const place = openScenes({});
		place.server.get("Showrunner.Entry.start({ screen = false })");
		const [requestingClient, admittedClient] = [place.join(), place.join()];
		place.advance(1);
		expectDeepEqual(
			[
				getVisibleTexts(getPlayerGui(requestingClient)),
				requestingClient.get("return Showrunner.Entry.isWaiting(game.Players.LocalPlayer)"),
			],
			[[], true],
		);
		requestingClient.start("log(Showrunner.Entry.requestPlay().ok, Showrunner.Entry.requestPlay().reason)");
		place.server.get("Showrunner.Entry.admit(game.Players.Player102)");
		place.advance(1);
		expectDeepEqual(
			[requestingClient.log, isSpawned(requestingClient), isSpawned(admittedClient)],
			[["true AlreadyEntered"], true, true],
		);
	});

	for (const everyServer of [false, true]) {
		it(`${everyServer ? "holds" : "does not hold"} a player again after a teleport, with everyServer ${everyServer}`, () => {
			const place = openScenes({});
			const startSource = `require(game.ReplicatedStorage:WaitForChild("Showrunner")).Entry.start({ everyServer = ${everyServer} })`;
			place.server.get(startSource);
			place.universe.onServerStarted((server) => server !== place.server.machine && server.run(startSource));
			const clients = [place.join(), place.join()];
			place.server.start(
				`Showrunner.Entry.admit(game.Players.Player101) Showrunner.Teleports.send(game.Players:GetPlayers(), { reserve = true })`,
			);
			place.advance(8);
			expect(clients[0].machine.server!.privateServerId).never.to.equal("");
			expectDeepEqual(clients.map(isSpawned), [!everyServer, false]);
		});
	}

	it("shows the screen if the skip callback throws", () => {
		const place = openScenes({});
		place.server.get(`Showrunner.Entry.start({ skip = function() error("oops") end })`);
		const client = place.join();
		place.advance(1);
		expectDeepEqual(getVisibleTexts(getPlayerGui(client)), ["Welcome", "Play"]);
		expectContains(place.universe.errors[0], "skip callback", "oops");
	});
};
