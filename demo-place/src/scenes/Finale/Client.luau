-- Plain Luau, written as for Roblox's EventSequencer: a mirror ball, moving lights, a video wall, a dance and fireworks.
local Players = game:GetService("Players")
local ReplicatedStorage = game:GetService("ReplicatedStorage")

local EventSequencer = require(ReplicatedStorage:WaitForChild("EventSequencer"))
local assets = require(ReplicatedStorage:WaitForChild("Demo"):WaitForChild("assets"))

local BEAT_SECONDS = 0.5
local FLOOR_COLORS = {
	Color3.fromRGB(150, 40, 105),
	Color3.fromRGB(60, 30, 105),
	Color3.fromRGB(25, 25, 65),
	Color3.fromRGB(25, 105, 140),
	Color3.fromRGB(30, 50, 105),
	Color3.fromRGB(45, 20, 65),
}
local LASER_TILT_DEGREES = { 0, 14, 28, 14, 0, -14, -28, -14 }
local TILE_WIDTH = 8
local MAX_METER_HEIGHT = 18
local FIREWORK_TIMES = { 32, 34, 42, 44, 46, 48, 50, 51, 52, 53, 54, 55, 56, 56.5, 57, 57.5, 58 }

local Schema = EventSequencer.createSchema()
Schema.Preload = { Sounds = { assets.FINALE_MUSIC } }
local environment, sceneTime

local function syncLightsToMusic(music)
	local meters = environment.Meters:GetChildren()
	Schema:interval({
		Frequency = 0.1,
		SyncToAudio = { Audio = music },
		OnInterval = function()
			local loudness = music.CurrentSoundIntensityRatio
			environment.Ball.Glow.Brightness = 1 + 4 * loudness
			-- The lower half of each meter is inside the stage, so the meter appears to grow upward.
			for index, meter in meters do
				meter.Size = Vector3.new(1.6, 2 * (1 + loudness * (MAX_METER_HEIGHT - 2 * math.ceil(index / 2))), 1)
			end
		end,
	})
end

-- Rings of color spread from the stage. They depend only on the scene time, so a late joiner sees the same floor.
local function animateFloor()
	local ringIndexByTile = {}
	for _, tile in environment.Tiles:GetChildren() do
		local offset = (tile.Position - environment.Screen.Position):Abs()
		ringIndexByTile[tile] = math.round((offset.X + offset.Z) / TILE_WIDTH)
	end
	Schema:interval({
		Frequency = BEAT_SECONDS,
		OnInterval = function()
			local beat = sceneTime.Value // BEAT_SECONDS
			for tile, ringIndex in ringIndexByTile do
				tile.Color = FLOOR_COLORS[(ringIndex - beat) % #FLOOR_COLORS + 1]
			end
		end,
	})
end

-- Rotates a light back and forth, starting when the mirror ball has been lowered.
local function sweepLight(light, degrees)
	Schema:tween({
		StartTimes = { 8 },
		Tween = {
			Object = light,
			Info = TweenInfo.new(4 * BEAT_SECONDS, Enum.EasingStyle.Sine, Enum.EasingDirection.InOut, -1, true),
			Properties = { CFrame = light.CFrame * CFrame.Angles(math.rad(-20), 0, math.rad(degrees)) },
		},
	})
end

local function setLasersEnabled(isEnabled)
	for _, descendant in environment.Lasers:GetDescendants() do
		if descendant:IsA("Beam") then
			descendant.Enabled = isEnabled
		end
	end
end

local function moveLights()
	for index, head in environment.Heads:GetChildren() do
		sweepLight(head, if index % 2 == 0 then 35 else -35)
	end
	Schema:interval({
		Frequency = BEAT_SECONDS,
		OnInterval = function()
			local tilt = LASER_TILT_DEGREES[sceneTime.Value // BEAT_SECONDS % #LASER_TILT_DEGREES + 1]
			for index, laser in environment.Lasers:GetChildren() do
				laser.Orientation = Vector3.new(45, 0, if index == 1 then tilt else -tilt)
			end
		end,
	})
	-- A seek does not undo the effects of callbacks, so each run starts with the lasers disabled.
	setLasersEnabled(false)
	Schema:schedule({
		StartTimes = { 20 },
		OnStart = function()
			setLasersEnabled(true)
		end,
	})
end

local function scheduleFireworks()
	Schema:schedule({
		StartTimes = { 8, 20, 32, 42, 46, 50, 52, 54, 55, 56 },
		Skippable = true,
		OnStart = function()
			for _, cannon in environment.Cannons:GetChildren() do
				cannon.Sparks:Emit(150)
			end
		end,
	})
	local shells = environment.Mortar:GetChildren()
	for index, time in FIREWORK_TIMES do
		Schema:schedule({
			StartTimes = { time },
			Skippable = true,
			OnStart = function()
				shells[index % #shells + 1].Burst:Emit(200)
				shells[(index + 2) % #shells + 1].Burst:Emit(200)
			end,
		})
	end
end

-- The final camera move rises over the audience.
local function playFinalCameraMove()
	local stagePosition = environment.Screen.Position
	local function createKeyframe(time, offset, height)
		return {
			Time = time,
			CFrame = CFrame.lookAt(stagePosition + offset, stagePosition + Vector3.yAxis * height),
			FieldOfView = 60,
		}
	end
	Schema:camera({
		Keyframes = { createKeyframe(0, Vector3.new(-20, -3, 72), 2), createKeyframe(9, Vector3.new(12, 5, 96), 8) },
		StartTime = 50,
		EndTime = math.huge,
	})
end

Schema.OnSetup = function(timePosition)
	sceneTime = timePosition
	environment = EventSequencer.getCurrentSceneEnvironment()
end

Schema.OnRun = function()
	local music = Schema:audio({ StartTime = 0, SoundId = assets.FINALE_MUSIC })
	syncLightsToMusic(music)
	animateFloor()
	moveLights()
	scheduleFireworks()
	playFinalCameraMove()

	Schema:tween({
		StartTimes = { 0 },
		Tween = {
			Object = environment.Ball,
			Info = TweenInfo.new(8, Enum.EasingStyle.Bounce),
			Properties = {
				Position = environment.Ball.Position - Vector3.new(0, 18, 0),
				Color = Color3.new(1, 0.3, 0.8),
			},
		},
	})

	Schema:video({
		StartTime = 8,
		EndTime = 40,
		VideoId = assets.BACKDROP_VIDEO,
		Adornee = environment.Screen,
		Face = Enum.NormalId.Back,
		-- Renders in front of the screen's own SurfaceGui.
		SurfaceGuiProperties = { ZOffset = 1 },
		Looped = true,
		Volume = 0,
	})

	-- An animation on the local player's character replicates to all clients.
	local character = Players.LocalPlayer.Character
	if character then
		Schema:animate({
			Rig = character,
			AnimationId = assets.DANCE_ANIMATION,
			Looped = true,
			SyncToAudio = { Audio = music, StartAtAudioTime = 20, EndAtAudioTime = 32 },
		})
	end

	-- A seek removes an instance that a callback created only if it was passed to Schema:inform.
	Schema:schedule({
		StartTimes = { 42 },
		OnStart = function()
			local sparkles = Instance.new("Sparkles")
			sparkles.Parent = environment.Ball
			Schema:inform(sparkles)
		end,
	})
end

return Schema
