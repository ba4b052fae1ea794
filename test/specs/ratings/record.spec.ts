import { expectError, expectNear, expectDeepEqual, expectContains } from "../../support/assertions";
import type { Server } from "../../../rehearsal/simulator/api/types";
import type { Probe, TestPlace } from "../../support/probe";
import { openScenes } from "../../support/scenes";

export = () => {
	const getResultSource = (id: string, extraFields = "") =>
		`{ matchId = "${id}", teams = { { 1, 2 }, { 3, 4 } }, placements = { 1, 2 }, ${extraFields} }`;
	const startRecord = (server: Probe<Server>, source: string) =>
		server.start(`return Showrunner.Ratings.record(${source}).reason or "ok"`);

	function readRatings(place: TestPlace, ratingType = "default") {
		const readCall = place.startServer().start(`local all = {}
			for id = 1, 4 do all[id] = Showrunner.Ratings.get(id, "${ratingType}") end
			return all`);
		place.advance(1);
		return readCall.value as Array<{ games: number; rating: { mu: number; sigma: number }; reason?: string }>;
	}

	/** Expects the stored ratings to equal the result of applying `Ratings.rate` to the same match `gameCount` times. */
	function expectGames(place: TestPlace, gameCount: number, ratingType?: string) {
		const expected = place.startServer().get<
			Array<{ mu: number; sigma: number }>
		>(`local Ratings = Showrunner.Ratings
			local new = Ratings.initial()
			local teams = { { new, new }, { new, new } }
			for _ = 1, ${gameCount} do teams = Ratings.rate(teams, { 1, 2 }) end
			return { teams[1][1], teams[1][2], teams[2][1], teams[2][2] }`);
		const stored = readRatings(place, ratingType);
		expected.forEach(({ mu, sigma }, index) => {
			expect(stored[index].games).to.equal(gameCount);
			expectNear(stored[index].rating.mu, mu, 1e-9);
			expectNear(stored[index].rating.sigma, sigma, 1e-9);
		});
	}

	it("stores each rating type separately and fires onChanged, in Studio too", () => {
		for (const studio of [false, true]) {
			const place = openScenes({}, { studio });
			const { server } = place;
			server.start(`local Ratings = Showrunner.Ratings
				Ratings.onChanged:Connect(function(id, rating, kind) log(id, rating.mu > 25, kind) end)
				log(Ratings.record(${getResultSource("a", `ratingType = "duel"`)}).ok, Ratings.get(1, "duel").games, Ratings.get(1).games)`);
			place.advance(2);
			expectDeepEqual(server.log.sort(), [
				"1 true duel",
				"2 true duel",
				"3 false duel",
				"4 false duel",
				"true 1 0",
			]);
			if (!studio) expectGames(place, 1, "duel");
		}
	});

	it("counts a match once if two servers record it concurrently, and one records it again", () => {
		const place = openScenes({});
		const calls = [
			startRecord(place.server, getResultSource("a")),
			startRecord(place.startServer(), getResultSource("a")),
		];
		place.advance(3);
		calls.push(startRecord(place.server, getResultSource("a")));
		place.advance(3);
		expectDeepEqual(calls.map((call) => call.value as string).sort(), ["AlreadyRecorded", "AlreadyRecorded", "ok"]);
		expectGames(place, 1);
		place.expectNoErrorsOrWarnings();
	});

	it("counts both of two concurrent matches", () => {
		const place = openScenes({});
		startRecord(place.server, getResultSource("a"));
		startRecord(place.startServer(), getResultSource("b"));
		place.advance(3);
		expectDeepEqual(
			readRatings(place).map(({ games }) => games),
			[2, 2, 2, 2],
		);
	});

	it("counts each match once while half of all calls fail, some after being applied", () => {
		for (const seed of $range(1, 4)) {
			const place = openScenes({}, { seed });
			place.universe.setFaults({ dataStore: 0.5, memoryStore: 0.5 });
			startRecord(place.server, getResultSource("a"));
			startRecord(place.startServer(), getResultSource("a"));
			place.advance(40);
			place.universe.setFaults({});
			place.advance(80);
			expectGames(place, 1);
		}
	});

	it("neither returns nor writes the initial rating during an outage, and counts the result after it", () => {
		const place = openScenes({});
		startRecord(place.server, getResultSource("a"));
		place.advance(2);
		place.universe.setFaults({ dataStore: 1 });
		const readCall = place.server.start("return Showrunner.Ratings.get(1).reason");
		const call = startRecord(place.server, getResultSource("b"));
		place.advance(30);
		expectDeepEqual([readCall.value, call.value], ["Failed", "Pending"]);
		place.universe.setFaults({});
		place.advance(70);
		expectGames(place, 2);
	});
	it("returns Pending after 25 s if the stores are slow, and counts the result later", () => {
		const place = openScenes({});
		place.universe.setCloudLatency(15);
		const call = startRecord(place.server, getResultSource("a"));
		place.advance(24.5);
		expect(call.value).to.equal(undefined);
		place.advance(1);
		expect(call.value).to.equal("Pending");
		place.universe.setCloudLatency(0.05);
		place.advance(40);
		expectGames(place, 1);
	});

	it("finishes a result that is recorded just before, or during, a shutdown", () => {
		const call = `Showrunner.Ratings.record(${getResultSource("a")})`;
		for (const source of [call, `game:BindToClose(function() ${call} end)`]) {
			const place = openScenes({});
			place.server.start(source);
			place.server.machine.shutdown();
			place.advance(3);
			expect(place.server.machine.state).to.equal("stopped");
			expectGames(place, 1);
		}
	});

	it("recovers the result of a server that crashed at any step", () => {
		const place = openScenes({});
		const crashDelays = [0.08, 0.12, 0.16, 0.2, 0.24, 0.3];
		for (const crashDelay of crashDelays) {
			const server = place.startServer();
			startRecord(server, getResultSource("a", `ratingType = "at ${crashDelay}"`));
			place.advance(crashDelay);
			server.machine.crash();
		}
		expect(readRatings(place, "at 0.08")[0].games).to.equal(0);
		place.advance(121);
		for (const id of ["b", "c"]) {
			startRecord(place.startServer(), getResultSource(id));
			place.advance(3);
		}
		for (const crashDelay of crashDelays) expectGames(place, 1, `at ${crashDelay}`);
		place.expectNoErrorsOrWarnings();
	});

	it("does not overwrite a record of a newer release, and returns UnknownFormat", () => {
		const place = openScenes({});
		const store = `game:GetService("DataStoreService"):GetDataStore("ShowrunnerRatings/default")`;
		place.server.start(`${store}:SetAsync("1", { v = 99, d = "new" })
			log(Showrunner.Ratings.get(1).reason, Showrunner.Ratings.record(${getResultSource("a")}).reason, ${store}:GetAsync("1").d)`);
		place.advance(2);
		expectContains(place.server.log[0], "UnknownFormat Pending new");
	});

	it("throws a descriptive error for an invalid result", () => {
		const { server } = openScenes({});
		const expectRejected = (source: string, expectedMessage: string) =>
			expectError(() => server.get(`Showrunner.Ratings.record(${source})`), expectedMessage);
		expectRejected(getResultSource(""), "matchId");
		expectRejected(getResultSource("a", `ratingTyp = "duel"`), `no option "ratingTyp"`);
		expectRejected(getResultSource("a", "ratingType = 5"), "rating type");
		expectRejected(`{ matchId = "a", teams = { { 1 }, { 1 } }, placements = { 1, 2 } }`, "user 1 twice");
		expectRejected(
			`{ matchId = "a", teams = { { 1 }, { "Bob" } }, placements = { 1, 2 } }`,
			"a Player or a user id",
		);
		expectRejected(`{ matchId = "a", teams = { { 1 } }, placements = { 1 } }`, "two or more");
	});
};
