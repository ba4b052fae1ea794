// Keys follow their parent Model when it is moved, rotated or scaled, and no other change to the set moves them.
import { expectDeepEqual, expectNear } from "../../../support/assertions";
import { createPart } from "../../../support/scenes";
import { TimelineEditorDriver } from "../../../support/timeline-editor";
import { createModel } from "../../../support/timeline-scenes";

/** Replaces the set. Truss has no PrimaryPart, and its pivot has never been set. */
const BUILD_SET = `local folder = scene.Environment.Server
	folder:ClearAllChildren()
	local function createInstance(className, name, parent, x)
		local instance = Instance.new(className)
		instance.Name, instance.Parent = name, parent
		if x then instance.Anchored, instance.CFrame = true, CFrame.new(x, 0, 0) end
		return instance
	end
	local truss = createInstance("Model", "Truss", folder)
	createInstance("Part", "Base", truss, -10)
	createInstance("Part", "Lamp", truss, 10)
	createInstance("Part", "Lens", createInstance("Model", "Head", truss), 0)
	createInstance("Part", "Foot", createInstance("Model", "Tower", folder), 50)`;
const EDIT_PRELUDE = `local truss, lamp, tower = findInScene("Truss"), findInScene("Lamp"), findInScene("Tower")
	local function transformModel(model, cframe) model:PivotTo(cframe * model:GetPivot()) end
	local shift, quarterTurn = CFrame.new(100, 0, 0), CFrame.Angles(0, 0, math.pi / 2)`;
const KEY_BOTH = `selectObjects(findInPreview("Lamp"), findInPreview("Head"))`;

/** Each edit of the set, with the positions of Lamp and Lens at 2 s. Without an edit they are (10, 5) and (0, 2). */
const SET_EDITS: Array<[description: string, source: string, lamp: [number, number], lens: [number, number]]> = [
	["moved", `transformModel(truss, shift)`, [110, 5], [100, 2]],
	["rotated", `transformModel(truss, quarterTurn)`, [-5, 10], [-2, 0]],
	["scaled", `truss:ScaleTo(2)`, [20, 10], [0, 4]],
	["given another pivot", `truss.WorldPivot = shift`, [10, 5], [0, 2]],
	["given a PrimaryPart and moved", `truss.PrimaryPart = lamp; transformModel(truss, shift)`, [110, 5], [100, 2]],
	[
		"changed in another part and moved",
		`truss.Base.CFrame = shift; transformModel(truss, shift)`,
		[110, 5],
		[100, 2],
	],
	["left while the keyed part is moved", `lamp.CFrame = shift`, [10, 5], [0, 2]],
	[
		"duplicated",
		`local copy = truss:Clone(); copy.Parent = truss.Parent; transformModel(copy, shift)`,
		[10, 5],
		[0, 2],
	],
	["replaced by another that is moved", `lamp.Parent = tower; transformModel(tower, shift)`, [110, 5], [0, 2]],
	["scaled and ungrouped", `truss:ScaleTo(2); lamp.Parent = truss.Parent`, [20, 10], [0, 4]],
];

