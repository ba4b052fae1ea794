import { expectNear, expectDeepEqual } from "../../../support/assertions";
import { createPart } from "../../../support/scenes";
import { TimelineEditorDriver } from "../../../support/timeline-editor";
import { createStringValue } from "../../../support/timelines";

const LAMP = createPart("Lamp", { className: "PointLight", name: "Glow" });
const SHIP = { className: "Model", name: "Ship", children: [createPart("Hull"), createPart("Mast")] };

export = () => {
	for (const teamCreate of [false, true]) {
		it(`plays keyed values in the game${teamCreate ? ", in Team Create" : ""}`, () => {
			const editor = new TimelineEditorDriver(
				{ client: [createPart("Prop"), LAMP], server: [SHIP] },
				{ teamCreate },
			);
			const selectAllSource = `selectObjects(findInPreview("Prop"), findInPreview("Lamp"), findInPreview("Ship"), Lighting)`;
			editor.addKey(1, selectAllSource);
			editor.addKey(
				5,
				`findInPreview("Prop").CFrame, findInPreview("Prop").Transparency, findInPreview("Glow").Brightness = CFrame.new(40, 0, 0), 1, 9
				findInPreview("Ship"):PivotTo(findInPreview("Ship"):GetPivot() + Vector3.new(0, 8, 0)); Lighting.FogStart = 100; ${selectAllSource}`,
			);
			expectDeepEqual(editor.studio.undoSteps(), ["Add Key", "Add Key"]);
			expectDeepEqual(editor.summarizeTracks(), [
				"Glow.Brightness 1 5",
				"Lamp.CFrame 1 5",
				"Lighting.ClockTime 1 5",
				"Lighting.FogStart 1 5",
				"Prop.CFrame 1 5",
				"Prop.Transparency 1 5",
				"Ship.CFrame 1 5",
			]);

			const readValues = `local function findInWorkspace(name) return workspace:FindFirstChild(name, true) end
				return { findInWorkspace("Prop").Position.X, findInWorkspace("Prop").Transparency * 10, findInWorkspace("Glow").Brightness, findInWorkspace("Mast").Position.Y, Lighting.FogStart / 10 }`;
			const expected = [20, 5, 5, 4, 5];
			editor.seek(3);
			editor.runAndRefresh<number[]>(readValues).forEach((value, index) => expectNear(value, expected[index]));
			editor.runAndRefresh(
				`findInScene("Prop").Name = "Renamed"; findInScene("Renamed").Name = "Prop"; scene.Name = "Act"`,
			);
			const [server, client] = editor.publish();
			server.get(`playScene("Act")`);
			editor.universe.advance(3);
			client.get<number[]>(readValues).forEach((value, index) => expectNear(value, expected[index], 1));
			editor.expectNoErrorsOrWarnings();
		});
	}

	describe("with out-of-order edits", () => {
		let editor: TimelineEditorDriver;
		let contentBefore: string[];
		const getPropX = () => editor.runAndRefresh<number>(`return findInPreview("Prop").Position.X`);
		const getMoveSource = (positionX: number) =>
			`findInPreview("Prop").CFrame = CFrame.new(${positionX}, 0, 0); selectObjects(findInPreview("Prop"))`;
		beforeAll(() => {
			editor = new TimelineEditorDriver({ client: [createPart("Prop"), LAMP, SHIP] });
			contentBefore = editor.serializePlace();
		});
		afterEach(() => {
			editor.undoAll();
			editor.expectNoErrorsOrWarnings();
		});

		it("holds a first key at 3 s from time 0, and undoes it completely", () => {
			editor.addKey(3, getMoveSource(30));
			expectDeepEqual(editor.summarizeTracks(), ["Prop.CFrame 3"]);
			editor.expectShown("A first key holds from the start");
			editor.seek(1);
			expectNear(getPropX(), 30);
			editor.studio.undo();
			expectDeepEqual(editor.serializePlace(), contentBefore);
			editor.studio.redo();
			expectNear(getPropX(), 30);
		});

		it("offers to key a change that was reverted when the playhead moved", () => {
			editor.addKey(0, getMoveSource(0));
			editor.seek(2);
			editor.runAndRefresh(getMoveSource(8));
			editor.expectShown("Changed and not keyed: Prop.");
			editor.seek(6);
			expectNear(getPropX(), 0);
			editor.studio.click("Key at 2 s");
			expectDeepEqual(editor.summarizeTracks(), ["Prop.CFrame 0 2"]);
			expectNear(getPropX(), 8);
		});

		it("replaces a key at the same time, and also keys the unchanged tracked properties", () => {
			editor.addKey(2, `findInPreview("Prop").Transparency = 1; selectObjects(findInPreview("Prop"))`);
			editor.addKey(4, getMoveSource(1));
			editor.addKey(4, getMoveSource(2));
			expectDeepEqual(editor.summarizeTracks(), ["Prop.CFrame 2 4", "Prop.Transparency 2 4"]);
			expectNear(getPropX(), 2);
		});

		it("keys an unchanged light's default property, and all changes when nothing is selected", () => {
			editor.addKey(1, `selectObjects(findInPreview("Glow"))`);
			editor.addKey(2, `findInPreview("Glow").Range = 30; selectObjects()`);
			expectDeepEqual(editor.summarizeTracks(), ["Glow.Brightness 1", "Glow.Range 1 2"]);
		});

		it("moves a part only once when it is keyed together with its Model", () => {
			editor.addKey(
				2,
				`findInPreview("Ship"):PivotTo(CFrame.new(10, 0, 0)); selectObjects(findInPreview("Ship"), findInPreview("Mast"))`,
			);
			editor.seek(1);
			expectNear(editor.runAndRefresh(`return findInPreview("Mast").Position.X`), 10);
		});

		it("shows a warning and changes nothing when there is nothing to key", () => {
			editor.addKey(1, "selectObjects()");
			editor.expectShown("Select an object first");
			editor.addKey(2, "selectObjects(game.ServerStorage)");
			editor.expectShown(`"ServerStorage" is not part of this scene`);
			editor.studio.enter("Playhead", "soon");
			editor.expectShown("Expected a time in seconds");
			expectDeepEqual(editor.studio.undoSteps(), []);
		});

		it("keys an original that was selected and moved in the Explorer", () => {
			editor.addKey(0, `selectObjects(findInScene("Prop"), findInScene("Lamp"))`);
			editor.addKey(4, `findInScene("Prop").CFrame, findInScene("Glow").Brightness = CFrame.new(12, 0, 0), 5`);
			expectDeepEqual(editor.summarizeTracks(), ["Glow.Brightness 0 4", "Lamp.CFrame 0 4", "Prop.CFrame 0 4"]);
			editor.seek(1);
			expectNear(getPropX(), 3);
		});

		it("rejects Save Lighting during a preview, and resumes after a deleted scene is restored", () => {
			editor.studio.click("Save Lighting", "Opening");
			editor.expectShown("Close the timeline first");
			editor.runAndRefresh(`_G.scene = scene; scene.Parent = nil`);
			editor.expectShown(`"Opening" is no longer in the place`);
			expect(editor.runAndRefresh(`return findInPreview("Prop")`)).never.to.be.ok();
			editor.runAndRefresh(`_G.scene.Parent = scenes`);
			editor.addKey(0, getMoveSource(1));
			expectDeepEqual(editor.summarizeTracks(), ["Prop.CFrame 0"]);
		});
	});

	it("names data with a newer format version, and is read-only while it exists", () => {
		const newerTimeline = {
			className: "Folder",
			name: "Timeline",
			children: [createStringValue("Future", `{"version": 99}`)],
		};
		const editor = new TimelineEditorDriver({ extraChildren: [newerTimeline] });
		editor.addKey(1, `selectObjects(findInPreview("Prop"))`);
		editor.expectShown("Timeline from a newer release", "Read-only.", "Timeline.Future has format version 99");
		expectDeepEqual([editor.studio.undoSteps(), editor.readStoredData()], [[], `{"version": 99}`]);
		editor.runAndRefresh(`scene.Timeline.Future.Value = "{"`);
		editor.expectShown("Damaged timeline data", "is damaged");
		editor.runAndRefresh(`scene.Timeline.Future.Parent = nil`);
		editor.studio.click("Add Key");
		expectDeepEqual(editor.summarizeTracks(), ["Prop.CFrame 1"]);

		editor.studio.click("Close Timeline");
		expect(editor.runAndRefresh(`return findInPreview("Prop")`)).never.to.be.ok();
		editor.expectNoErrorsOrWarnings();
	});
};
