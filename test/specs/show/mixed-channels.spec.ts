// Hubs, servers without a schedule and new servers on one channel with show servers.
import { expectDeepEqual } from "../../support/assertions";
import { createScheduleSource, getSceneState, ShowServers } from "../../support/show-servers";

const TOMORROW = "startsAt = EPOCH + 86400";

export = () => {
	it("does not keep a sound check's hold alive on a hub", () => {
		const servers = new ShowServers();
		servers.startServer(createScheduleSource("A B", `${TOMORROW}, countdownOnly = true`));
		const soundCheck = servers.startServer(createScheduleSource("A B", TOMORROW));
		servers.direct(soundCheck, `"switch", scene = "B"`);
		servers.direct(soundCheck, `"hold"`);
		soundCheck.machine.crash();
		servers.advance(130);
		const laterServer = servers.startServer(createScheduleSource("A B", TOMORROW));
		servers.advance(3);
		expect(getSceneState(laterServer)).to.equal("nothing");
	});

	it("holds the countdown of a hub that schedules a placeholder scene", () => {
		const servers = new ShowServers();
		const hub = servers.startServer(createScheduleSource("Short", `${TOMORROW}, countdownOnly = true`));
		servers.direct(servers.startServer(createScheduleSource("A B", TOMORROW)), `"hold"`);
		expect(hub.get("return Show.getStatus().isHeld")).to.equal(true);
	});

	it("applies a switch from a server without a schedule to later servers only if it interrupted their performance", () => {
		const servers = new ShowServers();
		servers.direct(servers.startServer("Show.enableDirection()"), `"switch", scene = "C"`);
		const laterServers = ["startsAt = EPOCH", TOMORROW, "startsAt = os.time()"].map((options) =>
			servers.startServer(createScheduleSource("A B", options)),
		);
		servers.advance(3);
		expectDeepEqual(laterServers.map(getSceneState), ["C Playing", "nothing", "A Playing"]);
	});

	for (const action of ["stop", "resume"]) {
		it(`ignores a new server's startup ${action} that found no show on the first server`, () => {
			const servers = new ShowServers(`${createScheduleSource("A")} Show.direct({ action = "${action}" })`);
			const first = servers.startServer();
			servers.advance(1);
			servers.direct(first, `"start"`);
			servers.direct(first, `"hold"`);
			const second = servers.startServer();
			servers.advance(5);
			expectDeepEqual([first, second].map(getSceneState), ["A Paused", "A Paused"]);
			servers.direct(first, `"${action}"`);
			expect(getSceneState(second)).to.equal(action === "stop" ? "A Finished" : "A Playing");
		});
	}
};
