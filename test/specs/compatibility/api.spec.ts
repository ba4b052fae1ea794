import { fs, host, process } from "../../../rehearsal/simulator/host/lune";
import { expectDeepEqual, expectContains } from "../../support/assertions";
import { writeScratchFile } from "../../support/place-builder";
import { openScenes } from "../../support/scenes";

export = () => {
	const API_SNAPSHOT = fs.readFile(`${host.root}/test/compatibility/api.txt`);
	const runApiCheck = (...args: string[]) =>
		process.exec(host.args[1], ["scripts/api.ts", "--check", ...args], {
			cwd: host.root,
		});

	// Each run takes seconds, so one run verifies both that the check can fail and that it finds no other problem.
	it("reports only a fictitious snapshot entry as removed, and no generated file as outdated", () => {
		const { code, stderr } = runApiCheck(writeScratchFile(".txt", `${API_SNAPSHOT}Sequencer.rewind: () => void\n`));
		const [heading, removedMember, hint, trailingLine] = stderr.split("\n");
		expectDeepEqual(
			[code, heading, removedMember, trailingLine],
			[1, "Removed from the public API:", "  Sequencer.rewind: () => void", ""],
		);
		expectContains(hint, "Games depend on these");
	});

	it("finds each function of the snapshot in the built model", () => {
		const functionPaths: string[] = [];
		for (const [path] of API_SNAPSHOT.gmatch("\n(%u[%w.]+): [(<]")) functionPaths.push(path as string);
		const missingPaths = openScenes({}).server.get(
			`local missing = {}
			for _, path in ... do
				local value = Showrunner
				for _, key in string.split(path, ".") do value = value and value[key] end
				if type(value) ~= "function" then table.insert(missing, path) end
			end
			return missing`,
			functionPaths,
		);
		expectDeepEqual([missingPaths, functionPaths.size() > 50], [[], true]);
	});
};
