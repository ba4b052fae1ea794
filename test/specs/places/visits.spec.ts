import { expectError, expectDeepEqual } from "../../support/assertions";
import { PlacesHub } from "../../support/personal-places";
import { SWITCH_SETS } from "../../support/scenes";
import { TravelPlace } from "../../support/travel";

const BUILD_TOWER = `local part = Instance.new("Part") part.Name = "Tower" part.Parent = plot`;

export = () => {
	for (const [backend, backendOption] of [
		["copies", "templatePlaceId = 2"],
		["plots", "plot = {}"],
	]) {
		for (const switches of SWITCH_SETS) {
			it(`${backend}: keeps a saved place after a return to the lobby and a crash (${switches.signals})`, () => {
				const hub = new PlacesHub(`{ ${backendOption} }`, "", { switches });
				const [owner] = hub.addPlayers(1, { client: true });
				expectDeepEqual(
					hub.runAsPlayer(
						owner,
						"return { getReason(Places.getServerOwner()), getReason(Places.save(player)), getReason(Places.returnToLobby(player)) }",
					),
					["NotAPersonalPlace", "NotInAPlace", "NotInAPlace"],
				);
				expect(hub.visit(owner)).to.equal("ok");
				const firstServer = owner.server!;
				expectDeepEqual(
					hub.runAsPlayer(
						owner,
						`${BUILD_TOWER} return { Places.getServerOwner().ownerId, getReason(Places.visit(player)), getReason(Places.save(player)) }`,
					),
					[101, "AlreadyThere", "ok"],
				);
				expect(
					hub.createClientProbe(owner).get(`return game.Players.LocalPlayer:GetAttribute("PlaceOwnerId")`),
				).to.equal(101);
				expect(hub.runAsPlayer(owner, "return getReason(Places.returnToLobby(player))")).to.equal("ok");
				firstServer.crash();
				hub.advance(4);
				expect(owner.server === hub.server.machine).to.equal(true);
				hub.visit(owner);
				hub.advance(backend === "plots" ? 90 : 30);
				expectDeepEqual(
					[owner.server !== firstServer, hub.runAsPlayer(owner, "return plot.Tower.ClassName")],
					[true, "Part"],
				);
				expect(hub.universe.usage().placesCreated).to.equal(backend === "copies" ? 1 : 0);
				hub.expectNoErrorsOrWarnings();
			});
		}

		it(`${backend}: retries the save at shutdown while calls fail`, () => {
			const hub = new PlacesHub(`{ ${backendOption} }`);
			hub.visit(hub.addPlayers(1)[0]);
			const [owner] = hub.universe.servers[1].players;
			hub.runAsPlayer(owner, `Places.save(player) ${BUILD_TOWER}`);
			hub.universe.setFaults({ dataStore: 1, web: 1 });
			owner.server!.shutdown();
			hub.advance(9);
			hub.universe.setFaults({});
			hub.advance(5);
			const rejoinedOwner = hub.rejoinUser(101);
			hub.visit(rejoinedOwner);
			expect(hub.runAsPlayer(rejoinedOwner, "return plot.Tower.ClassName")).to.equal("Part");
		});

		it(`${backend}: admits guests according to the access level, rejects their saves, and ejects them when it changes`, () => {
			const hub = new PlacesHub(`{ ${backendOption} }`);
			const [owner, friend, stranger] = hub.addPlayers(3);
			hub.universe.setFriends(101, 102);
			hub.runAsPlayer(friend, `Places.setAccess(player, "Everyone")`);
			expect(hub.visit(owner, 102)).to.equal("NoPlace");
			hub.visit(owner);
			expect(hub.visit(friend, 101)).to.equal("NotAllowed");
			hub.runAsPlayer(owner, `Places.setAccess(player, "Friends")`);
			expectDeepEqual(
				[hub.visit(friend, 101), hub.visit(stranger, 101), friend.server === owner.server],
				["ok", "NotAllowed", true],
			);
			expectDeepEqual(
				hub.runAsPlayer(
					friend,
					"return { Places.getCurrent(player).ownerId, getReason(Places.save(player)), Places.getAccess(101).access }",
				),
				[101, "NotOwner", "Friends"],
			);

			const follower = owner.server!.join(200, { client: false });
			hub.advance(6);
			expectDeepEqual([follower.server === undefined, friend.server === owner.server], [true, true]);
			hub.runAsPlayer(owner, `Places.setAccess(player, "Nobody")`);
			hub.advance(6);
			expect(friend.server === hub.server.machine).to.equal(true);
			hub.expectNoErrorsOrWarnings();
		});

		it(`${backend}: creates one place for ten concurrent visits on each of two servers`, () => {
			const hub = new PlacesHub(`{ ${backendOption} }`);
			const servers = [hub.server.machine, hub.universe.startServer(1)];
			const duplicatePlayers = servers.map((server) => server.join(101, { client: false }));
			const destinations = new Set<string>();
			hub.universe.onServerStarted(({ placeId, privateServerId }) =>
				destinations.add(`${placeId} ${privateServerId}`),
			);
			// A user cannot be on one server twice, so each Player leaves on arrival.
			hub.universe.onPlayerJoined((player) => player.leave());
			for (const player of duplicatePlayers)
				hub.getServerProbe(player.server).start(
					"for _ = 1, 10 do task.spawn(function() log(getReason(Showrunner.Places.visit(getPlayer(101)))) end) end",
				);
			hub.advance(12);
			for (const server of servers)
				expectDeepEqual(hub.getServerProbe(server).log, [...table.create(9, "AlreadyVisiting"), "ok"]);
			expectDeepEqual(
				[destinations.size(), hub.universe.usage().placesCreated],
				[1, backend === "copies" ? 1 : 0],
			);
		});
	}

	it("kicks an uninvited guest who cannot be teleported to the lobby", () => {
		const hub = new PlacesHub("{ plot = {} }");
		const [owner] = hub.addPlayers(1);
		hub.visit(owner);
		// A server that has not loaded the plot has nothing to withhold, so it attempts the teleport.
		const { privateServerId } = owner.server!;
		const uninvitedGuest = hub.universe.launchServer(1, { privateServerId }).join(200, { client: false });
		uninvitedGuest.failTeleports(["GameFull"]);
		hub.advance(5);
		expectDeepEqual([uninvitedGuest.server === undefined, uninvitedGuest.isInTransit], [true, false]);
	});

	it("serves clients only with allowRequests, and rejects malformed requests and those over the rate limit", () => {
		const hubWithoutRequests = new PlacesHub("{ plot = {} }");
		const sendRequests = (hub: PlacesHub, requests: string) => {
			const [player] = hub.addPlayers(1, { client: true });
			return hub.runUntilDone(
				`local outcomes = {} for _, request in { ${requests} } do table.insert(outcomes, getReason(Showrunner.Places.request(request))) end return outcomes`,
				hub.createClientProbe(player),
			);
		};
		expectDeepEqual(sendRequests(hubWithoutRequests, `{ action = "visit" }`), ["NotPermitted"]);
		const hubWithRequests = new PlacesHub("{ plot = {}, allowRequests = true }", "", { studio: true });
		expectDeepEqual(
			sendRequests(
				hubWithRequests,
				`{ action = "visit" }, { action = "save" }, { action = "visit", ownerId = 0 / 0 }, { action = "setAccess", access = "All" }, { action = "returnToLobby" }, { action = "save" }`,
			),
			["ok", "ok", "Malformed", "Malformed", "ok", "TooFast"],
		);
	});

	it("rate-limits the DataStore requests of one player's rejected visits", () => {
		const hub = new PlacesHub("{ plot = {} }");
		const [player] = hub.addPlayers(1);
		expect(
			hub.runAsPlayer(
				player,
				"local last for _ = 1, 100 do last = getReason(Places.visit(player, 5)) end return last",
			),
		).to.equal("TooFast");
		expect(hub.universe.usage().dataStoreRequests).to.equal(5);
	});

	it("throws a descriptive error for invalid options, including inPlayerInventory", () => {
		const { server } = new TravelPlace();
		for (const [call, expectedMessage] of [
			["visit(nil)", "before Places.configure"],
			["configure({})", "exactly one"],
			["configure({ templatePlaceId = 2, plot = {} })", "exactly one"],
			[`configure({ templatePlaceId = "two" })`, "a place id"],
			["configure({ plot = { origin = Vector3.zero } })", "a CFrame"],
			["configure({ templatePlaceId = 2, inPlayerInventory = true })", "Roblox has removed"],
		])
			expectError(() => server.get(`Showrunner.Places.${call}`), expectedMessage);
	});
};
