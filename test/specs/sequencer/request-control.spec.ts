import { expectNear, expectDeepEqual } from "../../support/assertions";
import { Probe, TestPlace } from "../../support/probe";
import { playScene } from "../../support/scenes";

export = () => {
	function requestControl(place: TestPlace, client: Probe, request: string) {
		const call = client.start(
			`local outcome = Sequencer.requestControl(${request}) return outcome.ok or outcome.reason`,
		);
		place.advance(0.5);
		return call.value as defined;
	}
	const PAUSE_REQUEST = `{ action = "pause" }`;

	for (const [permissions, expected] of [
		[undefined, "NotPermitted"],
		["{}", "NotPermitted"],
		["{ userIDs = { 101 } }", "NotPermitted"],
		["{ placeIDs = { 1 } }", "NotPermitted"],
		["{ placeIDs = { 1 }, userIDs = { 101 } }", true],
		["{ placeIDs = { 1 }, groups = { { GroupID = 9, MinimumRankID = 200 } } }", true],
		["{ placeIDs = { 1 }, groups = { { GroupID = 9, MinimumRankID = 201 } } }", "NotPermitted"],
		["{ placeIDs = { 1 }, allow = function(player) return player.UserId == 101 end }", true],
	] as const) {
		it(`returns ${expected} for a pause with the permissions ${permissions}`, () => {
			const [place, client] = playScene({});
			place.universe.setGroupRank(101, 9, 200);
			if (permissions !== undefined) place.server.get(`Sequencer.setSeekingPermissions(${permissions})`);
			expect(requestControl(place, client, PAUSE_REQUEST)).to.equal(expected);
			expect(place.server.get("return Sequencer.getStatus().state")).to.equal(
				expected === true ? "Paused" : "Playing",
			);
		});
	}

	it("permits every player in Studio", () => {
		const [place, client] = playScene({}, 0, { studio: true });
		const requests = [PAUSE_REQUEST, `{ action = "seek", time = 12 }`, `{ action = "load", scene = "Nope" }`];
		expectDeepEqual(
			requests.map((request) => requestControl(place, client, request)),
			[true, true, "BadScene"],
		);
		expectNear(client.get("return Sequencer.getStatus().time"), 12);
	});

	it("rejects malformed and rate-limited requests, without changing playback or logging an error", () => {
		const [place, client] = playScene({}, 0, { studio: true });
		for (const request of [
			"nil",
			"5",
			`{ action = "explode" }`,
			`{ action = "seek", time = 0 / 0 }`,
			`{ action = "seek", time = -1 }`,
			`{ action = "load", scene = string.rep("x", 1e5) }`,
		]) {
			expect(requestControl(place, client, request)).to.equal("Malformed");
		}
		client.get(
			`for _ = 1, 100 do task.spawn(function() log(Sequencer.requestControl({ action = "resume" }).ok) end) end`,
		);
		place.advance(1);
		expect(client.log.filter((line) => line === "true").size()).to.equal(10);
		expectNear(place.server.get("return Sequencer.getStatus().time"), 4);
		place.expectNoErrorsOrWarnings();
	});
};
