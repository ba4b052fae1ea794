// Small versions of what test/soak/cue-outages.soak.ts checks with random faults.
import { expectDeepEqual } from "../../support/assertions";
import { openConsolePlace, CONSOLE_SETUP_SOURCE } from "../../support/console";
import { CommandOutcome, FleetMember, ServerFleet } from "../../support/server-fleet";
import { DIRECTORS_WITHOUT_CONSOLE, openShow } from "../../support/shows";

/** More than the 16 of a small fleet, in which every server polls the command log. */
const LARGE_FLEET_SERVER_COUNT = 20;
const EMOJI_TEXT = "😀".rep(200);

export = () => {
	function sendCue(fleet: ServerFleet, sender: FleetMember, name: string): CommandOutcome {
		return fleet.callShow(sender, "direct", { action: "cue", name });
	}

	function advanceUntilAccepted(fleet: ServerFleet, outcome: CommandOutcome): void {
		for (let step = 0; step < 40 && outcome.ok === undefined; step++) fleet.universe.advance(0.05);
		expectDeepEqual([outcome.ok, outcome.delivery], [true, "Guaranteed"]);
	}

	/** Checks and clears the cues that each server has fired. An announcement is identified by its text. */
	function expectFiredEverywhere({ members }: ServerFleet, expectedLabels: string[]): void {
		for (const { firedCues } of members) {
			expectDeepEqual(
				firedCues.map(({ name, data }) => data?.text ?? name),
				expectedLabels,
			);
			firedCues.clear();
		}
	}

	it("fires each accepted cue on every server of a large fleet, in order, while either service works", () => {
		const fleet = new ServerFleet({}, 5);
		const { universe } = fleet;
		fleet.startServers(LARGE_FLEET_SERVER_COUNT + 3, 1);
		universe.advance(46);

		// A messaging outage begins. Two servers send, one of them crashes, and another server starts.
		universe.setFaults({ messaging: 1 });
		for (const name of ["A", "B", "C"])
			advanceUntilAccepted(fleet, sendCue(fleet, fleet.members[name === "B" ? 1 : 0], name));
		fleet.crashServer(fleet.members[0]);
		fleet.startServer();
		universe.advance(11);
		expectFiredEverywhere(fleet, ["A", "B", "C"]);

		// The outage ends, and a later cue's message reaches servers that lack the earlier cue.
		advanceUntilAccepted(fleet, sendCue(fleet, fleet.members[0], "D"));
		fleet.crashServer(fleet.members[0]);
		universe.setFaults({});
		advanceUntilAccepted(fleet, sendCue(fleet, fleet.members[0], "E"));
		universe.advance(11);
		expectFiredEverywhere(fleet, ["D", "E"]);

		// The sender crashes and the store fails as soon as `direct` has returned. The cue needs several messages.
		advanceUntilAccepted(
			fleet,
			fleet.callShow(fleet.members[0], "direct", { action: "announce", text: EMOJI_TEXT }),
		);
		fleet.crashServer(fleet.members[0]);
		universe.setFaults({ memoryStore: 1 });
		const rejectedOutcome = sendCue(fleet, fleet.members[0], "Rejected");
		universe.advance(8);
		expectFiredEverywhere(fleet, [EMOJI_TEXT]);
		expect(rejectedOutcome.reason).to.equal("StoreUnavailable");
		expectDeepEqual([universe.usage().throttled, universe.errors], [0, []]);
	});

	it("fires a cue from a messaging outage after both services failed and only messaging recovered", () => {
		const fleet = new ServerFleet({}, 5);
		const { universe } = fleet;
		fleet.startServers(3, 0);
		universe.advance(1);
		universe.setFaults({ messaging: 1 });
		advanceUntilAccepted(fleet, sendCue(fleet, fleet.members[0], "A"));
		universe.setFaults({ messaging: 1, memoryStore: 1 });
		universe.advance(20);
		universe.setFaults({ memoryStore: 1 });
		universe.advance(5);
		expectFiredEverywhere(fleet, ["A"]);
	});

	it("displays an announcement in a banner on the clients that have no cue listener, even if it arrives late", () => {
		const place = openShow(DIRECTORS_WITHOUT_CONSOLE, { frameRate: 5 });
		const otherServer = place.startServer();
		const clients = [place.join(0.05, otherServer), place.join(0.05, otherServer)];
		const countBanners = (): number[] =>
			clients.map(({ machine }) =>
				machine
					.read()
					.filter((text) => text === "<b>Hello</b>")
					.size(),
			);
		clients[1].start("Showrunner.Show.onCue:Connect(function() end)");
		place.advance(1);
		otherServer.machine.stall(5);
		place.server.start(`Showrunner.Show.direct({ action = "announce", text = "<b>Hello</b>" })`);
		place.advance(6);
		clients.push(place.join(0.05, otherServer));
		place.advance(1);
		expectDeepEqual(countBanners(), [1, 0, 0]);
		place.advance(6);
		expectDeepEqual(countBanners(), [0, 0, 0]);
		place.expectNoErrorsOrWarnings();
	});

	it("reports best-effort delivery in the result and the console above 30,000 servers", () => {
		const driver = openConsolePlace(CONSOLE_SETUP_SOURCE);
		const { place } = driver;
		// Ten ranks in the lowest 0.01% of the range stand for 100,000 servers.
		place.server.start(`game:GetService("MemoryStoreService"):GetHashMap("Showrunner/Membership"):SetAsync("Huge",
			{ v = 1, d = { entries = {}, rankThreshold = 1e5, raisedAt = workspace:GetServerTimeNow() } }, 180)
			Showrunner.Show.enableDirection({ placeIDs = { 1 }, userIDs = { 101 } }, "Huge")`);
		place.advance(0.5);
		const delivery = place.server.start(`return Showrunner.Show.direct({ action = "cue", name = "A" }).delivery`);
		driver.pressButtons("Console", "Confetti");
		place.advance(3.5);
		expect(delivery.value).to.equal("BestEffort");
		driver.expectTexts("Over 30,000 servers", "some may miss it");
	});
};
