// Runs `npm start` as a user does. The scenario has assertions of its own, and a failed one fails the command.
import { fs, host } from "../../../rehearsal/simulator/host/lune";
import { expectError, expectContains } from "../../support/assertions";
import { runRehearsalScript } from "../../support/rehearsals";

export = () => {
	it("logs the scenario, writes the timeline and the report, and names the place file", () => {
		expectContains(
			runRehearsalScript("start", []),
			'Player102 accepts an invite to "',
			"a match of 8 is found",
			"Player105's teleport fails",
			"Player105 arrives on a second try",
			"Player108 arrives late",
			"Finale ends",
			'"Front Row" is still one party, with the same 3 members',
			"Sync error: at most",
			"MemoryStore units",
			"demo-place.rbxl",
		);
		expectContains(fs.readFile(`${host.root}/build/timeline.svg`), ">Player108<", ">Contest<");
		const report = fs.readFile(`${host.root}/build/report.html`);
		expectContains(report, "Rehearsal of night.luau", "Player108", '"omissions":[]');
		expect(report.size() < 5_000_000).to.equal(true);
	});

	it("exits with code 1 when the rehearsal fails", () => {
		expectError(() => runRehearsalScript("start", ["--seed", "none"]), "Exit code 1", "--seed: expected a number");
	});
};
