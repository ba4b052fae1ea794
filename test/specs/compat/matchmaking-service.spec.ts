import { expectError, expectDeepEqual, expectContains } from "../../support/assertions";
import { SWITCH_SETS } from "../../support/scenes";
import { TravelPlace } from "../../support/travel";

const GET_SERVICE = "local Service = Showrunner.Compat.MatchmakingService.GetSingleton();";

/** The hub and game server scripts of the original's manual, with its order of calls. */
function createBootSource(minPlayers: number, maxPlayers: number, joinable: boolean) {
	return `${GET_SERVICE}
		Service:SetPlayerRange("Pit", NumberRange.new(${minPlayers}, ${maxPlayers}))
		if game.PlaceId ~= 2 then
			Service:AddGamePlace("Pit", 2)
			local function queue(player) Service:QueuePlayer(player, "ladder", "Pit") end
			game.Players.PlayerAdded:Connect(queue)
			game.Players.PlayerAdded:Connect(queue)
			return
		end
		Service:SetIsGameServer(true)
		game.Players.PlayerAdded:Connect(function()
			_G.data = _G.data or Service:GetGameData()
			if #game.Players:GetPlayers() >= 2 then Service:StartGame(_G.data.gameCode, ${joinable}) end
		end)
		game.Players.PlayerRemoving:Connect(function(player) Service:RemovePlayerFromGame(player, _G.data.gameCode) end)`;
}

export = () => {
	for (const switches of SWITCH_SETS) {
		it(`plays and rates a duel between two hubs (${switches.signals})`, () => {
			const place = new TravelPlace({ switches, boot: createBootSource(2, 2, false) });
			const players = [...place.addPlayers(1), ...place.addPlayers(1, undefined, place.universe.startServer(1))];
			place.advance(12);
			const matchServer = place.getServerProbe(players[0].server);
			expectDeepEqual([matchServer.machine.placeId, players[1].server === matchServer.machine], [2, true]);
			const data = place.runUntilDone(
				`${GET_SERVICE} local data = Service:GetGameData() data.gameCode = nil table.sort(data.players) return data`,
				matchServer,
			);
			expectDeepEqual(data, {
				ratingType: "ladder",
				map: "Pit",
				players: [101, 102],
				started: true,
				joinable: false,
			});
			place.runUntilDone(
				`${GET_SERVICE} Service:UpdateRatings(_G.data.ratingType, { 2, 1 }, { { getPlayer(101) }, { getPlayer(102) } })`,
				matchServer,
			);
			expect(place.runUntilDone(`return Showrunner.Ratings.get(102, "ladder").rating.mu > 25`)).to.equal(true);
			place.expectNoErrorsOrWarnings();
		});
	}

	it("rates a player once who is listed on their team twice", () => {
		const place = new TravelPlace();
		place.addPlayers(2);
		const read = place.runUntilDone(`${GET_SERVICE}
			assert(Service:UpdateRatings("ladder", { 1, 2 }, { { getPlayer(101), getPlayer(101) }, { getPlayer(102), getPlayer(102) } }))
			local read = Showrunner.Ratings.get(101, "ladder")
			return { read.games, math.round(read.rating.mu * 1000) }`);
		expectDeepEqual(read, [1, 27635]);
		place.expectNoErrorsOrWarnings();
	});

	it("backfills a joinable game up to its maximum, and then a freed seat", () => {
		const place = new TravelPlace({ boot: createBootSource(2, 3, true) });
		const players = place.addPlayers(2);
		const getPlaceIds = () => players.map((player) => player.server?.placeId ?? 0);
		place.advance(10);
		for (const player of place.addPlayers(2)) players.push(player);
		place.advance(12);
		expectDeepEqual([getPlaceIds(), players[2].server === players[0].server], [[2, 2, 2, 1], true]);
		players[0].leave();
		place.advance(14);
		expect(players[3].server).to.equal(players[1].server);
		place.expectNoErrorsOrWarnings();
	});

	it("queues a party, removes players, and returns the reason for a rejection", () => {
		const place = new TravelPlace({ boot: `${GET_SERVICE} Service:AddGamePlace("Pit", 2)` });
		const players = place.addPlayers(11);
		const formatPlayerRange = (firstIndex: number, lastIndex: number) =>
			`table.move(game.Players:GetPlayers(), ${firstIndex}, ${lastIndex}, 1, {})`;
		place.runUntilDone(`${GET_SERVICE} Service:QueueParty(${formatPlayerRange(1, 5)}, "fun", "Pit")`);
		place.runUntilDone(
			`${GET_SERVICE} Service:RemovePlayersFromQueue(${formatPlayerRange(1, 5)}) Service:RemovePlayerFromQueue(getPlayer(111))`,
		);
		expectDeepEqual(
			place.runUntilDone(
				`${GET_SERVICE} return { Service:QueueParty(${formatPlayerRange(1, 11)}, "fun", "Pit") }`,
			),
			[false, "PartyTooLarge"],
		);
		expectContains(place.universe.warnings[0], "PartyTooLarge");
		expectError(
			() => place.server.get(`${GET_SERVICE} Service:QueuePlayer(getPlayer(101), "fun", "Moon")`),
			"AddGamePlace",
		);
		place.runUntilDone(`${GET_SERVICE} Service:QueueParty(${formatPlayerRange(6, 11)}, "fun", "Pit")`);
		place.advance(10);
		expectDeepEqual(
			players.map((player) => player.server!.placeId),
			[1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2],
		);
	});
};
