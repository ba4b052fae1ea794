// Tests that a duplicate of a previewed instance never inherits its backup.
import { expectDeepEqual } from "../../../support/assertions";
import { openPluginModules, PluginModuleDriver } from "../../../support/plugin-modules";
import { SCENE } from "../../../support/preview-scene";

const CREATE_HOUSE = `local house = createInstance("Model", "House", workspace)
	createInstance("Part", "Wall", house, { Anchored = true })
	addTrack(createInstance("Part", "Door", house, { Anchored = true, CFrame = CFrame.new(10, 0, 0) }), "CFrame", 0, CFrame.new(10, 0, 0), 4, CFrame.new(50, 0, 0))`;
const READ_POSITIONS = `local positions = {} for _, door in findAll("Door") do table.insert(positions, roundValue(door.Position.X)) end table.sort(positions) return positions`;

/** Expects the positions of all doors after a restart of Studio and in the game, if the place is saved now. */
function expectSavedPositions(driver: PluginModuleDriver, expectedPositions: number[]): void {
	const reopened = driver.saveAndReopen();
	const [server] = driver.publish();
	expectDeepEqual(
		[reopened.evaluate(`PreviewModule.cleanUpStalePreviews() ${READ_POSITIONS}`), server.get(READ_POSITIONS)],
		[expectedPositions, expectedPositions],
	);
}

export = () => {
	it("restores only the original, on close, at the next start and in the game", () => {
		const driver = openPluginModules([SCENE]);
		driver.evaluate(`${CREATE_HOUSE} openPreview() preview:seek(2)`);
		const [door, house] = driver.evaluate<Instance[]>(`return { findUnique("Door"), findUnique("House") }`);
		driver.evaluate(`local door = ... door.CFrame = CFrame.new(200, 0, 0)`, driver.studio.duplicate(door));
		driver.studio.duplicate(house);
		driver.evaluate(`local copy = (...):Clone() copy.CFrame = CFrame.new(300, 0, 0) copy.Parent = workspace`, door);
		const expectedPositions = [10, 30, 200, 200, 300];
		expectSavedPositions(driver, expectedPositions);
		expectDeepEqual(driver.evaluate(`preview:close() ${READ_POSITIONS}`), expectedPositions);
	});

	it("moves the original CFrame with a Model that was moved during the preview", () => {
		const driver = openPluginModules([SCENE]);
		driver.evaluate(`${CREATE_HOUSE} openPreview() preview:seek(2)`);
		driver.evaluate(
			`local house = findUnique("House") game.Selection:Set({ house }) house:PivotTo(house:GetPivot() + Vector3.new(100, 0, 0))`,
		);
		expectSavedPositions(driver, [110]);
		expectDeepEqual(driver.evaluate(`preview:close() ${READ_POSITIONS}`), [110]);
	});

	it("restores the attribute backups of an earlier release, except those that duplicates inherited", () => {
		const driver = openPluginModules([SCENE]);
		driver.evaluate(`${CREATE_HOUSE} local door = findUnique("Door")
			door:SetAttribute("ShowrunnerKept_CFrame", door.CFrame) door:AddTag("ShowrunnerKept") door.CFrame = CFrame.new(30, 0, 0)
			for x, attributes in { [200] = { TimelineCopy = true }, [300] = {}, [400] = { TimelineId = false } } do
				local copy = door:Clone() copy.CFrame = CFrame.new(x, 0, 0) copy.Parent = door.Parent
				for name, value in attributes do copy:SetAttribute(name, value or nil) end
			end
			Lighting:SetAttribute("ShowrunnerKept_Brightness", 3) Lighting:AddTag("ShowrunnerKept") Lighting.Brightness = 7
			createInstance("Sky", "Sky", createInstance("Folder", "ShowrunnerKeptEffects", game.ServerStorage))`);
		expectSavedPositions(driver, [10, 200, 300, 400]);
		expectDeepEqual(
			driver.evaluate(`PreviewModule.cleanUpStalePreviews()
				return { Lighting.Brightness, Lighting.Sky.Name, #game.ServerStorage:GetChildren(), #game.CollectionService:GetTagged("ShowrunnerKept") }`),
			[3, "Sky", 0, 0],
		);
	});
};
