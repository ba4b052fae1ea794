// Runs the tests in cli/tests, which need Node for signals, links and pipes.
import { runNode } from "../../support/node-process";

const BUILD_SOURCE = `import { build } from "./scripts/lib/build-graph.ts";
import { cliBundle } from "./scripts/lib/packages.ts";
await build([cliBundle]);`;

export = () => {
	it("passes the tests of the built command", () => {
		for (const args of [
			["--input-type=module", "--eval", BUILD_SOURCE],
			[
				"--test",
				"--test-isolation=none",
				"--test-timeout=60000",
				"--test-reporter=spec",
				"--test-reporter-destination=stderr",
				"cli/tests/*.test.ts",
			],
		]) {
			const { code, stderr } = runNode(args);
			if (code !== 0) error(stderr, 0);
		}
	});
};
