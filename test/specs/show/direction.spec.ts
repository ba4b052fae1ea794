import { createSeededRandom } from "../../../rehearsal/simulator/datatypes/random";
import { START_TIMESTAMP } from "../../../rehearsal/simulator/runtime/settings";
import { expectError, expectNear, expectDeepEqual } from "../../support/assertions";
import { Probe, TestPlace } from "../../support/probe";
import { SWITCH_SETS } from "../../support/scenes";
import { advanceTo, DIRECTORS_WITHOUT_CONSOLE, getPlaybackText, openShow } from "../../support/shows";

const SHOW_SOURCE = `Show.schedule({ scenes = { "Opening", "Finale" }, startsAt = START, every = 200, between = "Lobby" }) ${DIRECTORS_WITHOUT_CONSOLE}`;

export = () => {
	/** Sends the command, and advances to the time at which it takes effect. Returns that time, or the rejection's reason. */
	function applyCommand(place: TestPlace, director: Probe, command: string) {
		const result = director.start(
			`local outcome = Showrunner.Show.direct(${command}) return outcome.at or outcome.reason`,
		);
		place.advance(1);
		if (typeIs(result.value, "number")) advanceTo(place, result.value - START_TIMESTAMP);
		return result.value;
	}

	for (const switches of SWITCH_SETS) {
		it(`applies start, hold, seek, resume and switch at the same time on every server and client (${switches.signals})`, () => {
			const place = openShow(SHOW_SOURCE, { switches });
			const director = place.join(0.1);
			const other = place.startServer();
			const viewer = place.join(0.3, other);
			place.advance(2);
			for (const [command, expected] of [
				[`{ action = "start" }`, "Opening 1.00 Playing"],
				[`{ action = "hold" }`, "Opening 4.12 Paused"],
				[`{ action = "seek", time = 12 }`, "Opening 12.00 Paused"],
				[`{ action = "resume" }`, "Opening 13.00 Playing"],
				[`{ action = "switch", scene = "Finale", time = 2 }`, "Finale 3.00 Playing"],
				[`{ action = "stop" }`, "Lobby"],
			]) {
				applyCommand(place, director, command);
				place.advance(1);
				const playbackTexts = [place.server, director, other, viewer].map(getPlaybackText);
				expectDeepEqual(
					[playbackTexts[0].sub(1, expected.size()), new Set(playbackTexts).size()],
					[expected, 1],
				);
			}
			const runLogLines = viewer.log.filter(
				(line) => line.sub(1, 3) === "run" && line.find("Lobby")[0] === undefined,
			);
			expectDeepEqual(runLogLines, ["run Opening 0.00", "run Opening 12.00", "run Finale 2.00"]);
			place.expectNoErrorsOrWarnings();
		});
	}

	it("moves a server to another channel and back, and keeps its channel if a later call names none", () => {
		const place = openShow(SHOW_SOURCE);
		const other = place.startServer();
		const getHoldStates = () =>
			[place.server, other].map((server) => server.get("return Showrunner.Show.getStatus().isHeld"));
		applyCommand(place, other, `{ action = "hold" }`);
		place.server.get(`Showrunner.Show.enableDirection({}, "private") Showrunner.Show.enableDirection({})`);
		applyCommand(place, other, `{ action = "hold" }`);
		advanceTo(place, 35);
		expectDeepEqual([getHoldStates(), getPlaybackText(place.server)], [[false, true], "Opening 5.00 Playing"]);
		place.server.get(`Showrunner.Show.enableDirection({}, "1")`);
		place.advance(1);
		expectDeepEqual([getHoldStates(), getPlaybackText(place.server)], [[true, true], getPlaybackText(other)]);
		place.expectNoErrorsOrWarnings();
	});

	it("delays a show by a hold during its countdown, and starts the next show on time", () => {
		const place = openShow(SHOW_SOURCE);
		const client = place.join();
		advanceTo(place, 20);
		const heldAt = applyCommand(place, place.server, `{ action = "hold" }`) as number;
		advanceTo(place, 60);
		expectNear(client.get("return Showrunner.Show.getStatus().countdown"), START_TIMESTAMP + 30 - heldAt);
		applyCommand(place, place.server, `{ action = "resume" }`);
		advanceTo(place, 75);
		expect(getPlaybackText(client)).to.equal("Opening 5.00 Playing");
		advanceTo(place, 235);
		expect(getPlaybackText(client)).to.equal("Opening 5.00 Playing");
	});

	it("does not replicate the name of a scene outside the running order with the schedule", () => {
		const place = openShow(SHOW_SOURCE);
		const client = place.join();
		advanceTo(place, 31);
		applyCommand(place, place.server, `{ action = "switch", scene = "Notice" }`);
		const json = client.get<string>("return game.ReplicatedStorage.ShowrunnerShow.Value");
		expectDeepEqual(
			[json.find("standaloneScene")[0] !== undefined, json.find("Notice")[0] !== undefined],
			[true, false],
		);
	});

	it("returns to the schedule after a scene outside the running order, and on release", () => {
		const place = openShow(SHOW_SOURCE);
		advanceTo(place, 31);
		applyCommand(place, place.server, `{ action = "switch", scene = "Notice" }`);
		place.advance(1);
		expect(getPlaybackText(place.server)).to.equal("Notice 1.00 Playing");
		advanceTo(place, 40);
		expect(getPlaybackText(place.server)).to.equal("Opening 10.00 Playing");
		applyCommand(place, place.server, `{ action = "hold" }`);
		applyCommand(place, place.server, `{ action = "release" }`);
		advanceTo(place, 52);
		expect(getPlaybackText(place.server)).to.equal("Finale 2.00 Playing");
	});

	it("does not play the scheduled scene on a server that starts during a hold", () => {
		const place = openShow(SHOW_SOURCE);
		advanceTo(place, 32);
		applyCommand(place, place.server, `{ action = "hold" }`);
		advanceTo(place, 55);
		const lateServer = place.startServer();
		place.advance(1);
		expectDeepEqual([getPlaybackText(lateServer), lateServer.log.size()], [getPlaybackText(place.server), 1]);
	});

	it("applies a hold within 3 s on a new server whose first read of the store fails", () => {
		const place = openShow(SHOW_SOURCE);
		advanceTo(place, 32);
		applyCommand(place, place.server, `{ action = "hold" }`);
		place.universe.setFaults({ memoryStore: 1 });
		const newServer = place.startServer();
		place.advance(1.3);
		place.universe.setFaults({});
		place.advance(1.7);
		expect(getPlaybackText(newServer)).to.equal(getPlaybackText(place.server));
	});

	it("waits for a director without startsAt, and switches scenes without a schedule", () => {
		const manualStartPlace = openShow(`Show.schedule({ scenes = { "Opening" } }) ${DIRECTORS_WITHOUT_CONSOLE}`);
		advanceTo(manualStartPlace, 100);
		expectDeepEqual(
			[
				getPlaybackText(manualStartPlace.server),
				applyCommand(manualStartPlace, manualStartPlace.server, `{ action = "hold" }`),
			],
			["nothing", "NotPlaying"],
		);
		applyCommand(manualStartPlace, manualStartPlace.server, `{ action = "start" }`);
		manualStartPlace.advance(2);
		applyCommand(manualStartPlace, manualStartPlace.server, `{ action = "stop" }`);
		manualStartPlace.advance(2);
		expect(getPlaybackText(manualStartPlace.server)).to.equal("Opening 5.02 Finished");

		const unscheduledPlace = openShow(DIRECTORS_WITHOUT_CONSOLE);
		expect(applyCommand(unscheduledPlace, unscheduledPlace.server, `{ action = "start" }`)).to.equal("NoSchedule");
		applyCommand(unscheduledPlace, unscheduledPlace.server, `{ action = "switch", scene = "Finale" }`);
		unscheduledPlace.advance(2);
		expect(getPlaybackText(unscheduledPlace.server)).to.equal("Finale 2.00 Playing");
	});

	it("rejects unpermitted players, unknown scenes and malformed commands", () => {
		const place = openShow(SHOW_SOURCE);
		const [director, guest] = [place.join(), place.join()];
		place.advance(1);
		expect(applyCommand(place, guest, `{ action = "start" }`)).to.equal("NotPermitted");
		expect(applyCommand(place, director, `{ action = "switch", scene = "Encore" }`)).to.equal("BadScene");
		const rawRemoteCall = director.start(
			`return game.ReplicatedStorage.ShowrunnerRemotes.ShowDirection:InvokeServer({ action = "seek", time = 0 / 0 }).reason`,
		);
		place.advance(5);
		expectDeepEqual(
			[rawRemoteCall.value, getPlaybackText(place.server).sub(1, 5), place.universe.usage().messagesSent],
			["Malformed", "Lobby", 0],
		);
		expectError(() => place.server.get(`Showrunner.Show.direct({ action = "pause" })`), '{ action = "hold" }');
		expectError(() => openShow("").server.get(`Showrunner.Show.direct({ action = "hold" })`), "enableDirection");
	});

	it("works in Studio, and prints one notice about the stores", () => {
		const lines: string[] = [];
		const place = openShow(SHOW_SOURCE, { studio: true, onPrint: (line) => lines.push(line) });
		const client = place.join();
		place.advance(1);
		applyCommand(place, client, `{ action = "start" }`);
		place.advance(1);
		expectDeepEqual(
			[getPlaybackText(client), lines.filter((line) => line.find("stores")[0] !== undefined).size()],
			["Opening 1.00 Playing", 1],
		);
		place.expectNoErrorsOrWarnings();
	});

	it("keeps playing during an outage, and returns StoreUnavailable for a command", () => {
		const place = openShow(SHOW_SOURCE);
		place.advance(1);
		place.universe.setFaults({ memoryStore: 1, messaging: 1 });
		const result = place.server.start(`return Showrunner.Show.direct({ action = "start" }).reason`);
		advanceTo(place, 35);
		expectDeepEqual(
			[result.value, getPlaybackText(place.server), place.universe.errors],
			["StoreUnavailable", "Opening 5.00 Playing", []],
		);
	});

	it("leaves a command log of a newer format version unchanged", () => {
		const place = openShow(SHOW_SOURCE);
		const LOG_MAP = `game:GetService("MemoryStoreService"):GetHashMap("Showrunner/CommandLogs")`;
		const newerRecord = { v: 1000, d: { revision: 1, futureField: "kept" } };
		place.server.start(`${LOG_MAP}:SetAsync("1", ..., 600)`, newerRecord);
		place.advance(1);
		const reasons = [`{ action = "start" }`, `{ action = "cue", name = "Confetti" }`].map(
			(command) => applyCommand(place, place.server, command) as string,
		);
		place.advance(10);
		const storedRecord = place.server.start(`return ${LOG_MAP}:GetAsync("1")`);
		place.advance(1);
		expectDeepEqual(
			[reasons, storedRecord.value, place.universe.errors],
			[["StoreUnavailable", "StoreUnavailable"], newerRecord, []],
		);
	});

	for (const seed of $range(1, 6)) {
		it(`converges on all servers within 10 s of two concurrent commands, with 30% message loss (seed ${seed})`, () => {
			const random = createSeededRandom(seed);
			const place = openShow(SHOW_SOURCE, { seed });
			place.universe.setFaults({ messaging: 0.3, memoryStore: seed % 2 === 0 ? 0.1 : 0 });
			const servers = [place.server];
			for (const _ of $range(1, 6)) servers.push(place.startServer());
			const COMMANDS = [
				'"start"',
				'"hold"',
				'"resume"',
				'"seek", time = 7',
				'"switch", scene = "Finale"',
				'"switch", scene = "Notice"',
				'"release"',
				'"stop"',
			];
			for (const _ of $range(1, 8)) {
				for (const director of [servers[0], servers[1]])
					director.start(
						`Showrunner.Show.direct({ action = ${COMMANDS[random.NextInteger(0, COMMANDS.size() - 1)]} })`,
					);
				const newServerDelaySeconds = random.NextInteger(1, 8);
				place.advance(newServerDelaySeconds);
				servers.push(place.startServer());
				// Sampled twice, because rounding can move a change that falls exactly on a frame into the next frame.
				const distinctStateCounts = [9.9 - newServerDelaySeconds, 0.1].map((seconds) => {
					place.advance(seconds);
					return new Set(servers.map(getPlaybackText)).size();
				});
				expect(math.min(...distinctStateCounts)).to.equal(1);
			}
			expectDeepEqual(place.universe.errors, []);
		});
	}
};
