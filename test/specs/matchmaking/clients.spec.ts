import { expectNear, expectDeepEqual } from "../../support/assertions";
import { MATCHMAKING, QueuePlace } from "../../support/queues";
import { SWITCH_SETS } from "../../support/scenes";

export = () => {
	function connectClient(place: QueuePlace, hub = place.server.machine) {
		const [player] = place.addPlayers(1, { client: true }, hub);
		place.advance(1);
		return place.createClientProbe(player);
	}

	for (const switches of SWITCH_SETS) {
		it(`lets a client join, observe its status and cancel (${switches.signals})`, () => {
			const place = new QueuePlace("{ placeId = 2, maxPlayers = 4, clientsMayJoin = true }", { switches });
			place.addQueuedPlayers(2, place.addHub());
			const client = connectClient(place);
			client.get(
				`${MATCHMAKING}.onStatusChanged:Connect(function(status, outcome) log(outcome or status.state .. status.size) end)`,
			);
			expect(place.runUntilDone(`return getReason(${MATCHMAKING}.requestJoin("Q"))`, client)).to.equal("ok");
			place.advance(12);
			expect(client.get(`return ${MATCHMAKING}.getStatus().queue`)).to.equal("Q");
			expect(place.runUntilDone(`return getReason(${MATCHMAKING}.requestCancel())`, client)).to.equal("ok");
			place.advance(1);
			expectDeepEqual(
				[client.log[0], client.log.pop(), client.log.pop()],
				["Searching1", "Cancelled", "Searching3"],
			);
			expect(client.get(`return ${MATCHMAKING}.getStatus()`)).to.equal(undefined);
			place.expectNoErrorsOrWarnings();
		});
	}

	it("returns the size and the estimated wait on a hub with no tickets, for one read", () => {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 2 }");
		const client = connectClient(place, place.addHub());
		const getQueueInfo = () =>
			place.runUntilDone<{ size: number; estimatedWait?: number }>(
				`return ${MATCHMAKING}.getQueueInfo("Q")`,
				client,
			);
		expectDeepEqual(
			[getQueueInfo(), getQueueInfo(), place.universe.usage().memoryStoreUnits],
			[getQueueInfo(), { ok: true, size: 0 }, 1],
		);
		place.addQueuedPlayers();
		place.advance(10);
		place.addQueuedPlayers();
		place.addQueuedPlayers();
		place.advance(8);
		expect(getQueueInfo().size).to.equal(1);
		expectNear(getQueueInfo().estimatedWait, 8, 5);
	});

	it("rejects disallowed, malformed and too frequent join requests", () => {
		const place = new QueuePlace(
			"{ maxPlayers = 2, clientsMayJoin = function(player) return player.UserId ~= 101 end }",
			{
				boot: `${MATCHMAKING}.defineQueue("Staff", { maxPlayers = 2 })`,
			},
		);
		const client = connectClient(place);
		const requests = [`"Q"`, `"Staff"`, `"Nope"`, `"Q", { priority = 9 }`, `"Q", { map = 0/0 }`, `"Q"`];
		const reasons = requests.map((request) =>
			place.runUntilDone<string>(`return getReason(${MATCHMAKING}.requestJoin(${request}))`, client),
		);
		expectDeepEqual(reasons, ["NotAllowed", "NotAllowed", "UnknownQueue", "Malformed", "Malformed", "TooFast"]);
		expect(place.universe.usage().memoryStoreUnits).to.equal(0);
	});
};
