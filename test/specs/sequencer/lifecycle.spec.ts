import { expectNear, expectDeepEqual, expectContains } from "../../support/assertions";
import { createScriptSpec } from "../../support/place-builder";
import { TestPlace } from "../../support/probe";
import { openScenes, playScene, SWITCH_SETS } from "../../support/scenes";

const LOGGING_HOOKS = `
	Schema.OnSetup = function(position) log("setup", position.ClassName, string.format("%.1f", position.Value)) end
	Schema.OnRun = function() log("run") Schema:inform(function() log("cleaned") end) end
	Schema.OnEndScene = function() log("end") end`;
const LOG_SERVER_EVENTS = `
	Sequencer.onOrchestrationFinished:Connect(function(name) log("finished", name) end)
	Sequencer.onSceneEndingWarningForServer:Connect(function(name) log("warning", name, math.round(Sequencer.getStatus().time)) end)`;
const LOG_CLIENT_EVENTS = `
	Sequencer.onSceneLoadedForClient:Connect(function(name) log("loaded", name) end)
	Sequencer.onSceneEndingWarningForClient:Connect(function(name) log("warning", name, math.round(Sequencer.getStatus().time)) end)`;
const READ_TIME = "return Sequencer.getStatus().time";

export = () => {
	for (const switches of SWITCH_SETS) {
		describe(`with ${switches.signals} signals`, () => {
			it("starts after the grace period, fires the ending warning, ends, cleans up, and then fires the finished event", () => {
				const place = openScenes(
					{ Act: { length: 10, client: LOGGING_HOOKS, server: LOGGING_HOOKS } },
					{ switches },
				);
				const [server, client] = [place.server, place.join(0.2)];
				server.get(`${LOG_SERVER_EVENTS} Sequencer.loadScene("Act")`);
				client.start(LOG_CLIENT_EVENTS);
				place.advance(4.9);
				expectDeepEqual(
					[server.get("return Sequencer.isLoadingScene()"), server.log, client.log],
					[true, [], ["loaded Act"]],
				);
				place.advance(0.2);
				expect(server.get("return Sequencer.isLoadingScene()")).to.equal(false);
				place.advance(11);
				expectDeepEqual(server.log, [
					"setup NumberValue 0.0",
					"run",
					"warning Act 7",
					"end",
					"cleaned",
					"finished Act",
				]);
				expectDeepEqual(
					client.log.filter((line) => line !== "loaded Act"),
					["setup NumberValue 0.0", "run", "warning Act 7", "end", "cleaned"],
				);
				expect(client.log.size()).to.equal(6);
				place.expectNoErrorsOrWarnings();
			});

			it("reloads the same scene from onOrchestrationFinished", () => {
				const place = openScenes({ Act: { length: 2, client: LOGGING_HOOKS } }, { switches });
				const client = place.join(0);
				place.server.get(
					`Sequencer.onOrchestrationFinished:Connect(function(name) Sequencer.loadScene(name, 0) end) Sequencer.loadScene("Act", 0)`,
				);
				place.advance(7);
				expect(client.log.filter((line) => line === "run").size()).to.equal(4);
				expect(client.log.filter((line) => line === "end").size()).to.equal(3);
				expect(
					client.get("return #workspace.ScenesClient:GetChildren() + #workspace.ScenesServer:GetChildren()"),
				).to.equal(2);
				place.expectNoErrorsOrWarnings();
			});
		});
	}

	it("exposes the same table as Showrunner.Sequencer and EventSequencer, and plays BlankScene", () => {
		const place = openScenes({});
		const client = place.join();
		expect(place.server.get("return Showrunner.Sequencer == Sequencer")).to.equal(true);
		place.server.get(
			`game.ServerScriptService.Showrunner.BlankScene:Clone().Parent = game.ReplicatedStorage; Sequencer.loadScene("BlankScene")`,
		);
		place.advance(6);
		expect(client.get("return Sequencer.getStatus().state")).to.equal("Playing");
		place.expectNoErrorsOrWarnings();
	});

	it("opens no connection and creates no remote until it is used", () => {
		const place = openScenes({ Act: {} });
		const client = place.join();
		place.advance(2);
		expectDeepEqual([place.server.machine.census().connections, client.machine.census().frameConnections], [0, 0]);
		expect(place.server.get(`return game:FindFirstChildWhichIsA("RemoteFunction", true)`)).to.equal(undefined);
	});

	it("measures the start time from the loadScene call, on every load", () => {
		const place = openScenes({ One: { length: 60 }, Two: { length: 60 } });
		const client = place.join(0.3);
		for (const name of ["One", "Two"]) {
			place.server.get(`Sequencer.loadScene("${name}", 20)`);
			place.advance(5);
			expectNear(place.server.get(READ_TIME), 25);
			expectNear(client.get(READ_TIME), 25);
		}
	});

	it("reads TimeLength when the scene starts", () => {
		const place = openScenes({ Act: { length: 60 } });
		place.server.get(
			`${LOG_SERVER_EVENTS} Sequencer.setSceneWarningTime(1) Sequencer.loadScene("Act") game.ReplicatedStorage.SequencerScenes.Act:SetAttribute("TimeLength", 4)`,
		);
		place.advance(9.1);
		expectDeepEqual(place.server.log, ["warning Act 3", "finished Act"]);
	});

	it("ends a running scene without firing onOrchestrationFinished when another scene loads", () => {
		const tickingSource = `${LOGGING_HOOKS} local run = Schema.OnRun; Schema.OnRun = function() run() Schema:interval({ Frequency = 2, OnInterval = function() log("tick") end }) end`;
		const place = openScenes({ One: { server: tickingSource }, Two: {} });
		place.server.get(`${LOG_SERVER_EVENTS} Sequencer.loadScene("One", 0)`);
		place.advance(1);
		place.server.get(`Sequencer.loadScene("Two")`);
		place.advance(10);
		expectDeepEqual(place.server.log, ["setup NumberValue 0.0", "run", "tick", "end", "cleaned"]);
	});

	it("reruns OnRun on a seek, and also OnSetup if the scene had finished", () => {
		const [place, client] = playScene({ length: 5, client: LOGGING_HOOKS });
		place.advance(1);
		client.takeLog();
		place.server.get("Sequencer.seek(3)");
		place.advance(3);
		expectDeepEqual(client.takeLog(), ["cleaned", "run", "end", "cleaned"]);
		place.server.get("Sequencer.seek(1)");
		place.advance(0.1);
		expectDeepEqual(client.takeLog(), ["setup NumberValue 1.0", "run"]);
	});

	it("keeps the server and clients at the same time while paused, without rerunning OnRun", () => {
		const place = openScenes({ Act: { client: LOGGING_HOOKS } });
		const client = place.join(0.3);
		place.server.get(`Sequencer.loadScene("Act", 0)`);
		place.advance(4);
		place.server.get("Sequencer.pause()");
		place.advance(10);
		expectNear(client.get(READ_TIME), 4);
		place.server.get("Sequencer.resume()");
		place.advance(1);
		expectNear(client.get(READ_TIME), 5);
		expect(client.log.filter((line) => line === "run").size()).to.equal(1);
	});

	it("keeps playing when the script that loaded the scene is destroyed", () => {
		const loader = createScriptSpec(
			"Script",
			"Loader",
			`require(game.ReplicatedStorage:WaitForChild("EventSequencer")).loadScene("Act") script:Destroy()`,
		);
		const place = openScenes(
			{ Act: { length: 1, server: LOGGING_HOOKS } },
			{ services: [{ className: "Workspace", children: [loader] }] },
		);
		place.advance(7);
		expectDeepEqual(place.server.log, ["setup NumberValue 0.0", "run", "end", "cleaned"]);
	});

	it("returns a scene's own environment to its module's top level", () => {
		const topLevelSource = `local set = Sequencer.getCurrentSceneEnvironment(); Schema.OnRun = function() log(set:GetFullName()) end`;
		const place = openScenes({ One: {}, Two: { client: topLevelSource, server: topLevelSource } });
		const client = place.join();
		for (const name of ["One", "Two"]) {
			place.server.get(`Sequencer.loadScene("${name}", 0)`);
			place.advance(1);
		}
		expectDeepEqual(
			[place.server.log, client.log],
			[["Workspace.ScenesServer.Two"], ["Workspace.ScenesClient.Two"]],
		);
		place.expectNoErrorsOrWarnings();
	});

	it("fails to install if the place has another copy, and reports the cause", () => {
		const place = new TestPlace({ models: ["build/Showrunner.rbxm", "build/Showrunner.rbxm"] });
		expectContains(place.universe.errors[0], "exists already", "Keep one");
	});
};
