// Tests menus, double clicks, scroll bars and switches, and keys that are added to a property with an existing track.
import type { Widget } from "../../../../rehearsal/simulator/studio/widget";
import { expectNear, expectDeepEqual, expectContains } from "../../../support/assertions";
import { createPart } from "../../../support/scenes";
import { TimelineEditorDriver } from "../../../support/timeline-editor";
import { createStoredCFrame, createPropertyTrack } from "../../../support/timelines";

const TRACKS = [
	createPropertyTrack(
		"Camera",
		"CFrame",
		"CFrame",
		[0, createStoredCFrame(0)],
		[3, createStoredCFrame(9)],
		[6, createStoredCFrame(0)],
	),
	{ kind: "Events", keys: [{ time: 9, name: "Doors" }] },
	createPropertyTrack("Server.Gate", "Reflectance", "number", [2, 0], [4, 1]),
	createPropertyTrack("Client.Old", "Reflectance", "number", [3, 0.25], [5, 0.25]),
	createPropertyTrack("Client.Prop", "Transparency", "number", [2, 0], [4, 1]),
];
const INITIAL_TRACK_SUMMARIES = [
	"Camera.CFrame 0 3 6",
	"Events 9",
	"Gate.Reflectance 2 4",
	"Old.Reflectance 3 5",
	"Prop.Transparency 2 4",
];
const RIGHT_BUTTON = { button: "Right" } as const;

