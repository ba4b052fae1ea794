import { expectError, expectDeepEqual } from "../../support/assertions";
import { PartyPlace } from "../../support/parties";
import { SWITCH_SETS } from "../../support/scenes";
import { TravelPlace, TravelSetup } from "../../support/travel";

export = () => {
	it("delivers events and keeps handlers running when the script that caused them is destroyed", () => {
		const place = new PartyPlace();
		place.addPlayers(3);
		place.server.get(
			`Parties.onCreated:Connect(function(party) task.wait(2) log("resumed", party:getLeaderId()) end)`,
		);
		for (const userId of [101, 102, 103]) {
			place.server.start(`Parties.create(getPlayer(${userId})) task.wait(1) script:Destroy()`);
			place.advance(3);
		}
		expectDeepEqual(place.server.log, [
			"onCreated",
			"resumed 101",
			"onCreated",
			"resumed 102",
			"onCreated",
			"resumed 103",
		]);
	});

	function createFixture(members: number[], settings?: string, setup?: TravelSetup) {
		const place = new PartyPlace(settings, setup);
		const players = place.addPlayers(6);
		place.advance(0.1);
		place.createParty(...members);
		return { place, players };
	}

	it("invites by player or username, and ends invites by accept, decline, revoke and expiry", () => {
		const { place } = createFixture([101]);
		const invites = [
			"invite(getPlayer(102), getPlayer(101))",
			`invite("pLAYER103")`,
			"invite(getPlayer(104))",
			"invite(getPlayer(105))",
		];
		expectDeepEqual(place.callMethods(101, invites), ["ok", "ok", "ok", "ok"]);
		expectDeepEqual(
			place.callMethods(101, [
				"invite(getPlayer(102))",
				`invite("Nobody")`,
				"invite(getPlayer(101))",
				"invite(getPlayer(106), getPlayer(102))",
			]),
			["AlreadyInvited", "NoSuchPlayer", "AlreadyInParty", "NotPermitted"],
		);
		expectDeepEqual(place.server.takeLog(), [
			"onInvited 102 101",
			"onInvited 103",
			"onInvited 104",
			"onInvited 105",
		]);
		place.callMethods(101, ["accept(getPlayer(102))", "decline(getPlayer(103))", "revoke(getPlayer(104))"]);
		place.advance(19.9);
		expectDeepEqual(place.server.takeLog(), [
			"onInviteEnded 102 Accepted",
			"onMemberJoined 102",
			"onInviteEnded 103 Declined",
			"onInviteEnded 104 Revoked",
		]);
		place.advance(0.2);
		expectDeepEqual(place.server.takeLog(), ["onInviteEnded 105 Expired"]);
		expectDeepEqual(place.callMethods(101, ["accept(getPlayer(105))", "join(getPlayer(104))"]), [
			"NotInvited",
			"NotInvited",
		]);
		expect(place.formatParty(102)).to.equal("101* 102");
	});

	it("restarts the expiry timer for a second invite", () => {
		const { place } = createFixture([101]);
		place.callMethods(101, ["invite(getPlayer(102))"]);
		place.advance(15);
		place.callMethods(101, ["revoke(getPlayer(102))", "invite(getPlayer(102))"]);
		place.advance(15);
		expectDeepEqual(place.callMethods(101, ["accept(getPlayer(102))"]), ["ok"]);
	});

	it("lets one player invite another only every 10 seconds", () => {
		const { place } = createFixture([101]);
		const inviteCall = "invite(getPlayer(102), getPlayer(101))";
		expectDeepEqual(
			place.callMethods(101, [
				inviteCall,
				"revoke(getPlayer(102))",
				inviteCall,
				"invite(getPlayer(103), getPlayer(101))",
			]),
			["ok", "ok", "TooSoon", "ok"],
		);
		place.advance(10);
		expectDeepEqual(place.callMethods(101, [inviteCall]), ["ok"]);
	});

	it("enforces the size limit and the blacklist on pending invites", () => {
		const { place } = createFixture([101, 102]);
		place.callMethods(101, [
			"invite(getPlayer(103))",
			"invite(getPlayer(104))",
			"setInviteOnly(false)",
			"setMaxSize(2)",
		]);
		expectDeepEqual(
			place.callMethods(101, [
				"accept(getPlayer(103))",
				"setMaxSize(1)",
				"setMaxSize(51)",
				"setMaxSize(0 / 0)",
				"setMaxSize(3)",
			]),
			["Full", "BadSize", "BadSize", "BadSize", "ok"],
		);
		expectDeepEqual(
			place.callMethods(101, [
				"blacklist(104)",
				"accept(getPlayer(104))",
				"join(getPlayer(104))",
				"blacklist(101)",
				"blacklist(getPlayer(102))",
			]),
			["ok", "NotInvited", "Blacklisted", "IsLeader", "ok"],
		);
		expectDeepEqual(
			place.callMethods(101, [
				"unblacklist(104)",
				"join(getPlayer(104))",
				"add(getPlayer(102))",
				"clearBlacklist()",
				"add(getPlayer(102))",
			]),
			["ok", "ok", "Blacklisted", "ok", "ok"],
		);
		expect(
			place.server.get(
				`local party = Parties.getPartyOf(101) for id = 1, 100 do party:blacklist(id) end return getReason(party:blacklist(999))`,
			),
		).to.equal("BlacklistFull");
	});

	it("manages ranks and permissions", () => {
		const { place } = createFixture([101, 102, 103]);
		expectDeepEqual(
			place.callMethods(101, [
				"kick(103, getPlayer(102))",
				`setPermission(102, "CanKick", true)`,
				"kick(101, getPlayer(102))",
				"kick(103, getPlayer(102))",
				`setRank(102, "Scout")`,
				`addRank("Scout")`,
				`setRank(102, "Scout")`,
				`removeRank("Member")`,
				`removeRank("Scout")`,
			]),
			["NotPermitted", "ok", "IsLeader", "ok", "NoSuchRank", "ok", "ok", "RankIsDefault", "ok"],
		);
		expectDeepEqual(place.server.log, [
			"onPermissionChanged 102 CanKick true",
			"onMemberLeft 103 Kicked",
			"onRankChanged 102 Member",
			"onRankChanged 102 Scout",
		]);
		expect(place.server.get("return Parties.getPartyOf(102):getMember(102).rank")).to.equal("Member");
	});

	for (const switches of SWITCH_SETS) {
		it(`promotes a new leader, and ends when its last member leaves (${switches.signals})`, () => {
			const { place, players } = createFixture([101, 102, 103], "", { switches });
			place.callMethods(101, [
				"setLeader(103)",
				"invite(getPlayer(104), getPlayer(103))",
				"invite(getPlayer(105))",
			]);
			place.server.takeLog();
			players[2].leave();
			players[4].leave();
			place.advance(0.1);
			place.callMethods(101, ["remove(101)", "remove(102)"]);
			expectDeepEqual(place.server.log, [
				"onInviteEnded 104 Cancelled",
				"onMemberLeft 103 Disconnected",
				"onLeaderChanged 101 103",
				"onInviteEnded 105 Cancelled",
				"onMemberLeft 101 Left",
				"onLeaderChanged 102 101",
				"onMemberLeft 102 Left",
				"onDisbanded Empty",
			]);
			expect(place.server.get("return #Parties.getAll()")).to.equal(0);
			place.expectNoErrorsOrWarnings();
		});
	}

	it("lets a handler change the party, and keeps events in order", () => {
		const { place } = createFixture([101]);
		place.server.get("Parties.onMemberJoined:Connect(function(party) party:disband() end)");
		expectDeepEqual(place.callMethods(101, ["add(getPlayer(102))", "add(getPlayer(103))"]), ["ok", "Disbanded"]);
		expectDeepEqual(
			[place.server.log, place.formatParty(102)],
			[["onMemberJoined 102", "onDisbanded Disbanded"], "none"],
		);
	});

	it("filters names, and lets a player rename once a minute, also in a new party", () => {
		const { place } = createFixture([101, 102]);
		const getPartyName = () => place.server.get("return Parties.getPartyOf(101):getName()");
		place.universe.setFilteredWords(["darn"]);
		expectDeepEqual(
			place.callMethods(101, [
				`setName(" ")`,
				`setName("a\\nb")`,
				`setName("\\255")`,
				`setName(string.rep("é", 41))`,
				`setName("Darn good", getPlayer(101))`,
				`setName("Again", getPlayer(101))`,
				"setLeader(102)",
				`setName("Mine", getPlayer(102))`,
			]),
			["BadName", "BadName", "BadName", "BadName", "ok", "TooSoon", "ok", "TooSoon"],
		);
		expect(getPartyName()).to.equal("#### good");
		place.callMethods(101, ["disband()"]);
		place.createParty(101);
		expectDeepEqual(place.callMethods(101, [`setName("Again", getPlayer(101))`]), ["TooSoon"]);
		place.advance(60);
		place.universe.setFaults({ web: 1 });
		expectDeepEqual(
			[place.callMethods(101, [`setName("Darn", getPlayer(101))`]), getPartyName()],
			[["FilterFailed"], "Player101's party"],
		);
		place.universe.setFaults({});
		place.advance(5);
		expectDeepEqual(
			[place.callMethods(101, [`setName("Again", getPlayer(101))`]), getPartyName()],
			[["ok"], "Again"],
		);
	});

	describe("Roblox's parties", () => {
		it("are adopted on request, with the earliest member as the leader", () => {
			const place = new PartyPlace();
			const players = place.addPlayers(7);
			for (const index of [2, 0, 1, 3, 4]) players[index].setPartyId("p");
			expect(place.formatParty(101)).to.equal("none");
			expectDeepEqual(
				place.runUntilDone(
					"return { getReason(Parties.adopt(getPlayer(101))), getReason(Parties.adopt(getPlayer(107))) }",
				),
				["ok", "NoRobloxParty"],
			);
			expect(place.formatParty(101)).to.equal("103* 101 102 104 105");
		});

		it("are synced as players join and leave them, without re-adding a member who left", () => {
			const place = new PartyPlace("adoptRobloxParties = true");
			const [first] = place.addPlayers(1, { partyId: "p" });
			place.advance(1);
			expect(place.formatParty(101)).to.equal("none");
			place.addPlayers(2, { partyId: "p" });
			place.advance(1);
			expect(place.formatParty(101)).to.equal("101* 102 103");
			place.callMethods(101, ["remove(103)"]);
			place.addPlayers(1)[0].setPartyId("p");
			first.setPartyId("");
			place.advance(1);
			expect(place.formatParty(102)).to.equal("102* 104");
			place.expectNoErrorsOrWarnings();
		});
	});

	it("creates no connection or instance in a game that only looks up parties", () => {
		const place = new TravelPlace();
		place.addPlayers(1);
		place.advance(1);
		const censusBefore = place.server.machine.census();
		expect(place.server.get("return Parties.getPartyOf(getPlayer(101))")).to.equal(undefined);
		expectDeepEqual(place.server.machine.census(), censusBefore);
	});

	it("throws for misuse, and names the fix", () => {
		const { place } = createFixture([101]);
		for (const [call, expectedMessage] of [
			["Parties:create(getPlayer(102))", "Use a dot"],
			["Parties.create(102)", "Pass a Player"],
			["Parties.create(getPlayer(102), { maxSize = 0 })", "from 1 to 50"],
			["Parties.start({ size = 4 })", "maxSize"],
			[`Parties.start({ ranks = { "A", "A" } })`, "different names"],
			[`Parties.getPartyOf(101):can(101, "Fly")`, "CanInvite"],
			["Parties.Client.create()", "LocalScript"],
		])
			expectError(() => place.server.get(call), expectedMessage);
	});
};
