// Loading, replacing and losing a character, and leaving the server.
import type { Switches } from "../../../rehearsal/simulator/runtime/settings";
import { expectDeepEqual, expectError, expectNear } from "../../support/assertions";
import { TestPlace } from "../../support/probe";

const PRELUDE = `local player = game.Players:FindFirstChild("Player101") local body = player and player.Character local new = Instance.new
	local function addSpawn(width) local part = new("SpawnLocation") part.Anchored, part.Size = true, Vector3.new(width, 2, width) part.Parent = workspace return part end`;

export = () => {
	function joinPlace(setupSource = "", switches: Partial<Switches> = {}) {
		const place = new TestPlace({ switches: { signals: "immediate", ...switches }, prelude: PRELUDE });
		place.server.get(setupSource);
		const client = place.join();
		place.advance(0.5);
		return { place, server: place.server, client };
	}

	it("yields in LoadCharacterAsync, swaps the character and the Backpack, and destroys the old character later", () => {
		const { place, server } = joinPlace();
		server.start(`player.CharacterRemoving:Connect(function() log("removing", player.Character == body, body.Parent) end)
			player.ChildAdded:Connect(log)
			player.CharacterAdded:Connect(function(character) log("added", tostring(character.Parent), tostring(body.Parent)) end)
			player:GetPropertyChangedSignal("Character"):Connect(function() log("changed") end)
			body.Destroying:Connect(function() log("destroying") end)
			player:LoadCharacterAsync() log(player.Character.Parent)`);
		expectDeepEqual(server.log, []);
		place.advance(0.5);
		expectDeepEqual(server.takeLog(), [
			"removing true Workspace",
			"Backpack",
			"added nil nil",
			"changed",
			"Workspace",
		]);
		place.advance(0.7);
		expectDeepEqual(server.log, ["destroying"]);
	});

	it("removes the old character and resets the Backpack when a script sets Character", () => {
		const { server } = joinPlace(`new("Tool", game.StarterPack)`);
		expectDeepEqual(
			server.get(`new("Tool", player.Backpack) player.Character = new("Model", workspace)
				return { body.Parent == nil, #player.Backpack:GetChildren(), player:HasAppearanceLoaded() }`),
			[true, 1, true],
		);
	});

	it("unlists a leaving player, without a character or a PlayerGui, before PlayerRemoving", () => {
		const { server, client } = joinPlace(`new("Team", game.Teams)`);
		server.get(`_G.player = player game.Players.PlayerRemoving:Connect(function()
			log(player.Parent, player.Team, #game.Players:GetPlayers(), player.Character == nil, player:FindFirstChild("PlayerGui") == nil) end)`);
		client.machine.leave();
		expectDeepEqual(server.log, ["Players Team 0 true true"]);
		expectError(() => server.get(`_G.player.Team = game.Teams.Team`), "left the game");
		expectError(() => server.get(`_G.player:LoadCharacterAsync()`), "in the world");
	});

	it("disconnects a player whom a script destroys", () => {
		const { place, server } = joinPlace();
		server.get(`player:Destroy()`);
		place.advance(0.1);
		expect(server.machine.players.size()).to.equal(0);
	});

	it("reports Presence as Loading until the client has connected", () => {
		const { server } = joinPlace(
			`game.Players.PlayerAdded:Connect(function(player) log(player.Presence.Name) end)`,
		);
		expectDeepEqual([server.log[0], server.get("return player.Presence.Name")], ["Loading", "Connected"]);
	});

	it("stands a character on a small spawn, facing its way, with a ForceField for its Duration", () => {
		const { place, server } = joinPlace(
			`local part = addSpawn(5) part.Duration, part.Orientation = 2, Vector3.new(0, 30, 0)`,
		);
		const [x, height, heading, health] = server.get<
			number[]
		>(`local root = body.HumanoidRootPart body.Humanoid:TakeDamage(5)
			return { root.Position.X, root.Position.Y - body.Humanoid.HipHeight - 1, root.Orientation.Y, body.Humanoid.Health }`);
		[x, height - 1, heading - 30, health - 100].forEach((difference) => expectNear(difference, 0, 0.01));
		place.advance(2);
		expect(server.get(`return body:FindFirstChildOfClass("ForceField")`)).to.equal(undefined);
	});

	it("spawns a character on top of a block that covers the spawn", () => {
		const { server } = joinPlace(
			`addSpawn(20) local block = new("Part", workspace) block.Anchored, block.Size = true, Vector3.one * 30`,
		);
		expect(server.get<number>("return body:GetPivot().Y") > 15).to.equal(true);
	});

	it("changes the team of a character that lands on a team's spawn", () => {
		const { place, server } = joinPlace();
		server.get(`local part = addSpawn(8) part.Neutral, part.AllowTeamChangeOnTouch, part.TeamColor = false, true, BrickColor.Green()
			body:PivotTo(CFrame.new(0, 5, 0))`);
		place.advance(0.1);
		expectDeepEqual(server.get("return { player.Neutral, player.TeamColor == BrickColor.Green() }"), [false, true]);
	});

	it("uses a StarterHumanoid instead of StarterPlayer's settings, and regenerates its health", () => {
		const { place, server } = joinPlace(`game.StarterPlayer.CharacterWalkSpeed = 20
			local humanoid = new("Humanoid", game.StarterPlayer) humanoid.Name, humanoid.MaxHealth = "StarterHumanoid", 300`);
		place.advance(2);
		expectDeepEqual(
			server.get("return { body.Humanoid.WalkSpeed, body.Humanoid.Health, body.Humanoid.RigType.Name }"),
			[16, 106, "R15"],
		);
	});

	it("copies StarterCharacterScripts only to the character, although they precede StarterPlayerScripts", () => {
		const characterScripts = {
			className: "StarterCharacterScripts",
			children: [{ className: "Folder", name: "Animate" }],
		};
		const place = new TestPlace({
			services: [{ className: "StarterPlayer", children: [characterScripts] }],
			prelude: PRELUDE,
		});
		const client = place.join();
		place.advance(0.5);
		expectDeepEqual(
			client.get(`return { body.Animate.ClassName, player.PlayerScripts:FindFirstChild("Animate") == nil }`),
			["Folder", true],
		);
	});

	it("overrules a client's move, and uses input actions, under server authority", () => {
		const { place, server, client } = joinPlace("addSpawn(4)", { serverAuthority: "on" });
		client.get("body:PivotTo(CFrame.new(40, 5, 0))");
		place.advance(0.5);
		for (const probe of [server, client]) expectNear(probe.get("return body.Head.Position.X"), 0);
		expect(server.get("return body.Head:GetNetworkOwner()")).to.equal(undefined);
		expect(client.get(`return game.StarterPlayer.PlayerModule.InputContexts.CharacterContext.Enabled`)).to.equal(
			true,
		);
	});
};
