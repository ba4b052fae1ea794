import { expectDeepEqual, expectContains } from "../../support/assertions";
import type { Probe } from "../../support/probe";
import { TravelPlace } from "../../support/travel";

const REQUIRE = "local PartySystem = Showrunner.Compat.PartySystem";
const BOOT = `${REQUIRE}
	PartySystem:OnPartyCreate(function(party) log("create", party.Leader) end)
	PartySystem:OnInviteSent(function(invite, leader, invited, party) log("invite", invite.Value, leader, invited, party.PartyName) end)
	PartySystem:OnMemberJoined(function(party, member, members) log(member.Name .. " joined " .. party.PartyName .. "!", #members) end)
	PartySystem:OnMemberLeft(function(_, member, members, kicked) log("left", member, #members, kicked) end)
	PartySystem:OnDisband(function(_, leader, members) log("disband", tostring(leader), #members) end)
	PartySystem:OnInviteRevoked(function(_, player) log("revoked", player) end)
	PartySystem:OnInviteExpired(function(_, player) log("expired", player) end)
	PartySystem.OnPartyNameChanged(function(_, old, new) log("name", old, new) end)
	PartySystem:OnMemberPermissionsChanged(function(_, member, permission, toggle) log("permission", member, permission, toggle) end)`;

export = () => {
	function createFixture(hasClients = false) {
		const place = new TravelPlace({ boot: BOOT });
		const players = place.addPlayers(3, { client: hasClients });
		const clients = hasClients ? players.map((player) => place.createClientProbe(player)) : [];
		place.advance(1);
		const invokeRemote = (probe: Probe, ...calls: string[]) =>
			place.runUntilDone<unknown[]>(
				`local remote = game.ReplicatedStorage:WaitForChild("PartyRemoteFunction") return { ${calls.map((call) => `(remote:InvokeServer(${call}))`).join(", ")} }`,
				probe,
			);
		return { place, players, clients, invokeRemote };
	}

	it("implements the methods and events of the original's manual", () => {
		const { place } = createFixture();
		place.runUntilDone(`${REQUIRE}
			local a, b, c = getPlayer(101), getPlayer(102), getPlayer(103)
			local party = PartySystem.new(a)
			assert(PartySystem.GetParty(a) == party and PartySystem:GetPartyById(party.PartyId) == party and PartySystem:GetAllParties()[party.PartyId] == party)
			assert(party:SetPartyName("Owls") and party:InvitePlayer(b) and party:GetInvites()[1] == b and party:AcceptInvite(b))
			assert(party:InvitePlayerByUsername("Player103") and party:RevokeInvite(c) and party:InvitePlayer(c))
			task.wait(21)
			assert(not party:HasPermission(b, "CanKick") and party:SetPermission(b, "CanKick", true) and party:HasPermission(b, "CanKick"))
			assert(party:AddMember(c) and party:LeaveParty(c) and party:AddMember(c) and party:BlacklistPlayer(c) and party:GetBlacklist()[1] == c)
			assert(party:UnblacklistPlayer(c) and party:ClearBlacklist() and party.MaxMembers == 4 and party:SetMaxMembers(2))
			assert(party:ToggleInviteOnly(true) and party:IsInviteOnly() and party:TransferOwnership(b))
			assert(party:IsLeader(b) and party:HasPermission(b, "Leader") and party:RemoveMember(a) and not party:IsMember(a))
			assert(#party:GetMembers() == 1 and party:Disband() and PartySystem.GetParty(b) == nil)`);
		expectDeepEqual(place.server.log, [
			"create Player101",
			"name Player101's party Owls",
			"invite Player102 Player101 Player102 Owls",
			"Player102 joined Owls! 2",
			"invite Player103 Player101 Player103 Owls",
			"revoked Player103",
			"invite Player103 Player101 Player103 Owls",
			"expired Player103",
			"permission Player102 CanKick true",
			"Player103 joined Owls! 3",
			"left Player103 2 false",
			"Player103 joined Owls! 3",
			"left Player103 2 true",
			"left Player101 1 true",
			"disband Player102 1",
		]);
		place.expectNoErrorsOrWarnings();
	});

	it("returns false and warns for a rejected call", () => {
		const { place } = createFixture();
		const results = place.server
			.get(`${REQUIRE} local party = PartySystem.new(getPlayer(101)) party:ToggleInviteOnly(true)
			return { party:AddMember(getPlayer(102)), party:LeaveParty(getPlayer(101)), party:InvitePlayer(nil), party:TeleportMembers("two"), PartySystem.new(getPlayer(101)) ~= nil }`);
		expectDeepEqual(
			[results, place.universe.warnings.size(), place.universe.errors],
			[[false, false, false, false, false], 5, []],
		);
		expectContains(place.universe.warnings[0], "AddMember", "NotInvited");
	});

	it("teleports its members together with the party", () => {
		const { place, players } = createFixture();
		const id = place.server
			.get(`${REQUIRE} local party = PartySystem.new(getPlayer(101)) party:AddMember(getPlayer(102))
			return party:TeleportMembers(2, { reserve = true }) and party.PartyId`);
		place.advance(6);
		place.expectNoErrorsOrWarnings();
		expectDeepEqual(
			place
				.getServerProbe(players[1].server)
				.get(
					`${REQUIRE} local party = PartySystem.GetParty(getPlayer(102)) return { party.PartyId, #party.Members, game.PlaceId }`,
				),
			[id, 2, 2],
		);
		place.expectNoErrorsOrWarnings();
	});

	it("enforces the original's permissions on PartyRemoteFunction", () => {
		const { place, clients, invokeRemote } = createFixture(true);
		const [leader, member, outsider] = clients;
		const leaderCalls = [
			`"CreateParty"`,
			`"InvitePlayer", getPlayer(102)`,
			`"InvitePlayerByUsername", "Player103"`,
			`"RevokeInvite", getPlayer(103)`,
			`"SetMaxMembers", 3`,
			`"SetPartyName", "Owls"`,
			`"ToggleInviteOnly", true`,
		];
		expectDeepEqual(
			invokeRemote(leader, ...leaderCalls),
			leaderCalls.map(() => true),
		);
		const getPartySource = `local ok, party = game.ReplicatedStorage.PartyRemoteFunction:InvokeServer("GetParty", getPlayer(101)) return { ok, party and party.PartyName, party and party.Leader.Name, party and party.PartyId }`;
		const [isFound, name, leaderName, id] = place.runUntilDone<unknown[]>(getPartySource, member);
		expectDeepEqual(
			[isFound, name, leaderName, place.runUntilDone(getPartySource, outsider)],
			[true, "Owls", "Player101", [false]],
		);

		expectDeepEqual(invokeRemote(outsider, `"AcceptInvite", "${id}"`, `"DisbandParty"`), [false, false]);
		expectDeepEqual(
			invokeRemote(member, `"AcceptInvite", "${id}"`, `"DisbandParty"`, `"InvitePlayer", getPlayer(103)`),
			[true, false, false],
		);
		expectDeepEqual(
			invokeRemote(
				leader,
				`"LeaveParty"`,
				`"SetPermission", getPlayer(102), "CanInvite", true`,
				`"TransferOwnership", getPlayer(102)`,
				`"KickMember", getPlayer(102)`,
			),
			[false, true, true, false],
		);
		expectDeepEqual(invokeRemote(member, `"KickMember", getPlayer(101)`, `"DisbandParty"`), [true, true]);
		place.expectNoErrorsOrWarnings();
	});

	it("rejects invalid arguments and rate-limits calls on PartyRemoteFunction", () => {
		const { place, clients, invokeRemote } = createFixture(true);
		invokeRemote(clients[0], `"CreateParty"`);
		place.server.takeLog();
		const acceptedCount = place.runUntilDone(
			`local remote, accepted = game.ReplicatedStorage.PartyRemoteFunction, 0
			for _, invalidValue in { 0 / 0, -1, string.rep("x", 100000), {}, workspace } do
				for _, method in { invalidValue, "InvitePlayer", "InvitePlayerByUsername", "AcceptInvite", "RevokeInvite", "KickMember", "TransferOwnership", "ToggleInviteOnly", "SetMaxMembers", "SetPermission", "SetPartyName", "GetParty" } do
					if remote:InvokeServer(method, invalidValue, invalidValue, invalidValue) then accepted += 1 end
					task.wait(0.15)
				end
			end
			task.wait(5)
			for _ = 1, 100 do task.spawn(function() log((remote:InvokeServer("GetParty", getPlayer(101)))) end) end
			task.wait(0.2)
			return accepted`,
			clients[0],
		);
		expectDeepEqual(
			[
				acceptedCount,
				place.server.log,
				clients[0].log.size(),
				clients[0].log.filter((ok) => ok === "true").size(),
			],
			[0, [], 100, 20],
		);
		place.expectNoErrorsOrWarnings();
	});

	it("creates its remote only when it is accessed on Compat", () => {
		const place = new TravelPlace();
		const hasRemote = `return game.ReplicatedStorage:FindFirstChild("PartyRemoteFunction") ~= nil`;
		expectDeepEqual([place.server.get(hasRemote), place.server.get(`${REQUIRE} ${hasRemote}`)], [false, true]);
	});

	for (const name of ["PartySystem", "PartyService"]) {
		it(`restores a party in a place that only accesses Compat.${name}`, () => {
			const place = new TravelPlace({ boot: `local _ = Showrunner.Compat.${name}` });
			const players = place.addPlayers(2);
			const id = place.runUntilDone(`local party = Parties.create(getPlayer(101)).party
				party:add(getPlayer(102))
				party:teleport({ placeId = 2, reserve = true })
				return party.id`);
			place.advance(5);
			expect(place.getServerProbe(players[0].server).get("return Parties.getPartyOf(102).id")).to.equal(id);
			place.expectNoErrorsOrWarnings();
		});
	}
};
