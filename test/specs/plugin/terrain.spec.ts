import { expectDeepEqual } from "../../support/assertions";
import { SceneManagerDriver, SceneManagerOptions, injectFailureOnce } from "../../support/studio";

const READ_TERRAIN = `return { getMaterials(0, 500), terrain:GetMaterialColor(Enum.Material.Sand):ToHex(), terrain.WaterWaveSpeed, terrain.WaterColor:ToHex() }`;
const ISLE_TERRAIN = ["Sand Air", "ff0000", 3, "00ff00"];
const PEAK_TERRAIN = ["Air Rock", "0000ff", 50, "ffffff"];

function getSculptSource(material: string, x: number, [, sandColor, waveSpeed, waterColor]: unknown[]) {
	return `terrain:Clear(); fillCell(${x}, "${material}"); terrain:SetMaterialColor(Enum.Material.Sand, Color3.fromHex("${sandColor}")); terrain.WaterWaveSpeed = ${waveSpeed}; terrain.WaterColor = Color3.fromHex("${waterColor}")`;
}

/** Saves terrain into Void, Isle and Peak. The place ends with the terrain of Peak. */
function openWithSavedTerrain(setup?: SceneManagerOptions) {
	const editor = new SceneManagerDriver(["Isle", "Peak", "Void", "Bare"], setup);
	editor.studio.click("Save Terrain", "Void");
	editor.evaluate(getSculptSource("Sand", 0, ISLE_TERRAIN));
	editor.studio.click("Save Terrain", "Isle");
	editor.evaluate(getSculptSource("Rock", 500, PEAK_TERRAIN));
	editor.studio.click("Save Terrain", "Peak");
	return editor;
}

export = () => {
	it("saves one region in the format of Roblox's module, and replaces the previous one", () => {
		const editor = openWithSavedTerrain();
		editor.studio.click("Save Terrain", "Peak");
		expectDeepEqual(
			editor.evaluate(
				`local saved = scenes.Peak.Environment.Terrain return { getChildNames(saved), tostring(saved.TerrainRegion:GetAttribute("CornerLocation")) }`,
			),
			["TerrainRegion", "-32000, -32000, -32000"],
		);
	});

	it("loads voxels, colors and water without confirmation, including in a reopened place", () => {
		const editor = openWithSavedTerrain();
		editor.saveAndReopen();
		editor.studio.click("Load Terrain", "Isle");
		expectDeepEqual(editor.evaluate(READ_TERRAIN), ISLE_TERRAIN);
		editor.studio.click("Open", "Peak");
		expectDeepEqual(editor.evaluate(READ_TERRAIN), PEAK_TERRAIN);
		editor.studio.click("Load Terrain", "Void");
		expect(editor.evaluate(`return terrain:CountCells()`)).to.equal(0);
		editor.expectNoErrorsOrWarnings();
	});

	it("applies saved terrain at run time, clears it for empty terrain, and restores it afterwards", () => {
		const editor = openWithSavedTerrain();
		const [server, client] = editor.publish();
		const playScene = (scene: string) => {
			server.get(`playScene("${scene}")`);
			editor.universe.advance(1);
			return client.get<unknown[]>(READ_TERRAIN);
		};
		expectDeepEqual(playScene("Isle"), ISLE_TERRAIN);
		expect(playScene("Void")[0]).to.equal("Air Air");
		expectDeepEqual(playScene("Bare"), PEAK_TERRAIN);
		editor.expectNoErrorsOrWarnings();
	});

	for (const [description, editSource] of [
		["sculpting", `fillCell(3, "Mud")`],
		["painting", `fillCell(500, "Snow")`],
		["a water change", "terrain.WaterWaveSpeed = 1"],
	]) {
		it(`asks for confirmation before it overwrites ${description}, and can save that first`, () => {
			const editor = openWithSavedTerrain();
			const READ_STATE = `return { getMaterials(3, 500), terrain.WaterWaveSpeed }`;
			const edited = editor.evaluate(`${editSource} ${READ_STATE}`);
			editor.studio.click("Load Terrain", "Isle");
			editor.expectShown("Unsaved terrain");
			expectDeepEqual(editor.evaluate(READ_STATE), edited);
			editor.studio.click("Save First");
			expectDeepEqual(editor.evaluate(READ_TERRAIN), ISLE_TERRAIN);
			editor.studio.click("Load Terrain", "Peak");
			expectDeepEqual(editor.evaluate(READ_STATE), edited);
		});
	}

	it("asks for confirmation when the regions cannot be serialized", () => {
		const editor = openWithSavedTerrain();
		injectFailureOnce("SerializationService", "SerializeInstancesAsync");
		editor.studio.click("Load Terrain", "Isle");
		editor.expectShown("Unsaved terrain");
		editor.expectNoErrorsOrWarnings();
	});

	it("loads a scene with several regions, and does not report the result as unsaved", () => {
		const editor = openWithSavedTerrain();
		editor.evaluate(`
			local saved = Instance.new("Folder", scenes.Bare.Environment); saved.Name = "Terrain"; saved:SetAttribute("ClearTerrainOnStart", true)
			for x = 7, 8 do
				local region = terrain:CopyRegion(Region3int16.new(Vector3int16.new(500, 0, 0), Vector3int16.new(500, 0, 0)))
				region:SetAttribute("CornerLocation", Vector3.new(x, 0, 0)); region.Parent = saved
			end`);
		editor.studio.click("Load Terrain", "Bare");
		expect(editor.evaluate(`return getMaterials(7, 8, 500)`)).to.equal("Rock Rock Air");
		editor.studio.click("Load Terrain", "Isle");
		expectDeepEqual(editor.evaluate(READ_TERRAIN), ISLE_TERRAIN);
	});

	for (const recordsTerrain of [true, false]) {
		it(`undoes and redoes loads where Studio ${recordsTerrain ? "records" : "does not record"} terrain`, () => {
			const editor = openWithSavedTerrain({ recordsTerrain });
			const { studio } = editor;
			studio.click("Load Terrain", "Isle");
			studio.click("Load Server", "Isle");
			studio.click("Open", "Peak");
			for (const expected of [ISLE_TERRAIN, ISLE_TERRAIN, PEAK_TERRAIN]) {
				studio.undo();
				expectDeepEqual(editor.evaluate(READ_TERRAIN), expected);
			}
			for (const expected of [ISLE_TERRAIN, ISLE_TERRAIN, PEAK_TERRAIN]) {
				studio.redo();
				expectDeepEqual(editor.evaluate(READ_TERRAIN), expected);
			}
			editor.expectNoErrorsOrWarnings();
		});

		it(`rolls back when Open fails partway (terrain ${recordsTerrain ? "recorded" : "not recorded"})`, () => {
			const editor = openWithSavedTerrain({ recordsTerrain });
			editor.studio.click("Open", "Peak");
			// Ensures that the terrain is cleared and the folders have moved before PasteRegion fails.
			editor.evaluate(
				`local saved = scenes.Isle.Environment.Terrain; saved:SetAttribute("ClearTerrainOnStart", true)`,
			);
			injectFailureOnce("Terrain", "PasteRegion");
			const [contentBefore, undoSteps] = [editor.serializePlace(), editor.studio.undoSteps()];
			editor.studio.click("Open", "Isle");
			editor.expectShown("Nothing was changed", "PasteRegion failed");
			expectDeepEqual([editor.serializePlace(), editor.studio.undoSteps()], [contentBefore, undoSteps]);
		});
	}
};
