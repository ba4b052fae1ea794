// A direction belongs to the schedule and the performance for which it was given.
import { expectContains, expectDeepEqual, expectNear } from "../../support/assertions";
import { createScheduleSource, getSceneState, getSceneTime, ShowServers } from "../../support/show-servers";

const TOMORROW = "startsAt = EPOCH + 86400";
const NOW = "startsAt = EPOCH";
const RELATIVE = "startsAt = os.time() + 2";

export = () => {
	it("applies a sound check's hold to no schedule with other scenes or another start", () => {
		const servers = new ShowServers();
		const soundCheck = servers.startServer(createScheduleSource("A B", TOMORROW));
		servers.direct(soundCheck, `"switch", scene = "B"`);
		servers.direct(soundCheck, `"hold"`);
		const others = [
			createScheduleSource("A B", "startsAt = EPOCH + 90000"),
			createScheduleSource("A B"),
			createScheduleSource("A C", TOMORROW),
			createScheduleSource("B", TOMORROW),
			"Show.enableDirection()",
		].map((source) => servers.startServer(source));
		const sameSchedule = servers.startServer(createScheduleSource("A B", TOMORROW));
		servers.advance(3);
		expectDeepEqual([...new Set(others.map(getSceneState)), getSceneState(sameSchedule)], ["nothing", "B Paused"]);
	});

	it("ends a hold that no server has followed for two minutes, unless it holds the scheduled performance", () => {
		const servers = new ShowServers();
		const sources = [
			createScheduleSource("A", TOMORROW),
			createScheduleSource("B"),
			createScheduleSource("C", `${NOW}, every = 86400`),
			createScheduleSource("Short A", "startsAt = EPOCH + 1"),
			createScheduleSource("B C", "startsAt = EPOCH + 200"),
			createScheduleSource("Long", "startsAt = EPOCH + 300"),
		];
		const firstServers = sources.map((source) => servers.startServer(source));
		for (const index of [0, 1, 5]) servers.direct(firstServers[index], `"start"`);
		for (const server of firstServers) server.start(`assert(Show.direct({ action = "hold" }).ok)`);
		servers.advance(5);
		for (const { machine } of firstServers) machine.crash();
		servers.advance(130);
		const laterServers = sources.map((source) => servers.startServer(source));
		servers.advance(2);
		expectDeepEqual(
			laterServers.map((server) => server.get<boolean>("return Show.getStatus().isHeld")),
			[false, false, false, true, true, false],
		);
		expectDeepEqual(servers.place.universe.errors, []);
	});

	it("keeps a long hold for new servers with their own os.time() start, while a server follows it", () => {
		const servers = new ShowServers(createScheduleSource("A", RELATIVE));
		const first = servers.startServer();
		servers.advance(20);
		const second = servers.startServer();
		servers.advance(20);
		servers.direct(first, `"hold"`);
		const heldTime = getSceneTime(first);
		first.machine.crash();
		servers.advance(200);
		const third = servers.startServer();
		servers.advance(5);
		expectDeepEqual([second, third].map(getSceneState), ["A Paused", "A Paused"]);
		for (const server of [second, third]) expectNear(getSceneTime(server), heldTime, 0.01);

		for (const { machine } of [second, third]) machine.crash();
		servers.advance(130);
		const nextDayServer = servers.startServer();
		servers.advance(5);
		expectNear(getSceneTime(nextDayServer), 3, 1);
		servers.place.expectNoErrorsOrWarnings();
	});

	it("starts the next performance on time during a hold, and counts down to it", () => {
		const servers = new ShowServers(createScheduleSource("Short", `${NOW}, every = 40`));
		const server = servers.startServer();
		servers.direct(server, `"hold"`);
		servers.advance(30);
		expectDeepEqual(
			[getSceneState(server), server.get("return math.round(Show.getStatus().countdown)")],
			["Short Paused", 5],
		);
		const newServer = servers.startServer();
		servers.advance(7);
		for (const probe of [server, newServer]) expectNear(getSceneTime(probe), 2, 0.1);
	});

	it("keeps one show's delay while another show on the channel is directed, and warns of the ignored command", () => {
		const servers = new ShowServers();
		const [liveSource, soundCheckSource] = [createScheduleSource("A", NOW), createScheduleSource("B")];
		const [live, soundCheck] = [servers.startServer(liveSource), servers.startServer(soundCheckSource)];
		servers.direct(live, `"hold"`);
		servers.direct(soundCheck, `"start"`);
		servers.direct(soundCheck, `"release"`);
		const newServer = servers.startServer(liveSource);
		servers.advance(3);
		expectDeepEqual([live, newServer].map(getSceneState), ["A Paused", "A Paused"]);
		expectContains(servers.place.universe.warnings[0], "other scenes or another startsAt");
	});

	for (const [description, start] of [
		["a fixed start", NOW],
		["a start from os.time()", RELATIVE],
		["no start time", ""],
	]) {
		it(`directs servers with and without a hotfix together, with ${description}`, () => {
			const servers = new ShowServers();
			const old = servers.startServer(createScheduleSource("A B Short", start));
			servers.direct(old, `"switch", scene = "B", time = 20`);
			servers.direct(old, `"hold"`);
			const hotfixed = ["A B C", "Long B Short"].map((scenes) =>
				servers.startServer(createScheduleSource(scenes, start)),
			);
			servers.advance(2);
			for (const server of hotfixed) expectNear(getSceneTime(server), getSceneTime(old), 0.01);
			servers.direct(hotfixed[1], `"seek", time = 50`);
			for (const server of [old, ...hotfixed])
				expectDeepEqual([getSceneState(server), getSceneTime(server)], ["B Paused", 50]);
			servers.direct(old, `"stop"`);
			for (const server of hotfixed) expect(server.get("return Show.getStatus().phase")).to.equal("Over");
			servers.place.expectNoErrorsOrWarnings();
		});
	}

	it("switches to a later occurrence of a repeated scene", () => {
		const servers = new ShowServers(createScheduleSource("A B A"));
		const server = servers.startServer();
		for (const occurrence of [2, 5]) {
			servers.direct(server, `"switch", scene = "A", occurrence = ${occurrence}`);
			expectNear(server.get("return Show.getStatus().elapsed"), 201, 1);
		}
	});

	it("leaves a hold behind when the same server schedules another show", () => {
		const servers = new ShowServers();
		const server = servers.startServer(createScheduleSource("A", RELATIVE));
		servers.direct(server, `"hold"`);
		server.get(`Show.cancel() ${createScheduleSource("A", RELATIVE)}`);
		servers.advance(5);
		expect(getSceneState(server)).to.equal("A Playing");
		servers.direct(server, `"hold"`);
		server.get(createScheduleSource("B", TOMORROW));
		servers.advance(1);
		expectDeepEqual([getSceneState(server), server.get("return Show.getStatus().phase")], ["A Playing", "Waiting"]);
	});
};
