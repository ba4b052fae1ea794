// A plot restores every class but scripts, and takes what a script cannot create from the template or the catalog.
import { engineReference, getDeclaredMembers } from "../../../rehearsal/simulator/instances/engine-reference";
import { expectContains, expectDeepEqual } from "../../support/assertions";
import { PlacesHub } from "../../support/personal-places";
import { writePlace } from "../../support/place-builder";

const MAKE = `local function make(class, name, parent, properties) local item = Instance.new(class) item.Name = name
	for key, value in properties or {} do item[key] = value end item.Parent = parent return item end`;
/** Classes that need a source, and those that cannot be part of a plot. */
const EXCLUDED_CLASSES = new Set([
	"PartOperation",
	"LuaSourceContainer",
	"TerrainRegion",
	"Player",
	"Explosion",
	"RTAnimationTracker",
]);
/** Playback, undocumented transient state, and a property that a script can set only by creating a mesh. */
const UNSTORED_NAMES = new Set([
	"Name",
	"Playing",
	"Capabilities",
	"LinearImpulse",
	"LocalTransparencyModifier",
	"RenderFidelity",
]);
/** Assigns a different value to each property in `namesByClass`, and links every reference to the first target that fits. */
const BUILD_EVERY_CLASS = `local namesByClass = ...
	local mutators = {
		boolean = function(value) return not value end, number = function(value) return if math.abs(value) > 1e4 then 77 elseif value == 1 then 0.5 else value + 1 end,
		string = function() return "rbxassetid://7" end, Content = function() return Content.fromUri("rbxassetid://7") end,
		EnumItem = function(value) local items = value.EnumType:GetEnumItems() return items[table.find(items, value) % #items + 1] end,
		Vector2 = function() return Vector2.new(2, 3) end, Vector3 = function() return Vector3.new(1, 2, 3) end, CFrame = function() return CFrame.new(1, 2, 3) end,
		Color3 = function() return Color3.new(1, 0, 1) end, BrickColor = function() return BrickColor.new("Lime green") end,
		UDim = function() return UDim.new(0.5, 3) end, UDim2 = function() return UDim2.new(0.5, 1, 0.25, 2) end, Rect = function() return Rect.new(1, 2, 3, 4) end,
		NumberRange = function() return NumberRange.new(2, 3) end, NumberSequence = function() return NumberSequence.new(0.25, 0.5) end,
		ColorSequence = function() return ColorSequence.new(Color3.new(1, 0, 0)) end, Font = function() return Font.new("rbxassetid://7", Enum.FontWeight.Bold) end,
		Faces = function() return Faces.new(Enum.NormalId.Left) end, Axes = function() return Axes.new(Enum.Axis.Y) end, Ray = function() return Ray.new(Vector3.one, Vector3.yAxis) end,
	}
	local parents = { plot, Instance.new("MeshPart", plot), Instance.new("Humanoid", plot) } parents[2].Name, parents[3].Name = "Mesh", "Body"
	for class in namesByClass do local item = Instance.new(class) item.Name = class item:SetAttribute("Class", class) item:AddTag(class)
		for _, parent in parents do if pcall(function() item.Parent = parent end) then break end end end
	local targets = { PhysicalProperties.new(2, 0.5, 0.25), plot.Part, plot:FindFirstChild("Attachment", true), plot.Frame, plot.SoundGroup, plot.LocalizationTable, plot.AudioFader }
	for class, names in namesByClass do for _, name in names do pcall(function()
		local item = plot:FindFirstChild(class, true) local value = item[name]
		if value ~= nil then item[name] = mutators[typeof(value)](value) return end
		if name == "PrimaryPart" then return end
		for _, target in targets do if pcall(function() item[name] = target end) and item[name] ~= nil then return end end
	end) end end`;
const DESCRIBE_EVERY_CLASS = `local namesByClass, lines = ..., {}
	for class, names in namesByClass do
		local item = plot:FindFirstChild(class, true)
		lines[class] = item and item.ClassName .. item:GetAttribute("Class") .. table.concat(item:GetTags())
		for _, name in names do pcall(function() lines[class .. "." .. name] = tostring(item[name]) end) end
	end
	return lines`;
