// Measures the cost of catching up with a running scene. docs/reference/performance.md explains each metric.
import type { InstanceSpec } from "../support/place-builder";
import { BenchmarkReport } from "../support/report";
import { createFolder, createPart, playScene } from "../support/scenes";
import { FRAME_SECONDS, openConcertPlace, createItems } from "./concert/fixture";

const JOIN_TIME_SECONDS = 150;
const TRIAL_COUNT = 5;

/** Returns Models of nine parts and one light, with about `instanceCount` instances in total. */
function createScenery(instanceCount: number): InstanceSpec[] {
	const parts = createItems(9, (index) =>
		index === 0 ? createPart("Lit", { className: "PointLight" }) : createPart("Plain"),
	);
	return createItems(instanceCount.idiv(11), () => ({ className: "Model", children: parts }));
}

const report = new BenchmarkReport("Late join (simulated, with real timings on this machine)");

for (const [workload, title] of [
	["firstSong", "first song"],
	["secondSong", "second song"],
] as const) {
	const place = openConcertPlace(
		workload,
		{ switches: { streaming: "on" } },
		createScenery(2000),
		createScenery(11_000),
	);
	const existingClient = place.join().machine;
	place.server.get(`Sequencer.loadScene("Act", ${JOIN_TIME_SECONDS})`);
	place.advance(5);
	let [seekFrameSeconds, joinFrameSeconds] = [math.huge, math.huge];
	for (const _ of $range(1, TRIAL_COUNT)) {
		existingClient.profile();
		place.server.get(`Sequencer.seek(${JOIN_TIME_SECONDS})`);
		place.advance(0.5);
		seekFrameSeconds = math.min(seekFrameSeconds, existingClient.profile().longestFrame);

		const lateJoiner = place.join();
		while (lateJoiner.start("return Sequencer.getStatus()").value === undefined) place.advance(FRAME_SECONDS);
		place.advance(2);
		assert(lateJoiner.get("return _G.cues.calls > 0") === true, "The late joiner has not caught up.");
		joinFrameSeconds = math.min(joinFrameSeconds, lateJoiner.machine.profile().longestFrame);
		lateJoiner.machine.leave();
	}
	place.expectNoErrorsOrWarnings();
	report.printMetric(
		`${title}: longest frame of a seek to ${JOIN_TIME_SECONDS} s, in milliseconds`,
		seekFrameSeconds * 1000,
	);
	report.checkAtMost(
		"  longest frame of a late join, relative to the seek",
		joinFrameSeconds / seekFrameSeconds,
		1.2,
	);
}

/** Returns the number of property writes in a join that passes 500 scheduled calls while 200 tweens run. */
function countWrites(scheduleFields: string): number {
	const [place, client] = playScene(
		{
			length: 100,
			environment: [createFolder("Client", ...createItems(200, () => createPart("Lamp")))],
			client: `Schema.OnRun = function()
				_G.writes = 0
				for _, lamp in Sequencer.getCurrentSceneEnvironment():GetChildren() do
					lamp:GetPropertyChangedSignal("Transparency"):Connect(function() _G.writes += 1 end)
					Schema:tween({ StartTimes = { 0 }, Tween = { Object = lamp, Info = TweenInfo.new(100), Properties = { Transparency = 1 } } })
				end
				for index = 1, 500 do Schema:schedule({ OnStart = function() end, ${scheduleFields} }) end
			end`,
		},
		60,
	);
	while (client.get("return (_G.writes or 0) == 0") === true) place.advance(FRAME_SECONDS);
	return client.get("return _G.writes");
}

report.printMetric(
	"property writes to catch up 500 calls at distinct times, with 200 running tweens",
	countWrites("StartTimes = { index / 10 }"),
);
report.printMetric("  with ten calls at each time", countWrites("StartTimes = { math.ceil(index / 10) }"));
report.printMetric("  with all calls Skippable", countWrites("StartTimes = { index / 10 }, Skippable = true"));

const [simplePlace, simpleClient] = playScene({
	environment: [
		createFolder("Client", createPart("Lamp")),
		createFolder("Server"),
		createFolder("PlayerSpawns", createPart("Spawn")),
	],
	client: `Schema.OnRun = function()
		Schema:audio({ SoundId = 1 })
		Schema:tween({ StartTimes = { 1 }, Tween = { Object = Sequencer.getCurrentSceneEnvironment().Lamp, Properties = { Transparency = 1 } } })
	end`,
});
simplePlace.advance(3);
report.checkAtMost(
	"client modules loaded for a scene with audio and tweens",
	simpleClient.machine.profile().modules,
	70,
);
report.finish();
