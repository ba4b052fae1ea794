// No start or restart of a public server moves a running show.
import { expectDeepEqual, expectNear } from "../../support/assertions";
import { createScheduleSource, getSceneState, getSceneTime, ShowServers } from "../../support/show-servers";

const RELATIVE_SCHEDULE = `Show.schedule({ scenes = { "A", "B" }, startsAt = os.time() })`;
const MANUAL_SCHEDULE = createScheduleSource("A B");
const START = `assert(Show.direct({ action = "start" }).ok)`;

export = () => {
	for (const playersLeave of ["after", "before"] as const) {
		it(`resumes each of several servers at its own position, twice (players leave ${playersLeave})`, () => {
			const servers = new ShowServers(RELATIVE_SCHEDULE, { switches: { playersLeave } });
			const first = servers.startServer();
			servers.advance(20);
			const second = servers.startServer();
			const [secondPlayer] = second.machine.players;
			servers.advance(20);
			second.machine.restart(3);
			const replacement = servers.restartServer(servers.restartServer(first));
			expectNear(getSceneTime(replacement), 60, 0.1);
			expectNear(getSceneTime(servers.getProbe(secondPlayer.server!)), 40, 0.1);
			servers.place.expectNoErrorsOrWarnings();
		});
	}

	it("resumes after an update that changes other scenes, and keeps that start in a later call", () => {
		const servers = new ShowServers(`Show.schedule({ scenes = { "Short", "A", "B" }, startsAt = os.time() })`);
		const server = servers.startServer();
		servers.advance(30);
		servers.startupSource = `_G.start = os.time() Show.schedule({ scenes = { "C", "A" }, startsAt = _G.start })`;
		const replacement = servers.restartServer(server);
		replacement.get(`Show.schedule({ scenes = { "C", "A", "B" }, startsAt = _G.start })`);
		servers.advance(1);
		expectDeepEqual([getSceneState(replacement), math.round(getSceneTime(replacement))], ["A Playing", 31]);
	});

	it("resumes if other players join the replacement first, or the store fails at first", () => {
		const servers = new ShowServers(RELATIVE_SCHEDULE);
		const server = servers.startServer();
		server.machine.players[0].setTravelTime(15);
		servers.advance(30);
		server.machine.restart();
		const { universe } = servers.place;
		const replacement = servers.getProbe(universe.servers[universe.servers.size() - 1]);
		for (const _ of $range(1, 3)) servers.addPlayer(replacement);
		servers.advance(14);
		universe.setFaults({ memoryStore: 1 });
		servers.advance(8);
		servers.addPlayer(replacement);
		universe.setFaults({});
		servers.advance(13);
		expectNear(getSceneTime(replacement), 65, 0.1);
	});

	it("is not moved by a returning player who joins another server, or by forged teleport data", () => {
		const servers = new ShowServers(RELATIVE_SCHEDULE);
		const server = servers.startServer();
		const quitter = servers.addPlayer(server);
		servers.advance(20);
		const other = servers.startServer();
		servers.advance(10);
		server.machine.restart();
		servers.advance(0.5);
		quitter.leave();
		servers.addPlayer(other, quitter.userId);
		servers.advance(10);
		const { universe } = servers.place;
		const newServer = servers.getProbe(universe.startServer(1));
		const TeleportData = { jobId: server.machine.jobId, __showrunner: { v: 2, providedValues: {} } };
		newServer.machine.join(999, { client: false, joinData: { SourcePlaceId: 1, TeleportData } });
		// This player's handoff was used by the replacement.
		servers.addPlayer(newServer, 101);
		servers.advance(4.5);
		expectNear(getSceneTime(other), 25, 0.1);
		expectNear(getSceneTime(newServer), 5, 0.1);
	});

	for (const [description, source] of [
		["start", START],
		["start after a long wait", `task.wait(if os.time() > EPOCH then 25 else 0) ${START}`],
		["switch", `assert(Show.direct({ action = "switch", scene = "A" }).ok)`],
		["release and start", `assert(Show.direct({ action = "release" }).ok) ${START}`],
	]) {
		it(`joins a running show from a startup script that sends ${description}`, () => {
			const servers = new ShowServers(`${MANUAL_SCHEDULE} ${source}`);
			const first = servers.startServer();
			servers.advance(10);
			const initialTime = getSceneTime(first);
			const second = servers.startServer();
			servers.advance(30);
			const replacement = servers.restartServer(first);
			for (const server of [second, replacement]) expectNear(getSceneTime(server), initialTime + 40, 0.01);
			servers.place.expectNoErrorsOrWarnings();
		});
	}

	it("does not begin a stopped show again from the startup script of a new server", () => {
		const servers = new ShowServers(`${MANUAL_SCHEDULE} ${START}`);
		const first = servers.startServer();
		servers.advance(8);
		servers.direct(first, `"stop"`);
		const second = servers.startServer();
		servers.advance(8);
		expectDeepEqual([first, second].map(getSceneState), ["A Finished", "nothing"]);
	});

	it("restarts a show on a second start, with restart = true, and for a director", () => {
		const servers = new ShowServers(
			`Show.schedule({ scenes = { "A" }, startsAt = EPOCH - 20 }) Show.enableDirection({ placeIDs = { 1 }, userIDs = { 7 } }) Show.disableConsole()`,
		);
		const [first, second] = [servers.startServer(), servers.startServer()];
		const director = second.machine.join(7, { frameRate: 2 });
		servers.direct(first, `"start"`);
		expectNear(getSceneTime(second), 25, 0.1);
		for (const restartShow of [
			() => first.start(START),
			() => second.start(`Show.direct({ action = "start", restart = true })`),
			() => director.run(`require(game.ReplicatedStorage.Showrunner).Show.direct({ action = "start" })`),
		]) {
			restartShow();
			servers.advance(8);
			expectNear(getSceneTime(first), 4, 1);
		}
	});

	it("keeps a hold on the server's own channel, although the replacement sends start before its players arrive", () => {
		const servers = new ShowServers(`Show.enableDirection({}, game.JobId) ${MANUAL_SCHEDULE} ${START}`);
		const server = servers.startServer();
		server.machine.players[0].setTravelTime(6);
		servers.advance(20);
		servers.direct(server, `"hold"`);
		const heldTime = getSceneTime(server);
		const replacement = servers.restartServer(server, 15);
		expectDeepEqual(
			[getSceneState(replacement), math.round(getSceneTime(replacement) - heldTime)],
			["A Paused", 0],
		);
		servers.direct(replacement, `"resume"`);
		expectNear(getSceneTime(replacement), heldTime + 2, 0.6);
	});

	for (const [description, source, sourceBeforeRestart] of [
		["one loadScene call", `Sequencer.loadScene("A", 0)`, ""],
		[
			"a chain that waits for each scene's end",
			`for _, name in { "Short", "A", "B" } do Sequencer.loadScene(name, 0) Sequencer.onOrchestrationFinished:Wait() end`,
			"",
		],
		["a chain of timers", `Sequencer.loadScene("Short", 0) task.wait(15) Sequencer.loadScene("A", 0)`, ""],
		[
			"a scene that replaced a looping lobby",
			`Sequencer.loadScene("Short", 0) Sequencer.onOrchestrationFinished:Connect(function() Sequencer.loadScene("Short", 0) end)`,
			`Sequencer.loadScene("A", 30)`,
		],
		["a scene that no startup script loads", "Sequencer.setSeekingPermissions({})", `Sequencer.loadScene("A", 30)`],
	]) {
		it(`resumes ${description}`, () => {
			const servers = new ShowServers(source);
			const server = servers.startServer();
			servers.advance(25);
			server.get(sourceBeforeRestart);
			const time = getSceneTime(server);
			const replacement = servers.restartServer(server, 20);
			expect(getSceneState(replacement)).to.equal("A Playing");
			expectNear(getSceneTime(replacement), time + 20, 0.1);
			servers.place.expectNoErrorsOrWarnings();
		});
	}
};
