// Team sizes differ by at most one whenever the groups allow it, and a rebalance that times out says so.
import { createSeededRandom } from "../../../rehearsal/simulator/datatypes/random";
import { expectDeepEqual } from "../../support/assertions";
import { TravelPlace } from "../../support/travel";

const LOAD_SOURCE = `local root = game.ReplicatedStorage.Showrunner
	return require(root.include.RuntimeLib).import(root, root, "framework", "features", "teams", "server", "balance").balanceGroups`;

export = () => {
	it("restores even teams of up to 100 players that were cut into groups and shuffled", () => {
		const balanceGroups = new TravelPlace().server.get<(groups: object[], teamCount: number) => number[]>(
			LOAD_SOURCE,
		);
		const random = createSeededRandom(1);
		for (const _ of $range(1, 100)) {
			const teamCount = random.NextInteger(2, 6);
			const teamSize = random.NextInteger(10, 16);
			const groups: Array<{ size: number; team: number }> = [];
			for (const _team of $range(1, teamCount)) {
				for (let freeCount = teamSize; freeCount > 0;) {
					const size = freeCount <= 6 ? freeCount : random.NextInteger(3, math.min(7, freeCount - 3));
					groups.insert(random.NextInteger(0, groups.size()), {
						size,
						team: random.NextInteger(0, teamCount - 1),
					});
					freeCount -= size;
				}
			}
			const sizes = table.create(teamCount, 0);
			balanceGroups(groups, teamCount).forEach((team, index) => (sizes[team] += groups[index].size));
			expectDeepEqual(sizes, table.create(teamCount, teamSize));
		}
	});

	it("returns TimedOut if the server stalls during a rebalance", () => {
		const place = new TravelPlace({ arenaSize: 120 });
		const server = place.getServerProbe(place.universe.startServer(2));
		server.get(`game.Players.CharacterAutoLoads = false
			for index = 1, 4 do Instance.new("Team", game:GetService("Teams")).TeamColor = BrickColor.palette(index) end
			Showrunner.Teams.start({ friends = false, skillOf = function(player) return math.sqrt(player.UserId) end })`);
		place.addPlayers(100, {}, server.machine);
		place.universe.setServerFrameRate(5);
		place.advance(1);
		const calls = [1, 2].map(() => server.start("return getReason(Showrunner.Teams.rebalance())"));
		server.machine.stall(61);
		place.advance(70);
		expectDeepEqual(
			calls.map(({ value }) => value as string),
			["ok", "TimedOut"],
		);
	});
};
