import { expectNear, expectDeepEqual } from "../../support/assertions";
import { Probe } from "../../support/probe";
import { createCueScene, DECLARE_ENVIRONMENT } from "../../support/scene-cues";
import { openScenes, playScene } from "../../support/scenes";

export = () => {
	describe("schedule", () => {
		const scene = createCueScene(`
			Schema:schedule({ StartTimes = { 6, 2 }, OnStart = function(self) log("always", now(), self.Skippable) end })
			Schema:schedule({ StartTimes = { 2, 4.5 }, Skippable = true, Colour = "ignored", OnStart = function() log("skippable", now()) end })`);

		it("calls OnStart at each start time, in time order", () => {
			const [place, client] = playScene(scene);
			place.advance(7);
			expectDeepEqual(client.log, ["always 2.00 false", "skippable 2.00", "skippable 4.50", "always 6.00 false"]);
		});

		it("skips a Skippable start only when it is over a second late", () => {
			const [place, client] = playScene(scene, 5);
			place.advance(0.1);
			expectDeepEqual(client.log, ["always 5.02 false", "skippable 5.02"]);
		});
	});

	describe("interval", () => {
		const createIntervalScene = (extraSource: string) =>
			createCueScene(`Schema:interval({ StartTime = 1, EndTime = 5, Frequency = 1, OnStart = function() log("start") end, OnEnd = function() log("end", now()) end,
				OnInterval = function(self) log(self.Iteration, now()) ${extraSource} end })`);

		it("ticks between StartTime and EndTime, and applies a changed Frequency", () => {
			const [place, client] = playScene(
				createIntervalScene("if self.Iteration == 2 then self.Frequency = 2 end"),
			);
			place.advance(6);
			expectDeepEqual(client.log, ["start", "1 1.00", "2 2.00", "3 4.00", "end 5.00"]);
		});

		it("does not replay missed ticks, stays in phase after a join, and ends on a seek", () => {
			const [place, client] = playScene(createIntervalScene(""), 3.5);
			place.advance(1);
			place.server.get("Sequencer.seek(20)");
			place.advance(1);
			expectDeepEqual(client.log, ["start", "1 3.52", "2 4.00", "end 20.02", "start", "end 20.02"]);
		});

		it("calls only OnStart and OnEnd if it ended before the join", () => {
			const [place, client] = playScene(createIntervalScene(""), 10);
			place.advance(1);
			expectDeepEqual(client.log, ["start", "end 10.02"]);
		});

		it("ticks on every frame, but at most 60 times per second", () => {
			const place = openScenes({
				Act: createCueScene(
					`_G.calls = 0 Schema:interval({ StartTime = 1, EndTime = 3, Frequency = 0, OnInterval = function() _G.calls += 1 end })`,
				),
			});
			const frameRates = [30, 60, 75, 144, 240];
			const clients = frameRates.map(
				(frameRate) => new Probe(place.server.machine.join(frameRate, { frameRate })),
			);
			place.advance(1);
			place.server.get(`Sequencer.loadScene("Act", 0)`);
			place.advance(4);
			frameRates.forEach((frameRate, index) =>
				expectNear(clients[index].get("return _G.calls"), 2 * math.min(frameRate, 60), 1.5),
			);
		});

		it("keeps other intervals ticking when a callback throws or yields", () => {
			const createIntervalCue = (body: string) =>
				`Schema:interval({ EndTime = 2.5, Frequency = 1, OnInterval = function(self) ${body} end })`;
			const bodies = [`error("no")`, `log("a")`, `task.wait(0.5) log("late") error("later")`, `log("b")`];
			const [place, client] = playScene(createCueScene(bodies.map(createIntervalCue).join(" ")));
			place.advance(3);
			expectDeepEqual(client.log, ["a", "b", "late", "a", "b", "late", "a", "b", "late"]);
			expectDeepEqual([place.universe.errors.size(), place.universe.warnings.size()], [2, 1]);
		});

		it("applies a Frequency that another cue sets between two ticks", () => {
			const [place, client] = playScene(
				createCueScene(`local slow = Schema:interval({ EndTime = 4.5, Frequency = 100, OnInterval = function() log(now()) end })
					Schema:schedule({ StartTimes = { 1 }, OnStart = function() slow.Frequency = 2 end })`),
			);
			place.advance(5);
			expectDeepEqual(client.log, ["0.02", "2.00", "4.00"]);
		});

		it("prefers SyncToAudio to StartTime, and runs until the scene ends without an EndTime", () => {
			const [place, client] = playScene({
				length: 6,
				...createCueScene(`local music = Schema:audio({ StartTime = 1, SoundId = 1 })
					Schema:interval({ StartTime = 0, Frequency = 2, SyncToAudio = { Audio = music, StartAtAudioTime = 2, Extra = true },
						OnInterval = function() log(now(), math.round(music.Sound.TimePosition)) end, OnEnd = function() log("end") end })`),
			});
			place.advance(7);
			expectDeepEqual(client.log, ["3.00 2", "5.00 4", "end"]);
			place.expectNoErrorsOrWarnings();
		});
	});

	it("treats a negative start time as already passed", () => {
		const [place, client] = playScene(
			createCueScene(`local song = Schema:audio({ StartTime = -3, SoundId = 1 })
				Schema:tween({ StartTimes = { -2 }, Tween = { Object = set.Lamp, Info = linear(10), Properties = { Transparency = 1 } } })
				Schema:interval({ StartTime = -9, EndTime = -6, Frequency = 1, OnEnd = function() log("over") end })
				Schema:schedule({ StartTimes = { -5 }, Skippable = true, OnStart = function() log("skipped") end })
				Schema:schedule({ SyncToAudio = { Audio = song, StartAtAudioTimes = { -1, 4 } }, OnStart = function() log(now()) end })
				_G.song = song`),
		);
		place.advance(2);
		expectDeepEqual(client.log, ["over", "0.02", "1.00"]);
		expectNear(client.get(`${DECLARE_ENVIRONMENT} return set.Lamp.Transparency`), 0.4);
		expectNear(client.get("return _G.song.Sound.TimePosition"), 5, 0.05);
		place.expectNoErrorsOrWarnings();
	});

	it("fires onCueStarted for cues that start on time, and not for those that a join has passed", () => {
		const [place, client] = playScene(
			createCueScene(`Schema:schedule({ StartTimes = { 1, 6 } }) Schema:audio({ StartTime = 7, SoundId = 1 })`),
			5,
		);
		client.get("Sequencer.onCueStarted:Connect(log)");
		place.advance(3);
		expectDeepEqual(client.log, ["Act schedule", "Act audio"]);
	});

	it("cleans up each kind of resource that Schema:inform accepts, exactly once", () => {
		const [place, client] = playScene(
			createCueScene(`
				local module = { name = "module" }
				function module.clean(self) log(self.name) end
				_G.connection = _G.connection or game:GetService("RunService").Heartbeat:Connect(function() end)
				_G.prop = _G.prop or Instance.new("Part", workspace)
				Schema:inform(_G.connection)
				Schema:inform(_G.prop)
				Schema:inform(function() log("function") end)
				Schema:inform(module, module.clean)
				Schema:inform(module, "clean")`),
		);
		place.advance(1);
		place.server.get("Sequencer.seek(0)");
		place.advance(1);
		expectDeepEqual(client.log, ["module", "module", "function"]);
		expectDeepEqual(client.get("return { _G.connection.Connected, _G.prop.Parent == nil }"), [false, true]);
		place.expectNoErrorsOrWarnings();
	});
};
