// Scenes belong in ServerStorage, from which clients receive them only when they are due.
import { expectDeepEqual } from "../../support/assertions";
import { createScriptSpec } from "../../support/place-builder";
import { createSceneItem } from "../../support/scenes";
import { SceneManagerDriver } from "../../support/studio";

const LIST_SCENES_SOURCE = `return { getChildNames(scenes), getChildNames(game.ServerStorage) }`;

/** Returns whether a client has the part `partName` before, during and after a show of the scene `sceneName`. */
function getPartPresence(editor: SceneManagerDriver, sceneName: string, partName: string): boolean[] {
	const [server, client] = editor.publish();
	server.get(`require(game.ReplicatedStorage.Showrunner).Show.schedule({
		scenes = { "${sceneName}" }, startsAt = workspace:GetServerTimeNow() + 4, preloadTime = 2 })`);
	const hasPartAfter = (seconds: number): boolean => {
		editor.universe.advance(seconds);
		return client.get(`return game:FindFirstChild("${partName}", true) ~= nil`);
	};
	const presence = [hasPartAfter(1), hasPartAfter(4)];
	// The scene must still be found while it is replicated.
	server.get(`playScene("${sceneName}") require(game.ReplicatedStorage.EventSequencer).unloadScene()`);
	return [...presence, hasPartAfter(1)];
}

export = () => {
	for (const hasTag of [true, false]) {
		it(`sends a new scene ${hasTag ? "with a tag" : "in the scenes folder"} to clients only while it is due`, () => {
			const editor = new SceneManagerDriver([]);
			if (!hasTag) editor.evaluate(`Instance.new("Folder", game.ServerStorage).Name = "SequencerScenes"`);
			editor.studio.click("New Scene");
			editor.evaluate(`local scene = game.ServerStorage${hasTag ? "" : ".SequencerScenes"}.Untitled
				Instance.new("Folder", scene.Environment.Client).Name = "Headliner"
				${hasTag ? "" : `scene:RemoveTag("SequencerScene")`}`);
			expectDeepEqual(getPartPresence(editor, "Untitled", "Headliner"), [false, true, false]);
			editor.expectNoErrorsOrWarnings();
		});
	}

	it("moves existing scenes, also a loaded one, in one undo step", () => {
		const editor = new SceneManagerDriver(["One", "Two"]);
		editor.studio.click("Load Server", "Two");
		const originalPlace = editor.serializePlace();
		editor.expectShown("Players can extract 2 scenes from ReplicatedStorage");
		editor.studio.click("Move");
		expectDeepEqual(editor.evaluate(LIST_SCENES_SOURCE), ["", "One Two"]);
		expect(editor.hasLabel("Move")).to.equal(false);
		editor.studio.undo();
		expectDeepEqual(editor.serializePlace(), originalPlace);
		editor.studio.redo();
		expectDeepEqual(getPartPresence(editor, "Two", "TwoStage"), [false, true, false]);
		editor.expectNoErrorsOrWarnings();
	});

	it("leaves a scene whose module requires a sibling of the scene", () => {
		const editor = new SceneManagerDriver([
			createSceneItem("One", { client: "local events = script.Parent.Environment" }),
			createSceneItem("Two", { client: "local shared = require(script.Parent.Parent.Shared)" }),
		]);
		editor.studio.click("Move");
		expectDeepEqual(editor.evaluate(LIST_SCENES_SOURCE), ["Two", "One"]);
		editor.expectShown(`Moved 1 of 2`, `SequencerScenes.Two.Client depends on the path of "Two"`);
	});

	for (const [source, isMoved] of [
		[`Sequencer.loadScene("One")`, true],
		[`game.ReplicatedStorage.SequencerScenes.One:SetAttribute("TimeLength", 5)`, false],
		[`storage:WaitForChild('SequencerScenes')`, false],
		[`TS.import(script, game:GetService("ReplicatedStorage"), "SequencerScenes", "One", "helper")`, false],
	] as const) {
		it(`${isMoved ? "moves" : "leaves"} a scene if a script contains ${source}`, () => {
			const services = [
				{ className: "ServerScriptService", children: [createScriptSpec("Script", "Main", source)] },
			];
			const editor = new SceneManagerDriver(["One"], { services });
			editor.studio.click("Move");
			expectDeepEqual(editor.evaluate(LIST_SCENES_SOURCE), isMoved ? ["", "One"] : ["One", ""]);
		});
	}
};
