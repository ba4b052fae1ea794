import { expectDeepEqual, expectContains } from "../../support/assertions";
import type { SimulatedPlayer } from "../../../rehearsal/simulator/api/types";
import { DESCRIBE_PLOT_SOURCE, FURNITURE_CATALOG_SOURCE } from "../../support/furniture";
import { PlacesHub } from "../../support/personal-places";

const RELEASE_0_1_MODEL = "test/compatibility/Showrunner-ddb571b.rbxm";
const PLOT_OPTIONS = `{ plot = { catalog = catalog, origin = CFrame.new(1000, 50, 0) * CFrame.Angles(0, 1, 0) } }`;
const PLACE_ITEM_HELPER = `local make, catalog = _G.make, game.ServerStorage.Catalog
	local function placeItem(name, parent) local item = catalog:FindFirstChild(name, true):Clone() item:PivotTo(CFrame.new(1003, 52, 9) * CFrame.Angles(0.2, 2, 0)) item.Parent = parent or plot return item end`;
const APPLY_EDITS = `${PLACE_ITEM_HELPER} local desk, wall = placeItem("Desk"), placeItem("Wall")
	desk:ScaleTo(1.5) desk:SetAttribute("Price", nil) desk:RemoveTag("ForSale")
	desk.Top.Color, desk.Top.CustomPhysicalProperties = Color3.new(1, 0, 0), nil
	desk.Top.Sign.Label.Text, desk.Top.Sign.Label.FontFace = "Mine", Font.new("rbxasset://fonts/families/Arial.json", Enum.FontWeight.Bold)
	placeItem("Lamp", desk.Top).Shade.Bulb.Enabled = false
	desk["Drawer/1"]:ScaleTo(3) desk["Drawer/1"].Box:SetAttribute("Note", "socks")
	local legs = {} for _, leg in desk:GetChildren() do legs[leg:GetAttribute("Number") or 0] = leg end
	legs[2]:Destroy() legs[3].Name, legs[3].Parent = "Spare", make("Folder", "Spares", desk)
	wall.Size, wall.FrontSurface = Vector3.new(20, 10, 1), "Studs" wall.Paper:Destroy() make("Texture", "Tiles", wall)`;
const APPLY_RANDOM_EDITS = `${PLACE_ITEM_HELPER} local random = Random.new(7)
	local function pickRandom(array) return array[random:NextInteger(1, #array)] end
	for index = 1, 25 do
		local item = placeItem(pickRandom({ "Desk", "Desk", "Lamp", "Wall" })) item.Name ..= index
		for step = 1, random:NextInteger(0, 5) do
			local piece, other = pickRandom({ item, unpack(item:GetDescendants()) }), pickRandom({ item, unpack(item:GetDescendants()) })
			local isPart, isModel = piece:IsA("BasePart"), piece:IsA("Model")
			pickRandom({
				function() piece.Name ..= step end,
				function() piece:SetAttribute("Note", step) piece:AddTag("Seen") piece:SetAttribute("Number", nil) end,
				function() if piece ~= item then piece:Destroy() end end,
				function() if isPart then piece.Material, piece.Size = "Wood", piece.Size * 2 elseif isModel then piece:ScaleTo(random:NextNumber(0.5, 2)) end end,
				function() if isPart or isModel then piece:PivotTo(piece:GetPivot() * CFrame.new(1, 2, 0) * CFrame.Angles(0, 0.5, 0)) end end,
				function() if isPart or isModel then placeItem(pickRandom({ "Lamp", "Wall" }), piece) end end,
				function() make("WeldConstraint", "Nail", plot, { Part0 = if isPart then piece else nil }) end,
				function() if isModel and other:IsA("BasePart") and other:IsDescendantOf(piece) then piece.PrimaryPart = other end end,
				function() if piece ~= item and piece ~= other and not other:IsDescendantOf(piece) and (other == item or other.Name == "Top") and not item:FindFirstChild("Lamp", true) and not item:FindFirstChild("Wall", true) then piece.Parent = other end end,
			})()
		end
	end`;
const READ_FORMAT_VERSION = `return game:GetService("DataStoreService"):GetDataStore("ShowrunnerPlots"):GetAsync("101").v`;

