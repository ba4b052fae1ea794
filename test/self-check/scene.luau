-- The self-check's scene, on both sides: a value that follows the scene time, and a sound on the client.
local Sequencer = require(game:GetService("ReplicatedStorage"):WaitForChild("EventSequencer"))

local Schema = Sequencer.createSchema()

Schema.OnRun = function()
	local dial = Sequencer.getCurrentSceneEnvironment().Dial
	Schema:tween({
		StartTimes = { 0 },
		Tween = { Object = dial, Info = TweenInfo.new(8, Enum.EasingStyle.Linear), Properties = { Value = 8 } },
	})
	if game:GetService("RunService"):IsClient() then
		Schema:audio({ StartTime = 0, SoundId = 1838673350, Volume = 0.1 })
	end
end

return Schema
