// The lifetime of a teleporting party's ticket in MemoryStore.
import { expectDeepEqual } from "../../support/assertions";
import { PartyPlace } from "../../support/parties";
import { TravelPlace } from "../../support/travel";

export = () => {
	it("removes the ticket on a match server, and still restores the party if Parties starts later", () => {
		const place = new TravelPlace({ boot: "Showrunner.Matchmaking.hostMatch(function() end)" });
		const [leader] = place.addPlayers(2);
		place.runUntilDone(
			"local party = Parties.create(getPlayer(101)).party party:add(getPlayer(102)) party:teleport({ placeId = 2, reserve = true })",
		);
		const getStoredBytes = () =>
			[...(place.universe.memoryByStructure() as unknown as Map<string, number>)]
				.filter(([name]) => name.find("^Showrunner/PartyTickets/")[0] !== undefined)
				.reduce((total, [, byteCount]) => total + byteCount, 0);
		expect(getStoredBytes() > 0).to.equal(true);
		place.advance(5);
		const source = "Parties.start() task.wait(1) return #Parties.getPartyOf(102):getPlayers()";
		expectDeepEqual([getStoredBytes(), place.runUntilDone(source, place.getServerProbe(leader.server))], [0, 2]);
	});

	it("restores the party if Roblox executes the teleport after it was reported as stalled", () => {
		const place = new PartyPlace("", { seed: 2 });
		const [leader] = place.addPlayers(1);
		place.createParty(101);
		leader.failTeleports(["Held"]);
		place.runUntilDone("Parties.getPartyOf(101):teleport({ placeId = 2 })");
		expect(leader.server === place.server.machine).to.equal(true);
		const secondTeleport = place.server.start(
			"repeat outcome = Teleports.send(getPlayer(101), { reserve = true }) until not getPlayer(101) return getReason(select(2, next(outcome)))",
		);
		while (leader.server?.placeId !== 2) place.advance(1);
		place.advance(1);
		expectDeepEqual(
			[place.formatParty(101, place.getServerProbe(leader.server)), secondTeleport.value],
			["101*", "Left"],
		);
	});
};
