// Seeded property tests: a key that is added with a track's own value does not change what any track plays.
import { EASE_DIRECTIONS, EASE_STYLES, hasDirection } from "../../../../framework/src/timeline/eases";
import { createEngineRandom } from "../../../../rehearsal/simulator/datatypes/random";
import { expectDeepEqual, expectNear } from "../../../support/assertions";
import { openPluginModules } from "../../../support/plugin-modules";
import { createPart, createSceneItem } from "../../../support/scenes";
import { TimelineEditorDriver } from "../../../support/timeline-editor";
import { createPropertyTrack, createStoredCFrame } from "../../../support/timelines";

const EASES: object[] = [];
for (const style of EASE_STYLES)
	if (hasDirection(style)) for (const direction of EASE_DIRECTIONS) EASES.push({ style, direction });
	else for (const _ of $range(1, 6)) EASES.push({ style });

/**
 * Applies random edits to a random track, and rounds its values as storage does. Returns a line for each insertion of the
 * track's own value that changed a sample of the curve or of the camera's control.
 */
const CHECK_SEEDS = `local eases, firstSeed, lastSeed = ...
	local edits = root.plugin.timeline.edits
	local insertValue, KeyValues = require(edits["insert-value"]).insertValue, require(edits["key-values"])
	local space = require(edits["track-space"]).TrackSpaces.new({ objectsByTrack = {} }):getSpace({ id = "none", property = "Value" })
	local areValuesClose = require(timelineModules["compare-values"]).areValuesClose
	local findActiveCurveIndex = require(timelineModules.player["camera-track"]).findActiveCurveIndex
	local Values = require(timelineModules.values)
	local failures, insertionCount = {}, 0
	for seed = firstSeed, lastSeed do
		local random = Random.new(seed)
		local function generateVector(size) return Vector3.new(random:NextNumber(-size, size), random:NextNumber(-size, size), random:NextNumber(-size, size)) end
		local function generateColor() return Color3.new(random:NextNumber(), random:NextNumber(), random:NextNumber()) end
		local generators = {
			{ "Brightness", function() return random:NextInteger(-2, 2) * 4 end },
			{ "ClockTime", function() return random:NextNumber(0, 24) end },
			{ "CFrame", function() local angles = generateVector(3) return CFrame.fromOrientation(angles.X, angles.Y, angles.Z) + generateVector(50) end },
			{ "CFrame", function() return CFrame.fromOrientation(random:NextNumber(-1, 1), random:NextNumber(-3, 3), 0) + generateVector(50) end },
			{ "Ambient", generateColor },
			{ "Position", function() return UDim2.new(random:NextNumber(), random:NextInteger(0, 99), 0, 0) end },
			{ "Color", function() return ColorSequence.new(generateColor(), generateColor()) end },
		}
		local property, generateValue = table.unpack(generators[seed % #generators + 1])
		local track = { kind = "Property", id = "a", property = property, target = { root = "Lighting", path = {}, className = "Lighting" }, keys = {} }
		for index = 1, 4 do
			local ease = eases[(if index == 2 then seed else random:NextInteger(1, #eases)) % #eases + 1]
			track.keys[index] = { time = index * 2, value = generateValue(), ease = ease, release = random:NextNumber() < 0.08 or nil, cycle = property == "ClockTime" and random:NextNumber() < 0.7 and 24 or nil }
		end
		local function setKeys(keys)
			track = table.clone(track)
			track.keys = table.clone(keys)
			for index, key in track.keys do
				track.keys[index] = table.clone(key)
				track.keys[index].value = Values.deserializeValue(typeof(key.value), Values.serializeValue(key.value))
			end
		end
		local function sampleCurve()
			local curve, samples = space.createCurve(track.keys), {}
			for index = 1, 40 do samples[index] = { curve:getValue(index / 4 - 0.0137), findActiveCurveIndex({ curve }, index / 4 - 0.0137) } end
			return samples
		end
		setKeys(track.keys)
		for step = 1, 7 do
			local choice, time, index = random:NextNumber(), random:NextInteger(0, 100) / 10, random:NextInteger(1, #track.keys)
			local keys = table.clone(track.keys)
			if choice < 0.15 then
				setKeys(insertValue(track, space, { time = time, value = generateValue() }))
			elseif choice < 0.35 and (property == "CFrame" or property == "ClockTime") then
				keys[index] = if property == "CFrame" then KeyValues.withTypedRotation(keys[index], generateVector(800), keys, index - 1) else KeyValues.withTypedValue(keys[index], random:NextNumber(-48, 72), track)
				setKeys(keys)
			else
				local samplesBefore = sampleCurve()
				setKeys(insertValue(track, space, { time = time, value = space.createCurve(track.keys):getValue(time) }))
				insertionCount += #track.keys - #keys
				for sampleIndex, sample in sampleCurve() do
					local before = samplesBefore[sampleIndex]
					if areValuesClose(sample[1], before[1]) and sample[2] == before[2] then continue end
					table.insert(failures, string.format("seed %d, step %d: a key at %g s changed %s at %g s", seed, step, time, property, sampleIndex / 4))
					break
				end
			end
		end
	end
	return { failures, insertionCount }`;

