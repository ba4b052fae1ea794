import { expectDeepEqual } from "../../../support/assertions";
import { checkTeamEdits } from "../../../support/team-edit-fuzz";

export = () => {
	it("keeps every user's edits through random concurrent edits, undos and redos", () => {
		expectDeepEqual(checkTeamEdits(1, { roundCount: 25, userIds: [1, 2], reconnectProbability: 0 }), []);
	});
};
