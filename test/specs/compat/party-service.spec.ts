import { expectError, expectDeepEqual, expectContains } from "../../support/assertions";
import { TravelPlace } from "../../support/travel";

const REQUIRE = "local PartyService = Showrunner.Compat.PartyService";
const BOOT = `${REQUIRE}
	PartyService.Settings.PlayerLostTime = 15
	PartyService.Settings.RanksAddedByDefault = { "Members", "Officers" }
	PartyService.PartyAdded:Connect(function(party) log("added", #party:GetPlayers("UserId"), PartyService.Parties[party.PartyId] == party) end)
	PartyService.PartyRemoving:Connect(function(party) log("removing", party.Leader, PartyService.Parties[party.PartyId] == party) end)
	PartyService.PlayerLoaded:Connect(function(player, data)
		if data then log("loaded", player.UserId, data.Map, (PartyService:IsInParty(player))) end
	end)`;

export = () => {
	function createFixture() {
		const place = new TravelPlace({ boot: BOOT });
		const players = place.addPlayers(6);
		place.advance(0.1);
		return { place, players, runOnServer: (source: string) => place.runUntilDone(`${REQUIRE} ${source}`) };
	}

	it("exposes each rank as a field with user ids", () => {
		const { place, runOnServer } = createFixture();
		const observed = runOnServer(`local party, observed = PartyService:CreateParty(101, { getPlayer(102), 103 }), {}
			local function record(value) table.insert(observed, if value == nil then "nil" else value) end
			record(party.ClassName) record(#tostring(party.PartyId)) record(party.Created == os.time()) record(party.Leader) record(party.Members) record(party.Officers)
			party:AddPlayer(104, "Officers")
			party.Scouts = {}
			party:ChangePlayerRank(getPlayer(102), "Scouts")
			party:AddRank("Guests", { 103, getPlayer(105) })
			record(party.Scouts) record(party.Guests) record(party:GetPlayersWithRank("Officers")[1].Name) record(party:GetRankOfPlayer(101))
			party:RemoveRank("Guests")
			party:RemovePlayer(105)
			party:ChangePlayerRank(104, "Leader")
			record(party.Guests) record(party.Members) record(party.Leader) record(#party:GetPlayers())
			local found, rank = PartyService:GetPartyFromPlayer(102)
			local other = PartyService:CreateParty(getPlayer(105), { Officers = { 106 } })
			record(found == party) record(rank) record(other.Officers) record((PartyService:IsInParty(102, other))) record(select(2, PartyService:IsInParty(102)) == party)
			party:Destroy()
			record(PartyService.Parties[party.PartyId]) record((PartyService:IsInParty(102)))
			return observed`);
		expectDeepEqual(observed, [
			"Party",
			8,
			true,
			101,
			[102, 103],
			[],
			[102],
			[103, 105],
			"Player104",
			"Leader",
			"nil",
			[101, 103],
			104,
			4,
			true,
			"Scouts",
			[106],
			false,
			true,
			"nil",
			false,
		]);
		expectDeepEqual(place.server.log, ["added 3 true", "added 2 true", "removing 104 true"]);
		place.expectNoErrorsOrWarnings();
	});

	it("teleports parties and players with their data, and removes members who arrive late", () => {
		const { place, players, runOnServer } = createFixture();
		players[2].setTravelTime(60);
		const [id, isTeleporting, privateServerId] =
			runOnServer(`local party = PartyService:CreateParty(101, { Officers = { 102, 103 } })
			local options = Instance.new("TeleportOptions")
			options.ShouldReserveServer = true
			options:SetTeleportData({ Map = "Dunes" })
			local result = PartyService:TeleportAsync(2, { party, getPlayer(104) }, options)
			return { party.PartyId, party.Teleporting, result.PrivateServerId }`) as unknown[];
		place.advance(6);
		place.expectNoErrorsOrWarnings();
		const arena = place.getServerProbe(players[0].server);
		const getOfficers = () => arena.get(`${REQUIRE} return PartyService.Parties[${id}].Officers`);
		expectDeepEqual(
			[isTeleporting, privateServerId, getOfficers()],
			[true, arena.machine.privateServerId, [102, 103]],
		);
		expectDeepEqual(arena.log.sort(), [
			"added 3 true",
			"loaded 101 Dunes true",
			"loaded 102 Dunes true",
			"loaded 104 Dunes false",
		]);
		expect(arena.get("return getPlayer(101):GetJoinData().TeleportData.Map")).to.equal("Dunes");
		place.advance(15);
		expectDeepEqual([getOfficers(), runOnServer("return next(PartyService.Parties) == nil")], [[102], true]);
		place.expectNoErrorsOrWarnings();
	});

	it("sends messages of over 1 KB between servers, until unsubscribed", () => {
		const { place, runOnServer } = createFixture();
		const other = place.getServerProbe(place.universe.startServer(2));
		other.start(
			`${REQUIRE} PartyService.Messaging:SubscribeAsync("News", function(message, sent) log(#message.text, math.abs(os.time() - sent) < 5) end)`,
		);
		const publish = `task.wait(1) PartyService.Messaging:Publish("News", { text = string.rep("a", 5000) }) task.wait(5)`;
		runOnServer(publish);
		other.get(`${REQUIRE} PartyService.Messaging:Unsubscribe("News")`);
		runOnServer(publish);
		expectDeepEqual(other.log, ["5000 true"]);
		place.expectNoErrorsOrWarnings();
	});

	it("reports the reason for a rejected call", () => {
		const { place, runOnServer } = createFixture();
		runOnServer("PartyService:CreateParty(101):AddPlayer(999)");
		expectContains(place.universe.warnings[0], "AddPlayer", "NoSuchPlayer");
		for (const [call, expectedMessage] of [
			["PartyService:CreateParty(101)", "AlreadyInParty"],
			["PartyService:CreateParty(999)", "not on this server"],
			["PartyService:TeleportAsync(2, {})", "non-empty array"],
			["PartyService.Settings.PlayerLostTime = -1", "PlayerLostTime"],
		])
			expectError(() => place.server.get(`${REQUIRE} ${call}`), expectedMessage);
		runOnServer("PartyService:CreateParty(102)");
		expectDeepEqual(place.server.log, ["added 1 true", "added 1 true"]);
	});

	it("supports iteration, JSON encoding and custom fields on a party", () => {
		const { place, runOnServer } = createFixture();
		const observed =
			runOnServer(`local party = PartyService:CreateParty(101, { Members = { 102 }, Officers = { 103 } })
			party.Info = { Mode = "Hard" }
			party.Scores = { 7, 9 }
			party.Notes = {}
			party.Notes.first = "hello"
			Parties.getPartyOf(101):add(getPlayer(104))
			local keys = {}
			for key in pairs(party) do table.insert(keys, key) end
			table.sort(keys)
			local Http = game:GetService("HttpService")
			local copy = Http:JSONDecode(Http:JSONEncode(party))
			return { table.concat(keys, " "), copy.Leader, copy.Members, copy.Info, copy.Scores, copy.Notes, party.party:getRanks() }`);
		expectDeepEqual(observed, [
			"Created Info Leader Members Notes Officers PartyId Scores",
			101,
			[102, 104],
			{ Mode: "Hard" },
			[7, 9],
			{ first: "hello" },
			["Members", "Officers"],
		]);
		place.expectNoErrorsOrWarnings();
	});

	it("applies an assignment to the leader or a rank by the next call or the next frame", () => {
		const { place, runOnServer } = createFixture();
		const observed =
			runOnServer(`local party, observed = PartyService:CreateParty(101, { Officers = { 102, 103, 104 } }), {}
			party.Leader = getPlayer(102)
			table.insert(observed, party:GetRankOfPlayer(101))
			party.Officers = nil
			task.wait() task.wait()
			table.insert(observed, Parties.getPartyOf(101):getRanks())
			table.insert(observed, table.clone(party.Members))
			for _, userId in party.Members do party:RemovePlayer(userId) end
			table.insert(observed, party:GetPlayers("UserId"))
			return observed`);
		expectDeepEqual(observed, ["Members", ["Members"], [101, 103, 104], [102]]);
		place.expectNoErrorsOrWarnings();
	});

	it("demotes a leader, unless they are the only member", () => {
		const { place, runOnServer } = createFixture();
		const observed = runOnServer(`local party = PartyService:CreateParty(101, { 102, 103 })
			party:ChangePlayerRank(101, "Officers")
			local alone = PartyService:CreateParty(104)
			alone:ChangePlayerRank(104, "Members")
			return { party.Leader, party.Officers, party.Members, alone.Leader }`);
		expectDeepEqual([observed, place.universe.warnings.size()], [[102, [101], [103], 104], 1]);
		expectContains(place.universe.warnings[0], "ChangePlayerRank", "IsLeader");
	});

	it("disconnects all of a signal's handlers, and no others", () => {
		const { place, runOnServer } = createFixture();
		runOnServer(`for _, name in { "PlayerLoaded", "PartyAdded", "PartyRemoving" } do
				PartyService[name]:Connect(function() log(name) end)
				PartyService[name]:DisconnectAll()
			end
			Parties.onPlayerReady:Connect(function(player) if player.UserId == 107 then log("ready") end end)
			PartyService:CreateParty(101):Destroy()`);
		place.addPlayers(1);
		place.advance(0.1);
		expectDeepEqual(place.server.log, ["ready"]);
	});
};
