// The cues under the rules that Studio was recorded applying to sounds, animation tracks and tweens.
import { createEasing } from "../../../framework/src/timeline/eases";
import { applyEasing } from "../../../rehearsal/simulator/media/easing";
import { expectDeepEqual, expectNear } from "../../support/assertions";
import { createFolder, createRig, playScene, SWITCH_SETS } from "../../support/scenes";
import { CLIENT_ENVIRONMENT, createTimelineScene } from "../../support/timeline-scenes";
import { createStoredTarget } from "../../support/timelines";

const STOPPED_SONG_SOURCE = `Schema.OnRun = function()
	local music = Schema:audio({ SoundId = 7 })
	Schema:schedule({ StartTimes = { 1 }, OnStart = function() music.Sound:Stop() end })
end`;
const READ_IS_AUDIBLE = `local sound = workspace:FindFirstChild("SceneAudio") return sound ~= nil and sound.IsPlaying and sound.IsLoaded`;

export = () => {
	describe("audio", () => {
		it("stays stopped if a scene calls Stop while the asset is loading", () => {
			const [place, client] = playScene({ client: STOPPED_SONG_SOURCE }, 0, {}, ({ universe }) =>
				universe.setAsset(7, { loadTime: 2 }),
			);
			place.advance(3);
			expect(client.get(READ_IS_AUDIBLE)).to.equal(false);
		});

		it("is within a frame of its position at the moment that it loads", () => {
			const client = `Schema.OnRun = function()
				Schema:audio({ SoundId = 7, OnStart = function(self) self.Sound.Loaded:Wait() _G.position = self.Sound.TimePosition end })
			end`;
			const [place, player] = playScene({ client }, 0, {}, ({ universe }) =>
				universe.setAsset(7, { loadTime: 2 }),
			);
			place.advance(3);
			expectNear(player.get("return _G.position"), 2, 0.04);
		});

		for (const [side, switches] of [
			["client", SWITCH_SETS[0]],
			["server", SWITCH_SETS[1]],
		] as const) {
			it(`stays stopped after a seek in a pause passes the ${side}'s Stop`, () => {
				const [place, client] = playScene({ [side]: STOPPED_SONG_SOURCE }, 0, { switches });
				place.advance(0.5);
				place.server.get("Sequencer.pause() Sequencer.seek(5) task.delay(0.5, Sequencer.resume)");
				place.advance(1.5);
				expect(client.get(READ_IS_AUDIBLE)).to.equal(false);
			});
		}

		it("ignores the playback region of a timeline clip's Sound", () => {
			const clip = { kind: "Audio", target: createStoredTarget("Client.Song"), keys: [{ time: 1, soundId: 7 }] };
			const [place, client] = playScene(createTimelineScene([{ className: "Sound", name: "Song" }], [clip]));
			place.advance(0.5);
			client.get(
				`local set = ${CLIENT_ENVIRONMENT} set.Song.PlaybackRegionsEnabled, set.Song.PlaybackRegion = true, NumberRange.new(20, 30)`,
			);
			place.advance(1.5);
			expectNear(client.get(`return ${CLIENT_ENVIRONMENT}.SceneAudio.TimePosition`), 1, 0.05);
		});

		it("stops a client's clone of a server sound when the server stops it", () => {
			const [place, client] = playScene({ server: STOPPED_SONG_SOURCE.gsub("{ 1 }", "{ 1.05 }")[0] }, 0, {
				switches: { soundFiltering: "off" },
			});
			place.advance(1);
			expect(client.get(READ_IS_AUDIBLE)).to.equal(true);
			place.advance(0.15);
			expect(client.get(READ_IS_AUDIBLE)).to.equal(false);
		});
	});

	describe("animate", () => {
		function playAnimation(side: "client" | "server", extraFields: string) {
			const folderName = side === "client" ? "Client" : "Server";
			const source = `Schema.OnRun = function()
				Schema:animate({ Rig = Sequencer.getCurrentSceneEnvironment().Dancer, AnimationId = 8, ${extraFields} })
			end`;
			const [place, client] = playScene(
				{ [side]: source, environment: [createFolder(folderName, createRig("Dancer"))] },
				0,
				{},
				({ universe }) => universe.setAsset(8, { length: 2 }),
			);
			const declareTrack = `local track = workspace.Scenes${folderName}.Act.Dancer.AnimationController.Animator:GetPlayingAnimationTracks()[1]`;
			return { place, readTrack: (name: string) => client.get(`${declareTrack} return track and track.${name}`) };
		}

		for (const side of ["client", "server"] as const) {
			it(`applies FadeOutTime to a ${side} animation that plays to its end`, () => {
				const { place, readTrack } = playAnimation(side, "StartTime = 0.5, FadeOutTime = 2");
				place.advance(3.5);
				expectNear(readTrack("WeightCurrent"), 0.5, 0.03);
			});
		}

		it("plays in reverse from its last pose after a seek to exactly its start", () => {
			const { place, readTrack } = playAnimation("client", "StartTime = 1, Speed = -1");
			place.advance(0.5);
			place.server.get("Sequencer.pause() Sequencer.seek(1)");
			place.advance(0.5);
			expectNear(readTrack("TimePosition"), 2, 0.01);
			place.server.get("Sequencer.resume()");
			place.advance(0.5);
			expectNear(readTrack("TimePosition"), 1.5, 0.05);
		});
	});

	describe("tween", () => {
		/** Returns the values of a cue and of an engine tween that started together, at each of `times`. */
		function compareWithEngine(className: string, info: string, goal: number, times: number[], extraSource = "") {
			const client = `Schema.OnRun = function()
				local ours, theirs, info = Instance.new("${className}"), Instance.new("${className}"), ${info}
				_G.values = { ours, theirs }
				Schema:tween({ StartTimes = { 0.5 }, Tween = { Object = ours, Info = info, Properties = { Value = ${goal} } },
					OnStart = function() game.TweenService:Create(theirs, info, { Value = ${goal} }):Play() end })
				${extraSource}
			end`;
			const [place, player] = playScene({ client });
			place.advance(0.5);
			return times.map((time, index) => {
				place.advance(time - (times[index - 1] ?? 0));
				return player.get<number[]>(
					"return { math.round(_G.values[1].Value), math.round(_G.values[2].Value) }",
				);
			});
		}
		const createInfo = (rest: string) =>
			`TweenInfo.new(1, Enum.EasingStyle.Linear, Enum.EasingDirection.In, ${rest})`;

		it("truncates an integer property and its goal", () => {
			expectDeepEqual(compareWithEngine("IntValue", createInfo("0"), 4.8, [0.7, 1.2]), [
				[2, 2],
				[4, 4],
			]);
		});

		it("holds the goal during the delay before a repeat", () => {
			expectDeepEqual(compareWithEngine("NumberValue", createInfo("1, false, 1"), 10, [2.5, 3.5]), [
				[10, 10],
				[5, 5],
			]);
		});

		it("leaves the property alone during the delay, and starts from the value that it has afterwards", () => {
			const assign = `Schema:schedule({ StartTimes = { 1 }, OnStart = function() ours.Value, theirs.Value = 4, 4 end })`;
			expectDeepEqual(compareWithEngine("NumberValue", createInfo("0, false, 1"), 10, [0.8, 1.5], assign), [
				[4, 4],
				[7, 7],
			]);
		});
	});

	it("has timeline eases with the engine's values, given the documented parameters", () => {
		for (const direction of ["In", "Out", "InOut"] as const) {
			for (const [engineStyle, ease] of [
				["Sine", { style: "Sine" }],
				["Quint", { style: "Quint" }],
				["Circular", { style: "Circ" }],
				["Exponential", { style: "Expo" }],
				["Bounce", { style: "Bounce" }],
				["Elastic", { style: "Elastic", period: 0.3077 }],
				["Back", { style: "Back", overshoot: direction === "InOut" ? 1.1158 : undefined }],
			] as const) {
				for (const progress of [0.07, 0.3, 0.62, 0.91])
					expectNear(
						createEasing({ ...ease, direction })(progress),
						applyEasing(progress, engineStyle, direction),
					);
			}
		}
	});
};
