-- A directed show on several servers, with 30% message loss: a hold during the countdown, cues, an announcement,
-- audience statistics, a late joiner, a scene switch and a restart.
local fs = require("@lune/fs")
local roblox = require("@lune/roblox")

local DIRECTOR_USER_ID, SOUND_ID, FAILING_SOUND_ID = 101, 1, 404
local CONVERGENCE_SECONDS = 10
-- A client's frame may be 0.4 s late.
local MAX_DRIFT_SECONDS = 0.45

local REQUIRE_SOURCE = 'local Showrunner = require(game.ReplicatedStorage:WaitForChild("Showrunner")) '
local STARTUP_SOURCE = REQUIRE_SOURCE
	.. `Showrunner.Show.enableDirection(\{ placeIDs = \{ 1 }, userIDs = \{ {DIRECTOR_USER_ID} } })`
	.. ' Showrunner.Show.schedule({ scenes = { "Opening", "Finale" }, startsAt = 1767225625 })'
local SCENE_SOURCE = REQUIRE_SOURCE
	.. `local Schema = Showrunner.Sequencer.createSchema() Schema.Preload = \{ Sounds = \{ {FAILING_SOUND_ID} } }`
	.. ` function Schema.OnRun() Schema:audio(\{ StartTime = 0, SoundId = {SOUND_ID} }) end return Schema`
local OBSERVER_SOURCE = REQUIRE_SOURCE
	.. [[
local observer = ...
observer.getPlayback = Showrunner.Sequencer.getStatus
observer.getShowStatus = Showrunner.Show.getStatus
observer.cues = {}
Showrunner.Show.onCue:Connect(function(name, data)
	table.insert(observer.cues, `{name} {data.colour or data.text}`)
end)]]

local function addInstance(parent, className, name, source)
	local instance = roblox.Instance.new(className)
	instance.Name = name
	if source then
		instance.Source = source
	end
	instance.Parent = parent
	return instance
end

local function writePlace(path)
	local place = roblox.Instance.new("DataModel")
	local floor = addInstance(place:GetService("Workspace"), "SpawnLocation", "Floor")
	floor.Anchored = true
	addInstance(place:GetService("ServerScriptService"), "Script", "Boot", STARTUP_SOURCE)
	local scenes = addInstance(place:GetService("ReplicatedStorage"), "Folder", "SequencerScenes")
	for _, name in { "Opening", "Finale" } do
		local scene = addInstance(scenes, "Configuration", name)
		scene:SetAttribute("TimeLength", 150)
		local environment = addInstance(scene, "Folder", "Environment")
		addInstance(environment, "Folder", "Client")
		addInstance(environment, "Folder", "Server")
		addInstance(scene, "ModuleScript", "Client", SCENE_SOURCE)
	end
	fs.writeDir("out/scratch")
	fs.writeFile(path, roblox.serializePlace(place))
end

