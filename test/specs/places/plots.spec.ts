import { expectNear, expectDeepEqual, expectContains } from "../../support/assertions";
import type { SimulatedPlayer } from "../../../rehearsal/simulator/api/types";
import { PlacesHub } from "../../support/personal-places";

const CREATE_TEMPLATE_AND_CATALOG = `local function createInstance(class, name, parent, properties) local item = Instance.new(class) item.Name = name
		for key, value in properties or {} do item[key] = value end item.Parent = parent return item end _G.createInstance = createInstance
	local template, catalog = createInstance("Folder", "Template", game.ServerStorage), createInstance("Folder", "Catalog", game.ServerStorage)
	createInstance("Part", "Floor", template, { Position = Vector3.new(0, -1, 0) })
	local lamp = createInstance("Model", "Lamp", catalog) lamp.PrimaryPart = createInstance("UnionOperation", "Shade", lamp)`;
const PLOT_OPTIONS = `{ plot = { template = template, catalog = catalog, origin = CFrame.new(1000, 50, 0) }, defaultAccess = "Everyone" }`;
const getAddPartSource = (name: string) => `_G.createInstance("Part", "${name}", plot)`;
const PLOT_STORE = `game:GetService("DataStoreService"):GetDataStore("ShowrunnerPlots")`;

