// MessagingService and MemoryStore fail in turn, while several servers issue bursts of cues, and servers start and crash.
import { createSeededRandom } from "../../rehearsal/simulator/datatypes/random";
import { BenchmarkReport } from "../support/report";
import { getSoakSeeds } from "../support/seeds";
import { CommandOutcome, FleetMember, ServerFleet } from "../support/server-fleet";

const SERVER_COUNTS = [5, 20, 40, 14];
const PHASE_COUNT = 16;
const CUE_EXPIRY_SECONDS = 65;
/** One of the two services works in each. */
const FAULT_SETS = [{}, { messaging: 1 }, { messaging: 1 }, { messaging: 0.9 }, { messaging: 0.3 }, { memoryStore: 1 }];
/** The faults after the last phase, which last until every cue has expired. */
const FINAL_FAULT_SETS = [{ messaging: 1 }, { memoryStore: 1 }, { messaging: 0.9 }];

interface IssuedCue {
	/** The cue's name, or the announcement's text. */
	label: string;
	outcome: CommandOutcome;
}

const totals = { expectedCount: 0, missedCount: 0, misfiredCount: 0, errorCount: 0, maxDelaySeconds: 0 };

function checkServer({ startedAt, firedCues }: FleetMember, issuedCues: readonly IssuedCue[]): void {
	const acceptedCues = issuedCues.filter(({ outcome }) => outcome.ok === true);
	const firedLabels = firedCues.map(({ name, data }) => data?.text ?? name);
	let previousIndex = -1;
	for (const { label, outcome } of acceptedCues.sort((a, b) => a.outcome.at! < b.outcome.at!)) {
		const index = firedLabels.indexOf(label);
		const isExpected = outcome.at! >= startedAt;
		if (isExpected) totals.expectedCount++;
		if (index < 0) {
			if (isExpected) totals.missedCount++;
			continue;
		}
		const delaySeconds = firedCues[index].firedAt - outcome.at!;
		if (!isExpected || index < previousIndex || delaySeconds < 0) totals.misfiredCount++;
		totals.maxDelaySeconds = math.max(totals.maxDelaySeconds, delaySeconds);
		previousIndex = index;
	}
	totals.misfiredCount += firedLabels.size() - new Set(firedLabels).size();
}

function runSeed(seed: number): void {
	const random = createSeededRandom(seed);
	const fleet = new ServerFleet({ seed, harsh: seed % 2 === 0 }, 5);
	const { universe } = fleet;
	const pickItem = <T>(items: readonly T[]): T => items[random.NextInteger(0, items.size() - 1)];
	universe.setCloudLatency(0.02, 0.2);
	fleet.startServers(SERVER_COUNTS[seed % SERVER_COUNTS.size()], 5);
	universe.advance(random.NextNumber(0, 45));

	const issuedCues: IssuedCue[] = [];
	for (const phase of $range(1, PHASE_COUNT)) {
		universe.setFaults(pickItem(FAULT_SETS));
		const senders = [pickItem(fleet.members), pickItem(fleet.members)];
		for (const index of $range(1, random.NextInteger(0, 4))) {
			const isAnnouncement = random.NextNumber() < 0.2;
			const label = `${phase}.${index}${isAnnouncement ? "😀".rep(190) : ""}`;
			const command = isAnnouncement ? { action: "announce", text: label } : { action: "cue", name: label };
			issuedCues.push({ label, outcome: fleet.callShow(pickItem(senders), "direct", command) });
		}
		universe.advance(random.NextNumber(0.2, 2));
		// If the last sender crashed in a messaging outage, the final store outage could hide the only copy of its cue.
		if (phase < PHASE_COUNT && random.NextNumber() < 0.4) {
			fleet.crashServer(senders[0]);
			fleet.startServer();
		}
		universe.advance(random.NextNumber(0, 6));
	}
	universe.setFaults(FINAL_FAULT_SETS[seed % FINAL_FAULT_SETS.size()]);
	universe.advance(CUE_EXPIRY_SECONDS);
	for (const member of fleet.members) checkServer(member, issuedCues);
	totals.errorCount += universe.usage().throttled + universe.errors.size();
	for (const errorMessage of universe.errors) print(errorMessage);
}

const report = new BenchmarkReport("Live cues during alternating outages (simulated)");
for (const seed of getSoakSeeds(12)) {
	const countViolations = (): number => totals.missedCount + totals.misfiredCount + totals.errorCount;
	const previousViolationCount = countViolations();
	runSeed(seed);
	if (countViolations() > previousViolationCount) print(`Seed ${seed} failed`);
}
report.checkAtMost(`Accepted cues missed, of ${totals.expectedCount} expected on a server`, totals.missedCount, 0);
report.checkAtMost("Cues duplicated, replayed, out of order or early", totals.misfiredCount, 0);
report.printMetric("Longest delay, in s", totals.maxDelaySeconds);
report.checkAtMost("Throttled calls and errors", totals.errorCount, 0);
report.finish();
