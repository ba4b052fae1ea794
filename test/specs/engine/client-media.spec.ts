// Both assets come from Roblox's documentation. These specs fail in a place that is not allowed to load them.
import { expectDeepEqual, expectNear } from "../../support/assertions";

export = () => {
	const workspace = game.GetService("Workspace");
	// Allows for the time that a sound takes to start.
	const TOLERANCE_SECONDS = 0.25;

	function waitUntil(isDone: () => boolean) {
		for (let waitedSeconds = 0; !isDone(); waitedSeconds += task.wait())
			assert(waitedSeconds < 15, "The asset did not load in 15 seconds.");
	}

	describe("a sound", () => {
		let sound: Sound;
		beforeEach(() => {
			sound = new Instance("Sound");
			sound.SoundId = "rbxassetid://1838673350";
			sound.Volume = 0.1;
			sound.Parent = workspace;
			waitUntil(() => sound.IsLoaded);
		});
		afterEach(() => sound.Destroy());

		it("applies a TimePosition that is set immediately after Play", () => {
			sound.Play();
			sound.TimePosition = 10;
			const waitedSeconds = task.wait(1);
			expectNear(sound.TimePosition, 10 + waitedSeconds, TOLERANCE_SECONDS);
		});

		it("keeps its position on Pause, and resets it on Stop without firing Ended", () => {
			const events: string[] = [];
			sound.Ended.Connect(() => events.push("Ended"));
			sound.Stopped.Connect(() => events.push("Stopped"));
			sound.Play();
			task.wait(0.5);
			sound.Pause();
			task.wait(0.5);
			expectNear(sound.TimePosition, 0.5, TOLERANCE_SECONDS);
			sound.Resume();
			sound.Stop();
			task.wait(TOLERANCE_SECONDS);
			expectDeepEqual([sound.TimePosition, events], [0, ["Stopped"]]);
		});

		it("stops playing at its end", () => {
			sound.Play();
			sound.TimePosition = sound.TimeLength - 0.3;
			task.wait(1);
			expect(sound.Playing).to.equal(false);
		});
	});

	describe("an animation", () => {
		function loadTrack() {
			const animation = new Instance("Animation");
			animation.AnimationId = "rbxassetid://3695333486";
			return new Instance(
				"Animator",
				new Instance("AnimationController", new Instance("Model", workspace)),
			).LoadAnimation(animation);
		}

		it("holds its TimePosition at a speed of 0", () => {
			const track = loadTrack();
			waitUntil(() => track.Length > 0);
			track.Play(0, 1, 0);
			track.TimePosition = 0.5;
			task.wait(0.5);
			expectNear(track.TimePosition, 0.5, 0.01);
			track.Stop(0);
		});
	});
};
