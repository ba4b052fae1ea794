-- One player runs the demo in Studio: the hub, their plot, a show, and the return to the hub.
local ScenarioDriver = require("./scenario-driver")

local function countBlocks(serverWorkspace)
	local count = 0
	for _, descendant in serverWorkspace:GetDescendants() do
		count += if descendant.Name == "Block" then 1 else 0
	end
	return count
end

local function visitPlot(driver, player, server)
	local serverWorkspace = server.game.Workspace
	ScenarioDriver.moveCharacter(player, serverWorkspace.Hub.Attractions.PlotPad)
	for count = 1, 3 do
		driver:pressButton(player, "Place block")
		driver:waitUntil("a block", 2, function()
			return countBlocks(serverWorkspace) == count
		end)
		driver.universe:advance(0.25)
	end
	driver:pressButton(player, "Save")
	driver:logEvent(
		server,
		`{countBlocks(serverWorkspace)} blocks: "{driver:waitForText(player, "plot is saved", 10)}"`
	)
	driver:pressButton(player, "Return")
	driver:waitForText(player, "^Join a show$")
	driver.universe:advance(6)
	assert(ScenarioDriver.isInHub(player), "The player did not return from the plot.")
end

return function(universe)
	print("Alone in Studio. All times are simulated.\n")
	universe:addPlace(1, "build/demo-place.rbxl")
	local driver = ScenarioDriver.new(universe)
	local server = universe:startServer(1, { studio = true })
	local player = server:join(101, { latency = 0 })
	local serverWorkspace, lighting = server.game.Workspace, player.game.Lighting

	driver:pressButton(player, "Jumper")
	assert(player.instance.Character == nil, "The player spawned before pressing Play.")
	driver:pressButton(player, "Play")
	driver:logEvent(
		server,
		`the hub says "{driver:waitForText(player, "^Headline show in")}" and "{driver:waitForText(
			player,
			"^Now playing"
		)}"`
	)
	driver:waitUntil("the avatar", 5, function()
		return ScenarioDriver.isInHub(player) and player.instance.Character.Parent
	end)
	-- Moving takes no time in the simulator, so wait for streaming first.
	driver:waitUntil("the hub to stream in", 10, function()
		return #player.game.Workspace.Hub:GetDescendants() >= #serverWorkspace.Hub:GetDescendants()
	end)
	local hubClockTime = lighting.ClockTime

	ScenarioDriver.moveCharacter(player, serverWorkspace.Hub.Attractions.Star)
	driver:logEvent(server, driver:waitForText(player, "found the star"))
	visitPlot(driver, player, server)

	driver:pressButton(player, "Join a show")
	driver:logEvent(server, `the queue says "{driver:waitForText(player, "1 in line")}"`)
	driver:waitUntil("the show to start", 30, function()
		return driver:getSceneStatus(server)
	end)
	driver:logEvent(server, `the show starts: "{driver:waitForText(player, "^You play for")}"`)
	driver:waitUntil("the scene to load", 2, function()
		return not ScenarioDriver.isInHub(player) and lighting.ClockTime ~= hubClockTime
	end)

	driver:waitUntil("the result", 190, function()
		local sceneStatus = driver:getSceneStatus(server)
		if sceneStatus.scene == "Contest" and sceneStatus.time % 1 < 0.25 then
			ScenarioDriver.moveCharacter(player, serverWorkspace.ScenesServer.Contest.Spotlight)
		end
		return serverWorkspace:GetAttribute("Result")
	end)
	driver:logEvent(server, driver:waitForText(player, "^Your rating: 1[1-9]"))

	driver:waitForText(player, "^Join a show$", 10)
	universe:advance(2)
	assert(
		ScenarioDriver.isInHub(player) and player.instance.Character.Humanoid.JumpHeight == 16,
		"The player is not in the hub with the Jumper character."
	)
	assert(
		lighting.ClockTime == hubClockTime and lighting:FindFirstChild("Glow"),
		"The hub's lighting was not restored."
	)
	assert(#player.game.Workspace.ScenesClient:GetChildren() == 0, "The last scene's environment was not removed.")
	driver:logEvent(server, `back in the hub: "{driver:waitForText(player, "^Now playing")}"\n`)
	assert(#universe.falls == 0, "The character was unanchored without a floor below it.")
	driver:printSummary()
end
