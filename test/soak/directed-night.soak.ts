// Two servers issue commands concurrently, while servers start and crash and 30% of messages are lost.
import { createSeededRandom } from "../../rehearsal/simulator/datatypes/random";
import { BenchmarkReport } from "../support/report";
import { getSoakSeeds } from "../support/seeds";
import { CommandOutcome, FleetMember, FleetStatus, ServerFleet } from "../support/server-fleet";

const SERVER_COUNTS = [7, 17, 23, 43, 153];
const ROUND_COUNT = 10;
const CONVERGENCE_SECONDS = 10;
const MAX_CUE_DELAY_SECONDS = 8;
const FRAME_SECONDS = 0.2;
const COMMANDS = [
	{ action: "hold" },
	{ action: "resume" },
	{ action: "seek", time: 500 },
	{ action: "switch", scene: "Act", time: 2000 },
	{ action: "start", restart: true },
];

const totals = {
	checkedServerCount: 0,
	divergedServerCount: 0,
	expectedCueCount: 0,
	onTimeCueCount: 0,
	droppedCueCount: 0,
	misfiredCueCount: 0,
	errorCount: 0,
	maxBroadcastsPerMinute: 0,
};

function areStatusesEqual(a: FleetStatus, b: FleetStatus): boolean {
	return a.isHeld === b.isHeld && math.abs(a.elapsed! - b.elapsed!) < 0.01;
}

/** Two servers serve as the reference, so that one diverged reference does not count all the others. */
function countDivergedServers({ members }: ServerFleet): number {
	const statuses = members.mapFiltered(({ hooks }) => hooks.getStatus?.());
	totals.checkedServerCount += statuses.size();
	const divergedCounts = [statuses[0], statuses[1]].map((reference) =>
		statuses.filter((status) => !areStatusesEqual(status, reference)).size(),
	);
	return math.min(...divergedCounts);
}

/** `recipients` are the servers that were running when the cue was issued. */
function checkCue(name: string, { at }: CommandOutcome, recipients: readonly FleetMember[], fleet: ServerFleet): void {
	for (const member of fleet.members) {
		const firings = member.firedCues.filter((cue) => cue.name === name);
		const isReplayed = at !== undefined && member.startedAt > at && !firings.isEmpty();
		if (firings.size() > 1 || isReplayed) totals.misfiredCueCount++;
		if (at === undefined || !recipients.includes(member)) continue;
		totals.expectedCueCount++;
		if (firings.isEmpty()) totals.droppedCueCount++;
		else if (firings[0].firedAt < at || firings[0].firedAt > at + MAX_CUE_DELAY_SECONDS) totals.misfiredCueCount++;
		else if (firings[0].firedAt <= at + FRAME_SECONDS + 1e-3) totals.onTimeCueCount++;
	}
}

function runSeed(seed: number): void {
	const random = createSeededRandom(seed);
	const fleet = new ServerFleet({ seed, harsh: true }, 1 / FRAME_SECONDS);
	const { universe } = fleet;
	const pickMember = (): FleetMember => fleet.members[random.NextInteger(0, fleet.members.size() - 1)];
	universe.setCloudLatency(0.02, 0.2);
	fleet.startServers(SERVER_COUNTS[seed % SERVER_COUNTS.size()], 10);
	universe.advance(10);
	universe.setFaults({ messaging: 0.3, memoryStore: seed % 3 === 0 ? 0.05 : 0 });

	const issuedCues: Array<[name: string, outcome: CommandOutcome, recipients: FleetMember[]]> = [];
	const [startTime, messagesSentBefore] = [universe.now(), universe.usage().messagesSent];
	for (const round of $range(1, ROUND_COUNT)) {
		for (const director of [pickMember(), pickMember()])
			fleet.callShow(director, "direct", COMMANDS[random.NextInteger(0, COMMANDS.size() - 1)]);
		universe.advance(1);
		const cueOrigin = pickMember();
		for (const index of $range(1, random.NextInteger(0, 3))) {
			const name = `${round}.${index}`;
			const outcome = fleet.callShow(cueOrigin, "direct", { action: "cue", name, data: { round } });
			issuedCues.push([name, outcome, [...fleet.members]]);
		}
		// The origin crashes just after its write, or during its repeats.
		const crashDelaySeconds = random.NextNumber(0.2, 2);
		universe.advance(crashDelaySeconds);
		fleet.crashServer(round % 2 === 0 ? cueOrigin : pickMember());
		fleet.startServer();
		universe.advance(CONVERGENCE_SECONDS - 1 - crashDelaySeconds);
		totals.divergedServerCount += countDivergedServers(fleet);
		fleet.startServer();
		pickMember().server.shutdown();
		fleet.members = fleet.members.filter(({ server }) => server.state === "running");
		universe.advance(random.NextNumber(1, 10));
	}
	const broadcastsPerMinute =
		((universe.usage().messagesSent - messagesSentBefore) * 60) / (universe.now() - startTime);
	totals.maxBroadcastsPerMinute = math.max(totals.maxBroadcastsPerMinute, broadcastsPerMinute);
	universe.advance(MAX_CUE_DELAY_SECONDS);
	for (const [name, outcome, recipients] of issuedCues) checkCue(name, outcome, recipients, fleet);
	const storedTimes = new Map(issuedCues.map(([name, { at }]) => [name, at ?? math.huge]));
	for (const { firedCues } of fleet.members) {
		const firedTimes = firedCues.map(({ name }) => storedTimes.get(name)!).filter((at) => at < math.huge);
		totals.misfiredCueCount += firedTimes.filter((at, index) => at < (firedTimes[index - 1] ?? 0)).size();
	}
	totals.errorCount += universe.usage().throttled + universe.errors.size();
	for (const errorMessage of universe.errors) print(errorMessage);
}

function countViolations(): number {
	return totals.divergedServerCount + totals.misfiredCueCount + totals.errorCount;
}

const report = new BenchmarkReport("Live direction under adverse engine switches (simulated)");
for (const seed of getSoakSeeds(10)) {
	const previousViolationCount = countViolations();
	runSeed(seed);
	if (countViolations() > previousViolationCount) print(`Seed ${seed} failed`);
}
const { checkedServerCount, expectedCueCount } = totals;
report.checkAtMost(
	`Servers diverged ${CONVERGENCE_SECONDS} s after a command, of ${checkedServerCount} checked`,
	totals.divergedServerCount,
	0,
);
report.checkAtMost(`Cues dropped, of ${expectedCueCount} expected on a server`, totals.droppedCueCount, 0);
report.printMetric(
	"Fraction of expected cues that fired within a frame of their time",
	totals.onTimeCueCount / expectedCueCount,
);
report.checkAtMost("Cues duplicated, replayed, out of order, early or too late", totals.misfiredCueCount, 0);
report.checkAtMost("Broadcasts a minute, in the busiest run", totals.maxBroadcastsPerMinute, 99);
report.checkAtMost("Throttled calls and errors", totals.errorCount, 0);
report.finish();
