// A party survives the restart of its server.
import { Enums } from "../../../rehearsal/simulator/datatypes/enums";
import { expectDeepEqual, expectError } from "../../support/assertions";
import { PartyPlace } from "../../support/parties";

const DESCRIBE_PARTY = `local party = Parties.getPartyOf(101)
	return { party.id, party:getName(), party:getMaxSize(), party:isInviteOnly(), party:getBlacklist(), party:getMember(103).rank, party:can(101, "CanKick") }`;
const SEND_ALL = "Teleports.send(game.Players:GetPlayers(), ...)";

export = () => {
	for (const playersLeave of ["after", "before"] as const) {
		it(`restores each party with its leader and settings before its members are ready (players leave ${playersLeave})`, () => {
			const place = new PartyPlace("", { frameRate: 4, switches: { playersLeave } });
			const players = place.addPlayers(7);
			for (const player of players) player.setTravelTime(2);
			place.createParty(101, 102, 103);
			place.createParty(105, 106, 107);
			place.server.machine.restart(5);
			place.advance(2);
			const calls = [
				'setName("Band")',
				'addRank("Medic")',
				'setRank(103, "Medic")',
				"setLeader(102)",
				"setMaxSize(6)",
			];
			place.callMethods(101, [
				...calls,
				"setInviteOnly(false)",
				"blacklist(9)",
				'setPermission(101, "CanKick", true)',
			]);
			players[6].leave();
			const expectedParty = place.server.get(DESCRIBE_PARTY);
			place.advance(3.5);
			const replacement = place.getServerProbe(place.universe.servers[place.universe.servers.size() - 1]);
			replacement.get(`_G.soloCount = 0
				Parties.onPlayerReady:Connect(function(player) if not Parties.getPartyOf(player) then _G.soloCount += 1 end end)`);
			place.advance(5);
			expectDeepEqual(
				[
					...[101, 104, 105].map((userId) => place.formatParty(userId, replacement)),
					replacement.get("return _G.soloCount"),
				],
				["101 102* 103", "none", "105* 106", 1],
			);
			expectDeepEqual(replacement.get(DESCRIBE_PARTY), expectedParty);
			place.expectNoErrorsOrWarnings();
		});
	}

	it("waits for members who arrive late, and loses those who never arrive", () => {
		const place = new PartyPlace("arrivalTime = 30", { frameRate: 2 });
		const players = place.addPlayers(5);
		place.createParty(101, 102, 103);
		place.createParty(104, 105);
		[20, 2, 1000, 25, 28].forEach((seconds, index) => players[index].setTravelTime(seconds));
		place.server.machine.restart();
		place.advance(10);
		const replacement = place.getServerProbe(players[1].server);
		expect(place.formatParty(102, replacement)).to.equal("(101*) 102 (103)");
		place.advance(32);
		expectDeepEqual(
			[place.formatParty(102, replacement), place.formatParty(104, replacement)],
			["101* 102", "104* 105"],
		);
	});

	it("restores a party whose members left before BindToClose, without a restart notice", () => {
		const place = new PartyPlace("", { frameRate: 4, switches: { playersLeave: "before" } });
		place.addPlayers(2);
		place.createParty(101, 102);
		place.server.machine.close(Enums.CloseReason.DeveloperUpdate);
		place.advance(2);
		const replacement = place.getServerProbe(place.universe.startServer(1));
		for (const userId of [102, 101]) replacement.machine.join(userId, { client: false });
		place.advance(2);
		expect(place.formatParty(101, replacement)).to.equal("101* 102");
	});

	it("returns a party from a restarted reserved server to its purchased server", () => {
		const place = new PartyPlace("", { frameRate: 4 });
		const purchasedHub = place.universe.startServer(1, { privateServerOwnerId: 101 });
		const players = place.addPlayers(2, {}, purchasedHub);
		const getProbe = () => place.getServerProbe(players[0].server);
		getProbe().get("Parties.create(getPlayer(101)).party:add(getPlayer(102))");
		getProbe().start(SEND_ALL, { placeId: 2, reserve: true });
		place.advance(8);
		for (const _ of $range(1, 2)) {
			players[0].server!.restart();
			place.advance(8);
		}
		getProbe().start(SEND_ALL, { placeId: 1 });
		place.advance(8);
		expectDeepEqual([players[0].server === purchasedHub, place.formatParty(101, getProbe())], [true, "101* 102"]);
		place.expectNoErrorsOrWarnings();
	});

	it("explains a method call with a dot", () => {
		const place = new PartyPlace();
		place.addPlayers(1);
		place.createParty(101);
		for (const call of ["getName()", "isLeader(getPlayer(101))", "teleport({})"])
			expectError(() => place.server.get(`Parties.getPartyOf(101).${call}`), "Use a colon");
	});
};
