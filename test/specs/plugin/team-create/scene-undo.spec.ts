import type { Studio } from "../../../../rehearsal/simulator/studio/studio";
import { expectDeepEqual, expectContains } from "../../../support/assertions";
import { Probe } from "../../../support/probe";
import { PLUGIN_PATH, SceneManagerDriver } from "../../../support/studio";

export = () => {
	let driver: SceneManagerDriver;
	let collaborator: Studio;
	let commandBar: Probe;
	const expectWarning = (text: string) => {
		expectContains(driver.universe.warnings.join(), text);
		driver.universe.warnings.clear();
	};

	beforeAll(() => {
		driver = new SceneManagerDriver(["Act"], { teamCreate: true, recordsTerrain: false });
		collaborator = driver.studio.invite({ plugins: [PLUGIN_PATH] });
		commandBar = new Probe(collaborator as never, "local act = game.ReplicatedStorage.SequencerScenes.Act");
	});
	afterEach(() => driver.expectNoErrorsOrWarnings());

	it("keeps a collaborator's later lighting through undo and redo of Save Lighting", () => {
		const saveLighting = (studio: Studio, clockTime: number) => {
			studio.run(`game.Lighting.ClockTime = ${clockTime} game.Lighting:ClearAllChildren()
				Instance.new("BlurEffect", game.Lighting).Name = "Blur${clockTime}"`);
			studio.click("Save Lighting", "Act");
		};
		const readSaved = () =>
			commandBar.get(`local folder = act.Environment.Lighting
				return { folder:GetAttribute("ClockTime"), #folder:GetChildren(), folder:GetChildren()[1].Name }`);
		saveLighting(driver.studio, 1);
		saveLighting(driver.studio, 2);
		driver.studio.undo();
		expectDeepEqual(readSaved(), [1, 1, "Blur1"]);
		driver.studio.redo();
		saveLighting(collaborator, 3);
		for (const _ of $range(1, 2)) driver.studio.undo();
		expectDeepEqual(readSaved(), [3, 1, "Blur3"]);
		for (const _ of $range(1, 2)) driver.studio.redo();
		expectDeepEqual(readSaved(), [3, 1, "Blur3"]);
		expectWarning("has been edited since");
	});

	it("keeps terrain that was edited since Load Terrain was undone", () => {
		driver.evaluate(`fillCell(0, "Sand")`);
		driver.studio.click("Save Terrain", "Act");
		driver.evaluate(`fillCell(0, "Air")`);
		driver.studio.click("Load Terrain", "Act");
		driver.evaluate(`fillCell(2, "Rock")`);
		driver.studio.undo();
		expectDeepEqual(driver.evaluate("return getMaterials(2)"), "Rock");
		expectWarning("terrain was not restored");
	});

	it("undoes New Scene only if no collaborator has worked in the scene", () => {
		const hasScene = () => commandBar.get(`return game.ServerStorage:FindFirstChild("Untitled") ~= nil`);
		driver.studio.click("New Scene");
		driver.studio.undo();
		expectDeepEqual(hasScene(), false);
		driver.studio.redo();
		collaborator.run(`Instance.new("Part", game.ServerStorage.Untitled.Environment.Client)`);
		driver.studio.undo();
		driver.universe.advance(1.5);
		expectDeepEqual(hasScene(), true);
		expectWarning("did not remove the scene");
	});

	it("keeps a collaborator's later length", () => {
		driver.studio.enter("TimeLength", "61", "Act");
		collaborator.enter("TimeLength", "92", "Act");
		driver.studio.undo();
		expectDeepEqual(commandBar.get(`return act:GetAttribute("TimeLength")`), 92);
		expectWarning("has been edited since");
	});
};
