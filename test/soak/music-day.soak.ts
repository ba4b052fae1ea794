// Plays music for 24 hours, and compares the resource counts at the end with those of the first ten minutes.
import { runMusicSoak } from "../support/music-soak";
import { BenchmarkReport } from "../support/report";

const report = new BenchmarkReport("24 hours of music (simulated)");
const { growth, maxDriftSeconds, playedTrackCount, errorCount } = runMusicSoak(24 * 3600, 600, 150);
report.checkAtLeast("tracks played", playedTrackCount, 570);
report.checkAtMost("growth in instances since the first ten minutes", growth.instances, 0);
report.checkAtMost("growth in threads", growth.threads, 0);
report.checkAtMost("growth in connections", growth.connections, 0);
report.checkAtMost("maximum drift of the client, in ms", maxDriftSeconds * 1000, 16);
report.checkAtMost("errors", errorCount, 0);
report.finish();
