// No outage leaves players on a server whose match is over.
import { expectDeepEqual } from "../../support/assertions";
import { MATCHMAKING, QueuePlace } from "../../support/queues";

const BOOT_SOURCE = `${MATCHMAKING}.onReturned:Connect(function(player, reason)
	log(player.UserId, reason, ${MATCHMAKING}.getTicket(player) ~= nil)
end)`;

export = () => {
	function startMatch() {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 2 }", {
			boot: BOOT_SOURCE,
			switches: { playersLeave: "before" },
		});
		place.universe.setServerFrameRate(2);
		const players = [...place.addQueuedPlayers(), ...place.addQueuedPlayers()];
		place.advance(15);
		const matchServer = place.getMatchServer(...players);
		matchServer.get("_G.match:start()");
		place.server.takeLog();
		return { place, players, matchServer, getPlaceIds: () => players.map(({ server }) => server?.placeId ?? 0) };
	}

	it("returns the players of a restarted match while both stores are still down", () => {
		const { place, matchServer } = startMatch();
		place.universe.setFaults({ memoryStore: 1, dataStore: 1 });
		matchServer.machine.restart();
		place.advance(150);
		expectDeepEqual(place.server.log.sort(), ["101 Unavailable false", "102 Unavailable false"]);
	});

	it("returns them if the restart follows an outage in which the match record expired", () => {
		const { place, matchServer } = startMatch();
		place.universe.setFaults({ memoryStore: 1, dataStore: 1 });
		place.advance(610);
		matchServer.machine.restart();
		matchServer.machine.crash();
		place.universe.setFaults({});
		place.advance(20);
		expectDeepEqual(place.server.log.sort(), ["101 MatchOver false", "102 MatchOver false"]);
	});

	it("returns them after an outage of both stores and teleports, and a second restart", () => {
		const { place, players, matchServer, getPlaceIds } = startMatch();
		place.universe.setFaults({ memoryStore: 1, dataStore: 1, teleport: 1 });
		matchServer.machine.restart();
		place.advance(200);
		players[0].server!.restart();
		place.advance(500);
		expectDeepEqual(getPlaceIds(), [2, 2]);
		place.universe.setFaults({});
		place.advance(60);
		expectDeepEqual(getPlaceIds(), [1, 1]);
	});

	for (const [call, expectedLog] of [
		["returnToHub", []],
		["requeue", ["101 Requeued true"]],
	] as const) {
		it(`retries the teleports that ${call} reports as failed`, () => {
			const { place, players, matchServer } = startMatch();
			players[1].leave();
			place.universe.setFaults({ teleport: 1 });
			const result = matchServer.start(`return #_G.match:${call}()`);
			place.advance(180);
			place.universe.setFaults({});
			place.advance(60);
			expectDeepEqual([result.value, players[0].server?.placeId, place.server.log], [1, 1, expectedLog]);
		});
	}

	it("kicks the players of a finished match who cannot enter the hub", () => {
		const { place, players, matchServer, getPlaceIds } = startMatch();
		players[0].failTeleports(["Unauthorized", "Unauthorized"]);
		matchServer.start("_G.match:finish() _G.match:returnToHub()");
		place.advance(30);
		expectDeepEqual(getPlaceIds(), [0, 1]);
	});

	it("encodes the hub in a version 4 GUID, and finds none in other GUIDs", () => {
		const { server } = new QueuePlace("{ maxPlayers = 2 }");
		const results = server.get(`local root = game.ReplicatedStorage.Showrunner
			local Ids = require(root.include.RuntimeLib).import(root, root, "framework", "features", "matchmaking", "server", "protocol", "match-ids")
			local results = {}
			for index, placeId in { 1, 139876543210987, 2 ^ 48 - 1, 2 ^ 48 } do
				local id = Ids.formatMatchId(placeId, function() return 0xABC end)
				assert(#id == 36 and id:match("^%x+%-%x%x%x%x%-4%x%x%x%-[89AB]%x%x%x%-%x+ABC$"), id)
				results[index] = Ids.parseHubPlaceId(id) or false
			end
			for _ = 1, 300 do assert(Ids.parseHubPlaceId(game:GetService("HttpService"):GenerateGUID(false)) == nil) end
			return results`);
		expectDeepEqual(results, [1, 139876543210987, 2 ** 48 - 1, false]);
	});
};
