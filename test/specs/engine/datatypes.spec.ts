import { expectDeepEqual, expectError, expectNear } from "../../support/assertions";

type UntypedRecord = Record<string, unknown>;

export = () => {
	const http = game.GetService("HttpService");
	const expectVectorNear = (actual: Vector3, x: number, y: number, z: number) =>
		expectNear(actual.sub(new Vector3(x, y, z)).Magnitude, 0);

	it("supports legacy members and throws for unknown ones", () => {
		expect((new Vector3(3, 4, 0) as unknown as UntypedRecord).magnitude).to.equal(5);
		expect((new CFrame(1, 2, 3) as unknown as UntypedRecord).p).to.equal(new Vector3(1, 2, 3));
		expectError(() => (Vector3.one as unknown as UntypedRecord).Length, "not a valid member");
		expectError(() => ((Vector3.one as unknown as UntypedRecord).X = 2));
		expect(type(Vector3.one)).to.equal("vector");
	});

	it("creates a look-at CFrame, and composes and inverts it", () => {
		const cframe = CFrame.lookAt(new Vector3(1, 2, 3), new Vector3(2, 4, 5));
		expectVectorNear(cframe.LookVector, 1 / 3, 2 / 3, 2 / 3);
		expectVectorNear(cframe.mul(new Vector3(0, 0, -3)), 2, 4, 5);
		expectVectorNear(cframe.Inverse().mul(cframe).mul(Vector3.one), 1, 1, 1);
	});

	it("round-trips Euler angles in every rotation order", () => {
		for (const order of Enum.RotationOrder.GetEnumItems()) {
			// The type definitions lack this method.
			const cframe = CFrame.fromEulerAngles(0.3, -0.5, 1.1, order) as unknown as {
				ToEulerAngles(order: unknown): LuaTuple<number[]>;
			};
			const [x, y, z] = cframe.ToEulerAngles(order);
			expectVectorNear(new Vector3(x, y, z), 0.3, -0.5, 1.1);
		}
	});

	it("interpolates two CFrames along the shortest rotation", () => {
		const halfway = CFrame.Angles(0, math.rad(170), 0).Lerp(
			CFrame.Angles(0, math.rad(-170), 0).add(new Vector3(8, 0, 0)),
			0.5,
		);
		expectVectorNear(halfway.LookVector, 0, 0, 1);
		expectVectorNear(halfway.Position, 4, 0, 0);
	});

	it("interpolates two tilted CFrames at a constant rate about one axis", () => {
		const [from, axis] = [CFrame.Angles(0.4, -1.2, 2), new Vector3(1, 2, -2).Unit];
		const rotateBy = (angle: number) => from.mul(CFrame.fromAxisAngle(axis, angle));
		const [actual, expected] = [from.Lerp(rotateBy(2), 0.3), rotateBy(0.6)];
		for (const axisName of ["XVector", "YVector", "ZVector"] as const)
			expectVectorNear(actual[axisName].sub(expected[axisName]), 0, 0, 0);
	});

	it("converts between HSV, hex and BrickColor", () => {
		expect(Color3.fromHSV(1 / 3, 1, 1).ToHex()).to.equal("00ff00");
		expectNear(Color3.fromHex("#0000FF").ToHSV()[0], 2 / 3);
		expect(new BrickColor(new Color3(1, 0.01, 0)).Name).to.equal("Really red");
	});

	it("rejects a sequence that does not span 0 to 1", () => {
		expectError(() => new NumberSequence([new NumberSequenceKeypoint(0, 1), new NumberSequenceKeypoint(0.5, 1)]));
		expect(new NumberSequence(1, 2)).to.equal(new NumberSequence(1, 2));
	});

	it("uses the documented TweenInfo defaults", () => {
		const { Time, EasingStyle, EasingDirection, RepeatCount, Reverses, DelayTime } = new TweenInfo();
		expectDeepEqual(
			[Time, EasingStyle.Name, EasingDirection.Name, RepeatCount, Reverses, DelayTime],
			[1, "Quad", "Out", 0, false, 0],
		);
	});

	it("produces the same in-range integers for the same seed", () => {
		const [first, second] = [new Random(7), new Random(7)];
		const distinctValues = new Set<number>();
		for (const _ of $range(1, 200)) {
			const value = first.NextInteger(1, 4);
			expect(second.NextInteger(1, 4)).to.equal(value);
			distinctValues.add(value);
		}
		expectDeepEqual([...distinctValues].sort(), [1, 2, 3, 4]);
	});

	it("parses and formats dates", () => {
		const date = DateTime.fromIsoDate("2026-03-04T05:06:07Z")!;
		expect(date.UnixTimestamp).to.equal(1772600767);
		expect(date.FormatUniversalTime("YYYY-MM-DD HH:mm", "en-us")).to.equal("2026-03-04 05:06");
		expect(DateTime.fromIsoDate("tomorrow")).to.equal(undefined);
	});

	it("encodes JSON by HttpService's rules", () => {
		const mixed = new Map<unknown, unknown>([
			[1, "a"],
			["key", "lost"],
		]);
		expect(http.JSONEncode({})).to.equal("[]");
		expect(http.JSONEncode(mixed)).to.equal('["a"]');
		expectDeepEqual(http.JSONDecode(http.JSONEncode({ at: 1767225600.123456, text: 'é"\n' })), {
			at: 1767225600.123456,
			text: 'é"\n',
		});
		expectError(() => http.JSONDecode("{"));
	});
};
