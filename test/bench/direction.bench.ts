// Measures the quota use and the convergence time of live direction at several fleet sizes.
import { BenchmarkReport } from "../support/report";
import { ServerFleet } from "../support/server-fleet";

const STARTUP_SECONDS = 90;
const SERVER_COUNTS = [10, 30, 100, 300];
const report = new BenchmarkReport("Live direction (simulated)");

/** Returns the seconds until every server has applied a seek. */
function measureSeekConvergence(fleet: ServerFleet, targetSeconds: number): number {
	const { universe } = fleet;
	const startTime = universe.now();
	fleet.callShow(fleet.members[0], "direct", { action: "seek", time: targetSeconds });
	while (fleet.countOutOfSync(targetSeconds) > 0 && universe.now() - startTime < 200) universe.advance(0.5);
	return universe.now() - startTime;
}

function measureFleet(serverCount: number): void {
	const fleet = new ServerFleet({ seed: serverCount }, 5);
	const { universe } = fleet;
	fleet.startServers(serverCount, STARTUP_SECONDS);
	fleet.callShow(fleet.members[0], "direct", { action: "hold" });
	universe.advance(60);
	const startupLabel = `${serverCount} servers that start in ${STARTUP_SECONDS} s: units a minute, busiest partition`;
	report.checkAtMost(startupLabel, universe.usage().peakPartitionUnits, 600);
	const idleUsage = fleet.measureUsage(60);
	report.checkAtMost("  idle: units a minute, busiest partition", idleUsage.peakPartitionUnits, 600);
	report.printMetric("  idle: units a minute, all partitions", idleUsage.memoryStoreUnits);
	report.printMetric("  idle: broadcasts a minute", idleUsage.messagesSent);

	universe.setFaults({ messaging: 0.3 });
	const messagesSentBefore = universe.usage().messagesSent;
	let maxConvergenceSeconds = 0;
	for (const targetSeconds of $range(1, 6)) {
		const convergenceSeconds = measureSeekConvergence(fleet, targetSeconds);
		maxConvergenceSeconds = math.max(maxConvergenceSeconds, convergenceSeconds);
		universe.advance(math.max(0, 10 - convergenceSeconds));
	}
	report.checkAtMost("  30% loss, a command every 10 s: longest convergence time, in s", maxConvergenceSeconds, 10);
	report.checkAtMost("  30% loss: broadcasts a minute", universe.usage().messagesSent - messagesSentBefore, 99);

	universe.setFaults({ messaging: 1 });
	report.printMetric("  messaging outage: convergence time, in s", measureSeekConvergence(fleet, 100));
	const outageUsage = fleet.measureUsage(60);
	report.checkAtMost("  messaging outage: units a minute, busiest partition", outageUsage.peakPartitionUnits, 600);
	report.checkAtMost("  throttled calls and errors", universe.usage().throttled + universe.errors.size(), 0);
}

for (const serverCount of SERVER_COUNTS) measureFleet(serverCount);
report.finish();
