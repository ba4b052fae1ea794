// Typed rotations keep their whole turns, and captured rotations and cyclic values take the short way.
import { expectDeepEqual, expectNear } from "../../../support/assertions";
import { createPart } from "../../../support/scenes";
import { TimelineEditorDriver } from "../../../support/timeline-editor";
import { createPropertyTrack, createStoredCFrame } from "../../../support/timelines";

const SELECT_PROP = `selectObjects(findInPreview("Prop"))`;

export = () => {
	let editor: TimelineEditorDriver;
	const readAt = <T>(time: number, expression: string): T => {
		editor.seek(time);
		return editor.runAndRefresh<T>(`return ${expression}`);
	};
	const expectOrientation = (time: number, expression: string, angles: readonly number[]): void => {
		const difference = `(${expression}):ToObjectSpace(CFrame.fromOrientation(${angles.map(math.rad).join(", ")}))`;
		expectNear(
			readAt(
				time,
				`(${difference}.XVector - Vector3.xAxis).Magnitude + (${difference}.YVector - Vector3.yAxis).Magnitude`,
			),
			0,
			0.005,
		);
	};
	const expectYaw = (time: number, yaw: number, name = "Prop"): void =>
		expectOrientation(time, `findInPreview("${name}").CFrame`, [0, yaw, 0]);
	const typeRotation = (text: string, selectSource = SELECT_PROP): void => {
		for (const time of [0, 4]) editor.addKey(time, selectSource);
		editor.studio.enter("Rotation", text);
	};
	const getYawSource = (yaw: number): string =>
		`findInPreview("Prop").CFrame = CFrame.Angles(0, math.rad(${yaw}), 0) + Vector3.xAxis; ${SELECT_PROP}`;

	beforeAll(() => {
		editor = new TimelineEditorDriver({
			client: [
				createPart("Prop", { className: "Attachment", name: "Socket" }),
				createPart("Dial"),
				{ className: "Model", name: "Rig", children: [createPart("Root"), { className: "Part", name: "Arm" }] },
			],
			tracks: [
				createPropertyTrack(
					"Client.Dial",
					"CFrame",
					"CFrame",
					[0, createStoredCFrame(0, 0, 0, 170)],
					[4, createStoredCFrame(0, 0, 0, 270)],
				),
			],
		});
		editor.getWidget().resize(1400, 480);
		editor.runAndRefresh(`local joint = Instance.new("Motor6D")
			joint.Name, joint.Part0, joint.Part1, joint.Parent = "Shoulder", findInScene("Root"), findInScene("Arm"), findInScene("Root")`);
		editor.universe.advance(1);
	});
	afterEach(() => {
		editor.undoAll();
		editor.expectNoErrorsOrWarnings();
	});

	it("turns a part, a Model, an attachment and a joint as far as typed, about any axis", () => {
		for (const [name, expression, angles] of [
			["Prop", `findInPreview("Prop").CFrame`, [-450, 0, 0]],
			["Rig", `findInPreview("Rig"):GetPivot()`, [0, 270, 0]],
			["Socket", `findInPreview("Socket").CFrame`, [0, 0, 720]],
			["Shoulder", `findInPreview("Shoulder").C1:Inverse()`, [360, -180, 0]],
		] as const) {
			typeRotation(angles.join(", "), `selectObjects(findInPreview("${name}"))`);
			editor.expectShown(angles.join(", "));
			for (const time of [0.5, 3])
				expectOrientation(
					time,
					expression,
					angles.map((angle) => (angle * time) / 4),
				);
			editor.undoAll();
		}
	});

	it("takes the short way to a rotation that is captured after a typed one", () => {
		typeRotation("0, 720, 0");
		editor.addKey(8, getYawSource(-40));
		editor.expectShown("0, 680, 0");
		expectYaw(5, -10);
		editor.studio.enter("Rotation", "0, 1080, 0");
		expectYaw(5, 90);
	});

	it("keeps the turns when a key in or at the end of them is captured", () => {
		typeRotation("0, 720, 0");
		editor.addKey(2, getYawSource(0));
		editor.addKey(4, getYawSource(20));
		expectYaw(0.5, 90);
		expectYaw(2.5, 95);
	});

	it("holds until an unchanged key, although the turn would pass through its value", () => {
		for (const time of [0, 4, 8]) editor.addKey(time, SELECT_PROP);
		editor.studio.enter("Rotation", "0, 720, 0");
		expectYaw(1, 0);
		expectYaw(4.5, 90);
	});

	it("plays stored angles without turns by the short way, also after an edit", () => {
		editor.addKey(4, `selectObjects(findInPreview("Dial"))`);
		editor.expectShown("0, 270, 0");
		editor.studio.enter("Position", "5, 0, 0");
		expectYaw(2, 220, "Dial");
	});

	it("takes the short way around the clock, unless the key says otherwise", () => {
		const readClock = (time: number): number => math.round(readAt<number>(time, "Lighting.ClockTime"));
		editor.addKey(0, `Lighting.ClockTime = 22; selectObjects(Lighting)`);
		editor.addKey(4, `Lighting.ClockTime = 2`);
		expectDeepEqual([1, 3].map(readClock), [23, 1]);
		editor.studio.click("Short way");
		expectDeepEqual([1, 3].map(readClock), [17, 7]);
		editor.studio.enter("Value", "54");
		expectDeepEqual([1, 3, 5].map(readClock), [6, 22, 6]);
	});

	it("shows typed turns after reopening, and plays them on the camera in the game", () => {
		for (const time of [0, 8]) {
			editor.seek(time);
			editor.runAndRefresh(`workspace.CurrentCamera.CFrame = CFrame.new(0, 5, 0)`);
			editor.studio.click("Camera Key");
		}
		editor.getWidget().key("Escape");
		const selectLastKey = (): void => editor.getWidget().click(editor.getTimeX(8), editor.getRowY("CFrame"));
		selectLastKey();
		editor.studio.enter("Rotation", "0, -450, 0");
		editor.saveAndReopen();
		editor.studio.click("Timeline", "Opening");
		editor.getWidget().resize(1400, 480);
		selectLastKey();
		editor.expectShown("0, -450, 0");
		const [server, client] = editor.publish();
		server.get(`require(game.ReplicatedStorage.EventSequencer).loadScene("Opening", 3)`);
		editor.universe.advance(1);
		expectNear(client.get(`return math.deg((select(2, workspace.CurrentCamera.CFrame:ToOrientation())))`), 135, 25);
	});
};
