// Also writes an image of each state to out/pictures, which is the source of the images in the docs.
import { drawGui, findTextProblems } from "../../../rehearsal/preview";
import { fs, host } from "../../../rehearsal/simulator/host/lune";
import { expectDeepEqual } from "../../support/assertions";
import { SceneManagerDriver } from "../../support/studio";

const OUTPUT_DIRECTORY = `${host.root}/out/pictures`;

export = () => {
	for (const theme of ["Dark", "Light"] as const) {
		for (const [width, height] of [
			[260, 560],
			[500, 560],
		]) {
			it(`has no clipped or overlapping text in the ${theme} theme at ${width} px`, () => {
				const editor = new SceneManagerDriver(["Act 1: Opening", "Act 2: The Storm", "Act 3: Finale"], {
					theme,
				});
				const { studio } = editor;
				const checkState = (stateName: string, rejectsTruncation = true) => {
					editor.universe.advance(1);
					fs.writeDir(OUTPUT_DIRECTORY);
					fs.writeFile(
						`${OUTPUT_DIRECTORY}/plugin-${stateName}-${theme.lower()}-${width}.svg`,
						drawGui(studio.widgets[0], width, height),
					);
					expectDeepEqual(findTextProblems(studio.widgets[0], width, height, rejectsTruncation), []);
				};
				studio.resize(width, height);
				for (const scene of ["Act 2: The Storm", "Act 1: Opening"])
					for (const text of ["Save Lighting", "Save Terrain"]) studio.click(text, scene);
				editor.evaluate(
					`scenes["Act 2: The Storm"].Environment.PlayerSpawns.Pad.Anchored = false; scenes["Act 2: The Storm"]:SetAttribute("TimeLength", 245)`,
				);
				studio.click("Act 1: Opening");
				studio.click("Open", "Act 1: Opening");
				checkState("toast");
				editor.universe.advance(4);
				checkState("list");
				studio.hover("Save Lighting", "Act 1: Opening", width - 40, 180);
				checkState("tooltip");

				editor.evaluate(`Lighting.FogEnd = 1; fillCell(0, "Rock")`);
				studio.click("Open", "Act 2: The Storm");
				checkState("confirmation");
				studio.click("Cancel");

				editor.evaluate(`
					game.ServerScriptService.Showrunner.ReplicatedStorage.Inline.Value = true
					scenes["Act 1: Opening"]:Destroy(); scenes["Act 3: Finale"].Parent = game.ServerStorage
					local scene = scenes["Act 2: The Storm"]
					scene:SetAttribute("TimeLength", nil); scene.Environment:Destroy(); Instance.new("Folder", scene).Name = "Server"; scene:Clone().Parent = scenes`);
				checkState("problems");
				editor.evaluate(
					`for _, scene in scenes:GetChildren() do scene.Name = string.rep("A very long name ", 5) end`,
				);
				checkState("long-names", false);
				editor.evaluate(
					`scenes:Destroy(); workspace.ScenesClient:Destroy(); workspace.ScenesServer:Destroy(); game.ServerStorage:ClearAllChildren(); game.ServerScriptService:ClearAllChildren()`,
				);
				checkState("empty");
				editor.expectNoErrorsOrWarnings();
			});
		}
	}
};
