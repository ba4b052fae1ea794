import { expectDeepEqual, expectError, expectNear } from "../../support/assertions";
import { TestPlace } from "../../support/probe";

export = () => {
	it("fires CharacterAdded before the character is in Workspace, then moves it to a spawn", () => {
		const place = new TestPlace({ switches: { signals: "immediate" } });
		place.server.get(`
			Instance.new("SpawnLocation", workspace).Position = Vector3.new(50, 0, 0)
			game.Players.PlayerAdded:Connect(function(player)
				player.CharacterAdded:Connect(function(character) log("added", character.Parent == nil) end)
				player.CharacterAppearanceLoaded:Connect(function() log("appearance") end)
			end)`);
		const client = place.join();
		place.advance(1);
		expectDeepEqual(place.server.log, ["added true", "appearance"]);
		expectNear(client.get(`return game.Players.LocalPlayer.Character.HumanoidRootPart.Position.X`), 50);
	});

	it("respawns just over five seconds after a death, with a fresh Backpack and PlayerGui", () => {
		const place = new TestPlace();
		place.server.get(`Instance.new("Tool", game.StarterPack)`);
		const client = place.join(0);
		place.advance(1);
		client.get(`
			local player = game.Players.LocalPlayer
			Instance.new("ScreenGui", player.PlayerGui)
			Instance.new("ScreenGui", player.PlayerGui).ResetOnSpawn = false
			player.CharacterAdded:Connect(function() log("respawned") end)
			player.Character.Humanoid.Health = 0`);
		place.advance(5.1);
		expectDeepEqual(client.log, []);
		place.advance(0.3);
		expectDeepEqual(client.log, ["respawned"]);
		expectDeepEqual(
			client.get(
				`local player = game.Players.LocalPlayer return { #player.Backpack:GetChildren(), #player.PlayerGui:GetChildren() }`,
			),
			[1, 1],
		);
	});

	it("does not spawn characters when CharacterAutoLoads is off", () => {
		const place = new TestPlace();
		place.server.get(`game.Players.CharacterAutoLoads = false`);
		const client = place.join();
		place.advance(2);
		expect(client.get(`return game.Players.LocalPlayer.Character`)).to.equal(undefined);
		expectError(() => client.get(`game.Players.LocalPlayer:LoadCharacterAsync()`), "server");
	});

	it("replicates a player's movement to the server and other clients", () => {
		const place = new TestPlace();
		const [mover, observer] = [place.join(), place.join()];
		place.advance(1);
		mover.get(`game.Players.LocalPlayer.Character:PivotTo(CFrame.new(7, 3, 0))`);
		place.advance(0.5);
		expectNear(observer.get(`return workspace.Player101.Head.Position.X`), 7);
	});

	it("assigns a joining player to the smallest team", () => {
		const place = new TestPlace();
		place.server.get(
			`for _, color in { "Bright red", "Bright blue" } do Instance.new("Team", game.Teams).TeamColor = BrickColor.new(color) end`,
		);
		const clients = [place.join(), place.join(), place.join()];
		place.advance(1);
		expectDeepEqual(
			clients.map((client) => client.get<string>(`return game.Players.LocalPlayer.Team.TeamColor.Name`)),
			["Bright red", "Bright blue", "Bright red"],
		);
	});

	it("runs PlayerRemoving and BindToClose for up to 30 seconds on shutdown, and neither on a crash", () => {
		const logShutdown = `game.Players.PlayerRemoving:Connect(function() log("left") end) game:BindToClose(function() task.wait(29) log("saved") task.wait(2) log("too late") end)`;
		const place = new TestPlace();
		const [closing, crashing] = [place.server, place.startServer()];
		for (const server of [closing, crashing]) {
			server.get(logShutdown);
			place.join(0.05, server);
		}
		place.advance(1);
		closing.machine.shutdown();
		crashing.machine.crash();
		place.advance(40);
		expectDeepEqual([closing.log, crashing.log], [["left", "saved"], []]);
	});
};