const READ_PICTURE = `local light, prop, ship = findInPreview("Glow"), findInPreview("Prop"), findInPreview("Mast")
	return { light.Brightness, light.Range, prop.Transparency, prop.Color.R, Lighting.ClockTime, ship.Position.X, ship.Position.Y, findInPreview("Hull").Position.X, findInPreview("Trailer").Position.X, prop.CFrame:GetComponents() }`;
const SAMPLE_TIMES = [0.4, 1.7, 3.3, 4.6, 6.1, 7.4, 9.5];

export = () => {
	it("keeps the curve of every ease and value type, also after other edits", () => {
		const modules = openPluginModules([createSceneItem("Act", {})]);
		const [failures, insertionCount] = modules.evaluate<[string[], number]>(
			CHECK_SEEDS,
			EASES,
			1,
			7 * EASES.size(),
		);
		expectDeepEqual(failures, []);
		expect(insertionCount > 1500).to.equal(true);
	});

	describe("in the editor", () => {
		const random = createEngineRandom(26);
		const generateKeys = (generateValue: (index: number) => unknown) =>
			[1, 4, 8].map((time, index): [number, unknown, unknown] => [
				time,
				generateValue(index),
				EASES[random.NextInteger(0, EASES.size() - 1)],
			]);
		const generateCFrame = () =>
			createStoredCFrame(random.NextInteger(-30, 30), 5, 0, random.NextInteger(-170, 170));
		let editor: TimelineEditorDriver;
		const readPicture = (time: number): number[] => {
			editor.seek(time);
			return editor.runAndRefresh<number[]>(READ_PICTURE);
		};
		const readBrightness = (time: number): number => readPicture(time)[0];
		beforeAll(() => {
			editor = new TimelineEditorDriver({
				client: [
					createPart("Prop", { className: "PointLight", name: "Glow" }),
					{ className: "Part", name: "Trailer" },
					{ className: "Model", name: "Ship", children: [createPart("Hull"), createPart("Mast")] },
				],
				tracks: [
					createPropertyTrack("Client.Prop", "CFrame", "CFrame", ...generateKeys(generateCFrame)),
					createPropertyTrack("Client.Prop", "Transparency", "number", ...generateKeys((index) => index % 2)),
					createPropertyTrack("Client.Prop", "BrickColor", "BrickColor", [1, 21], [4, 23]),
					createPropertyTrack("Client.Prop.Glow", "Brightness", "number", [1, 0, "Sine InOut"], [9, 8]),
					// The engine clamps Range where the ease overshoots.
					createPropertyTrack("Client.Prop.Glow", "Range", "number", [1, 0, "Back In"], [8, 50]),
					createPropertyTrack("Client.Ship.Mast", "CFrame", "CFrame", ...generateKeys(generateCFrame)),
					createPropertyTrack(
						"Camera",
						"CFrame",
						"CFrame",
						...[1, 4, 8].map((time): [number, unknown, string] => [time, generateCFrame(), "Smooth"]),
					),
					createPropertyTrack("Lighting", "TimeOfDay", "string", [1, "06:00:00"], [4, "20:00:00"]),
				],
			});
			editor.getWidget().resize(1400, 700);
			editor.runAndRefresh(`local ship, weld = findInScene("Ship"), Instance.new("Weld")
				ship.PrimaryPart, weld.Part0, weld.Part1, weld.Parent = ship.Mast, findInScene("Prop"), findInScene("Trailer"), findInScene("Prop")`);
			editor.universe.advance(1);
		});

		it("keeps the picture after each gesture that adds a key", () => {
			const picturesBefore = SAMPLE_TIMES.map(readPicture);
			const widget = editor.getWidget();
			const selectAll = `selectObjects(findInPreview("Prop"), findInPreview("Glow"), findInPreview("Ship"), findInPreview("Trailer"), Lighting)`;
			editor.addKey(
				2.5,
				`findInPreview("Glow").Color = Color3.new(1, 0, 0); findInPreview("Trailer").Reflectance = 1; ${selectAll}`,
			);
			editor.addKey(0, selectAll);
			editor.seek(9.2);
			editor.clickOn("Ruler");
			widget.key("K");
			for (const [row, time] of [
				["Range", 3.5],
				["Prop", 6.5],
			] as const) {
				editor.universe.advance(1);
				for (const _ of $range(1, 2)) widget.click(editor.getTimeX(time), editor.getRowY(row));
			}
			expectDeepEqual(editor.studio.undoSteps().size(), 5);
			SAMPLE_TIMES.forEach((time, timeIndex) =>
				readPicture(time).forEach((value, index) => expectNear(value, picturesBefore[timeIndex][index], 0.01)),
			);
			editor.undoAll();
			editor.expectNoErrorsOrWarnings();
		});

		it("confines a changed value to the segments between the keys around it", () => {
			const valuesBefore = [2, 8].map(readBrightness);
			for (const time of [3, 7]) editor.addKey(time, `selectObjects(findInPreview("Glow"))`);
			editor.addKey(5, `findInPreview("Glow").Brightness = 20`);
			expectNear(readBrightness(5), 20);
			[2, 8].forEach((time, index) => expectNear(readBrightness(time), valuesBefore[index]));
			editor.undoAll();
		});

		it("keeps the camera's path after Camera Key and a double-click, and its earlier field of view", () => {
			const readView = (time: number): number[] => {
				editor.seek(time);
				return editor.runAndRefresh(
					`local camera = workspace.CurrentCamera return { camera.FieldOfView, camera.CFrame:GetComponents() }`,
				);
			};
			editor.studio.click("Look Through");
			const viewsBefore = SAMPLE_TIMES.map(readView);
			editor.seek(2.2);
			editor.studio.click("Camera Key");
			editor.studio.click("Look Through");
			for (const _ of $range(1, 2)) editor.getWidget().click(editor.getTimeX(6.5), editor.getRowY("CFrame"));
			expectDeepEqual(editor.summarizeTracks()[0], "Camera.CFrame 1 2.2 4 6.5 8");
			editor.studio.click("Look Through");
			SAMPLE_TIMES.forEach((time, timeIndex) =>
				readView(time).forEach((value, index) => expectNear(value, viewsBefore[timeIndex][index], 0.01)),
			);
			editor.undoAll();
			editor.seek(8);
			editor.runAndRefresh(`workspace.CurrentCamera.FieldOfView = 30`);
			editor.studio.click("Camera Key");
			expectDeepEqual(
				[3, 6].map((time) => readView(time)[0]),
				[70, 50],
			);
			editor.undoAll();
		});

		it("keys a change of the clock into the track of its alias", () => {
			editor.addKey(6, `Lighting.ClockTime = 9.5; selectObjects(Lighting)`);
			expectDeepEqual(
				[2, 5, 7].map((time) => readPicture(time)[4]),
				[6, 20, 9.5],
			);
			editor.undoAll();
		});
	});
};
