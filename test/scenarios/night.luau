-- Simulates the published demo with two hubs, eight players and two parties: one match, the show, and the return to a hub.
local ScenarioDriver = require("./scenario-driver")

local LATE_USER_ID, FAILED_TELEPORT_USER_ID = 108, 105
local FRIEND_USER_IDS = { 106, 107 }
local PARTIES = { { 101, 102, 103 }, { 104, 105 } }
-- Each entry is the user id, the hub index, the one-way latency and the client's clock error, in seconds.
local PLAYER_CONFIGS = {
	{ 101, 1, 0.02, 0.004 },
	{ 102, 1, 0.05, -0.008 },
	{ 103, 1, 0.15, 0.01 },
	{ 104, 2, 0.03, -0.002 },
	{ 105, 2, 0.08, 0.006 },
	{ 106, 1, 0.3, -0.01 },
	{ 107, 2, 0.04, 0 },
	{ 108, 2, 0.2, 0.008 },
}
-- The largest drift from its own clock that a client does not correct, rounded up.
local MAX_DRIFT_SECONDS = 0.051
-- With slow seeks, the first samples of a song may have this much extra drift while playback starts.
local MAX_SEEK_DELAY_SECONDS, STARTUP_SAMPLE_COUNT = 0.15, 4
local MAX_HITCH_SECONDS = 0.4

local function createAllPlayersCondition(players, predicate)
	return function()
		for _, player in players do
			if not predicate(player) then
				return false
			end
		end
		return true
	end
end

local function formParty(driver, players, userIds)
	local leader = players[userIds[1]]
	driver:pressButton(leader, "Party")
	for index = 2, #userIds do
		driver:pressButton(leader, "Invite", players[userIds[index]].name)
		driver:pressButton(players[userIds[index]], "Accept")
		driver:waitForText(leader, `^{index} of 4 members`)
	end
end

-- Advances until the result is set, and checks every client's music. Returns the largest sync error and the sample count.
local function watchShow(driver, players, showServer)
	local serverWorkspace, maxSyncError, sampleCount = showServer.game.Workspace, 0, 0
	local switches = driver.universe:getSwitches()
	local seekDelay = if switches.seekDelay == "varied" then MAX_SEEK_DELAY_SECONDS else 0
	local hitchSeconds = if switches.hitches == "some" then MAX_HITCH_SECONDS else 0
	local sampleCountsBySound, clockErrors = {}, {}
	for _, config in PLAYER_CONFIGS do
		clockErrors[config[1]] = config[4]
	end
	driver:waitUntil("the result", 220, function()
		local sceneStatus = driver:getSceneStatus(showServer)
		for _, player in showServer.players do
			local music = player.game.Workspace:FindFirstChild("SceneAudio")
			-- Near a scene change, a client with a clock error or a frame hitch is legitimately in the other scene.
			local isMidScene = sceneStatus
				and sceneStatus.time > 0.1 + hitchSeconds
				and sceneStatus.time < sceneStatus.length - 0.1
			if not (isMidScene and music and music.IsLoaded) then
				continue
			end
			sampleCountsBySound[music] = (sampleCountsBySound[music] or 0) + 1
			local isStarting = sampleCountsBySound[music] <= STARTUP_SAMPLE_COUNT
			-- A loaded song starts on the client's next frame.
			if isStarting and not music.Playing and (hitchSeconds > 0 or switches.frameRates == "varied") then
				continue
			end
			local syncError = music.TimePosition - sceneStatus.time
			local drift = math.abs(syncError - clockErrors[player.userId])
			assert(
				drift < MAX_DRIFT_SECONDS + (if isStarting then seekDelay else 0),
				`{player.name}'s music has drifted by {drift} s, {sceneStatus.time} s into {sceneStatus.scene}.`
			)
			maxSyncError, sampleCount = math.max(maxSyncError, math.abs(syncError)), sampleCount + 1
		end
		-- The first party and one other player follow the spotlight.
		if sceneStatus and sceneStatus.scene == "Contest" and sceneStatus.time % 7 < 0.25 then
			for _, userId in { 101, 102, 103, 104 } do
				local offset = Vector3.xAxis * (userId - 102.5) * 4.2
				ScenarioDriver.moveCharacter(players[userId], serverWorkspace.ScenesServer.Contest.Spotlight, offset)
			end
		end
		return serverWorkspace:GetAttribute("Result")
	end)
	assert(sampleCount > 1000, "Expected more than 1000 samples of the clients' music.")
	return maxSyncError, sampleCount
end

