import { createSocialGraph } from "../../../rehearsal/simulator/cloud/social";
import { expectDeepEqual, expectError } from "../../support/assertions";
import { playScene } from "../../support/scenes";

export = () => {
	it("permits a member by role id, whatever the role's rank", () => {
		const [place, client] = playScene({});
		place.universe.cloud.getState(createSocialGraph).ranks.set("9 101", [
			{ Id: 500, Rank: 10 },
			{ Id: 77, Rank: 1 },
		]);
		const setRule = (rule: string): void =>
			place.server.get(`Sequencer.setSeekingPermissions({ placeIDs = { 1 }, groups = { { ${rule} } } })`);
		const results = [
			"GroupID = 9, RoleIDs = { 3, 77 }",
			"GroupID = 9, RoleIDs = { 10 }",
			"GroupID = 8, RoleIDs = { 77 }",
			"GroupID = 9, RoleIDs = {}, MinimumRankID = 10",
			`groupId = 9, roleIds = { "500" }`,
		].map((rule) => {
			setRule(rule);
			const call = client.start(`return Sequencer.requestControl({ action = "seek", time = 1 }).ok`);
			place.advance(1);
			return call.value as boolean;
		});
		expectDeepEqual(results, [true, false, false, true, true]);
		expectError(() => setRule("GroupID = 9"), "RoleIDs");
	});
};
