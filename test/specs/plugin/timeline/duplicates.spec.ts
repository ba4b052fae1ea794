import { expectDeepEqual } from "../../../support/assertions";
import { TimelineEditorDriver } from "../../../support/timeline-editor";

export = () => {
	it("keeps a track bound to a renamed and moved original, although a duplicate remains at its old path", () => {
		const editor = new TimelineEditorDriver();
		editor.addKey(0, `findInPreview("Prop").Transparency = 1 selectObjects(findInPreview("Prop"))`);
		editor.studio.click("Close Timeline");
		editor.runAndRefresh(`_G.original = findInScene("Prop")`);
		editor.studio.duplicate(editor.runAndRefresh(`return _G.original`));
		editor.runAndRefresh(`_G.original.Name, _G.original.Parent = "Torch", scene.Environment.Server`);
		editor.studio.click("Timeline", "Opening");
		expectDeepEqual(
			editor.runAndRefresh(`return { findInPreview("Torch").Transparency, findInPreview("Prop").Transparency }`),
			[1, 0],
		);
		editor.runAndRefresh(`_G.original.Parent = nil`);
		editor.seek(1);
		expectDeepEqual(editor.runAndRefresh(`return findInPreview("Prop").Transparency`), 1);
	});
};