const TEMPLATE_SOURCE = `${MAKE} local template, catalog = make("Folder", "Template", game.ServerStorage), make("Folder", "Catalog", game.ServerStorage)
	local arch = make("UnionOperation", "Arch", template, { Size = Vector3.new(1, 2, 3), Anchored = true }) arch:AddTag("Old") arch:SetAttribute("Old", 1)
	make("PointLight", "Glow", arch) make("UnionOperation", "Leg", make("Model", "Desk", catalog))`;

/** Returns the properties of each creatable class that the reference lists as saved, whatever their access. */
function getSavedNamesByClass(): Map<string, string[]> {
	const { classes } = engineReference;
	const namesByClass = new Map<string, string[]>();
	for (const [className, { tags }] of classes) {
		let isIncluded = !tags.includes("NotCreatable") && !tags.includes("Service");
		const names: string[] = [];
		for (let owner: string | undefined = className; owner !== undefined; owner = classes.get(owner)!.superclass) {
			isIncluded &&= !EXCLUDED_CLASSES.has(owner);
			for (const [name, { kind, tags: memberTags = [] }] of getDeclaredMembers(owner)) {
				const isSaved = !memberTags.some(
					(tag) => tag === "NotSaved" || tag === "ReadOnly" || tag === "Deprecated",
				);
				if (kind === "property" && isSaved && !UNSTORED_NAMES.has(name)) names.push(name);
			}
		}
		if (isIncluded) namesByClass.set(className, names.sort());
	}
	return namesByClass;
}

function openPlot(setupSource = TEMPLATE_SOURCE, options = "{ plot = { template = template, catalog = catalog } }") {
	const hub = new PlacesHub(options, setupSource);
	return [hub, hub.enterPlace(hub.addPlayers(1)[0])] as const;
}

