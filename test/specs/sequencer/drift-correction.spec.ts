import { expectNear, expectDeepEqual, expectContains } from "../../support/assertions";
import { PlaceSetup, Probe } from "../../support/probe";
import { createFolder, openScenes, createPart, playScene, createRig, SceneSetup } from "../../support/scenes";

/** Logs "skip" for each discontinuity in the position of a Sound or a VideoFrame. */
const LOG_SKIPS_SOURCE = `local last = {}
	game:GetService("RunService").PreRender:Connect(function(step)
		for _, item in _G.media or {} do
			if last[item] and math.abs(item.TimePosition - last[item] - step / 2) > step / 2 + 0.002 then log("skip") end
			last[item] = item.Playing and item.TimePosition or nil
		end
	end)
	game.DescendantAdded:Connect(function(item)
		if item:IsA("Sound") or item:IsA("VideoFrame") then _G.media = _G.media or {} table.insert(_G.media, item) end
	end)`;
const READ_POSITION = "return _G.media[#_G.media].TimePosition";
const DECLARE_TRACK =
	"local track = workspace.ScenesServer.Act.Dancer.AnimationController.Animator:GetPlayingAnimationTracks()[1]";

function playWithSeekDelay(scene: SceneSetup, startSource = `Sequencer.loadScene("Act", 0)`, setup?: PlaceSetup) {
	const place = openScenes({ Act: { length: 60, ...scene } }, setup);
	const client = new Probe(place.server.machine.join(1, { seekDelay: 0.12, latency: 0 }));
	place.advance(1);
	client.get(LOG_SKIPS_SOURCE);
	place.server.get(startSource);
	return [place, client] as const;
}

export = () => {
	it("compensates for the device's seek delay, so that only the first sound skips, once", () => {
		const [place, client] = playWithSeekDelay({
			client: `Schema.OnRun = function() Schema:audio({ StartTime = 1, SoundId = 7 }) Schema:audio({ StartTime = 6, SoundId = 8 }) end`,
		});
		place.advance(5);
		expectNear(client.get(READ_POSITION), 4, 0.01);
		place.advance(5);
		expectNear(client.get(READ_POSITION), 4, 0.01);
		expectDeepEqual(client.log, ["skip"]);
	});

	it("compensates for the device's seek delay in a playlist", () => {
		const [place, client] = playWithSeekDelay(
			{},
			`Showrunner.Music.createPlaylist({ tracks = { { id = 7, length = 100 } } }):play()`,
		);
		place.advance(8);
		expectNear(client.get("return _G.media[1].TimePosition"), 8, 0.02);
		expectDeepEqual(client.log, ["skip"]);
	});

	it("backs off while corrections keep failing", () => {
		const [place, client] = playScene({
			length: 60,
			client: `Schema.OnRun = function() Schema:audio({ SoundId = 7 }) end`,
		});
		place.advance(1);
		client.get(`local sound = workspace.SceneAudio
			game:GetService("RunService").PreRender:Connect(function()
				if Sequencer.getStatus().time - sound.TimePosition < 0.5 then log("seek") sound.TimePosition -= 1 + math.random() end
			end)`);
		place.advance(20);
		expect(client.log.size() >= 4 && client.log.size() <= 8).to.equal(true);
	});

	it("starts a sound, a video and an animation at the correct position after slow work in the same frame", () => {
		const [place, client] = playScene({
			environment: [createFolder("Client", createRig("Dancer"), createPart("Screen"))],
			client: `Schema.OnRun = function()
				local set = Sequencer.getCurrentSceneEnvironment()
				Schema:schedule({ StartTimes = { 2 }, OnStart = function() _G.work() end })
				_G.cues = { Schema:audio({ StartTime = 2, SoundId = 7 }), Schema:video({ StartTime = 2, VideoId = 8, Adornee = set.Screen }),
					Schema:animate({ StartTime = 2, AnimationId = 9, Rig = set.Dancer }) }
			end`,
		});
		client.get("_G.work = ...", () => client.machine.hitch(0.15));
		place.advance(2.2);
		const positions = client.get<number[]>(
			"return { _G.cues[1].Sound.TimePosition, _G.cues[2].VideoFrame.TimePosition, _G.cues[3].AnimationTrack.TimePosition }",
		);
		for (const position of positions) expectNear(position, 0.2, 0.01);
	});

	it("plays a local clone of a server sound on each client without RespectFilteringEnabled", () => {
		const server = `Schema.OnRun = function() _G.song = Schema:audio({ SoundId = 7 }) end`;
		const [place, lowLatencyClient] = playScene({ server }, 0, { switches: { soundFiltering: "off" } });
		const highLatencyClient = place.join(0.3);
		place.advance(3);
		place.server.get("_G.song.Sound.Volume = 2");
		place.advance(1);
		for (const side of [place.server, lowLatencyClient, highLatencyClient]) {
			expectNear(side.get("return workspace.SceneAudio.TimePosition"), 4, 0.05);
			expect(side.get("return workspace.SceneAudio.Volume")).to.equal(2);
		}
		place.server.get("Sequencer.unloadScene()");
		place.advance(1);
		expect(highLatencyClient.get(`return workspace:FindFirstChildOfClass("Sound")`)).to.equal(undefined);
		expectContains(place.universe.warnings.join(), "set SoundService.RespectFilteringEnabled to true");
	});

	it("keeps a looped server animation playing on all clients until a script stops it", () => {
		const server = `Schema.OnRun = function()
			_G.dance = Schema:animate({ Rig = Sequencer.getCurrentSceneEnvironment().Dancer, AnimationId = 9, Looped = true })
		end`;
		const [place, existingClient] = playScene(
			{ server, environment: [createFolder("Server", createRig("Dancer"))] },
			0,
			{ switches: { trackLooped: "asset", notReplicated: "withheld" } },
			(newPlace) => newPlace.universe.setAsset(9, { length: 2 }),
		);
		place.advance(3.9);
		const lateJoiner = place.join();
		place.advance(3.6);
		for (const client of [existingClient, lateJoiner])
			expectNear(client.get(`${DECLARE_TRACK} return track.TimePosition`), 1.5, 0.05);
		place.server.get("_G.dance.AnimationTrack:Stop(0)");
		place.advance(2);
		for (const client of [existingClient, lateJoiner])
			expect(client.get(`${DECLARE_TRACK} return track`)).to.equal(undefined);
	});

	it("calls OnStart and OnEnd in time order for an animation that ended before the join, without playing it", () => {
		const [place, client] = playScene(
			{
				environment: [createFolder("Client", createRig("Dancer"))],
				client: `Schema.OnRun = function()
					local dancer = Sequencer.getCurrentSceneEnvironment().Dancer
					for name, endTime in { timed = 3, natural = false } do
						Schema:animate({ Rig = dancer, AnimationId = 9, StartTime = endTime and 1 or 5, EndTime = endTime or nil,
							OnStart = function(self) log(name, self.AnimationTrack.IsPlaying) end, OnEnd = function() log(name, "end") end })
					end
					Schema:schedule({ StartTimes = { 2, 4 }, OnStart = function() log("beat") end })
				end`,
			},
			20,
			{},
			(newPlace) => newPlace.universe.setAsset(9, { length: 2 }),
		);
		place.advance(1);
		expectDeepEqual(client.log, ["timed false", "beat", "timed end", "beat", "natural false", "natural end"]);
		expect(client.machine.census().animationTracks).to.equal(0);
	});
};
