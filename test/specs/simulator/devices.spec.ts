// The behaviour that differs between players' devices.
import type { JoinOptions } from "../../../rehearsal/simulator/api/join-options";
import type { Switches } from "../../../rehearsal/simulator/runtime/settings";
import { expectDeepEqual, expectError, expectNear } from "../../support/assertions";
import { createScriptSpec } from "../../support/place-builder";
import { Probe, TestPlace } from "../../support/probe";

export = () => {
	function joinWithDevice(options: Partial<JoinOptions> = {}, switches: Partial<Switches> = {}, seed = 1) {
		const place = new TestPlace({
			switches,
			seed,
			prelude: `local RunService, localPlayer = game["Run Service"], game.Players.LocalPlayer;`,
		});
		const client = new Probe(
			place.server.machine.join(1, options),
			`local RunService, localPlayer = game["Run Service"], game.Players.LocalPlayer;`,
		);
		place.advance(1);
		return { place, server: place.server, client };
	}

	const COUNT_FRAMES = `local frames, last = { count = 0, total = 0, longest = 0, drift = 0 }, nil
		RunService.Heartbeat:Connect(function(step)
			frames.count += 1 frames.total += step frames.longest = math.max(frames.longest, step)
			if last then frames.drift += math.abs(os.clock() - last - step) end
			last = os.clock()
		end) return frames`;
	type FrameStats = Record<"count" | "total" | "longest" | "drift", number>;

	for (const frameRate of [20, 144, 240]) {
		it(`runs a client at ${frameRate} frames per second, with its clocks and tweens in sync`, () => {
			const { place, client } = joinWithDevice({ frameRate });
			const frames = client.get<FrameStats>(COUNT_FRAMES);
			client.get(
				`_G.dial = Instance.new("NumberValue") game.TweenService:Create(_G.dial, TweenInfo.new(4, Enum.EasingStyle.Linear), { Value = 4 }):Play()`,
			);
			place.advance(2);
			expectNear(frames.count, 2 * frameRate, 1);
			expectNear(frames.longest, 1 / frameRate, 1e-6);
			expectNear(frames.drift, 0, 1e-6);
			expectNear(client.get(`return _G.dial.Value`), 2, 0.06);
		});
	}

	it("varies frame rates and hitches by seed, without losing time", () => {
		const counts = new Set<number>();
		for (const seed of $range(1, 4)) {
			const { place, client } = joinWithDevice({}, { frameRates: "varied", hitches: "some" }, seed);
			const frames = client.get<FrameStats>(COUNT_FRAMES);
			place.advance(8);
			counts.add(math.round(frames.count / 100));
			expectNear(frames.total, 8, 0.5);
			expect(frames.longest > 0.05).to.equal(true);
		}
		expect(counts.size() > 1).to.equal(true);
	});

	it("advances the clock within a frame during a hitch", () => {
		const { place, client } = joinWithDevice();
		const result = client.start(
			`local work = ... task.wait() local from = workspace:GetServerTimeNow() work() return { workspace:GetServerTimeNow() - from, task.wait() }`,
			() => client.machine.hitch(0.3),
		);
		place.advance(1);
		const [workSeconds, nextWait] = result.value as number[];
		expectNear(workSeconds, 0.3);
		expectNear(nextWait, 1 / 60);
	});

	it("runs a server at a lower frame rate", () => {
		const place = new TestPlace();
		place.universe.setServerFrameRate(10);
		const frames = place.startServer().get<FrameStats>(`local RunService = game["Run Service"] ${COUNT_FRAMES}`);
		place.advance(2);
		expectNear(frames.count, 20, 1);
	});

	it("stalls a sound for the seek delay after each start and seek, but not after a loop", () => {
		const { place, client } = joinWithDevice({ seekDelay: 0.1 });
		place.universe.setAsset(7, { length: 20 });
		const result = client.start(`local sound = Instance.new("Sound", workspace)
			sound.SoundId, sound.Looped = "rbxassetid://7", true
			sound.Loaded:Wait() sound:Play() task.wait(1)
			local started = sound.TimePosition
			sound.TimePosition = 19.5 task.wait(0.05)
			local held = sound.TimePosition
			task.wait(0.95)
			return { started, held, sound.TimePosition }`);
		place.advance(3);
		(result.value as number[]).forEach((position, index) =>
			expectNear(position, [0.905, 19.5, 0.405][index], 0.006),
		);
	});

	it("offsets the device clock without affecting GetServerTimeNow", () => {
		const { place, client } = joinWithDevice({}, { deviceClocks: "wrong" });
		const [deviceTime, serverTime] = client.get<number[]>(`return { os.time(), workspace:GetServerTimeNow() }`);
		expectNear(serverTime, place.universe.now());
		expect(math.abs(deviceTime - serverTime) > 60).to.equal(true);
	});

	for (const [playerScripts, disableSource] of [
		["classic", `require(localPlayer.PlayerScripts.PlayerModule):GetControls():Disable()`],
		["input-actions", `game.StarterPlayer.PlayerModule.InputContexts.CharacterContext.Enabled = false`],
		["input-actions-in-player", `localPlayer.InputContexts.CharacterContext.Enabled = false`],
		["custom", `localPlayer.Character.Humanoid.WalkSpeed = 0`],
	] as const) {
		it(`provides ${playerScripts} player scripts, whose controls can be disabled`, () => {
			const { client } = joinWithDevice({}, { playerScripts });
			expect(client.get(`return localPlayer.PlayerScripts:FindFirstChild("PlayerModule") ~= nil`)).to.equal(
				playerScripts === "classic",
			);
			expect(client.machine.canMove()).to.equal(true);
			client.get(disableSource);
			expect(client.machine.canMove()).to.equal(false);
		});
	}

	it("reports a player's country and locale on both sides", () => {
		const { place, server, client } = joinWithDevice({ country: "BR", locale: "pt-br" });
		const QUERY_LOCALE = `local player = game.Players.Player1 return { game.LocalizationService:GetCountryRegionForPlayerAsync(player), player.LocaleId }`;
		const results = [server.start(QUERY_LOCALE), client.start(QUERY_LOCALE)];
		place.advance(1);
		for (const { value } of results) expectDeepEqual(value, ["BR", "pt-br"]);
		expect(client.get(`return game.LocalizationService.RobloxLocaleId`)).to.equal("pt-br");
	});

	it("spawns the character after the load time", () => {
		const { place, client } = joinWithDevice({ loadTime: 3 });
		expectDeepEqual(
			[client.machine.game!.IsLoaded(), client.machine.instance!.Character === undefined],
			[false, true],
		);
		place.advance(3);
		expect(client.get(`return localPlayer.Character.Parent == workspace`)).to.equal(true);
	});

	it("rejects invalid device options", () => {
		expectError(() => joinWithDevice({ frameRate: 0 }), "frameRate", "expected 1 to");
		expectError(() => joinWithDevice({ country: "Brazil" }), "two uppercase letters");
		expectError(() => joinWithDevice({ seekDelay: -1 }), "seekDelay");
	});

	it("profiles each machine's module count and its longest frame since the last call", () => {
		const place = new TestPlace({
			services: [
				{
					className: "ReplicatedStorage",
					children: ["A", "B"].map((name) => createScriptSpec("ModuleScript", name, "return 1")),
				},
			],
		});
		const [{ server }, client] = [place, place.join()];
		place.advance(1);
		server.get(
			`require(game.ReplicatedStorage.A) require(game.ReplicatedStorage.A) require(game.ReplicatedStorage.B)`,
		);
		// os.clock is the real clock outside the simulated scripts.
		const busyWait = () => {
			const startTime = os.clock();
			while (os.clock() - startTime < 0.01);
		};
		client.start(
			`local spin = ... require(game.ReplicatedStorage.A) task.wait() task.spawn(spin) spin()`,
			busyWait,
		);
		place.advance(1);
		const { modules, longestFrame } = client.machine.profile();
		expectDeepEqual([server.machine.profile().modules, modules, longestFrame >= 0.02], [2, 1, true]);
		place.advance(1);
		expectDeepEqual(client.machine.profile(), { modules: 1, longestFrame: 0 });
	});
};