export = () => {
	let editor: TimelineEditorDriver;
	const editSet = (source: string): void => {
		editor.runAndRefresh(`${EDIT_PRELUDE}\n${source}`);
		editor.universe.advance(0.1);
	};
	const expectPosition = (time: number, name: string, [x, y]: [number, number]): void => {
		editor.seek(time);
		const position = editor.runAndRefresh<Vector3>(`return findInPreview("${name}").Position`);
		expectNear(position.X, x, 0.01);
		expectNear(position.Y, y, 0.01);
	};

	beforeAll(() => {
		editor = new TimelineEditorDriver({ client: [], server: [createModel("Truss", createPart("Lamp"))] });
		editor.getWidget().resize(1400, 480);
	});
	beforeEach(() => {
		editor.undoAll();
		editSet(BUILD_SET);
		editor.addKey(0, KEY_BOTH);
		editor.addKey(
			4,
			`findInPreview("Lamp").CFrame = CFrame.new(10, 10, 0); findInPreview("Head"):PivotTo(CFrame.new(0, 4, 0)); ${KEY_BOTH}`,
		);
	});
	afterEach(() => editor.expectNoErrorsOrWarnings());

	for (const [description, source, lampPosition, lensPosition] of SET_EDITS)
		it(`places the keys of a part and a nested Model when the parent is ${description}`, () => {
			editSet(source);
			expectPosition(2, "Lamp", lampPosition);
			expectPosition(2, "Lens", lensPosition);
		});

	it("scales Size and attachment keys with the Model, and keys an original that was moved alone", () => {
		editSet(`Instance.new("Attachment", lamp).Name = "Socket"`);
		editor.addKey(
			4,
			`findInPreview("Lamp").Size, findInPreview("Socket").CFrame = Vector3.one * 3, CFrame.new(1, 0, 0); selectObjects(findInPreview("Lamp"))`,
		);
		editor.addKey(8, `findInScene("Lamp").CFrame = CFrame.new(20, 0, 0); selectObjects(findInScene("Lamp"))`);
		editSet(`truss:ScaleTo(2); transformModel(truss, CFrame.new(-10, 0, 0) * CFrame.new(-truss.Base.Position))`);
		expectPosition(6, "Lamp", [40, 10]);
		expectNear(editor.runAndRefresh(`return findInPreview("Lamp").Size.X`), 6);
		expectNear(editor.runAndRefresh(`return findInPreview("Socket").Position.X`), 2);
	});

	it("captures and shows positions in the set after the Model was rotated", () => {
		editSet(`transformModel(truss, shift * quarterTurn)`);
		editor.addKey(
			8,
			`findInPreview("Lamp").Position = Vector3.new(70, 30, 0); selectObjects(findInPreview("Lamp"))`,
		);
		editor.expectShown("70, 30, 0");
		editor.studio.enter("Position", "80, 20, 0");
		expectPosition(2, "Lamp", [95, 10]);
		expectPosition(8, "Lamp", [80, 20]);
	});

	it("follows the Model's own pivot and scale tracks", () => {
		editor.addKey(0, `selectObjects(findInPreview("Truss"))`);
		editor.addKey(4, `findInPreview("Truss"):ScaleTo(3)`);
		editor.addKey(8, `findInPreview("Truss"):PivotTo(findInPreview("Truss"):GetPivot() + Vector3.new(0, 8, 0))`);
		editor.addKey(3, `selectObjects(findInPreview("Lamp"))`);
		expectPosition(2, "Lamp", [20, 10]);
		expectPosition(3, "Lamp", [25, 18.75]);
		expectPosition(6, "Lens", [0, 16]);
		editSet(`transformModel(truss, shift)`);
		expectPosition(9, "Lamp", [30, 38]);
	});

	it("follows a Model of the place's Workspace, and plays a server track in it equally each time", () => {
		editor.undoAll();
		editSet(`local gate = Instance.new("Model")
			local door = Instance.new("Part", gate)
			gate.Name, gate.PrimaryPart, door.Name, door.Anchored, door.CFrame, gate.Parent = "Gate", door, "Door", true, CFrame.identity, workspace`);
		editor.addKey(0, `selectObjects(workspace.Gate.Door)`);
		editor.addKey(1, `workspace.Gate.Door.CFrame = CFrame.new(0, 6, 0)`);
		editor.clickOn("CFrame");
		editor.studio.click("Server's");
		editor.studio.click("Close Timeline");
		editSet(`transformModel(workspace.Gate, shift)`);
		const [server] = editor.publish();
		for (const _ of $range(1, 2)) {
			server.get(`playScene("Opening")`);
			editor.universe.advance(3);
			expectDeepEqual(server.get(`return tostring(workspace.Gate.Door.Position)`), "100, 6, 0");
		}
		editor.studio.click("Timeline", "Opening");
	});

	it("gives a late joiner the same positions, although a script has moved the Model since", () => {
		editSet(`transformModel(truss, shift * quarterTurn)`);
		editor.studio.save();
		const server = editor.universe.startServer(1);
		const earlyPlayer = server.join(101);
		server.run(`require(game.ReplicatedStorage.EventSequencer).loadScene("Opening", 0)`);
		editor.universe.advance(2);
		server.run(`workspace:FindFirstChild("Truss", true):PivotTo(CFrame.new(0, 0, 50))`);
		const latePlayer = server.join(102);
		editor.universe.advance(3);
		for (const player of [earlyPlayer, latePlayer]) {
			const lamp = player.game!.GetService("Workspace").FindFirstChild("Lamp", true) as BasePart;
			const { X, Y, Z } = lamp.Position;
			expectDeepEqual([X, Y, Z].map(math.round), [90, 10, 0]);
		}
	});
};
