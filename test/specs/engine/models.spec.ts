import { expectDeepEqual, expectError, expectNear } from "../../support/assertions";

export = () => {
	const workspace = game.GetService("Workspace");
	const ORIGIN = new Vector3(-700, 300, 0);
	const expectOffset = (part: BasePart, x: number, y: number) =>
		expectNear(part.Position.sub(ORIGIN).sub(new Vector3(x, y, 0)).Magnitude, 0);

	function createPart(parent: Instance, x: number, size = Vector3.one): Part {
		const part = new Instance("Part");
		[part.Anchored, part.Size, part.Position] = [true, size, ORIGIN.add(new Vector3(x, 0, 0))];
		part.Parent = parent;
		return part;
	}

	function withWorkspaceModel(run: (model: Model) => void): void {
		const model = new Instance("Model", workspace);
		try {
			run(model);
		} finally {
			model.Destroy();
		}
	}

	describe("a Model's pivot", () => {
		it("has the rotation of the part with the largest footprint, and follows the parts until it is set", () => {
			const model = new Instance("Model");
			const [tower, floor] = [
				createPart(model, 0, new Vector3(3, 90, 3)),
				createPart(model, 0, new Vector3(7, 1, 7)),
			];
			floor.Orientation = new Vector3(0, 20, 0);
			expectNear(model.GetPivot().ToOrientation()[1], math.rad(20));
			tower.Position = tower.Position.add(new Vector3(0, 10, 0));
			expectNear(model.GetPivot().Y, ORIGIN.Y + 10);
		});

		it("stays where it was when the PrimaryPart is destroyed", () => {
			const model = new Instance("Model");
			createPart(model, 0);
			model.PrimaryPart = createPart(model, 30);
			model.PrimaryPart.Destroy();
			expectDeepEqual([model.PrimaryPart === undefined, model.GetPivot().X], [true, ORIGIN.X + 30]);
		});

		it("is not moved by TranslateBy once it is set", () => {
			const model = new Instance("Model");
			const part = createPart(model, 0);
			model.WorldPivot = CFrame.identity;
			model.TranslateBy(new Vector3(0, 3, 0));
			expectOffset(part, 0, 3);
			expect(model.GetPivot().Y).to.equal(0);
		});
	});

	it("raises a Model above an obstacle in MoveTo, and does not move one outside Workspace", () =>
		withWorkspaceModel((container) => {
			createPart(container, 0, new Vector3(6, 6, 6));
			const model = new Instance("Model");
			const part = createPart(model, 40);
			model.PrimaryPart = part;
			model.MoveTo(ORIGIN);
			expectOffset(part, 40, 0);
			model.Parent = container;
			model.MoveTo(ORIGIN);
			expectOffset(part, 0, 3.5);
		}));

	it("scales lengths and forces in ScaleTo, and restores a size that it had clamped", () => {
		const model = new Instance("Model");
		const part = createPart(model, 0, new Vector3(900, 1, 1));
		const [beam, force] = [new Instance("Beam", part), new Instance("VectorForce", part)];
		[beam.Width0, force.Force] = [2, Vector3.xAxis];
		model.ScaleTo(3);
		expectDeepEqual([part.Size.X, beam.Width0, force.Force.X], [2048, 6, 27]);
		model.ScaleTo(1);
		expectNear(part.Size.X, 900);
	});

	describe("a rigid joint", () => {
		function createJoinedParts(model: Model, className: "Weld" | "WeldConstraint") {
			const [base, arm, joint] = [createPart(model, 0), createPart(model, 4), new Instance(className)];
			[arm.Anchored, joint.Part0, joint.Part1] = [false, base, arm];
			joint.Parent = model;
			return [base, arm, joint] as const;
		}

		it("moves the part that is not the root to C0, and moves the assembly with a CFrame", () =>
			withWorkspaceModel((model) => {
				const [base, arm, weld] = createJoinedParts(model, "Weld");
				(weld as Weld).C0 = new CFrame(0, 2, 0);
				expectOffset(arm, 0, 2);
				arm.CFrame = arm.CFrame.add(new Vector3(7, 0, 0));
				expectOffset(base, 7, 0);
				expect(arm.AssemblyRootPart).to.equal(base);
			}));

		it("takes a new offset from an assignment to Position", () =>
			withWorkspaceModel((model) => {
				const [base, arm] = createJoinedParts(model, "WeldConstraint");
				arm.Position = ORIGIN.add(new Vector3(9, 0, 0));
				expectOffset(base, 0, 0);
				base.CFrame = base.CFrame.add(new Vector3(0, 1, 0));
				expectOffset(arm, 9, 1);
			}));
	});

	it("casts a ray against the slope of a wedge and the surface of a ball", () =>
		withWorkspaceModel((model) => {
			const part = createPart(model, 0, new Vector3(10, 10, 10));
			const getHitHeight = (shape: Enum.PartType): number => {
				part.Shape = shape;
				return (
					workspace.Raycast(ORIGIN.add(new Vector3(0, 20, 3)), new Vector3(0, -40, 0))!.Position.Y - ORIGIN.Y
				);
			};
			expectNear(getHitHeight(Enum.PartType.Wedge), 3);
			expectNear(getHitHeight(Enum.PartType.Ball), 4);
		}));

	it("converts and clamps an assigned number, and rejects an instance of the wrong class", () => {
		const light = new Instance("SpotLight");
		const frame = new Instance("Frame");
		[light.Angle, light.Brightness, frame.LayoutOrder] = [400, "bright" as never, 2.9];
		expectDeepEqual([light.Angle, light.Brightness, frame.LayoutOrder], [180, 0, 2]);
		expectError(() => (new Instance("Model").PrimaryPart = frame as never), "BasePart");
	});

	it("treats equal Vector3 grid coordinates as one table key", () => {
		const names = new Map([[new Vector3(-1, 0, 0), "left"]]);
		expect(names.get(Vector3.xAxis.mul(-1))).to.equal("left");
	});

	it("finds descendants by :not and :has", () => {
		const model = new Instance("Model");
		const [lit, unlit] = [createPart(model, 0), createPart(model, 1)];
		new Instance("PointLight", lit);
		expectDeepEqual(model.QueryDescendants("Part:not(:has(PointLight))"), [unlit]);
	});
};
