import { expectError } from "../../support/assertions";
import { openScenes } from "../../support/scenes";

export = () => {
	it("throws when Connect or Once is called with a dot", () => {
		const { server } = openScenes({});
		for (const method of ["Connect", "Once"]) {
			const source = `Showrunner.Parties.onCreated.${method}(print)`;
			expectError(() => server.get(source), `signal:${method}(handler)`, "[Showrunner.InvalidCall]");
		}
	});
};
