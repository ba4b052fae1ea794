import { expectError, expectNear, expectDeepEqual, expectContains } from "../../support/assertions";
import { createScriptSpec } from "../../support/place-builder";
import { createFolder, openScenes, createPart, playScene } from "../../support/scenes";

export = () => {
	describe("an invalid call throws its cause and fix, and does not affect the running scene:", () => {
		const CASES: Array<[source: string, ...words: string[]]> = [
			[
				`Sequencer.loadScene("Acts")`,
				'no scene "Acts"',
				"SequencerScenes",
				"Act, BlankScene, Broken",
				"[Showrunner.NotFound]",
			],
			[`Sequencer.loadScene(nil)`, "scene name: expected a string, got nil"],
			[
				`scenes.Spare:SetAttribute("TimeLength", nil) Sequencer.loadScene("Spare")`,
				"has no TimeLength",
				"number attribute",
				"[Showrunner.InvalidScene]",
			],
			[`scenes.Spare:SetAttribute("TimeLength", "long") Sequencer.loadScene("Spare")`, 'TimeLength of "long"'],
			[`scenes.Spare:SetAttribute("TimeLength", 0 / 0) Sequencer.loadScene("Spare")`, "TimeLength of NaN"],
			[
				`Sequencer.loadScene("Broken")`,
				'Server module of scene "Broken"',
				"return Schema",
				"[Showrunner.InvalidScene]",
			],
			[`Sequencer.loadScene("Mute")`, 'Server module of scene "Mute"', "return Schema"],
			[`Sequencer:loadScene("Spare")`, "colon", "Use a dot"],
			[`Sequencer.loadScene("Spare", -1)`, "got -1", "0 or more"],
			[`Sequencer.seek(0 / 0)`, "got NaN"],
			[`Sequencer.seek("soon")`, 'got "soon"'],
			[`Sequencer.setSceneWarningTime(math.huge)`, "expected a number of seconds"],
			[`Sequencer.setSeekingPermissions({ userIDs = { "me" } })`, "userIDs", "array of user ids"],
			[`Sequencer.onSceneLoadedForClient:Connect(print)`, "Connect it in a LocalScript"],
			[`Schema.audio({ SoundId = 1 })`, "Use a colon: Schema:audio"],
			[`Schema.inform(print)`, "Use a colon: Schema:inform"],
			[`Schema:audio({ SoundId = "my song" })`, '"my song"', "rbxassetid://123"],
			[
				`Schema:audio({ SoundId = 1, StartTime = 0/0 })`,
				"StartTime of Schema:audio: expected a number of seconds, got NaN",
			],
			[`Schema:schedule({ StartTimes = { 1, 0 / 0 } })`, "StartTimes", "NaN"],
			[`Schema:schedule({ StartTime = 1 })`, "StartTimes", "array of seconds"],
			[`Schema:schedule({ StartTimes = { 1 }, OnStart = 5 })`, "OnStart", "expected a function"],
			[
				`Schema:schedule({ SyncToAudio = { Audio = {}, StartAtAudioTimes = { 1 } } })`,
				"a cue that Schema:audio returned",
			],
			[`Schema:interval({ Frequency = -1 })`, "Frequency", "[Showrunner.InvalidScene]"],
			[`Schema:animate({ AnimationId = 1 })`, "Rig", "Humanoid"],
			[`tween({ Name = "x" })`, "cannot tween Name", "Schema:schedule"],
			[`tween({ Transparancy = 1 })`, "Check the spelling"],
			[`tween({ Transparency = Vector3.one })`, "expected a number"],
			[`tween({ Position = Vector3.one * (0 / 0) })`, "cannot tween Position"],
			[`tween({ Mass = 1 })`, "cannot write it"],
			[`Schema:inform(5)`, "cannot clean up 5"],
			[`Schema:inform({}, "clean")`, "name of one of its methods"],
		];
		const PRELUDE = `local scenes, Schema = game.ReplicatedStorage.SequencerScenes, _G.schema
			local function tween(properties) Schema:tween({ StartTimes = { 0 }, Tween = { Object = Instance.new("Part"), Properties = properties } }) end`;

		for (const expectedFragments of CASES as string[][]) {
			const source = expectedFragments.shift()!;
			it(source, () => {
				const place = openScenes({
					Act: {
						server: `_G.schema = Schema; Schema.OnRun = function() log("run") end Schema.OnEndScene = function() log("end") end`,
					},
					Spare: {},
					Broken: { extraChildren: [createScriptSpec("ModuleScript", "Server", "return {}")] },
					Mute: { extraChildren: [createScriptSpec("ModuleScript", "Server", "")] },
				});
				place.server.get(`Sequencer.loadScene("Act", 0)`);
				place.advance(0.5);
				expectError(() => place.server.get(`${PRELUDE} ${source}`), ...expectedFragments);
				place.advance(0.5);
				expectDeepEqual(
					[place.server.log, place.server.get("return Sequencer.getStatus().scene")],
					[["run"], "Act"],
				);
				expectNear(place.server.get("return Sequencer.getStatus().time"), 1);
			});
		}
	});

	it("throws if a client calls a server function", () => {
		const [, client] = playScene({});
		for (const call of [
			`loadScene("Act")`,
			"seek(1)",
			"pause()",
			"resume()",
			"setSceneWarningTime(1)",
			"setSeekingPermissions({})",
		]) {
			expectError(() => client.get(`Sequencer.${call}`), "only works on the server", "Script");
		}
	});

	it("throws instead of waiting forever if there is no scene or no environment", () => {
		const place = openScenes({ Bare: { environment: [] } });
		const readErrorSource = `return select(2, pcall(Sequencer.getCurrentSceneEnvironment))`;
		const earlyCall = place.server.start(readErrorSource);
		place.advance(4);
		expectContains(earlyCall.value, "no scene is loaded", "[Showrunner.NoScene]");
		expectError(() => place.server.get("Sequencer.seek(1)"), "Call loadScene first", "[Showrunner.NoScene]");
		place.server.get(`Sequencer.loadScene("Bare")`);
		expectContains(
			place.server.get(readErrorSource),
			'scene "Bare" has no Environment.Server',
			"[Showrunner.InvalidScene]",
		);
	});

	it("loads the environment and logs an error if the Client module returns no schema", () => {
		const [place, client] = playScene({
			extraChildren: [createScriptSpec("ModuleScript", "Client", "return 5")],
			environment: [createFolder("Client", createPart("Veil"))],
		});
		place.advance(1);
		expectContains(place.universe.errors[0], 'Client module of scene "Act"', "returned 5");
		expect(client.get("return workspace.ScenesClient.Act.Veil.Name")).to.equal("Veil");
	});

	it("reports a callback that throws or yields once, with its scene and cue, and continues", () => {
		const [place, client] = playScene({
			client: `Schema.OnSetup = function() error("no props") end
				Schema.OnRun = function()
					Schema:interval({ StartTime = 1, Frequency = 0, OnInterval = function() error("blown fuse") end })
					Schema:schedule({ StartTimes = { 2 }, OnStart = function() task.wait(1) log("woke") task.wait(5) log("never") end })
					Schema:schedule({ StartTimes = { 2 }, OnStart = function() log("next", now()) end })
				end`,
		});
		place.advance(4);
		const { errors, warnings } = place.universe;
		expectDeepEqual([errors.size(), warnings.size(), client.log], [2, 1, ["next 2.00", "woke"]]);
		expectContains(errors[0], 'Scene "Act" (Client): OnSetup failed', "SequencerScenes.Act.Client:1: no props");
		expectContains(errors[1], 'Scene "Act" (Client), interval at 1 s: OnInterval failed', "Client:3: blown fuse");
		expectContains(warnings[0], 'Scene "Act" (Client), schedule at 2 s: OnStart', "Client:4", "yielded");
		place.server.get("Sequencer.seek(0) Sequencer.pause()");
		place.advance(10);
		expect(client.log.includes("never")).to.equal(false);
	});

	it("delays OnRun until a yielding OnSetup returns, warns after 5 s, and still ends on time", () => {
		const [place] = playScene({
			length: 8,
			server: `Schema.OnSetup = function() task.wait(6) end Schema.OnRun = function() log("run", now()) coroutine.yield() end`,
		});
		place.advance(8.1);
		expectDeepEqual(
			[place.server.log, place.server.get("return Sequencer.getStatus().state")],
			[["run 6.02"], "Finished"],
		);
		expectContains(place.universe.warnings[0], "OnSetup has yielded for 5 s");
	});

	it("stops a cue that declares itself recursively", () => {
		const [place] = playScene({
			server: `local function again() Schema:schedule({ StartTimes = { 0 }, OnStart = again }) end Schema.OnRun = again`,
		});
		place.advance(0.1);
		expectContains(place.universe.errors[0], "a cue that declares itself");
	});
};
