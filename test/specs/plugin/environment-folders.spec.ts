import { expectError, expectDeepEqual } from "../../support/assertions";
import { createFolder, createPart, createSceneItem, SWITCH_SETS } from "../../support/scenes";
import { SceneManagerDriver } from "../../support/studio";

const READ_LOADED_NAMES = `return { getChildNames(workspace:FindFirstChild("ScenesClient")), getChildNames(workspace:FindFirstChild("ScenesServer")) }`;
const getEnvironmentQuery = (scene: string) =>
	`local environment = (scenes:FindFirstChild("${scene}") or game.ServerStorage["${scene}"]).Environment return { getChildNames(environment.Client), getChildNames(environment.Server) }`;
const COUNT_LOADED_PARTS = `local count = 0 for _, item in workspace:GetDescendants() do if item.Name:find("Stage$") or item.Name:find("Veil$") then count += 1 end end return count`;

export = () => {
	for (const switches of SWITCH_SETS) {
		it(`loads and unloads a scene's folders, and preserves edits (${switches.signals})`, () => {
			const editor = new SceneManagerDriver(["One", "Two"], { switches });
			const { studio } = editor;
			studio.click("Load Server", "Two");
			expectDeepEqual(editor.evaluate(READ_LOADED_NAMES), ["", "Two"]);
			expect(editor.evaluate(`return getChildNames(scenes.Two.Environment)`)).to.equal("Client PlayerSpawns");
			expectError(() => studio.click("Load Server", "Two"), "no visible button");
			studio.click("Load Client", "Two");
			editor.evaluate(`workspace.ScenesServer.Two.TwoStage.Name = "Edited"`);
			studio.click("Unload Server", "Two");
			studio.click("Unload Client", "Two");
			expectDeepEqual(
				[editor.evaluate(READ_LOADED_NAMES), editor.evaluate(getEnvironmentQuery("Two"))],
				[
					["", ""],
					["TwoVeil", "Edited"],
				],
			);
			expectDeepEqual(
				editor.evaluate(
					`local folder = scenes.Two.Environment.Server return { folder:GetAttributes(), folder:GetTags(), scenes.Two.Environment:GetAttributes() }`,
				),
				[{}, {}, {}],
			);
			editor.expectNoErrorsOrWarnings();
		});

		it(`plays a place that was published with scenes loaded, without duplicates (streaming ${switches.streaming})`, () => {
			const editor = new SceneManagerDriver(["One", "Two", "Gone"], { switches });
			for (const scene of ["One", "Two", "Gone"])
				for (const side of ["Client", "Server"]) editor.studio.click(`Load ${side}`, scene);
			editor.evaluate(`scenes.One.Name = "First"; scenes.Gone.Parent = nil`);
			const [server, client] = editor.publish();
			server.get(`require(game.ReplicatedStorage.EventSequencer)`);
			expect(server.get(COUNT_LOADED_PARTS)).to.equal(0);
			for (const [scene, partNames] of [
				["First", "OneVeil OneStage"],
				["Two", "TwoVeil TwoStage"],
			]) {
				server.get(`playScene("${scene}")`);
				editor.universe.advance(2);
				expectDeepEqual(client.get(READ_LOADED_NAMES), [scene, scene]);
				expect(
					client.get(
						`return getChildNames(workspace.ScenesClient.${scene}) .. " " .. getChildNames(workspace.ScenesServer.${scene})`,
					),
				).to.equal(partNames);
				expectDeepEqual([server.get(COUNT_LOADED_PARTS), client.get(COUNT_LOADED_PARTS)], [1, 2]);
			}
			editor.expectNoErrorsOrWarnings();
		});
	}

	it("unloads each folder into its own scene after names were swapped and the place was reopened", () => {
		const editor = new SceneManagerDriver(["One", "Two"]);
		for (const scene of ["One", "Two"])
			for (const side of ["Client", "Server"]) editor.studio.click(`Load ${side}`, scene);
		editor.evaluate(
			`local one, two = scenes.One, scenes.Two; one.Name, two.Name = "Two", "One"; workspace.ScenesClient.One.Parent = workspace`,
		);
		editor.saveAndReopen();
		editor.studio.click("Unload All Scenes");
		expectDeepEqual(
			[editor.evaluate(getEnvironmentQuery("Two")), editor.evaluate(getEnvironmentQuery("One"))],
			[
				["OneVeil", "OneStage"],
				["TwoVeil", "TwoStage"],
			],
		);
		expect(editor.evaluate(COUNT_LOADED_PARTS)).to.equal(0);
	});

	it("gives an Explorer duplicate of a loaded scene its own folders, in Studio and at run time", () => {
		const editor = new SceneManagerDriver(["One"]);
		editor.studio.click("Load Server", "One");
		editor.evaluate(
			`_G.stage = workspace.ScenesServer.One.OneStage; local copy = scenes.One:Clone(); copy.Name = "Again"; copy.Parent = scenes`,
		);
		const [server] = editor.publish();
		expect(server.get(`playScene("Again") return getChildNames(workspace.ScenesServer.Again)`)).to.equal(
			"OneStage",
		);
		editor.studio.click("Unload Server", "Again");
		for (const scene of ["One", "Again"])
			expectDeepEqual(editor.evaluate(getEnvironmentQuery(scene)), ["OneVeil", "OneStage"]);
		expect(editor.evaluate(`return scenes.One.Environment.Server.OneStage == _G.stage`)).to.equal(true);
	});

	it("gives a duplicate a unique name if the original's has the maximum length", () => {
		const name = "é".rep(50);
		const editor = new SceneManagerDriver([name]);
		editor.studio.click("Duplicate", name);
		expect(editor.evaluate(`return scenes:GetChildren()[2].Name`)).to.equal(`${"é".rep(49)} 2`);
	});

	it("duplicates a loaded scene with its folders and references, and leaves the original loaded", () => {
		const editor = new SceneManagerDriver(["One"]);
		editor.evaluate(`Instance.new("ObjectValue", scenes.One).Value = scenes.One.Environment.Server.OneStage`);
		editor.studio.click("Load Server", "One");
		editor.studio.click("Duplicate", "One");
		expectDeepEqual(
			[editor.evaluate(getEnvironmentQuery("One 2")), editor.evaluate(READ_LOADED_NAMES)],
			[
				["OneVeil", "OneStage"],
				["", "One"],
			],
		);
		expect(editor.evaluate(`local copy = scenes["One 2"] return copy.Value.Value:IsDescendantOf(copy)`)).to.equal(
			true,
		);
		editor.studio.click("Unload Server", "One");
		expectDeepEqual(editor.evaluate(getEnvironmentQuery("One")), ["OneVeil", "OneStage"]);
	});

	it("keeps a deleted scene's loaded folders until the scene is restored or they are recovered", () => {
		const editor = new SceneManagerDriver(["One"]);
		editor.studio.click("Open", "One");
		editor.evaluate(`_G.scene = scenes.One; _G.scene.Parent = nil`);
		editor.studio.click("Unload All Scenes");
		editor.expectShown(`"One" is loaded, but belongs to no scene`);
		editor.evaluate(`_G.scene.Parent = scenes`);
		expectDeepEqual([editor.hasLabel("Unload Server"), editor.hasLabel("Recover")], [true, false]);
		editor.evaluate(`_G.scene:Destroy()`);
		editor.studio.click("Recover");
		expectDeepEqual(
			[editor.evaluate(getEnvironmentQuery("One")), editor.evaluate(READ_LOADED_NAMES)],
			[
				["OneVeil", "OneStage"],
				["", ""],
			],
		);
	});

	it("overwrites neither folder when a loaded scene gets a second one of the same side", () => {
		const editor = new SceneManagerDriver(["One"]);
		editor.studio.click("Load Server", "One");
		editor.evaluate(
			`local folder = Instance.new("Folder"); folder.Name = "Server"; Instance.new("Part", folder); folder.Parent = scenes.One.Environment`,
		);
		editor.studio.click("Recover");
		expectDeepEqual(
			[editor.evaluate(getEnvironmentQuery("One")), editor.evaluate(getEnvironmentQuery("One 2"))],
			[
				["OneVeil", "Part"],
				["", "OneStage"],
			],
		);
	});

	it("matches folders that another plugin loaded by name, and ignores other folders", () => {
		const workspaceItems = [
			createFolder("ScenesServer", createFolder("Old", createPart("Stage")), createFolder("Decor")),
			createFolder("ScenesClient", createFolder("Client", createPart("Veil"))),
		];
		const editor = new SceneManagerDriver([createSceneItem("Old", { environment: [] })], {
			services: [{ className: "Workspace", children: workspaceItems }],
		});
		editor.studio.click("Unload All Scenes");
		expectDeepEqual(
			[editor.evaluate(getEnvironmentQuery("Old")), editor.evaluate(READ_LOADED_NAMES)],
			[
				["Veil", "Stage"],
				["", "Decor"],
			],
		);
	});

	it("unloads the other scenes when one is opened", () => {
		const editor = new SceneManagerDriver(["One", "Two"]);
		editor.studio.click("Open", "One");
		editor.studio.click("Open", "Two");
		expectDeepEqual(
			[editor.evaluate(READ_LOADED_NAMES), editor.evaluate(getEnvironmentQuery("One"))],
			[
				["Two", "Two"],
				["OneVeil", "OneStage"],
			],
		);
	});

	it("leaves loaded folders in Workspace in Inline mode", () => {
		const editor = new SceneManagerDriver(["One"]);
		editor.studio.click("Load Server", "One");
		editor.evaluate(`game.ServerScriptService.Showrunner.ReplicatedStorage.Inline.Value = true`);
		editor.expectShown("Inline mode is on");
		expect(editor.publish()[0].get(`playScene("One") ${COUNT_LOADED_PARTS}`)).to.equal(1);
	});
};
