-- A plot or a copy. Its owner increments two counters: one in the container, and one inside a catalog item.
local catalog = game.ServerStorage:FindFirstChild("Catalog")
if not catalog then
	catalog = Instance.new("Folder", game.ServerStorage)
	catalog.Name = "Catalog"
	local lamp = Instance.new("Model", catalog)
	lamp.Name = "Lamp"
	lamp.PrimaryPart = Instance.new("Part", lamp)
end
local options = checkers.personalPlaces:getPlacesOptions(server)
if options.plot then
	options.plot.catalog = catalog
end
Places.configure(options)

local function getOrCreateCounter(parent: Instance): IntValue
	local counter = parent:FindFirstChild("Count") or Instance.new("IntValue", parent)
	counter.Name = "Count"
	return counter
end

local function editPlace(player: Player, place)
	local lamp = place.container:FindFirstChild("Lamp") or catalog.Lamp:Clone()
	lamp.Parent = place.container
	local containerCounter, itemCounter = getOrCreateCounter(place.container), getOrCreateCounter(lamp)
	checkers.personalPlaces:recordLoad(server, place.ownerId, containerCounter.Value, itemCounter.Value)
	for _ = 1, random:NextInteger(2, 6) do
		if Places.getCurrent(player) ~= place or Showrunner.Teleports.isTeleporting(player) then
			return
		end
		local count = checkers.personalPlaces:recordEdit(server, place.ownerId)
		containerCounter.Value, itemCounter.Value = count, count
		if rollProbability(0.5) and callTimed("Places.save", Places.save, player).ok then
			checkers.personalPlaces:recordSave(server, place.ownerId, count)
		end
		waitRandomSeconds(4, 10)
	end
end

Places.onEntered:Connect(function(player, place)
	if player.UserId == place.ownerId then
		editPlace(player, place)
	else
		checkers.personalPlaces:recordGuestEntry(server, place.ownerId)
		waitRandomSeconds(20, 60)
	end
	while player.Parent and not callTimed("Places.returnToLobby", Places.returnToLobby, player).ok do
		task.wait(5)
	end
end)
