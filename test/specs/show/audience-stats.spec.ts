import type { House } from "../../../framework/src/features/show/audience-stats/types";
import { expectError, expectDeepEqual } from "../../support/assertions";
import { Probe, TestPlace } from "../../support/probe";
import { DIRECTORS_WITHOUT_CONSOLE, openShow } from "../../support/shows";

const SHOW_SOURCE = `Show.schedule({ scenes = { "Opening" }, startsAt = START - 29 }) ${DIRECTORS_WITHOUT_CONSOLE}`;
const FAULTY_SCENES = {
	Opening: {
		length: 200,
		client: `Schema.Preload = { Sounds = { 404 } }
			Schema.OnRun = function()
				Schema:audio({ StartTime = 0, SoundId = if game.Players.LocalPlayer.UserId == 104 then 405 else 1 })
				Schema:schedule({ StartTimes = { 1 }, OnStart = function() assert(game.Players.LocalPlayer.UserId == 101, "No confetti") end })
			end`,
	},
};

export = () => {
	function requestStats(place: TestPlace, server: Probe = place.server, waitSeconds = 10) {
		const result = server.start("return Showrunner.Show.getHouse()");
		place.advance(waitSeconds);
		return result.value as House & { ok: boolean; reason?: string };
	}

	it("aggregates servers, players, scenes, audio status and faults, with no client cost outside a collection", () => {
		const place = openShow(SHOW_SOURCE, {}, FAULTY_SCENES);
		for (const id of [404, 405]) place.universe.setAsset(id, { fails: true });
		const [second, third] = [place.startServer(), place.startServer()];
		const clients = [place.join(), place.join(), place.join(0.3, second), place.join(0.1, second)];
		third.machine.join(900, { client: false });
		place.advance(4);
		third.get(`Sequencer.loadScene("Lobby", 0)`);
		const hasLoadedReporter = (client: Probe) =>
			client.get(
				`for module in _G do if typeof(module) == "Instance" and module:GetFullName():find("show%.audience%-stats%.") then return true end end return false`,
			);
		expectDeepEqual([hasLoadedReporter(clients[0]), place.universe.usage().messagesSent], [false, 0]);

		clients[1].machine.stallSounds(5);
		place.advance(1);
		const otherServerResult = second.start("task.wait(1) return Showrunner.Show.getHouse()");
		const stats = requestStats(place);
		expectDeepEqual(
			{ ...stats, takenAt: 0, cueErrors: stats.cueErrors.map(({ count }) => count) },
			{
				ok: true,
				takenAt: 0,
				servers: 3,
				players: 5,
				isSampled: false,
				answers: 3,
				silentServers: 0,
				scenes: [
					{ name: "Opening", servers: 2, players: 4 },
					{ name: "Lobby", servers: 1, players: 1 },
				],
				clients: 4,
				soundLoaded: 0.75,
				soundInStep: 0.5,
				failingAssets: [
					{ text: "rbxassetid://404", count: 4 },
					{ text: "rbxassetid://405", count: 1 },
				],
				cueErrors: [3],
			},
		);
		expect(
			stats.cueErrors[0].text.match('^Scene "Opening".* at 1 s, OnStart: line %d+: No confetti$')[0],
		).to.be.ok();
		expectDeepEqual(otherServerResult.value, stats);
		expect(hasLoadedReporter(clients[0])).to.equal(true);

		const [lateJoiner, messagesSentBefore] = [place.join(), place.universe.usage().messagesSent];
		const traffic = clients[0].machine.traffic();
		place.advance(3);
		expectDeepEqual(
			[hasLoadedReporter(lateJoiner), place.universe.usage().messagesSent],
			[false, messagesSentBefore],
		);
		expect(clients[0].machine.traffic().sent).to.equal(traffic.sent);
	});

	it("accepts one bounded report from each client, and only during a collection", () => {
		const place = openShow(DIRECTORS_WITHOUT_CONSOLE);
		const clients = [place.join(), place.join(), place.join()];
		place.server.machine.join(900, { client: false });
		place.advance(1);
		const reports = [
			`{ round = 1, assets = table.create(6, "rbxassetid://1"), errors = {} }`,
			`{ round = 1, assets = { "<b>buy gems</b>" }, errors = { string.rep("x", 181) } }`,
			`{ round = 1, assets = table.create(5, "rbxassetid://1"), errors = {} }`,
		];
		const sendReport = (client: Probe, report: string) =>
			client.start(
				`task.wait(0.5) return game.ReplicatedStorage.ShowrunnerRemotes.ShowHouse:InvokeServer(${report}).reason or "ok"`,
			);
		const results = clients.map((client, index) => sendReport(client, reports[index]));
		const stats = requestStats(place);
		results.push(sendReport(clients[0], reports[2]));
		place.advance(1);
		expectDeepEqual(
			results.map(({ value }) => value as string),
			["Malformed", "Malformed", "ok", "NotAsked"],
		);
		expectDeepEqual(
			[stats.clients, stats.failingAssets, stats.cueErrors],
			[3, [{ text: "rbxassetid://1", count: 1 }], []],
		);
	});

	it("filters a client's strings, and replaces them with a placeholder while the filter fails", () => {
		const place = openShow(DIRECTORS_WITHOUT_CONSOLE);
		place.universe.setFilteredWords(["gems"]);
		const reportingClient = place.join();
		place.server.machine.join(900, { client: false });
		place.advance(1);
		const getFaultTexts = (round: number) => {
			reportingClient.start(`task.wait(0.5) game.ReplicatedStorage.ShowrunnerRemotes.ShowHouse:InvokeServer({
				round = ${round}, assets = { "buy://gems", "rbxassetid://1843404009" }, errors = { "free gems" } })`);
			const { failingAssets, cueErrors } = requestStats(place, place.server, 19);
			return [...failingAssets, ...cueErrors].map(({ text, count }) => `${count} ${text}`);
		};
		place.universe.setFaults({ web: 1 });
		const placeholder = "1 (A client's text that Roblox has not filtered)";
		expectDeepEqual(getFaultTexts(1), [placeholder, "1 rbxassetid://1843404009", placeholder]);
		place.universe.setFaults({});
		expectDeepEqual(getFaultTexts(2), ["1 buy://####", "1 rbxassetid://1843404009", "1 free ####"]);
	});

	it("returns MessagingUnavailable, not a count of one server, if new servers cannot be queried", () => {
		const place = openShow(DIRECTORS_WITHOUT_CONSOLE);
		place.startServer();
		place.universe.setFaults({ messaging: 1 });
		expect(requestStats(place).reason).to.equal("MessagingUnavailable");
	});

	it("returns TimedOut if the collecting server crashes, and collects again after its lease has expired", () => {
		const place = openShow(DIRECTORS_WITHOUT_CONSOLE);
		const collector = place.startServer();
		place.advance(1);
		collector.start("Showrunner.Show.getHouse()");
		place.advance(1);
		collector.machine.crash();
		expect(requestStats(place, place.server, 15).reason).to.equal("TimedOut");
		expect(requestStats(place).servers).to.equal(1);
	});

	it("returns the reason for each outage, and counts unresponsive servers", () => {
		const place = openShow(DIRECTORS_WITHOUT_CONSOLE);
		const other = place.startServer();
		place.advance(46);
		place.universe.setFaults({ memoryStore: 1 });
		expect(requestStats(place, place.server, 5).reason).to.equal("StoreUnavailable");
		place.universe.setFaults({ messaging: 1 });
		expect(requestStats(place, place.server, 12).reason).to.equal("MessagingUnavailable");
		place.universe.setFaults({});
		other.machine.crash();
		const { servers, silentServers } = requestStats(place);
		expectDeepEqual([servers, silentServers], [1, 1]);
	});

	it("counts the one server in Studio", () => {
		const studio = openShow(DIRECTORS_WITHOUT_CONSOLE, { studio: true });
		studio.join();
		studio.advance(1);
		const { players, clients } = requestStats(studio, studio.server, 2);
		expectDeepEqual([players, clients], [1, 1]);
	});

	it("throws without enableDirection", () => {
		expectError(() => openShow("").server.get("Showrunner.Show.getHouse()"), "enableDirection");
	});
};
