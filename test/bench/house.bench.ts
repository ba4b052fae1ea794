// Measures the cost and the accuracy of Show.getHouse, when one server calls it and when all do.
import type { House } from "../../framework/src/features/show/audience-stats/types";
import { BenchmarkReport } from "../support/report";
import { ServerFleet } from "../support/server-fleet";

const report = new BenchmarkReport("Audience statistics (simulated)");

for (const serverCount of [100, 800]) {
	const fleet = new ServerFleet({ seed: serverCount }, 5);
	const { universe } = fleet;
	fleet.startServers(serverCount, 3);
	universe.advance(12);
	const measureCollection = (label: string, callerCount: number, maxErrorPercent: number): void => {
		const results = fleet.members
			.filter((_, index) => index < callerCount)
			.map((member) => fleet.callShow<House>(member, "getHouse"));
		const { memoryStoreUnits, messagesSent } = fleet.measureUsage(20);
		const errorPercents = results.map(({ servers = 0 }) => (100 * math.abs(servers - serverCount)) / serverCount);
		report.checkAtMost(
			`${label}: largest error of the server count, in %`,
			math.max(...errorPercents),
			maxErrorPercent,
		);
		report.printMetric("  servers that responded", results[0].answers ?? 0, results[0].isSampled ? "a sample" : "");
		report.printMetric("  publishes", messagesSent);
		report.printMetric("  MemoryStore units in 20 s, including live direction", memoryStoreUnits);
	};
	measureCollection(`${serverCount} servers, one caller`, 1, serverCount <= 100 ? 0 : 10);
	universe.setFaults({ messaging: 0.3 });
	measureCollection(`${serverCount} servers, all call, 30% loss`, serverCount, 15);
	report.checkRequestPeaks(universe.getRequestPeaks(), 0.7);
	report.checkAtMost("  throttled calls and errors", universe.usage().throttled + universe.errors.size(), 0);
}
report.finish();
