// Many short runs of a whole experience. The invariants are in test/support/experience.
import { SHORT_PLAN } from "../support/experience";
import { runExperienceSeeds } from "../support/experience/soak";
import { BenchmarkReport } from "../support/report";
import { getSoakSeeds } from "../support/seeds";

const report = new BenchmarkReport("Short runs of a whole experience (simulated)");
runExperienceSeeds(report, SHORT_PLAN, getSoakSeeds(200));
report.finish();
