import type { Widget } from "../../../../rehearsal/simulator/studio/widget";
import { expectNear, expectDeepEqual, expectContains } from "../../../support/assertions";
import { createPart, createRig } from "../../../support/scenes";
import { TimelineEditorDriver } from "../../../support/timeline-editor";
import { createStoredCFrame, createPropertyTrack } from "../../../support/timelines";

const TRACKS = [
	createPropertyTrack("Client.Prop", "CFrame", "CFrame", [0, createStoredCFrame(0)], [4, createStoredCFrame(40)]),
	createPropertyTrack("Client.Prop", "Transparency", "number", [2, 0], [4, 1]),
	{ kind: "Audio", keys: [{ time: 1, soundId: "rbxassetid://7", duration: 4 }] },
	createPropertyTrack("Client.Gate", "Reflectance", "number", [6, 1]),
];
const INITIAL_TRACK_SUMMARIES = ["Audio 1", "Gate.Reflectance 6", "Prop.CFrame 0 4", "Prop.Transparency 2 4"];

export = () => {
	let editor: TimelineEditorDriver;
	let widget: Widget;
	const getPropX = () => editor.runAndRefresh<number>(`return findInPreview("Prop").Position.X`);
	const clickRow = (row: string, time: number, modifiers?: object) =>
		widget.click(editor.getTimeX(time), editor.getRowY(row), modifiers);
	const dragInRow = (row: string, from: number, to: number, modifiers?: object) =>
		widget.drag(editor.getTimeX(from), editor.getRowY(row), editor.getTimeX(to), editor.getRowY(row), modifiers);
	const chooseMenuItem = (button: string, item: string) => {
		editor.clickOn(button);
		editor.studio.click(item);
	};
	const expectEdits = (undoSteps: string[], ...changedTracks: string[]) => {
		expectDeepEqual(editor.studio.undoSteps(), undoSteps);
		expectDeepEqual(
			editor.summarizeTracks().filter((line) => !INITIAL_TRACK_SUMMARIES.includes(line)),
			changedTracks,
		);
	};

	beforeAll(() => {
		const clientItems = [
			createPart("Prop", { className: "ParticleEmitter" }),
			createPart("Door"),
			createRig("Dancer"),
		];
		editor = new TimelineEditorDriver({ client: clientItems, tracks: TRACKS });
		widget = editor.getWidget();
		widget.resize(1200, 480);
	});
	afterEach(() => {
		editor.undoAll();
		widget.key("Escape");
		editor.seek(0);
		expectDeepEqual(editor.summarizeTracks(), INITIAL_TRACK_SUMMARIES);
		editor.expectNoErrorsOrWarnings();
	});

	it("previews a drag, and writes it once on release outside the widget", () => {
		clickRow("Ruler", 2);
		widget.press(editor.getTimeX(4), editor.getRowY("CFrame"));
		widget.moveTo(editor.getTimeX(8) + 2, -50);
		editor.universe.advance(0.1);
		expectNear(getPropX(), 10);
		expectEdits([]);
		widget.release();
		editor.universe.advance(0.1);
		expectEdits(["Move Keys"], "Prop.CFrame 0 8");
	});

	it("cancels a drag on Escape, and preserves a collaborator's edit during a drag", () => {
		editor.seek(2);
		const beginDrag = () => {
			widget.press(editor.getTimeX(4), editor.getRowY("CFrame"));
			widget.moveTo(editor.getTimeX(8), editor.getRowY("CFrame"));
			editor.universe.advance(0.1);
		};
		beginDrag();
		widget.key("Escape");
		widget.release();
		expectNear(getPropX(), 20);
		expectEdits([]);

		const moveFirstKey = (from: number, to: number) =>
			editor.runAndRefresh(
				`scene.Timeline.Track1.Value = scene.Timeline.Track1.Value:gsub('"time":${from}', '"time":${to}')`,
			);
		beginDrag();
		moveFirstKey(0, 1);
		widget.release();
		expectEdits(["Move Keys"], "Prop.CFrame 1 8");
		editor.undoAll();
		moveFirstKey(1, 0);
	});

	it("moves all of an object's keys at one time from its heading, and clamps a box selection at time 0", () => {
		dragInRow("Prop", 4, 5);
		widget.drag(editor.getTimeX(6), editor.getRowY("CFrame"), editor.getTimeX(1), editor.getRowY("Transparency"));
		dragInRow("CFrame", 5, 0.5);
		expectEdits(["Move Keys", "Move Keys"], "Prop.CFrame 0 3", "Prop.Transparency 0 3");
	});

	it("copies, pastes, nudges and deletes keys, except while a text box has focus", () => {
		clickRow("Transparency", 2);
		clickRow("Transparency", 4, { shift: true });
		widget.key("C", { ctrl: true });
		editor.seek(7);
		editor.studio.trigger("Timeline: Paste");
		widget.key("Right");
		clickRow("Transparency", 2);
		widget.key("Delete");
		editor.clickOn("Tempo");
		widget.key("V", { ctrl: true });
		expectEdits(["Paste Keys", "Move Keys", "Delete Keys"], "Prop.Transparency 4 7.017 9.017");
	});

	it("trims a clip at either end without shifting its audio", () => {
		dragInRow("Audio", 1.02, 2.02);
		dragInRow("Audio", 4.98, 3.98);
		expectEdits(["Trim Clips", "Trim Clips"], "Audio 2");
		expectContains(editor.readStoredData(), `"duration": 2, "offset": 1`);
	});

	it("snaps to a typed or tapped tempo, except with Alt", () => {
		editor.studio.enter("Tempo", "100");
		dragInRow("CFrame", 4, 7.3);
		dragInRow("Transparency", 4, 6.7, { alt: true });
		expectEdits(["Set Tempo", "Move Keys", "Move Keys"], "Prop.CFrame 0 7.2", "Prop.Transparency 2 6.7");
		for (const _ of $range(1, 4)) editor.studio.click("Tap");
		editor.universe.advance(2.1);
		expectContains(editor.readStoredData(), `"tempo": 120`);
		expect(editor.studio.undoSteps().size()).to.equal(4);
	});

	it("sets a key's time, value and ease in the inspector, and rejects an invalid value", () => {
		clickRow("CFrame", 0);
		editor.studio.enter("Time", "2");
		editor.studio.enter("Position", "20, 0, 0");
		editor.studio.enter("Position", "over there");
		editor.expectShown("Expected a Vector3");
		chooseMenuItem("Linear", "Back");
		chooseMenuItem("Out", "In");
		editor.studio.enter("Overshoot", "3");
		expectEdits(["Set Time", "Set Position", "Set Ease", "Set Direction", "Set Overshoot"], "Prop.CFrame 2 4");
		editor.seek(3);
		expectNear(getPropX(), 20 + 20 * (4 * 0.5 ** 3 - 3 * 0.5 ** 2));
	});

	it("displays the playhead time to the millisecond, with minutes and hours when it has them", () => {
		for (const [time, label] of [
			[2.125, "2.125"],
			[60, "1:00"],
			[62.05, "1:02.05"],
			[3723.5, "1:02:03.5"],
		] as const) {
			editor.seek(time);
			expectDeepEqual([label, editor.hasLabel(label)], [label, true]);
		}
	});

	it("mutes a track, and loops a play range", () => {
		dragInRow("Ruler", 2, 3, { shift: true });
		widget.key("L");
		widget.key("Space");
		editor.universe.advance(1.25);
		expectNear(getPropX(), 25, 1);
		expect(editor.studio.audible().size()).to.equal(1);
		editor.studio.click("Pause");
		editor.clickOn("CFrame");
		widget.key("M");
		expectNear(getPropX(), 0);
		expectEdits(["Mute"], "Prop.CFrame muted 0 4");
	});

	it("adds each kind of track at the playhead", () => {
		const addTrack = (item: string, inputText?: string) => {
			chooseMenuItem("Add Track", item);
			if (inputText !== undefined) widget.type(inputText);
		};
		editor.seek(3);
		editor.runAndRefresh(`selectObjects(findInPreview("Prop"))`);
		addTrack("Property...", "size");
		addTrack("Particle Burst");
		addTrack("Lighting...", "FogEnd");
		addTrack("Audio...", "https://create.roblox.com/store/asset/123/Song");
		addTrack("Caption...", "Good evening");
		editor.runAndRefresh(`selectObjects(findInPreview("Dancer").HumanoidRootPart)`);
		addTrack("Animation...", "456");
		editor.studio.click("Camera Key");
		addTrack("Event...", "Confetti");
		editor.studio.enter("Data", `{colour: gold}`);
		editor.expectShown("Invalid JSON");
		editor.studio.enter("Data", `{"colour": "gold"}`);
		expectContains(
			editor.readStoredData(),
			`"name": "Confetti", "data": {"colour": "gold"}`,
			"rbxassetid://123",
			"Good evening",
		);
		expectDeepEqual(
			editor.summarizeTracks().filter((line) => !INITIAL_TRACK_SUMMARIES.includes(line)),
			[
				"Audio 3",
				"Camera.CFrame 3",
				"Camera.FieldOfView 3",
				"Captions 3",
				"Dancer.Animation 3",
				"Events 3",
				"Lighting.FogEnd 3",
				"Prop.Bursts 3",
				"Prop.Size 3",
			],
		);
	});

	it("binds an unbound track to another object", () => {
		editor.expectShown("Gate cannot be found", "A track's object is gone");
		editor.studio.click("Bind");
		widget.type("door");
		expectEdits(["Bind Tracks"], "Door.Reflectance 6");
		expect(editor.runAndRefresh(`return findInPreview("Door").Reflectance`)).to.equal(1);
	});

	it("renders only the visible rows, and scrolls to a row by filter or by selection", () => {
		const isShown = (text: string) => editor.hasLabel(text);
		widget.resize(600, 220);
		expectDeepEqual(["Audio", "Transparency"].map(isShown), [true, false]);
		editor.runAndRefresh(`selectObjects() selectObjects(findInPreview("Prop"))`);
		expectDeepEqual(["Audio", "Prop"].map(isShown), [false, true]);
		widget.wheel(300, 110, -5);
		expect(isShown("Transparency")).to.equal(true);
		editor.studio.enter("Find", "refl");
		expectDeepEqual(["Reflectance", "Transparency"].map(isShown), [true, false]);
		editor.studio.enter("Find", "");
		widget.resize(1200, 480);
	});

	it("imports the selected Moon Animator save, and binds its tracks to the suggested object", () => {
		editor.runAndRefresh(`local function createInstance(class, name, parent, value)
					local item = Instance.new(class)
					if value then item.Value = value end
					item.Name, item.Parent = name, parent
					return item
				end
				local path = { InstanceNames = { "game", "Workspace", "Old Door" }, InstanceTypes = { "DataModel", "Workspace", "Part" }, ItemType = "BasePart" }
				local header = game:GetService("HttpService"):JSONEncode({ Information = { Length = 300 }, Items = { { Path = path } } })
				local save = createInstance("StringValue", "Intro", game.ServerStorage, header)
				local track = createInstance("Folder", "Transparency", createInstance("Folder", "1", save))
				for _, frame in { 0, 120 } do createInstance("NumberValue", "0", createInstance("Folder", "Values", createInstance("Folder", tostring(frame), track)), frame / 120) end
				selectObjects(save)`);
		editor.studio.click("Import Moon Save");
		editor.expectShown("Imported Intro", "1 track with 2 keys, up to 2 s.");
		editor.studio.click("Use Door");
		expectEdits(["Import Moon Save", "Bind Tracks"], "Door.Transparency 0 2");
		editor.seek(1);
		expectNear(editor.runAndRefresh(`return findInPreview("Door").Transparency`), 0.5);
		editor.studio.click("Done");
	});

	it("imports captions, and lists the ones that it skipped", () => {
		editor.studio.offerFile(
			"talk.srt",
			"1\n00:00:01,000 --> 00:00:02,000\nHello\n\n2\n00:00:xx --> 00:00:04,000\nLost\n",
		);
		editor.studio.click("Import Captions");
		editor.expectShown("Imported talk.srt", "Import warnings");
		expectEdits(["Import Captions"], "Captions 1");
		editor.studio.click("Done");
	});
};
