// The methods of MatchmakingService that the samples in its manual do not use.
import { peekMemoryStoreValues } from "../../../rehearsal/simulator/cloud/memory-store";
import { expectError, expectDeepEqual, expectContains } from "../../support/assertions";
import { Probe } from "../../support/probe";
import { QueuePlace } from "../../support/queues";
import { TravelPlace } from "../../support/travel";

const GET_SERVICE = "local S = Showrunner.Compat.MatchmakingService.GetSingleton();";
const METHODS_WITH_ID_VARIANT = `GetPlayerRating SetPlayerRating ClearPlayerInfo SetPlayerInfo GetPlayerInfo GetUserData QueuePlayer QueueParty
	GetPlayerParty RemovePlayerFromQueue RemovePlayersFromQueue AddPlayerToGame AddPlayersToGame RemovePlayerFromGame
	RemovePlayersFromGame UpdateRatings`;
const OTHER_METHODS = `SetMatchmakingInterval SetPlayerRange AddGamePlace SetIsGameServer SetStartingMean SetStartingStandardDeviation
	SetMaxPartySkillGap SetSecondsBetweenExpansion SetFoundGameDelay Clear GetCurrentGameCode GetGameData ToRatingNumber
	GetQueueCounts GetAllRunningGames GetRunningGames GetRunningGame GetQueue SetJoinable RemoveGame StartGame`;
const LATER_METHODS = `SetMapRoles SetRunningGamesJoinable GetJoinableGames GetNonJoinableGames GetJoinableGamesFiltered
	GetNonJoinableGamesFiltered`;

/** Two hubs, on which the map Pit takes 2 to `maxPlayers` players, and game servers that only host their game. */
function createPlace(hubScript = "", options = "nil", maxPlayers = 2) {
	const boot = `local S = Showrunner.Compat.MatchmakingService.GetSingleton(${options})
		if game.PlaceId == 2 then S.IsGameServer = true return end
		S:AddGamePlace("Pit", 2) S:SetPlayerRange("Pit", NumberRange.new(2, ${maxPlayers})) ${hubScript}`;
	const place = new TravelPlace({ boot });
	const otherHub = place.getServerProbe(place.universe.startServer(1));
	const runSource = <T = unknown>(source: string, probe: Probe = place.server) =>
		place.runUntilDone<T>(`${GET_SERVICE} ${source}`, probe);
	return { place, other: otherHub, run: runSource };
}

