// Tests how the preview detects the user's changes, and captures them for keys.
import { expectDeepEqual, expectNear } from "../../../support/assertions";
import { openPluginModules } from "../../../support/plugin-modules";
import { listStudioVariants, SCENE } from "../../../support/preview-scene";

export = () => {
	for (const [title, openDriver] of listStudioVariants()) {
		describe(title, () => {
			it("reports user changes, retains them until they are keyed, and reverts those that a track overrides", () => {
				const driver = openDriver();
				driver.evaluate(
					`addTrack(findInScene("Prop"), "Transparency", 0, 0, 4, 1) openPreview() preview:seek(2)`,
				);
				const captureProperties = (name: string) =>
					driver.evaluate(
						`local list = {} for _, entry in preview:captureInstance(${name}) do table.insert(list, entry.target.Name .. "." .. entry.property .. (if entry.isChanged then "!" else "")) end return list`,
					);
				const getChangedNames = () =>
					driver.evaluate(
						`local names = {} for _, item in preview.status.changedObjects do table.insert(names, item.Name) end table.sort(names) return names`,
					);
				expectDeepEqual(
					[captureProperties(`findUnique("Prop")`), captureProperties("Lighting")],
					[["Prop.CFrame"], []],
				);
				driver.evaluate(`game.Selection:Set({ Lighting }) _G.prop = findUnique("Prop") _G.prop.Position, _G.prop.BrickColor, _G.prop.Transparency = Vector3.new(1, 2, 3), BrickColor.Red(), 0.9
				findUnique("Truss"):PivotTo(CFrame.new(0, 9, 0)) Lighting.TimeOfDay = "03:00:00"`);
				expectDeepEqual(
					[
						captureProperties(`findUnique("Prop")`),
						captureProperties(`findInScene("Truss")`),
						captureProperties("Lighting"),
						getChangedNames(),
					],
					[
						["Prop.CFrame!", "Prop.Color!", "Prop.Transparency!"],
						["Truss.CFrame!"],
						["Lighting.ClockTime!"],
						["Lighting", "Prop", "Truss"],
					],
				);
				driver.evaluate(
					`addTrack(findInScene("Truss"), "CFrame", 0, CFrame.new(), 2, preview:captureInstance(findUnique("Truss"))[1].value)`,
				);
				driver.evaluate(`preview:seek(1)`);
				const readValues = `return { findUnique("Prop") == _G.prop, _G.prop.Position.Y, _G.prop.Transparency, findUnique("Beam").Position.Y, Lighting.ClockTime, findInScene("Prop").Position.Y }`;
				expectDeepEqual(
					[getChangedNames(), driver.evaluate(readValues)],
					[
						["Lighting", "Prop"],
						[true, 2, 0.25, 4.5, 3, 0],
					],
				);
				driver.evaluate(`preview:discardChanges() preview:setTracks({})`);
				expectDeepEqual([getChangedNames(), driver.evaluate(readValues)], [[], [true, 0, 0, 0, 14, 0]]);
			});
		});
	}

	it("captures a change to an original object, including one that has a track", () => {
		const driver = openPluginModules([SCENE]);
		driver.evaluate(
			`addTrack(findInScene("Prop"), "CFrame", 0, CFrame.new(), 4, CFrame.new(8, 0, 0)) openPreview() preview:seek(2)`,
		);
		driver.evaluate(`findInScene("Prop").Position, findInScene("Prop").Transparency = Vector3.new(1, 0, 0), 0.5`);
		const capturedValues = driver.evaluate(
			`local pose, fade = unpack(preview:captureInstance(findInScene("Prop"))) return { pose.previousValue.X, pose.value.X, fade.previousValue, fade.value }`,
		);
		expectDeepEqual(capturedValues, [4, 1, 0, 0.5]);
	});

	it("distinguishes moving a Model from moving its parts, including its PrimaryPart under a keyed pivot", () => {
		const driver = openPluginModules([SCENE]);
		const readChangedNames = `local names = {} for _, item in preview:getChangedObjects() do table.insert(names, item.Name) end table.sort(names) return names`;
		driver.evaluate(`findInScene("Truss").PrimaryPart = findInScene("Beam") openPreview()`);
		driver.evaluate(
			`findUnique("Truss"):PivotTo(CFrame.new(0, 1, 0)) game.Selection:Set({ findUnique("Beam"), findUnique("Lamp") })`,
		);
		expectDeepEqual(driver.evaluate(readChangedNames), ["Beam", "Lamp"]);
		driver.evaluate(
			`findUnique("Lamp").CFrame = CFrame.new(2, 1, 0) game.Selection:Set({ findUnique("Truss"), findUnique("Lamp") })`,
		);
		const lampPosition = driver.evaluate(
			`return tostring(preview:captureInstance(findUnique("Lamp"))[1].value.Position)`,
		);
		expectDeepEqual([driver.evaluate(readChangedNames), lampPosition], [["Truss"], "2, 0, 0"]);
		driver.evaluate(`preview:discardChanges() addTrack(findInScene("Truss"), "CFrame", 0, CFrame.new(0, 10, 0))`);
		driver.evaluate(`findUnique("Beam").CFrame = CFrame.new(3, 10, 0)`);
		expectDeepEqual(
			[
				driver.evaluate(readChangedNames),
				driver.evaluate(`return tostring(preview:captureInstance(findUnique("Beam"))[1].value.Position)`),
			],
			[["Beam"], "3, 0, 0"],
		);
	});

	it("captures a moved limb as its joint's pose, and displays it when the engine ignores Transform", () => {
		const driver = openPluginModules([SCENE], { switches: { jointTransforms: "ignored" } });
		driver.evaluate(`createRig("Dancer", findInScene("Server")) openPreview()`);
		driver.evaluate(
			`local arm = findUnique("Right Arm") arm.Position, arm.Orientation = Vector3.new(3, 1, 0), Vector3.new(0, 0, 90)`,
		);
		driver.evaluate(
			`local pose = preview:captureInstance(findUnique("Right Arm"))[1] addTrack(pose.target, pose.property, 0, pose.previousValue, 2, pose.value) preview:seek(1)`,
		);
		const { X, Y } = driver.studio.drawnAt(driver.evaluate(`return findUnique("Right Arm")`));
		expectNear(X, 3 + math.sqrt(0.5));
		expectNear(Y, math.sqrt(0.5));
	});

	it("discards a move of a jointed part, without moving the rest of its assembly", () => {
		const driver = openPluginModules([SCENE]);
		driver.evaluate(`createRig("Dancer", findInScene("Server"))
			local hat = createInstance("Part", "Hat", findInScene("Dancer"), { Position = Vector3.new(2, 3, 0) })
			createInstance("WeldConstraint", "Pin", hat, { Part0 = findInScene("Torso"), Part1 = hat }) openPreview()`);
		const readPositions = `local list = {} for _, name in { "HumanoidRootPart", "Torso", "Right Arm", "Hat" } do
			local position = findUnique(name).Position table.insert(list, { roundValue(position.X), roundValue(position.Y) }) end return list`;
		const restPositions = driver.evaluate(readPositions);
		for (const name of ["Right Arm", "Hat"]) {
			driver.evaluate(`findUnique("${name}").Position += Vector3.new(5, 7, 0)`);
			driver.evaluate(`preview:discardChanges()`);
			expectDeepEqual([name, driver.evaluate(readPositions)], [name, restPositions]);
		}
	});

	it("captures a scaled Model as one change, although its effects are scaled too", () => {
		const driver = openPluginModules([SCENE]);
		driver.evaluate(
			`createInstance("Beam", "Ray", findInScene("Lamp")) createInstance("Fire", "Flame", findInScene("Lamp")) openPreview()`,
		);
		driver.evaluate(`findUnique("Truss"):ScaleTo(2)`);
		expectDeepEqual(
			driver.evaluate(
				`local names = {} for _, object in preview:getChangedObjects() do table.insert(names, object.Name) end return names`,
			),
			["Truss"],
		);
	});
};
