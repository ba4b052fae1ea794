// When, and in what state, the server's instances and messages reach a client.
import type { Switches } from "../../../rehearsal/simulator/runtime/settings";
import { expectDeepEqual, expectNear } from "../../support/assertions";
import { TestPlace } from "../../support/probe";

export = () => {
	const PRELUDE = `local storage, player = game.ReplicatedStorage, game.Players.LocalPlayer or game.Players:GetPlayers()[1]
		local function part(name, x) local newPart = Instance.new("Part") newPart.Name, newPart.Anchored, newPart.Position = name, true, Vector3.xAxis * x newPart.Parent = workspace return newPart end`;

	function createConnectedPlace(switches: Partial<Switches>, seed = 1) {
		const place = new TestPlace({ switches, seed, prelude: PRELUDE });
		place.server.get(
			`Instance.new("RemoteEvent", storage) Instance.new("RemoteFunction", storage) Instance.new("SpawnLocation", workspace)`,
		);
		const client = place.join(0.1);
		place.advance(3);
		return { place, server: place.server, client };
	}

	for (const signals of ["immediate", "deferred"] as const) {
		it(`delivers remote calls that are made in PlayerAdded (${signals})`, () => {
			const { place, server } = createConnectedPlace({ signals });
			server.get(`game.Players.PlayerAdded:Connect(function(player)
				storage.RemoteEvent:FireClient(player, "to you") storage.RemoteEvent:FireAllClients("to all")
				log(storage.RemoteFunction:InvokeClient(player))
			end)`);
			const lateJoiner = place.join();
			lateJoiner.start(
				`storage.RemoteEvent.OnClientEvent:Connect(log) storage.RemoteFunction.OnClientInvoke = function() return "answered" end`,
			);
			place.advance(1);
			expectDeepEqual([lateJoiner.log, server.log], [["to you", "to all"], ["answered"]]);
		});

		it(`replicates a client's movement to others without echoing it (${signals})`, () => {
			const { place, server, client } = createConnectedPlace({ signals });
			const otherClient = place.join();
			client.get(
				`storage.RemoteEvent.OnClientEvent:Connect(function() player.Character:PivotTo(CFrame.new(40, 3, 0)) end)`,
			);
			place.advance(1);
			const receivedBefore = client.machine.traffic().received;
			server.get(`storage.RemoteEvent:FireClient(player)`);
			place.advance(1);
			expectDeepEqual(
				[server, otherClient].map((side) => side.get<number>(`return workspace.Player101:GetPivot().X`)),
				[40, 40],
			);
			expect(client.machine.traffic().received - receivedBefore).to.equal(1);
		});
	}

	it("prefers the server's character move to a concurrent client move", () => {
		for (const delaySeconds of [0, 0.05, 0.1]) {
			const { place, server, client } = createConnectedPlace({});
			client.get(`player.Character:PivotTo(CFrame.new(40, 3, 0))`);
			place.advance(delaySeconds);
			server.get(`player.Character:PivotTo(CFrame.new(-7, 3, 0))`);
			place.advance(1);
			expectDeepEqual(
				[server, client].map((side) => side.get<number>(`return player.Character:GetPivot().X`)),
				[-7, -7],
			);
		}
	});

	const BUILD_TREE = `_G.tree = Instance.new("Folder")
		for branch = 1, 10 do
			local folder = Instance.new("Folder", _G.tree) folder.Name = branch
			for leaf = 1, 4 do Instance.new("IntValue", folder).Name = leaf end
		end
		_G.tree.Parent = storage`;
	const LIST_TREE = `local lines = {}
		for _, item in storage.Folder:GetDescendants() do table.insert(lines, item:GetFullName() .. (item:IsA("IntValue") and item.Value or "")) end
		table.sort(lines) return lines`;

	for (const [replication, isWhole] of [
		["whole", true],
		["pieces", false],
	] as const) {
		it(`replicates a subtree ${isWhole ? "in one frame" : "over several frames"}`, () => {
			const { place, server, client } = createConnectedPlace({ replication });
			client.get(
				`storage.ChildAdded:Connect(function(child) task.defer(function() log(#child:GetDescendants() == 50) end) end)`,
			);
			server.get(BUILD_TREE);
			place.advance(1);
			expectDeepEqual(client.log, [tostring(isWhole)]);
			expectDeepEqual(client.get(LIST_TREE), server.get(LIST_TREE));
		});
	}

	it("converges on the server's tree if it changes during incremental replication", () => {
		for (const seed of $range(1, 12)) {
			const { place, server, client } = createConnectedPlace(
				{ replication: "pieces", remotes: seed % 2 === 0 ? "outrun" : "in-order" },
				seed,
			);
			server.start(`${BUILD_TREE}
				for _ = 1, 60 do
					local all = _G.tree:GetDescendants()
					local one, other, choice = all[math.random(#all)], all[math.random(#all)], math.random(8)
					if choice == 1 and one:IsA("IntValue") then one:Destroy()
					elseif choice <= 4 and one ~= other and not one:IsAncestorOf(other) then one.Parent = other
					elseif choice == 5 then Instance.new("Folder", one)
					elseif one:IsA("IntValue") then one.Value += 1 end
					if math.random(2) == 1 then task.wait() end
				end`);
			place.advance(5);
			expectDeepEqual(client.get(LIST_TREE), server.get(LIST_TREE));
			place.expectNoErrorsOrWarnings();
		}
	});

	it("never delivers a message before its remote or an instance argument", () => {
		const { place, server, client } = createConnectedPlace({ replication: "pieces" });
		server.get(`${BUILD_TREE} _G.tree.Parent = nil
			for _, branch in _G.tree:GetChildren() do Instance.new("RemoteEvent", branch) end
			_G.tree.Parent = storage
			for _, branch in _G.tree:GetChildren() do branch.RemoteEvent:FireAllClients(branch["4"]) end`);
		place.advance(1);
		client.get(
			`for _, branch in storage.Folder:GetChildren() do branch.RemoteEvent.OnClientEvent:Connect(log) end`,
		);
		expectDeepEqual(client.log, table.create(10, "4"));
	});

	it("lets a remote call overtake a change by several frames", () => {
		const { place, server, client } = createConnectedPlace({ remotes: "outrun", signals: "deferred" });
		client.get(
			`storage.RemoteEvent.OnClientEvent:Connect(function(step) log(storage:GetAttribute("Step") == step) end)`,
		);
		server.start(
			`for step = 1, 5 do storage:SetAttribute("Step", step) storage.RemoteEvent:FireAllClients(step) task.wait(0.2) end`,
		);
		place.advance(2);
		expectDeepEqual(
			[client.log.includes("false"), client.get<number>(`return storage:GetAttribute("Step")`)],
			[true, 5],
		);
	});

	it("drops and reorders unreliable events", () => {
		const { place, server, client } = createConnectedPlace({});
		server.get(`Instance.new("UnreliableRemoteEvent", storage)`);
		client.start(`storage:WaitForChild("UnreliableRemoteEvent").OnClientEvent:Connect(log)`);
		place.advance(1);
		server.get(`for number = 1, 500 do storage.UnreliableRemoteEvent:FireAllClients(number) end`);
		place.advance(1);
		expect(client.log.size() < 500).to.equal(true);
		expect(
			client.log.some((number, index) => index > 0 && tonumber(number)! < tonumber(client.log[index - 1])!),
		).to.equal(true);
	});

	describe("streaming", () => {
		const hasChild = (name: string) => `return workspace:FindFirstChild("${name}") ~= nil`;

		it("delays and rate-limits slow streaming, and sends the nearest parts first", () => {
			const { place, server, client } = createConnectedPlace({ streaming: "on", streamingSpeed: "slow" });
			client.get(`workspace.ChildAdded:Connect(function(child) log(child.Name) end)`);
			server.get(`for _ = 1, 200 do part("Far", 500) end part("Near", 10)`);
			place.advance(0.5);
			expectDeepEqual(client.log, []);
			while (client.log.isEmpty()) place.advance(0.1);
			expectDeepEqual([client.log[0], client.log.size()], ["Near", 40]);
			place.advance(1);
			expect(client.log.size()).to.equal(201);
		});

		it("streams in a requested area temporarily", () => {
			const { place, server, client } = createConnectedPlace({ streaming: "on" });
			server.get(`part("Island", 5000)`);
			const result = client.start(`player:RequestStreamAroundAsync(Vector3.xAxis * 5000) ${hasChild("Island")}`);
			place.advance(1);
			expect(result.value).to.equal(true);
			place.advance(6);
			expect(client.get(hasChild("Island"))).to.equal(false);
		});

		it("silently abandons some requests when streaming is slow", () => {
			const { place, server, client } = createConnectedPlace({ streaming: "on", streamingSpeed: "slow" });
			server.start(
				`local hasIsland = ... for island = 1, 16 do player:RequestStreamAroundAsync(part(island, island * 3000).Position) log(hasIsland(island)) end`,
				(island: number) => client.machine.game!.Workspace.FindFirstChild(tostring(island)) !== undefined,
			);
			place.advance(45);
			expectDeepEqual(
				[server.log.size(), server.log.includes("true"), server.log.includes("false")],
				[16, true, true],
			);
		});

		it("streams around extra replication foci, and keeps a model for its persistent players", () => {
			const { place, server, client } = createConnectedPlace({ streaming: "on" });
			server.get(`local model = Instance.new("Model") model.ModelStreamingMode = Enum.ModelStreamingMode.PersistentPerPlayer
				part("Kept", -5000).Parent, model.Parent = model, workspace
				model:AddPersistentPlayer(player) player:AddReplicationFocus(part("Island", 5000))`);
			place.advance(1);
			expectDeepEqual([client.get(hasChild("Model")), client.get(hasChild("Island"))], [true, true]);
			server.get(
				`workspace.Model:RemovePersistentPlayer(player) player:RemoveReplicationFocus(workspace.Island)`,
			);
			place.advance(1);
			expectDeepEqual([client.get(hasChild("Model")), client.get(hasChild("Island"))], [false, false]);
		});
	});

	describe("the server's media", () => {
		const SOUND = `local sound = Instance.new("Sound") sound.SoundId, sound.Parent = "rbxassetid://7", workspace`;

		for (const [notReplicated, speed, position] of [
			["arrives", 2, 52],
			["withheld", 1, 1],
		] as const) {
			it(`replicates NotReplicated properties according to the switch (${notReplicated})`, () => {
				const { place, server, client } = createConnectedPlace({ notReplicated });
				server.get(SOUND);
				place.advance(1);
				server.get(
					`local sound = workspace.Sound sound:Play() sound.TimePosition, sound.PlaybackSpeed = 50, 2 game.Players.CharacterAutoLoads = false`,
				);
				place.advance(1.1);
				expect(client.get(`return workspace.Sound.PlaybackSpeed`)).to.equal(speed);
				expectNear(client.get(`return workspace.Sound.TimePosition`), position, 0.1);
				const lateJoiner = place.join();
				place.advance(1);
				expect(lateJoiner.get(`return game.Players.CharacterAutoLoads`)).to.equal(notReplicated === "withheld");
			});
		}

		for (const [trackLooped, looped, playingCount] of [
			["server", false, 1],
			["asset", false, 0],
			["asset", true, 1],
		] as const) {
			it(`uses the ${trackLooped}'s loop flag if the asset ${looped ? "loops" : "does not loop"}`, () => {
				const { place, server, client } = createConnectedPlace({ trackLooped });
				place.universe.setAsset(9, { length: 1, looped });
				server.get(`local animation = Instance.new("Animation") animation.AnimationId = "rbxassetid://9"
					local track = player.Character.Humanoid.Animator:LoadAnimation(animation) track.Looped = true track:Play()`);
				place.advance(3);
				expect(client.get(`return #player.Character.Humanoid.Animator:GetPlayingAnimationTracks()`)).to.equal(
					playingCount,
				);
			});
		}

		for (const soundFiltering of ["on", "off"] as const) {
			it(`replicates a client's Play only if RespectFilteringEnabled is off (${soundFiltering})`, () => {
				const { place, server, client } = createConnectedPlace({ soundFiltering });
				const otherClient = place.join();
				server.get(SOUND);
				place.advance(1);
				client.get(`workspace.Sound.Played:Connect(function() log("played") end) workspace.Sound:Play()`);
				place.advance(1);
				const isShared = soundFiltering === "off";
				expectDeepEqual(
					[server, otherClient].map((side) => side.get<boolean>(`return workspace.Sound.Playing`)),
					[isShared, isShared],
				);
				expectDeepEqual(client.log, ["played"]);
			});
		}
	});
};
