-- Runs on the server. Put authoritative logic here, such as granting rewards and opening doors.
local ReplicatedStorage = game:GetService("ReplicatedStorage")
local Sequencer = require(ReplicatedStorage:WaitForChild("EventSequencer"))

local Schema = Sequencer.createSchema()

-- Runs once, when the scene starts. Find the instances that the cues need.
Schema.OnSetup = function(_timePosition) end

-- Runs after OnSetup and after each seek. Declare cues with Schema:audio, :animate, :tween, :interval and :schedule.
Schema.OnRun = function() end

-- Runs when the scene ends. Undo what OnSetup did.
Schema.OnEndScene = function() end

return Schema
