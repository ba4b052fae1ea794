// Owners and guests join and leave while servers restart, shut down and overflow, with slow cloud calls and adverse engine switches.
import { createFleet } from "../../rehearsal/simulator/cloud/fleet";
import type { SimulatedPlayer } from "../../rehearsal/simulator/api/types";
import { createSeededRandom } from "../../rehearsal/simulator/datatypes/random";
import { PlacesHub } from "../support/personal-places";
import { BenchmarkReport } from "../support/report";
import { getSoakSeeds } from "../support/seeds";

const SEED_COUNT = 10;
const OWNER_COUNT = 3;
const CHAOS_SECONDS = 420;
/** This final period has no faults or shutdowns, and every owner must be in their place at its end. */
const RECOVERY_SECONDS = 150;

// An owner increments a counter every second, and saves every 15 increments.
const OWNER_SCRIPT = `local recordEvent = ... local Places = require(game.ReplicatedStorage:WaitForChild("Showrunner")).Places
	Places.onEntered:Connect(function(player, place)
		if player.UserId ~= place.ownerId then return end
		local count = place.container:FindFirstChild("Count") or Instance.new("IntValue", place.container) count.Name = "Count"
		recordEvent("found", player.UserId, count.Value)
		while Places.getCurrent(player) do count.Value += 1 local value = count.Value
			recordEvent("built", player.UserId, value)
			if value % 15 == 0 then task.spawn(function() if Places.save(player).ok then recordEvent("saved", player.UserId, value) end end) end
			task.wait(1) end
	end)`;
// Guests have the user ids from 201 up.
const VISIT_ON_JOIN = `game.Players.PlayerAdded:Connect(function(player) task.wait()
	while player.Parent and not Showrunner.Places.visit(player, 100 + player.UserId % 100).ok do task.wait(5) end end)`;

interface Totals {
	openCount: number;
	missingSaveCount: number;
	missingEditCount: number;
	absentOwnerCount: number;
	errorCount: number;
}

function runSeed(options: string, seed: number, hasFaults: boolean): Totals {
	const hub = new PlacesHub(`{ ${options}, defaultAccess = "Everyone" }`, "", { seed, harsh: true });
	const { universe } = hub;
	const random = createSeededRandom(seed);
	const latestCounts = { saved: new Map<number, number>(), built: new Map<number, number>() };
	const totals: Totals = {
		openCount: 0,
		missingSaveCount: 0,
		missingEditCount: 0,
		absentOwnerCount: 0,
		errorCount: 0,
	};
	const recordEvent = (kind: "found" | "saved" | "built", userId: number, count: number): unknown => {
		if (kind === "built") return latestCounts.built.set(userId, count);
		if (kind === "saved")
			return latestCounts.saved.set(userId, math.max(count, latestCounts.saved.get(userId) ?? 0));
		totals.openCount++;
		if (count < (latestCounts.saved.get(userId) ?? 0)) totals.missingSaveCount++;
		if (count < (latestCounts.built.get(userId) ?? 0)) totals.missingEditCount++;
	};
	universe.setCloudLatency(0.3, 2);
	universe.setServerFrameRate(10);
	universe.setClockErrors(3);
	hub.server.start(VISIT_ON_JOIN);
	universe.onServerStarted((server) => server.run(OWNER_SCRIPT, recordEvent));
	let players: SimulatedPlayer[] = [];
	for (const index of $range(1, OWNER_COUNT)) players.push(hub.rejoinUser(100 + index), hub.rejoinUser(200 + index));
	const outageStartSecond = random.NextInteger(100, 300);
	for (const second of $range(1, CHAOS_SECONDS + RECOVERY_SECONDS)) {
		const isRecovering = second > CHAOS_SECONDS;
		if (hasFaults)
			universe.setFaults(
				isRecovering
					? {}
					: {
							dataStore: second > outageStartSecond && second < outageStartSecond + 100 ? 1 : 0.15,
							web: 0.15,
						},
			);
		hub.advance(1);
		players = players.map((player) => {
			const { server } = player;
			if (server === undefined) return player.isInTransit ? player : hub.rejoinUser(player.userId);
			const randomValue =
				isRecovering || server === hub.server.machine || server.state !== "running" ? 1 : random.NextNumber();
			if (randomValue < 0.005) server.restart();
			else if (randomValue < 0.01) server.shutdown();
			else if (randomValue < 0.025) player.leave();
			else if (randomValue < 0.03 && player.userId > 200) {
				// Roblox starts a second server if the first is full, or if the guest has cross-play off.
				player.leave();
				const secondServer = universe.launchServer(server.placeId, { privateServerId: server.privateServerId });
				universe.cloud.getState(createFleet).registerServer(secondServer, true);
				return secondServer.join(player.userId, { client: false });
			} else if (randomValue < 0.034 && hasFaults) server.crash();
			return player;
		});
	}
	totals.absentOwnerCount = players
		.filter(({ userId, instance }) => userId < 200 && instance?.GetAttribute("PlaceOwnerId") !== userId)
		.size();
	totals.errorCount = universe.errors.size();
	if (
		totals.missingSaveCount +
			totals.absentOwnerCount +
			totals.errorCount +
			(hasFaults ? 0 : totals.missingEditCount) >
		0
	)
		print(
			`${options}, seed ${seed}${hasFaults ? ", with faults" : ""}:`,
			totals,
			universe.errors[0] ?? universe.warnings[0],
		);
	return totals;
}

const seeds = getSoakSeeds(SEED_COUNT);
const report = new BenchmarkReport(
	`Server shutdowns: ${seeds.size()} seeds of ${OWNER_COUNT} owners for ${CHAOS_SECONDS / 60} minutes (simulated)`,
);
for (const [backend, options] of [
	["copies", "templatePlaceId = 2"],
	["plots", "plot = {}"],
]) {
	for (const hasFaults of [false, true]) {
		const runs = seeds.map((seed) => runSeed(options, seed, hasFaults));
		const sumTotals = (key: keyof Totals): number => runs.reduce((total, run) => total + run[key], 0);
		const label = `${backend}, ${hasFaults ? "with faults, an outage and crashes" : "without faults"}`;
		report.checkAtLeast(`${label}: loads`, sumTotals("openCount"), seeds.size() * OWNER_COUNT);
		report.checkAtMost(`${label}: loads without the last confirmed save`, sumTotals("missingSaveCount"), 0);
		if (!hasFaults) report.checkAtMost(`${label}: loads without the last edit`, sumTotals("missingEditCount"), 0);
		report.checkAtMost(`${label}: owners who are not in their place at the end`, sumTotals("absentOwnerCount"), 0);
		report.checkAtMost(`${label}: script errors`, sumTotals("errorCount"), 0);
	}
}
report.finish();
