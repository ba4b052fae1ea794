import { expectContains, expectDeepEqual, expectError, expectNear } from "../../support/assertions";
import { PlaceSetup, TestPlace } from "../../support/probe";

export = () => {
	function createPlaceWithSound(setup?: PlaceSetup) {
		const place = new TestPlace({ ...setup, prelude: `local sound = workspace:FindFirstChild("Sound");` });
		place.universe.setAsset(5, { length: 4, loadTime: 1 });
		place.server.get(`
			sound = Instance.new("Sound"); sound.SoundId = "rbxassetid://5"; sound.Parent = workspace
			for _, event in { "Loaded", "Ended", "Stopped", "DidLoop" } do sound[event]:Connect(function() log(event) end) end`);
		return place;
	}

	it("sets a sound's length after it loads, and fires Ended at that length", () => {
		const place = createPlaceWithSound();
		expect(place.server.get(`sound:Play() return sound.TimeLength`)).to.equal(0);
		place.advance(3);
		expectDeepEqual(
			place.server.get(`return { sound.TimeLength, math.round(sound.TimePosition), sound.PlaybackLoudness }`),
			[4, 2, 0],
		);
		place.advance(2.1);
		expectDeepEqual(place.server.log, ["Loaded", "Ended"]);
	});

	it("plays from the last position that a script set, loops without ending, and resets on Stop", () => {
		const place = createPlaceWithSound();
		place.advance(1);
		place.server.get(`sound.Looped = true; sound.TimePosition = 3; sound.PlaybackSpeed = 2; sound:Play()`);
		place.advance(1);
		expectNear(place.server.get(`return sound.TimePosition`), 1);
		expectNear(place.server.get(`sound:Play() return sound.TimePosition`), 3);
		expectNear(place.server.get(`sound:Stop() return sound.TimePosition`), 0);
		expectDeepEqual(place.server.log, ["Loaded", "DidLoop", "Stopped"]);
	});

	it("plays a server's sound on clients even if the server does not load it", () => {
		const place = createPlaceWithSound({ switches: { serverSounds: "silent" } });
		const client = place.join(0);
		place.advance(2);
		place.server.get(`sound:Play()`);
		place.advance(2);
		expectNear(client.get(`return sound.TimePosition`), 2, 0.02);
		place.advance(5);
		expectDeepEqual(place.server.log, []);
	});

	it("keeps an AudioPlayer's position after Stop", () => {
		const place = new TestPlace();
		place.server
			.start(`local player = Instance.new("AudioPlayer", workspace) player.Asset = "rbxassetid://5" task.wait(1)
			player:Play() task.wait(2) player:Stop() task.wait(1) log(player.IsReady, player.IsPlaying, math.round(player.TimePosition))`);
		place.advance(5);
		expectDeepEqual(place.server.log, ["true false 2"]);
	});

	it("reports a failed asset to PreloadAsync's callback without throwing", () => {
		const place = new TestPlace();
		place.universe.setAsset(9, { fails: true });
		const result = place.server.start(
			`local sound = Instance.new("Sound"); sound.SoundId = "rbxassetid://9"; game.ContentProvider:PreloadAsync({ sound }, log)`,
		);
		place.advance(0.1);
		expectDeepEqual([result.isDone, place.server.log], [true, ["rbxassetid://9 Enum.AssetFetchStatus.Failure"]]);
	});

	describe("animation", () => {
		function createPlaceWithRig() {
			const place = new TestPlace({
				prelude: `local function load() return _G.animator:LoadAnimation(_G.animation) end`,
			});
			place.universe.setAsset(6, { length: 2 });
			place.server.get(`
				_G.animator = Instance.new("Animator", Instance.new("AnimationController", Instance.new("Model", workspace)))
				_G.animation = Instance.new("Animation"); _G.animation.AnimationId = "rbxassetid://6"; _G.track = load()`);
			return place;
		}

		it("can seek only while it plays", () => {
			const place = createPlaceWithRig();
			expect(place.server.get(`return _G.track.Length`)).to.equal(0);
			place.advance(0.1);
			expectDeepEqual(
				place.server.get(
					`local track = _G.track; track.TimePosition = 1; local before = track.TimePosition; track:Play(); track.TimePosition = 1 return { before, track.TimePosition }`,
				),
				[0, 1],
			);
		});

		it("fires Stopped, then Ended after the fade, and counts as playing until then", () => {
			const place = createPlaceWithRig();
			place.server.get(
				`for _, event in { "Stopped", "Ended" } do _G.track[event]:Connect(function() log(event, #_G.animator:GetPlayingAnimationTracks()) end) end _G.track:Play(); _G.track:Stop(0.5)`,
			);
			place.advance(1);
			expectDeepEqual(place.server.log, ["Stopped 1", "Ended 0"]);
		});

		it("plays at most 256 tracks, and loads none outside Workspace", () => {
			const place = createPlaceWithRig();
			expect(
				place.server.get(
					`for _ = 2, 256 do load() end local track = load(); track:Play() return track.IsPlaying`,
				),
			).to.equal(false);
			expectContains(place.universe.warnings[0], "limit of 256");
			expectError(() => place.server.get(`workspace.Model.Parent = game.ReplicatedStorage; load()`), "Workspace");
		});
	});
};
