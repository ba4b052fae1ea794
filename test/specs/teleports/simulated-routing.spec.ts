// Tests the routing fields, the teleport data and Studio's playtests in the simulator's TeleportService, without Showrunner.
import type { SimulatedPlayer } from "../../../rehearsal/simulator/api/types";
import { expectContains, expectDeepEqual } from "../../support/assertions";
import { PlaceSetup, Probe, TestPlace } from "../../support/probe";

const SERVICE = `game:GetService("TeleportService")`;

export = () => {
	function createFixture(setup?: PlaceSetup) {
		const place = new TestPlace({ frameRate: 10, ...setup });
		place.universe.addPlace(2, undefined, { maxPlayers: 2 });
		/** Returns the error of the call, or the result and the retry options of each failure. */
		const teleport = (players: SimulatedPlayer[], placeId: number, fields = ""): string[] => {
			const probe = new Probe(players[0].server!);
			probe.start(
				`local options = Instance.new("TeleportOptions") for name, value in { ${fields} } do options[name] = value end
				local connection = ${SERVICE}.TeleportInitFailed:Connect(function(_, result, _, _, retry)
					log(result.Name, retry.ReservedServerId .. retry.VipServerId .. retry.ServerInstanceId, retry.ForcePublicServer) end)
				local succeeded, message = pcall(${SERVICE}.TeleportAsync, ${SERVICE}, ${placeId}, ..., options)
				if not succeeded then log(message) end task.wait(3) connection:Disconnect()`,
				players.map(({ instance }) => instance!),
			);
			place.advance(5);
			return probe.log;
		};
		const joinPlayers = (userIds: number[], server = place.server.machine): SimulatedPlayer[] =>
			userIds.map((userId) => server.join(userId, { client: false }));
		return { place, teleport, joinPlayers };
	}

	it("routes one ReservedServerId to one server, also after a failure and after that server has closed", () => {
		const { teleport, joinPlayers } = createFixture();
		const [first, second, third] = joinPlayers([1, 2, 3]);
		second.failTeleports(["Failure"]);
		expectDeepEqual(teleport([first, second], 2, `ReservedServerId = "lobby"`), ["Failure lobby false"]);
		teleport([second], 2, `ReservedServerId = "lobby"`);
		expect(second.server).to.equal(first.server);
		first.server!.shutdown();
		teleport([third], 2, `ReservedServerId = "lobby"`);
		expectDeepEqual([third.server!.game.PrivateServerId, third.server!.game.PrivateServerOwnerId], ["lobby", 0]);
	});

	it("rejects any two routing fields", () => {
		const { teleport, joinPlayers } = createFixture();
		const players = joinPlayers([1]);
		for (const field of [`VipServerId = "b"`, `ServerInstanceId = "b"`, "ForcePublicServer = true"])
			expectContains(teleport(players, 2, `ReservedServerId = "a", ${field}`)[0], "Incompatible Parameters");
	});

	it("checks each player's access to a purchased server, whose id is valid in every place", () => {
		const { place, teleport, joinPlayers } = createFixture();
		const purchasedServer = place.universe.startServer(1, { privateServerOwnerId: 1 });
		const id = purchasedServer.privateServerId;
		const [owner, stranger] = joinPlayers([1, 2]);
		expectDeepEqual(teleport([owner, stranger], 2, `VipServerId = "${id}"`), [`Unauthorized ${id} false`]);
		expectDeepEqual([owner.server!.privateServerId, owner.server!.game.PrivateServerOwnerId], [id, 1]);
		purchasedServer.setAllowedUsers([2]);
		teleport([stranger], 1, `VipServerId = "${id}"`);
		expect(stranger.server).to.equal(purchasedServer);
	});

	it("returns only a lone player to their purchased server, unless ForcePublicServer is set or it rejects them", () => {
		const { place, teleport, joinPlayers } = createFixture();
		const purchasedServer = place.universe.startServer(1, { privateServerOwnerId: 1 });
		const [owner, guest] = joinPlayers([1, 2], purchasedServer);
		teleport([owner, guest], 2);
		expect(owner.server!.privateServerId).to.equal("");
		owner.failTeleports(["Failure"]);
		expectDeepEqual(teleport([owner], 1, "ForcePublicServer = true"), ["Failure  true"]);
		teleport([owner], 1, "ForcePublicServer = true");
		expect(owner.server).to.equal(place.server.machine);
		purchasedServer.setAllowedUsers([]);
		for (const player of [owner, guest]) expectDeepEqual(teleport([player], 1), []);
		expectDeepEqual([owner.server === purchasedServer, guest.server!.privateServerId], [true, ""]);
	});

	it("keeps value types in teleport data, and removes references with an error", () => {
		const { place } = createFixture();
		const results = place.server.get(`local options = Instance.new("TeleportOptions")
			options:SetTeleportData({ at = CFrame.new(1, 2, 3), nested = { Enum.Material.Neon }, owner = workspace, run = print })
			local data = options:GetTeleportData()
			return { data.at == CFrame.new(1, 2, 3), data.nested[1].Name, data.owner == nil, data.run == nil }`);
		expectDeepEqual([results, place.universe.errors.size()], [[true, "Neon", true, true], 2]);
	});

	for (const studio of ["api-access", "team-test"] as const) {
		it(`opens a new playtest server for a teleport in Studio (${studio})`, () => {
			const { place, teleport, joinPlayers } = createFixture({ studio: true, switches: { studio } });
			const liveServer = place.universe.startServer(2);
			const players = joinPlayers([1, 2, 3]);
			expectContains(teleport([players[0]], 2, `VipServerId = "a"`)[0], "GameNotFound");
			for (const player of [players[0], players[1]]) teleport([player], 2, `ReservedServerId = "a"`);
			teleport([players[2]], 2);
			expectDeepEqual([players[0].server === players[1].server, liveServer.players.size()], [true, 0]);
			for (const server of [place.server.machine, players[0].server!, players[2].server!]) {
				const { PrivateServerId, PrivateServerOwnerId, JobId } = server.game;
				expectDeepEqual(
					[server.world.isStudio, PrivateServerId.size(), PrivateServerOwnerId, JobId],
					[true, studio === "team-test" ? 36 : 0, 0, ""],
				);
			}
		});
	}
};
