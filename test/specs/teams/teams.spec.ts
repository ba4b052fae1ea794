import { Universe } from "../../../rehearsal/simulator/api/universe";
import { createSeededRandom } from "../../../rehearsal/simulator/datatypes/random";
import { expectError, expectDeepEqual, expectContains } from "../../support/assertions";
import { Probe } from "../../support/probe";
import { SWITCH_SETS } from "../../support/scenes";

export = () => {
	const PRELUDE = `local Showrunner = require(game.ReplicatedStorage:WaitForChild("Showrunner")); local Teams = Showrunner.Teams; local function user(id) return game.Players:GetPlayerByUserId(id) end;`;

	function createPlace({
		teams = 2,
		maxPlayers = 12,
		options = "",
		set = 0,
		isStarted = true,
		friends = [] as number[][],
	}) {
		const universe = new Universe({ switches: SWITCH_SETS[set] });
		universe.addPlace(1, undefined, { maxPlayers, models: ["build/Showrunner.rbxm"] });
		for (const [a, b] of friends) universe.setFriends(a, b);
		const server = new Probe(universe.startServer(1), PRELUDE);
		server.get(`for index = 1, ${teams} do
				local team = Instance.new("Team")
				team.Name, team.TeamColor, team.Parent = tostring(index), BrickColor.palette(index), game:GetService("Teams")
			end
			game.Players.CharacterAutoLoads = false
			if ${isStarted} then Teams.start(${options}) end`);
		const joinTogether = (...ids: number[]) => {
			for (const id of ids) server.machine.join(id, { client: false });
			universe.advance(0.5);
		};
		const getTeamName = (id: number) => server.get<string>(`return tostring(user(${id}).Team)`);
		return {
			universe,
			server,
			teamOf: getTeamName,
			joinTogether,
			join: (...ids: number[]) => ids.forEach((id) => joinTogether(id)),
			leave: (id: number) => server.machine.players.find((player) => player.userId === id)!.leave(),
			areOnSameTeam: (...ids: number[]) => ids.every((id) => getTeamName(id) === getTeamName(ids[0])),
			getTeamSizes: () =>
				server
					.get<number[]>(
						`local all = {} for index, team in game.Teams:GetTeams() do all[index] = #team:GetPlayers() end return all`,
					)
					.sort(),
			rebalance: (seconds = 0.5) => {
				const call = server.start("return #Teams.rebalance().moved");
				universe.advance(seconds);
				return call.value;
			},
			expectNoErrorsOrWarnings: () => expectDeepEqual([...universe.errors, ...universe.warnings], []),
		};
	}
	const createRange = (last: number) => table.create(last, 0).map((_, index) => index + 1);
	const createFriendChain = (last: number) => createRange(last - 1).map((id) => [id, id + 1]);

	for (const set of [0, 1]) {
		it(`merges groups when a common friend joins, and splits them when that friend leaves (switches ${set})`, () => {
			const place = createPlace({
				set,
				friends: [
					[1, 3],
					[2, 3],
				],
			});
			place.join(1, 2);
			expect(place.areOnSameTeam(1, 2)).to.equal(false);
			place.join(3);
			expectDeepEqual([place.areOnSameTeam(1, 2, 3), place.rebalance()], [true, 0]);
			place.leave(3);
			expectDeepEqual([place.rebalance(), place.getTeamSizes()], [1, [1, 1]]);
			place.expectNoErrorsOrWarnings();
		});

		it(`spreads pairs of friends who all join in one frame (switches ${set})`, () => {
			const place = createPlace({
				set,
				teams: 3,
				friends: [
					[1, 2],
					[3, 4],
					[5, 6],
				],
			});
			place.joinTogether(...createRange(6));
			expectDeepEqual(
				[place.areOnSameTeam(1, 2), place.areOnSameTeam(3, 4), place.getTeamSizes()],
				[true, true, [2, 2, 2]],
			);
			place.expectNoErrorsOrWarnings();
		});

		it(`keeps no state for a player who leaves during their lookup (switches ${set})`, () => {
			const place = createPlace({ set, friends: [[1, 2]] });
			place.join(1);
			const censusBefore = place.server.machine.census();
			for (const web of [0, 1]) {
				place.universe.setFaults({ web });
				place.server.machine.join(2, { client: false }).leave();
				place.universe.advance(5);
			}
			expectDeepEqual(
				[place.server.get("return #Teams.getGroup(user(1))"), place.server.machine.census()],
				[1, censusBefore],
			);
			place.expectNoErrorsOrWarnings();
		});
	}

	it("keeps a group that exactly fits a team, and splits a larger one without splitting its party", () => {
		const place = createPlace({ teams: 3, friends: createFriendChain(6) });
		place.join(1, 2, 3, 4);
		expectDeepEqual([place.getTeamSizes(), place.rebalance()], [[0, 0, 4], 0]);
		place.join(5, 6);
		place.server.get(`Showrunner.Parties.create(user(1)).party:add(user(6))`);
		place.rebalance();
		expectDeepEqual([place.getTeamSizes(), place.areOnSameTeam(1, 6)], [[2, 2, 2], true]);
	});

	it("puts a new member of a party on its team", () => {
		const place = createPlace({});
		place.join(1, 2);
		place.server.get(
			`Teams.onAssigned:Connect(function(...) log(...) end); Showrunner.Parties.create(user(1)).party:add(user(2))`,
		);
		expectDeepEqual(place.server.log, ["Player2 1 2"]);
	});

	it("moves only the joining player with movesOthers = false", () => {
		const place = createPlace({
			options: "{ movesOthers = false }",
			friends: [
				[1, 3],
				[2, 3],
			],
		});
		place.join(1, 2, 3);
		expectDeepEqual([place.areOnSameTeam(1, 2), place.rebalance(), place.areOnSameTeam(1, 2, 3)], [false, 1, true]);
	});

	it("gives a team at once while friends cannot be looked up, and unites them afterwards", () => {
		const place = createPlace({ friends: [[1, 2]] });
		place.universe.setFaults({ web: 1 });
		place.join(1, 2);
		expectDeepEqual([place.getTeamSizes(), place.rebalance(6)], [[1, 1], 0]);
		place.universe.setFaults({});
		place.universe.advance(45);
		expect(place.areOnSameTeam(1, 2)).to.equal(true);
		place.expectNoErrorsOrWarnings();
	});

	it("finds a friend on a later page of the list", () => {
		const place = createPlace({ friends: [...createRange(120).map((id) => [500, id]), [500, 600]] });
		place.universe.setFaults({ web: 1 });
		place.join(600);
		place.universe.advance(5);
		place.universe.setFaults({});
		place.join(500);
		expect(place.areOnSameTeam(500, 600)).to.equal(true);
	});

	it("balances skill when BalanceTeamsEvent fires, and does not move spectators", () => {
		const place = createPlace({ teams: 3, options: "{ skillOf = function(player) return player.UserId end }" });
		place.server.get(`game.Teams["3"].AutoAssignable = false`);
		place.join(1, 2, 3, 4, 5);
		place.server.get(`for id = 1, 5 do user(id).Team = game.Teams[tostring(math.ceil(id / 2))] end
			game.ReplicatedStorage.BalanceTeamsEvent:Fire()`);
		place.universe.advance(0.1);
		expectDeepEqual(
			[place.areOnSameTeam(1, 4), place.areOnSameTeam(2, 3), place.teamOf(5), place.getTeamSizes()],
			[true, true, "3", [1, 2, 2]],
		);
	});

	it("uses updated ratings after a result is recorded", () => {
		const place = createPlace({ options: `{ ratingType = "duel" }` });
		place.join(1, 2, 3, 4);
		expectDeepEqual([place.areOnSameTeam(1, 3), place.rebalance()], [true, 0]);
		place.server.start(
			`Showrunner.Ratings.record({ matchId = "a", ratingType = "duel", teams = { { 1, 3 }, { 2, 4 } }, placements = { 1, 2 } })`,
		);
		place.universe.advance(2);
		expectDeepEqual([place.rebalance(), place.areOnSameTeam(1, 3)], [2, false]);
	});

	it("spreads a rebalance of 100 players over frames, during a join, a leave and a second call", () => {
		const random = createSeededRandom(3);
		const friends = createRange(30).map(() => [random.NextInteger(1, 100), random.NextInteger(1, 100)]);
		const options = "{ skillOf = function(player) return math.sqrt(player.UserId) end }";
		const place = createPlace({ teams: 4, maxPlayers: 120, options, friends: [...friends, [1, 101]] });
		place.joinTogether(...createRange(100));
		place.server.get(`for _, player in game.Players:GetPlayers() do player.Team = game.Teams["1"] end`);
		expect(place.rebalance(2 / 60)).to.equal(undefined);
		place.leave(100);
		place.joinTogether(101);
		place.rebalance(3);
		expectDeepEqual([place.getTeamSizes(), place.areOnSameTeam(1, 101)], [[25, 25, 25, 25], true]);
		for (const [a, b] of friends) if (a !== 100 && b !== 100) expect(place.areOnSameTeam(a, b)).to.equal(true);
		place.expectNoErrorsOrWarnings();
	});

	it("assigns no teams after stop", () => {
		const place = createPlace({ friends: [[1, 2]] });
		place.server.get("Teams.stop()");
		place.join(1, 2);
		expect(place.areOnSameTeam(1, 2)).to.equal(false);
		expectError(() => place.server.get("Teams.getGroup(user(1))"), "Call Teams.start() first");
	});

	it("rebalances without having been started, and assigns no joiner afterwards", () => {
		const place = createPlace({
			isStarted: false,
			friends: [
				[1, 2],
				[1, 5],
			],
		});
		place.join(1, 2, 3, 4);
		expect(place.areOnSameTeam(1, 2)).to.equal(false);
		expectDeepEqual(
			[place.rebalance(), place.areOnSameTeam(1, 2), place.areOnSameTeam(3, 4), place.getTeamSizes()],
			[2, true, true, [2, 2]],
		);
		place.server.get(`Teams.onAssigned:Connect(function(player) log(player.Name) end)`);
		place.join(5);
		expectDeepEqual(place.server.log, []);
		place.expectNoErrorsOrWarnings();
	});

	it("reports invalid options, missing teams and an invalid skill", () => {
		const place = createPlace({ teams: 0 });
		place.join(1, 2);
		expectDeepEqual(
			[place.universe.warnings.size(), place.server.get("return Teams.rebalance().reason")],
			[1, "NoTeams"],
		);
		expectError(() => place.server.get("Teams.start({ team = {} })"), 'no option "team"');
		expectError(() => place.server.get("Teams.start({ teams = { workspace } })"), "different Teams");
		const invalidSkillPlace = createPlace({ options: "{ skillOf = function() return 0 / 0 end }" });
		invalidSkillPlace.join(1, 2, 3, 4);
		expectDeepEqual(
			[invalidSkillPlace.rebalance(), invalidSkillPlace.getTeamSizes(), invalidSkillPlace.universe.errors.size()],
			[0, [2, 2], 1],
		);
		expectContains(invalidSkillPlace.universe.errors[0], "returned NaN");
	});
};
