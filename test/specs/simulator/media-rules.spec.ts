// The rules of sounds, animation tracks, curves and seeded randomness that were recorded in Studio.
import { createEngineRandom } from "../../../rehearsal/simulator/datatypes/random";
import { expectDeepEqual, expectError, expectNear } from "../../support/assertions";
import { TestPlace } from "../../support/probe";

const SOUND_SETUP = `local sound = Instance.new("Sound", workspace) sound.SoundId = "rbxassetid://5" sound.Loaded:Wait()
	local function watch(...) for _, name in { ... } do
		local signal = if name:find("^~") then sound:GetPropertyChangedSignal(name:sub(2)) else sound[name]
		signal:Connect(function() log(name, sound.Playing) end)
	end end`;
const RIG_SETUP = `local rig = Instance.new("Model", workspace)
	local animator = Instance.new("Animator", Instance.new("AnimationController", rig))
	local function load(id) local animation = Instance.new("Animation") animation.AnimationId = id
		local track = animator:LoadAnimation(animation) task.wait(0.05) return track end`;
const JOINT_SETUP = `${RIG_SETUP} local mast = Instance.new("Part", rig) mast.Name = "Mast" local flag = Instance.new("Bone", mast) flag.Name = "Flag"
	local function loadClip(clip) return load(game:GetService("AnimationClipProvider"):RegisterAnimationClip(clip)) end
	local function play(clip, time) local track = loadClip(clip)
		track:Play(0, 1, 0) track.TimePosition = time task.wait() track:Stop(0) return flag.Transform.X end
	local function createSequence(times, offsets)
		local sequence = Instance.new("KeyframeSequence") sequence.Loop = false
		for index, time in times do
			local keyframe = Instance.new("Keyframe", sequence) keyframe.Name, keyframe.Time = "At" .. offsets[index], time
			local root = Instance.new("Pose", keyframe) root.Name = "Mast"
			local pose = Instance.new("Pose", root) pose.Name, pose.CFrame = "Flag", CFrame.new(offsets[index], 0, 0)
		end
		return sequence
	end`;

