import { expectDeepEqual } from "../../support/assertions";
import { PlaceSetup, TestPlace } from "../../support/probe";

const PRELUDE = `local storage = game.ReplicatedStorage; local function create(className, name, parent) local instance = Instance.new(className) instance.Name = name instance.Parent = parent return instance end`;

export = () => {
	/** ReplicatedStorage has a RemoteEvent, and a Model `Rig` with the Part `Arm`. */
	function createFixture(setup?: PlaceSetup) {
		const place = new TestPlace({ ...setup, prelude: PRELUDE });
		place.server.get(
			`create("RemoteEvent", "Remote", storage) create("Part", "Arm", create("Model", "Rig", storage))`,
		);
		const client = place.join(0);
		place.advance(0.2);
		const runOnServer = (source: string): string[] => {
			place.server.get(source);
			place.advance(0.1);
			return client.takeLog();
		};
		return { client, runOnServer };
	}

	it("adds a subtree parent first, and sets PrimaryPart last", () => {
		const { client, runOnServer } = createFixture();
		client.get(`storage.DescendantAdded:Connect(function(instance)
			log(instance.Name, #instance:GetChildren())
			instance.Changed:Connect(function(name) if name == "PrimaryPart" then log(name) end end)
		end)`);
		expectDeepEqual(
			runOnServer(`local cart = create("Model", "Cart")
				cart.PrimaryPart = create("Part", "Frame", cart) create("Decal", "Logo", create("Part", "Wheel", cart))
				cart.Parent = storage`),
			["Cart 0", "Frame 0", "Wheel 0", "Logo 0", "PrimaryPart"],
		);
	});

	it("replicates an instance that exists for less than a frame, but not its last changes", () => {
		const { client, runOnServer } = createFixture();
		client.get(
			`storage.ChildAdded:Connect(log) storage.ChildRemoved:Connect(log) storage.Rig.AttributeChanged:Connect(log)`,
		);
		expectDeepEqual(runOnServer(`create("Folder", "Brief", storage):Destroy()`), ["Brief", "Brief"]);
		expectDeepEqual(runOnServer(`storage.Rig:SetAttribute("Last", 1) storage.Rig.Parent = nil`), ["Rig"]);
	});

	it("reuses the replica of a returning instance, with the client's children but the server's values", () => {
		const { client, runOnServer } = createFixture();
		client.get(`_G.arm = storage.Rig.Arm create("Folder", "Local", _G.arm)
			_G.arm.Transparency = 1 _G.arm:SetAttribute("Local", true) _G.arm:AddTag("Local")`);
		runOnServer(`create("Folder", "Old", storage.Rig)`);
		runOnServer(`storage.Rig.Parent = game.ServerStorage`);
		runOnServer(
			`local rig = game.ServerStorage.Rig rig.Old:Destroy() rig.Arm.Reflectance = 0.5 rig.Parent = storage`,
		);
		expectDeepEqual(
			client.get(`local arm = storage.Rig.Arm
				return { arm == _G.arm, #storage.Rig:GetChildren(), arm.Local.Name, arm.Transparency, arm.Reflectance, arm:GetAttributes(), arm:GetTags() }`),
			[true, 1, "Local", 0, 0.5, {}, []],
		);
	});

	it("destroys the replicas of a destroyed subtree, but not the client's own children", () => {
		const { client, runOnServer } = createFixture();
		client.get(`for _, instance in { storage.Rig, storage.Rig.Arm, create("Folder", "Local", storage.Rig) } do
			instance.Destroying:Connect(function() log(instance.Name) end)
		end`);
		expectDeepEqual(runOnServer(`storage.Rig:Destroy()`), ["Rig", "Arm"]);
	});

	it("passes a removed instance through a remote, but not one that is parented after the call", () => {
		const { client, runOnServer } = createFixture();
		client.get(`storage.Remote.OnClientEvent:Connect(function(instance) log(tostring(instance)) end)`);
		expectDeepEqual(
			runOnServer(`local rig, late = storage.Rig, create("Folder", "Late") rig.Parent = nil
				storage.Remote:FireAllClients(rig) storage.Remote:FireAllClients(late) late.Parent = storage`),
			["Rig", "nil"],
		);
	});

	it("keeps a reference until its new target arrives in the same frame, and otherwise clears it", () => {
		const { client, runOnServer } = createFixture();
		runOnServer(`create("ObjectValue", "Link", storage).Value = storage.Rig`);
		client.get(`storage.Link.Changed:Connect(function(target) log(tostring(target)) end)`);
		expectDeepEqual(
			runOnServer(`storage.Link.Value = create("Folder", "Next") storage.Link.Value.Parent = storage`),
			["Next"],
		);
		expectDeepEqual(runOnServer(`storage.Link.Value = create("Folder", "Hidden", game.ServerStorage)`), ["nil"]);
	});

	it("gives one buffered event to Wait, and the rest to the next connection only", () => {
		const { client, runOnServer } = createFixture();
		runOnServer(`for _, word in { "x", "y", "z" } do storage.Remote:FireAllClients(word) end`);
		client.start(`log("wait", storage.Remote.OnClientEvent:Wait())
			for index = 1, 2 do storage.Remote.OnClientEvent:Connect(function(word) log(index, word) end) end log("connected")`);
		expectDeepEqual(runOnServer(""), ["wait x", "1 y", "1 z", "connected"]);
	});

	it("fires an unreliable event after the reliable events of its frame", () => {
		const { client, runOnServer } = createFixture({ studio: true });
		runOnServer(`create("UnreliableRemoteEvent", "Fast", storage)`);
		client.get(`storage.Fast.OnClientEvent:Connect(log) storage.Remote.OnClientEvent:Connect(log)`);
		expectDeepEqual(runOnServer(`storage.Fast:FireAllClients("first") storage.Remote:FireAllClients("second")`), [
			"second",
			"first",
		]);
	});
};
