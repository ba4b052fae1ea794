import { expectError, expectNear, expectDeepEqual, expectContains } from "../../support/assertions";
import { createScriptSpec } from "../../support/place-builder";
import { Probe } from "../../support/probe";
import { createFolder, openScenes, createPart, playScene, SWITCH_SETS } from "../../support/scenes";

export = () => {
	it("reruns OnEndScene and OnSetup on a client with a slow clock after a seek in a finished scene", () => {
		const place = openScenes({
			Act: {
				length: 2,
				client: `Schema.OnSetup = function() log("setup") end Schema.OnEndScene = function() log("end") end`,
			},
		});
		const client = new Probe(place.server.machine.join(7, { latency: 0, clockError: -0.1 }));
		place.advance(1);
		place.server.get(
			`Sequencer.onOrchestrationFinished:Once(function() Sequencer.seek(0) end) Sequencer.loadScene("Act", 0)`,
		);
		place.advance(3);
		expectDeepEqual(client.log, ["setup", "end", "setup"]);
	});

	it("shows the environment's final state to a player who joins after the end, even if OnSetup yields", () => {
		const [place] = playScene({
			length: 2,
			environment: [createFolder("Client", createPart("Veil"))],
			client: `Schema.OnSetup = function() task.wait(0.5) end
				Schema.OnRun = function()
					Schema:tween({ StartTimes = { 0 }, Tween = { Object = Sequencer.getCurrentSceneEnvironment().Veil, Properties = { Transparency = 1 } } })
				end`,
		});
		place.advance(3);
		const lateJoiner = place.join();
		place.advance(2);
		expectDeepEqual(
			lateJoiner.get("return { workspace.ScenesClient.Act.Veil.Transparency, Sequencer.getStatus().state }"),
			[1, "Finished"],
		);
	});

	for (const switches of SWITCH_SETS) {
		it(`fires the loaded event once for a late joiner's StarterGui script (${switches.signals})`, () => {
			const listener = createScriptSpec(
				"LocalScript",
				"Curtain",
				`require(game.ReplicatedStorage:WaitForChild("EventSequencer")).onSceneLoadedForClient:Connect(function(name) _G.heard = (_G.heard or "") .. name end)`,
			);
			const [place] = playScene({}, 0, {
				switches,
				services: [{ className: "StarterGui", children: [listener] }],
			});
			const lateJoiner = place.join(0.2);
			place.advance(3);
			expect(lateJoiner.get("return _G.heard")).to.equal("Act");
		});
	}

	it("restarts the cues for a late pause only if the client has run an event past the pause time", () => {
		const countRunsAfterPause = (audioFields: string) => {
			const client = `Schema.OnRun = function() log("run") Schema:audio({ SoundId = 7, ${audioFields} }) end`;
			const [place] = playScene({ client }, 0, {}, ({ universe }) => universe.setAsset(7, { length: 2.1 }));
			const slowClient = place.join(0.3);
			place.advance(2);
			place.server.get("Sequencer.pause()");
			place.advance(1);
			return [slowClient.log.size(), slowClient.get(`return workspace:FindFirstChild("SceneAudio") ~= nil`)];
		};
		expectDeepEqual(countRunsAfterPause("StartTime = 22.1"), [1, false]);
		expectDeepEqual(countRunsAfterPause("StartTime = 0"), [2, true]);
	});

	it("does not add cues or cleanups from a module's top level to the scene that is playing", () => {
		const place = openScenes({
			Act: {},
			Eager: { server: `Schema:schedule({ StartTimes = { 0 }, OnStart = function() log("stray") end })` },
			Tidy: { length: 1, server: `Schema:inform(function() log("cleaned", Sequencer.getStatus().scene) end)` },
		});
		place.server.get(`Sequencer.loadScene("Act", 0)`);
		place.advance(1);
		expectError(() => place.server.get(`Sequencer.loadScene("Eager", 0)`), "did not return a schema");
		expectContains(place.universe.errors[0], "inside Schema.OnRun");
		place.advance(1);
		place.server.get(`Sequencer.loadScene("Tidy", 0)`);
		place.advance(2);
		expectDeepEqual(place.server.log, ["cleaned Tidy"]);
	});

	it("applies a pause, a seek and a load that a cue's callback requests", () => {
		const createScheduleCue = (time: number, call: string) =>
			`Schema:schedule({ StartTimes = { ${time} }, Skippable = true, OnStart = function() ${call} end })`;
		const cues =
			createScheduleCue(1, "Sequencer.pause()") +
			createScheduleCue(2, "Sequencer.seek(10)") +
			createScheduleCue(11, `Sequencer.loadScene("Next", 0)`);
		const place = openScenes({ Act: { server: `Schema.OnRun = function() ${cues} end` }, Next: {} });
		const client = place.join(0.2);
		place.server.get(`Sequencer.loadScene("Act", 0) task.delay(3, Sequencer.resume)`);
		place.advance(7);
		expect(client.get("return Sequencer.getStatus().scene")).to.equal("Next");
		expectNear(client.get("return Sequencer.getStatus().time"), 2, 0.06);
		place.expectNoErrorsOrWarnings();
	});
};
