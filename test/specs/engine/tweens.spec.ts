import { expectDeepEqual, expectError, expectNear } from "../../support/assertions";

export = () => {
	const tweenService = game.GetService("TweenService");
	const { Linear } = Enum.EasingStyle;
	const createInfo = (seconds: number, repeatCount = 0, delaySeconds = 0) =>
		new TweenInfo(seconds, Linear, Enum.EasingDirection.In, repeatCount, false, delaySeconds);

	it("takes over only the properties that two tweens share", () => {
		const light = new Instance("PointLight");
		const firstTween = tweenService.Create(light, createInfo(0.2), { Brightness: 6, Range: 30 });
		firstTween.Play();
		tweenService.Create(light, createInfo(0.05), { Range: 12 }).Play();
		const [state] = firstTween.Completed.Wait();
		expectDeepEqual([state.Name, light.Brightness, light.Range], ["Completed", 6, 12]);
	});

	it("cancels a paused tween in the frame after it loses its last property", () => {
		const value = new Instance("NumberValue");
		const firstTween = tweenService.Create(value, createInfo(5), { Value: 1 });
		firstTween.Play();
		firstTween.Pause();
		tweenService.Create(value, createInfo(0.1), { Value: 2 }).Play();
		expect(firstTween.PlaybackState).to.equal(Enum.PlaybackState.Paused);
		expect(firstTween.Completed.Wait()[0]).to.equal(Enum.PlaybackState.Cancelled);
	});

	it("truncates an integer, and can be cancelled after it has completed", () => {
		const frame = new Instance("Frame");
		const tween = tweenService.Create(frame, createInfo(0), { LayoutOrder: 8.9 });
		tween.Play();
		tween.Completed.Wait();
		tween.Cancel();
		expectDeepEqual([frame.LayoutOrder, tween.PlaybackState.Name], [8, "Cancelled"]);
	});

	it("holds the goal while it waits to repeat", () => {
		const value = new Instance("NumberValue");
		const tween = tweenService.Create(value, createInfo(0.05, 1, 0.25), { Value: 3 });
		tween.Play();
		task.wait(0.4);
		expectDeepEqual([value.Value, tween.PlaybackState.Name], [3, "Delayed"]);
	});

	it("rejects an enum goal, and an explicit nil in TweenInfo.new", () => {
		const goals = { Shape: Enum.PartType.Ball } as object;
		expectError(() => tweenService.Create(new Instance("Part"), createInfo(1), goals), "type mismatch");
		expectError(() => new TweenInfo(2, undefined, Enum.EasingDirection.In), "second argument");
	});

	it("gives the style Elastic a period of 4/13", () => {
		expectNear(
			tweenService.GetValue(11 / 13, Enum.EasingStyle.Elastic, Enum.EasingDirection.In),
			-(2 ** (-20 / 13)),
		);
	});
};
