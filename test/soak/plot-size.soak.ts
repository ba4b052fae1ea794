// Plots at the instance limit and of tens of megabytes, and chunked saves while calls fail and servers crash.
import { createSeededRandom } from "../../rehearsal/simulator/datatypes/random";
import { PlacesHub } from "../support/personal-places";
import {
	findOrphanedChunks,
	getReadTextSource,
	getWriteTextSource,
	listChunkKeys,
	peekPlot,
} from "../support/plot-storage";
import { BenchmarkReport } from "../support/report";

const LARGE_VALUE_COUNT = 161;
const CHAOS_VALUE_COUNT = 17;
const CHAOS_ROUND_COUNT = 20;
const BUILD_PARTS = `local random = Random.new(1)
	local function createVector(scale) return Vector3.new(random:NextNumber(), random:NextNumber(), random:NextNumber()) * scale end
	for index = 1, 10000 do local part = Instance.new("Part") part.Name, part.Anchored, part.Material = index, true, "Wood"
		part.Size, part.Color = createVector(8) + Vector3.one, Color3.fromHSV(random:NextNumber(), 0.8, 0.9)
		part.CFrame = CFrame.new(createVector(200)) * CFrame.Angles(random:NextNumber(), random:NextNumber(), 0)
		part:SetAttribute("Note", string.rep(index, 40)) part.Parent = plot if index % 500 == 0 then task.wait() end end`;
const SUM_PARTS = `local total = 0 for _, part in plot:GetChildren() do total += part.Position.X + part.Size.Y + part.Color.R + #part:GetAttribute("Note") end return total`;

const report = new BenchmarkReport("Large plots (simulated)");

function openPlot(): readonly [PlacesHub, ReturnType<PlacesHub["enterPlace"]>] {
	const hub = new PlacesHub("{ plot = {} }");
	return [hub, hub.enterPlace(hub.addPlayers(1)[0])] as const;
}

function measureParts(): void {
	const [hub, owner] = openPlot();
	const expectedSum = hub.runAsPlayer<number>(owner, `${BUILD_PARTS} ${SUM_PARTS}`);
	const [bytes, seconds] = hub.runAsPlayer<number[]>(
		owner,
		"local startedAt = os.clock() return { Places.save(player).bytes, os.clock() - startedAt }",
	);
	report.printMetric("10,000 parts: bytes", bytes);
	report.printMetric("10,000 parts: seconds to save", seconds);
	const actualSum = hub.runAsPlayer<number>(hub.reopenPlace(owner), SUM_PARTS);
	report.checkAtMost("10,000 parts: checksum error", math.abs(actualSum - expectedSum), 0);
	report.checkAtMost("10,000 parts: warnings", hub.universe.warnings.size() + hub.universe.errors.size(), 0);
}

function measureText(): void {
	const [hub, owner] = openPlot();
	const saveSource = `${getWriteTextSource(LARGE_VALUE_COUNT, 1)} return Places.save(player).bytes`;
	report.checkAtLeast("text: bytes", hub.runAsPlayer<number>(owner, saveSource), 30e6);
	hub.runAsPlayer(owner, getWriteTextSource(LARGE_VALUE_COUNT, 22));
	const generation = hub.runAsPlayer<number>(hub.reopenPlace(owner), getReadTextSource(LARGE_VALUE_COUNT));
	report.checkAtLeast("text: generation saved at shutdown", generation, 22);
	report.checkAtMost("text: throttled calls", hub.universe.usage().throttled, 0);
}

/** A torn save makes `getReadTextSource` throw. */
function measureChaos(): void {
	const [hub, firstOwner] = openPlot();
	const random = createSeededRandom(1);
	let [owner, lostCount, orphanCount] = [firstOwner, 0, 0];
	hub.universe.setServerFrameRate(10);
	hub.runAsPlayer(owner, `${getWriteTextSource(CHAOS_VALUE_COUNT, 0)} Places.save(player)`);
	for (const round of $range(1, CHAOS_ROUND_COUNT)) {
		hub.universe.setFaults({ dataStore: 0.2 });
		hub.runAsPlayer(
			owner,
			`task.wait(20) ${getWriteTextSource(CHAOS_VALUE_COUNT, round)} task.spawn(function() _G.isSaved = Places.save(player).ok end)`,
		);
		hub.advance(random.NextNumber(0, 2.5));
		const isSaved = hub.getServerProbe(owner.server).get("return _G.isSaved") === true;
		owner.server!.crash();
		hub.universe.setFaults({});
		orphanCount += findOrphanedChunks(hub).size();
		owner = hub.enterPlace(hub.rejoinUser(101));
		if (hub.runAsPlayer<number>(owner, getReadTextSource(CHAOS_VALUE_COUNT)) !== round && isSaved) lostCount++;
	}
	hub.runAsPlayer(owner, "Places.save(player) task.wait(5)");
	report.checkAtMost("crashes: confirmed saves lost", lostCount, 0);
	report.checkAtMost("crashes: orphaned chunks", orphanCount, 0);
	report.checkAtMost(
		"crashes: unused chunks at the end",
		listChunkKeys(hub).size() - peekPlot(hub).chunkKeys!.size(),
		0,
	);
}

measureParts();
measureText();
measureChaos();
report.finish();
