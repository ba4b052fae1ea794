// Tests that the preview's clones follow the scene.
import { expectContains, expectDeepEqual } from "../../../support/assertions";
import { openPluginModules } from "../../../support/plugin-modules";
import { listStudioVariants, SCENE } from "../../../support/preview-scene";

const ROUND_COUNT = 8;

export = () => {
	for (const [title, openDriver] of listStudioVariants()) {
		describe(title, () => {
			it("syncs changes from the scene, and reverts hierarchy changes to the clone", () => {
				const driver = openDriver();
				driver.evaluate(
					`addTrack(findInScene("Truss"), "CFrame", 0, CFrame.new(), 2, CFrame.new(0, 10, 0)) openPreview() preview:seek(2) _G.lamp = findUnique("Lamp")`,
				);
				driver.evaluate(`findInScene("Truss").PrimaryPart = findInScene("Beam") findInScene("Lamp").Position = Vector3.new(5, 0, 0) findInScene("Lamp").Name = "Spot" createInstance("Part", "Hook", findInScene("Truss"))
				findInScene("Prop").Parent = nil scene.Environment.Lighting:SetAttribute("Brightness", 9) findInScene("BloomEffect").Size = 3`);
				const readValues = `return { findUnique("Spot") == _G.lamp, tostring(findUnique("Spot").Position), findUnique("Hook").Position.Y, findUnique("Truss").PrimaryPart == findUnique("Beam"), #findAll("Prop"), Lighting.Brightness, Lighting.BloomEffect.Size }`;
				expectDeepEqual(driver.evaluate(readValues), [true, "5, 10, 0", 10, true, 0, 9, 3]);
				driver.evaluate(`findUnique("Spot").Parent = workspace findUnique("Hook"):Destroy()`);
				driver.studio.duplicate(driver.evaluate(`return findUnique("TimelinePreview")`));
				driver.studio.duplicate(driver.evaluate(`return Lighting.BloomEffect`));
				expectDeepEqual(driver.evaluate(readValues), [true, "5, 10, 0", 10, true, 0, 9, 3]);
				expectDeepEqual(
					driver.evaluate(`return { #findAll("TimelinePreview"), #Lighting:GetChildren() }`),
					[1, 1],
				);
				expectContains(driver.evaluate(`return _G.warning`), "is a copy");
			});
		});
	}

	it("moves the instances that the user put into the clone to the scene on close", () => {
		const driver = openPluginModules([SCENE]);
		driver.evaluate(
			`addTrack(findInScene("Truss"), "CFrame", 0, CFrame.new(), 2, CFrame.new(0, 10, 0)) openPreview() preview:seek(2)`,
		);
		driver.evaluate(`createInstance("Part", "Hook", findUnique("Truss"), { Position = Vector3.new(0, 11, 0) })
			createInstance("Part", "Loose", findUnique("TimelinePreview"))`);
		expectDeepEqual(
			driver.evaluate(
				`preview:close() return { roundValue(findInScene("Truss").Hook.Position.Y), findUnique("Loose").Parent == workspace }`,
			),
			[1, true],
		);
	});

	it("does not resolve a track's target to a preview clone", () => {
		const driver = openPluginModules([SCENE]);
		driver.evaluate(`local door = createInstance("Part", "Door", workspace) addTrack(door, "Transparency", 0, 1)
			door.Parent = scene.Environment.Server openPreview()`);
		const findTarget = `require(timelineModules["target-resolver"]).TargetResolver.new(Targets.getSceneRoots(scene)):find(readTracks()[1].target)`;
		expectDeepEqual(
			driver.evaluate(`return { ${findTarget} == findInScene("Door"), findUnique("Door").Transparency }`),
			[true, 1],
		);
	});

	it("matches a new preview after random edits, seeks and discarded changes", () => {
		const driver = openPluginModules([SCENE], {}, { signals: "deferred" });
		driver.evaluate(
			`createRig("Dancer", findInScene("Truss")) findInScene("Lamp").Position = Vector3.new(4, 0, 0) findInScene("Truss").WorldPivot = CFrame.new() openPreview()`,
		);
		const readPropertiesPrelude = `local function readProperties() local list = { roundValue(Lighting.ClockTime) }
			for _, name in { "Prop", "Beam", "Lamp", "HumanoidRootPart" } do
				local part = findUnique(name) for _, value in { part.Position.X, part.Position.Y, part.Position.Z, part.Size.X, part.Transparency } do table.insert(list, value) end
			end table.insert(list, findUnique("Torso Joint").C1.X) return list end`;
		const randomAction = `local random = Random.new((...)) local function pickRandom(list) return list[random:NextInteger(1, #list)] end
			local name, property = unpack(pickRandom({ { "Prop", "CFrame" }, { "Truss", "CFrame" }, { "Dancer", "CFrame" }, { "Lamp", "CFrame" }, { "Truss", "Scale" }, { "Truss", "Transparency" }, { "Lamp", "Transparency" }, { "Torso Joint", "Transform" } }))
			local function getRandomValue() return if property == "CFrame" or property == "Transform" then CFrame.new(random:NextNumber(-9, 9), 1, 2) * CFrame.Angles(0, random:NextNumber(), 0) else random:NextNumber(0.3, 1) end
			local function writeRandomValue(object) require(timelineModules.properties).createAccessor(object, property).write(getRandomValue()) end
			local existingTrack for _, entry in readTracks() do if entry.property == property and entry.target.path[#entry.target.path] == name then existingTrack = entry end end
			local action = pickRandom({ "seek", "seek", "key", "key", "remove", "copy", "copy", "original" })
			if action == "seek" then _G.seekTime = random:NextNumber(0, 4) preview:seek(_G.seekTime)
			elseif action == "key" then saveTrack({ id = existingTrack and existingTrack.id, kind = "Property", property = property, keys = { { time = 1, value = getRandomValue() }, { time = 3, value = getRandomValue() } } }, findInScene(name))
			elseif action == "remove" and existingTrack then require(timelineModules.write).changeTimeline(scene, { remove = { existingTrack.id } }) preview:setTracks(readTracks())
			elseif action == "copy" then writeRandomValue(findUnique(name)) elseif action == "original" then writeRandomValue(findInScene(name)) end`;
		for (const round of $range(1, ROUND_COUNT)) {
			for (const index of $range(1, 12)) driver.evaluate(randomAction, 100 * round + index);
			const [editedValues, freshValues] = driver.evaluate<number[][]>(
				`${readPropertiesPrelude} preview:discardChanges() local editedValues = readProperties() preview:close() openPreview() preview:seek(_G.seekTime or 0) return { editedValues, readProperties() }`,
			);
			editedValues.forEach((value, index) =>
				expectDeepEqual([round, index, math.abs(value - freshValues[index]) < 0.01], [round, index, true]),
			);
		}
	});
};
