// A second Show.schedule call leaves the playing scene alone, unless it changes that scene or the start.
import { expectDeepEqual, expectNear } from "../../support/assertions";
import { createScheduleSource, getSceneState, getSceneTime, ShowServers } from "../../support/show-servers";

const NOW = "startsAt = EPOCH";

export = () => {
	it("continues the playing scene through changes to other scenes, and then follows the new running order", () => {
		const servers = new ShowServers(createScheduleSource("Short A B", NOW));
		const RUNNING_ORDERS = ["Short A B", "Short A C", "Short A", "A B", "Short Short A B"];
		const probes = RUNNING_ORDERS.map(() => servers.startServer());
		// The next scene has been staged by then.
		servers.advance(100);
		probes.forEach((probe, index) => {
			probe.takeLog();
			for (const _ of $range(1, 2)) probe.get(createScheduleSource(RUNNING_ORDERS[index], NOW));
		});
		servers.advance(5);
		for (const probe of probes) expectDeepEqual([math.round(getSceneTime(probe)), probe.log], [95, []]);
		servers.advance(20);
		expectDeepEqual(
			probes.map((probe) => `${getSceneState(probe)} ${math.round(getSceneTime(probe))}`),
			["B Playing 15", "C Playing 15", "A Finished 100", "B Playing 25", "B Playing 5"],
		);
		for (const probe of probes) expect(probe.log.includes("run A")).to.equal(false);
		servers.place.expectNoErrorsOrWarnings();
	});

	it("keeps a director's start and hold, a local seek, and the scene between shows", () => {
		const servers = new ShowServers();
		const directed = servers.startServer(createScheduleSource("Short A B"));
		const seeked = servers.startServer(
			`Show.schedule({ scenes = { "A", "B" }, ${NOW} }) task.wait(1) Sequencer.seek(50)`,
		);
		const waiting = servers.startServer(
			`Show.schedule({ scenes = { "B" }, startsAt = EPOCH + 500, between = "A" })`,
		);
		servers.direct(directed, `"start"`);
		servers.advance(10);
		servers.direct(directed, `"hold"`);
		const probes = [directed, seeked, waiting];
		const timesBefore = probes.map(getSceneTime);
		for (const probe of probes) probe.takeLog();
		directed.get(createScheduleSource("C Short A C"));
		seeked.get(`Show.schedule({ scenes = { "A", "C" }, ${NOW} })`);
		waiting.get(`Show.schedule({ scenes = { "C" }, startsAt = EPOCH + 530, between = "A" })`);
		servers.advance(4);
		probes.forEach((probe, index) => {
			expectNear(getSceneTime(probe), timesBefore[index] + (probe === directed ? 0 : 4), 0.01);
			expectDeepEqual(probe.log, []);
		});
		servers.direct(directed, `"resume"`);
		expectDeepEqual([getSceneState(directed), directed.log], ["A Playing", []]);
	});

	it("applies a new length of the playing scene, and replaces a scene that the new schedule does not play", () => {
		const servers = new ShowServers(createScheduleSource("Short A", NOW));
		const [lengthened, replaced] = [servers.startServer(), servers.startServer()];
		servers.advance(5);
		lengthened.takeLog();
		lengthened.get(
			`game.ReplicatedStorage.SequencerScenes.Short:SetAttribute("TimeLength", 20) ${servers.startupSource}`,
		);
		replaced.get(createScheduleSource("B A", NOW));
		servers.advance(10);
		expectDeepEqual(
			[getSceneState(lengthened), lengthened.log, getSceneState(replaced)],
			["Short Playing", [], "B Playing"],
		);
	});
};
