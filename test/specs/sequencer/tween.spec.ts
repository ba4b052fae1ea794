// Schema:tween.
import { expectNear, expectDeepEqual } from "../../support/assertions";
import { createCueScene, DECLARE_ENVIRONMENT } from "../../support/scene-cues";
import { playScene } from "../../support/scenes";

export = () => {
	const createFadeCue = (startTimes: string, info: string, goal = 1, extraSource = "") =>
		`Schema:tween({ StartTimes = { ${startTimes} }, Tween = { Object = set.Lamp, Info = ${info}, Properties = { Transparency = ${goal} } }, ${extraSource} })`;
	function sampleTransparency(body: string, times: number[]) {
		const [place, client] = playScene(createCueScene(body));
		return times.map((time, index) => {
			place.advance(time - (times[index - 1] ?? 0));
			return client.get<number>(`${DECLARE_ENVIRONMENT} return math.round(set.Lamp.Transparency * 100)`);
		});
	}

	it("applies the delay, the repeat count and the reversal of its TweenInfo", () => {
		expectDeepEqual(
			sampleTransparency(createFadeCue("1", "linear(2, 1, true, 1)"), [1.5, 3, 4, 5.5, 6.5, 8, 12]),
			[0, 50, 100, 25, 0, 50, 0],
		);
	});

	it("repeats forever with a negative RepeatCount", () =>
		expectDeepEqual(sampleTransparency(createFadeCue("0", "linear(2, -1)"), [0.5, 21.5]), [25, 75]));

	it("starts from the current value when it replaces an earlier tween", () => {
		expectDeepEqual(
			sampleTransparency(createFadeCue("0", "linear(10)") + createFadeCue("4", "linear(2)", 0), [4, 5, 8, 11]),
			[40, 20, 0, 0],
		);
	});

	it("starts from a value that a script has set since its declaration", () => {
		expectDeepEqual(
			sampleTransparency(
				`${createFadeCue("2", "linear(2)", 0)} Schema:schedule({ StartTimes = { 1 }, OnStart = function() set.Lamp.Transparency = 0.8 end })`,
				[3],
			),
			[40],
		);
	});

	it("reads its start value before its OnStart", () => {
		expectDeepEqual(
			sampleTransparency(
				createFadeCue("1", "linear(2)", 1, "OnStart = function() set.Lamp.Transparency = 0.9 end"),
				[2],
			),
			[50],
		);
	});

	it("matches TweenService:GetValue for every easing style and direction", () => {
		const [place, client] = playScene(
			createCueScene(`_G.dials = {}
				for _, style in Enum.EasingStyle:GetEnumItems() do for _, direction in Enum.EasingDirection:GetEnumItems() do
					if not pcall(TweenInfo.new, 4, style) then continue end
					local dial = Instance.new("NumberValue")
					_G.dials[dial] = { style, direction }
					Schema:tween({ StartTimes = { 0 }, Tween = { Object = dial, Info = TweenInfo.new(4, style, direction), Properties = { Value = 1 } } })
				end end`),
		);
		for (const _ of $range(1, 3)) {
			place.advance(1.1);
			const maxError = client.get<number>(`local worst, progress = -1, Sequencer.getStatus().time / 4
				for dial, easing in _G.dials do worst = math.max(worst, math.abs(dial.Value - game:GetService("TweenService"):GetValue(progress, unpack(easing)))) end
				return worst`);
			expectNear(maxError, 0, 1e-6);
		}
	});

	it("keeps other tweens with the same timing running when one is replaced", () => {
		const otherCue = `Schema:tween({ StartTimes = { 0 }, Tween = { Object = set.Cart.Wheel, Info = linear(4), Properties = { Transparency = 1 } } })`;
		const [place, client] = playScene(
			createCueScene(createFadeCue("0", "linear(4)") + otherCue + createFadeCue("1", "linear(1)", 0)),
		);
		place.advance(3);
		expectDeepEqual(
			client.get(
				`${DECLARE_ENVIRONMENT} return { set.Lamp.Transparency, math.round(set.Cart.Wheel.Transparency * 100) }`,
			),
			[0, 75],
		);
	});

	it("gives each callback that a join has passed the values of its own time, with one write per frame of scene time", () => {
		const [place, client] = playScene(
			createCueScene(`${createFadeCue("0", "linear(10)")} _G.writes = 0
				set.Lamp:GetPropertyChangedSignal("Transparency"):Connect(function() _G.writes += 1 end)
				Schema:schedule({ StartTimes = { 1, 1.005, 1.01, 4 }, OnStart = function() log(math.round(set.Lamp.Transparency * 100)) end })
				Schema:schedule({ StartTimes = { 2, 3 } })`),
			6,
		);
		place.advance(1 / 60);
		expectDeepEqual([client.log, client.get("return _G.writes")], [["10", "10", "10", "40"], 3]);
	});

	it("eases the property, but not the alpha of OnHeartbeat", () => {
		const [place, client] = playScene(
			createCueScene(
				createFadeCue(
					"0",
					"TweenInfo.new(2, Enum.EasingStyle.Quad, Enum.EasingDirection.In)",
					1,
					"OnHeartbeat = function(_, alpha) _G.alpha = alpha end",
				),
			),
		);
		place.advance(1);
		expectNear(client.get("return _G.alpha"), 0.5);
		expectNear(client.get(`${DECLARE_ENVIRONMENT} return set.Lamp.Transparency`), 0.25);
	});

	it("calls OnStart, writes the goal and calls OnEnd if it ended before the join", () => {
		const createLogCallback = (label: string) =>
			`function(self) log("${label}", self.Tween.Object.Transparency) end`;
		const [place, client] = playScene(
			createCueScene(
				createFadeCue(
					"1",
					"linear(1)",
					1,
					`OnStart = ${createLogCallback("start")}, OnEnd = ${createLogCallback("end")}`,
				),
			),
			10,
		);
		place.advance(0.1);
		expectDeepEqual(client.log, ["start 0", "end 1"]);
	});

	it("moves a Model by its pivot, and interpolates a NumberSequence", () => {
		const [place, client] = playScene(
			createCueScene(`Schema:tween({ StartTimes = { 0 }, Tween = { Object = set.Cart, Info = linear(2), Properties = { CFrame = CFrame.new(10, 0, 0) } } })
				local peak = NumberSequence.new({ NumberSequenceKeypoint.new(0, 1), NumberSequenceKeypoint.new(0.5, 5), NumberSequenceKeypoint.new(1, 1) })
				Schema:tween({ StartTimes = { 0 }, Tween = { Object = set.Lamp.ParticleEmitter, Info = linear(2), Properties = { Size = peak } } })`),
		);
		place.advance(1);
		expectNear(client.get(`${DECLARE_ENVIRONMENT} return set.Cart.Wheel.Position.X`), 5);
		expectNear(client.get(`${DECLARE_ENVIRONMENT} return set.Lamp.ParticleEmitter.Size.Keypoints[2].Value`), 3);
	});

	it("restores every property after a seek to before its start", () => {
		const [place, client] = playScene(
			createCueScene(
				`${createFadeCue("2", "linear(1)")} Schema:tween({ StartTimes = { 3 }, Tween = { Object = set.Lamp, Properties = { Size = Vector3.one, Anchored = false, Material = Enum.Material.Neon } } })`,
			),
		);
		const READ_PROPERTIES = `${DECLARE_ENVIRONMENT} return { set.Lamp.Transparency, set.Lamp.Size.X, set.Lamp.Anchored, set.Lamp.Material.Name }`;
		place.advance(5);
		expectDeepEqual(client.get(READ_PROPERTIES), [1, 1, false, "Neon"]);
		place.server.get("Sequencer.seek(0)");
		place.advance(0.1);
		expectDeepEqual(client.get(READ_PROPERTIES), [0, 4, true, "Plastic"]);
	});
};