export = () => {
	/** Runs `source` on a server, where asset 5 is 4 s long. Returns its result and its log. */
	function runScript(source: string, seconds = 1): [value: unknown, log: string[]] {
		const place = new TestPlace({ switches: { signals: "immediate" } });
		place.universe.setAsset(5, { length: 4 });
		const result = place.server.start(source);
		place.advance(seconds);
		expectDeepEqual([result.isDone, place.universe.errors], [true, []]);
		return [result.value, place.server.log];
	}

	describe("a sound", () => {
		const runWithSound = (source: string) => runScript(`${SOUND_SETUP} ${source}`);

		it("fires its events before Playing changes, and none for a call that changes nothing", () => {
			const [position, log] = runWithSound(`watch("Played", "Paused", "Resumed", "Stopped", "~Playing")
				sound:Stop() sound:Play() sound:Resume() task.wait(0.25) sound:Pause() sound:Pause() sound:Stop() return sound.TimePosition`);
			expectDeepEqual(
				[position, log],
				[0.25, ["Played false", "~Playing true", "Paused true", "~Playing false"]],
			);
		});

		it("clears Playing after Ended without a signal, which undoes a Play in an immediate handler", () => {
			const [isPlaying, log] = runWithSound(`sound.TimePosition = 3.9 sound:Play() watch("Ended", "~Playing")
				sound.Ended:Once(function() sound:Play() end) task.wait(0.5) return sound.Playing`);
			expectDeepEqual([isPlaying, log], [false, ["Ended true"]]);
		});

		it("forgets the position that a script set on Stop, but not at its end", () => {
			const [positions] = runWithSound(`sound.TimePosition = 3.75 sound:Play() task.wait(0.5) sound:Play()
				local afterEnd = sound.TimePosition sound:Stop() sound:Play() return { afterEnd, sound.TimePosition }`);
			expectDeepEqual(positions, [3.75, 0]);
		});

		it("is unloaded and silent outside the DataModel, and keeps its position there and in a clone", () => {
			const [state, log] =
				runWithSound(`sound:Play() task.wait(0.25) sound.Parent = nil task.wait(0.25) watch("Paused", "Loaded")
				local isLoaded = sound.IsLoaded sound:Pause() sound.Parent = workspace
				return { isLoaded, sound.IsLoaded, sound:Clone().TimePosition }`);
			expectDeepEqual([state, log], [[false, true, 0.25], ["Loaded false"]]);
		});

		it("keeps its position when SoundId changes", () => {
			expect(
				runWithSound(
					`sound:Play() task.wait(0.5) sound.SoundId = "rbxassetid://6" return sound.TimePosition`,
				)[0],
			).to.equal(0.5);
		});

		it("starts at its playback region, and repeats its loop region", () => {
			const [positions] = runWithSound(`sound.PlaybackRegionsEnabled, sound.Looped = true, true
				sound.PlaybackRegion, sound.LoopRegion = NumberRange.new(2, 9), NumberRange.new(2.25, 2.5)
				sound:Play() local start = sound.TimePosition task.wait(0.6) return { start, math.round(sound.TimePosition * 100) }`);
			expectDeepEqual(positions, [2, 235]);
		});
	});

	describe("an animation track", () => {
		const runWithTrack = (source: string) =>
			runScript(`${RIG_SETUP} local track = load("rbxassetid://5") ${source}`);

		it("wraps a seek if it loops, and otherwise ends there, even at a speed of 0", () => {
			const [state] =
				runWithTrack(`track.Looped = true track:Play(0, 1, 0) track.TimePosition = -1 local wrapped = track.TimePosition
				task.wait() track.Looped = false track.TimePosition = 9 track.Stopped:Wait() task.wait(0.15)
				return { wrapped, track.TimePosition, math.round(track.WeightCurrent * 100) }`);
			expectDeepEqual(state, [3, 4, 50]);
		});

		it("stops when its weight has faded to 0", () => {
			const [state] = runWithTrack(`track:Play(0) task.wait() track:AdjustWeight(0, 0.5) task.wait(0.25)
				local weight = math.round(track.WeightCurrent * 100) task.wait(0.3) return { weight, track.IsPlaying }`);
			expectDeepEqual(state, [50, false]);
		});

		it("rejects an id without a protocol", () => {
			expectError(() => new TestPlace().server.get(`${RIG_SETUP} load("5")`), "Invalid animation id");
		});
	});

	describe("a clip", () => {
		it("spreads linear keyframes evenly if their spacing is nearly even", () => {
			const [offsets] = runScript(`${JOINT_SETUP}
				local function sample(middleTime) return math.round(play(createSequence({ 0, middleTime, 4 }, { 0, 100, 200 }), 1)) end
				return { sample(2.08), sample(2.5) }`);
			expectDeepEqual(offsets, [50, 40]);
		});

		it("reaches each marker and keyframe, and fires DidLoop even at the end of a track that does not loop", () => {
			const [, log] = runScript(`${JOINT_SETUP} local sequence = createSequence({ 0, 0.11, 0.25 }, { 1, 2, 3 })
				Instance.new("KeyframeMarker", sequence.At2).Value = "Step"
				local track = loadClip(sequence) track.KeyframeReached:Connect(log) track:GetMarkerReachedSignal("KeyframeMarker"):Connect(log)
				for _, name in { "Stopped", "DidLoop", "Ended" } do track[name]:Connect(function() log(name) end) end
				track:Play(0)`);
			expectDeepEqual(log, ["At1", "Step", "At2", "At3", "Stopped", "DidLoop", "Ended"]);
		});

		it("gives a lower priority the weight that a higher one leaves", () => {
			const [offset] = runScript(`${JOINT_SETUP}
				local higher, lower = loadClip(createSequence({ 0 }, { 4 })), loadClip(createSequence({ 0 }, { 20 }))
				lower.Priority = Enum.AnimationPriority.Idle higher:Play(0, 0.6) lower:Play(0, 0.9) task.wait() return flag.Transform.X`);
			expectNear(offset, 0.6 * 4 + 0.4 * 20);
		});

		it("samples curves 30 times per second", () => {
			const [offset] = runScript(`${JOINT_SETUP} local clip = Instance.new("CurveAnimation")
				local folder = Instance.new("Folder", clip) folder.Name = "Flag"
				local position = Instance.new("Vector3Curve", folder) position.Name = "Position"
				for time, value in { [0] = 0, [0.51] = 60, [2] = 60 } do position:X():InsertKey(FloatCurveKey.new(time, value, "Constant")) end
				return play(clip, 0.52)`);
			expectNear(offset, 36, 0.01);
		});

		it("continues the slope of a linear segment into a cubic one without a tangent", () => {
			const [value] = runScript(
				`local curve = Instance.new("FloatCurve")
				curve:SetKeys({ FloatCurveKey.new(0, 0, "Linear"), FloatCurveKey.new(1, 8), FloatCurveKey.new(2, 8) })
				return curve:GetValueAtTime(1.5)`,
				0.1,
			);
			expectNear(value, 9);
		});
	});

	it("draws from PCG32 for a script's seed, with the bounds in either order", () => {
		const random = createEngineRandom(2027);
		expectDeepEqual([random.NextInteger(1, 1e6), random.NextInteger(1e6, 1)], [742351, 362288]);
	});
};
