// Measures the sequencer's time, memory and network costs. docs/reference/performance.md explains each metric.
import { measureFastest, measureAllocatedKilobytes } from "../support/measure";
import type { TestPlace } from "../support/probe";
import { BenchmarkReport } from "../support/report";
import { openScenes } from "../support/scenes";

const FRAME_SECONDS = 1 / 60;

/**
 * 60% are tweens, 10% intervals and 30% scheduled calls. If the duration is 14 times the spacing, ten are active at
 * once.
 */
function getCueListSource(
	count: number,
	firstStartTime: number,
	spacingSeconds: number,
	durationSeconds: number,
): string {
	return `local parts = {}
		for index = 1, 50 do parts[index] = Instance.new("Part", workspace) end
		_G.cues = {}
		for index = 1, ${count} do
			local kind = if index % 10 < 6 then "tween" elseif index % 10 == 6 then "interval" else "schedule"
			_G.cues[index] = { kind = kind, start = ${firstStartTime} + index * ${spacingSeconds}, length = ${durationSeconds}, frequency = 0.25, to = 1 / (1 + index % 7),
				part = parts[index % #parts + 1], callback = function() end }
		end`;
}

const DECLARE_CUES_SOURCE = `Schema.OnRun = function()
	for _, cue in _G.cues do
		if cue.kind == "tween" then
			local tween = { Object = cue.part, Info = TweenInfo.new(cue.length, Enum.EasingStyle.Sine), Properties = { Transparency = cue.to } }
			Schema:tween({ StartTimes = { cue.start }, Tween = tween })
		elseif cue.kind == "interval" then
			Schema:interval({ StartTime = cue.start, EndTime = cue.start + cue.length, Frequency = cue.frequency, OnInterval = cue.callback })
		else
			Schema:schedule({ StartTimes = { cue.start }, OnStart = cue.callback })
		end
	end
end`;

/** Returns a place whose server has run `cueListSource` and then `startSource`. */
function createServer(cueListSource: string, startSource = `Sequencer.loadScene("Act", 0)`): TestPlace {
	const place = openScenes({ Act: { length: 1e6, server: DECLARE_CUES_SOURCE } });
	place.server.get(cueListSource);
	place.server.get(startSource);
	place.advance(2);
	place.expectNoErrorsOrWarnings();
	return place;
}

/** Returns each place's frame time, minus the simulator's frame time for an empty server. */
function measureFrameMicroseconds(places: TestPlace[], frameCount: number, trialCount: number): number[] {
	const times = measureFastest(
		trialCount,
		[createServer("", ""), ...places].map((place) => () => place.advance(frameCount * FRAME_SECONDS)),
	);
	const emptyServerSeconds = times.shift()!;
	return times.map((seconds) => ((seconds - emptyServerSeconds) / frameCount) * 1e6);
}

const report = new BenchmarkReport("Sequencer overhead (simulated, with real timings on this machine)");

const pendingCuePlaces = [100, 10_000].map((count) => createServer(getCueListSource(count, 1e5, 1, 1)));
const [fewCuesMicroseconds, manyCuesMicroseconds] = measureFrameMicroseconds(pendingCuePlaces, 500, 80);
report.printMetric("frame time with 100 pending cues, in microseconds", fewCuesMicroseconds);
report.checkAtMost(
	"frame time with 10,000 pending cues, relative to 100",
	manyCuesMicroseconds / fewCuesMicroseconds,
	1.5,
);

// The handler is called directly, because the simulator allocates a thread for every event.
const IDLE_FRAME_COUNT = 10_000;
const { world } = pendingCuePlaces[1].server.machine;
const [handler] = world.getService("RunService").getSignal("Heartbeat").getHandlers();
const idleKilobytes = measureAllocatedKilobytes(3, () => {
	for (const _ of $range(1, IDLE_FRAME_COUNT)) {
		world.context.time += FRAME_SECONDS;
		handler(FRAME_SECONDS);
	}
});
report.checkAtMost(`kilobytes allocated by ${IDLE_FRAME_COUNT} idle frames`, idleKilobytes, 0);

const seekFunctions = [1000, 10_000].map((count) => {
	const place = createServer(getCueListSource(count, 0, 0.24, 3.4));
	return () => place.server.get(`Sequencer.seek(${count * 0.24})`);
});
// Ten short seeks are compared with one long seek, so that both are equally exposed to scheduling noise.
const [tenShortSeeks, longSeek] = measureFastest(20, [
	() => table.create(10, 0).forEach(() => seekFunctions[0]()),
	seekFunctions[1],
]);
const shortSeek = tenShortSeeks / 10;
const [shortMemory, longMemory] = seekFunctions.map((seek) => measureAllocatedKilobytes(6, seek));
report.printMetric("time of a seek past 1,000 cues, in milliseconds", shortSeek * 1000);
report.checkAtMost("time of a seek past 10,000 cues, relative to 1,000", longSeek / shortSeek, 12);
report.checkAtMost("memory of a seek past 10,000 cues, relative to 1,000", longMemory / shortMemory, 12);

const playingPlace = openScenes({
	Act: {
		length: 1e6,
		client: `${getCueListSource(1000, 0, 0.24, 3.4)} ${DECLARE_CUES_SOURCE}`,
		server: "Schema.OnRun = function() Schema:interval({ Frequency = 0 }) end",
	},
});
const client = playingPlace.join().machine;
playingPlace.server.get(`Sequencer.loadScene("Act", 0)`);
playingPlace.advance(5);
const trafficBefore = client.traffic();
playingPlace.advance(60);
const trafficAfter = client.traffic();
report.checkAtMost("frame connections on the server", playingPlace.server.machine.census().frameConnections, 1);
report.checkAtMost("frame connections on a client", client.census().frameConnections, 1);
report.checkAtMost(
	"replicated changes and messages in one minute of playback",
	trafficAfter.received + trafficAfter.sent - trafficBefore.received - trafficBefore.sent,
	0,
);
report.finish();
