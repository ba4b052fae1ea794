import { expectDeepEqual, expectError, expectNear } from "../../support/assertions";

type UntypedRecord = Record<string, unknown>;

export = () => {
	const workspace = game.GetService("Workspace");
	const collections = game.GetService("CollectionService");

	it("gives a new part the engine's defaults", () => {
		const part = new Instance("Part");
		expect(part.Size).to.equal(new Vector3(4, 1.2, 2));
		expect(part.Material).to.equal(Enum.Material.Plastic);
		expect(part.BrickColor.Name).to.equal("Medium stone grey");
		expect(typeOf(part)).to.equal("Instance");
		expect(type(part)).to.equal("userdata");
		expect(part.IsA("BasePart")).to.equal(true);
	});

	it("lets a script read the other side's event of a remote, but not connect to it", () => {
		const remote = new Instance("RemoteEvent", game.GetService("ReplicatedStorage"));
		const signal: RBXScriptSignal = game.GetService("RunService").IsServer()
			? remote.OnClientEvent
			: remote.OnServerEvent;
		expectError(() => signal.Connect(() => {}), "can only be used on the");
		remote.Destroy();
	});

	it("keeps an instance and an enum item usable as table keys", () => {
		const part = new Instance("Part", new Instance("Folder"));
		const map = new Map<unknown, number>([
			[part, 1],
			[Enum.Material.Plastic, 2],
		]);
		expect(map.get(part.Parent!.GetChildren()[0])).to.equal(1);
		expect(map.get(part.Material)).to.equal(2);
	});

	it("throws for unknown members, wrong types and read-only properties", () => {
		const part = new Instance("Part") as unknown as UntypedRecord;
		expectError(() => part.Colour, "Colour is not a valid member of Part");
		expectError(() => (part.Size = 5), "Size");
		expectError(() => (part.Material = Enum.Font.Arial), "Material");
		expectError(() => (part.ClassName = "Model"), "read only");
		expectError(() => (part.Destroy as () => void)(), "Expected ':' not '.'");
		expectError(() => new Instance("Workspace" as "Part"), "Unable to create");
		expectError(() => (game.GetService("Lighting") as unknown as UntypedRecord).Technology);
		expectError(() => (new Instance("ModuleScript") as unknown as UntypedRecord).Source, "Source");
	});

	it("accepts a name for an enum property", () => {
		const part = new Instance("Part");
		(part as unknown as UntypedRecord).Material = "Neon";
		expect(part.Material).to.equal(Enum.Material.Neon);
	});

	it("stores floats in single precision, and a part's color in bytes", () => {
		const part = new Instance("Part");
		part.Transparency = 0.3;
		part.Color = new Color3(0.5, 0.5, 0.5);
		expect(part.Transparency).never.to.equal(0.3);
		expectNear(part.Transparency, 0.3, 1e-7);
		expectNear(part.Color.R * 255, math.round(part.Color.R * 255), 1e-4);
	});

	it("locks the parent of a destroyed instance and disconnects it", () => {
		const folder = new Instance("Folder");
		const child = new Instance("Part", folder);
		const connection = child.GetPropertyChangedSignal("Name").Connect(() => {});
		folder.Destroy();
		expect(child.Parent).to.equal(undefined);
		expect(connection.Connected).to.equal(false);
		expectError(() => (child.Parent = workspace), "locked");
	});

	it("rejects a circular parent", () => {
		const outer = new Instance("Folder");
		const inner = new Instance("Folder", outer);
		expectError(() => (outer.Parent = inner), "circular");
	});

	it("clones Archivable instances, and remaps references inside the clone", () => {
		const model = new Instance("Model");
		model.PrimaryPart = new Instance("Part", model);
		new Instance("ObjectValue", model).Value = workspace;
		new Instance("Folder", model).Archivable = false;
		model.SetAttribute("Level", 3);
		model.AddTag("Prop");
		const copy = model.Clone();
		expect(copy.PrimaryPart!.Parent).to.equal(copy);
		expect(copy.FindFirstChildOfClass("ObjectValue")!.Value).to.equal(workspace);
		expectDeepEqual([copy.GetChildren().size(), copy.GetAttribute("Level"), copy.HasTag("Prop")], [2, 3, true]);
		model.Archivable = false;
		expect(model.Clone()).to.equal(undefined);
	});

	it("validates attribute names and types", () => {
		const part = new Instance("Part");
		expectError(() => part.SetAttribute("two words", 1));
		expectError(() => part.SetAttribute("RBXMine", 1));
		expectError(() => part.SetAttribute("a".rep(101), 1));
		expectError(() => part.SetAttribute("List", [] as unknown as number));
		part.SetAttribute("Tint", new Color3(1, 0, 0));
		part.SetAttribute("Tint", undefined);
		expect(part.GetAttributes().size()).to.equal(0);
	});

	it("fires one signal per change, and none for an equal value", () => {
		const value = new Instance("NumberValue");
		const events: defined[] = [];
		value.Changed.Connect((number) => events.push(number));
		value.GetAttributeChangedSignal("Level").Connect(() => events.push("Level"));
		value.Value = 2;
		value.Value = 2;
		value.SetAttribute("Level", 1);
		task.wait();
		expectDeepEqual(events, [2, "Level"]);
	});

	it("lists a tagged instance only while it is in the DataModel", () => {
		const part = new Instance("Part");
		const events: string[] = [];
		collections.GetInstanceAddedSignal("SpecLamp").Connect(() => events.push("added"));
		collections.GetInstanceRemovedSignal("SpecLamp").Connect(() => events.push("removed"));
		part.AddTag("SpecLamp");
		expect(collections.GetTagged("SpecLamp").size()).to.equal(0);
		part.Parent = workspace;
		expect(collections.GetTagged("SpecLamp")[0]).to.equal(part);
		part.Destroy();
		task.wait();
		expectDeepEqual(events, ["added", "removed"]);
	});

	it("lists a class's properties with their serialization and write permissions", () => {
		type Listed = { Name: string; Serialized: boolean; Permits: { Write?: unknown } };
		const listed = game.GetService("ReflectionService").GetPropertiesOfClass("Part") as Listed[];
		const names = listed
			.filter(({ Serialized, Permits }) => Serialized && Permits.Write !== undefined)
			.map(({ Name }) => Name);
		expectDeepEqual(
			["Anchored", "EnableFluidForces", "Position", "BrickColor", "Mass"].map((name) => names.includes(name)),
			[true, true, false, false, false],
		);
	});

	it("returns a late child from WaitForChild, or nil after the timeout", () => {
		const folder = new Instance("Folder");
		task.delay(0.1, () => (new Instance("Part", folder).Name = "Late"));
		expect(folder.WaitForChild("Late").Name).to.equal("Late");
		expect(folder.WaitForChild("Never", 0.1)).to.equal(undefined);
	});

	it("copies tables that pass through a bindable", () => {
		const bindable = new Instance("BindableFunction");
		bindable.OnInvoke = (value: unknown) => value;
		const sent = setmetatable({ list: [1, 2] }, {});
		const received = bindable.Invoke(sent) as object;
		expect(received).never.to.equal(sent);
		expect(getmetatable(received)).to.equal(undefined);
		expectDeepEqual(received, { list: [1, 2] });
	});
};
