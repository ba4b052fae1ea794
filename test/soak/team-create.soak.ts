// Checks random concurrent timeline edits, undos and redos against an oracle, while Studios leave and join.
import { BenchmarkReport } from "../support/report";
import { getSoakSeeds } from "../support/seeds";
import { checkTeamEdits } from "../support/team-edit-fuzz";

const TEAMS = [
	[1, 2],
	[1, 2, 3],
	[1, 1, 2],
];

const report = new BenchmarkReport("Timeline edits in Team Create (simulated)");
const seeds = getSoakSeeds(60);
let failedSeedCount = 0;
for (const seed of seeds) {
	const problems = checkTeamEdits(seed, {
		roundCount: 50,
		userIds: TEAMS[seed % TEAMS.size()],
		reconnectProbability: 0.2,
	});
	if (problems.isEmpty()) continue;
	failedSeedCount++;
	print(problems.join("\n"));
}
report.checkAtMost(`seeds with a lost, reverted or unexpected key, of ${seeds.size()}`, failedSeedCount, 0);
report.finish();
