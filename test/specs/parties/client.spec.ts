import type { PartyClientState } from "../../../framework/src/features/parties";
import { expectDeepEqual } from "../../support/assertions";
import { PartyPlace } from "../../support/parties";
import type { Probe } from "../../support/probe";
import { SWITCH_SETS } from "../../support/scenes";
import { TravelPlace, TravelSetup } from "../../support/travel";

const SNAPSHOT = `local all = {}
	for _, party in Parties.getAll() do
		table.insert(all, { party:getMembers(), party:getName(), party:getLeaderId(), party:getInvited(), party:getBlacklist(), party:getMaxSize(), party:isInviteOnly() })
	end
	return all`;

export = () => {
	function createFixture(settings?: string, setup?: TravelSetup) {
		const place = new PartyPlace(settings, setup);
		const players = place.addPlayers(3, { client: true });
		const clients = players.map((player) => place.createClientProbe(player));
		place.advance(1);
		const callClient = (client: Probe, ...calls: string[]) =>
			place.runUntilDone<string[]>(
				`return { ${calls.map((call) => `getReason(Parties.Client.${call})`).join(", ")} }`,
				client,
			);
		const getClientState = (client: Probe) => client.get<PartyClientState>("return Parties.Client.getState()");
		for (const client of clients) getClientState(client);
		place.advance(0.5);
		return { place, players, clients, callClient, getClientState };
	}

	for (const switches of SWITCH_SETS) {
		it(`lets clients manage a party, and replicates its state (${switches.remotes})`, () => {
			const { place, clients, callClient, getClientState } = createFixture("", { switches });
			const [leader, guest] = clients;
			guest.get(
				`Parties.Client.onInvited:Connect(function(invite) log(invite.fromUserId, getReason(Parties.Client.accept(invite.party.id)), Parties.Client.getState().party.size) end)`,
			);
			expectDeepEqual(
				callClient(leader, "create()", `invite("Player102")`, `setName("Owls")`, "blacklist(900)"),
				["ok", "ok", "ok", "ok"],
			);
			place.advance(0.5);
			expectDeepEqual(
				callClient(leader, `setPermission(102, "CanInvite", true)`, "setMaxSize(3)", `setRank(102, "Member")`),
				["ok", "ok", "ok"],
			);
			expectDeepEqual(callClient(guest, "invite(103)", "revoke(getPlayer(103))", "kick(101)"), [
				"ok",
				"ok",
				"NotPermitted",
			]);
			const { party, invites } = getClientState(guest);
			expectDeepEqual([guest.log, invites, party!.name, party!.maxSize], [["101 ok 2"], [], "Owls", 3]);
			expectDeepEqual(party!.members[1], {
				userId: 102,
				name: "Player102",
				rank: "Member",
				canInvite: true,
				canKick: false,
				isHere: true,
			});
			expectDeepEqual([getClientState(leader).party!.blacklist, party!.blacklist === undefined], [[900], true]);

			expectDeepEqual(callClient(leader, "unblacklist(900)", "clearBlacklist()", "setLeader(102)", "disband()"), [
				"ok",
				"ok",
				"ok",
				"NotPermitted",
			]);
			expectDeepEqual(callClient(guest, "kick(101)", "leave()"), ["ok", "ok"]);
			expectDeepEqual(
				[getClientState(leader), getClientState(guest)],
				[
					{ isReady: true, invites: [] },
					{ isReady: true, invites: [] },
				],
			);
			place.expectNoErrorsOrWarnings();
		});
	}

	it("sends nothing to a non-member, and only a summary to an invited player", () => {
		const { place, players, clients, callClient, getClientState } = createFixture();
		const { received } = players[2].traffic();
		const id = place.createParty(101, 102);
		place.callMethods(101, [`setName("Secret")`, "setLeader(102)"]);
		place.advance(1);
		expect(players[2].traffic().received).to.equal(received);
		expectDeepEqual(callClient(clients[2], `join("${id}")`, `join("none")`, `accept("${id}")`, `accept("none")`), [
			"NoSuchParty",
			"NoSuchParty",
			"NotInvited",
			"NotInvited",
		]);

		place.callMethods(101, ["invite(getPlayer(103))"]);
		place.advance(1);
		expectDeepEqual(getClientState(clients[2]).invites[0].party, {
			id,
			name: "Secret",
			leaderId: 102,
			size: 2,
			maxSize: 4,
			isInviteOnly: true,
		});
		expectDeepEqual([callClient(clients[2], `decline("${id}")`), getClientState(clients[2]).invites], [["ok"], []]);
	});

	it("lists open parties only to players who may join them", () => {
		const { place, clients, callClient } = createFixture();
		const countOpenParties = (client: Probe) =>
			place.runUntilDone("return #Parties.Client.listOpen().parties", client);
		const id = place.createParty(101);
		expect(countOpenParties(clients[1])).to.equal(0);
		callClient(clients[0], "setInviteOnly(false)", "blacklist(103)");
		expectDeepEqual([countOpenParties(clients[1]), countOpenParties(clients[2])], [1, 0]);
		expectDeepEqual(
			[callClient(clients[1], `join("${id}")`), callClient(clients[2], `join("${id}")`)],
			[["ok"], ["NoSuchParty"]],
		);
	});

	it("rejects leader-only requests from a member, and requests about another party", () => {
		const { place, clients, callClient } = createFixture("largestSize = 6");
		place.createParty(101, 102);
		place.createParty(103);
		const snapshotBefore = place.server.get(SNAPSHOT);
		const leaderCalls = [
			"disband()",
			"setLeader(102)",
			"blacklist(101)",
			"unblacklist(1)",
			"clearBlacklist()",
			`setName("a")`,
			`setPermission(102, "CanKick", true)`,
			`setRank(102, "Member")`,
			"setMaxSize(5)",
			"setInviteOnly(false)",
			"invite(103)",
			`invite("Player103")`,
			"revoke(103)",
			"kick(101)",
		];
		expectDeepEqual(
			callClient(clients[1], ...leaderCalls),
			leaderCalls.map(() => "NotPermitted"),
		);
		expectDeepEqual(
			callClient(
				clients[2],
				"kick(102)",
				"setLeader(101)",
				`setPermission(102, "CanKick", true)`,
				`setRank(102, "Member")`,
				"create()",
				"setMaxSize(7)",
			),
			["NotAMember", "NotAMember", "NotAMember", "NotAMember", "AlreadyInParty", "BadSize"],
		);
		expectDeepEqual(place.server.get(SNAPSHOT), snapshotBefore);
	});

	it("rejects wrong types, NaN and oversized strings in every field of every request", () => {
		const { place, clients } = createFixture();
		place.createParty(101, 102);
		const snapshotBefore = place.server.get(SNAPSHOT);
		const countsByReason = place.runUntilDone(
			`local remote, countsByReason = game.ReplicatedStorage.ShowrunnerRemotes.Parties, {}
			local shapes = {
				["watch listOpen leave disband clearBlacklist"] = {}, create = { isInviteOnly = true },
				["accept decline join"] = { partyId = "a" }, ["invite revoke kick setLeader blacklist unblacklist"] = { userId = 102 },
				["inviteByName setName"] = { text = "a" }, setPermission = { userId = 102, permission = "CanKick", isGranted = true },
				setRank = { userId = 102, text = "a" }, setMaxSize = { maxSize = 3 }, setInviteOnly = { isInviteOnly = false },
			}
			local function sendRequest(request) local reason = getReason(remote:InvokeServer(request)) countsByReason[reason] = (countsByReason[reason] or 0) + 1 task.wait(0.15) end
			for _, invalidValue in { 0 / 0, math.huge, 1.5, string.rep("x", 100000), { {} }, workspace } do
				sendRequest(invalidValue)
				for actions, fields in shapes do
					for _, action in actions:split(" ") do
						local keys = { "extra" }
						for key in fields do table.insert(keys, key) end
						for _, key in keys do
							local request = table.clone(fields)
							request.action, request[key] = action, invalidValue
							sendRequest(request)
						end
					end
				end
			end
			return countsByReason`,
			clients[0],
		);
		expectDeepEqual([countsByReason, place.server.get(SNAPSHOT)], [{ Malformed: 6 * 41 }, snapshotBefore]);
		place.expectNoErrorsOrWarnings();
	});

	it("rate-limits one client without affecting the others", () => {
		const { place, clients, callClient } = createFixture();
		clients[0].get(`for _ = 1, 300 do
			task.spawn(function() log(getReason(Parties.Client.listOpen())) end)
		end
		for _ = 1, 100 do game.ReplicatedStorage.ShowrunnerRemotes.PartyUpdates:FireServer({ revision = 1 }) end`);
		expectDeepEqual(callClient(clients[1], "create()"), ["ok"]);
		place.advance(0.1);
		expectDeepEqual(
			[clients[0].log.size(), clients[0].log.filter((reason) => reason === "TooFast").size()],
			[300, 280],
		);
		place.expectNoErrorsOrWarnings();
	});

	it("replicates the party to a client on the destination server", () => {
		const { place, players, getClientState } = createFixture();
		place.createParty(101, 102);
		players[0].setTravelTime(20);
		place.callMethods(101, ["teleport({ placeId = 2 })"]);
		place.advance(4);
		const client = place.createClientProbe(players[1]);
		getClientState(client);
		place.advance(1);
		expectDeepEqual(
			getClientState(client).party!.members.map(({ isHere }) => isHere),
			[false, true],
		);
		place.expectNoErrorsOrWarnings();
	});

	it("subscribes when the server starts Parties after the client", () => {
		const place = new TravelPlace();
		const client = place.createClientProbe(place.addPlayers(1, { client: true })[0]);
		client.start("Parties.Client.onChanged:Connect(function(state) log(state.isReady, state.party ~= nil) end)");
		place.advance(15);
		place.server.get("Parties.create(getPlayer(101)) Parties.start()");
		place.advance(1);
		expectDeepEqual(client.log, ["false false", "true true"]);
		place.expectNoErrorsOrWarnings();
	});
};
