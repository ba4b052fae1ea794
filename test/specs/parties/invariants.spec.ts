import { createSeededRandom } from "../../../rehearsal/simulator/datatypes/random";
import type { SimulatedPlayer } from "../../../rehearsal/simulator/api/types";
import { expectDeepEqual } from "../../support/assertions";
import { PartyPlace } from "../../support/parties";
import { SWITCH_SETS } from "../../support/scenes";

const USER_COUNT = 8;
const STEP_COUNT = 400;

const RUN_RANDOM_OPERATION = `local choice, first, second, number = ...
	local a, b = getPlayer(first), getPlayer(second)
	if not a or not b then return end
	local party = Parties.getPartyOf(a)
	if not party and Parties.getPartyOf(b) and number > 1 then return Parties.getPartyOf(b):add(a) end
	if not party then return Parties.create(a, { isInviteOnly = number > 3 }) end
	local operations = {
		{ "invite", b, a }, { "invite", b }, { "accept", party:getInvited()[1] or b }, { "decline", b }, { "revoke", b },
		{ "join", b }, { "add", b }, { "add", b }, { "remove", a }, { "remove", a }, { "kick", b, a }, { "setLeader", a },
		{ "blacklist", b }, { "unblacklist", b }, { "setMaxSize", number }, { "setInviteOnly", number > 3 },
		{ "addRank", "R" .. number % 2 }, { "setRank", a, "R1" }, { "removeRank", "R1" }, { "setName", "Owls", a },
		{ "setPermission", a, "CanKick", true }, { "disband" }, { "teleport", { placeId = 3 - game.PlaceId } },
	}
	local operation = operations[choice % #operations + 1]
	if operation[1] == "teleport" and number > 3 then return end
	party[operation[1]](party, unpack(operation, 2))`;

const CHECK_INVARIANTS = `local partiesByUserId, maxPartySize = {}, 0
	for _, party in Parties.getAll() do
		local members = party:getMembers()
		maxPartySize = math.max(maxPartySize, #members)
		assert(#members >= 1 and #members <= party:getMaxSize(), "a party is empty or too large")
		assert(party:has(party:getLeaderId()), "the leader is not a member")
		for _, member in members do
			assert(not partiesByUserId[member.userId], "a player is in two parties")
			partiesByUserId[member.userId] = party
			assert(table.find(party:getRanks(), member.rank), "a member has an unknown rank")
			assert(not table.find(party:getBlacklist(), member.userId), "a member is blacklisted")
			assert(member.player == getPlayer(member.userId), "member.player does not match the server")
		end
		for _, player in party:getInvited() do assert(player.Parent and not party:has(player), "an invitee has left or is a member") end
	end
	for userId = 101, ${100 + USER_COUNT} do assert(Parties.getPartyOf(userId) == partiesByUserId[userId], "getPartyOf is stale") end
	return maxPartySize`;

export = () => {
	for (const seed of $range(1, 4)) {
		it(`keeps its invariants under random operations, joins, leaves and teleports (seed ${seed})`, () => {
			const random = createSeededRandom(seed);
			const place = new PartyPlace("inviteTime = 3, arrivalTime = 10", { seed, switches: SWITCH_SETS[seed % 2] });
			const players = new Map<number, SimulatedPlayer>();
			const pickUserId = () => random.NextInteger(101, 100 + USER_COUNT);
			let maxPartySize = 0;
			place.universe.setFaults({ teleport: 0.2, memoryStore: 0.05, web: 0.1 });
			for (const _ of $range(1, STEP_COUNT)) {
				const userId = pickUserId();
				const player = players.get(userId);
				if (player !== undefined && random.NextNumber() < 0.05) player.leave();
				else if (player?.server !== undefined)
					place
						.getServerProbe(player.server)
						.start(
							RUN_RANDOM_OPERATION,
							random.NextInteger(0, 1e6),
							userId,
							pickUserId(),
							random.NextInteger(0, 6),
						);
				else if (player?.isInTransit !== true)
					players.set(userId, place.server.machine.join(userId, { client: false }));
				place.advance(0.1);
				for (const server of place.universe.servers)
					maxPartySize = math.max(maxPartySize, place.getServerProbe(server).get<number>(CHECK_INVARIANTS));
			}
			expect(maxPartySize >= 3).to.equal(true);

			for (const [, player] of players) player.leave();
			place.advance(35);
			const { threads } = place.server.machine.census();
			expectDeepEqual(
				[place.server.get("return #Parties.getAll()"), place.server.get<number>(CHECK_INVARIANTS)],
				[0, 0],
			);
			// Signals pool a few finished threads.
			expect(threads <= 4).to.equal(true);
			place.expectNoErrorsOrWarnings();
		});
	}

	it("keeps no connection, thread or reference for players who left", () => {
		const place = new PartyPlace();
		const runVisit = () => {
			const players = place.addPlayers(4);
			const [first, second, third] = players.map(({ userId }) => userId);
			place.createParty(first, second);
			place.callMethods(first, [
				`invite(getPlayer(${third}), getPlayer(${first}))`,
				`setName("Owls", getPlayer(${first}))`,
			]);
			for (const player of players) player.leave();
			place.advance(1);
			return place.server.machine.census();
		};
		const censusBefore = runVisit();
		for (const _ of $range(1, 5)) expectDeepEqual(runVisit(), censusBefore);
		const retainedCount = place.server
			.get(`local folder, count = game.ReplicatedStorage.Showrunner.framework.features.parties.server, 0
			local state = require(folder.state)
			for _, map in { state.partiesById, state.partiesByUserId, state.readyPlayers, require(folder["rename-party"]).renameCooldownEndTimes, require(folder.invites).lastInviteTimes } do
				for _ in map do count += 1 end
			end
			return count`);
		expect(retainedCount).to.equal(0);
	});
};