return function(universe)
	local path = `out/scratch/directed-night-{math.random(1e9)}.rbxl`
	writePlace(path)
	universe:addPlace(1, path, { models = { "build/Showrunner.rbxm" } })
	universe:setAsset(FAILING_SOUND_ID, { fails = true })
	universe:setFilteredWords({ "darn" })
	universe:setFaults({ messaging = 0.3 })

	local startTime, observers = universe:now(), {}
	local function logStep(line)
		print(string.format("%5.1f s  %s", universe:now() - startTime, line))
	end
	local function observeMachine(machine)
		observers[machine] = {}
		machine:run(OBSERVER_SOURCE, observers[machine])
		return machine
	end
	local function callShow(machine, name, argument)
		local result = {}
		machine:run(
			`{REQUIRE_SOURCE} local result, argument = ... result.value = Showrunner.Show.{name}(argument)`,
			result,
			argument
		)
		universe:advance(CONVERGENCE_SECONDS)
		assert(result.value and result.value.ok, `Show.{name} gave {result.value and result.value.reason}`)
		return result.value
	end
	local function expectInSync(scene, state)
		local referenceTime
		for _, observer in observers do
			local playback = observer.getPlayback()
			assert(
				playback and playback.scene == scene and playback.state == state,
				`a machine is not at {scene} {state}`
			)
			referenceTime = referenceTime or playback.time
			assert(
				math.abs(playback.time - referenceTime) <= MAX_DRIFT_SECONDS,
				`two machines are at {referenceTime} and {playback.time}`
			)
		end
		logStep(string.format("every machine is at %.1f s of %s, %s", referenceTime, scene, string.lower(state)))
		return referenceTime
	end

	local directorServer, viewerServer =
		observeMachine(universe:startServer(1)), observeMachine(universe:startServer(1))
	local emptyServer = observeMachine(universe:startServer(1))
	local director, viewer =
		observeMachine(directorServer:join(DIRECTOR_USER_ID)), observeMachine(viewerServer:join(102, { latency = 0.2 }))
	universe:advance(8)

	callShow(director, "direct", { action = "hold" })
	universe:advance(12)
	for _, observer in observers do
		assert(
			observer.getShowStatus().isHeld and observer.getShowStatus().phase == "Waiting",
			"a machine started during the hold"
		)
	end
	logStep("the countdown is held past the start time")
	callShow(emptyServer, "direct", { action = "resume" })
	universe:advance(10)
	expectInSync("Opening", "Playing")

	callShow(director, "direct", { action = "cue", name = "Confetti", data = { colour = "gold" } })
	callShow(director, "direct", { action = "announce", text = "A <b>darn</b> good night" })
	callShow(emptyServer, "direct", { action = "hold" })
	local lateServer = observeMachine(universe:startServer(1))
	local lateJoiner = observeMachine(lateServer:join(103))
	universe:advance(6)
	expectInSync("Opening", "Paused")
	for machine, observer in observers do
		local isLate = machine == lateServer or machine == lateJoiner
		local expected = if isLate then "" else "Confetti gold, Announcement A <b>####</b> good night"
		assert(table.concat(observer.cues, ", ") == expected, "a cue is missing, duplicated or replayed")
	end
	logStep("each cue has fired once, and not for late joiners")

	callShow(director, "direct", { action = "seek", time = 40 })
	assert(expectInSync("Opening", "Paused") == 40)
	callShow(director, "direct", { action = "resume" })
	-- The statistics are exact only without message loss.
	universe:setFaults({})
	local stats = callShow(directorServer, "getHouse")
	assert(stats.servers == 4 and stats.players == 3 and stats.clients == 3, "the audience statistics are wrong")
	assert(stats.soundLoaded == 1 and stats.failingAssets[1].text == `rbxassetid://{FAILING_SOUND_ID}`)
	logStep(
		`audience statistics: {stats.servers} servers, {stats.players} players, {stats.failingAssets[1].text} fails`
	)
	universe:setFaults({ messaging = 0.3 })

	viewerServer:restart(12)
	callShow(director, "direct", { action = "switch", scene = "Finale", time = 5 })
	assert(observers[viewer].getShowStatus().restartsIn <= 2.5, "the viewer received no restart notice")
	observers[viewerServer] = nil
	universe:advance(12)
	assert(viewer.server and viewer.server ~= viewerServer, "the viewer was not teleported")
	observeMachine(viewer.server)
	observeMachine(viewer)
	universe:advance(2)
	expectInSync("Finale", "Playing")

	callShow(director, "direct", { action = "stop" })
	expectInSync("Finale", "Finished")
	assert(universe:usage().throttled == 0, "something was throttled")
	local warningCount = 0
	for _, warning in universe.warnings do
		if not string.find(warning, `rbxassetid://{FAILING_SOUND_ID}`, 1, true) then
			warningCount += 1
			print(warning)
		end
	end
	logStep(`{#universe.errors} script errors, {warningCount} warnings other than for the failing sound`)
	fs.removeFile(path)
end
