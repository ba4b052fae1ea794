// Measures the per-frame cost of timeline playback. docs/reference/performance.md explains each metric.
import { measureFastest } from "../support/measure";
import type { TestPlace } from "../support/probe";
import { BenchmarkReport } from "../support/report";
import { createFolder, openScenes, createPart } from "../support/scenes";
import { createPropertyTrack, createTimelineFolder } from "../support/timelines";

const FRAME_SECONDS = 1 / 60;
const FRAME_COUNT = 200;
const TRIAL_COUNT = 60;
const KEYS_PER_TRACK = 50;
const ACTIVE_TRACK_COUNT = 10;

/** The keys of all but the first `activeTrackCount` tracks are later than the measured interval. */
function createServer(trackCount: number, activeTrackCount: number): TestPlace {
	const indexes = table.create(trackCount, 0).map((_, index) => index);
	const tracks = indexes.map((index) => {
		const keys = table
			.create(KEYS_PER_TRACK, 0)
			.map((_, keyIndex): [number, number] => [
				(index < activeTrackCount ? 0 : 1e4) + keyIndex * 5,
				keyIndex % 2,
			]);
		return { ...createPropertyTrack(`Server.P${index}`, "Transparency", "number", ...keys), server: true };
	});
	const environment = [createFolder("Server", ...indexes.map((index) => createPart(`P${index}`)))];
	const place = openScenes({ Act: { length: 1e6, environment, extraChildren: [createTimelineFolder(...tracks)] } });
	place.server.get(`Sequencer.loadScene("Act", 0)`);
	place.advance(2);
	place.expectNoErrorsOrWarnings();
	return place;
}

const places = [createServer(1, 0), createServer(20, ACTIVE_TRACK_COUNT), createServer(200, ACTIVE_TRACK_COUNT)];
const [baselineSeconds, fewTracksSeconds, manyTracksSeconds] = measureFastest(
	TRIAL_COUNT,
	places.map((place) => () => place.advance(FRAME_COUNT * FRAME_SECONDS)),
);
const report = new BenchmarkReport("Timeline playback (simulated, with real timings on this machine)");
report.printMetric(
	`frame time with ${ACTIVE_TRACK_COUNT} active tracks of 20, in microseconds`,
	((fewTracksSeconds - baselineSeconds) / FRAME_COUNT) * 1e6,
);
report.checkAtMost(
	`frame time with ${ACTIVE_TRACK_COUNT} active tracks of 200 (10,000 keys), relative to 20 tracks`,
	(manyTracksSeconds - baselineSeconds) / (fewTracksSeconds - baselineSeconds),
	1.2,
);
report.finish();
