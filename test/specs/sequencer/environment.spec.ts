import { expectError, expectNear, expectDeepEqual, expectContains } from "../../support/assertions";
import { InstanceSpec, createScriptSpec } from "../../support/place-builder";
import { TestPlace } from "../../support/probe";
import { createFolder, openScenes, createPart, SWITCH_SETS } from "../../support/scenes";

const DEFINE_LIST_CHILDREN = `local function listChildren(parent) local names = {} for _, child in parent:GetChildren() do table.insert(names, child.Name) end table.sort(names) return table.concat(names, " ") end`;

export = () => {
	const createLightingItem = (attributes: Record<string, unknown>, ...children: InstanceSpec[]): InstanceSpec => ({
		className: "Configuration",
		name: "Lighting",
		attributes,
		children,
	});
	const loadScene = (place: TestPlace, name: string) => {
		place.server.get(`Sequencer.loadScene("${name}", 0)`);
		place.advance(1.5);
	};

	for (const switches of SWITCH_SETS) {
		it(`replaces only the scenes' environments, and runs their scripts (streaming ${switches.streaming})`, () => {
			const logEnvironmentsSource = `Schema.OnSetup = function() log(Sequencer.getCurrentSceneEnvironment():GetFullName(), Sequencer.getCurrentServerEnvironmentFromClient():GetFullName()) end`;
			const place = openScenes(
				{
					One: {
						environment: [
							createFolder("Client", createPart("Veil")),
							createFolder(
								"Server",
								createPart("Stage"),
								createScriptSpec("Script", "Usher", `_G.log("usher")`),
							),
						],
					},
					Two: {
						client: logEnvironmentsSource,
						environment: [createFolder("Client"), createFolder("Server", createPart("Bar"))],
					},
				},
				{ switches, services: [{ className: "Workspace", children: [createPart("Keep")] }] },
			);
			const client = place.join();
			loadScene(place, "One");
			expect(client.get(`return workspace.ScenesClient.One.Veil ~= workspace.ScenesServer.One.Stage`)).to.equal(
				true,
			);
			loadScene(place, "Two");
			expectDeepEqual(
				client.get(
					`${DEFINE_LIST_CHILDREN} return { listChildren(workspace.ScenesClient), listChildren(workspace.ScenesServer), workspace.Keep.Name }`,
				),
				["Two", "Two", "Keep"],
			);
			expectDeepEqual(
				[place.server.log, client.log],
				[["usher"], ["Workspace.ScenesClient.Two Workspace.ScenesServer.Two"]],
			);
			expect(place.server.get(`return workspace:FindFirstChild("ScenesClient")`)).to.equal(undefined);
			place.expectNoErrorsOrWarnings();
		});

		it(`freezes characters during a change, and places them on the spawn parts then and at each respawn (${switches.signals})`, () => {
			const place = openScenes(
				{ Act: { environment: [createFolder("PlayerSpawns", createPart("Pad"))] } },
				{ switches },
			);
			const declareRoot = `local root = workspace.Player101.HumanoidRootPart;`;
			place.join();
			place.advance(1);
			place.server.get(
				`game.ReplicatedStorage.SequencerScenes.Act.Environment.PlayerSpawns.Pad.Position = Vector3.new(500, 10, 0); Sequencer.loadScene("Act")`,
			);
			place.advance(0.5);
			expect(place.server.get(`${declareRoot} return root.Anchored`)).to.equal(true);
			for (const _ of ["the change", "a respawn"]) {
				place.advance(6);
				expect(place.server.get(`${declareRoot} return root.Anchored`)).to.equal(false);
				expectNear(place.server.get(`${declareRoot} return root.Position.X`), 500, 2);
				expectNear(place.server.get(`${declareRoot} return root.Position.Y`), 13.792);
				place.server.get(`workspace.Player101.Humanoid.Health = 0`);
			}
		});
	}

	describe("lighting", () => {
		const services: InstanceSpec[] = [
			{
				className: "Lighting",
				properties: { Brightness: 2, FogEnd: 900 },
				children: [
					{ className: "Sky" },
					{ className: "Atmosphere", attributes: { SceneFrameworkIgnore: true } },
				],
			},
		];
		const scenes = {
			Night: {
				environment: [
					createLightingItem(
						{ Brightness: 0, ClockTime: 1, TimeOfDay: "01:00:00", FogEnd: 50 },
						{ className: "BloomEffect" },
					),
				],
			},
			Dawn: { environment: [createLightingItem({ Brightness: 1 }, { className: "BlurEffect" })] },
			Odd: { environment: [createLightingItem({ Technology: "Future", Brightness: 5 })] },
		};
		const READ_LIGHTING = `${DEFINE_LIST_CHILDREN} return { game.Lighting.Brightness, game.Lighting.FogEnd, listChildren(game.Lighting) }`;

		it("applies on clients only, with the same result for a client that missed the previous scene", () => {
			const place = openScenes(scenes, { services });
			const existingClient = place.join();
			loadScene(place, "Night");
			expectDeepEqual(existingClient.get(READ_LIGHTING), [0, 50, "Atmosphere BloomEffect"]);
			expect(existingClient.get("return game.Lighting.ClockTime")).to.equal(1);
			const lateJoiner = place.join();
			loadScene(place, "Dawn");
			for (const client of [existingClient, lateJoiner])
				expectDeepEqual(client.get(READ_LIGHTING), [1, 900, "Atmosphere BlurEffect"]);
			expectDeepEqual(place.server.get(READ_LIGHTING), [2, 900, "Atmosphere Sky"]);
		});

		it("honors UseCurrentLighting only in Studio", () => {
			for (const [studio, brightness] of [
				[true, 2],
				[false, 0],
			] as const) {
				const place = openScenes(scenes, { services, studio });
				const client = place.join();
				place.server.get(`game.Lighting:SetAttribute("UseCurrentLighting", true)`);
				loadScene(place, "Night");
				expect(client.get("return game.Lighting.Brightness")).to.equal(brightness);
			}
		});

		it("warns about an attribute that scripts cannot set, and applies the others", () => {
			const place = openScenes(scenes, { services });
			const client = place.join();
			loadScene(place, "Odd");
			expect(client.get("return game.Lighting.Brightness")).to.equal(5);
			expectContains(place.universe.warnings[0], 'Scene "Odd"', "Technology");
		});
	});

	describe("terrain", () => {
		const PRELUDE = `local terrain, scenes = workspace.Terrain, game.ReplicatedStorage.SequencerScenes
			local function getCell(x) return Region3.new(Vector3.new(x * 4, 0, 0), Vector3.new(x * 4 + 4, 4, 4)) end
			local function readMaterials(...) local names = {} for _, x in { ... } do table.insert(names, terrain:ReadVoxels(getCell(x), 4)[1][1][1].Name) end return table.concat(names, " ") end`;

		function readMaterialsPerScene(configureSource: string) {
			const place = openScenes({ Isle: { environment: [createFolder("Terrain")] }, Next: {} });
			place.server.get(`${PRELUDE}
				terrain:FillRegion(getCell(0), 4, Enum.Material.Sand)
				local region = terrain:CopyRegion(Region3int16.new(Vector3int16.new(-1, -1, -1), Vector3int16.new(1, 1, 1)))
				local folder = scenes.Isle.Environment.Terrain
				region.Parent = folder
				terrain:Clear()
				for _, x in { 1, 50 } do terrain:FillRegion(getCell(x), 4, Enum.Material.Rock) end
				${configureSource}`);
			return ["Isle", "Next"].map((name) => {
				loadScene(place, name);
				return place.server.get<string>(`${PRELUDE} return readMaterials(0, 1, 21, 50)`);
			});
		}

		it("pastes a region at the origin, and restores the overwritten terrain at the next load", () =>
			expectDeepEqual(readMaterialsPerScene(""), ["Sand Air Air Rock", "Air Rock Air Rock"]));
		it("pastes a region at its CornerLocation", () =>
			expectDeepEqual(
				readMaterialsPerScene(`region:SetAttribute("CornerLocation", Vector3.new(20, -1, -1))`)[0],
				"Air Rock Sand Rock",
			));
		it("honors PasteEmptyCells", () =>
			expectDeepEqual(
				readMaterialsPerScene(`region:SetAttribute("PasteEmptyCells", false)`)[0],
				"Sand Rock Air Rock",
			));
		it("honors ClearTerrainOnStart", () =>
			expectDeepEqual(readMaterialsPerScene(`folder:SetAttribute("ClearTerrainOnStart", true)`), [
				"Sand Air Air Air",
				"Air Rock Air Rock",
			]));
		it("honors KeepTerrainOnEnd", () =>
			expectDeepEqual(
				readMaterialsPerScene(`folder:SetAttribute("KeepTerrainOnEnd", true)`)[1],
				"Sand Air Air Rock",
			));
	});

	it("changes no environment, lighting or character in Inline mode, and has no grace period", () => {
		const environment = [
			createFolder("Client", createPart("Veil")),
			createFolder("Server"),
			createFolder("PlayerSpawns", createPart("Pad")),
			createLightingItem({ Brightness: 0 }),
		];
		const place = openScenes({ Cutscene: { environment, client: `Schema.OnRun = function() log("run") end` } });
		const client = place.join(0);
		place.advance(1);
		place.server.get(`game.ReplicatedStorage.Inline.Value = true; Sequencer.loadScene("Cutscene")`);
		place.advance(0.1);
		expectDeepEqual(client.log, ["run"]);
		expectDeepEqual(
			client.get(
				`return { workspace:FindFirstChild("ScenesClient") == nil, game.Lighting.Brightness > 0, workspace.Player101.HumanoidRootPart.Anchored }`,
			),
			[true, true, false],
		);
		expectError(() => client.get("Sequencer.getCurrentSceneEnvironment()"), "Inline mode");
	});

	it("replicates a scene from ServerStorage only while it is loaded, with working remotes", () => {
		const place = openScenes({
			Open: {},
			Secret: {
				parentService: "ServerStorage",
				extraChildren: [createFolder("Events", { className: "RemoteEvent", name: "Cheer" })],
				server: `Schema.OnSetup = function() script.Parent.Events.Cheer.OnServerEvent:Connect(log) end`,
				client: `Schema.OnRun = function() script.Parent.Events.Cheer:FireServer("hooray") end`,
			},
		});
		const client = place.join();
		const isVisible = () => client.get(`return game:FindFirstChild("Secret", true) ~= nil`);
		loadScene(place, "Open");
		expect(isVisible()).to.equal(false);
		loadScene(place, "Secret");
		expectDeepEqual(place.server.log, ["Player101 hooray"]);
		loadScene(place, "Open");
		expectDeepEqual([isVisible(), place.server.get("return game.ServerStorage.Secret.Name")], [false, "Secret"]);
		place.expectNoErrorsOrWarnings();
	});
};
