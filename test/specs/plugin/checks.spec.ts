import { expectError, expectDeepEqual, expectContains } from "../../support/assertions";
import { createFolder, createSceneItem } from "../../support/scenes";
import { SceneManagerDriver, createSceneWithParts } from "../../support/studio";

export = () => {
	// Each case is the Luau that breaks the scene, the expected problem title, and a condition that holds after the
	// fix.
	for (const [breakingSource, title, fixedCondition] of [
		[`scene:SetAttribute("TimeLength", nil)`, "No valid TimeLength", `scene:GetAttribute("TimeLength") == 60`],
		[`scene:SetAttribute("TimeLength", "45")`, "No valid TimeLength", `scene:GetAttribute("TimeLength") == 45`],
		[`scene.Environment.Client.Name = "Other"`, "No Client folder", `scene.Environment.Client:IsA("Folder")`],
		[
			`scene.Environment:Destroy()`,
			"3 folders are missing",
			`getChildNames(scene.Environment) == "Client PlayerSpawns Server"`,
		],
		[`scene.Environment.PlayerSpawns.Pad:Destroy()`, "No spawn", `scene.Environment.PlayerSpawns.Spawn.Anchored`],
		[
			`scene.Environment.PlayerSpawns.Pad.Anchored = false`,
			"Spawn is not anchored",
			`scene.Environment.PlayerSpawns.Pad.Anchored`,
		],
		[`scene:Clone().Parent = scenes`, "Name taken: never plays", `scene.Name == "Act" and scenes["Act 2"] ~= nil`],
		[
			`scene:AddTag("SequencerScene"); scene.Parent = workspace`,
			"Outside storage",
			`scene.Parent == game.ServerStorage`,
		],
	]) {
		it(`finds and fixes: ${breakingSource}`, () => {
			const editor = new SceneManagerDriver(["Act"]);
			expect(editor.hasLabel(title)).to.equal(false);
			editor.evaluate(`local scene = scenes.Act; _G.scene = scene; ${breakingSource}`);
			editor.studio.click("Fix", title);
			expectDeepEqual(
				[editor.evaluate(`local scene = _G.scene return ${fixedCondition}`), editor.hasLabel(title)],
				[true, false],
			);
			editor.expectNoErrorsOrWarnings();
		});
	}

	it("reports no problem after lighting and terrain are saved, including while the scene is loaded", () => {
		const editor = new SceneManagerDriver(["Act"]);
		editor.expectShown("Lighting never saved", "Terrain never saved");
		for (const text of ["Save Lighting", "Save Terrain", "Open"]) editor.studio.click(text, "Act");
		expectDeepEqual(
			editor.studio.texts().filter((text) => text === "Fix" || text.find("never")[0] !== undefined),
			[],
		);
	});

	it("reports a scene that the runtime would not find, and tags it", () => {
		const editor = new SceneManagerDriver([], {
			services: [
				{ className: "ServerStorage", children: [createFolder("Drafts", createSceneWithParts("Lost"))] },
			],
		});
		editor.expectShown(`"Lost" looks like a scene`);
		expectError(() => editor.publish()[0].get(`playScene("Lost")`), "There is no scene");
		editor.studio.click("Add Tag");
		expectDeepEqual([editor.hasLabel("Lost"), editor.hasLabel("Add Tag")], [true, false]);
	});

	it("matches the runtime's checks, where errors throw and warnings are logged once", () => {
		const editor = new SceneManagerDriver([
			"Twin",
			"Twin",
			createSceneItem("Odd", { extraChildren: [createFolder("Client")] }),
		]);
		editor.expectShown("Client is not a ModuleScript", "Another scene has this name");
		const [server] = editor.publish();
		expectError(() => server.get(`playScene("Odd")`), "has a Folder named Client");
		server.get(`playScene("Twin"); playScene("Twin")`);
		expect(editor.universe.warnings.size()).to.equal(1);
		expectContains(editor.universe.warnings[0], `Scene "Twin" exists 2 times`);
	});
};
