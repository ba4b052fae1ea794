// Inspects places of each kind. A correct place must produce no finding.
import { expectDeepEqual, expectContains } from "../../support/assertions";
import { getFindings, inspectFixture, getOnlyFinding } from "../../support/inspections";

const CORRECT_CLIENT_SOURCE = `local function now() return Sequencer.getStatus().time end
	local song = Schema:audio({ StartTime = 0, SoundId = 99 })
	set.Door.Transparency = 0 at(1, function() set.Door.Transparency = 1 end)
	at(1, function() set.Flash.Transparency = 1 task.delay(4, function() set.Flash.Transparency = 0 end) end, true)
	at(2, function() game.TweenService:Create(set.Pulse, TweenInfo.new(2, 0, 0, 0, true), { Transparency = 1 }):Play() end, true)
	at(1, function() game.Debris:AddItem(Instance.new("Part", workspace), 20) end, true)
	at(1, function() local sound = Instance.new("Sound", set.Speaker) sound.SoundId = "rbxassetid://77" sound:Play() Schema:inform(sound) end, true)
	Schema:tween({ StartTimes = { 1 }, Tween = { Object = set.Curtain, Info = TweenInfo.new(6), Properties = { Reflectance = 1 } } })
	Schema:interval({ Frequency = 0, OnInterval = function() set.Spinner.Reflectance = now() end })
	Schema:interval({ Frequency = 4, OnInterval = function() set.Clock:SetAttribute("Second", math.floor(now())) end })
	Schema:interval({ Frequency = 0.5, OnInterval = function() set.Disco.Reflectance = math.random() end })
	Schema:interval({ Frequency = 1, OnInterval = function() set.Meter.Reflectance = song.CurrentSoundIntensityRatio end })
	Schema:interval({ Frequency = 0.5, OnInterval = function() game.Debris:AddItem(Instance.new("Part", set.Rain), 4) end })
	local coin = math.random(2) set.Coin.Transparency = 0 at(2, function() set.Coin.Transparency = coin / 2 end)
	set.Rare.Transparency = if math.random() < 0.3 then 1 else 0
	set.Timed.Reflectance = Random.new(tick()):NextNumber()
	set.Mine:SetAttribute("Owner", game.Players.LocalPlayer.UserId)
	at(2, function() Schema:inform(Instance.new("Model", workspace)) end)
	at(7, function() game.Debris:AddItem(Instance.new("Fire", set.Finale), 5) set.Finale.Transparency = 1 task.delay(3, function() set.Finale.Transparency = 0 end) end, true)`;

const CORRECT_SERVER_SOURCE = `set.Lucky.Reflectance = 0 at(2, function() set.Lucky.Reflectance = math.random() end)
	Schema:interval({ Frequency = 1, OnInterval = function() set.Crowd:SetAttribute("Size", #game.Players:GetPlayers()) end })`;

const JOIN_MESSAGE_SOURCE = `local label = Instance.new("TextLabel", Instance.new("ScreenGui", game.Players.LocalPlayer.PlayerGui))
	game.Players.PlayerAdded:Connect(function(player) label.Text = player.Name .. " joined" end)
	task.wait(3) label.Visible = false`;

const DEFECTIVE_SCENE = { length: 4, Client: "at(0.5, function() set.Door.Transparency = 1 end, true)" };

