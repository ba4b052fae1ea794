-- A lobby. Its players form parties, queue, cancel and visit personal places, while directors send commands to one show.
local RATED_QUEUE_OPTIONS = { placeId = 2, ratingType = "ladder" }

local function addRatedOptions(options)
	for key, value in RATED_QUEUE_OPTIONS do
		options[key] = value
	end
	return options
end

Matchmaking.defineQueue(
	"Duel",
	addRatedOptions({ teams = { count = 2, size = 1 }, skillWindow = { start = 3, growth = 1 } })
)
Matchmaking.defineQueue("Duos", addRatedOptions({ teams = { count = 2, size = 2 }, timeout = 90, rejoinTime = 40 }))
Matchmaking.defineQueue("Brawl", addRatedOptions({ minPlayers = 3, maxPlayers = 5, countdown = 4, timeout = 60 }))
Matchmaking.onQueued:Connect(function(ticket)
	checkers.matches:recordQueued(server, ticket)
end)
Matchmaking.onTicketEnded:Connect(function(ticket, outcome)
	checkers.matches:recordTicketEnd(server, ticket, outcome)
end)
Matchmaking.onReturned:Connect(function(player, reason)
	checkers.matches:recordReturn(player.UserId, reason)
end)
Places.configure(checkers.personalPlaces:getPlacesOptions(server))

Show.schedule({ scenes = { "Opening", "Finale" }, startsAt = 1767225630, every = 150, between = "Lobby" })
Show.enableDirection({ placeIDs = { 1, 4 }, userIDs = {} }, "Night")
checkers.show:attachServer(server, function()
	return Show.getStatus(), Showrunner.Sequencer.getStatus()
end, function(command)
	return callTimed("Show.direct", Show.direct, command)
end)

Messaging.subscribe("News", function(message)
	checkers.general:recordDelivery(server, message.data)
end)

local function joinQueue(player: Player, party)
	local names = if party then { "Duos", "Duos", "Brawl" } else { "Duel", "Duel", "Duel", "Duos", "Brawl" }
	local name = names[random:NextInteger(1, #names)]
	local size = if party then #party:getMembers() else 1
	local requestIndex = checkers.matches:recordJoinRequest(name, size)
	local outcome = callTimed("Matchmaking.join", Matchmaking.join, name, player, { data = requestIndex })
	if outcome.ok and rollProbability(0.15) then
		waitRandomSeconds(0, 6)
		if Matchmaking.getTicket(player) == outcome.ticket then
			if callTimed("Matchmaking.cancel", Matchmaking.cancel, player).ok then
				checkers.matches:recordCancel(server, requestIndex)
			end
		end
	end
end

local function performRandomAction(player: Player)
	local userId, party = player.UserId, Parties.getPartyOf(player)
	-- The first four of every twelve users prefer parties of two.
	local prefersParty = (userId - 101) % 12 < 4
	local partner = prefersParty and userId % 2 == 1 and Players:GetPlayerByUserId(userId + 1)
	if partner and not party and not Parties.getPartyOf(partner) and not Matchmaking.getTicket(partner) then
		party = Parties.create(player).party
		if party then
			party:add(partner)
		end
	end
	if party and #party:getMembers() == 1 then
		party:disband()
	elseif party then
		if party:isLeader(player) then
			joinQueue(player, party)
		end
	elseif checkers.personalPlaces:isOwner(userId) and rollProbability(0.6) then
		callTimed("Places.setAccess", Places.setAccess, player, checkers.personalPlaces:getAccess(userId))
		callTimed("Places.visit", Places.visit, player)
	elseif rollProbability(0.1) then
		callTimed("Places.visit", Places.visit, player, checkers.personalPlaces:pickOwnerId())
	elseif not prefersParty or rollProbability(0.3) then
		joinQueue(player)
	end
end

Parties.onPlayerReady:Connect(function(player)
	Messaging.publish("News", checkers.general:createMessageId())
	task.spawn(callTimed, "Ratings.get", Ratings.get, player, "ladder")
	if rollProbability(0.5) and not checkers.runLog.isRecovering then
		callTimed("Matchmaking.rejoin", Matchmaking.rejoin, player)
	end
	while player.Parent do
		waitRandomSeconds(4, 12)
		local isFree = player.Parent
			and not Matchmaking.getTicket(player)
			and not Showrunner.Teleports.isTeleporting(player)
		if isFree and not checkers.runLog.isRecovering then
			performRandomAction(player)
		end
	end
end)
