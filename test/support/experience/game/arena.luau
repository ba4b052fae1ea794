-- Hosts a match of about 20 seconds, and ends it in one of several ways, chosen at random.
local function recordResult(match, teams: { { number } })
	local placements = {}
	for index in teams do
		placements[index] = index
	end
	local result = { matchId = match.id, ratingType = "ladder", teams = teams, placements = placements }
	local endCall = checkers.ratings:beginRecord(server, match.id, teams)
	endCall(callTimed("Ratings.record", Ratings.record, result))
end

local function returnAllToHub(match)
	while #match:getPlayers() > 0 and #callTimed("match:returnToHub", match.returnToHub, match) > 0 do
		task.wait(5)
	end
end

Matchmaking.hostMatch(function(match)
	local playedUserIds = {}
	match.onPlayerArrived:Connect(function(player, seat)
		checkers.matches:recordSeat(server, match, seat)
		if not table.find(playedUserIds, player.UserId) then
			table.insert(playedUserIds, player.UserId)
		end
	end)
	if #callTimed("match:waitForPlayers", match.waitForPlayers, match) < 2 and rollProbability(0.5) then
		if #match:requeue() == 0 then
			return
		end
	end
	match:start({ joinable = match.queue == "Brawl" })

	local isRecorded = false
	local function recordOnce(offlineUserCount: number)
		if isRecorded or #playedUserIds < 2 then
			return
		end
		isRecorded = true
		local teams = {}
		for _, userId in playedUserIds do
			table.insert(teams, { userId })
		end
		for _ = 1, offlineUserCount do
			table.insert(teams, { checkers.ratings:createOfflineUserId() })
		end
		recordResult(match, teams)
	end

	local endingKind = random:NextInteger(1, 8)
	if endingKind == 1 then
		-- A large match, most of whose players have left.
		pcall(game.BindToClose, game, function()
			recordOnce(28)
		end)
	elseif endingKind == 2 then
		Players.PlayerRemoving:Connect(function()
			if #Players:GetPlayers() <= 1 then
				recordOnce(0)
			end
		end)
	end
	waitRandomSeconds(15, 25)
	if endingKind > 2 then
		recordOnce(0)
	end
	if endingKind > 4 then
		match:finish()
	end
	-- A match that is never finished may still receive players.
	while true do
		returnAllToHub(match)
		task.wait(5)
	end
end)
