import { START_TIMESTAMP } from "../../../rehearsal/simulator/runtime/settings";
import { expectError, expectDeepEqual } from "../../support/assertions";
import { ServerFleet } from "../../support/server-fleet";
import type { Probe, TestPlace } from "../../support/probe";
import { DIRECTORS_WITHOUT_CONSOLE, openShow } from "../../support/shows";

const LOG_CUES_SOURCE = `Showrunner.Show.onCue:Connect(function(name, data)
	log(name, game:GetService("HttpService"):JSONEncode({ data }))
	_G.firedAt = workspace:GetServerTimeNow()
	if type(data) == "table" then data.isMutated = true end
end)`;

export = () => {
	function startLoggingCues<P extends Probe>(probe: P) {
		probe.start(LOG_CUES_SOURCE);
		return probe;
	}

	function sendCommand(place: TestPlace, probe: Probe, command: string) {
		const result = probe.start(
			`local outcome = Showrunner.Show.direct(${command}) return outcome.at or outcome.reason`,
		);
		place.advance(0.5);
		return result.value;
	}

	function openPlaceWithDirector() {
		const place = openShow(DIRECTORS_WITHOUT_CONSOLE);
		startLoggingCues(place.server);
		const director = startLoggingCues(place.join());
		place.advance(0.5);
		return [place, director] as const;
	}

	it("fires cues in order at the same time on every server and client, and not for late joiners", () => {
		const [place, director] = openPlaceWithDirector();
		const other = startLoggingCues(place.startServer());
		const machines = [place.server, director, other, startLoggingCues(place.join(0.3, other))];
		place.advance(1.5);
		place.server.start(
			`for n = 1, 3 do task.spawn(Showrunner.Show.direct, { action = "cue", name = "Beat", data = n }) end`,
		);
		const at = sendCommand(
			place,
			director,
			`{ action = "cue", name = "Confetti", data = { colour = "gold" } }`,
		) as number;
		machines.push(startLoggingCues(place.join()));
		place.advance(at - place.universe.now() + 0.1);
		const lateJoiners = [startLoggingCues(place.startServer()), startLoggingCues(place.join())];
		place.advance(7);
		for (const machine of machines) {
			expectDeepEqual(machine.log, ["Beat [1]", "Beat [2]", "Beat [3]", 'Confetti [{"colour":"gold"}]']);
			expect(machine.get<number>("return _G.firedAt") - at).to.be.near(0.01, 0.011);
		}
		expectDeepEqual([lateJoiners[0].log, lateJoiners[1].log], [[], []]);
		place.expectNoErrorsOrWarnings();
	});

	it("fires a cue from the store after its origin crashes, up to 60 s late", () => {
		const place = openShow(DIRECTORS_WITHOUT_CONSOLE, { frameRate: 5 });
		const [shortStallServer, longStallServer, pollingServer] = [1, 2, 3].map(() =>
			startLoggingCues(place.startServer()),
		);
		place.advance(1);
		place.universe.setFaults({ messaging: 1 });
		sendCommand(place, place.server, `{ action = "cue", name = "Flare" }`);
		place.server.machine.crash();
		shortStallServer.machine.stall(60);
		longStallServer.machine.stall(64);
		place.advance(66);
		expectDeepEqual(
			[shortStallServer.log, longStallServer.log, pollingServer.log],
			[["Flare []"], [], ["Flare []"]],
		);
	});

	it("keeps a cue in the store when another server stores a command", () => {
		const fleet = new ServerFleet();
		const [cueOrigin, listener, holdOrigin] = [fleet.startServer(), fleet.startServer(), fleet.startServer()];
		fleet.universe.setFaults({ messaging: 1 });
		fleet.universe.advance(1);
		fleet.callShow(cueOrigin, "direct", { action: "cue", name: "Confetti" });
		fleet.universe.advance(0.5);
		const hold = fleet.callShow(holdOrigin, "direct", { action: "hold" });
		fleet.universe.advance(8);
		expectDeepEqual([hold.ok, listener.hooks.getStatus!().isHeld], [true, true]);
		expectDeepEqual(
			listener.firedCues.map(({ name }) => name),
			["Confetti"],
		);
	});

	it("returns FilterFailed if the text filter does not respond within 10 s", () => {
		const [place, director] = openPlaceWithDirector();
		place.universe.setCloudLatency(12, 12);
		const outcome = director.start(`return Showrunner.Show.direct({ action = "announce", text = "Hello" }).reason`);
		place.advance(10.5);
		expect(outcome.value).to.equal("FilterFailed");
		place.universe.setCloudLatency(0.05, 0.05);
		place.advance(10);
		expectDeepEqual([director.log, place.universe.errors], [[], []]);
	});

	it("returns StoreUnavailable for queued cues if the store does not respond, and accepts later cues", () => {
		const place = openShow(DIRECTORS_WITHOUT_CONSOLE, { frameRate: 5 });
		const CUE_SOURCE = `return Showrunner.Show.direct({ action = "cue", name = "Flare" }).reason or "ok"`;
		place.advance(1);
		place.universe.setCloudLatency(1000, 1000);
		const outcomes = [place.server.start(CUE_SOURCE), place.server.start(CUE_SOURCE)];
		place.advance(241);
		place.universe.setCloudLatency(0.05, 0.05);
		outcomes.push(place.server.start(CUE_SOURCE));
		place.advance(2);
		expectDeepEqual(
			outcomes.map(({ value }) => value as string),
			["StoreUnavailable", "StoreUnavailable", "ok"],
		);
	});

	it("warns a server that connects to onCue without enableDirection", () => {
		const fleet = new ServerFleet();
		fleet.startServer();
		fleet.universe
			.startServer(1)
			.run(`require(game.ReplicatedStorage:WaitForChild("Showrunner")).Show.onCue:Connect(print)`);
		fleet.universe.advance(31);
		expectDeepEqual(
			fleet.universe.warnings.map((text) => text.find("Call Show.enableDirection")[0] !== undefined),
			[true],
		);
	});

	it("filters only a player's strings, and rejects them if the filter fails", () => {
		const [place, director] = openPlaceWithDirector();
		place.universe.setFilteredWords(["rude"]);
		sendCommand(place, director, `{ action = "announce", text = "<b>rude</b> & co" }`);
		sendCommand(place, director, `{ action = "cue", name = "Sign", data = { lines = { "so rude" } } }`);
		sendCommand(
			place,
			place.server,
			`{ action = "announce", text = "rude", author = game.Players:GetPlayers()[1] }`,
		);
		place.universe.setFaults({ web: 1 });
		expect(sendCommand(place, director, `{ action = "announce", text = "rude" }`)).to.equal("FilterFailed");
		sendCommand(place, place.server, `{ action = "cue", name = "Own", data = "rude" }`);
		place.advance(3);
		expectDeepEqual(director.log, [
			'Announcement [{"text":"<b>####</b> & co"}]',
			'Sign [{"lines":["so ####"]}]',
			'Announcement [{"text":"####"}]',
			'Own ["rude"]',
		]);
	});

	it("rejects oversized, too frequent and non-plain cues without a store call", () => {
		const [place, director] = openPlaceWithDirector();
		const getRejectionReason = (command: string) =>
			place.server.get(`return Showrunner.Show.direct(${command}).reason`);
		expect(getRejectionReason(`{ action = "cue", name = "A", data = string.rep("x", 400) }`)).to.equal("TooLarge");
		expect(getRejectionReason(`{ action = "cue", name = "A", data = table.create(1e4, 1) }`)).to.equal("TooLarge");
		expect(getRejectionReason(`{ action = "announce", text = string.rep("x", 201) }`)).to.equal("TooLarge");
		expect(getRejectionReason(`{ action = "announce", text = " " }`)).to.equal("Malformed");
		expectError(
			() => getRejectionReason(`{ action = "cue", name = "A", data = { tint = Color3.new() } }`),
			"data.tint is a Color3",
		);
		expectError(() => getRejectionReason(`{ action = "cue", data = 1 }`), "A cue's name");
		const rawRemoteCalls = director.start(`local remote = game.ReplicatedStorage.ShowrunnerRemotes.ShowDirection
			return { remote:InvokeServer({ action = "cue", name = "A", data = { 0 / 0 } }).reason,
				remote:InvokeServer({ action = "cue", name = "A", data = { ["a whole sentence"] = true } }).reason }`);
		expect(sendCommand(place, startLoggingCues(place.join()), `{ action = "cue", name = "A" }`)).to.equal(
			"NotPermitted",
		);
		place.server.start(`for n = 1, 15 do task.spawn(Showrunner.Show.direct, { action = "cue", name = "N" }) end`);
		expectDeepEqual(
			[rawRemoteCalls.value, getRejectionReason(`{ action = "cue", name = "N" }`)],
			[["Malformed", "Malformed"], "TooFast"],
		);
		place.advance(4);
		expectDeepEqual([director.log.size(), place.server.get("return Showrunner.Show.getStatus()")], [15, undefined]);
	});

	it("fits the largest cues and a full command log into messages within Roblox's size limit", () => {
		const place = openShow(DIRECTORS_WITHOUT_CONSOLE, {}, { ["S".rep(100)]: { length: 30 } });
		const other = startLoggingCues(place.startServer());
		place.advance(1);
		place.server.start(`local Show = Showrunner.Show
			for n = 1, 10 do Show.direct({ action = "switch", scene = string.rep("S", 100), time = n / 7 }) end
			for n = 1, 2 do Show.direct({ action = "cue", name = string.rep('"', 50), data = string.rep("x", 398) }) end`);
		place.advance(1);
		place.universe.setFaults({ memoryStore: 1 });
		place.advance(START_TIMESTAMP + 6 - place.universe.now());
		const playbackPositions = [place.server, other].map((server) =>
			server.get("return Sequencer.getStatus().time"),
		);
		expectDeepEqual([other.log.size(), playbackPositions[1]], [2, playbackPositions[0]]);
	});
};