export = () => {
	it("restores each saved property of each creatable class", () => {
		const [hub, owner] = openPlot("", "{ plot = {} }");
		const namesByClass = getSavedNamesByClass();
		const expected = hub.runAsPlayer<Map<string, string>>(
			owner,
			`${BUILD_EVERY_CLASS} ${DESCRIBE_EVERY_CLASS}`,
			namesByClass,
		);
		const outcome = hub.runAsPlayer(
			owner,
			"local outcome = Places.save(player) return { outcome.ok, outcome.skipped }",
		);
		const actual = hub.runAsPlayer<Map<string, string>>(hub.reopenPlace(owner), DESCRIBE_EVERY_CLASS, namesByClass);
		const mismatches = [...expected].filter(([key, value]) => actual.get(key) !== value);
		expectDeepEqual(
			[outcome, mismatches.map(([key, value]) => `${key}: ${value} became ${actual.get(key)}`).sort()],
			[[true, []], []],
		);
		expect(namesByClass.size() > 270 && expected.size() > 3000).to.equal(true);
		hub.expectNoErrorsOrWarnings();
	});

	it("restores state that the engine saves under other names, or exposes through methods", () => {
		const [hub, owner] = openPlot();
		const expectedSource = `local expected = {
			Part = { Anchored = true, AssemblyLinearVelocity = Vector3.xAxis * 8, MaterialVariant = "Moss" }, Humanoid = { MaxHealth = 500, Health = 300 },
			Smoke = { Size = 7, Opacity = 0.25 }, UICorner = { CornerRadius = UDim.new(0, 3) }, ScreenGui = { IgnoreGuiInset = true },
			Sound = { Looped = true, Playing = true, SoundGroup = game.SoundService.Mix }, HumanoidDescription = { HatAccessory = "7", Head = 8 }, ObjectValue = { Value = plot } }`;
		const addSoundGroupSource = `Instance.new("SoundGroup", game.SoundService).Name = "Mix"`;
		hub.universe.onServerStarted((server) => server.run(addSoundGroupSource));
		hub.runAsPlayer(
			owner,
			`${MAKE} ${addSoundGroupSource} ${expectedSource}
			for class, values in expected do local item = make(class, class, plot, values) for name, value in values do item[name] = value end end
			make("AudioEmitter", "Emitter", plot):SetDistanceAttenuation({ [0] = 1, [12.5] = 0.25 })
			make("FloatCurve", "Curve", plot):InsertKey(FloatCurveKey.new(2, 5, Enum.KeyInterpolationMode.Linear))
			game:GetService("AssetService"):CreateMeshPartAsync(Content.fromUri("rbxassetid://7"), { CollisionFidelity = Enum.CollisionFidelity.Hull }).Parent = plot`,
		);
		const actual = hub.runAsPlayer(
			hub.reopenPlace(owner),
			`${expectedSource} local lost = {}
			for class, values in expected do for name, value in values do if plot[class][name] ~= value then table.insert(lost, name) end end end
			return { lost, plot.Emitter:GetDistanceAttenuation()[12.5], plot.Curve:GetValueAtTime(2), plot.MeshPart.CollisionFidelity.Name }`,
		);
		expectDeepEqual(actual, [[], 0.25, 5, "Hull"]);
		hub.expectNoErrorsOrWarnings();
	});

	it("clones a union from the template or the catalog, also after it was edited, duplicated or moved out of its item", () => {
		const [hub, owner] = openPlot();
		const outcome = hub.runAsPlayer(
			owner,
			`local copy, desk = plot.Arch:Clone(), game.ServerStorage.Catalog.Desk:Clone()
			copy.Name, copy.Position, copy.Transparency, copy.Parent = "Copy", Vector3.new(5, 6, 7), 0.5, plot copy:RemoveTag("Old") copy:SetAttribute("Old", nil) copy.Glow:Destroy()
			desk.Parent = plot desk.Leg:Clone().Parent = desk desk.Leg:Clone().Parent = plot return getReason(Places.save(player))`,
		);
		const actual = hub.runAsPlayer(
			hub.reopenPlace(hub.reopenPlace(owner)),
			`local copy = plot.Copy return { plot.Arch.ClassName, #plot.Arch:GetChildren(), plot.Arch:HasTag("Old"), plot.Leg.ClassName, #plot.Desk:GetChildren(),
				copy.ClassName, tostring(copy.Position), tostring(copy.Size), copy.Transparency, #copy:GetChildren(), copy:HasTag("Old"), copy:GetAttribute("Old") == nil }`,
		);
		const expected = [
			"UnionOperation",
			1,
			true,
			"UnionOperation",
			2,
			"UnionOperation",
			"5, 6, 7",
			"1, 2, 3",
			0.5,
			0,
			false,
			true,
		];
		expectDeepEqual([outcome, actual], ["ok", expected]);
		hub.expectNoErrorsOrWarnings();
	});

	it("clones the maps of a SurfaceAppearance from the template, and fails with Incomplete for other maps", () => {
		const hub = new PlacesHub(
			`{ plot = { placeId = 3, template = game.ServerStorage:FindFirstChild("Template") } }`,
		);
		const createFolder = (name: string, assetId: number) => ({
			className: "Folder",
			name,
			children: [{ className: "SurfaceAppearance", properties: { ColorMap: `rbxassetid://${assetId}` } }],
		});
		const place = writePlace([
			{ className: "ServerStorage", children: [createFolder("Template", 7), createFolder("Other", 8)] },
		]);
		hub.universe.addPlace(3, place, { models: ["build/Showrunner.rbxm"] });
		const actual = hub.runAsPlayer(
			hub.reopenPlace(hub.enterPlace(hub.addPlayers(1)[0])),
			`game.ServerStorage.Other:Clone().Parent = plot
			return { plot.SurfaceAppearance.ColorMapContent.Uri, getReason(Places.save(player)) }`,
		);
		expectDeepEqual(actual, ["rbxassetid://7", "Incomplete"]);
	});

	it("keeps a union while its source is missing, and finds the source after it is renamed", () => {
		const [hub, owner] = openPlot();
		hub.runAsPlayer(owner, "plot.Arch.Transparency = 0.5");
		const changes = ["Arch:Destroy()", `Arch.Name = "Gate"`];
		hub.universe.onServerStarted((server) => server.run(`game.ServerStorage.Template.${changes.shift()}`));
		const describeSource = "return { plot.Arch.ClassName, plot.Arch.Transparency, plot.Arch.Glow.ClassName }";
		const ownerWithoutSource = hub.reopenPlace(owner);
		expectDeepEqual(hub.runAsPlayer(ownerWithoutSource, describeSource), ["MeshPart", 1, "PointLight"]);
		expectDeepEqual(hub.runAsPlayer(hub.reopenPlace(ownerWithoutSource), describeSource), [
			"UnionOperation",
			0.5,
			"PointLight",
		]);
		expectContains(hub.universe.warnings[0], `no UnionOperation "#template/Arch"`);
	});

	it("keeps the children that only a part accepts while their catalog item is missing", () => {
		const [hub, owner] = openPlot(`${TEMPLATE_SOURCE} make("Part", "Wall", catalog)`);
		hub.runAsPlayer(
			owner,
			`local wall = game.ServerStorage.Catalog.Wall:Clone() wall.Parent = plot Instance.new("Bone", wall)`,
		);
		const changes = ["game.ServerStorage.Catalog.Wall:Destroy()", ""];
		hub.universe.onServerStarted((server) => server.run(changes.shift()!));
		const source = "return { plot.Wall.ClassName, plot.Wall.Transparency, plot.Wall.Bone.Name }";
		expectDeepEqual(hub.runAsPlayer(hub.reopenPlace(hub.reopenPlace(owner)), source), ["Part", 0, "Bone"]);
	});

	it("fails with Incomplete for a union without a source, and saves everything else, including its children", () => {
		const [hub, owner] = openPlot();
		const outcome = hub.runAsPlayer(
			owner,
			`${MAKE} make("Sound", "Bell", make("Script", "Code", plot)) local scriptOutcome = Places.save(player)
			make("Bone", "Art", make("UnionOperation", "Carved", plot)) local outcome = Places.save(player)
			return { scriptOutcome.ok, outcome.reason, outcome.skipped }`,
		);
		expectDeepEqual(outcome, [true, "Incomplete", ["the Script Code", "the UnionOperation Carved"]]);
		expectDeepEqual(
			hub.runAsPlayer(
				hub.reopenPlace(owner),
				"return { plot.Code.ClassName, plot.Code.Bell.ClassName, plot.Carved.Art.ClassName }",
			),
			["Folder", "Sound", "Bone"],
		);
	});

	it("restores a script of the template, and does not accumulate what it or onLoaded adds at each load", () => {
		const hub = new PlacesHub(
			`{ plot = { placeId = 3, template = game.ServerStorage:FindFirstChild("Template") } }`,
			`Showrunner.Places.onLoaded:Connect(function(place) Instance.new("ClickDetector", place.container.Door) end)`,
		);
		const doorScript = { className: "Script", properties: { Source: `Instance.new("Folder", script.Parent)` } };
		const template = {
			className: "Folder",
			name: "Template",
			children: [{ className: "Part", name: "Door", children: [doorScript] }],
		};
		hub.universe.addPlace(3, writePlace([{ className: "ServerStorage", children: [template] }]), {
			models: ["build/Showrunner.rbxm"],
		});
		const listSource = `local names = {} for _, item in plot.Door:GetDescendants() do table.insert(names, item.Name) end table.sort(names) return table.concat(names, " ")`;
		const owner = hub.reopenPlace(hub.enterPlace(hub.addPlayers(1)[0]));
		expect(hub.runAsPlayer(owner, listSource)).to.equal("ClickDetector Folder Script");
		// What the owner has added is never replaced.
		hub.runAsPlayer(owner, `Instance.new("Part", plot.Door.Folder) Instance.new("ClickDetector", plot.Door)`);
		expect(hub.runAsPlayer(hub.reopenPlace(owner), listSource)).to.equal(
			"ClickDetector ClickDetector Folder Folder Part Script",
		);
	});
};
