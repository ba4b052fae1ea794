import { peekMemoryStoreValues } from "../../../rehearsal/simulator/cloud/memory-store";
import { expectError, expectDeepEqual, expectContains } from "../../support/assertions";
import { SWITCH_SETS } from "../../support/scenes";
import { TravelPlace } from "../../support/travel";

const SERVICE = "local Service = Showrunner.Compat.PartyService; local queue = Service.Queues.Main;";

function createBootSource(callback: string, settings = "") {
	return `${SERVICE} ${settings}
		queue = Service:GetQueue({
			Name = "Main",
			TeamAmount = 2,
			TeamSize = 2,
			MatchCallback = function(players, teams) ${callback} end,
			GetPriority = function(player) return player:GetAttribute("Priority") end,
		})
		queue.PlayerAdded:Connect(function(players) log("added", #players) end)
		queue.PlayerRemoved:Connect(function(players) log("removed", #players) end)`;
}

const RECORD_TEAMS = "for _, team in teams do table.sort(team) end _G.teams, _G.localPlayerCount = teams, #players";

export = () => {
	for (const switches of SWITCH_SETS) {
		const routingSource =
			switches === SWITCH_SETS[0]
				? "ShouldReserveServer = true"
				: `ReservedServerId = game:GetService("HttpService"):GenerateGUID(false)`;
		it(`teleports all hubs of one match to one server, although each requests its own (${switches.signals})`, () => {
			const teleportSource = `local options = Instance.new("TeleportOptions")
				options.${routingSource}
				options:SetTeleportData({ Teams = teams })
				_G.serverId = Service:TeleportAsync(2, players, options).PrivateServerId`;
			const place = new TravelPlace({ switches, boot: createBootSource(`${RECORD_TEAMS} ${teleportSource}`) });
			const otherHub = place.getServerProbe(place.universe.startServer(1));
			const players = [...place.addPlayers(3), ...place.addPlayers(1, undefined, otherHub.machine)];
			place.runUntilDone(`${SERVICE} queue:AddAsync({ { getPlayer(101), getPlayer(102) }, getPlayer(103) })`);
			place.runUntilDone(`${SERVICE} queue:AddAsync(getPlayer(104))`, otherHub);
			place.advance(12);
			const serverId = otherHub.get<string>("return _G.serverId");
			expectDeepEqual(
				players.map((player) => player.server!.privateServerId),
				table.create(4, serverId),
			);
			const teams = otherHub.get<number[][]>("return _G.teams").map((team) => team.join(" "));
			expectDeepEqual(
				[teams.sort(), place.server.get("return _G.localPlayerCount")],
				[["101 102", "103 104"], 3],
			);
			expectDeepEqual(place.server.log, ["added 3", "removed 2", "removed 1"]);
			place.expectNoErrorsOrWarnings();
		});
	}

	it("applies GetPriority and SplitUpGroups", () => {
		const place = new TravelPlace({
			boot: createBootSource(RECORD_TEAMS, "Service.Settings.SplitUpGroups = true"),
		});
		place.addPlayers(5);
		place.runUntilDone(
			`${SERVICE} getPlayer(105):SetAttribute("Priority", 3) queue:AddAsync({ { getPlayer(101), getPlayer(102), getPlayer(103) }, getPlayer(104), getPlayer(105) })`,
		);
		place.advance(5);
		const teams = place.server.get<number[][]>("return _G.teams");
		expectDeepEqual([...teams[0], ...teams[1]].sort(), [101, 102, 103, 105]);
	});

	it("reports players queued on any server, removes them, and can be destroyed", () => {
		const place = new TravelPlace({ boot: createBootSource(RECORD_TEAMS) });
		const otherHub = place.getServerProbe(place.universe.startServer(1));
		place.addPlayers(2);
		place.runUntilDone(`${SERVICE} queue:AddAsync({ getPlayer(101), getPlayer(102) })`);
		place.advance(1);
		const queryIsInQueue = (args: string, probe = place.server) =>
			place.runUntilDone(`${SERVICE} return { Service:IsInQueueAsync(${args}) }`, probe);
		expectDeepEqual(
			[queryIsInQueue("getPlayer(101)"), queryIsInQueue("102", otherHub), queryIsInQueue(`101, "Other"`)],
			[[true, "Main"], [true, "Main"], [false]],
		);
		place.runUntilDone(`${SERVICE} queue:RemoveAsync(101)`);
		expectDeepEqual([queryIsInQueue("getPlayer(101)"), queryIsInQueue("101", otherHub)], [[false], [false]]);
		expect(
			place.server.get(`${SERVICE} return Service:GetQueue({ Name = "Main" }) == queue and queue.ClassName`),
		).to.equal("Queue");
		place.runUntilDone(`${SERVICE} _G.queue = queue queue:Destroy(true)`);
		expectDeepEqual(
			[queryIsInQueue("102", otherHub), place.server.log],
			[[false], ["added 2", "removed 1", "removed 1"]],
		);
		expectError(() => place.server.get("_G.queue:AddAsync(getPlayer(101))"), "destroyed");
	});

	it("splits groups by default, accepts user ids, and defaults TeamAmount", () => {
		const place = new TravelPlace();
		place.addPlayers(8);
		const teamAmount = place.runUntilDone(`${SERVICE}
			local function getQueue(name, size) return Service:GetQueue({ Name = name, TeamSize = size, MatchCallback = function(players) log(name, #players) end }) end
			getQueue("Threes", 3):AddAsync({ { 101, 102 }, { getPlayer(103), 104, 104 }, { 105, 106 }, { 107, 999 } })
			Service.Settings.SplitUpGroups, Service.Settings.splitUpGroups = false, true
			getQueue("Duel", 1):AddAsync({ { 107, 108 } })
			return getQueue("Duel").Config.TeamAmount`);
		place.advance(5);
		expectDeepEqual([teamAmount, place.server.log], [2, ["Threes 6"]]);
		expectContains(
			place.universe.warnings.join(),
			"107: NotHere",
			"107: PartyTooLarge",
			`Did you mean "SplitUpGroups"`,
		);
	});

	it("removes a match's reservation record once every hub has read it", () => {
		const teleportSource = `local options = Instance.new("TeleportOptions") options.ShouldReserveServer = true
			for _, player in players do task.spawn(Service.TeleportAsync, Service, 2, player, options) end`;
		const place = new TravelPlace({ boot: createBootSource(teleportSource) });
		const otherHub = place.getServerProbe(place.universe.startServer(1));
		const players = [...place.addPlayers(2), ...place.addPlayers(2, undefined, otherHub.machine)];
		for (const hub of [place.server, otherHub]) hub.start(`${SERVICE} queue:AddAsync(game.Players:GetPlayers())`);
		place.advance(12);
		expect(players.every(({ server }) => server?.placeId === 2 && server === players[0].server)).to.equal(true);
		expectDeepEqual(
			peekMemoryStoreValues(place.universe.cloud, "MemoryStoreHashMap", "Showrunner/MatchServers"),
			[],
		);
	});
};
