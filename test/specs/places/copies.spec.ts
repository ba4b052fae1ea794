import { expectError, expectDeepEqual, expectContains } from "../../support/assertions";
import { PlacesHub } from "../../support/personal-places";
import { TravelPlace } from "../../support/travel";

const COPY_OPTIONS = "{ templatePlaceId = 2 }";
const VISIT_ALL =
	"for _, player in game.Players:GetPlayers() do task.spawn(function() log(getReason(Showrunner.Places.visit(player))) end) end";

export = () => {
	const getCreatedCount = (hub: PlacesHub) => hub.universe.usage().placesCreated;
	/** Starts a visit, and starts a DataStore outage in the frame in which the place is created. */
	function createPlaceThenStartOutage(hub: PlacesHub) {
		const [owner] = hub.addPlayers(1);
		hub.server.start(VISIT_ALL);
		while (getCreatedCount(hub) === 0) hub.advance(1 / 60);
		hub.universe.setFaults({ dataStore: 1 });
		return owner;
	}

	it("creates no place if the read of the owner's record fails", () => {
		const hub = new PlacesHub(COPY_OPTIONS);
		const [owner] = hub.addPlayers(1);
		hub.universe.setFaults({ dataStore: 1 });
		expectDeepEqual([hub.visit(owner), getCreatedCount(hub)], ["Unavailable", 0]);
		hub.universe.setFaults({});
		hub.visit(owner);
		owner.leave();
		hub.universe.setFaults({ dataStore: 1 });
		expectDeepEqual([hub.visit(hub.rejoinUser(101)), getCreatedCount(hub)], ["Unavailable", 1]);
	});

	it("times out the visit but keeps recording a new place during a long outage, and no other server creates a duplicate", () => {
		const hub = new PlacesHub(COPY_OPTIONS);
		const owner = createPlaceThenStartOutage(hub);
		hub.advance(35);
		expectDeepEqual([hub.server.log, hub.visit(owner)], [["Unavailable"], "Unavailable"]);
		expectContains(hub.universe.warnings[0], "9000000001", "user 101", "keeps trying");
		owner.leave();
		hub.advance(300);
		hub.universe.setFaults({});
		const rejoinedOwner = hub.universe.startServer(1).join(101, { client: false });
		expectDeepEqual(
			[hub.visit(rejoinedOwner), rejoinedOwner.server!.placeId, getCreatedCount(hub)],
			["ok", 9000000001, 1],
		);
	});

	it("logs the place id if the server shuts down before recording it", () => {
		const hub = new PlacesHub(COPY_OPTIONS);
		createPlaceThenStartOutage(hub);
		hub.server.machine.shutdown();
		hub.advance(30);
		expectContains(hub.universe.warnings.pop(), "9000000001", "before the server closed");
	});

	it("waits for the creation lease of a crashed server to expire, without blocking other owners", () => {
		const hub = new PlacesHub(COPY_OPTIONS);
		hub.addPlayers(1);
		hub.server.start(VISIT_ALL);
		const previousRequestCount = hub.universe.usage().dataStoreRequests;
		while (hub.universe.usage().dataStoreRequests < previousRequestCount + 3) hub.advance(1 / 60);
		hub.server.machine.crash();
		const secondServer = hub.getServerProbe(hub.universe.startServer(1));
		const [blockedOwner] = [101, 102].map((userId) => secondServer.machine.join(userId, { client: false }));
		secondServer.start(VISIT_ALL);
		hub.advance(5);
		expectDeepEqual(secondServer.log, ["ok"]);
		hub.advance(300);
		expectDeepEqual(
			[secondServer.log, hub.visit(blockedOwner), getCreatedCount(hub)],
			[["ok", "BeingCreated"], "ok", 2],
		);
	});

	it("creates one place for each of 12 players, within the rate limit and despite DataStore faults", () => {
		const hub = new PlacesHub(COPY_OPTIONS);
		hub.universe.setFaults({ dataStore: 0.2 });
		const players = hub.addPlayers(12);
		hub.server.start(
			`for _, player in game.Players:GetPlayers() do task.spawn(function() while not Showrunner.Places.visit(player).ok do task.wait(4) end end) end`,
		);
		hub.advance(40);
		expectDeepEqual([new Set(players.map(({ server }) => server!.placeId)).size(), getCreatedCount(hub)], [12, 12]);
		expect(hub.universe.usage().throttled).to.equal(0);
	});

	it("queues place creation if players join faster than the rate limit", () => {
		const hub = new PlacesHub(
			COPY_OPTIONS,
			"game.Players.PlayerAdded:Connect(function(player) task.wait() log(getReason(Showrunner.Places.visit(player))) end)",
		);
		hub.universe.onPlayerJoined((player, server) => server.placeId !== 1 && player.leave());
		for (const _ of $range(1, 10)) {
			hub.addPlayers(1);
			hub.advance(3);
		}
		expect(hub.server.log.size() < 10).to.equal(true);
		hub.advance(65);
		expectDeepEqual(
			[hub.server.log, getCreatedCount(hub), hub.universe.usage().throttled],
			[table.create(10, "ok"), 10, 0],
		);
	});

	it("coalesces saves to at most ten a minute, including those at shutdown", () => {
		const hub = new PlacesHub(COPY_OPTIONS);
		const [owner] = hub.addPlayers(1);
		hub.visit(owner);
		const copyServer = hub.getServerProbe(owner.server);
		copyServer.start(
			"while getPlayer(101) do task.spawn(function() log(getReason(Showrunner.Places.save(getPlayer(101)))) end) task.wait(0.1) end",
		);
		hub.advance(58);
		expectDeepEqual(
			[
				hub.universe.usage().placesSaved,
				copyServer.log.size() > 450,
				copyServer.log.every((line) => line === "ok"),
			],
			[8, true, true],
		);
		copyServer.machine.shutdown();
		hub.advance(1);
		expectDeepEqual([hub.universe.usage().placesSaved, hub.universe.usage().throttled], [10, 0]);
	});

	it("does not save from a server that the owner never joined", () => {
		const hub = new PlacesHub(`{ templatePlaceId = 2, defaultAccess = "Everyone" }`);
		const [owner] = hub.addPlayers(1);
		hub.visit(owner);
		const secondServer = hub.universe.startServer(owner.server!.placeId);
		expect(
			hub.runAsPlayer(
				secondServer.join(102, { client: false }),
				"task.wait(1) return Places.getCurrent(player).ownerId",
			),
		).to.equal(101);
		secondServer.shutdown();
		hub.advance(1);
		expect(hub.universe.usage().placesSaved).to.equal(0);
	});

	it("does not overwrite the owner's later save when their previous server shuts down", () => {
		const hub = new PlacesHub(`{ templatePlaceId = 2, defaultAccess = "Everyone" }`);
		const [owner, guest] = hub.addPlayers(2);
		hub.visit(owner);
		hub.visit(guest, 101);
		const firstServer = owner.server!;
		owner.leave();
		hub.advance(10);
		const movedOwner = hub.universe.startServer(firstServer.placeId).join(101, { client: false });
		hub.runAsPlayer(
			movedOwner,
			`task.wait(1) Instance.new("Folder", workspace).Name = "Tower" Places.save(player)`,
		);
		movedOwner.server!.crash();
		firstServer.shutdown();
		hub.advance(10);
		const rejoinedOwner = hub.rejoinUser(101);
		hub.visit(rejoinedOwner);
		expect(hub.runAsPlayer(rejoinedOwner, `return workspace:FindFirstChild("Tower") ~= nil`)).to.equal(true);
	});

	it("saves at shutdown after the owner has left, if they have joined no other server", () => {
		const hub = new PlacesHub(`{ templatePlaceId = 2, defaultAccess = "Everyone" }`);
		const [owner, guest] = hub.addPlayers(2);
		hub.visit(owner);
		hub.visit(guest, 101);
		owner.leave();
		hub.advance(10);
		guest.server!.shutdown();
		hub.advance(10);
		expect(hub.universe.usage().placesSaved).to.equal(2);
	});

	it("names the place setting to enable, and succeeds once it is enabled", () => {
		const hub = new PlacesHub(COPY_OPTIONS);
		const [owner] = hub.addPlayers(1);
		hub.universe.findPlace(2)!.allowsCopying = false;
		expectContains(
			hub.runAsPlayer(owner, "local outcome = Places.visit(player) return outcome.reason .. outcome.message"),
			"CreateFailed",
			"Create Place API",
		);
		hub.universe.findPlace(2)!.allowsCopying = true;
		expect(hub.visit(owner)).to.equal("ok");
		owner.server!.place.allowsSaving = false;
		expectContains(
			hub.runAsPlayer(owner, "local outcome = Places.save(player) return outcome.reason .. outcome.message"),
			"SaveFailed",
			"Save Place API",
		);
	});

	it("retries the teleport until a new place accepts players", () => {
		const hub = new PlacesHub(COPY_OPTIONS, "", { switches: { newPlaces: "late" } });
		hub.addPlayers(4);
		hub.server.start(VISIT_ALL);
		hub.advance(18);
		expectDeepEqual(hub.server.log, table.create(4, "ok"));
	});

	it("fails with NotInStudio in Studio, and suggests plots", () => {
		const hub = new PlacesHub(COPY_OPTIONS, "", { studio: true });
		expectContains(
			hub.runAsPlayer(
				hub.addPlayers(1)[0],
				"local outcome = Places.visit(player) return outcome.reason .. outcome.message",
			),
			"NotInStudio",
			"plot",
		);
	});

	it("simulates the rate limits and errors of AssetService", () => {
		const place = new TravelPlace();
		place.addPlayers(1);
		const getLastCallResult = (call: string, callCount: number) =>
			place.runUntilDone(
				`local lastResult for _ = 1, ${callCount} do _, lastResult = pcall(function() return game:GetService("AssetService"):${call} end) end return lastResult`,
			);
		expect(getLastCallResult(`CreatePlaceAsync("A", 2)`, 6)).to.equal(9000000006);
		expectContains(getLastCallResult(`CreatePlaceAsync("A", 2)`, 1), "CreatePlace requests limit reached");
		expectContains(getLastCallResult("SavePlaceAsync()", 10), "403");
		expectContains(getLastCallResult("SavePlaceAsync()", 1), "SavePlace requests limit reached");
		expectError(
			() =>
				place.server.get(
					`game:GetService("AssetService"):CreatePlaceInPlayerInventoryAsync(getPlayer(101), "A", 2, "")`,
				),
			"removed",
		);
	});
};
