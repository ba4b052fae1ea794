import { expectDeepEqual } from "../../support/assertions";
import { SWITCH_SETS } from "../../support/scenes";
import { TravelPlace } from "../../support/travel";

const BOOT = `local Matchmaking = Showrunner.Matchmaking
	Parties.start()
	Matchmaking.defineQueue("Trio", { maxPlayers = 3 })
	Matchmaking.onTicketEnded:Connect(function(ticket, outcome) log("ended", ticket.players[1].UserId, outcome) end)`;

export = () => {
	/** A party of two teleports to place 2, and its leader arrives 58 seconds after the other member. */
	function teleportParty(boot: string, switches = SWITCH_SETS[0]) {
		const place = new TravelPlace({ switches, boot: `${BOOT} ${boot}` });
		const [leader, member] = place.addPlayers(2);
		leader.setTravelTime(60);
		member.setTravelTime(2);
		place.runUntilDone(`local party = Parties.create(getPlayer(101)).party
			party:add(getPlayer(102))
			party:teleport({ placeId = 2, reserve = true })`);
		return { place, getDestination: () => place.getServerProbe(member.server) };
	}

	for (const switches of SWITCH_SETS) {
		it(`does not queue a member alone before their party has been looked up (${switches.signals})`, () => {
			const { place, getDestination } = teleportParty(
				`if game.PlaceId == 2 then
					game.Players.PlayerAdded:Connect(function(player) log(getReason(Matchmaking.join("Trio", player))) end)
				end`,
				switches,
			);
			place.advance(5);
			expectDeepEqual(getDestination().log, ["NotHere"]);
			place.expectNoErrorsOrWarnings();
		});
	}

	it("ends the ticket of a member who queued alone during an outage, when their party arrives", () => {
		const { place, getDestination } = teleportParty("");
		place.universe.setFaults({ memoryStore: 1 });
		place.advance(40);
		place.universe.setFaults({ memoryStore: 0 });
		expect(
			place.runUntilDone(
				`return getReason(Showrunner.Matchmaking.join("Trio", getPlayer(102)))`,
				getDestination(),
			),
		).to.equal("ok");
		place.advance(30);
		expectDeepEqual(getDestination().log, ["ended 102 PartyChanged"]);
	});
};
