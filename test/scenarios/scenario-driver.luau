-- Shared by the demo's scenarios: waiting, moving characters, and a log of the events that the servers report.

-- Runs as an ordinary server script, and logs the framework's public events.
local EVENT_LOGGER_SOURCE = [[
local logEvent, serverInfo = ...
local Showrunner = require(game.ReplicatedStorage:WaitForChild("Showrunner"))
serverInfo.getSceneStatus = Showrunner.Sequencer.getStatus

local function joinNames(players)
	local names = {}
	for _, player in players do
		table.insert(names, player.Name)
	end
	table.sort(names)
	return table.concat(names, ", ")
end

Showrunner.Parties.onMemberJoined:Connect(function(party, member)
	if member.userId ~= party:getLeaderId() then
		logEvent(`{member.name} accepts an invite to "{party:getName()}"`)
	end
end)
Showrunner.Parties.onRenamed:Connect(function(_, name, previous)
	logEvent(`"{previous}" is renamed "{name}"`)
end)
Showrunner.Matchmaking.onQueued:Connect(function(ticket)
	logEvent(`in the queue: {joinNames(ticket.players)}`)
end)
local lastMatch
Showrunner.Matchmaking.onMatchFound:Connect(function(_, match)
	if match.id ~= lastMatch then
		lastMatch = match.id
		logEvent(`a match of {#match.seats} is found`)
	end
end)
game:GetService("TeleportService").TeleportInitFailed:Connect(function(player, result)
	logEvent(`{player.Name}'s teleport fails: Roblox reports "{result.Name}"`)
end)
Showrunner.Places.onEntered:Connect(function(player, place)
	logEvent(`{player.Name} is on their plot, which contains {#place.container:GetChildren()} instances`)
end)
Showrunner.Sequencer.onOrchestrationFinished:Connect(function(scene)
	logEvent(`{scene} ends`)
end)
workspace:GetAttributeChangedSignal("Result"):Connect(function()
	if workspace:GetAttribute("Result") then
		logEvent(workspace:GetAttribute("Result"))
		for _, team in game:GetService("Teams"):GetTeams() do
			logEvent(`  {team.Name}, {team:GetAttribute("Score")} points: {if team:GetPlayers()[1] then joinNames(team:GetPlayers()) else "the bot"}`)
		end
	end
end)
]]

local POLL_INTERVAL_SECONDS = 0.25

local ScenarioDriver = {}
ScenarioDriver.__index = ScenarioDriver

function ScenarioDriver.new(universe)
	local driver = setmetatable({ universe = universe, startedAt = universe:now(), serverInfos = {} }, ScenarioDriver)
	local serverCounts = { Hub = 0, Show = 0 }
	universe:onServerStarted(function(server)
		local kind = if server.privateServerId == "" then "Hub" else "Show"
		serverCounts[kind] += 1
		local serverInfo = { name = if server.jobId == "" then "Studio" else `{kind} {serverCounts[kind]}` }
		driver.serverInfos[server] = serverInfo
		server:run(EVENT_LOGGER_SOURCE, function(text)
			driver:logEvent(server, text)
		end, serverInfo)
	end)
	return driver
end

function ScenarioDriver:logEvent(server, text)
	local seconds = math.floor(self.universe:now() - self.startedAt)
	print(string.format("%3d:%02d  %-8s %s", seconds // 60, seconds % 60, self.serverInfos[server].name, text))
end

-- Returns the server's scene and playback position, or nil.
function ScenarioDriver:getSceneStatus(server)
	return self.serverInfos[server].getSceneStatus()
end

-- Advances until `condition` returns a truthy value, and returns that value. Throws after `timeoutSeconds`.
function ScenarioDriver:waitUntil(description, timeoutSeconds, condition)
	for _ = 0, timeoutSeconds, POLL_INTERVAL_SECONDS do
		local result = condition()
		if result then
			return result
		end
		self.universe:advance(POLL_INTERVAL_SECONDS)
	end
	error(`Timed out after {timeoutSeconds} s while waiting for {description}.`, 2)
end

-- Returns the first string on the player's screen that matches `pattern`.
function ScenarioDriver.findText(player, pattern)
	for _, text in if player.server and player.game:IsLoaded() then player:read() else {} do
		if string.find(text, pattern) then
			return text
		end
	end
	return nil
end

function ScenarioDriver:waitForText(player, pattern, timeoutSeconds)
	return self:waitUntil(`{player.name} to see "{pattern}"`, timeoutSeconds or 5, function()
		return ScenarioDriver.findText(player, pattern)
	end)
end

-- Waits until the button is visible, and presses it.
function ScenarioDriver:pressButton(player, text, nearbyText)
	self:waitForText(player, `^{text}$`)
	player:press(text, nearbyText)
end

-- The simulator has no physics, so the character is moved with PivotTo.
function ScenarioDriver.moveCharacter(player, part, offset)
	local character = player.instance.Character
	local pivot = character:GetPivot()
	character:PivotTo(pivot + (part.Position - pivot.Position) + pivot.UpVector * 3 + (offset or Vector3.zero))
end

-- Returns whether the player has a character on the hub's plaza.
function ScenarioDriver.isInHub(player)
	local character = player.server and player.instance.Character
	local hub = player.server and player.server.game.Workspace.Hub
	return character ~= nil
		and hub:FindFirstChild("Attractions") ~= nil
		and (character:GetPivot().Position - hub.Plaza.Paving.Position).Magnitude < hub.Plaza.Paving.Size.X / 2
end

function ScenarioDriver:printSummary()
	local universe = self.universe
	print(`{#universe.errors} script errors, {#universe.warnings} warnings.`)
	for _, warning in universe.warnings do
		print(`  {warning}`)
	end
end

return ScenarioDriver
