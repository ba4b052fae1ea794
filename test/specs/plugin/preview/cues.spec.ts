// Tests the preview of audio, animations, captions and bursts.
import { getClassInfo } from "../../../../rehearsal/simulator/instances/reflection";
import { expectDeepEqual, expectNear } from "../../../support/assertions";
import { openPluginModules } from "../../../support/plugin-modules";
import { listStudioVariants, SCENE } from "../../../support/preview-scene";

export = () => {
	for (const [title, openDriver] of listStudioVariants()) {
		describe(title, () => {
			it("plays and loops audio, animations and captions at a low frame rate, and is silent while scrubbing", () => {
				const driver = openDriver();
				driver.universe.setAsset(1, { length: 20 });
				driver.evaluate(`saveTrack({ kind = "Audio", keys = { { time = 1, offset = 5, soundId = "1", volume = 2 } } }) saveTrack({ kind = "Captions", keys = { { time = 1, duration = 2, text = "Hello" } } })
				saveTrack({ kind = "Animation", keys = { { time = 1, animationId = "2", speed = 2 } } }, createRig("Dancer", findInScene("Server"))) openPreview() preview:seek(2)`);
				const getTorsoAngle = () =>
					driver.studio.drawnAt(driver.evaluate(`return findUnique("Torso")`)).ToEulerAnglesXYZ()[2];
				const readCaption = `local label = game.CoreGui:FindFirstChild("Caption", true) return label and label.Text`;
				expectNear(getTorsoAngle(), 0.2);
				expectDeepEqual([driver.studio.audible(), driver.evaluate(readCaption)], [[], "Hello"]);
				driver.evaluate(`preview:seek(0.5)`);
				expectDeepEqual([math.abs(getTorsoAngle()), driver.evaluate(readCaption)], [0]);

				driver.studio.setFocused(false);
				driver.evaluate(`preview:play({ from = 0, to = 3, isLooped = true })`);
				for (const seconds of [1.45, 3]) {
					driver.universe.advance(seconds);
					const [{ position, volume }] = driver.studio.audible();
					expectNear(driver.commandBar.get(`return _G.time`), 2, 0.1);
					expectNear(position, 6, 0.15);
					expect(volume).to.equal(2);
				}
				driver.evaluate(`preview:pause()`);
				expectDeepEqual(driver.studio.audible(), []);
				const waveform = driver.commandBar.start(
					`local wave = PreviewModule.loadWaveform(1) return { wave.lengthSeconds, #wave.peaks, wave.peaks[1] > wave.peaks[19], PreviewModule.loadAnimationLength(1) }`,
				);
				driver.universe.advance(2);
				expectDeepEqual(waveform.value, [20, 800, true, 20]);
			});
		});
	}

	it("fires a burst once during playback, and never while scrubbing", () => {
		const { members } = getClassInfo("ParticleEmitter");
		const [originalEmit, counts] = [members.get("Emit")!, new Array<number>()];
		members.set("Emit", { kind: "method", name: "Emit", call: (_: unknown, count: number) => counts.push(count) });
		const driver = openPluginModules([SCENE]);
		driver.evaluate(`saveTrack({ kind = "Bursts", keys = { { time = 0.5, count = 9 } } }, createInstance("ParticleEmitter", "Sparks", findInScene("Prop")))
			openPreview() preview:seek(0.6) preview:seek(0)`);
		const countsAfterScrub = [...counts];
		driver.evaluate(`preview:play({ from = 0, to = 1, isLooped = false })`);
		driver.universe.advance(1.2);
		members.set("Emit", originalEmit);
		expectDeepEqual(
			[countsAfterScrub, counts, driver.evaluate(`return { _G.time, preview.status.isPlaying }`)],
			[[], [9], [1, false]],
		);
	});
};