export = () => {
	it("has the 53 methods of version 2.1.0, and the later ones", () => {
		const { run: runSource } = createPlace();
		const result = runSource(`local count, missing = 0, {}
			local function checkMethod(name) count += 1 if type(S[name]) ~= "function" then table.insert(missing, name) end end
			for name in ([[${METHODS_WITH_ID_VARIANT}]]):gmatch("%a+") do checkMethod(name) checkMethod(name .. "Id") end
			for name in ([[${OTHER_METHODS}]]):gmatch("%a+") do checkMethod(name) end
			local baseCount = count
			for name in ([[${LATER_METHODS}]]):gmatch("%a+") do checkMethod(name) end
			return { baseCount, missing }`);
		expectDeepEqual(result, [53, []]);
	});

	it("fires queue events on every server, and lists and counts the queue there", () => {
		const { place, other: otherHub, run: runSource } = createPlace("", "nil", 4);
		place.addPlayers(3);
		for (const hub of [place.server, otherHub]) {
			hub.get(`${GET_SERVICE} S:SetPlayerRange("Pit", NumberRange.new(4, 4))
				for _, name in { "PlayerAddedToQueue", "PlayerRemovedFromQueue" } do S[name]:Connect(function(...) log(name:sub(7, 9), ...) end) end`);
		}
		runSource(`S:SetPlayerRatingId(103, "ladder", { mu = 42, sigma = 4 })
			S:QueuePartyId({ 101, 102 }, "ladder", "Pit") S:QueuePlayerId(103, "ladder", "Pit")`);
		place.advance(8);
		const actual = runSource(
			`local levels, counts, total = S:GetQueue("Pit").ladder, S:GetQueueCounts()
			return { levels["0"][1][1], levels["0"][1][3], #levels["30"][1], counts, total, S:GetPlayerPartyId(102), S:GetQueue("Moon") == nil }`,
			otherHub,
		);
		expectDeepEqual(actual, [101, 1, 2, { Pit: { ladder: 3 } }, 3, [101, 102], true]);
		expect(runSource(`return getPlayer(101):GetAttribute("MMS_QUEUED")`)).to.equal(true);
		runSource("assert(S:RemovePlayerFromQueueId(103)) S:Clear()");
		place.advance(8);
		const events = ["101 Pit ladder 0", "102 Pit ladder 0", "103 Pit ladder 30"];
		const expected = [...events.map((event) => `Add ${event}`), ...events.map((event) => `Rem ${event}`)];
		expectDeepEqual([place.server.log.sort(), otherHub.log.sort()], [expected, expected]);
		place.expectNoErrorsOrWarnings();
	});

	it("delays the teleport by FoundGameDelay, and transfers game data and player data", () => {
		const {
			place,
			other: otherHub,
			run: runSource,
		} = createPlace(`S:SetFoundGameDelay(6)
			S.ApplyGeneralTeleportData = function(game) return { Mode = game.map .. #game.players } end
			S.ApplyCustomTeleportData = function(player, game) return { Hat = player:GetAttribute("Hat"), Of = #game.players } end
			S.GameCreated:Connect(function(game) log("created", game.full) end)
			S.FoundGame:Connect(function(userId, code, game) _G.code = code log("found", userId, game.ratingType) getPlayer(userId):SetAttribute("Hat", "hat" .. userId) end)`);
		const players = [...place.addPlayers(1), ...place.addPlayers(1, undefined, otherHub.machine)];
		runSource(`S:QueuePlayer(getPlayer(101), "casual", "Pit")`);
		runSource(`S:QueuePlayer(getPlayer(102), "casual", "Pit")`, otherHub);
		place.advance(5);
		expectDeepEqual([...place.server.log, ...otherHub.log].sort(), [
			"created true",
			"found 101 casual",
			"found 102 casual",
		]);
		expectDeepEqual(
			runSource(
				"local info = S:GetPlayerInfo(getPlayer(101)) return { info.teleported, info.curGame == _G.code }",
			),
			[false, true],
		);
		expectError(() => place.server.get(`${GET_SERVICE} S:ClearPlayerInfo(getPlayer(101))`), "readyCheck");
		place.advance(12);
		expectDeepEqual(peekMemoryStoreValues(place.universe.cloud, "MemoryStoreHashMap", "Showrunner/UserData"), []);
		const actual = runSource(
			`return { S:GetGameData().Mode, S:GetUserData(getPlayer(101)), S:GetUserDataId(102).Hat, S:GetCurrentGameCode(), S:GetPlayerInfo(getPlayer(102)).teleported }`,
			place.getServerProbe(players[0].server),
		);
		expectDeepEqual(actual, ["Pit2", { Hat: "hat101", Of: 2 }, "hat102", runSource("return _G.code"), true]);
		place.expectNoErrorsOrWarnings();
	});

	it("lists running games, seats a player in one manually, and removes the game", () => {
		const { place, other: otherHub, run: runSource } = createPlace("", "nil", 3);
		const players = place.addPlayers(4);
		runSource(`S:QueueParty({ getPlayer(101), getPlayer(102) }, "casual", "Pit")`);
		place.advance(10);
		const matchServer = place.getServerProbe(players[0].server);
		expectDeepEqual(
			runSource(
				"return { S:StartGame(nil, true), S:GetRunningGame().started, S:GetPlayerParty(getPlayer(101)) }",
				matchServer,
			),
			[true, true, [101, 102]],
		);
		place.advance(1);
		const countGamesSource = `return { #S:GetAllRunningGames(), #S:GetJoinableGames(), #S:GetNonJoinableGames(), #S:GetRunningGames(5, function(game) return game.map == "Moon" end) }`;
		expectDeepEqual(runSource(countGamesSource, otherHub), [1, 1, 0, 0]);
		const gameCode = runSource<string>("return S:GetPlayerInfoId(102).curGame", otherHub);
		expectError(() => place.server.get(`${GET_SERVICE} S:StartGame("${gameCode}")`), "own server");
		runSource(`S:SetPlayerInfo(getPlayer(103), "${gameCode}")`);
		expect(runSource(`return S:AddPlayerToGame(getPlayer(104), "${gameCode}")`)).to.equal(false);
		place.advance(8);
		expect(players[2].server).to.equal(matchServer.machine);
		expectDeepEqual(
			[runSource(countGamesSource, otherHub), runSource(`return S:GetGameData("${gameCode}").players`, otherHub)],
			[
				[1, 0, 1, 0],
				[101, 102, 103],
			],
		);
		expectDeepEqual(
			runSource(
				"return { S:RemovePlayerFromGameId(103), #S:GetGameData().players, S:RemoveGame(), (S:StartGame()) }",
				matchServer,
			),
			[true, 2, true, false],
		);
		place.advance(1);
		expectDeepEqual(
			[runSource(countGamesSource, otherHub), runSource("return S:RemoveGame()")],
			[[0, 0, 0, 0], false],
		);
		place.expectNoErrorsOrWarnings();
	});

	it("creates a game only when each role has its minimum", () => {
		const { place, run: runSource } = createPlace(
			`S:SetMapRoles("Pit", { Hunter = { Min = 1, Max = 1 }, Prey = { Min = 2, Max = 3 } })
			S.PlayerAddedToQueue:Once(function(_, _, _, rating, role) log(tostring(rating), role) end)`,
			"{ DisableRatingSystem = true }",
		);
		const players = place.addPlayers(5);
		runSource(`for id = 101, 103 do S:QueuePlayerId(id, "type" .. id, "Pit", "Prey") end`);
		place.advance(8);
		expectDeepEqual(runSource("return (S:GetQueueCounts())"), { Pit: { MMS_RatingDisabled: { Prey: 3 } } });
		runSource(`S:QueuePlayerId(104, nil, "Pit", "Hunter")`);
		place.advance(10);
		const runningGame = runSource(
			"local game = S:GetRunningGame() table.sort(game.players.Prey) return { game.players, game.full }",
			place.getServerProbe(players[0].server),
		);
		expectDeepEqual(runningGame, [
			{ Hunter: [104], Prey: [101, 102, 103] },
			{ Hunter: true, Prey: true },
		]);
		expectDeepEqual([place.server.log, place.universe.usage().dataStoreRequests], [["nil Prey"], 0]);
		expectDeepEqual(runSource(`return { S:QueuePlayerId(105, "x", "Pit") }`), [false, "UnknownRole"]);
	});

	it("uses the custom starting rating, and does not match distant ratings without expansions", () => {
		const { place, run: runSource } = createPlace(
			"S:SetStartingMean(90) S:SetStartingStandardDeviation(5) S:SetMaxPartySkillGap(20)",
			"{ DisableExpansions = true, DisableGlobalEvents = true }",
		);
		const players = place.addPlayers(3);
		const actual = runSource(`S:UpdateRatingsId("r", { 1, 2 }, { { 7 }, { 8 } })
			S:SetPlayerRating(getPlayer(102), "r", { mu = 60, sigma = 5 })
			return { S:ToRatingNumber(S:GetPlayerRating(getPlayer(101), "r")), S:GetPlayerRatingId(7, "r").mu > 90, S:QueuePartyId({ 102, 101 }, "r", "Pit") }`);
		expectDeepEqual(actual, [75, true, false, 101, "Rating disparity too high"]);
		runSource(`S:QueuePlayerId(101, "r", "Pit") S:QueuePlayerId(102, "r", "Pit")`);
		place.advance(40);
		runSource(`S:QueuePlayerId(103, "r", "Pit")`);
		place.advance(10);
		expectDeepEqual(
			players.map(({ server }) => server!.placeId),
			[2, 1, 2],
		);
	});

	it("cancels a join that is reading ratings", () => {
		const { place, run: runSource } = createPlace();
		place.addPlayers(1);
		const actual = runSource(
			`task.delay(0.01, S.RemovePlayerFromQueue, S, getPlayer(101)) return { S:QueuePlayer(getPlayer(101), "r", "Pit") }`,
		);
		expectDeepEqual(actual, [false, "Cancelled"]);
	});

	it("warns of unsupported options, and throws with a hint for invalid calls", () => {
		const { place } = createPlace("", `{ MajorVersion = "v1", DisableRating = true }`);
		place.addPlayers(1);
		expectContains(
			place.universe.warnings.join(),
			"GetUserData instead of teleport data",
			`no option "DisableRating"`,
		);
		for (const [call, expectedHint] of [
			["Showrunner.Compat.MatchmakingService.new()", "GetSingleton"],
			[`S:SetPlayerInfoId(999, "code")`, "Messaging.publish"],
			[`S:SetMapRoles("Pit", { Hunter = 1 })`, "Min = 1"],
			["S:SetFoundGameDelay(600)", "at most 180"],
		])
			expectError(() => place.server.get(`${GET_SERVICE} ${call}`), expectedHint);
	});

	it("describes a match of the game's own queue whose data uses the adapter's keys", () => {
		const place = new QueuePlace(`{ placeId = 2, maxPlayers = 1, matchData = { game = "chess", at = "noon" } }`);
		const [player] = place.addQueuedPlayers();
		place.advance(8);
		const source = `local service = Showrunner.Compat.MatchmakingService.GetSingleton()
			return { service:GetGameData().players, service:GetRunningGame().players }`;
		expectDeepEqual(place.runUntilDone(source, place.getMatchServer(player)), [[101], [101]]);
	});
};
