import { expectDeepEqual } from "../../support/assertions";

export = () => {
	it("clamps an assigned Health, but neither damage nor Health above a lowered MaxHealth", () => {
		const humanoid = new Instance("Humanoid");
		humanoid.Health = 130;
		const clampedHealth = humanoid.Health;
		humanoid.MaxHealth = 60;
		const keptHealth = humanoid.Health;
		humanoid.TakeDamage(125);
		expectDeepEqual([clampedHealth, keptHealth, humanoid.Health], [100, 100, -25]);
	});

	it("stores a description's body parts and accessories in its children", () => {
		const description = new Instance("HumanoidDescription");
		[description.LeftLeg, description.BackAccessory] = [41, "42"];
		expect(description.FindFirstChildOfClass("BodyPartDescription")!.AssetId).to.equal(41);
		description.FindFirstChildOfClass("AccessoryDescription")!.AssetId = 43;
		expect(description.BackAccessory).to.equal("43");
	});

	it("clamps movement properties, and has no state outside Workspace", () => {
		const humanoid = new Instance("Humanoid");
		[humanoid.WalkSpeed, humanoid.JumpPower] = [-2, 1500];
		expectDeepEqual([humanoid.WalkSpeed, humanoid.JumpPower, humanoid.GetState().Name], [0, 1000, "None"]);
	});
};
