import { createSeededRandom } from "../../../rehearsal/simulator/datatypes/random";
import { expectDeepEqual } from "../../support/assertions";
import { Probe } from "../../support/probe";
import { advanceTo, DIRECTORS_WITHOUT_CONSOLE, getPlaybackText, openShow } from "../../support/shows";

const createShowSource = (extraOptions = "") =>
	`Show.schedule({ scenes = { "Opening", "Finale" }, startsAt = START, ${extraOptions} }) ${DIRECTORS_WITHOUT_CONSOLE}`;
const createCommandSource = (action: string) => `Showrunner.Show.direct({ action = "${action}" })`;

export = () => {
	it("holds a first show in the last seconds of its countdown, before any scene is loaded", () => {
		const place = openShow(createShowSource());
		const client = place.join();
		advanceTo(place, 22);
		place.server.start(createCommandSource("hold"));
		advanceTo(place, 40);
		expectDeepEqual([getPlaybackText(place.server), getPlaybackText(client)], ["nothing", "nothing"]);
		place.server.start(createCommandSource("resume"));
		advanceTo(place, 50);
		expect(getPlaybackText(client)).to.equal("Opening 2.00 Playing");
		place.expectNoErrorsOrWarnings();
	});

	it("applies a pending direction after one server seeks locally", () => {
		const place = openShow(createShowSource());
		const other = place.startServer();
		advanceTo(place, 32);
		place.server.start(createCommandSource("hold"));
		advanceTo(place, 33);
		place.server.get("Sequencer.seek(10)");
		advanceTo(place, 40);
		expectDeepEqual(
			[getPlaybackText(place.server), getPlaybackText(other).sub(-6)],
			[getPlaybackText(other), "Paused"],
		);
	});

	it("applies a scene change that is due in the frame after a local pause", () => {
		const place = openShow(createShowSource());
		advanceTo(place, 50 - 1 / 60);
		place.server.get("Sequencer.pause()");
		advanceTo(place, 53);
		expect(getPlaybackText(place.server)).to.equal("Finale 3.00 Playing");
	});

	it("accepts a loadScene from the OnEndScene of a scene that the schedule is replacing", () => {
		const server = `Schema.OnEndScene = function() Sequencer.loadScene("Notice", 0) end`;
		const place = openShow(createShowSource(), {}, { Opening: { length: 20, server } });
		const client = place.join();
		advanceTo(place, 52);
		expect(getPlaybackText(client)).to.equal("Notice 2.00 Playing");
		place.expectNoErrorsOrWarnings();
	});

	for (const seed of $range(1, 6)) {
		it(`keeps running servers and clients in the same state as a new server, after commands near scene boundaries (seed ${seed})`, () => {
			const random = createSeededRandom(seed);
			const shortScenes = {
				Opening: { length: 4 },
				Finale: { length: 3 },
				Lobby: { length: 2 },
				Notice: { length: 2 },
			};
			const options = `every = 12, preloadTime = ${[0, 2, 15][seed % 3]}, between = ${seed % 2 === 0 ? '"Lobby"' : "nil"}`;
			const place = openShow(createShowSource(options), { seed }, shortScenes);
			place.universe.setFaults({ messaging: 0.5 });
			const other = place.startServer();
			const existingMachines = [place.server, other, place.join(0.3, other)];
			const ACTIONS = ["start", "hold", "hold", "resume", "resume", "release", "stop"].map(
				(action) => `"${action}"`,
			);
			ACTIONS.push('"seek", time = 4', '"switch", scene = "Finale"', '"switch", scene = "Notice", time = 1');
			// A finished scene stays loaded on a running server, whereas a new server loads none.
			const getActivePlaybackText = (probe: Probe) =>
				getPlaybackText(probe).sub(-8) === "Finished" ? "nothing" : getPlaybackText(probe);
			advanceTo(place, 22);
			for (const _ of $range(1, 6)) {
				for (const _ of $range(1, 3)) {
					place.server.start(`Showrunner.Show.direct({ action = ${ACTIONS[random.NextInteger(0, 9)]} })`);
					place.advance(random.NextInteger(0, 3));
				}
				place.advance(6);
				const newServer = place.startServer();
				// Sampled twice, because rounding can move a change that falls exactly on a frame into the next frame.
				const distinctStates = [1.4, 0.4].map((seconds) => {
					place.advance(seconds);
					return [...new Set([newServer, ...existingMachines].map(getActivePlaybackText))];
				});
				if (distinctStates[0].size() > 1)
					expectDeepEqual(distinctStates[1], [getActivePlaybackText(newServer)]);
				newServer.machine.crash();
				place.advance(0.2);
			}
			expectDeepEqual(place.universe.errors, []);
		});
	}

	it("returns a yielding module's own environment, not the current scene's, also after a long hold", () => {
		const yieldingModuleSource = `task.wait() local environment = Sequencer.getCurrentSceneEnvironment() Schema.OnRun = function() log(environment.Name) end`;
		const place = openShow(createShowSource(), {}, { Finale: { length: 10, server: yieldingModuleSource } });
		advanceTo(place, 40);
		place.server.start(createCommandSource("hold"));
		advanceTo(place, 170);
		place.server.start(createCommandSource("resume"));
		advanceTo(place, 182);
		expect(place.server.log.pop()).to.equal("Finale");
		place.expectNoErrorsOrWarnings();
	});
};
