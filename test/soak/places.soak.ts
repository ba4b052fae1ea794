// Owners edit, save and rejoin their places, while calls fail and servers crash.
import { createSeededRandom } from "../../rehearsal/simulator/datatypes/random";
import type { SimulatedPlayer } from "../../rehearsal/simulator/api/types";
import { PlacesHub } from "../support/personal-places";
import { BenchmarkReport } from "../support/report";

const OWNER_COUNT = 10;
const DURATION_MINUTES = 20;
const FAULT_PROBABILITY = 0.2;
/** Per second, for each server of a personal place. */
const CRASH_PROBABILITY = 0.01;
const SHUTDOWN_PROBABILITY = 0.02;

// An owner increments a counter in their place, and reports each value that is loaded and each that is saved.
const OWNER_SCRIPT = `local recordEvent = ... local Places = require(game.ReplicatedStorage:WaitForChild("Showrunner")).Places
	Places.onEntered:Connect(function(player, place)
		local count = place.container:FindFirstChild("Count") or Instance.new("IntValue", place.container) count.Name = "Count"
		recordEvent("found", player.UserId, count.Value)
		while player.Parent do count.Value += 1 local value = count.Value
			if Places.save(player).ok then recordEvent("saved", player.UserId, value) end task.wait(10) end
	end)`;
const VISIT_ON_JOIN = `game.Players.PlayerAdded:Connect(function(player) task.wait()
	while player.Parent and not Showrunner.Places.visit(player).ok do task.wait(5) end end)`;

const report = new BenchmarkReport(
	`Personal places: ${OWNER_COUNT} owners, ${DURATION_MINUTES} minutes, 20% of DataStore calls failing (simulated)`,
);

for (const [backend, options] of [
	["copies", "{ templatePlaceId = 2 }"],
	["plots", "{ plot = {} }"],
]) {
	const hub = new PlacesHub(options);
	const { universe } = hub;
	const random = createSeededRandom(1);
	const confirmedCounts = new Map<number, number>();
	const totals = { found: 0, saved: 0, lost: 0, crashes: 0 };
	const recordEvent = (kind: "found" | "saved", userId: number, count: number): void => {
		totals[kind]++;
		if (kind === "saved") confirmedCounts.set(userId, count);
		else if (count < (confirmedCounts.get(userId) ?? 0)) totals.lost++;
	};
	hub.server.start(VISIT_ON_JOIN);
	universe.onServerStarted((server) => server.run(OWNER_SCRIPT, recordEvent));
	universe.setFaults({ dataStore: FAULT_PROBABILITY });
	let owners: SimulatedPlayer[] = hub.addPlayers(OWNER_COUNT);
	for (const _ of $range(1, DURATION_MINUTES * 60)) {
		hub.advance(1);
		owners = owners.map((owner) => {
			const { server } = owner;
			if (server === undefined) return owner.isInTransit ? owner : hub.rejoinUser(owner.userId);
			const randomValue = server === hub.server.machine ? 1 : random.NextNumber();
			if (randomValue < CRASH_PROBABILITY) {
				totals.crashes++;
				server.crash();
			} else if (randomValue < CRASH_PROBABILITY + SHUTDOWN_PROBABILITY) {
				server.shutdown();
			}
			return owner;
		});
	}
	report.checkAtLeast(`${backend}: loads`, totals.found, 2 * OWNER_COUNT);
	report.printMetric(`${backend}: crashes`, totals.crashes);
	report.printMetric(`${backend}: confirmed saves`, totals.saved);
	report.checkAtMost(`${backend}: loads without the last confirmed save`, totals.lost, 0);
	report.checkAtMost(
		`${backend}: places created`,
		universe.usage().placesCreated,
		backend === "copies" ? OWNER_COUNT : 0,
	);
	report.checkAtMost(`${backend}: throttled calls`, universe.usage().throttled, 0);
	report.checkAtMost(`${backend}: script errors`, universe.errors.size(), 0);
}

const studioHub = new PlacesHub("{ plot = {} }", "", { studio: true });
const [owner] = studioHub.addPlayers(1);
studioHub.visit(owner);
for (const [orientation, angleSource] of [
	["upright", "0"],
	["rotated", "random:NextNumber(0, 6)"],
]) {
	const source = `plot:ClearAllChildren() local random = Random.new(1)
		for _ = 1, 1000 do local part = Instance.new("Part") part.Anchored = true part.Material = "Wood" part.Size = Vector3.new(2, 4, 6)
			part.Color = Color3.fromHSV(random:NextNumber(), 0.5, 0.9) part.Parent = plot
			part.CFrame = CFrame.new(random:NextInteger(-99, 99), 2, random:NextInteger(-99, 99)) * CFrame.Angles(0, ${angleSource}, 0) end
		return Places.save(player).bytes / 1000`;
	report.printMetric(
		`bytes for one ${orientation} part with a size, a colour and a material`,
		studioHub.runAsPlayer<number>(owner, source),
	);
}
report.finish();
