// Tests the simulator's TeleportService directly, without Showrunner.
import { expectDeepEqual, expectContains } from "../../support/assertions";
import { TravelPlace, TravelSetup } from "../../support/travel";

const OPTIONS = `local service, options = game:GetService("TeleportService"), Instance.new("TeleportOptions")`;

export = () => {
	function createFixture(setup?: TravelSetup) {
		const place = new TravelPlace(setup);
		return {
			place,
			players: place.addPlayers(2, { client: true }),
			runOnServer: (source: string) => place.runUntilDone(`${OPTIONS} ${source}`),
		};
	}

	it("moves players through transit to a new client, with join data", () => {
		const { place, players, runOnServer } = createFixture();
		const [previousClient, joinedPlaceIds] = [players[0].game, [] as number[]];
		place.universe.onPlayerJoined((_, server) => joinedPlaceIds.push(server.placeId));
		players[0].setTravelTime(5);
		runOnServer(`options:SetTeleportData({ a = 1 }) service:TeleportAsync(2, game.Players:GetPlayers(), options)`);
		place.advance(2);
		expect(players[0].server).to.equal(undefined);
		place.advance(5);
		expectDeepEqual(
			[joinedPlaceIds, players[0].game === previousClient, players[0].game!.PlaceId],
			[[2, 2], false, 2],
		);
		expectDeepEqual(players[0].instance!.GetJoinData(), {
			SourceGameId: 1,
			SourcePlaceId: 1,
			Members: [101, 102],
			TeleportData: { a: 1 },
		});
	});

	it("closes an empty reserved server, and starts another for the same code", () => {
		const { place, players, runOnServer } = createFixture();
		const accessCode = runOnServer(
			"options.ShouldReserveServer = true return service:TeleportAsync(2, { getPlayer(101) }, options).ReservedServerAccessCode",
		);
		place.advance(5);
		const firstServer = players[0].server!;
		players[0].leave();
		place.advance(35);
		runOnServer(
			`options.ReservedServerAccessCode = "${accessCode}" service:TeleportAsync(2, { getPlayer(102) }, options)`,
		);
		place.advance(5);
		const { privateServerId, jobId } = players[1].server!;
		expectDeepEqual(
			[firstServer.state, privateServerId, jobId === firstServer.jobId],
			["stopped", firstServer.privateServerId, false],
		);
	});

	it("fires TeleportInitFailed on both sides, with options for the same server", () => {
		const { place, players, runOnServer } = createFixture({ arenaSize: 1 });
		const listenSource = `${OPTIONS} service.TeleportInitFailed:Connect(function(player, result, _, placeId, again) log(player, result.Name, placeId, again.ShouldReserveServer, #again.ReservedServerAccessCode) end)`;
		const client = place.createClientProbe(players[1]);
		for (const probe of [place.server, client]) probe.start(listenSource);
		place.advance(1);
		runOnServer(
			"options.ShouldReserveServer = true service:TeleportAsync(2, game.Players:GetPlayers(), options) task.wait(2)",
		);
		expectDeepEqual(
			[place.server.log, client.log],
			[["Player102 GameFull 2 false 36"], ["Player102 GameFull 2 false 36"]],
		);
	});

	it("throws for the calls that the engine rejects", () => {
		const getErrorSource = "return select(2, pcall(service.TeleportAsync, service, 2, players, options))";
		const { runOnServer } = createFixture();
		expectContains(runOnServer(`local players = {} ${getErrorSource}`), "Invalid list");
		expectContains(
			runOnServer(`local players = table.create(51, getPlayer(101)) ${getErrorSource}`),
			"more than 50",
		);
		expectContains(
			runOnServer(
				`local players = { getPlayer(101) } options.ShouldReserveServer = true options.ServerInstanceId = "a" ${getErrorSource}`,
			),
			"Incompatible",
		);
		expectContains(
			createFixture({ studio: true }).runOnServer(`local players = { getPlayer(101) } ${getErrorSource}`),
			"Studio",
		);
		expectContains(
			runOnServer(
				`local text = game:GetService("TextService") return select(2, pcall(text.FilterStringAsync, text, "a", 999))`,
			),
			"connected",
		);
	});
};