export = () => {
	function openPlot(setupSource = FURNITURE_CATALOG_SOURCE) {
		const hub = new PlacesHub(PLOT_OPTIONS, setupSource);
		const [owner] = hub.addPlayers(1);
		hub.visit(owner);
		return [hub, owner] as const;
	}
	function reopenPlot(hub: PlacesHub, { server }: SimulatedPlayer, models?: string[]) {
		server!.shutdown();
		hub.advance(1);
		const rejoinedOwner = hub.universe
			.launchServer(1, { privateServerId: server!.privateServerId, models })
			.join(101, { client: false });
		hub.advance(1);
		return rejoinedOwner;
	}
	function expectPlot(hub: PlacesHub, owner: SimulatedPlayer, expectedLines: string[]) {
		const actualLines = hub.runAsPlayer<string[]>(owner, DESCRIBE_PLOT_SOURCE);
		expectDeepEqual(
			actualLines.filter((line) => !expectedLines.includes(line)),
			expectedLines.filter((line) => !actualLines.includes(line)),
		);
		expect(actualLines.size()).to.equal(expectedLines.size());
	}

	it("restores changed, added, moved and removed pieces of catalog items", () => {
		const [hub, owner] = openPlot();
		const expectedLines = hub.runAsPlayer<string[]>(owner, `${APPLY_EDITS} ${DESCRIBE_PLOT_SOURCE}`);
		expectPlot(hub, reopenPlot(hub, reopenPlot(hub, owner)), expectedLines);
		hub.expectNoErrorsOrWarnings();
	});

	it("restores random edits across repeated saves", () => {
		const [hub, owner] = openPlot();
		const expectedLines = hub.runAsPlayer<string[]>(owner, `${APPLY_RANDOM_EDITS} ${DESCRIBE_PLOT_SOURCE}`);
		expect(expectedLines.size() > 100).to.equal(true);
		expectPlot(hub, reopenPlot(hub, reopenPlot(hub, owner)), expectedLines);
		expectDeepEqual(hub.universe.errors, []);
	});

	it("keeps the size of a piece that was moved out of a Model before the Model was scaled", () => {
		const [hub, owner] = openPlot();
		const source = `${PLACE_ITEM_HELPER} local desk = placeItem("Desk") desk["Drawer/1"].Box.Parent = desk.Top desk["Drawer/1"]:ScaleTo(3)`;
		const expectedLines = hub.runAsPlayer<string[]>(owner, `${source} ${DESCRIBE_PLOT_SOURCE}`);
		expectPlot(hub, reopenPlot(hub, owner), expectedLines);
	});

	it("scales an item before it restores the item's own edits", () => {
		const [hub, owner] = openPlot(`${FURNITURE_CATALOG_SOURCE}
			local sword = Instance.new("Tool") sword.Name, sword.Parent = "Sword", game.ServerStorage.Catalog`);
		hub.runAsPlayer(
			owner,
			`${PLACE_ITEM_HELPER} local sword = placeItem("Sword") sword:ScaleTo(2) sword.Grip = CFrame.new(0, 3, 0)`,
		);
		expect(hub.runAsPlayer(reopenPlot(hub, owner), `return plot.Sword.Grip.Y`)).to.equal(3);
	});

	it("distinguishes an item's pieces from those of a nested clone of it, and does not warn of a link to a removed piece", () => {
		const [hub, owner] = openPlot();
		const source = `${PLACE_ITEM_HELPER} local lamp, desk = placeItem("Lamp"), placeItem("Desk") placeItem("Lamp", lamp) placeItem("Desk", desk)
			lamp.Shade.Bulb.Enabled = false desk.Leg:Destroy()`;
		const expectedLines = hub.runAsPlayer<string[]>(owner, `${source} ${DESCRIBE_PLOT_SOURCE}`);
		expectPlot(hub, reopenPlot(hub, owner), expectedLines);
		hub.expectNoErrorsOrWarnings();
	});

	it("keeps the edits while the item, or a piece of it, is missing from the catalog", () => {
		const [hub, owner] = openPlot();
		const expectedLines = hub.runAsPlayer<string[]>(owner, `${APPLY_EDITS} ${DESCRIBE_PLOT_SOURCE}`);
		const removals = ["Desk:Destroy()", "Desk.Top:Destroy()"];
		hub.universe.onServerStarted(
			(server) => removals.isEmpty() || server.run(`game.ServerStorage.Catalog.${removals.shift()}`),
		);
		expectPlot(hub, reopenPlot(hub, reopenPlot(hub, reopenPlot(hub, owner))), expectedLines);
		expectContains(hub.universe.warnings[0], `no "Desk" in the catalog`);
	});

	it("applies catalog updates to everything that the owner has not edited", () => {
		const [hub, owner] = openPlot();
		hub.runAsPlayer(owner, `${PLACE_ITEM_HELPER} placeItem("Desk").Top.Color = Color3.new(1, 0, 0)`);
		hub.universe.onServerStarted((server) =>
			server.run(
				`local top = game.ServerStorage.Catalog.Desk.Top top.Material, top.Color = "Marble", Color3.new() Instance.new("Fire", top)`,
			),
		);
		expectDeepEqual(
			hub.runAsPlayer(
				reopenPlot(hub, owner),
				"local top = plot.Desk.Top return { top.Color.R, top.Material.Name, #top:GetChildren() }",
			),
			[1, "Marble", 2],
		);
	});

	it("keeps rare properties and links of pieces of any class", () => {
		const [hub, owner] = openPlot(`${FURNITURE_CATALOG_SOURCE} make("Attachment", "Hook", desk.Top)
			for _, class in { "Sound", "ParticleEmitter", "ProximityPrompt", "Highlight", "BodyVelocity", "Handles", "Decal" } do make(class, class, desk.Top) end
			make("UIPadding", "Pad", desk.Top.Sign) make("Sound", "Bell", desk.Top)`);
		const expectedSource = `local top, plain = plot.Desk.Top, plot.Plain local expected = {
			[top] = { EnableFluidForces = false }, [plain] = { AudioCanCollide = false }, [plain.Fire] = { TimeScale = 0.5 },
			[top.Sound] = { Looped = true, Playing = true, PlaybackRegion = NumberRange.new(1, 2) }, [top.Highlight] = { Adornee = plain },
			[top.ParticleEmitter] = { FlipbookMode = Enum.ParticleFlipbookMode.PingPong }, [top.ProximityPrompt] = { UIOffset = Vector2.one },
			[top.BodyVelocity] = { Velocity = Vector3.one }, [top.Sign.Pad] = { PaddingTop = UDim.new(0, 4) }, [top.Sign.Label] = { MaxVisibleGraphemes = 3 },
			[top.Decal] = { TextureContent = Content.fromUri("rbxassetid://5") } }`;
		const skipped = hub.runAsPlayer(
			owner,
			`${PLACE_ITEM_HELPER} placeItem("Desk") make("Fire", "Fire", make("Part", "Plain", plot)) ${expectedSource}
			for piece, values in expected do for name, value in values do piece[name] = value end end
			top.Bell.Playing, top.Handles.Faces, top.Sound.SoundGroup = true, Faces.new(Enum.NormalId.Top), make("SoundGroup", "Mix", game.SoundService)
			return Places.save(player).skipped`,
		);
		expectDeepEqual(skipped, []);
		const findLostSource = `${expectedSource} expected[top.Handles] = { Faces = Faces.new(Enum.NormalId.Top) } expected[top.Bell] = { Playing = false } local lost = {}
			for piece, values in expected do for name, value in values do if piece[name] ~= value then table.insert(lost, name) end end end return lost`;
		expectDeepEqual(
			[hub.runAsPlayer(reopenPlot(hub, reopenPlot(hub, owner)), findLostSource), hub.universe.errors],
			[[], []],
		);
	});

	it("reports everything that it omits from an item", () => {
		const [hub, owner] = openPlot();
		const skipped = hub.runAsPlayer<string[]>(
			owner,
			`${PLACE_ITEM_HELPER} local desk = placeItem("Desk") make("UnionOperation", "Leg", desk):SetAttribute("Number", 4) desk.Glue.Part1 = player.Character.PrimaryPart
			for index = 1, 11 do make("Script", "Code" .. index, desk.Top) end return Places.save(player).skipped`,
		);
		expect(skipped.size()).to.equal(13);
		expectContains(skipped.join(), "the UnionOperation Leg", "the Script Code11", "the link Part1 of Glue");
	});

	it("upgrades a version 1 plot to version 3, which a server of release 0.1.0 neither loads nor overwrites", () => {
		// Release 0.1.0 does not accept Folders in its catalog.
		const hub = new PlacesHub(
			PLOT_OPTIONS,
			`${FURNITURE_CATALOG_SOURCE} lamp.Parent = catalog catalog.Lights:Destroy()`,
		);
		hub.universe.setModels(1, () => [RELEASE_0_1_MODEL]);
		const [oldOwner] = hub.addPlayers(1);
		hub.visit(oldOwner);
		const { privateServerId } = oldOwner.server!;
		const uneditedLines = hub.runAsPlayer<string[]>(
			oldOwner,
			`${PLACE_ITEM_HELPER} placeItem("Desk"):ScaleTo(1.7) placeItem("Lamp") placeItem("Wall")
	make("Decal", "Art", make("Part", "Easel", plot), { Texture = "rbxassetid://5" }) Places.save(player) ${DESCRIBE_PLOT_SOURCE}`,
		);
		expect(hub.runUntilDone(READ_FORMAT_VERSION)).to.equal(1);
		hub.universe.setModels(1, () => ["build/Showrunner.rbxm"]);
		const newOwner = reopenPlot(hub, oldOwner);
		expectPlot(hub, newOwner, uneditedLines);
		expect(hub.runAsPlayer(newOwner, `Places.save(player) task.wait(5) ${READ_FORMAT_VERSION}`)).to.equal(3);

		const editedLines = hub.runAsPlayer<string[]>(
			newOwner,
			`plot:ClearAllChildren() ${APPLY_EDITS} ${DESCRIBE_PLOT_SOURCE}`,
		);
		const rejectedOwner = reopenPlot(hub, newOwner, [RELEASE_0_1_MODEL]);
		hub.advance(5);
		for (const server of hub.universe.servers) if (server !== hub.server.machine) server.shutdown();
		expectDeepEqual(
			[rejectedOwner.server === hub.server.machine, hub.runUntilDone(READ_FORMAT_VERSION)],
			[true, 3],
		);
		hub.visit(rejectedOwner);
		expect(rejectedOwner.server!.privateServerId).to.equal(privateServerId);
		expectPlot(hub, rejectedOwner, editedLines);
	});

	it("accepts items that are added later or are in Folders, and warns once of each unusable one", () => {
		const [hub, owner] = openPlot(
			`${FURNITURE_CATALOG_SOURCE} make("Script", "Sorter", catalog) make("Part", "Desk", catalog.Lights) make("Part", "Ghost", catalog, { Archivable = false })
			task.delay(0.1, function() make("UnionOperation", "Arch", catalog.Lights) end)`,
		);
		hub.runAsPlayer(owner, `${PLACE_ITEM_HELPER} placeItem("Arch") placeItem("Lamp")`);
		const warnings = hub.universe.warnings.filter((line) => line.find("server 2", 1, true)[0] !== undefined);
		expect(warnings.size()).to.equal(3);
		expectContains(
			warnings.join(),
			"Catalog.Sorter",
			"Catalog.Lights.Desk",
			"Rename one",
			"Catalog.Ghost",
			"Archivable",
		);
		expectDeepEqual(
			hub.runAsPlayer(reopenPlot(hub, owner), "return { plot.Arch.ClassName, plot.Lamp.Shade.ClassName }"),
			["UnionOperation", "UnionOperation"],
		);
	});

	it("keeps edits of over 1 MB", () => {
		const [hub, owner] = openPlot();
		const source = `${PLACE_ITEM_HELPER} for _ = 1, 7 do placeItem("Desk").Top.Sign.Label.Text = string.rep("x", 150000) end`;
		hub.runAsPlayer(owner, source);
		const countBytesSource = `local total = 0 for _, desk in plot:GetChildren() do total += #desk.Top.Sign.Label.Text end return total`;
		expect(hub.runAsPlayer(hub.reopenPlace(owner), countBytesSource)).to.equal(1_050_000);
	});

	it("loads a plot of 320 slow meshes within the timeout, and applies a slower mesh later", () => {
		const [hub, owner] = openPlot();
		hub.runAsPlayer(
			owner,
			`for id = 1, 320 do task.spawn(function() local mesh = game:GetService("AssetService"):CreateMeshPartAsync(Content.fromUri("rbxassetid://" .. id))
				mesh.Name, mesh.Size, mesh.Parent = id, Vector3.one * 3, plot end) end task.wait(1)`,
		);
		for (const id of $range(1, 320)) hub.universe.setAsset(id, { loadTime: id === 1 ? 20 : 2 });
		const rejoinedOwner = reopenPlot(hub, owner);
		hub.advance(12);
		const readMeshesSource = `return { plot["1"].MeshId, plot["1"].Size.X, plot["320"].MeshId }`;
		expectDeepEqual(hub.runAsPlayer(rejoinedOwner, readMeshesSource), ["", 3, "rbxassetid://320"]);
		hub.advance(8);
		expectDeepEqual(hub.runAsPlayer(rejoinedOwner, readMeshesSource), ["rbxassetid://1", 3, "rbxassetid://320"]);
		hub.expectNoErrorsOrWarnings();
	});
};
