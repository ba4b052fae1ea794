import type { Asset } from "../../../rehearsal/simulator/runtime/settings";
import { expectNear, expectDeepEqual, expectContains } from "../../support/assertions";
import { createFolder, openScenes, playScene, createRig, SWITCH_SETS } from "../../support/scenes";

const AUDIO_CUE_SOURCE = `Schema.OnRun = function()
	_G.music = Schema:audio({ StartTime = 1, SoundId = 7, OnStart = function() log("start", now()) end, OnEnd = function() log("end", now()) end })
	Schema:schedule({ SyncToAudio = { Audio = _G.music, StartAtAudioTimes = { 2 } }, OnStart = function() log("synced", now()) end })
end`;
const READ_POSITION =
	"local sound = workspace.SceneAudio return sound.IsPlaying and sound.IsLoaded and sound.TimePosition";

export = () => {
	describe("audio", () => {
		const playAsset = (asset: Partial<Asset>, startTime = 0) =>
			playScene({ client: AUDIO_CUE_SOURCE }, startTime, {}, (place) => place.universe.setAsset(7, asset));

		it("has a Sound only while it plays, and tracks its loudness", () => {
			const [place, client] = playAsset({ length: 4 });
			place.advance(0.5);
			expectDeepEqual(
				client.get("return { _G.music.Sound == nil, _G.music.CurrentSoundIntensityRatio, _G.music.Volume }"),
				[true, 1, 0.5],
			);
			place.advance(1.75);
			expectNear(
				client.get(
					"return _G.music.CurrentSoundIntensityRatio * _G.music.LoudestPlayback - _G.music.Sound.PlaybackLoudness",
				),
				0,
			);
			expect(client.get("return _G.music.CurrentSoundIntensityRatio < 1")).to.equal(true);
			place.advance(3);
			expectDeepEqual(client.log, ["start 1.00", "synced 3.00", "end 5.00"]);
			expect(client.get(`return _G.music.Sound or workspace:FindFirstChildOfClass("Sound")`)).to.equal(undefined);
		});

		it("starts at the correct offset if the asset loads 8 s late", () => {
			const [place, client] = playAsset({ length: 60, loadTime: 9 });
			place.advance(8.9);
			expect(client.get(READ_POSITION)).to.equal(false);
			place.advance(0.2);
			expectNear(client.get(READ_POSITION), 8.1);
			expectDeepEqual(client.log, ["start 1.00", "synced 3.00"]);
		});

		it("corrects the position after a stall or an external pause", () => {
			const [place, client] = playAsset({ length: 60 });
			place.advance(3);
			client.machine.stallSounds(2);
			place.advance(2.5);
			expectNear(client.get(READ_POSITION), 4.5, 0.05);
			client.get("workspace.SceneAudio:Pause()");
			place.advance(0.1);
			expectNear(client.get(READ_POSITION), 4.6);
		});

		it("warns about an asset that never loads, without delaying other cues", () => {
			const [place, client] = playAsset({ fails: true });
			place.advance(31);
			expectDeepEqual(client.log, ["start 1.00", "synced 3.00"]);
			expectDeepEqual(
				[client.get("return Sequencer.getStatus().state"), place.universe.errors],
				["Finished", []],
			);
			expectContains(
				place.universe.warnings.join(),
				'Scene "Act" (Client), audio at 1 s: rbxassetid://7 has not loaded',
			);
		});

		it("never plays an asset that is still loading when the scene changes", () => {
			const place = openScenes({ One: { client: AUDIO_CUE_SOURCE }, Two: {} });
			place.universe.setAsset(7, { loadTime: 5 });
			const client = place.join();
			client.start(
				`workspace.ChildAdded:Connect(function(child) if child:IsA("Sound") then while task.wait() do _G.heard = _G.heard or (child.IsPlaying and child.IsLoaded) end end end)`,
			);
			place.server.get(`Sequencer.loadScene("One", 0) task.delay(3, Sequencer.loadScene, "Two", 0)`);
			place.advance(10);
			expect(client.get("return _G.heard")).to.equal(false);
		});

		it("calls no callback if the sound ended before the join, and no OnEnd on a seek", () => {
			const [place, client] = playAsset({ length: 4 }, 10);
			place.advance(1);
			place.server.get("Sequencer.seek(1.5)");
			place.advance(1);
			place.server.get("Sequencer.seek(0)");
			place.advance(0.5);
			expectDeepEqual(client.log, ["synced 10.02", "start 1.52"]);
		});

		it("pauses while the scene is paused", () => {
			const [place, client] = playAsset({ length: 60 });
			place.advance(4);
			place.server.get("Sequencer.pause()");
			place.advance(5);
			expectDeepEqual(
				client.get(
					"return { workspace.SceneAudio.IsPlaying, math.round(workspace.SceneAudio.TimePosition * 100) }",
				),
				[false, 300],
			);
			place.server.get("Sequencer.resume()");
			place.advance(1);
			expectNear(client.get(READ_POSITION), 4);
		});

		for (const switches of SWITCH_SETS) {
			for (const side of ["client", "server"]) {
				it(`stays stopped after the ${side}'s scene calls Stop (${switches.signals} signals)`, () => {
					const stopSource = `Schema.OnRun = function()
						local music = Schema:audio({ SoundId = 7, OnEnd = function() log("end") end })
						Schema:schedule({ StartTimes = { 1 }, OnStart = function() music.Sound:Stop() end })
					end`;
					const [place, client] = playScene({ [side]: stopSource }, 0, { switches });
					place.advance(2);
					const lateJoiner = place.join();
					place.advance(1);
					expectDeepEqual(
						[client.get(READ_POSITION), lateJoiner.get(READ_POSITION), client.log],
						[false, false, []],
					);
				});
			}

			it(`synchronizes a server sound on high-latency and late-joining clients (server sounds ${switches.serverSounds})`, () => {
				const [place] = playScene({ server: AUDIO_CUE_SOURCE }, 0, { switches });
				const slowClient = place.join(0.3);
				place.advance(6);
				const lateJoiner = place.join(0.2);
				place.advance(2);
				for (const client of [slowClient, lateJoiner]) expectNear(client.get(READ_POSITION), 7, 0.05);
				place.expectNoErrorsOrWarnings();
			});
		}
	});

	describe("animate", () => {
		const DECLARE_TRACKS = `local tracks = workspace.ScenesClient.Act.Dancer.AnimationController.Animator:GetPlayingAnimationTracks()`;
		function playAsset(extraFields: string, startTime: number, asset: Partial<Asset> = { length: 4 }) {
			const client = `Schema.OnRun = function()
				Schema:animate({ Rig = Sequencer.getCurrentSceneEnvironment().Dancer, AnimationId = "8", StartTime = 1, ${extraFields}
					OnStart = function(self) log("start", now(), self.AnimationTrack.ClassName) end, OnEnd = function() log("end", now()) end })
			end`;
			return playScene(
				{ client, environment: [createFolder("Client", createRig("Dancer"))] },
				startTime,
				{},
				(place) => place.universe.setAsset(8, asset),
			);
		}

		it("plays at its Speed, and ends with the asset", () => {
			const [place, client] = playAsset("Speed = 2,", 0);
			place.advance(2);
			expectNear(client.get(`${DECLARE_TRACKS} return tracks[1].TimePosition`), 2);
			place.advance(2);
			expectDeepEqual(client.log, ["start 1.00 AnimationTrack", "end 3.00"]);
			expect(client.machine.census().animationTracks).to.equal(0);
		});

		it("loops until EndTime, at the correct position for a late joiner whose asset loads slowly", () => {
			const [place, client] = playAsset("Looped = true, EndTime = 14,", 10, { length: 4, loadTime: 1 });
			place.advance(2);
			expectNear(client.get(`${DECLARE_TRACKS} return tracks[1].TimePosition`), 3);
			place.advance(2.1);
			expect(client.log[1]).to.equal("end 14.00");
			expect(client.get(`${DECLARE_TRACKS} return #tracks`)).to.equal(1);
			place.advance(0.2);
			expect(client.get(`${DECLARE_TRACKS} return #tracks`)).to.equal(0);
		});

		it("keeps a speed that a script has set, across a pause, and ends when the track does", () => {
			const [place, client] = playAsset("", 0);
			place.advance(2);
			client.get(`${DECLARE_TRACKS} tracks[1]:AdjustSpeed(0.5)`);
			place.advance(1);
			place.server.get("Sequencer.pause() task.delay(1, Sequencer.resume)");
			place.advance(4);
			expectNear(client.get(`${DECLARE_TRACKS} return tracks[1].TimePosition`), 3, 0.05);
			expect(client.log.size()).to.equal(1);
			place.advance(2.1);
			expect(client.log.size()).to.equal(2);
		});

		for (const switches of SWITCH_SETS) {
			it(`synchronizes a server animation on high-latency and late-joining clients (streaming ${switches.streaming})`, () => {
				const server = `Schema.OnRun = function()
					Schema:animate({ Rig = Sequencer.getCurrentSceneEnvironment().Dancer, AnimationId = 8, StartTime = 1 })
				end`;
				const [place] = playScene({ server, environment: [createFolder("Server", createRig("Dancer"))] }, 0, {
					switches,
				});
				const slowClient = place.join(0.3);
				place.advance(4);
				const lateJoiner = place.join(0.2);
				place.advance(2);
				const readPosition = `${DECLARE_TRACKS.gsub("ScenesClient", "ScenesServer")[0]} return tracks[1].TimePosition`;
				for (const client of [slowClient, lateJoiner]) expectNear(client.get(readPosition), 5, 0.05);
				place.expectNoErrorsOrWarnings();
			});
		}

		it("freezes during a pause, and calls OnEnd on a seek", () => {
			const [place, client] = playAsset("", 0);
			place.advance(2);
			place.server.get("Sequencer.pause()");
			place.advance(5);
			expectNear(client.get(`${DECLARE_TRACKS} return tracks[1].TimePosition`), 1);
			place.server.get("Sequencer.seek(0)");
			place.advance(0.1);
			expectDeepEqual(client.log, ["start 1.00 AnimationTrack", "end 0.00"]);
		});
	});
};
