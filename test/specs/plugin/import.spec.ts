// Tests the conversion of Moon Animator saves and caption files to tracks. Each test builds its own save.
import { expectNear, expectDeepEqual, expectContains } from "../../support/assertions";
import { MOON_PRELUDE, SCENE } from "../../support/moon-saves";
import { openPluginModules } from "../../support/plugin-modules";

export = () => {
	const openDriver = () => openPluginModules([SCENE]);

	it("reads key groups, eases, cuts and typed values, and finds a part that was moved into the scene", () => {
		const actual = openDriver()
			.evaluate(`${MOON_PRELUDE} local prop = addItem("Workspace/Old:Folder/Prop:Part", "BasePart")
			local trackFolder = addKeys(prop, "Transparency", { [0] = 0, [100] = 1, [101] = 0, [30] = 1 }) addValue("default", trackFolder, 0.5)
			addValue(10, trackFolder["0"].Values, 0.5) addValue(20, trackFolder["0"].Values, 0.7) addEase(trackFolder["0"], 0, "Back", { Direction = "OutIn", Overshoot = 3 }) addEase(trackFolder["0"], 20, "Constant")
			local legacyEase = addFolder("Ease", trackFolder["101"]) addValue("Style", legacyEase, "Sextic") addValue("Direction", legacyEase, "Out")
			addKeys(prop, "Reflectance", { 0, 0.1, 0.2 }) addValue("default", addFolder("Size", prop), Vector3.one)
			addValue("EnumType", addKeys(prop, "Material", { [5] = "Neon" })["5"].Values, "Material")
			local emitter = addItem("Workspace/Prop:Part/ParticleEmitter")
			addFolder("NumberRange", addKeys(emitter, "Speed", { [0] = 4 })["0"].Values) addFolder("Vector2", addKeys(emitter, "SpreadAngle", { [0] = Vector3.new(1, 2, 3) })["0"].Values)
			addFolder(0, addFolder("Values", addFolder(0, addFolder("Rate", emitter)))):SetAttribute("Value", 7)
			local result = importSave({ Length = 300, FPS = 10 })
			return { listEases(result.Transparency), result.Transparency.keys[2].ease.overshoot, listEases(result.Reflectance), result.Size == nil, result.Material.keys[1].value.Name,
				result.Speed.keys[1].value.Max, tostring(result.SpreadAngle.keys[1].value), result.Rate.keys[1].value, result.tracks[1].target == findInScene("Prop"), result.endTime, result.warningText }`);
		const expectedEases = ["0 BackOutIn", "1 BackOutIn", "2 Hold", "3 -", "10 Hold", "10.1 SexticOut"];
		expectDeepEqual(actual, [
			expectedEases,
			3,
			["0.1 -", "0.2 -", "0.3 -"],
			true,
			"Neon",
			4,
			"1, 2",
			7,
			true,
			10.1,
			"",
		]);
	});

	it("finds the tracks that conflict with a second import", () => {
		const conflicts = openDriver()
			.evaluate(`${MOON_PRELUDE} addKeys(addItem("Workspace/Prop:Part"), "Transparency", { [0] = 1 })
			addTrack(findInScene("Prop"), "Reflectance", 0, 1) importSave()
			local objects = {} for _, entry in readTracks() do objects[entry.id] = findInScene("Prop") end
			local found = Import.findConflictingTracks(Import.importMoonSave(moonSave, scene).tracks, readTracks(), objects)
			return { #found, found[1].property }`);
		expectDeepEqual(conflicts, [1, "Transparency"]);
	});

	for (const isNewFormat of [true, false]) {
		it(`imports a missing rig's joints from the ${isNewFormat ? "new" : "old"} save format, and binds them in one step`, () => {
			const driver = openDriver();
			const warningText =
				driver.evaluate(`${MOON_PRELUDE} local joints, rest = addFolder("Rig", addItem("Workspace/Boss:Model", "Rig")), CFrame.new(-1, 0, 0)
				for chain, angle in { Torso = 0, ["Torso.Right Arm"] = math.pi / 2, ["Torso.Tail"] = 0 } do
					local poses = { [0] = rest, [120] = rest * CFrame.Angles(0, 0, -angle) }
					if ${isNewFormat} then local joint = addFolder("_joint", joints) addValue("_hier", joint, chain) addValue("default", joint, rest) addKeys(joint, "_keyframes", poses) else addKeys(joints, chain, poses) end
				end return importSave().warningText`);
			expectDeepEqual(warningText, "");
			const bindResult =
				driver.evaluate(`createRig("Extra", findInScene("Server")) createRig("Final Boss", findInScene("Server")) local unboundTracks = readTracks()
				local rig = Import.suggestTargets(scene, unboundTracks)[1] local result = Import.rebindTracks(unboundTracks, rig.Torso)
				for _, entry in result.boundTracks do saveTrack(table.clone(entry.track), entry.target) end
				findInScene("Extra").Parent = nil openPreview() preview:seek(1)
				return { rig.Name, #result.boundTracks, #result.unmatchedTracks, Import.getGroupKey(unboundTracks[1]), Import.getGroupKey(unboundTracks[3]) }`);
			expectDeepEqual(bindResult, ["Final Boss", 2, 1, "Client.Boss", "Client.Boss"]);
			const { X, Y } = driver.studio.drawnAt(driver.evaluate(`return findUnique("Right Arm")`));
			expectNear(X, 3 + math.sqrt(0.5));
			expectNear(Y, math.sqrt(0.5));
		});
	}

	it("converts actions and markers to clips, bursts and events, and runs no code", () => {
		const [actual, warningText] = openDriver().evaluate<
			[unknown, string]
		>(`${MOON_PRELUDE} local sound, emitter = addItem("Workspace/Prop:Part/Sound"), addItem("Workspace/Prop:Part/ParticleEmitter")
			addValue("default", addKeys(sound, "Play", { [60] = true, [70] = false }), true) addKeys(sound, "Pause", { [120] = true }) addKeys(sound, "Resume", { [180] = true }) addKeys(sound, "SetTime", { [240] = 9 })
			addKeys(emitter, "Emit", { [30] = 25, [40] = 0 }) addKeys(emitter, "Clear", { [50] = true }) addKeys(addItem("Workspace/Boss:Model/Humanoid"), "TakeDamage", { [6] = 5 })
			local marker = addFolder(270, addFolder("MarkerTrack", emitter)) addValue("name", marker, "Confetti") addValue("width", marker, 99) addValue("codeBegin", marker, "_G.ran = true")
			addValue("Val", addValue("Key", addFolder("KFMarkers", marker), "colour"), "gold")
			local result = importSave() return { { result.Audio.keys, result.Bursts.keys, result.Events.keys, _G.ran }, result.warningText }`);
		const data = { colour: "gold" };
		expectDeepEqual(actual, [
			[
				{ time: 1, duration: 1 },
				{ time: 3, offset: 1, duration: 1 },
				{ time: 4, offset: 9 },
			],
			[{ time: 0.5, count: 25 }],
			[
				{ time: 0.1, name: "TakeDamage", data: { rig: "Boss", value: 5 } },
				{ time: 4.5, name: "Confetti", data },
				{ time: 5, name: "Confetti End", data },
			],
		]);
		expectContains(warningText, `"Clear"`, "_G.ran = true", `"TakeDamage" was imported as an event`);
	});

	it("plays an imported camera, its attached part, subtitles and a fade in the preview and the game", () => {
		const driver = openDriver();
		const warningText =
			driver.evaluate(`${MOON_PRELUDE} local camera, subtitles = addItem("Workspace/CurrentCamera:Camera"), addItem("CoreGui/MoonAnimatorEffects:ScreenGui/Subtitles:TextLabel")
			addKeys(camera, "CFrame", { [30] = CFrame.new(0, 5, 0) }) addKeys(camera, "AttachToPart", { [120] = findInScene("Prop") })
			addKeys(addItem("Workspace/Prop:Part"), "CFrame", { [0] = CFrame.new(), [240] = CFrame.new(0, 40, 0) })
			addKeys(subtitles, "Text", { [60] = "Hello", [180] = "" }) addKeys(subtitles, "MaxVisibleGraphemes", { [60] = 0 })
			addKeys(addItem("CoreGui/MoonAnimatorEffects:ScreenGui/Screen Cover:Frame"), "BackgroundTransparency", { [0] = 0, [240] = 1 })
			local warningText = importSave().warningText openPreview() preview:setLookThrough(true) return warningText`);
		expectContains(warningText, "no typewriter effect", "follows a part");
		const getViewSource = (screen: string) =>
			`local screen = ${screen} local cover, label = screen:FindFirstChild("ShowrunnerCover"), screen:FindFirstChild("Caption", true)
			return { roundValue(workspace.CurrentCamera.CFrame.Y), cover and roundValue(cover.Frame.BackgroundTransparency) or "clear", label and label.Text or "" }`;
		const getViewAtTime = (time: number) =>
			driver.evaluate(`preview:seek(${time}) ${getViewSource("game.CoreGui")}`);
		expectDeepEqual(
			[getViewAtTime(0), getViewAtTime(1.995), getViewAtTime(2.5), getViewAtTime(4.5)],
			[
				[5, 0, ""],
				[5, 0.5, "Hello"],
				[25, 0.63, "Hello"],
				[40, "clear", ""],
			],
		);
		driver.evaluate(`preview:seek(1) preview:close()`);
		expectDeepEqual(driver.evaluate(`return #game.CoreGui:GetChildren()`), 0);

		const [server, client] = driver.publish();
		const sequencer = `require(game.ReplicatedStorage.Showrunner).Sequencer`;
		server.start(`${sequencer}.loadScene("Act", 0) task.wait(1) ${sequencer}.pause() ${sequencer}.seek(2.5)`);
		driver.universe.advance(3);
		expectDeepEqual(client.get(getViewSource("game.Players.LocalPlayer.PlayerGui")), [25, 0.63, "Hello"]);
		server.start(`${sequencer}.unloadScene()`);
		driver.universe.advance(1);
		expectDeepEqual(client.get<unknown[]>(getViewSource("game.Players.LocalPlayer.PlayerGui"))[1], "clear");
	});

	it("rejects a corrupt save by name, and skips only the invalid tracks of a valid one", () => {
		const driver = openDriver();
		for (const [text, cause] of [
			[`{"Information": {"Length": 3`, "not JSON"],
			[`{"Items": []}`, "Information"],
			[`{"Information": {"Length": 3, "FPS": 0}, "Items": []}`, "FPS"],
			[`{"Information": {"Length": 3}, "Items": [{"Path": 1}]}`, "item 1 has no path"],
			[`{"Information": {"Length": 3}, "Items": []}`, "no keys"],
		])
			expectContains(
				driver.evaluate(
					`return Import.importMoonSave(createInstance("StringValue", "Broken", nil, { Value = ... }), scene).message`,
					text,
				),
				`"Broken"`,
				cause,
			);
		const [trackCount, warningText, saveCount] = driver.evaluate<
			[number, string, number]
		>(`${MOON_PRELUDE} local prop = addItem("Workspace/Prop:Part") addItem("Workspace/Folderless:Part")
			addKeys(prop, "Transparency", { [0] = 0, [9] = "half" }) addKeys(prop, "Size", { [0] = Vector3.new(0 / 0, 1, 1) }) addKeys(prop, "Glow", { [0] = 1 }) addFolder(4, addFolder("Color", prop))
			addEase(addKeys(prop, "Reflectance", { [0] = 1 })["0"], 0, "Wobble") addKeys(addItem("Workspace/Boot:Script"), "Source", { [0] = "print()" })
			local result = importSave() moonSave:Clone().Parent = addFolder("Autosaves", game.ServerStorage) return { #result.tracks, result.warningText, #Import.findMoonSaves() }`);
		expectDeepEqual([trackCount, saveCount], [1, 1]);
		expectContains(
			warningText,
			`"Transparency" of "Prop" was skipped`,
			`"Size" of`,
			"no property Glow",
			"frame 4 has no value",
			"Wobble",
			"contains code",
		);
	});

	it("parses SRT and WebVTT, and reports invalid lines", () => {
		const driver = openDriver();
		const importCaptionText = (text: string) =>
			driver.evaluate<[unknown, string]>(
				`local result = Import.importCaptions("Words.srt", ..., { startTime = 1 }) return { result.ok and result.tracks[1].track.keys, result.message or table.concat(result.warnings) }`,
				text,
			);
		const expectedKeys = [{ time: 3, duration: 1.5, text: "Hello" }];
		expectDeepEqual(importCaptionText("WEBVTT\n\n00:02.000 --> 00:03.500\n<v Host>Hello"), [expectedKeys, ""]);
		const [shiftedKeys, warningText] = importCaptionText(
			"1\n01:00:02,000 --> 01:00:03,500\n<i>Hello</i>\n\n2\n01:00:09,000 --> 01:00:04,000\nBack",
		);
		expectDeepEqual(shiftedKeys, expectedKeys);
		expectContains(warningText, "line 6", "hour 1");
		expectContains(importCaptionText("Just words")[1], `"Words.srt" was not imported`, "no line has times");
	});
};
