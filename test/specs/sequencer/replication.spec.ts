import { roblox } from "../../../rehearsal/simulator/host/lune";
import { expectDeepEqual, expectContains } from "../../support/assertions";
import { InstanceSpec, createScriptSpec } from "../../support/place-builder";
import { createFolder, openScenes, createPart, playScene, SceneSetup } from "../../support/scenes";

const createParts = (count: number): InstanceSpec[] =>
	table.create(count, 0).map(() => createPart("Brick", { className: "PointLight" }));
const COUNTING_SCENE: SceneSetup = {
	environment: [createFolder("Client", ...createParts(20)), createFolder("Server", ...createParts(20))],
	client: `Schema.OnRun = function()
		log(#Sequencer.getCurrentSceneEnvironment():GetDescendants(), #Sequencer.getCurrentServerEnvironmentFromClient():GetDescendants())
	end`,
};

function createLoggingScript(runContext: string, name: string): InstanceSpec {
	return createScriptSpec(
		"Script",
		name,
		`while not _G.log do task.wait() end _G.log("${name}", script:IsDescendantOf(workspace))`,
		{
			RunContext: roblox.Enum.RunContext[runContext],
		},
	);
}

export = () => {
	describe("a scene that replicates incrementally", () => {
		it("starts only after it has fully replicated", () => {
			const [place, client] = playScene({ ...COUNTING_SCENE, parentService: "ServerStorage" }, 0, {
				switches: { replication: "pieces" },
			});
			place.advance(2);
			expectDeepEqual(client.log, ["40 40"]);
			place.expectNoErrorsOrWarnings();
		});

		it("does not wait for instances that the server has removed or never replicates", () => {
			const [place] = playScene({ ...COUNTING_SCENE, extraChildren: [{ className: "Camera" }] });
			place.server.get(`workspace.ScenesServer.Act.Brick:Destroy()
				game.ReplicatedStorage.SequencerScenes.Act.Environment.Client.Brick:Destroy()`);
			const lateJoiner = place.join();
			place.advance(1);
			expectDeepEqual(lateJoiner.log, ["38 38"]);
		});

		it("plays with a warning if a local script has removed instances, and without a delay the next time", () => {
			const place = openScenes({ Act: COUNTING_SCENE });
			const client = place.join();
			place.advance(1);
			client.get(`game.ReplicatedStorage.SequencerScenes.Act.Environment.Client.Brick:Destroy()`);
			for (const seconds of [4.5, 0.5]) {
				place.server.get(`Sequencer.loadScene("Act", 0)`);
				place.advance(seconds);
				expectDeepEqual(client.takeLog(), ["38 40"]);
			}
			expectContains(place.universe.warnings.join(), 'Scene "Act" has fewer instances on this client');
		});

		it("stops waiting for a scene that never replicates, and retries at the next seek", () => {
			const place = openScenes({ Act: { length: 1000, client: `Schema.OnRun = function() log("run") end` } });
			const client = place.join();
			place.advance(1);
			client.get(`_G.scene = game.ReplicatedStorage.SequencerScenes.Act _G.scene.Parent = nil`);
			place.server.get(`Sequencer.loadScene("Act", 0)`);
			place.advance(320);
			const { warnings } = place.universe;
			expectDeepEqual([warnings.size(), client.log], [2, []]);
			expectContains(warnings[0], "has not replicated to this client after 15 s");
			expectContains(warnings[1], "stopped waiting for a scene");
			client.get(`_G.scene.Parent = game.ReplicatedStorage.SequencerScenes`);
			place.server.get("Sequencer.seek(0)");
			place.advance(1);
			expectDeepEqual(client.log, ["run"]);
		});

		it("plays for a late joiner even if the server has destroyed its environment", () => {
			const [place] = playScene({ client: `Schema.OnRun = function() log("run") end` });
			place.server.get(`workspace.ScenesServer.Act:Destroy()`);
			const lateJoiner = place.join();
			place.advance(1);
			expectDeepEqual(lateJoiner.log, ["run"]);
		});
	});

	it("shows a start screen only after it has fully replicated", () => {
		const place = openScenes({}, { switches: { replication: "pieces" } });
		const client = place.join();
		place.advance(2);
		place.server.get(`Showrunner.Entry.start({ title = "Tonight" })`);
		place.advance(2);
		expectDeepEqual(client.machine.read().sort(), ["Play", "Tonight"]);
	});

	describe("scripts in an environment", () => {
		const environment = [
			createFolder("Client", createLoggingScript("Client", "Glow")),
			createFolder(
				"Server",
				createLoggingScript("Server", "Pyro"),
				createLoggingScript("Legacy", "Usher"),
				createLoggingScript("Client", "Wave"),
			),
		];

		it("run once, when their scene loads, with any RunContext", () => {
			const place = openScenes({
				One: { length: 3 },
				Two: { length: 3, environment, parentService: "ServerStorage" },
				Three: {},
			});
			const client = place.join();
			place.server.get(
				`Showrunner.Show.schedule({ scenes = { "One", "Two", "Three" }, startsAt = workspace:GetServerTimeNow() + 1 })`,
			);
			place.advance(3.9);
			expectDeepEqual([place.server.log, client.log], [[], []]);
			place.advance(5);
			expectDeepEqual(
				[place.server.log.sort(), client.log.sort()],
				[
					["Pyro true", "Usher true"],
					["Glow true", "Wave true"],
				],
			);
			place.expectNoErrorsOrWarnings();
		});

		it("are disabled in a scene in ReplicatedStorage, with a warning for those that Roblox may start first", () => {
			const place = openScenes({ Act: { environment } });
			const client = place.join();
			place.advance(1);
			expectDeepEqual(client.log, []);
			expect(place.universe.warnings.size()).to.equal(1);
			expectContains(place.universe.warnings[0], "Pyro has RunContext Server", "ServerStorage");
		});
	});

	it("restores the place's lighting on every machine after an unload that follows several scenes", () => {
		const createLightingTween = (property: string) =>
			`Schema:tween({ StartTimes = { 0 }, Tween = { Object = game.Lighting, Info = TweenInfo.new(0.5), Properties = { ${property} = 9 } } })`;
		const lightingEnvironment = [
			{
				className: "Configuration",
				name: "Lighting",
				attributes: { Brightness: 7 },
				children: [{ className: "BloomEffect" }],
			},
		];
		const place = openScenes(
			{
				One: {
					environment: lightingEnvironment,
					server: `Schema.OnRun = function() ${createLightingTween("FogEnd")} end`,
					client: `Schema.OnRun = function() game.Lighting.FogStart = 5 Instance.new("BlurEffect", game.Lighting) end`,
				},
				Two: { environment: lightingEnvironment },
			},
			{
				services: [
					{
						className: "Lighting",
						properties: { FogEnd: 900 },
						children: [{ className: "Sky" }, { className: "Atmosphere" }],
					},
				],
			},
		);
		const client = place.join();
		for (const command of [
			`Sequencer.loadScene("One", 0)`,
			`Sequencer.loadScene("Two", 0) game.Lighting.Sky.Parent = game.ServerStorage Instance.new("SunRaysEffect", game.Lighting)`,
			`Sequencer.unloadScene() game.Lighting.Brightness = 4`,
		]) {
			place.server.get(command);
			place.advance(1.5);
		}
		const readLightingSource = `local lighting, names = game.Lighting, {}
			for _, child in lighting:GetChildren() do table.insert(names, child.Name) end table.sort(names)
			return { lighting.Brightness, lighting.FogStart, lighting.FogEnd, table.concat(names, " ") }`;
		for (const side of [place.server, client])
			expectDeepEqual(side.get(readLightingSource), [4, 0, 900, "Atmosphere SunRays"]);
	});
};