export = () => {
	let editor: TimelineEditorDriver;
	let widget: Widget;
	const clickRow = (row: string, time: number, modifiers?: object) =>
		widget.click(editor.getTimeX(time), editor.getRowY(row), modifiers);
	const doubleClickRow = (row: string, time: number) => {
		const [x, y] = [editor.getTimeX(time), editor.getRowY(row)];
		widget.click(x, y);
		widget.click(x, y);
	};
	const expectEdits = (undoSteps: string[], ...changedTracks: string[]) =>
		expectDeepEqual(
			[
				editor.studio.undoSteps(),
				editor.summarizeTracks().filter((line) => !INITIAL_TRACK_SUMMARIES.includes(line)),
			],
			[undoSteps, changedTracks],
		);

	beforeAll(() => {
		editor = new TimelineEditorDriver({
			client: [createPart("Prop")],
			server: [createPart("Gate"), createPart("Spare")],
			tracks: TRACKS,
		});
		widget = editor.getWidget();
		widget.resize(1000, 400);
	});
	afterEach(() => {
		editor.undoAll();
		widget.key("Escape");
		expectDeepEqual(editor.summarizeTracks(), INITIAL_TRACK_SUMMARIES);
		editor.expectNoErrorsOrWarnings();
	});

	it("cuts and pastes from the context menus, into the track that replaced the cut one", () => {
		widget.click(100, editor.getRowY("Transparency"), RIGHT_BUTTON);
		editor.clickOn("Select Keys");
		clickRow("Transparency", 4, RIGHT_BUTTON);
		editor.clickOn("Cut");
		editor.addKey(1, `findInPreview("Prop").Transparency = 0.5; selectObjects(findInPreview("Prop"))`);
		clickRow("Events", 6, RIGHT_BUTTON);
		editor.clickOn("Paste Here");
		expectEdits(["Cut Keys", "Add Key", "Paste Keys"], "Prop.CFrame 1", "Prop.Transparency 1 6 8");
	});

	it("pastes into another scene's track for the object at the same path", () => {
		const otherEditor = new TimelineEditorDriver();
		otherEditor.runAndRefresh(`local second = scene:Clone(); second.Name, second.Parent = "Finale", scenes`);
		otherEditor.addKey(1, `selectObjects(findInPreview("Prop"))`);
		otherEditor.studio.trigger("Timeline: Copy");
		otherEditor.studio.click("Timeline", "Finale");
		otherEditor.addKey(2, `selectObjects(findInPreview("Prop"))`);
		otherEditor.seek(5);
		otherEditor.studio.trigger("Timeline: Paste");
		otherEditor.expectShown("1 track · 2 keys");
		otherEditor.expectNoErrorsOrWarnings();
	});

	it("selects no keys of a track that was removed while its menu was open", () => {
		editor.addKey(1, `selectObjects(findInPreview("Prop"))`);
		widget.click(100, editor.getRowY("Prop") + 24, RIGHT_BUTTON);
		editor.studio.undo();
		editor.clickOn("Select Keys");
		editor.expectShown("No key selected");
	});

	it("adds a key on a double click of one button only, and pauses playback for a prompt", () => {
		clickRow("Transparency", 7, { button: "Middle" });
		clickRow("Transparency", 7);
		editor.universe.advance(0.5);
		doubleClickRow("Transparency", 3);
		editor.studio.click("Play");
		doubleClickRow("Events", 5);
		editor.universe.advance(0.5);
		widget.type("Confetti");
		expectEdits(["Add Key", "Add Event"], "Events 5 9", "Prop.Transparency 2 3 4");
		doubleClickRow("Transparency", 4);
		expectNear(editor.runAndRefresh(`return findInPreview("Prop").Transparency`), 1);
	});

	it("stores the Server's, Can walk and Give back switches, and removes a field when it is turned off", () => {
		for (const [row, name] of [
			["Reflectance", "Server's"],
			["CFrame", "Can walk"],
		]) {
			editor.clickOn(row);
			editor.clickOn(name);
		}
		clickRow("Camera", 3);
		editor.clickOn("Give back");
		expectContains(editor.readStoredData(), `"server": true`, `"keepsControls": true`, `0, 0, 0], "release": true`);
		editor.clickOn("Give back");
		expect(editor.readStoredData().find("release")[0]).never.to.be.ok();
		expectEdits(["Set Server's", "Set Can walk", "Set Give back", "Set Give back"]);
	});

	it("mutes an existing track that a rebound one overlaps, and merges them if their times are disjoint", () => {
		const bindToGate = () => {
			editor.studio.click("Bind");
			widget.type("gate");
		};
		bindToGate();
		editor.expectShown("Muted 1 earlier track");
		expectEdits(["Bind Tracks"], "Gate.Reflectance 3 5", "Gate.Reflectance muted 2 4");
		editor.studio.undo();
		widget.click(100, editor.getRowY("Old"), RIGHT_BUTTON);
		editor.clickOn("Select Keys");
		editor.studio.enter("Time", "6");
		bindToGate();
		expectEdits(["Set Time", "Bind Tracks"], "Gate.Reflectance 2 4 6 8");
	});

	it("suggests an object with a similar name, unless the numbers in the names differ", () => {
		const isSuggested = (missingName: string, existingName: string) => {
			editor.runAndRefresh(`local track = scene.Timeline.Track4
				track.Value = track.Value:gsub('"Old%d*"', '"${missingName}"')
				scene.Environment.Server:GetChildren()[2].Name = "${existingName}"`);
			return editor.hasLabel(`Use ${existingName}`);
		};
		editor.studio.click("Bind Again");
		expectDeepEqual([isSuggested("Old1", "Old12"), isSuggested("Old1", "Very old1")], [false, true]);
		isSuggested("Old", "Spare");
	});

	it("still offers a reverted change after Add Key has keyed the object without it", () => {
		editor.seek(1);
		editor.runAndRefresh(`findInPreview("Prop").Transparency = 0.5; selectObjects(findInPreview("Prop"))`);
		editor.seek(7);
		editor.studio.click("Add Key");
		editor.studio.click("Key Here");
		expectNear(editor.runAndRefresh(`return findInPreview("Prop").Transparency`), 0.5);
	});

	it("clears a warning after a successful edit, and closes an import's report on undo", () => {
		editor.addKey(1, "selectObjects()");
		editor.studio.offerFile("talk.srt", "1\n00:00:01,000 --> 00:00:02,000\nHello\n");
		editor.studio.click("Import Captions");
		const getVisibilities = () =>
			["Select an object first, in the viewport or the Explorer.", "Imported talk.srt"].map((text) =>
				editor.hasLabel(text),
			);
		expectDeepEqual(getVisibilities(), [false, true]);
		editor.studio.undo();
		expectDeepEqual(getVisibilities(), [false, false]);
	});

	it("keeps a clicked key above the inspector in a narrow widget, and scrolls with both scroll bars", () => {
		widget.resize(600, 300);
		clickRow("Reflectance", 2);
		const inspector = widget.gui.FindFirstChild("Inspector", true) as GuiObject;
		expect(editor.getRowY("Reflectance") < inspector.AbsolutePosition.Y).to.equal(true);
		widget.key("Escape");
		const dragVerticalThumb = (targetY: number) => {
			const [x, y] = widget.centreOf("Down");
			widget.drag(x, y, x, targetY);
			return [editor.hasLabel("Camera"), editor.hasLabel("Transparency")];
		};
		expectDeepEqual(dragVerticalThumb(-50), [true, false]);
		expectDeepEqual(dragVerticalThumb(290), [false, true]);
		editor.seek(0);
		for (const _ of $range(1, 2)) editor.studio.trigger("Timeline: Zoom In");
		expect(editor.hasLabel("9")).to.equal(false);
		const [left, top] = widget.centreOf("Across");
		widget.drag(left, top, left + 250, top);
		expectDeepEqual([editor.hasLabel("0.5") || editor.hasLabel("1"), editor.hasLabel("9")], [false, true]);
	});
};
