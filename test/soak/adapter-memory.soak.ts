// The adapters' MemoryStore usage while every user plays duels of 20 seconds, and no game is ever removed.
import { Universe } from "../../rehearsal/simulator/api/universe";
import { writePlace } from "../support/place-builder";
import { BenchmarkReport } from "../support/report";

const USER_COUNT = 24;
const HUB_SIZE = 6;
/** Longer than the TTL of any of their records, so a longer run would add nothing. */
const DURATION_MINUTES = 12;

const PRELUDE = `local Showrunner = require(game.ReplicatedStorage:WaitForChild("Showrunner")) local Players = game.Players
	if game.PlaceId == 2 then task.delay(20, function() while true do Showrunner.Teleports.send(Players:GetPlayers(), { placeId = 1 }) task.wait(5) end end) end`;
const SOURCE_BY_ADAPTER = {
	MatchmakingService: `local service = Showrunner.Compat.MatchmakingService.GetSingleton()
		if game.PlaceId == 2 then service:SetIsGameServer(true) task.wait(5) service:StartGame() return end
		service:AddGamePlace("Pit", 2) service:SetPlayerRange("Pit", NumberRange.new(2, 2))
		service.ApplyCustomTeleportData = function() return { Hat = "Fedora" } end
		Players.PlayerAdded:Connect(function(player) service:QueuePlayer(player, "ranked", "Pit") end)`,
	PartyService: `local service = Showrunner.Compat.PartyService
		if game.PlaceId == 2 then return end
		local queue = service:GetQueue({ Name = "Duel", TeamSize = 1, MatchCallback = function(players)
			local options = Instance.new("TeleportOptions") options.ShouldReserveServer = true service:TeleportAsync(2, players, options) end })
		service.PlayerLoaded:Connect(function(player) queue:AddAsync(player) end)`,
};

const report = new BenchmarkReport(
	`The adapters' memory: ${USER_COUNT} users in duels for ${DURATION_MINUTES} minutes (simulated)`,
);
const file = writePlace([{ className: "Players", properties: { CharacterAutoLoads: false } }]);
for (const name of ["MatchmakingService", "PartyService"] as const) {
	const universe = new Universe();
	let duelCount = 0;
	for (const id of [1, 2]) universe.addPlace(id, file, { models: ["build/Showrunner.rbxm"], maxPlayers: HUB_SIZE });
	universe.setServerFrameRate(5);
	universe.onServerStarted((server) => {
		if (server.placeId === 2) duelCount++;
		server.run(`${PRELUDE} ${SOURCE_BY_ADAPTER[name]}`);
	});
	const hubs = table.create(USER_COUNT / HUB_SIZE, 0).map(() => universe.startServer(1));
	for (const userIndex of $range(1, USER_COUNT)) {
		hubs[userIndex % hubs.size()].join(100 + userIndex, { client: false });
		universe.advance(1);
	}
	let [peakBytes, peakBreakdown] = [0, ""];
	for (const _ of $range(1, DURATION_MINUTES * 60)) {
		universe.advance(1);
		const bytes = universe.usage().memoryStoreBytes;
		if (bytes <= peakBytes) continue;
		peakBytes = bytes;
		peakBreakdown = [...universe.memoryByStructure()]
			.map(([store, size]) => `${store} ${size}`)
			.sort()
			.join(", ");
	}
	report.checkAtLeast(`${name}: duels`, duelCount, (DURATION_MINUTES * USER_COUNT) / 2);
	report.checkAtMost(`${name}: peak bytes per user`, peakBytes / USER_COUNT, 400);
	if (peakBytes / USER_COUNT > 400) print(`  ${peakBreakdown}`);
	report.checkAtMost(`${name}: errors and warnings`, universe.errors.size() + universe.warnings.size(), 0);
}
report.finish();
