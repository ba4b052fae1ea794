// Measures how far the playback positions of one show's servers and clients differ after an hour.
import { createSeededRandom } from "../../rehearsal/simulator/datatypes/random";
import { Probe } from "../support/probe";
import { BenchmarkReport } from "../support/report";
import { createFolder, createPart } from "../support/scenes";
import { advanceTo, DIRECTORS_WITHOUT_CONSOLE, openShow } from "../support/shows";

const SERVER_COUNT = 20;
const HOUR_SECONDS = 3600;
const MAX_CLOCK_ERROR_SECONDS = 0.04;
const FINALE_START_SECONDS = 30 + 20;
const SHOW_INTERVAL_SECONDS = 300;

// To measure what is displayed, each machine's position is read from a value that a tween increases by 1 each second.
const TWEEN_SCENE_SOURCE = `Schema.OnRun = function()
	local lamp = Sequencer.getCurrentSceneEnvironment().Lamp
	Schema:tween({ StartTimes = { 0 }, Tween = { Object = lamp.NumberValue, Info = TweenInfo.new(10, Enum.EasingStyle.Linear), Properties = { Value = 10 } } })
	_G.tweenedValue = lamp.NumberValue
end`;
const lamp = createPart("Lamp", { className: "NumberValue" });

const random = createSeededRandom(1);
const place = openShow(
	`Show.schedule({ scenes = { "Opening", "Finale" }, startsAt = START, every = ${SHOW_INTERVAL_SECONDS}, between = "Lobby" }) ${DIRECTORS_WITHOUT_CONSOLE}`,
	{},
	{
		Finale: {
			length: 10,
			client: TWEEN_SCENE_SOURCE,
			server: TWEEN_SCENE_SOURCE,
			environment: [createFolder("Client", lamp), createFolder("Server", lamp)],
		},
	},
);
place.server.machine.crash();

const machines: Array<{ probe: Probe; clockError: number }> = [];
for (const startsAt of table
	.create(SERVER_COUNT, 0)
	.map(() => random.NextNumber(0, HOUR_SECONDS))
	.sort()) {
	advanceTo(place, startsAt);
	const [serverError, clientError] = [1, 2].map(() =>
		random.NextNumber(-MAX_CLOCK_ERROR_SECONDS, MAX_CLOCK_ERROR_SECONDS),
	);
	const server = place.startServer(serverError);
	const player = server.machine.join(1000 + machines.size(), {
		latency: random.NextNumber(0.03, 0.3),
		clockError: clientError,
	});
	machines.push(
		{ probe: server, clockError: serverError },
		{ probe: new Probe(player), clockError: serverError + clientError },
	);
}
advanceTo(place, HOUR_SECONDS + FINALE_START_SECONDS + 5);
place.expectNoErrorsOrWarnings();

const getSpreadMilliseconds = (times: number[]): number => (math.max(...times) - math.min(...times)) * 1000;
const playbackPositions = machines.map(({ probe }) => probe.get<number>("return _G.tweenedValue.Value"));
const report = new BenchmarkReport(
	`${SERVER_COUNT} servers and ${SERVER_COUNT} clients after an hour of shows (simulated)`,
);
report.printMetric(
	"spread of playback positions, including the injected clock errors, in ms",
	getSpreadMilliseconds(playbackPositions),
);
report.checkAtMost(
	"spread excluding the injected clock errors, in ms",
	getSpreadMilliseconds(playbackPositions.map((time, index) => time - machines[index].clockError)),
	16.7,
);
report.finish();
