// Results that are recorded during shutdown, and their recovery by other servers.
import { expectDeepEqual, expectContains } from "../../support/assertions";
import { TravelPlace } from "../../support/travel";

/** `recordRace` records a match of `count` one-player teams, with the user ids from `first` up. */
const RECORD_RACE_HELPER = `local function recordRace(id, first, count) local teams, placements = {}, {}
	for index = 1, count do teams[index], placements[index] = { first + index - 1 }, index end
	return Showrunner.Ratings.record({ matchId = id, teams = teams, placements = placements }) end`;
const COUNT_PENDING_RESULTS = `return game:GetService("MemoryStoreService"):GetSortedMap("ShowrunnerUnfinishedResults"):GetSizeAsync()`;

export = () => {
	/** Counts the users from 1 to `userCount` with exactly `gameCount` games. It bypasses Ratings, which would start a recovery. */
	function countUsersWithGames(place: TravelPlace, userCount: number, gameCount: number) {
		const reader = place.getServerProbe(place.universe.startServer(2));
		place.addPlayers(3, {}, reader.machine);
		return place.runUntilDone(
			`local store, matchingCount = game:GetService("DataStoreService"):GetDataStore("ShowrunnerRatings/default"), 0
			for id = 1, ${userCount} do local record = store:GetAsync(tostring(id)) if record and record.d.games == ${gameCount} then matchingCount += 1 end end return matchingCount`,
			reader,
		);
	}

	for (const playersLeave of ["before", "after"] as const) {
		for (const signals of ["immediate", "deferred"] as const) {
			it(`counts forfeits from PlayerRemoving, as the first use of Ratings (players leave ${playersLeave}, ${signals})`, () => {
				const place = new TravelPlace({ switches: { playersLeave, signals } });
				place.addPlayers(3);
				place.server.start(
					`${RECORD_RACE_HELPER} game.Players.PlayerRemoving:Connect(function(player) recordRace(player.Name, 1, 2) end)`,
				);
				place.universe.setCloudLatency(0.3, 2);
				place.server.machine.shutdown();
				place.advance(17);
				expectDeepEqual([place.server.machine.state, countUsersWithGames(place, 2, 3)], ["stopped", 2]);
				place.expectNoErrorsOrWarnings();
			});
		}
	}

	it("counts a forfeit on a server that shuts down as soon as it is empty", () => {
		const place = new TravelPlace({ switches: { emptyServers: "close" } });
		const arena = place.getServerProbe(place.universe.startServer(2, { closesWhenEmpty: true }));
		const [player] = place.addPlayers(1, {}, arena.machine);
		arena.start(
			`${RECORD_RACE_HELPER} game.Players.PlayerRemoving:Connect(function() recordRace("last", 1, 2) end)`,
		);
		place.advance(1);
		player.leave();
		place.advance(3);
		expectDeepEqual([arena.machine.state, countUsersWithGames(place, 2, 1)], ["stopped", 2]);
	});

	it("recovers three large matches from BindToClose on a small lobby, within five minutes and the request budget", () => {
		const place = new TravelPlace({ switches: { playersLeave: "before" } });
		place.addPlayers(2);
		place.server.start("Showrunner.Ratings.onChanged:Connect(function() end)");
		const arena = place.getServerProbe(place.universe.startServer(2));
		place.addPlayers(30, {}, arena.machine);
		arena.start(
			`${RECORD_RACE_HELPER} game:BindToClose(function() for heat = 0, 2 do recordRace("heat" .. heat, 1 + 30 * heat, 30) end end)`,
		);
		arena.machine.shutdown();
		place.advance(290);
		expectDeepEqual(
			[
				place.runUntilDone(COUNT_PENDING_RESULTS),
				place.universe.usage().throttled,
				countUsersWithGames(place, 90, 1),
			],
			[0, 0, 90],
		);
		place.expectNoErrorsOrWarnings();
	});

	it("spends about one MemoryStore unit a minute on scans, and none on a server that does not use stored ratings", () => {
		const place = new TravelPlace();
		place
			.getServerProbe(place.universe.startServer(2))
			.start("Showrunner.Ratings.initial() Showrunner.Teams.start()");
		place.server.start("Showrunner.Ratings.get(1)");
		place.advance(145);
		const { memoryStoreUnits, dataStoreRequests } = place.universe.usage();
		expectDeepEqual([memoryStoreUnits, dataStoreRequests], [3, 1]);
	});

	it("names the lost match if a server shuts down while both stores are failing", () => {
		const place = new TravelPlace();
		place.universe.setFaults({ dataStore: 1, memoryStore: 1 });
		place.server.start(`${RECORD_RACE_HELPER} game:BindToClose(function() recordRace("final", 1, 2) end)`);
		place.server.machine.shutdown();
		place.advance(30);
		expect(place.universe.warnings.size()).to.equal(3);
		expectContains(place.universe.warnings[2], `match "final"`, "may be lost", "InternalServerError");
	});
};
