// An error in a hostMatch callback does not leave players on the match server.
import { expectContains, expectDeepEqual } from "../../support/assertions";
import { MATCHMAKING, QueuePlace } from "../../support/queues";

function runMatch(...callbackBodies: string[]) {
	const callbacks = callbackBodies.map((body) => `${MATCHMAKING}.hostMatch(function(match) ${body} end)`);
	const place = new QueuePlace("{ placeId = 2, maxPlayers = 2 }", {
		boot: `${MATCHMAKING}.onReturned:Connect(function(player, reason)
			log(player.UserId, reason, ${MATCHMAKING}.getTicket(player) ~= nil)
		end) ${callbacks.join(" ")}`,
	});
	place.universe.setServerFrameRate(2);
	const players = [...place.addQueuedPlayers(), ...place.addQueuedPlayers()];
	place.advance(35);
	return { place, placeIds: players.map(({ server }) => server?.placeId ?? 0) };
}

export = () => {
	for (const [timing, statements] of [
		["before any arrival", ""],
		["after the start", "match:waitForPlayers() match:start()"],
		["after the finish", "match:waitForPlayers() match:finish()"],
	]) {
		it(`returns the players once, and logs the error, if the callback throws ${timing}`, () => {
			const { place, placeIds } = runMatch(`${statements} error("no map")`);
			expectDeepEqual([placeIds, place.universe.errors.size()], [[1, 1], 1]);
			expectContains(place.universe.errors[0], "no map");
			expectDeepEqual(place.server.log.sort(), [
				"101 MatchOver false",
				"101 Matched",
				"102 MatchOver false",
				"102 Matched",
			]);
		});
	}

	it("keeps a match that another callback is running", () => {
		const { place, placeIds } = runMatch(`error("no map")`, "match:waitForPlayers() match:start()");
		expectDeepEqual([placeIds, place.universe.errors.size()], [[2, 2], 1]);
	});
};