export = () => {
	it("reports nothing for a correct scene that depends on randomness and on the player", () => {
		const extraClientSource = "Schema.Preload = { Sounds = { 99, 77 } }";
		const run = inspectFixture({
			scenes: {
				Act: {
					length: 8,
					Client: CORRECT_CLIENT_SOURCE,
					Server: CORRECT_SERVER_SOURCE,
					extraClientSource,
				},
			},
			clientSource: JOIN_MESSAGE_SOURCE,
		});
		expectDeepEqual(getFindings(run), []);
		expect(run.sceneMetrics[0].played).to.equal(8);
	});

	it("reports only the defect in a long scene, and distinguishes same-named client and server parts", () => {
		const spawnPartSource = `local p = Instance.new("Part") p.Reflectance = shine p.Parent = workspace Schema:inform(p)`;
		const Client = `local shine = 1 ${spawnPartSource}
			Schema:tween({ StartTimes = { 2 }, Tween = { Object = set.Lift, Info = TweenInfo.new(60), Properties = { Position = Vector3.one * 50 } } })
			at(90, function() set.Lift.Orientation = Vector3.new(0, 90, 0) end)
			at(100, function() set.Door.Transparency = 1 end, true)`;
		const Server = `at(3, function() local shine = 0.5 ${spawnPartSource} end)`;
		const findings = getFindings(inspectFixture({ scenes: { Act: { length: 121, Client, Server } } }));
		expectDeepEqual(
			findings.map(({ kind, object }) => `${kind} ${object?.pop()}`),
			["latecomer Door"],
		);
	});

	it("attributes a difference to a skippable timeline event, and not to a normal one", () => {
		const keys = `[{"time": 1, "name": "Gate", "skippable": true}, {"time": 4, "name": "Lamp"}]`;
		const tracks = [`{"version": 1, "kind": "Events", "id": "a1", "keys": ${keys}}`];
		const extraClientSource = `for _, name in { "Gate", "Lamp" } do Schema:onEvent(name, function() set[name].Transparency = 1 end) end`;
		const run = inspectFixture({
			scenes: { Act: { length: 6, Client: "local _ = set.Gate, set.Lamp", extraClientSource, tracks } },
		});
		expect(getFindings(run).size()).to.equal(1);
		expectContains(
			getOnlyFinding(getFindings(run), "latecomer", "Act.Gate").cue,
			'the Skippable event "Gate" at 1 s',
		);
		expectContains(run.findings.notes.join(" "), 'the event "Lamp" at 4 s');
	});

	it("plays every scene to its end in a place whose own scripts run a show", () => {
		const serverSource = `Sequencer.onOrchestrationFinished:Connect(function() Sequencer.loadScene("A", 0) end)
			require(game.ReplicatedStorage.Showrunner).Show.schedule({ scenes = { "A" }, startsAt = os.time() + 11, every = 10 })
			Sequencer.loadScene("A", 0) local prop = Sequencer.getCurrentSceneEnvironment().Prop task.wait(6) Sequencer.unloadScene()`;
		const run = inspectFixture({
			serverSource,
			scenes: { A: { length: 1, Server: "print(set.Prop)" }, B: DEFECTIVE_SCENE },
		});
		expectDeepEqual(
			run.sceneMetrics.map(({ name, played }) => `${name} ${played}`),
			["A 1", "B 4"],
		);
		expectDeepEqual(
			getFindings(run).map(({ kind, scene }) => `${kind} ${scene}`),
			["latecomer B"],
		);
	});

	it("plays the scenes of a place that contains an earlier release's model", () => {
		const run = inspectFixture({
			model: "test/compatibility/Showrunner-ddb571b.rbxm",
			serverSource: 'Sequencer.loadScene("Act")',
			scenes: { Act: DEFECTIVE_SCENE },
		});
		expectContains(getOnlyFinding(getFindings(run), "latecomer", "Door").cue, "the Skippable schedule at 0.5 s");
		expect(getFindings(run).size()).to.equal(1);
	});

	it("uses the bundled framework if a place has none, and continues after a scene fails to load", () => {
		const run = inspectFixture({
			model: false,
			scenes: { A: { length: 1, Server: "end error('broken') do" }, B: { length: 1 } },
		});
		getOnlyFinding(getFindings(run), "warning", "but no sequencer");
		expect(getOnlyFinding(getFindings(run), "error", "broken").scene).to.equal("A");
		expectContains(run.findings.notes.join(), 'Scene "A" was not played');
		expect(run.sceneMetrics[0].name).to.equal("B");
	});

	it("notes how much was played if the place kicks its players", () => {
		const kickSource = "at(1, function() game.Players:GetPlayers()[1]:Kick() end)";
		expectContains(
			inspectFixture({ scenes: { Act: { length: 30, Server: kickSource } } }).findings.notes.join(),
			"only up to 1 s",
			"kicked",
		);
	});
};
