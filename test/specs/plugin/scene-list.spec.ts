import { findButton } from "../../../rehearsal/preview";
import { expectDeepEqual } from "../../support/assertions";
import { createScriptSpec } from "../../support/place-builder";
import { SWITCH_SETS } from "../../support/scenes";
import { SceneManagerDriver, PLUGIN_PATH } from "../../support/studio";

export = () => {
	for (const switches of SWITCH_SETS) {
		it(`updates after changes to tags, names, parents and attributes (${switches.signals})`, () => {
			const editor = new SceneManagerDriver(["One", createScriptSpec("ModuleScript", "Shared", "return 1")], {
				switches,
			});
			const getListedNames = () =>
				["One", "Two", "Three", "Shared", "BlankScene"].filter((name) => editor.hasLabel(name));
			for (const [editSource, expected] of [
				[
					`local two = scenes.One:Clone(); two.Name = "Two"; two:AddTag("SequencerScene"); two.Parent = game.ServerStorage`,
					["One", "Two"],
				],
				[`game.ServerStorage.Two.Name = "Three"`, ["One", "Three"]],
				[`game.ServerStorage.Three:RemoveTag("SequencerScene")`, ["One"]],
				[`scenes.Name = "Other"`, []],
				[`game.ReplicatedStorage.Other.Name = "SequencerScenes"`, ["One"]],
			] as const) {
				editor.evaluate(editSource);
				expectDeepEqual(getListedNames(), expected);
			}
			editor.evaluate(`scenes.One:SetAttribute("TimeLength", 12.5)`);
			expect(editor.hasLabel("12.5")).to.equal(true);
			editor.evaluate(`scenes.One:Destroy()`);
			editor.expectShown("No scenes yet", "Click New Scene");
			editor.expectNoErrorsOrWarnings();
		});

		it(`leaks no connections, threads or instances when it is closed or unloaded (${switches.signals})`, () => {
			const editor = new SceneManagerDriver(["One"], { switches });
			const { studio } = editor;
			studio.unloadPlugins();
			const { connections, threads, instances } = studio.census();
			expectDeepEqual([connections, threads], [0, 0]);

			studio.loadPlugin(PLUGIN_PATH);
			studio.clickToolbar("Scene Manager");
			expectDeepEqual([studio.texts(), studio.census().frameConnections], [[], 0]);
			editor.evaluate(`scenes.One.Name = "Renamed"`);
			studio.clickToolbar("Scene Manager");
			studio.click("Unload All Scenes");
			studio.hover("Open", "Renamed");
			studio.unloadPlugins();
			expectDeepEqual(
				[studio.census().connections, studio.census().threads, studio.census().instances],
				[0, 0, instances],
			);
			editor.expectNoErrorsOrWarnings();
		});
	}

	it("searches by literal words, ignoring case", () => {
		const editor = new SceneManagerDriver(["Grand Finale", "Opening (100%)"]);
		const searchScenes = (text: string) => {
			editor.studio.enter("Search scenes", text);
			return ["Grand Finale", "Opening (100%)", "No scene matches"].filter((name) => editor.hasLabel(name));
		};
		expectDeepEqual(
			[searchScenes("fin GRA"), searchScenes("(100%"), searchScenes(".*")],
			[["Grand Finale"], ["Opening (100%)"], ["No scene matches"]],
		);
	});

	it("selects a scene when its name is clicked", () => {
		const editor = new SceneManagerDriver(["One", "Two"]);
		editor.studio.click("Two");
		expect(editor.evaluate(`return game:GetService("Selection"):Get()[1] == scenes.Two`)).to.equal(true);
		expectDeepEqual(editor.studio.undoSteps(), []);
	});

	it("creates a new scene that the runtime can play", () => {
		const editor = new SceneManagerDriver([]);
		editor.evaluate(`scenes:Destroy()`);
		editor.studio.enter("Search scenes", "zzz");
		for (const _ of [1, 2]) editor.studio.click("New Scene");
		expect(editor.hasLabel("Untitled 2")).to.equal(true);
		const [server] = editor.publish();
		server.get(`playScene("Untitled 2")`);
		editor.universe.advance(1);
		expect(server.get(`return getChildNames(workspace.ScenesServer)`)).to.equal("Untitled 2");
		editor.expectNoErrorsOrWarnings();
	});

	it("sets TimeLength from seconds or minutes, and rejects invalid input", () => {
		const editor = new SceneManagerDriver(["One"]);
		const enterLength = (text: string) => {
			editor.studio.enter("TimeLength", text, "One");
			return editor.evaluate(`return scenes.One:GetAttribute("TimeLength")`);
		};
		expectDeepEqual(
			["7.5", "1:00:01", " 1:30 "].map((text) => enterLength(text) as number),
			[7.5, 3601, 90],
		);
		for (const text of ["", "0", "-3", "nan", "inf", "1e999", "0x10", "1..2", "1:", "1:1:1:1", "soon"])
			expect(enterLength(text)).to.equal(90);
		editor.expectShown("Length: expected a duration");
		expect(editor.hasLabel("90")).to.equal(true);
	});

	it("renders as many instances for 200 scenes as for 20, and scrolls to the last scene and to a new one", () => {
		const openWithScenes = (sceneCount: number) =>
			new SceneManagerDriver(table.create(sceneCount, 0).map((_, index) => `Act ${index + 1}`));
		const countGuiInstances = ({ studio }: SceneManagerDriver) => studio.widgets[0].GetDescendants().size();
		const editor = openWithScenes(200);
		expect(countGuiInstances(editor)).to.equal(countGuiInstances(openWithScenes(20)));
		expectDeepEqual([editor.hasLabel("Act 2"), editor.hasLabel("Act 10")], [true, false]);
		editor.studio.click("New Scene");
		expect(editor.hasLabel("Act 200")).to.equal(true);
		editor.studio.click("Load Server", "Act 200");
		expect(editor.evaluate(`return getChildNames(workspace.ScenesServer)`)).to.equal("Act 200");
		editor.studio.enter("Search scenes", "act 17");
		expect(editor.hasLabel("Act 17")).to.equal(true);
		editor.expectNoErrorsOrWarnings();
	});

	it("offers no editing during a playtest", () => {
		const editor = new SceneManagerDriver(["One"], { playtest: true });
		editor.expectShown("A playtest is running");
		expect(editor.studio.widgets[0].FindFirstChildWhichIsA("GuiButton", true)).to.equal(undefined);
	});

	it("shows a tooltip after a hover delay, and hides a toast after a timeout", () => {
		const editor = new SceneManagerDriver(["One"]);
		const isShown = (substring: string) =>
			editor.studio.texts().some((text) => text.find(substring, 1, true)[0] !== undefined);
		editor.studio.hover("Save Lighting", "One");
		expect(isShown("Technology")).to.equal(false);
		editor.universe.advance(1);
		expect(isShown("Technology")).to.equal(true);
		editor.studio.click("Save Lighting", "One");
		expectDeepEqual([isShown("Technology"), isShown("Saved the lighting")], [false, true]);
		editor.universe.advance(4);
		expect(isShown("Saved the lighting")).to.equal(false);
	});

	it("updates its colors when Studio's theme changes", () => {
		const { studio } = new SceneManagerDriver(["One"]);
		const getButtonBrightness = () => findButton(studio.widgets[0], "Duplicate")!.BackgroundColor3.R;
		expect(getButtonBrightness() < 0.4).to.equal(true);
		studio.setTheme("Light");
		expect(getButtonBrightness() > 0.8).to.equal(true);
	});
};
