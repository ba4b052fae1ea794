// The cost of recording, and the cost of seeking as a place grows. docs/guides/rehearsal-report.md explains each metric.
import { decodeJson } from "../../rehearsal/simulator/host/json";
import { fs, host, process } from "../../rehearsal/simulator/host/lune";
import { measureFastest } from "../support/measure";
import { BenchmarkReport } from "../support/report";
import { createPartGrid, writePage } from "../support/report-pages";

const report = new BenchmarkReport("The report, with 50 moving parts");
const places = [createPartGrid(130), createPartGrid(13_000), createPartGrid(13_000, false)];
const [smallPlaceSeconds, largePlaceSeconds, unrecordedSeconds] = measureFastest(
	8,
	places.map((place) => () => place.advance(0.5)),
);
report.checkAtMost(
	"rehearsing among 13,000 parts while recording, against not recording",
	largePlaceSeconds / unrecordedSeconds,
	2,
);
report.checkAtMost(
	"rehearsing and recording among 13,000 parts, against 130",
	largePlaceSeconds / smallPlaceSeconds,
	1.5,
);

const pagePaths = [writePage("bench-small", places[0]), writePage("bench-large", places[1])];
report.printMetric("the page of 13,000 parts and 5 seconds, in kilobytes", fs.readFile(pagePaths[1]).size().idiv(1000));

const { code, stdout, stderr } = process.exec("node", ["test/browser/run-scrubbing-timer.ts", ...pagePaths], {
	cwd: host.root,
});
assert(code === 0, stderr);
const [smallTimings, largeTimings] = decodeJson(stdout) as Array<{ build: number; step: number }>;
report.printMetric("a step of the scrub bar among 13,000 parts, without drawing, in ms", largeTimings.step);
report.checkAtMost("a step among 13,000 parts, against 130", largeTimings.step / smallTimings.step, 2);
report.checkAtMost(
	"a step among 13,000 parts, against building the stage anew",
	largeTimings.step / largeTimings.build,
	0.05,
);
report.finish();