export = () => {
	function openPlot() {
		const hub = new PlacesHub(PLOT_OPTIONS, CREATE_TEMPLATE_AND_CATALOG);
		const [owner] = hub.addPlayers(1);
		hub.visit(owner);
		return [hub, owner] as const;
	}
	function reopenPlot(hub: PlacesHub, owner: SimulatedPlayer) {
		owner.server!.shutdown();
		hub.advance(1);
		const rejoinedOwner = hub.rejoinUser(101);
		hub.visit(rejoinedOwner);
		return rejoinedOwner;
	}
	const readStoredRows = (hub: PlacesHub) =>
		hub.runUntilDone(`task.wait(5) return ${PLOT_STORE}:GetAsync("101").d.rows`);

	it("creates a plot from the template at the origin, places the owner there, and keeps an emptied plot empty", () => {
		const [hub, owner] = openPlot();
		expect(
			hub.runAsPlayer(owner, "return `{plot.Floor.Position} / {player.Character:GetPivot().Position}`"),
		).to.equal("1000, 49, 0 / 1000, 55, 0");
		hub.runAsPlayer(owner, "plot:ClearAllChildren()");
		expect(hub.getChildNames(reopenPlot(hub, owner))).to.equal("");
		hub.expectNoErrorsOrWarnings();
	});

	it("restores attributes that hold an instance or a TweenInfo, also with a target outside the plot", () => {
		const [hub, owner] = openPlot();
		const skipped = hub.runAsPlayer(
			owner,
			`local lever, lamp = _G.createInstance("Part", "Lever", plot), game.ServerStorage.Catalog.Lamp:Clone() lamp.Parent = plot
			lever:SetAttribute("Target", lamp.Shade) lamp.Shade:SetAttribute("Switch", lever) lever:SetAttribute("Ground", workspace.Terrain)
			lever:SetAttribute("Motion", TweenInfo.new(0.3, Enum.EasingStyle.Back, Enum.EasingDirection.In, -1, true, 2))
			return Places.save(player).skipped`,
		);
		expectDeepEqual(skipped, []);
		const checksSource = `local lever, shade = plot.Lever, plot.Lamp.Shade local motion = lever:GetAttribute("Motion")
			return { lever:GetAttribute("Target"):Get() == shade, shade:GetAttribute("Switch"):Get() == lever,
				motion.EasingStyle.Name, motion.EasingDirection.Name, motion.RepeatCount, motion.Reverses, motion.DelayTime, lever:GetAttribute("Ground"):Get() == workspace.Terrain }`;
		expectDeepEqual(hub.runAsPlayer(reopenPlot(hub, owner), checksSource), [
			true,
			true,
			"Back",
			"In",
			-1,
			true,
			2,
			true,
		]);
	});

	it("restores parts, models, links, meshes, attributes and tags", () => {
		const [hub, owner] = openPlot();
		hub.runAsPlayer(
			owner,
			`local createInstance = _G.createInstance local house = createInstance("Model", "Ho\\255use", plot)
			local wall = createInstance("Part", "Wall ☃", house, { Shape = "Ball", Size = Vector3.new(1.1, 1.1, 1.1), CFrame = CFrame.new(1003.3, 52, 7) * CFrame.Angles(0.3, 1, 2), Anchored = true,
				Color = Color3.fromRGB(1, 2, 250), Material = "Neon", Transparency = 0.3, CustomPhysicalProperties = PhysicalProperties.new(2, 0.5, 0.25) })
			local mesh = game:GetService("AssetService"):CreateMeshPartAsync(Content.fromUri("rbxassetid://7")) mesh.Position = Vector3.new(990, 50, 0) mesh.Parent = house
			house.PrimaryPart = wall house:ScaleTo(2) wall:AddTag("Door")
			createInstance("WeldConstraint", "Glue", wall, { Part0 = wall, Part1 = mesh })
			for _, class in { "Folder", "Model", "Configuration", "WedgePart", "CornerWedgePart", "TrussPart", "Seat", "SpawnLocation", "MeshPart", "SpecialMesh", "Decal", "Texture", "PointLight", "SpotLight",
				"SurfaceLight", "Fire", "Smoke", "Sparkles", "Attachment", "Weld", "BoolValue", "IntValue", "NumberValue", "StringValue", "Color3Value", "Vector3Value", "ObjectValue" } do createInstance(class, class, mesh) end
			mesh.Decal.Texture = "rbxassetid://9" mesh.SpawnLocation.Enabled = false mesh.ObjectValue.Value = house mesh.IntValue.Value = 2 ^ 50 + 1
			for index, value in { false, 0.1, math.huge, 0 / 0, "", "n5", Vector2.new(1 / 3, 2), UDim.new(0.5, 1), UDim2.new(1, 2, 3, 4), BrickColor.new("Bright red"), CFrame.new(1, 2, 3),
				NumberRange.new(1, 2), Rect.new(1, 2, 3, 4), NumberSequence.new(0, 1), ColorSequence.new(Color3.new(1, 0, 0), Color3.new(0, 0, 1)) } do wall:SetAttribute("A" .. index, value) end`,
		);
		const describePlotSource = `local lines = {} for _, item in plot:GetDescendants() do local line = { item:GetFullName(), item.ClassName, table.concat(item:GetTags()) }
			for _, key in { "Size", "Shape", "Color", "Material", "Transparency", "Anchored", "CustomPhysicalProperties", "PrimaryPart", "Part0", "Part1", "MeshId", "Value", "Enabled" } do
				pcall(function() table.insert(line, tostring(item[key])) end) end
			if item:IsA("Decal") then table.insert(line, item.Texture) end
			if item:IsA("Model") then table.insert(line, item:GetScale()) end
			if item:IsA("PVInstance") then for _, number in { item:GetPivot():GetComponents() } do table.insert(line, math.round(number * 1000) + 0) end end
			for index = 1, 15 do table.insert(line, tostring(item:GetAttribute("A" .. index))) end
			table.insert(lines, table.concat(line, " ")) end return lines`;
		const expectedLines = hub.runAsPlayer<string[]>(owner, describePlotSource);
		const actualLines = hub.runAsPlayer<string[]>(reopenPlot(hub, owner), describePlotSource);
		expectDeepEqual([expectedLines.size(), actualLines.size()], [32, 32]);
		expectedLines.forEach((line, index) => expect(actualLines[index]).to.equal(line));
		hub.expectNoErrorsOrWarnings();
	});

	it("stores a catalog item by name, and preserves it and a mesh while they cannot be loaded", () => {
		const [hub, owner] = openPlot();
		hub.runAsPlayer(
			owner,
			`local lamp = game.ServerStorage.Catalog.Lamp:Clone() lamp:PivotTo(CFrame.new(1005, 50, 0)) lamp:SetAttribute("On", true) lamp.Parent = plot
			game:GetService("AssetService"):CreateMeshPartAsync(Content.fromUri("rbxassetid://7")).Parent = plot`,
		);
		let isBroken = true;
		hub.universe.onServerStarted((server) => isBroken && server.run("game.ServerStorage.Catalog.Lamp:Destroy()"));
		hub.universe.setAsset(7, { fails: true });
		const ownerWithoutAssets = reopenPlot(hub, owner);
		hub.advance(5);
		expectDeepEqual(
			hub.runAsPlayer(ownerWithoutAssets, "return { #plot.Lamp:GetChildren(), plot.MeshPart.MeshId }"),
			[0, ""],
		);
		isBroken = false;
		hub.universe.setAsset(7, {});
		expectDeepEqual(
			hub.runAsPlayer(
				reopenPlot(hub, ownerWithoutAssets),
				`return { plot.Lamp.Shade.Position.X, plot.Lamp:GetAttribute("On"), plot.MeshPart.MeshId }`,
			),
			[1005, true, "rbxassetid://7"],
		);
	});

	it("saves the rest of a plot with an instance that cannot be restored, and warns once that it was omitted", () => {
		const [hub, owner] = openPlot();
		const skipped = hub.runAsPlayer(
			owner,
			`_G.createInstance("UnionOperation", "Arch", plot) _G.createInstance("Part", "Ghost", plot, { Archivable = false }) Places.save(player) return Places.save(player).skipped`,
		);
		expectDeepEqual(
			[skipped, hub.universe.warnings.size(), hub.getChildNames(reopenPlot(hub, owner))],
			[["the UnionOperation Arch"], 1, "Floor"],
		);
	});

	for (const [reason, expectedMessage, breakPlotSource] of [
		["TooLarge", "10000 instances", `for _ = 1, 10000 do Instance.new("Folder", plot) end`],
		["PlotMissing", "Clear its children", "plot:Destroy()"],
	]) {
		it(`keeps the last successful save if a save fails with "${expectedMessage}"`, () => {
			const [hub, owner] = openPlot();
			expectContains(
				hub.runAsPlayer(
					owner,
					`${getAddPartSource("Good")} Places.save(player) ${breakPlotSource} local outcome = Places.save(player) return outcome.reason .. outcome.message`,
				),
				reason,
				expectedMessage,
			);
			expect(hub.getChildNames(reopenPlot(hub, owner))).to.equal("Floor Good");
		});
	}

	it("autosaves, and admits the owner after a crash once the lock has expired", () => {
		const [hub, owner] = openPlot();
		hub.runAsPlayer(owner, getAddPartSource("Early"));
		hub.advance(31);
		hub.runAsPlayer(owner, getAddPartSource("Late"));
		owner.server!.crash();
		const rejoinedOwner = hub.rejoinUser(101);
		hub.visit(rejoinedOwner);
		expect(hub.runAsPlayer(rejoinedOwner, "return getReason(Places.save(player))")).to.equal("NotInAPlace");
		hub.advance(90);
		expect(hub.getChildNames(rejoinedOwner)).to.equal("Early Floor");
	});

	/** Starts another server with the same reservation, as Roblox does for console players without cross-play. */
	function startSecondServer(hub: PlacesHub, { server }: SimulatedPlayer) {
		return hub.universe.launchServer(1, { privateServerId: server!.privateServerId });
	}

	it("shows guests a read-only plot on a second server, and reloads it when the owner joins", () => {
		const [hub, owner] = openPlot();
		const secondServer = startSecondServer(hub, owner);
		const guest = secondServer.join(102, { client: false });
		hub.advance(1);
		expect(hub.getChildNames(guest)).to.equal("Floor");
		hub.runAsPlayer(guest, getAddPartSource("Graffiti"));
		hub.runAsPlayer(owner, getAddPartSource("Tower"));
		owner.server!.shutdown();
		const rejoinedOwner = secondServer.join(101, { client: false });
		hub.advance(5);
		expect(hub.getChildNames(rejoinedOwner)).to.equal("Floor Tower");
		hub.expectNoErrorsOrWarnings();
	});

	it("never lets a server that lost the lock overwrite the save of the lock's holder", () => {
		const [hub, owner] = openPlot();
		const stalledServer = owner.server!;
		hub.runAsPlayer(owner, getAddPartSource("Stale"));
		stalledServer.stall(100);
		const movedOwner = startSecondServer(hub, owner).join(101, { client: false });
		hub.advance(95);
		hub.runAsPlayer(movedOwner, `${getAddPartSource("Fresh")} Places.save(player)`);
		const savedRows = readStoredRows(hub);
		hub.advance(8);
		expect(owner.server === hub.server.machine).to.equal(true);
		stalledServer.shutdown();
		expectDeepEqual(readStoredRows(hub), savedRows);
		expect(hub.getChildNames(movedOwner)).to.equal("Floor Fresh");
	});

	for (const [description, corruptSource] of [
		["a newer format", "record.v = 4"],
		["a row that it cannot read", `record.d.rows[1].p.Size = "V1,oops"`],
	]) {
		it(`does not modify a plot with ${description}, and returns the owner to the lobby`, () => {
			const [hub, owner] = openPlot();
			owner.server!.shutdown();
			hub.advance(1);
			hub.runUntilDone(`${PLOT_STORE}:UpdateAsync("101", function(record) ${corruptSource} return record end)`);
			const previousRows = readStoredRows(hub);
			const rejoinedOwner = hub.rejoinUser(101);
			hub.visit(rejoinedOwner);
			hub.advance(40);
			expectDeepEqual([rejoinedOwner.server === hub.server.machine, readStoredRows(hub)], [true, previousRows]);
			expectContains(hub.universe.warnings[0], "could not open");
		});
	}

	it("times out getServerOwner and loads nothing during a DataStore outage, then loads the plot after it", () => {
		const [hub, owner] = openPlot();
		hub.runAsPlayer(owner, getAddPartSource("Tower"));
		hub.universe.onServerStarted(() => hub.universe.setFaults({ dataStore: 1 }));
		const rejoinedOwner = reopenPlot(hub, owner);
		expectDeepEqual(hub.runAsPlayer(rejoinedOwner, "return { getReason(Places.getServerOwner()), plot == nil }"), [
			"Unavailable",
			true,
		]);
		hub.universe.setFaults({});
		hub.advance(15);
		expect(hub.getChildNames(rejoinedOwner)).to.equal("Floor Tower");
	});

	it("loads each owner's plot on the single Studio server, spaced from the origin", () => {
		const hub = new PlacesHub(
			PLOT_OPTIONS,
			`${CREATE_TEMPLATE_AND_CATALOG} for _, name in { "onLoaded", "onEntered", "onLeft" } do Showrunner.Places[name]:Connect(function() log(name) end) end`,
			{ studio: true },
		);
		const [firstOwner, secondOwner] = hub.addPlayers(2);
		hub.advance(1);
		const getPivotX = (player: SimulatedPlayer) => player.instance!.Character!.GetPivot().X;
		expectDeepEqual(
			[
				hub.visit(secondOwner, 101),
				hub.visit(firstOwner),
				hub.visit(secondOwner),
				getPivotX(firstOwner),
				getPivotX(secondOwner),
			],
			["NoPlace", "ok", "ok", 1000, 1512],
		);
		expectDeepEqual(
			hub.runAsPlayer(
				firstOwner,
				`${getAddPartSource("Tower")} return { getReason(Places.save(player)), getReason(Places.getServerOwner()) }`,
			),
			["ok", "NotAPersonalPlace"],
		);
		expectDeepEqual([hub.visit(secondOwner, 101), hub.getChildNames(secondOwner)], ["ok", "Floor Tower"]);
		hub.runAsPlayer(secondOwner, "player.Character.Humanoid.Health = 0 task.wait(6)");
		expectNear(getPivotX(secondOwner), 1000);
		hub.server.takeLog();
		expectDeepEqual(
			[
				hub.runAsPlayer(secondOwner, "return getReason(Places.returnToLobby(player))"),
				getPivotX(secondOwner),
				hub.server.log,
			],
			["ok", 0, ["onLeft"]],
		);
		hub.expectNoErrorsOrWarnings();
	});
};
