// Parsing and validation of the names and values that a creator enters in a scene. options.spec.ts covers the other features,
// plugin/lint.spec.ts the plugin, and sequencer/text-parsing.spec.ts caption files and the seek bar's text box.
import { expectError, expectDeepEqual } from "../../support/assertions";
import type { TestPlace } from "../../support/probe";
import { createFolder, openScenes, createPart, playScene } from "../../support/scenes";
import { expectWarnings } from "../../support/warnings";

const ZERO_WIDTH_SPACE = "\\u{200B}";

export = () => {
	describe("warns once, and still loads the scene, after:", () => {
		let place: TestPlace;
		beforeAll(() => {
			const environment = [
				createFolder("Client"),
				createFolder("Server", createPart("Stage")),
				createFolder("PlayerSpawns", createPart("Pad")),
			];
			place = openScenes({ Act: { client: "", server: "", environment } });
			place.advance(0.1);
		});
		const CREATE_TERRAIN_SOURCE = `local terrain = createInstance("Folder", "Terrain", environment)`;
		const MISCONFIGURATIONS = [
			[`scene.Client.Name = "client"`, `ModuleScript "client"`, `mean "Client"`],
			[`scene.Server.Name = "Server${ZERO_WIDTH_SPACE}"`, `"Server<U+200B>"`, `mean "Server"`],
			[`environment.Name = "Enviroment"`, `"Enviroment"`, `mean "Environment"`],
			[`environment.PlayerSpawns.Name = "Player Spawn"`, `"Player Spawn" in Environment`, `mean "PlayerSpawns"`],
			[`environment.Server:Clone().Parent = environment`, `Folder "Server" in Environment unused`],
			[`environment:Clone().Parent = scene`, `Folder "Environment" unused`],
			[`scene.Client:Clone().Parent = scene`, `"Client" unused`],
			[`environment.PlayerSpawns.Parent = scene`, `"PlayerSpawns" unused`, "Environment.PlayerSpawns"],
			[
				`for index = 1, 5 do createInstance("Part", "Prop" .. index, environment) end`,
				`"Prop1", "Prop2", "Prop3" and 2 more`,
				"Environment.Server",
			],
			[
				`${CREATE_TERRAIN_SOURCE} terrain:SetAttribute("WaterColor", "blue") terrain:SetAttribute("WaterWaveSize", "0,5")`,
				`WaterColor`,
				"expected a Color3",
			],
			[`createInstance("Sound", "Song", scene)`, `"Song" unused`],
			[`createInstance("Script", "Fireworks", scene)`, `"Fireworks" unused`],
			[`createInstance("Sky", "Stars", environment)`, `"Stars"`, "Environment.Lighting"],
			[
				`createInstance("Attachment", "Here", environment.PlayerSpawns)`,
				`"Here" in Environment.PlayerSpawns unused`,
			],
			[
				`${CREATE_TERRAIN_SOURCE} createInstance("Folder", "Hills", terrain)`,
				`"Hills" in Environment.Terrain unused`,
			],
			[
				`${CREATE_TERRAIN_SOURCE} terrain:SetAttribute("KeepTerrainAtEnd", true)`,
				`"KeepTerrainAtEnd"`,
				`mean "KeepTerrainOnEnd"`,
			],
			[
				`scene.Server.Name = "Sever" createInstance("Folder", "Events", scene) createInstance("ModuleScript", "Rig", createInstance("Folder", "Lighting", scene)) createInstance("ModuleScript", "Helpers", scene)`,
				`"Sever"`,
			],
		];
		MISCONFIGURATIONS.forEach(([editSource, expectedProblem, expectedHint], index) => {
			it(editSource, () => {
				place.universe.warnings.clear();
				place.server.get(`local scenes = game.ReplicatedStorage.SequencerScenes
					local scene = scenes.Act:Clone() local environment = scene.Environment scene.Name = "Act${index}" scene.Parent = scenes
					local function createInstance(className, name, parent) local instance = Instance.new(className, parent) instance.Name = name return instance end
					${editSource} for _ = 1, 2 do Sequencer.loadScene(scene.Name, 0) end`);
				expectWarnings(place, [expectedProblem, expectedHint ?? expectedProblem]);
			});
		});
	});

	it("warns once per scene about each misspelled hook or cue key, and not about custom keys", () => {
		const [place] = playScene({
			server: "Schema.onRun = function() end Schema.notes = {} Schema.Preload = { sounds = { 1 } }",
			client: `Schema.OnEnd = function() end Schema.OnRun = function()
				local part = Instance.new("Part", workspace)
				local song = Schema:audio({ SoundId = 1, Volum = 1, Name = "Song", Duration = 5, [5] = 1, Captions = { CaptionString = "0:01 --> 0:02", visible = false } })
				for _ = 1, 300 do Schema:schedule({ StartTime = 1, SyncToAudio = { Audio = song, StartAtAudioTimes = { 1 }, Beat = 1 }, skippable = true }) end
				Schema:interval({ Frequency = 1, Frequncy = 2, SyncToAudio = { Audio = song, StartAudioTime = 2 } })
				Schema:tween({ StartTimes = { 1 }, Tween = { Object = part, TweenInfo = TweenInfo.new(2), Properties = {} } })
				Schema:camera({ EndTime = 1, Keyframes = { { Time = 0, CFrame = part, FOV = 30 } } })
				Schema:video({ VideoId = 1, Adornee = part, Loop = true, Fade = 1, StartTime = 20 })
				Schema:schedule({ StartTimes = { 1 }, Skippable = 1 })
			end`,
		});
		for (const _ of $range(1, 3)) {
			place.advance(0.3);
			place.server.get("Sequencer.seek(0)");
		}
		expectWarnings(
			place,
			[`Scene "Act" (Server): "onRun" in Schema`, `mean "OnRun"`],
			[`"sounds"`, `mean "Sounds"`],
			[`"OnEnd"`, `mean "OnEndScene"`],
			[`"Volum" in Schema:audio (ReplicatedStorage.SequencerScenes.Act.Client:3)`, `mean "Volume"`],
			[`"visible"`, `mean "Visible"`],
			[`"skippable"`, `mean "Skippable"`],
			[`"StartAudioTime"`, `mean "StartAtAudioTime"`],
			[`"TweenInfo"`, `mean "Info"`],
			[`"FOV"`, `mean "FieldOfView"`],
			[`"Loop"`, `mean "Looped"`],
			["Skippable in Schema:schedule", "expected true or false, got 1"],
		);
	});

	it("parses a cue's numbers, times and booleans from strings, without mutating the scene's tables", () => {
		const [place, client] = playScene({
			client: `Schema.OnRun = function()
				local part = Instance.new("Part", workspace) _G.part = part
				local song = Schema:audio({ SoundId = "1${ZERO_WIDTH_SPACE}", StartTime = "-0:01", Volume = "0,25" })
				local syncOptions = table.freeze({ Audio = song, StartAtAudioTime = "1.5s", EndAtAudioTime = "2" })
				local intervalCue = Schema:interval({ SyncToAudio = syncOptions, Frequency = "10", OnStart = function() log("beat", now()) end })
				local cameraCue = Schema:camera({ Keyframes = { { Time = "0", CFrame = part }, { Time = "0:01", CFrame = part, FieldOfView = "30" } }, LockControls = "no" })
				Schema:schedule({ StartTimes = { "0:01" }, OnStart = function() log("once", now()) end })
				Schema:tween({ StartTimes = { "0" }, Tween = { Object = part, Properties = { Transparency = "0.5" } } })
				log(song.StartTime + 0, song.Volume == 0.25, intervalCue.Frequency == 10, cameraCue.LockControls, cameraCue.Keyframes[2].FieldOfView == 30)
			end`,
		});
		place.advance(1.5);
		expectDeepEqual(
			client.log.map((line) => line.gsub("(%.%d)%d", "%1")[0]),
			["-1 true true false true", "beat 0.5", "once 1.0"],
		);
		expect(client.get("return _G.part.Transparency")).to.equal(0.5);
		place.expectNoErrorsOrWarnings();
	});

	it("accepts a required cue key in another letter case with one warning, and ignores such an optional key", () => {
		const [place, client] = playScene({
			client: `Schema.OnRun = function()
				local part = Instance.new("Part", workspace) _G.part = part
				for _ = 1, 2 do _G.song = Schema:audio({ SoundID = 1, volume = "mine" }) end
				Schema:tween({ startTimes = { 0 }, tween = { Object = part, properties = { Transparency = 1 } } })
			end`,
		});
		place.advance(1.5);
		expectDeepEqual(client.get("return { _G.song.Sound.SoundId, _G.song.Volume, _G.part.Transparency }"), [
			"rbxassetid://1",
			0.5,
			1,
		]);
		expectWarnings(
			place,
			[`"SoundID"`, `read as "SoundId"`],
			[`"volume"`, "ignored"],
			[`"startTimes"`],
			[`"tween"`],
			[`"properties"`],
		);
	});

	it("finds a scene by its normalized name, and parses its string attributes", () => {
		const lighting = {
			className: "Configuration",
			name: "Lighting",
			attributes: { Brightness: "0,5", ClockTime: "18:30", Ambiant: 1 },
		};
		const place = openScenes({ "Été 1 ": { environment: [lighting] }, Finale: {} });
		const client = place.join();
		place.advance(1);
		place.server.get(`local scene = game.ReplicatedStorage.SequencerScenes["Été 1 "]
			scene:SetAttribute("TimeLength", nil) scene:SetAttribute("timeLength", "1:30")
			Sequencer.loadScene("${ZERO_WIDTH_SPACE}ete 1", "0:10") Sequencer.pause() Sequencer.seek("1m")`);
		place.advance(2);
		expectDeepEqual(
			client.get("return { Sequencer.getStatus(), game.Lighting.Brightness, game.Lighting.ClockTime }"),
			[{ scene: "Été 1 ", time: 60, length: 90, state: "Paused" }, 0.5, 18.5],
		);
		expectWarnings(place, ["Ambiant (did you mean Ambient?)"]);
		expectError(() => place.server.get(`Sequencer.loadScene("Finalle")`), `Did you mean "Finale"?`);
		expectError(
			() =>
				place.server.get(`local scene = game.ReplicatedStorage.SequencerScenes.Finale
					scene:SetAttribute("TimeLength", nil) scene:SetAttribute("TimeLenght", 5) Sequencer.loadScene("Finale")`),
			`has no TimeLength, but "TimeLenght" of 5`,
		);
	});

	it("warns about typos in the scenes folder, the scene tag and the place's settings", () => {
		const place = openScenes(
			{ Act: {} },
			{
				services: [
					{
						className: "ServerStorage",
						children: [
							createFolder("Sequencer Scenes", createFolder("Lost")),
							{ ...createFolder("Encore"), tags: ["SequenceScene"] },
						],
					},
					{
						className: "ReplicatedStorage",
						children: [{ className: "BoolValue", name: "inline", properties: { Value: true } }],
					},
					{
						className: "Lighting",
						children: [{ className: "Sky", name: "Sky", attributes: { SceneFrameWorkIgnore: true } }],
					},
				],
			},
		);
		place.advance(0.1);
		expectError(
			() => place.server.get(`Sequencer.loadScene("Lost")`),
			`not looked for in "ServerStorage.Sequencer Scenes"`,
		);
		place.server.get(`Sequencer.loadScene("Act")`);
		expectWarnings(place, ["Sequencer Scenes"], [`tag "SequenceScene"`], [`"inline"`], [`"SceneFrameWorkIgnore"`]);
	});

	it("removes a whole-hour offset from captions only if they would otherwise never appear", () => {
		const createCueSource = (soundId: number, timestamp: string) =>
			`Schema:audio({ SoundId = ${soundId}, Captions = { CaptionString = "${timestamp},000 --> ${timestamp},900\\n${soundId}", OnChange = function(text) if text then log(text) end end } })`;
		const cueSources = [
			createCueSource(1, "01:00:01"),
			createCueSource(2, "10:00:02"),
			createCueSource(3, "01:00:01"),
			createCueSource(4, "02:30:00"),
		];
		const [place, client] = playScene(
			{ length: 7200, client: `Schema.OnRun = function() ${cueSources.join(" ")} end` },
			0,
			{},
			({ universe }) => {
				for (const soundId of [1, 2, 3, 4]) universe.setAsset(soundId, { length: soundId === 3 ? 4000 : 8 });
			},
		);
		place.advance(3);
		expectDeepEqual(client.takeLog(), ["1", "2"]);
		place.server.get("Sequencer.seek(3600)");
		place.advance(2);
		expectDeepEqual(client.takeLog(), ["3"]);
		expectWarnings(place, ["the first is at 9000 s, after the cue's end"]);
	});
};