local function checkTeams(players)
	for _, group in { FRIEND_USER_IDS, table.unpack(PARTIES) } do
		for _, userId in group do
			assert(
				players[userId].instance.Team == players[group[1]].instance.Team,
				`{userId} is not on the same team as their group.`
			)
		end
	end
	assert(#players[101].instance.Team:GetPlayers() == 4, "Expected 4 players on each team.")
end

return function(universe)
	print("A session at the demo place. All times and metrics are simulated.\n")
	universe:addPlace(1, "build/demo-place.rbxl")
	universe:setFriends(table.unpack(FRIEND_USER_IDS))
	local driver = ScenarioDriver.new(universe)
	local hubs = { universe:startServer(1), universe:startServer(1) }

	local players = {}
	for _, config in PLAYER_CONFIGS do
		-- Every player except the first uses a phone's frame rate.
		local frameRate = if config[1] == 101 then 60 else 30
		players[config[1]] =
			hubs[config[2]]:join(config[1], { latency = config[3], clockError = config[4], frameRate = frameRate })
	end
	driver:pressButton(players[101], "Sprinter")
	for _, config in PLAYER_CONFIGS do
		driver:pressButton(players[config[1]], "Play")
	end
	driver:waitUntil("everyone to spawn", 5, createAllPlayersCondition(players, ScenarioDriver.isInHub))
	for _, hub in hubs do
		driver:logEvent(hub, `{#hub.players} players are past the start screen`)
	end

	for _, userIds in PARTIES do
		universe:advance(3)
		formParty(driver, players, userIds)
	end
	players[101]:fill("PartyName", "Front Row")
	driver:waitForText(players[101], "^Front Row$")

	players[FAILED_TELEPORT_USER_ID]:failTeleports({ "Failure" })
	players[LATE_USER_ID]:setTravelTime(30)
	local showServer
	universe:onPlayerJoined(function(player, server)
		if server.privateServerId == "" then
			return
		end
		showServer = server
		local sceneStatus = driver:getSceneStatus(server)
		if sceneStatus then
			driver:logEvent(
				server,
				`{player.name} arrives late, {math.floor(sceneStatus.time)} s into {sceneStatus.scene}`
			)
		elseif player.userId == FAILED_TELEPORT_USER_ID then
			driver:logEvent(server, `{player.name} arrives on a second try`)
		end
		player:setTravelTime(2)
	end)
	for _, userId in { 101, 104, 106, 107, 108 } do
		driver:pressButton(players[userId], "Join a show")
	end
	driver:waitUntil("the show to start", 60, function()
		return showServer and driver:getSceneStatus(showServer)
	end)
	driver:logEvent(showServer, `the show starts with {#showServer.players} players`)

	local syncError, sampleCount = watchShow(driver, players, showServer)
	assert(#showServer.players == 8, "Expected 8 players on the show server.")
	checkTeams(players)

	driver:waitUntil("all players to return to a hub", 30, createAllPlayersCondition(players, ScenarioDriver.isInHub))
	driver:logEvent(players[101].server, `{#players[101].server.players} players are back in a hub`)
	universe:advance(8)
	for _, userIds in PARTIES do
		local leader = players[userIds[1]]
		driver:pressButton(leader, "Party")
		driver:waitForText(leader, `^{#userIds} of 4 members`)
		for _, userId in userIds do
			assert(
				players[userId].server == leader.server,
				`{userId} returned to a different server than their party leader.`
			)
		end
		local name = ScenarioDriver.findText(leader, "^Front Row$") or driver:waitForText(leader, "'s [Pp]arty$")
		driver:logEvent(leader.server, `"{name}" is still one party, with the same {#userIds} members`)
	end
	assert(
		players[101].instance.Character.Humanoid.WalkSpeed == 24,
		"The selected character was not restored after the teleport."
	)
	local winnerRating, loserRating =
		players[101].instance:GetAttribute("Rating"), players[104].instance:GetAttribute("Rating")
	driver:logEvent(
		players[101].server,
		`ratings were 1000: {players[101].name} has {winnerRating}, {players[104].name} has {loserRating}`
	)
	assert(winnerRating > 1000 and loserRating < 1000, "Expected the winner's rating to rise and the loser's to fall.")

	local usage, minutes = universe:usage(), (universe:now() - driver.startedAt) / 60
	print(
		string.format(
			"\nSync error: at most %.1f ms between a client's music and the server, in %d samples.",
			syncError * 1000,
			sampleCount
		)
	)
	print("  The clients had 20 to 300 ms of latency, and up to 10 ms of clock error.")
	print(
		string.format(
			"Quota: %d MemoryStore units, %.0f a minute of the %d allowed.",
			usage.memoryStoreUnits,
			usage.memoryStoreUnits / minutes,
			1000 + 120 * #PLAYER_CONFIGS
		)
	)
	print(
		`  {usage.dataStoreRequests} DataStore requests, {usage.messagesSent} messages, {usage.throttled} calls throttled.`
	)
	assert(#universe.falls == 0, "A character was unanchored without a floor below it.")
	driver:printSummary()
end
