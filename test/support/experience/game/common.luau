-- Precedes the script of every place. The game reports its observations to `checkers`, which never return framework state.
local checkers, server = ...
local Players = game:GetService("Players")
local Showrunner = require(game:GetService("ReplicatedStorage"):WaitForChild("Showrunner"))
local Matchmaking, Parties, Places = Showrunner.Matchmaking, Showrunner.Parties, Showrunner.Places
local Messaging, Ratings, Show = Showrunner.Messaging, Showrunner.Ratings, Showrunner.Show
local random = Random.new()
checkers.runLog:recordServerStart(server)

local function rollProbability(probability: number): boolean
	return random:NextNumber() < probability
end

local function waitRandomSeconds(minSeconds: number, maxSeconds: number)
	task.wait(random:NextNumber(minSeconds, maxSeconds))
end

-- Reports the duration of a call, so that the checker can enforce its documented timeout.
local function callTimed(name: string, call, ...)
	local endCall = checkers.general:beginCall(server, name)
	local outcome = call(...)
	endCall()
	return outcome
end

Parties.start()
Parties.onPlayerReady:Connect(function(player)
	-- A restart moves players without teleport data, and so without their party.
	if not Showrunner.Teleports.getArrival(player) then
		checkers.parties:discardTeleport(player.UserId)
	end
	checkers.parties:recordArrival(server, player.UserId, Parties.getPartyOf(player))
end)
Parties.onChanged:Connect(function()
	checkers.parties:checkMembership(server, Parties.getAll())
end)
Players.PlayerAdded:Connect(function(player)
	player.OnTeleport:Connect(function(state)
		if state == Enum.TeleportState.RequestedFromServer then
			checkers.matches:recordTeleport(server, player.UserId)
			checkers.parties:recordTeleport(server, player.UserId, Parties.getPartyOf(player))
		end
	end)
end)
