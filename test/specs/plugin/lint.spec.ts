// Tests the plugin's lint issues, their fixes, and the parsing of its text boxes.
import { findSourceTypos, applySourceFix } from "../../../plugin/src/place/source-lint";
import { drawGui, findTextProblems } from "../../../rehearsal/preview";
import { fs, host } from "../../../rehearsal/simulator/host/lune";
import { expectDeepEqual } from "../../support/assertions";
import { SceneManagerDriver } from "../../support/studio";

const ADD_INSTANCE_PRELUDE = `local function addInstance(class, name, parent) local item = Instance.new(class) item.Name = name item.Parent = parent return item end`;
const MODULE_HEADER = "local Schema = Sequencer.createSchema()";

export = () => {
	describe("reports and fixes in one undo step:", () => {
		let editor: SceneManagerDriver;
		beforeAll(() => (editor = new SceneManagerDriver([])));
		const evaluateInScene = (source: string) =>
			editor.evaluate(
				`${ADD_INSTANCE_PRELUDE} local scene = _G.scene local environment = scene:FindFirstChild("Environment") ${source}`,
			);

		// Each case is the Luau that causes the issue, the label beside its Fix button, and a condition that holds
		// afterwards.
		for (const [breakingSource, title, fixedCondition] of [
			[`scene.Client.Name = "client "`, `"client " should be Client`, `scene.Client:IsA("ModuleScript")`],
			[
				`environment.Name = "Enviroment"`,
				`"Enviroment" should be Environment`,
				`getChildNames(scene) == "Client Environment Events Server"`,
			],
			[
				`environment.Server.Name = "server"`,
				`"server" should be Server`,
				`not environment:FindFirstChild("server")`,
			],
			[`addInstance("Part", "Drum", environment)`, `"Drum" is unused`, "environment.Server.Drum ~= nil"],
			[`addInstance("Sky", "Stars", scene)`, `"Stars" is unused`, "environment.Lighting.Stars ~= nil"],
			[
				`addInstance("Part", "Drum", addInstance("Folder", "Props", scene))`,
				`"Props" is unused`,
				"environment.Server.Props.Drum ~= nil",
			],
			[
				`addInstance("Part", "Drum", addInstance("Folder", "Server", addInstance("Folder", "environment", scene)))`,
				`"environment" is unused`,
				`environment.Server.Drum ~= nil and getChildNames(environment) == "Client Lighting PlayerSpawns Server Terrain"`,
			],
			[
				`environment.Lighting:SetAttribute("Brigthness", 3)`,
				`"Brigthness" should be Brightness`,
				`environment.Lighting:GetAttribute("Brightness") == 3`,
			],
			[
				`scene:SetAttribute("TimeLength", "1:30")`,
				"No valid TimeLength",
				`scene:GetAttribute("TimeLength") == 90`,
			],
			[
				`scene:SetAttribute("TimeLength", nil) scene:SetAttribute("TimeLenght", 45)`,
				"No valid TimeLength",
				`scene:GetAttribute("TimeLength") == 45 and not scene:GetAttribute("TimeLenght")`,
			],
			[
				`addInstance("ModuleScript", "Helper", scene.Client) scene.Client.Source = "${MODULE_HEADER} function Schema.onRun() end"`,
				`"onRun" should be OnRun`,
				`scene.Client.Source == "${MODULE_HEADER} function Schema.OnRun() end" and scene.Client.Helper ~= nil`,
			],
			[
				`scene.Parent = addInstance("Folder", "SequenceScenes", game.ServerStorage) scene:RemoveTag("SequencerScene")`,
				`Scenes are not looked for in "ServerStorage.SequenceScenes". Did you mean ServerStorage.SequencerScenes?`,
				"scene.Parent == game.ServerStorage.SequencerScenes",
			],
		]) {
			it(breakingSource, () => {
				editor.evaluate("game.ServerStorage:ClearAllChildren()");
				editor.studio.click("New Scene");
				editor.evaluate(`_G.scene = game.ServerStorage.Untitled`);
				expect(editor.hasLabel(title)).to.equal(false);
				evaluateInScene(breakingSource);
				const contentBefore = editor.serializePlace();
				editor.studio.click("Fix", title);
				expectDeepEqual([evaluateInScene(`return ${fixedCondition}`), editor.hasLabel(title)], [true, false]);
				editor.studio.undo();
				expectDeepEqual([editor.serializePlace(), editor.hasLabel(title)], [contentBefore, true]);
				editor.expectNoErrorsOrWarnings();
			});
		}
	});

	it("has no overlapping text on a narrow card with many issues", () => {
		const editor = new SceneManagerDriver(["Act"]);
		editor.evaluate(`${ADD_INSTANCE_PRELUDE} local scene = scenes.Act scene.Environment.PlayerSpawns.Name = "Player Spawn"
			addInstance("ModuleScript", "Client", scene).Source = "${MODULE_HEADER} Schema.onRun = nil"
			addInstance("ModuleScript", "server", scene) for _ = 1, 3 do addInstance("Part", "Drum", scene.Environment) end
			addInstance("Folder", "Encore", game.ServerStorage):AddTag("SequenceScene")`);
		editor.studio.resize(260, 560);
		editor.universe.advance(1);
		fs.writeDir(`${host.root}/out/pictures`);
		fs.writeFile(`${host.root}/out/pictures/plugin-lint.svg`, drawGui(editor.studio.widgets[0], 260, 560));
		expectDeepEqual(findTextProblems(editor.studio.widgets[0], 260, 560, false), []);
		editor.expectShown(`"Drum" and 2 more are unused`, `has the tag "SequenceScene"`);
	});

	it("moves an unused part into the loaded environment folder", () => {
		const editor = new SceneManagerDriver(["Act"]);
		editor.studio.click("Load Server", "Act");
		editor.evaluate(`${ADD_INSTANCE_PRELUDE} addInstance("Part", "Drum", scenes.Act.Environment)`);
		editor.studio.click("Fix", `"Drum" is unused`);
		expect(editor.evaluate("return getChildNames(workspace.ScenesServer.Act)")).to.equal("ActStage Drum");
	});

	it("parses its text boxes with the framework's parsers", () => {
		const editor = new SceneManagerDriver(["Été", "Finale"]);
		editor.studio.enter("Search", "ete");
		expectDeepEqual([editor.hasLabel("Été"), editor.hasLabel("Finale")], [true, false]);
		for (const [inputText, seconds] of [
			["1m 30s", 90],
			[`95,5${utf8.char(0x200b)}`, 95.5],
			["1,200", 95.5],
			["1:75", 135],
			["1.5:00", 90],
		] as const) {
			editor.studio.enter("TimeLength", inputText);
			expectDeepEqual(
				[inputText, editor.evaluate(`return scenes["Été"]:GetAttribute("TimeLength")`)],
				[inputText, seconds],
			);
		}
	});

	it("finds misspelled hooks and cue keys in a source, and ignores comments, strings and callbacks", () => {
		const createSource = (
			hookName: string,
			volumeKey: string,
			infoKey: string,
			fieldOfViewKey: string,
		) => `local S = require(x).createSchema()
			-- S.onSetup = nil
			--[=[ S:audio({ volum = 1 }) ]=]
			S.${hookName} = function()
				local song = S:audio({ Name = "a \\" }, volum = 1", ${volumeKey} = 1, Text = [[, onEnd = 1]] })
				S:audio { ${volumeKey} = f({ onEnd = 1 }), OnStart = function() local a, startTime = 1, 2 end }
				S:tween({ StartTime = 1, SyncToAudio = { Audio = song }, Tween = { ${infoKey} = x, Properties = { onEnd = 1 } } })
				S:camera({ Keyframes = { { Time = 0 }, { Time = 1, ${fieldOfViewKey} = 30 } } })
			end
			print(S.${hookName}, other.onrun)`;
		let source = createSource("onrun", "Volum", "TweenInfo", "FOV");
		expectDeepEqual(
			findSourceTypos(source).map(({ actual }) => actual),
			["onrun", "Volum", "TweenInfo", "FOV"],
		);
		for (const _ of $range(1, 4)) source = applySourceFix(source, findSourceTypos(source)[0]);
		expectDeepEqual(source, createSource("OnRun", "Volume", "Info", "FieldOfView"));
	});
};
