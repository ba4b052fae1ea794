import { createSeededRandom } from "../../../rehearsal/simulator/datatypes/random";
import { expectDeepEqual } from "../../support/assertions";
import { createSceneItem, SWITCH_SETS } from "../../support/scenes";
import { SceneManagerDriver } from "../../support/studio";

const BUTTONS = [
	"Load Client",
	"Load Server",
	"Save Lighting",
	"Load Lighting",
	"Save Terrain",
	"Load Terrain",
	"Open",
	"Duplicate",
];

export = () => {
	SWITCH_SETS.forEach((switches, index) => {
		it(`records each action as one step that undo and redo reverse exactly (${switches.signals})`, () => {
			const editor = new SceneManagerDriver(["One", "Two", createSceneItem("Bare", { environment: [] })], {
				switches,
				recordsTerrain: index === 0,
			});
			const { studio } = editor;
			const random = createSeededRandom(index + 1);
			const pickRandom = (options: string[]) => options[random.NextInteger(0, options.size() - 1)];
			const actions = [
				...BUTTONS.map((text) => () => studio.click(text, "One")),
				() => studio.click("Unload Server", "One"),
				() => studio.click("New Scene"),
				() => studio.enter("TimeLength", "5", "Two"),
				() => studio.click("Fix", "3 folders are missing"),
				() => studio.click("Unload All Scenes"),
			];
			for (let round = 0; round < 5; round++) {
				const [text, scene] = [
					pickRandom(["Open", "Load Lighting", "Load Terrain"]),
					pickRandom(["One", "One 2"]),
				];
				actions.push(() => {
					studio.click(text, scene);
					if (editor.hasLabel("Cancel")) studio.click(pickRandom(["Save First", "Load Anyway"]));
				});
			}
			actions.forEach((runAction, actionIndex) => {
				if (actionIndex === 0 || actionIndex > 12)
					editor.evaluate(
						`Lighting.FogEnd = ${actionIndex}; Instance.new("Sky", Lighting); fillCell(${actionIndex}, "Rock")`,
					);
				const contentBefore = editor.serializePlace();
				runAction();
				const contentAfter = editor.serializePlace();
				expect(studio.undoSteps().size()).to.equal(actionIndex + 1);
				studio.undo();
				expectDeepEqual(editor.serializePlace(), contentBefore);
				studio.redo();
				expectDeepEqual(editor.serializePlace(), contentAfter);
			});
			editor.expectNoErrorsOrWarnings();
		});
	});

	it("changes nothing and shows an error when Studio does not start a recording", () => {
		const editor = new SceneManagerDriver(["One"]);
		editor.evaluate(`_G.id = game:GetService("ChangeHistoryService"):TryBeginRecording("Other")`);
		const contentBefore = editor.serializePlace();
		for (const text of ["Load Server", "Save Lighting", "Save Terrain", "Open", "Duplicate"])
			editor.studio.click(text, "One");
		editor.expectShown("Nothing was changed", "would not record");
		expectDeepEqual(editor.serializePlace(), contentBefore);
		editor.evaluate(
			`game:GetService("ChangeHistoryService"):FinishRecording(_G.id, Enum.FinishRecordingOperation.Cancel)`,
		);
		editor.studio.click("Load Server", "One");
		expectDeepEqual(editor.studio.undoSteps(), ["Load Server of One"]);
	});

	it("shows an error when a scene is not Archivable and cannot be duplicated", () => {
		const editor = new SceneManagerDriver(["One"]);
		editor.evaluate(`scenes.One.Archivable = false`);
		editor.studio.click("Duplicate", "One");
		editor.expectShown("Archivable");
		expectDeepEqual(editor.studio.undoSteps(), []);
	});
};
