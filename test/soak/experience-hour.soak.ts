// Two runs of a whole experience, each of one simulated hour. The invariants are in test/support/experience.
import { HOUR_PLAN } from "../support/experience";
import { runExperienceSeeds } from "../support/experience/soak";
import { BenchmarkReport } from "../support/report";
import { getSoakSeeds } from "../support/seeds";

const report = new BenchmarkReport("An hour of a whole experience (simulated)");
runExperienceSeeds(report, HOUR_PLAN, getSoakSeeds(2));
report.finish();
