import { expectContains, expectDeepEqual, expectError } from "../../support/assertions";
import { PlaceSetup, TestPlace } from "../../support/probe";

export = () => {
	function createConnectedPlace(setup?: PlaceSetup) {
		const place = new TestPlace({ ...setup, prelude: "local storage = game.ReplicatedStorage;" });
		place.server.get(
			`Instance.new("RemoteEvent", storage); Instance.new("RemoteFunction", storage); Instance.new("SpawnLocation", workspace)`,
		);
		const client = place.join(0.1);
		place.advance(1);
		return { place, server: place.server, client };
	}

	it("replicates only the last change of a frame, after the latency", () => {
		const { place, server, client } = createConnectedPlace();
		client.get(
			`storage:GetAttributeChangedSignal("Step"):Connect(function() log(storage:GetAttribute("Step")) end)`,
		);
		server.get(`storage:SetAttribute("Step", 1); storage:SetAttribute("Step", 2)`);
		place.advance(0.1);
		expectDeepEqual(client.log, []);
		place.advance(1 / 30);
		expectDeepEqual(client.log, ["2"]);
	});

	it("replicates neither server-only containers nor a client's changes", () => {
		const { place, server, client } = createConnectedPlace();
		server.get(
			`local secret = Instance.new("Part", game.ServerStorage); Instance.new("ObjectValue", storage).Value = secret`,
		);
		client.get(`Instance.new("Folder", workspace).Name = "Mine"; workspace.SpawnLocation.Name = "Renamed"`);
		place.advance(1);
		expectDeepEqual(client.get(`return { #game.ServerStorage:GetChildren(), storage.Value.Value == nil }`), [
			0,
			true,
		]);
		expect(server.get(`return workspace:FindFirstChild("Mine") or workspace:FindFirstChild("Renamed")`)).to.equal(
			undefined,
		);
		server.get(`game.ServerStorage.Part.Parent = workspace`);
		place.advance(1);
		expect(client.get(`return storage.Value.Value == workspace.Part`)).to.equal(true);
	});

	it("copies a remote's arguments by the engine's rules", () => {
		const { place, server, client } = createConnectedPlace();
		client.get(`storage.RemoteEvent.OnClientEvent:Connect(function(...) _G.got = table.pack(...) end)`);
		server.get(`storage.RemoteEvent:FireAllClients(
			setmetatable({ a = 1 }, {}), { [workspace] = true }, print, Instance.new("Part", game.ServerStorage), workspace, 0 / 0, nil)`);
		place.advance(0.2);
		const checksSource = `local got = _G.got return { got.n, getmetatable(got[1]) == nil, got[2]["<Instance> (Workspace)"], got[3] == nil, got[4] == nil, got[5] == workspace, got[6] ~= got[6] }`;
		expectDeepEqual(client.get(checksSource), [7, true, true, true, true, true, true]);
		expectError(
			() => server.get(`local loop = {}; loop.next = loop; storage.RemoteEvent:FireAllClients(loop)`),
			"cyclic",
		);
		expectError(() => server.get(`storage.RemoteEvent:FireServer()`), "only be called from the client");
	});

	it("buffers events until there is a listener", () => {
		const { place, server, client } = createConnectedPlace();
		client.get(`storage.RemoteEvent:FireServer("one"); storage.RemoteEvent:FireServer("two")`);
		place.advance(1);
		server.get(`storage.RemoteEvent.OnServerEvent:Connect(log)`);
		expectDeepEqual(server.log, ["Player101 one", "Player101 two"]);
	});

	it("lets a remote overtake a change only with the switch", () => {
		for (const [remotes, expected] of [
			["in-order", "true"],
			["overtake", "false"],
		] as const) {
			const { place, server, client } = createConnectedPlace({ switches: { remotes } });
			client.get(
				`storage.RemoteEvent.OnClientEvent:Connect(function() log(storage:GetAttribute("Ready") == true) end)`,
			);
			server.get(`storage:SetAttribute("Ready", true); storage.RemoteEvent:FireAllClients()`);
			place.advance(0.2);
			expectDeepEqual(client.log, [expected]);
		}
	});

	it("returns from a RemoteFunction, rethrows its error, and throws when the client leaves", () => {
		const { place, server, client } = createConnectedPlace();
		server.get(`storage.RemoteFunction.OnServerInvoke = function(_, n) return assert(n, "no number") * 2 end`);
		const doubled = client.start(`return storage.RemoteFunction:InvokeServer(21)`);
		const thrown = client.start(
			`return select(2, pcall(storage.RemoteFunction.InvokeServer, storage.RemoteFunction))`,
		);
		const abandoned = server.start(
			`return select(2, pcall(storage.RemoteFunction.InvokeClient, storage.RemoteFunction, game.Players.Player101))`,
		);
		place.advance(1);
		expect(doubled.value).to.equal(42);
		expectContains(thrown.value, "no number");
		expect(abandoned.isDone).to.equal(undefined);
		client.machine.leave();
		expectContains(abandoned.value, "disconnected");
	});

	it("limits a client to about 500 remote calls per second", () => {
		const { place, server, client } = createConnectedPlace();
		server.get(`_G.count = 0; storage.RemoteEvent.OnServerEvent:Connect(function() _G.count += 1 end)`);
		client.get(`for _ = 1, 2000 do storage.RemoteEvent:FireServer() end`);
		place.advance(1.1);
		expect(server.get("return _G.count")).to.be.near(1000, 20);
	});

	it("streams parts in near the character, and out without destroying them", () => {
		const { place, server, client } = createConnectedPlace({ switches: { streaming: "on" } });
		server.get(
			`local far = Instance.new("Part"); far.Name = "Far"; far.Position = Vector3.new(5000, 0, 0); far.Parent = workspace`,
		);
		place.advance(1);
		const visibilitySource = `return { workspace:FindFirstChild("SpawnLocation") ~= nil, workspace:FindFirstChild("Far") ~= nil }`;
		const moveCharacter = (x: number) => {
			server.get(`workspace.Player101:PivotTo(CFrame.new(${x}, 0, 0))`);
			place.advance(5.5);
		};
		expectDeepEqual(client.get(visibilitySource), [true, false]);
		client.get(`_G.pad = workspace.SpawnLocation`);
		moveCharacter(5000);
		expectDeepEqual(client.get(visibilitySource), [false, true]);
		moveCharacter(0);
		expect(client.get(`return _G.pad == workspace.SpawnLocation`)).to.equal(true);
	});

	it("replicates terrain, but not the cells of a region", () => {
		const { place, server, client } = createConnectedPlace();
		server.get(
			`local terrain = workspace.Terrain; terrain:FillBlock(CFrame.new(), Vector3.one * 8, Enum.Material.Rock); terrain:CopyRegion(terrain.MaxExtents).Parent = storage`,
		);
		place.advance(1);
		expect(client.get(`return workspace.Terrain:CountCells()`)).to.equal(8);
		expect(
			client.get(
				`local terrain = workspace.Terrain; terrain:PasteRegion(storage.TerrainRegion, terrain.MaxExtents.Min, true) return terrain:CountCells()`,
			),
		).to.equal(0);
	});
};
