import { expectError, expectNear } from "../../support/assertions";

export = () => {
	const terrain = game.GetService("Workspace").Terrain;
	const lighting = game.GetService("Lighting");
	const expectVectorNear = (actual: Vector3, x: number, y: number, z: number) =>
		expectNear(actual.sub(new Vector3(x, y, z)).Magnitude, 0);

	it("keeps Position, Orientation and CFrame consistent", () => {
		const part = new Instance("Part");
		part.Orientation = new Vector3(0, 90, 0);
		part.Position = new Vector3(1, 2, 3);
		expectVectorNear(part.CFrame.Position, 1, 2, 3);
		expectVectorNear(part.CFrame.LookVector, -1, 0, 0);
		part.CFrame = CFrame.fromOrientation(math.rad(10), math.rad(20), math.rad(30));
		expectVectorNear(part.Orientation, 10, 20, 30);
		expectVectorNear(part.Position, 0, 0, 0);
	});

	it("moves a model rigidly by its pivot, without drift", () => {
		const model = new Instance("Model");
		const [hub, arm] = [new Instance("Part", model), new Instance("Part", model)];
		arm.Position = new Vector3(10, 0, 0);
		model.PrimaryPart = hub;
		for (const step of $range(1, 900)) model.PivotTo(CFrame.Angles(step, step / 2, 0));
		model.PivotTo(new CFrame(0, 5, 0).mul(CFrame.Angles(0, math.pi / 2, 0)));
		expectVectorNear(arm.Position, 0, 5, -10);
	});

	it("derives an attachment's WorldPosition from its part", () => {
		const part = new Instance("Part");
		part.CFrame = new CFrame(5, 0, 0).mul(CFrame.Angles(0, math.pi, 0));
		const attachment = new Instance("Attachment", part);
		attachment.Position = new Vector3(1, 0, 0);
		expectVectorNear(attachment.WorldPosition, 4, 0, 0);
	});

	describe("a ray", () => {
		const workspace = game.GetService("Workspace");
		const [origin, down] = [new Vector3(500, 10, 0), new Vector3(0, -20, 0)];
		let slab: Part;
		beforeEach(() => {
			slab = new Instance("Part");
			slab.Anchored = true;
			slab.Size = new Vector3(8, 2, 8);
			slab.Position = new Vector3(500, 0, 0);
			slab.Parent = workspace;
		});
		afterEach(() => slab.Destroy());

		it("hits the face of a part, unless it starts inside the part or excludes it", () => {
			const hit = workspace.Raycast(origin, down)!;
			expect(hit.Instance).to.equal(slab);
			expectVectorNear(hit.Position, 500, 1, 0);
			expectVectorNear(hit.Normal, 0, 1, 0);
			expectNear(workspace.Spherecast(origin, 2, down)!.Distance, 7, 0.05);
			const params = new RaycastParams();
			params.FilterDescendantsInstances = [slab];
			expect(workspace.Raycast(origin, down, params)).to.equal(undefined);
			expect(workspace.Raycast(slab.Position, down)).to.equal(undefined);
		});

		it("returns nil and the ray's end point when FindPartOnRay misses", () => {
			const [part, position] = workspace.FindPartOnRay(new Ray(origin, down), slab);
			expect(part).to.equal(undefined);
			expectVectorNear(position, 500, -10, 0);
		});
	});

	it("treats ClockTime and TimeOfDay as one value", () => {
		lighting.ClockTime = 6.5;
		expect(lighting.TimeOfDay).to.equal("06:30:00");
		lighting.TimeOfDay = "18:15:00";
		expectNear(lighting.ClockTime, 18.25);
	});

	describe("terrain", () => {
		const getMaterial = (x: number) =>
			terrain.ReadVoxels(new Region3(new Vector3(x * 4, 0, 0), new Vector3(x * 4 + 4, 4, 4)), 4)[0][0][0][0];
		const fillCell = (x: number, material: Enum.Material) =>
			terrain.FillRegion(new Region3(new Vector3(x * 4, 0, 0), new Vector3(x * 4 + 4, 4, 4)), 4, material);
		beforeEach(() => terrain.Clear());

		it("pastes a region at the corner, and its empty cells only with pasteEmptyCells", () => {
			fillCell(0, Enum.Material.Grass);
			const region = terrain.CopyRegion(new Region3int16(new Vector3int16(0, 0, 0), new Vector3int16(3, 3, 3)));
			fillCell(11, Enum.Material.Rock);
			terrain.PasteRegion(region, new Vector3int16(10, 0, 0), false);
			expect(getMaterial(10)).to.equal(Enum.Material.Grass);
			expect(getMaterial(11)).to.equal(Enum.Material.Rock);
			terrain.PasteRegion(region, new Vector3int16(10, 0, 0), true);
			expect(getMaterial(11)).to.equal(Enum.Material.Air);
		});

		it("copies all cells with MaxExtents", () => {
			fillCell(-40, Enum.Material.Sand);
			const everything = terrain.CopyRegion(terrain.MaxExtents);
			terrain.Clear();
			fillCell(3, Enum.Material.Rock);
			terrain.PasteRegion(everything, terrain.MaxExtents.Min, true);
			expect(getMaterial(-40)).to.equal(Enum.Material.Sand);
			expect(getMaterial(3)).to.equal(Enum.Material.Air);
		});

		it("throws for the color of water, and for a resolution other than 4", () => {
			expectError(() => terrain.GetMaterialColor(Enum.Material.Water));
			expectError(() => terrain.ReadVoxels(new Region3(Vector3.zero, Vector3.one), 3), "Resolution");
		});
	});
};
