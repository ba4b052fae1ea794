import { expectDeepEqual, expectError, expectNear } from "../../support/assertions";

export = () => {
	const runService = game.GetService("RunService");
	const tweens = game.GetService("TweenService");
	const TOLERANCE_SECONDS = 0.05;

	it("runs task.spawn immediately, then task.defer, then task.delay", () => {
		const order: string[] = [];
		task.delay(0, () => order.push("delay"));
		task.defer(() => order.push("defer"));
		task.spawn(() => order.push("spawn"));
		order.push("caller");
		task.wait(TOLERANCE_SECONDS);
		expectDeepEqual(order, ["spawn", "caller", "defer", "delay"]);
	});

	it("advances every clock by the time waited", () => {
		const clocks = [os.clock, tick, time, () => game.GetService("Workspace").GetServerTimeNow()];
		const startTimes = clocks.map((readClock) => readClock());
		const waitedSeconds = task.wait(1);
		expectNear(waitedSeconds, 1, TOLERANCE_SECONDS);
		clocks.forEach((readClock, index) =>
			expectNear(readClock() - startTimes[index], waitedSeconds, TOLERANCE_SECONDS),
		);
		expectNear(os.time(), DateTime.now().UnixTimestamp, 1);
	});

	it("never resumes a cancelled thread", () => {
		let hasRun = false;
		task.cancel(task.delay(0, () => (hasRun = true)));
		task.wait(TOLERANCE_SECONDS);
		expect(hasRun).to.equal(false);
	});

	it("passes an error of any type out of a coroutine", () => {
		const cause = { code: 7 };
		const [succeeded, received] = coroutine.resume(coroutine.create(() => error(cause)));
		expect(succeeded).to.equal(false);
		expect(received).to.equal(cause);
	});

	it("throws for a yield inside a metamethod, and does not resume the thread later", () => {
		const lazy = setmetatable({} as { value: number }, { __index: () => task.wait(TOLERANCE_SECONDS) });
		expectError(() => lazy.value, "yield across");
		expectNear(task.wait(0.3), 0.3, TOLERANCE_SECONDS);
	});

	it("fires a frame's events in order", () => {
		const order: string[] = [];
		runService.Heartbeat.Wait();
		task.defer(() => {
			for (const name of ["PostSimulation", "PreAnimation", "Heartbeat", "PreSimulation"] as const)
				runService[name].Once(() => order.push(name));
		});
		task.wait(10 * TOLERANCE_SECONDS);
		expectDeepEqual(order, ["PreAnimation", "PreSimulation", "PostSimulation", "Heartbeat"]);
	});

	// A playlist treats a reported failure as a broken track. The sound comes from Roblox's documentation.
	it("reports no failure when preloading a valid sound", () => {
		const sound = new Instance("Sound");
		sound.SoundId = "rbxassetid://1838673350";
		const statuses: string[] = [];
		game.GetService("ContentProvider").PreloadAsync([sound], (_, status) => statuses.push(status.Name));
		expect(statuses.includes("Failure")).to.equal(false);
	});

	describe("tweens", () => {
		const createLinearInfo = (seconds: number, repeats = 0, reverses = false, delayTime = 0) =>
			new TweenInfo(seconds, Enum.EasingStyle.Linear, Enum.EasingDirection.In, repeats, reverses, delayTime);

		it("clamps the input of GetValue", () => {
			expect(tweens.GetValue(2, Enum.EasingStyle.Back, Enum.EasingDirection.Out)).to.equal(1);
			expectNear(tweens.GetValue(0.5, Enum.EasingStyle.Quad, Enum.EasingDirection.In), 0.25);
		});

		it("plays RepeatCount + 1 times, and ends at the start value if it reverses", () => {
			const value = new Instance("NumberValue");
			const tween = tweens.Create(value, createLinearInfo(0.5, 1, true), { Value: 10 });
			const startedAt = os.clock();
			tween.Play();
			task.wait(0.25);
			expectNear(value.Value, 5, 1);
			expect(tween.Completed.Wait()[0]).to.equal(Enum.PlaybackState.Completed);
			expectNear(os.clock() - startedAt, 2, 2 * TOLERANCE_SECONDS);
			expect(value.Value).to.equal(0);
		});

		it("cancels an older tween of the same property", () => {
			const value = new Instance("NumberValue");
			const firstTween = tweens.Create(value, createLinearInfo(5), { Value: 10 });
			firstTween.Play();
			task.wait(TOLERANCE_SECONDS);
			tweens.Create(value, createLinearInfo(0.1), { Value: -1 }).Play();
			task.wait(0.3);
			expect(firstTween.PlaybackState).to.equal(Enum.PlaybackState.Cancelled);
			expect(value.Value).to.equal(-1);
		});

		it("ignores Pause during the delay", () => {
			const value = new Instance("NumberValue");
			const tween = tweens.Create(value, createLinearInfo(0.1, 0, false, 0.2), { Value: 1 });
			tween.Play();
			tween.Pause();
			task.wait(0.5);
			expect(value.Value).to.equal(1);
		});

		it("rejects a property that cannot be tweened", () => {
			expectError(
				() => tweens.Create(new Instance("Part"), createLinearInfo(1), { Name: "x" } as object),
				"Name",
			);
		});
	});
};
